"""The sheets for the shop floor: a load list for each oven, and a Gantt chart in cells."""

import math
from datetime import datetime

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from solver.checking import changeovers_of, lateness
from solver.model import LATE, Shop, recipe_colours
from solver.sheets.writing.book import BOLD, Book, Entry, write
from solver.sheets.writing.reports import load_rows, readable_moment
from solver.tables import UNIT_SECONDS, Plan

MOST_SLOTS = 150
SLOT_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)
LABEL_EVERY = 12  # slots
RULE = Border(top=Side("thin"))
EDGE = Border(left=Side("thin", "FFFFFF"), top=Side("thick", "FFFFFF"))
LATE_EDGE = Border(left=Side("thin", "FFFFFF"), top=Side("thick", LATE[1:]))
DOWN, CHANGE = "555555", "BBBBBB"


def add_load_lists(book: Book, shop: Shop, plan: Plan) -> None:
    for oven in (oven.name for oven in shop.ovens if oven.name in plan.by_oven):
        sheet = book.table(f"Load {oven}", *load_rows(shop, plan, oven))
        sheet.auto_filter.ref = None  # a batch's facts stand only in its first row
        for cells in sheet.iter_rows(min_row=2):
            for cell in cells if cells[0].value is not None else ():
                cell.border = RULE
            cells[0].font = BOLD


def add_gantt(book: Book, shop: Shop, plan: Plan) -> None:
    sheet = book.sheet("Gantt")
    grid, colours = _Grid(sheet, shop, plan), recipe_colours([shop])
    row_of = {oven.name: row for row, oven in enumerate(shop.ovens, 3)}
    station = len(row_of) + 3
    for name, row in [*row_of.items(), *[("Station", station)] * bool(plan.finishing)]:
        label = write(sheet, row, 1, name)
        label.font, label.alignment, sheet.row_dimensions[row].height = BOLD, Alignment(vertical="center"), 36
    for stop in shop.downtime:
        grid.paint(row_of[stop.oven], stop.start, stop.end, DOWN)
    for batch, change in changeovers_of(shop, plan):
        grid.paint(row_of[batch.oven], batch.start - change, batch.start, CHANGE)
        late = any(lateness(shop.lot[name], plan) > 0 for name in batch.lots)
        number = int(plan.label[batch].rpartition("#")[2])
        grid.paint(row_of[batch.oven], batch.start, batch.end, colours[shop.recipe_of(batch)][1:], number, late)
    for step in plan.finishing:
        grid.paint(station, step.start, step.end, colours[shop.lot[step.lot].recipe][1:])

    keys = [(recipe or "Batch", colour[1:]) for recipe, colour in colours.items()][:20]
    for row, (name, colour) in enumerate([*keys, ("Changeover", CHANGE), ("Downtime", DOWN)], station + 2):
        write(sheet, row, 1, name)
        for column in (2, 3, 4):
            sheet.cell(row, column).fill = PatternFill("solid", fgColor=colour)
    note = f"A column is {shop.span(grid.slot)}. Numbers are those of the batches; a red edge marks late lots."
    write(sheet, sheet.max_row + 2, 1, note)
    sheet.column_dimensions["A"].width = min(30, 3 + max(len(name) for name in (*row_of, *colours, "Changeover")))
    sheet.freeze_panes, sheet.sheet_view.showGridLines = "B3", False


class _Grid:
    """Time as columns of a round length."""

    def __init__(self, sheet: Worksheet, shop: Shop, plan: Plan) -> None:
        self.sheet, minute = sheet, 60 / UNIT_SECONDS[shop.time_unit]
        first = min(0, plan.batches[0].start)
        needed = (plan.measures["makespan"] - first) / minute / MOST_SLOTS
        self.slot = minute * next((m for m in SLOT_MINUTES if m >= needed), 1440 * math.ceil(needed / 1440))
        start = shop.plan_start
        midnight = shop.time_of(datetime(start.year, start.month, start.day)) if start else 0
        self.origin = midnight + self.slot * math.floor((first - midnight) / self.slot + 1e-9)
        self.slots = max(1, math.ceil((plan.measures["makespan"] - self.origin) / self.slot))
        for slot in range(self.slots):
            sheet.column_dimensions[get_column_letter(slot + 2)].width = max(1.1, min(4, 170 / self.slots))
            if round((self.origin - midnight) / self.slot + slot) % LABEL_EVERY == 0 and slot + 5 < self.slots:
                self._label(slot + 2, readable_moment(shop, self.origin + slot * self.slot))

    def paint(
        self, row: int, start: float, end: float, colour: str, number: int | None = None, late: bool = False
    ) -> None:
        first, last = (max(0, min(self.slots, round((time - self.origin) / self.slot))) + 2 for time in (start, end))
        for column in range(first, last):
            cell = self.sheet.cell(row, column)
            cell.fill = PatternFill("solid", fgColor=colour)
            edge = LATE_EDGE if late else EDGE
            cell.border = edge if column == first else Border(top=edge.top)
        if number and last - first >= len(str(number)):
            cell = write(self.sheet, row, first, number)
            cell.font, cell.alignment = (
                Font(name="Calibri", size=9, bold=True, color="FFFFFF"),
                Alignment("center", "center"),
            )
            self.sheet.merge_cells(None, row, first, row, last - 1)

    def _label(self, column: int, moment: Entry) -> None:
        for row, form in ((1, "ddd d mmm"), (2, "hh:mm")) if isinstance(moment, datetime) else ((2, "General"),):
            cell = write(self.sheet, row, column, moment)
            cell.number_format, cell.alignment, cell.border = form, Alignment("left"), Border(left=Side("thin"))
            self.sheet.merge_cells(None, row, column, row, min(column + LABEL_EVERY - 1, self.slots + 6))
