"""A shop's tables after edits in the browser, read with the same checks as a file."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from solver.model import Shop
from solver.sheets.columns import TABLES
from solver.sheets.formats.grid import Allowance, Sheet
from solver.sheets.options import Findings, ReadOptions
from solver.sheets.reading.reader import Reading, read_sheets
from solver.sheets.writing.inputs import table_rows

Edits = Mapping[str, Any]  # "edited_rows": {row: {header: value}}, "added_rows" and "deleted_rows"
Naming = Callable[[list[str]], list[str]]  # from a table's headers to the names of its columns in the edits


def edited(shop: Shop, edits: Mapping[str, Edits], naming: Naming = list) -> Reading:
    """`edits` are by table title. A fault's place names the table, and the row's first cell."""
    sheets = [
        _sheet(table.title, *table_rows(shop, table, True), edits.get(table.title, {}), naming) for table in TABLES
    ]
    reading = read_sheets(sheets, ReadOptions(large_numbers="times"), Findings())
    by_field = {table.field: sheet for table, sheet in zip(TABLES, sheets, strict=True)}
    faults = [
        replace(fault, place=f"{sheet.name}, row {fault.row - 1} ({sheet.rows[fault.row].get(1, 'no name')})")
        if fault.row and (sheet := by_field.get(fault.table))
        else fault
        for fault in reading.faults
    ]
    return replace(reading, faults=faults)


def _sheet(title: str, headers: list[str], rows: list[list[Any]], edits: Edits, naming: Naming) -> Sheet:
    names = naming(headers)
    records = [dict(zip(names, row, strict=True)) for row in rows]
    for index, cells in edits.get("edited_rows", {}).items():
        records[int(index)] |= cells
    deleted = set(edits.get("deleted_rows", ()))
    records = [record for index, record in enumerate(records) if index not in deleted] + [*edits.get("added_rows", ())]
    sheet, allowance = Sheet("", title), Allowance("The shop")
    for row, record in enumerate([dict(zip(names, headers, strict=True)), *records], 1):
        for column, name in enumerate(names, 1):
            value = record.get(name)
            allowance.put(sheet, row, column, float(value) if isinstance(value, int) else value)
    return sheet
