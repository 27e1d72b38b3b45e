"""Finds the tables in a sheet by their headers, and the rows that belong to each."""

from dataclasses import dataclass, field

from solver.sheets.columns import LOTS, PLAN, SETTING_ROWS, SETTINGS, TABLES, Column, Table
from solver.sheets.formats.grid import Cell, Sheet, shown
from solver.sheets.headers import ALIAS, EXACT, KILOGRAMS, SECONDS, Match, key, match, unit_of
from solver.sheets.options import ReadOptions

CHOSEN = EXACT + 1
ROWS_ABOVE_HEADER = 60
OTHER_UNITS = ("", "pcs", "pieces", "units", "boards", "trays", "text", "date")


@dataclass
class Found:
    """A table where it stands in a sheet."""

    table: Table
    sheet: Sheet
    header_row: int
    headers: dict[int, str]  # by column
    claims: dict[Column, list[tuple[int, Match]]]  # the sheet's columns that could be each of ours, best first
    rows: list[int] = field(default_factory=list)
    taken: dict[Column, int] = field(default_factory=dict)
    units: dict[Column, str] = field(default_factory=dict)

    @property
    def missing(self) -> list[Column]:
        return [column for column in self.table.columns if column.required and column not in self.claims]

    @property
    def strength(self) -> int:
        return sum(claims[0][1].strength for claims in self.claims.values())

    @property
    def named(self) -> bool:
        """Whether the sheet or file is called after the table."""
        title = key(self.sheet.name or self.sheet.file.rpartition(".")[0])
        return any(name.strip() in title for name in (self.table.field, *self.table.aliases.split(",")))

    def cell(self, row: int, column: Column) -> Cell | None:
        return self.sheet.rows[row].get(self.taken.get(column, 0))

    def place(self, row: int, column: Column) -> str:
        return self.sheet.place(row, self.taken.get(column, min(self.headers)))


def find_tables(sheet: Sheet, options: ReadOptions) -> list[Found]:
    """Those side by side or one below another too; failing any, the nearest miss."""
    found: list[Found] = []
    current: list[Found] = []
    near: Found | None = None
    previous = 0
    for count, row in enumerate(sorted(sheet.rows)):
        cells = sheet.rows[row]
        searching = not found and count < ROWS_ABOVE_HEADER
        if searching or (found and all(isinstance(cell, str) for cell in cells.values()) and row > previous + 1):
            blocks = [_best(sheet, row, block, options) for block in _blocks(cells)]
            whole = blocks[0] if len(blocks) == 1 else _best(sheet, row, sorted(cells), options)
            complete = [block for block in blocks if not block.missing]
            if len({block.table for block in complete}) < 2:
                complete = [] if whole.missing else [whole]
            if complete and [f.headers for f in complete] != [f.headers for f in current]:
                current = complete
                found += complete
                previous = row
                continue
            if searching and (near is None or whole.strength > near.strength):
                near = whole
        for table in current:
            if not table.headers.keys().isdisjoint(cells):
                table.rows.append(row)
        previous = row
    for table in found:
        _take_units(table, options)
    return found or _bare_settings(sheet) or _near_miss(near)


def _take_units(found: Found, options: ReadOptions) -> None:
    """A row of units below the headers is part of them."""
    cells = found.sheet.rows[found.rows[0]] if found.rows else {}
    units = {index: key(shown(cell)).strip("()[] .-–") for index, cell in cells.items() if index in found.headers}
    if not units or not all(unit in (*SECONDS, *KILOGRAMS, *OTHER_UNITS) for unit in units.values()):
        return
    if found.table is not SETTINGS and units.get(found.claims[found.table.columns[0]][0][0], "") in OTHER_UNITS:
        found.rows.pop(0)
        found.headers |= {
            index: f"{found.headers[index]} ({unit})"
            for index, unit in units.items()
            if unit in SECONDS | KILOGRAMS and unit != unit_of(found.headers[index])
        }
        found.claims = _claims(found.table, found.headers, options)


def _blocks(cells: dict[int, Cell]) -> list[list[int]]:
    blocks: list[list[int]] = []
    for column in sorted(cells):
        if not blocks or column > blocks[-1][-1] + 1:
            blocks.append([])
        blocks[-1].append(column)
    return blocks


def _best(sheet: Sheet, row: int, columns: list[int], options: ReadOptions) -> Found:
    headers = {column: shown(sheet.rows[row][column]) for column in columns[:500]}
    candidates = [Found(table, sheet, row, headers, _claims(table, headers, options)) for table in (*TABLES, PLAN)]
    if sheet.ours and sheet.name == PLAN.title:
        return candidates[-1]
    if not candidates[0].missing:  # lots may well say where and when they were planned
        candidates.pop()
    return max(candidates, key=lambda found: (not found.missing, found.strength + 2 * found.named))


def _claims(table: Table, headers: dict[int, str], options: ReadOptions) -> dict[Column, list[tuple[int, Match]]]:
    claims: dict[Column, list[tuple[int, Match]]] = {}
    titles = {key(column.title): column for column in table.columns}
    for index, header in headers.items():
        choice = options.choice(table.title, header)
        if choice in titles:
            matches = [(titles[choice], Match(CHOSEN, unit_of(header)))]
        else:
            matches = [(column, fit) for column in table.columns if choice != "" and (fit := match(header, column))]
        if matches:
            column, fit = max(matches, key=lambda pair: pair[1].strength)
            claims.setdefault(column, []).append((index, fit))
    return {column: sorted(rivals, key=lambda rival: -rival[1].strength) for column, rivals in claims.items()}


def as_lots(sheet: Sheet, options: ReadOptions) -> Found:
    """For want of any table of lots: the first of the widest rows is its header, for the planner to explain."""
    top = sorted(sheet.rows)[:ROWS_ABOVE_HEADER]
    row = max(top, key=lambda row: len(sheet.rows[row]))
    headers = {column: shown(cell) for column, cell in sorted(sheet.rows[row].items())[:500]}
    return Found(LOTS, sheet, row, headers, _claims(LOTS, headers, options), sorted(r for r in sheet.rows if r > row))


def _bare_settings(sheet: Sheet) -> list[Found]:
    """Settings typed without a header row."""
    rows = sorted(sheet.rows)
    left = min((min(cells) for cells in sheet.rows.values()), default=1)
    names = [shown(sheet.rows[row].get(left, "")) for row in rows[:20] if left + 1 in sheet.rows[row]]
    if not any((fit := match(name, setting)) and fit.strength == EXACT for name in names for setting in SETTING_ROWS):
        return []
    headers = {left: "Setting", left + 1: "Value"}
    found = Found(SETTINGS, sheet, 0, headers, _claims(SETTINGS, headers, ReadOptions()), rows)
    return [found] if found.named or all(len(cells) <= 2 for cells in sheet.rows.values()) else []


def _near_miss(near: Found | None) -> list[Found]:
    if near is None or len(near.headers) < 2 or not (near.strength >= 2 * ALIAS or (near.named and near.strength)):
        return []
    near.rows = sorted(row for row in near.sheet.rows if row > near.header_row)
    return [near]
