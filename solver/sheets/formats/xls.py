"""Reads the old binary .xls."""

from datetime import datetime
from io import StringIO
from typing import Any

import xlrd

from solver.sheets.formats.grid import EPOCH_1904, MOST_CELLS, Cell, CellCounter, Sheet, error_cell, formatted, refusal

MOST_SPANNED_CELLS = 10 * MOST_CELLS  # empty ones included, as xlrd holds those in memory too


def read_xls(file: str, data: bytes) -> list[Sheet]:
    """The sheets of an .xls file. Raises `InputError` if they hold too much."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=StringIO()
    )
    counter = CellCounter(file)
    sheets = []
    spanned = 0
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(file, source.name, hidden=bool(source.visibility))
        if book.datemode:
            sheet.epoch = EPOCH_1904
        for row in range(source.nrows):
            spanned += source.row_len(row)
            if spanned > MOST_SPANNED_CELLS:
                raise refusal(file, "Its sheets span too many cells. Copy the shop's tables to a new file.")
            for column, kind in enumerate(source.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    counter.put(sheet, row + 1, column + 1, _cell(book, source.cell(row, column), sheet.epoch))
        sheet.hidden_rows = {row + 1 for row, info in source.rowinfo_map.items() if info.hidden}
        for top, bottom, left, _ in source.merged_cells:
            sheet.spread(top + 1, left + 1, bottom)
        sheets.append(sheet)
        book.unload_sheet(index)
    return sheets


def _cell(book: Any, cell: Any, epoch: datetime) -> Cell:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return str(cell.value)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    fallback = "yyyy-mm-dd hh:mm" if cell.ctype == xlrd.XL_CELL_DATE else ""
    return formatted(float(cell.value), (style and style.format_str) or fallback, epoch)
