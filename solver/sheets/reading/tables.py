"""Finds the tables in a sheet by their headers, and the rows that belong to each."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solver.sheets.columns import LOTS, PLAN, SETTING_ROWS, SETTINGS, TABLES, Column, Table
from solver.sheets.formats.grid import Cell, Sheet, shown
from solver.sheets.headers import ALIAS, EXACT, KILOGRAMS, SECONDS, WEAK, Match, key, matches, unit_of
from solver.sheets.options import ReadOptions

CHOSEN = EXACT + 1  # the strength of a match that the planner named
NAMED_SHEET_BONUS = 2  # added to a table's strength if its sheet is called after it
ROWS_ABOVE_HEADER = 60  # the filled rows that are searched for a sheet's first header
MOST_HEADERS = 500  # of one table
BARE_SETTINGS_ROWS = 20  # the filled rows that are searched for the name of a setting
OTHER_UNITS = ("", "pcs", "pieces", "units", "boards", "trays", "text", "date")  # in a row of units


class Claim(NamedTuple):
    """A column of the sheet that could be one of ours."""

    position: int  # from 1
    fit: Match


@dataclass
class Found:
    """A table where it stands in a sheet. The sheet's rows and columns count from 1."""

    table: Table
    sheet: Sheet
    header_row: int  # 0 for settings that have none
    headers: dict[int, str]  # by the sheet's column
    claims: dict[Column, list[Claim]]  # for each of our columns, best first
    rows: list[int] = field(default_factory=list)  # the sheet's rows that belong to it
    taken: dict[Column, int] = field(default_factory=dict)  # the sheet's column that is read for each of ours
    units: dict[Column, str] = field(default_factory=dict)  # what the header of each taken column names, or ""

    @property
    def missing(self) -> list[Column]:
        """The required columns that no header fits."""
        return [column for column in self.table.columns if column.required and column not in self.claims]

    @property
    def strength(self) -> int:
        """How well the headers fit the table: the sum of each column's best match."""
        return sum(claims[0].fit.strength for claims in self.claims.values())

    @property
    def named(self) -> bool:
        """Whether the sheet or file is called after the table."""
        title = key(self.sheet.name or self.sheet.file.rpartition(".")[0])
        return any(name.strip() in title for name in (self.table.field, *self.table.aliases.split(",")))

    def cell(self, row: int, column: Column) -> Cell | None:
        """None if the cell is empty, or the table lacks the column."""
        return self.sheet.rows[row].get(self.taken.get(column, 0))

    def place(self, row: int, column: Column) -> str:
        """Where the cell is, or the row's first cell if the table lacks the column."""
        return self.sheet.place(row, self.taken.get(column, min(self.headers)))


def find_tables(sheet: Sheet, options: ReadOptions) -> list[Found]:
    """The sheet's tables, side by side or one below another; failing any, the row most like a header."""
    tables: list[Found] = []
    current: list[Found] = []  # those under the latest header row
    nearest: Found | None = None
    for count, row in enumerate(sorted(sheet.rows)):
        cells = sheet.rows[row]
        searching = not tables and count < ROWS_ABOVE_HEADER
        # A further table starts with a row of text below an empty row.
        may_start_another = (
            tables and row - 1 not in sheet.rows and all(isinstance(cell, str) for cell in cells.values())
        )
        if searching or may_start_another:
            complete, whole_row = _headed_by(sheet, row, options)
            if complete and [found.headers for found in complete] != [found.headers for found in current]:
                current = complete
                tables += complete
                continue
            if searching and (nearest is None or whole_row.strength > nearest.strength):
                nearest = whole_row
        for found in current:
            if not found.headers.keys().isdisjoint(cells):
                found.rows.append(row)
    for found in tables:
        _take_units(found, options)
    return tables or _bare_settings(sheet) or _near_miss(nearest)


def as_lots(sheet: Sheet, options: ReadOptions) -> Found:
    """The sheet as a table of lots, for the planner to explain. The first of its widest rows is the header."""
    top = sorted(sheet.rows)[:ROWS_ABOVE_HEADER]
    header_row = max(top, key=lambda row: len(sheet.rows[row]))
    headers = _headers(sheet, header_row, sorted(sheet.rows[header_row]))
    return Found(LOTS, sheet, header_row, headers, _claims(LOTS, headers, options), _rows_below(sheet, header_row))


def _headed_by(sheet: Sheet, row: int, options: ReadOptions) -> tuple[list[Found], Found]:
    """The complete tables that have this row as their header, and the best table for the row as a whole."""
    cells = sheet.rows[row]
    blocks = [_best_table(sheet, row, block, options) for block in _blocks(cells)]
    whole_row = blocks[0] if len(blocks) == 1 else _best_table(sheet, row, sorted(cells), options)
    complete = [block for block in blocks if not block.missing]
    # An empty column splits the row only if there are different tables on its sides.
    if len({block.table for block in complete}) < 2:
        complete = [] if whole_row.missing else [whole_row]
    return complete, whole_row


def _take_units(found: Found, options: ReadOptions) -> None:
    """Moves a row of units below the headers into them."""
    if found.table is SETTINGS or not found.rows:
        return
    cells = found.sheet.rows[found.rows[0]]
    units = {index: key(shown(cell)).strip("()[] .-–") for index, cell in cells.items() if index in found.headers}
    if not units or not all(unit in (*SECONDS, *KILOGRAMS, *OTHER_UNITS) for unit in units.values()):
        return
    name_position = found.claims[found.table.columns[0]][0].position
    if units.get(name_position, "") in OTHER_UNITS:
        found.rows.pop(0)
        for index, unit in units.items():
            if unit in SECONDS | KILOGRAMS and unit != unit_of(found.headers[index]):
                found.headers[index] += f" ({unit})"
        found.claims = _claims(found.table, found.headers, options)


def _blocks(cells: dict[int, Cell]) -> list[list[int]]:
    """The row's filled columns, in runs of neighbours."""
    blocks: list[list[int]] = []
    for column in sorted(cells):
        if not blocks or column > blocks[-1][-1] + 1:
            blocks.append([])
        blocks[-1].append(column)
    return blocks


def _headers(sheet: Sheet, row: int, columns: list[int]) -> dict[int, str]:
    return {column: shown(sheet.rows[row][column]) for column in columns[:MOST_HEADERS]}


def _rows_below(sheet: Sheet, header_row: int) -> list[int]:
    return sorted(row for row in sheet.rows if row > header_row)


def _best_table(sheet: Sheet, row: int, columns: list[int], options: ReadOptions) -> Found:
    headers = _headers(sheet, row, columns)
    candidates = {
        table: Found(table, sheet, row, headers, _claims(table, headers, options)) for table in (*TABLES, PLAN)
    }
    if sheet.ours and sheet.name == PLAN.title:
        return candidates[PLAN]
    # A table of lots may well say where and when they were planned, which does not make it a plan.
    if not candidates[LOTS].missing:
        del candidates[PLAN]
    return max(candidates.values(), key=_merit)


def _merit(found: Found) -> tuple[bool, int]:
    bonus = NAMED_SHEET_BONUS if found.named else 0
    return not found.missing, found.strength + bonus


def _claims(table: Table, headers: dict[int, str], options: ReadOptions) -> dict[Column, list[Claim]]:
    """Each header claims the one column that it fits best."""
    claims: dict[Column, list[Claim]] = {}
    titles = {key(column.title): column for column in table.columns}
    for index, header in headers.items():
        choice = options.choice(table.title, header)
        if choice == "":
            continue
        fits = {titles[choice]: Match(CHOSEN, unit_of(header))} if choice in titles else matches(header, table.columns)
        if fits:
            column, fit = max(fits.items(), key=lambda pair: pair[1].strength)
            claims.setdefault(column, []).append(Claim(index, fit))
    return {column: sorted(rivals, key=lambda claim: -claim.fit.strength) for column, rivals in claims.items()}


def _bare_settings(sheet: Sheet) -> list[Found]:
    """Settings typed without a header row."""
    rows = sorted(sheet.rows)
    left = min((min(cells) for cells in sheet.rows.values()), default=1)
    names = [shown(sheet.rows[row].get(left, "")) for row in rows[:BARE_SETTINGS_ROWS] if left + 1 in sheet.rows[row]]
    if not any(fit.strength == EXACT for name in names for fit in matches(name, SETTING_ROWS).values()):
        return []
    headers = {left: "Setting", left + 1: "Value"}
    found = Found(SETTINGS, sheet, 0, headers, _claims(SETTINGS, headers, ReadOptions()), rows)
    return [found] if found.named or all(len(cells) <= 2 for cells in sheet.rows.values()) else []


def _near_miss(nearest: Found | None) -> list[Found]:
    """An incomplete table, if it is close enough for its missing columns to be worth reporting."""
    if nearest is None or len(nearest.headers) < 2:
        return []
    least_strength = WEAK if nearest.named else 2 * ALIAS
    if nearest.strength < least_strength:
        return []
    nearest.rows = _rows_below(nearest.sheet, nearest.header_row)
    return [nearest]
