"""The sheets for the operators: what to load into each oven, and when."""

from datetime import datetime

from openpyxl.styles import Border, Side

from solver.model import Shop
from solver.sheets.writing.book import BOLD, Book
from solver.sheets.writing.reports import load_rows
from solver.tables import Plan

RULE = Border(top=Side("thin"))
WITH_WEEKDAY = "ddd d mmm hh:mm"  # where there are shifts, people think in days of the week


def add_load_lists(book: Book, shop: Shop, plan: Plan) -> None:
    """Adds a sheet for each oven that has batches, with a line above each batch."""
    for oven in shop.ovens:
        if oven.name not in plan.by_oven:
            continue
        sheet = book.table(f"Load {oven.name}", *load_rows(shop, plan, oven.name))
        # A batch's facts stand only in its first row, so a filter would part them from its other lots.
        sheet.auto_filter.ref = None
        for cells in sheet.iter_rows(min_row=2):
            batch_number = cells[0]
            if batch_number.value is not None:
                for cell in cells:
                    cell.border = RULE
            batch_number.font = BOLD
            if not shop.staffing(oven.name).always:
                for cell in cells:
                    if isinstance(cell.value, datetime):
                        cell.number_format = WITH_WEEKDAY
