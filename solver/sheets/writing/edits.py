"""A shop's tables after edits in the browser, read with the same checks as a file."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from solver.model import Shop
from solver.sheets.columns import TABLES
from solver.sheets.formats.grid import CellCounter, Sheet
from solver.sheets.options import Findings, ReadOptions
from solver.sheets.reading.reader import Reading, read_sheets
from solver.sheets.writing.inputs import table_rows
from solver.tables import Fault

Edits = Mapping[str, Any]  # "edited_rows": {row: {header: value}}, "added_rows" and "deleted_rows"
Naming = Callable[[list[str]], list[str]]  # from a table's headers to the names of its columns in the edits


def edited(shop: Shop, edits: Mapping[str, Edits], naming: Naming = list) -> Reading:
    """Writes the shop as tables, applies `edits`, which go by table title, and reads the tables back.

    A fault's place names the table, the row and the row's first cell.
    """
    sheets = {}
    for table in TABLES:
        headers, rows = table_rows(shop, table, every_column=True)
        names = naming(headers)
        records = _applied(edits.get(table.title, {}), [dict(zip(names, row, strict=True)) for row in rows])
        sheets[table.field] = _sheet(
            table.title, [headers, *([record.get(name) for name in names] for record in records)]
        )
    reading = read_sheets(list(sheets.values()), ReadOptions(large_numbers="times"), Findings())
    return replace(reading, faults=[_placed(fault, sheets.get(fault.table)) for fault in reading.faults])


def _applied(edits: Edits, records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    for index, cells in edits.get("edited_rows", {}).items():
        records[int(index)] |= cells
    deleted = set(edits.get("deleted_rows", ()))
    kept = [record for index, record in enumerate(records) if index not in deleted]
    return [*kept, *edits.get("added_rows", ())]


def _sheet(title: str, rows: list[list[Any]]) -> Sheet:
    sheet = Sheet("", title)
    counter = CellCounter("The shop")
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            counter.put(sheet, row, column, float(value) if isinstance(value, int) else value)
    return sheet


def _placed(fault: Fault, sheet: Sheet | None) -> Fault:
    """The editor shows no cell addresses, and does not count the header as a row."""
    if not fault.row or not sheet:
        return fault
    name = sheet.rows[fault.row].get(1, "no name")
    return replace(fault, place=f"{sheet.name}, row {fault.row - 1} ({name})")
