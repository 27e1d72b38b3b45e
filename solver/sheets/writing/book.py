"""Writes workbooks: text stays text, and every table is easy to read and to print."""

import os
import re
import secrets
from collections.abc import Iterable, Sequence
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from solver.sheets.writing.limits import cell_date, cell_text, start_of
from solver.tables import Fault, InputError

Entry = str | float | datetime | None

DATE_FORMAT = "yyyy-mm-dd hh:mm"
HEADER_FILL = PatternFill("solid", fgColor="1F3A5F")
HEADER_FONT = Font(name="Calibri", bold=True, color="FFFFFF")
BOLD = Font(name="Calibri", bold=True)
WRAPPED = Alignment(wrap_text=True, vertical="top")
LEFT = Alignment("left", "top")
RIGHT = Alignment("right", "top", indent=2)  # clear of the filter's button, and of text in the next column
WIDEST = 60
WIDEST_COLUMN = 255  # that Excel allows
LONGEST_TITLE = 31
FILL = "Fill (%)"  # the header of the one column that holds shares


class Book:
    def __init__(self) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.creator = "Ovenplan"

    def sheet(self, title: str) -> Worksheet:
        """A sheet that prints one page wide, under as much of the title as Excel allows."""
        base = re.sub(r"[\x00-\x1f\[\]:*?/\\'\ud800-\udfff\ufffe\uffff]", "-", title)
        taken = {name.lower() for name in self.workbook.sheetnames}
        title = start_of(base, LONGEST_TITLE)
        copies = 1
        while title.lower() in taken:
            copies += 1
            ending = f" ({copies})"
            title = start_of(base, LONGEST_TITLE - len(ending)) + ending
        sheet = self.workbook.create_sheet(title)
        sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 9
        sheet.page_setup.fitToHeight, sheet.sheet_properties.pageSetUpPr.fitToPage = 0, True
        sheet.oddHeader.left.text, sheet.oddFooter.center.text = "&A", "Page &P of &N"
        return sheet

    def table(
        self, title: str, headers: Sequence[str], rows: Iterable[Sequence[Entry]], exact: bool = False
    ) -> Worksheet:
        """Numbers are shown to two decimals unless `exact`; those under `FILL` as percentages."""
        sheet, rows = self.sheet(title), list(rows)
        write_header(sheet, 1, headers)
        for index, header in enumerate(headers):
            _fill_column(sheet, index + 1, header, [row[index] for row in rows], exact)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(headers))}{len(rows) + 1}"
        return sheet

    def content(self) -> bytes:
        buffer = BytesIO()
        self.workbook.save(buffer)
        return buffer.getvalue()


def _fill_column(sheet: Worksheet, column: int, header: str, entries: list[Entry], exact: bool) -> None:
    whole = all(entry % 1 == 0 for entry in entries if isinstance(entry, float))
    number_format = None if exact else "0%" if header == FILL else None if whole else "#,##0.00"
    widest = max(map(_width, entries), default=0)
    numeric = widest and not any(isinstance(entry, str | datetime) for entry in entries)
    alignment = sheet.cell(1, column).alignment = RIGHT if numeric else WRAPPED if widest > WIDEST else LEFT
    for row, entry in enumerate(entries, 2):
        if entry is not None:
            write(sheet, row, column, entry, number_format).alignment = alignment
        if (lines := -(-_width(entry) // WIDEST)) > 1:
            sheet.row_dimensions[row].height = max(sheet.row_dimensions[row].height or 0, min(400, 15.5 * lines))
    width = max(1.1 * min(WIDEST, widest) + 3, len(header) + 6)
    sheet.column_dimensions[get_column_letter(column)].width = min(width, WIDEST_COLUMN)


def write(sheet: Worksheet, row: int, column: int, entry: Entry, number_format: str | None = None) -> Cell:
    cell: Any = sheet.cell(row, column)
    if isinstance(entry, datetime):
        entry = cell_date(entry)
    if isinstance(entry, str):
        cell.value = cell_text(entry)
        cell.data_type = "s"  # else =SUM(A1) would be a formula, and #N/A an error
        if entry[:1] in "=+-@" or entry[:1].isdigit():
            cell.number_format = "@"  # and so it stays when someone edits the cell
    else:
        cell.value = entry
        if isinstance(entry, datetime):
            cell.number_format = DATE_FORMAT
        elif number_format:
            cell.number_format = number_format
    return cell


def write_header(sheet: Worksheet, row: int, headers: Sequence[str]) -> None:
    for column, header in enumerate(headers, 1):
        cell = write(sheet, row, column, header)
        cell.fill, cell.font = HEADER_FILL, HEADER_FONT


def save(path: str | os.PathLike[str], content: bytes) -> None:
    """Whole or not at all."""
    path = Path(path)
    draft = path.parent / f".{secrets.token_hex(6)}.part"
    try:
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError([Fault(f"It cannot be written: {error.strerror}.", str(path))]) from error


def _width(entry: Entry) -> int:
    if isinstance(entry, datetime):
        return len(DATE_FORMAT)
    return len(entry) if isinstance(entry, str) else 0 if entry is None else len(f"{entry:,.2f}")
