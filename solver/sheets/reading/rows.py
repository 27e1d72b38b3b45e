"""Tells a table's records from the totals, repeated headers and notes among them."""

import math
import re

from solver.sheets.formats.grid import Cell, column_letters, shown
from solver.sheets.headers import key
from solver.sheets.options import Findings
from solver.sheets.reading.tables import Found
from solver.tables import Fault, listing

TOTAL = r"(?:grand |sub[ -]?)?totals?|sum|summe|gesamt|gesamtsumme|zwischensumme|average|avg|σ|∑"


def keep_records(found: Found, findings: Findings) -> None:
    """Leaves only records in `found.rows`."""
    sheet, title = found.sheet, found.sheet.title
    skipped: dict[str, list[str]] = {}
    records: list[int] = []
    sums = _Sums()
    full = [row for row in found.rows if len(sheet.rows[row]) > 1]
    for row in found.rows:
        cells = {index: cell for index, cell in sheet.rows[row].items() if index in found.headers}
        if kind := _other_kind(found, row, cells, sums, max(full[-1:], default=row)):
            skipped.setdefault(kind, []).append(str(row))
            sums.restart()
        else:
            records.append(row)
            sums.add(cells)
    found.rows = records
    _check_widths(found, findings)
    for kind, rows in skipped.items():
        findings.notice(f"{title}: skipped as {kind}: row {listing(rows)}.")
    if hidden := [str(row) for row in records if row in sheet.hidden_rows]:
        findings.notice(f"{title}: hidden rows are read too: {listing(hidden)}.")
    if sheet.hidden:
        findings.notice(f"{title}: this sheet is hidden, and is read all the same.")


def _check_widths(found: Found, findings: Findings) -> None:
    """One delimiter too many shifts the rest of a line into the wrong columns."""
    sheet = found.sheet
    width = sheet.widths.get(found.header_row)
    if not width or not found.rows:
        return
    usual = max(width, min(sheet.widths[row] for row in found.rows))  # some exports end each line with a delimiter
    for row in found.rows:
        if sheet.widths[row] > usual or max(sheet.rows[row]) > width:
            message = f"It has {sheet.widths[row]} cells, and the header {width}."
            remedy = f" Put quotes around any value with '{sheet.delimiter}' in it."
            findings.faults.append(Fault(message + remedy, f"{sheet.file}, line {row}"))


def note_stray_cells(tables: list[Found], findings: Findings) -> None:
    """For the tables of one sheet."""
    sheet, known = tables[0].sheet, {index for found in tables for index in found.headers}
    first = min(found.header_row for found in tables)
    stray = {index for row, cells in sheet.rows.items() if row > first for index in cells.keys() - known}
    if stray:
        letters = listing([column_letters(index) for index in sorted(stray)])
        findings.notice(f"{sheet.title}: not used, for lack of a header: column {letters}.")


class _Sums:
    """Each column's sum over all records, and since the last row that was none."""

    def __init__(self) -> None:
        self.all: dict[int, float] = {}
        self.recent: dict[int, float] = {}

    def add(self, cells: dict[int, Cell]) -> None:
        for index, cell in cells.items():
            if value := _rough(cell):
                self.all[index] = self.all.get(index, 0) + value
                self.recent[index] = self.recent.get(index, 0) + value

    def restart(self) -> None:
        self.recent = {}

    def matches(self, index: int, cell: Cell) -> bool:
        value = _rough(cell)
        return bool(value) and any(math.isclose(value, sums.get(index, 0)) for sums in (self.all, self.recent))


def _rough(cell: Cell) -> float:
    if isinstance(cell, str) and re.fullmatch(r"\s*[0-9]{1,12}([.,][0-9]+)?\s*", cell):
        return float(cell.strip().replace(",", "."))
    return cell if isinstance(cell, float | int) else 0


def _other_kind(found: Found, row: int, cells: dict[int, Cell], sums: _Sums, last_full: int) -> str | None:
    name = found.cell(row, found.table.columns[0])
    label = key(shown(name)).rstrip(":") if name is not None else ""
    if label and label == key(found.headers[found.taken[found.table.columns[0]]]):
        repeated = all(key(shown(cell)) == key(found.headers[index]) for index, cell in cells.items())
        return "a repeated header" if repeated and len(cells) > 1 else None
    complete = all(found.cell(row, column) is not None for column in found.taken if column.required)
    if re.search(rf"^({TOTAL})( |$)| ({TOTAL})$", label):
        # "Total Energies 4" may be a lot, and in a workbook of ours even "Total".
        certain = re.fullmatch(TOTAL, label) and (row in found.sheet.formula_rows or not found.sheet.ours)
        if certain or not complete or any(map(sums.matches, cells, cells.values())):
            return "a total"
    if not label and (
        any(re.search(rf"\b({TOTAL})\b", key(shown(cell))) for cell in cells.values())
        or all(map(sums.matches, cells, cells.values()))
    ):
        return "a total"
    if label in ("", "0") and (row in found.sheet.computed_rows or all(shown(c) == "0" for c in cells.values())):
        return "formulas without a record"
    apart = any(above not in found.sheet.rows for above in (row - 1, last_full + 1))
    if len(cells) == 1 and row > last_full and apart and " " in shown(next(iter(cells.values()))):
        return "a note below the table"
    if all(re.fullmatch(r"[-=_]{3,}", shown(cell)) for cell in cells.values()):
        return "a rule"
    return None
