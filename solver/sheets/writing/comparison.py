"""A comparison of plans as a workbook."""

from collections.abc import Sequence
from dataclasses import astuple

from openpyxl.styles import PatternFill

from solver.checking import measure_title
from solver.editing import Candidate, changes, measure_rows
from solver.model import OBJECTIVES, verdict
from solver.sheets.writing.book import BOLD, Book, Entry
from solver.sheets.writing.inputs import Rows
from solver.sheets.writing.reports import batch_rows

BEST = PatternFill("solid", fgColor="D6F0E4")


def change_rows(first: Candidate, other: Candidate) -> Rows:
    headers = ["Lot", "Change", "Batch before", "Batch after", "Out before", "Out after"]
    return headers, [[*astuple(change)] for change in changes(first, other)]


def comparison_workbook(candidates: Sequence[Candidate]) -> bytes:
    book, (first, *others) = Book(), candidates
    measures, unit = measure_rows(candidates), first.result.shop.time_unit
    headers = ["Measure", *(f"Plan {n}" for n in range(1, len(candidates) + 1))]
    headers += [f"Plan {n} − plan 1" for n in range(2, len(candidates) + 1)]
    rows: list[list[Entry]] = [
        [measure_title(row.measure, unit), *row.values, *(value - row.values[0] for value in row.values[1:])]
        for row in measures
    ]
    sheet = book.table("Comparison", headers, rows)
    for cells, row in zip(sheet.iter_rows(min_row=2, min_col=2), measures, strict=True):
        for index, cell in enumerate(cells):
            cell.number_format = "0%" if row.measure == "fill" else "#,##0.00"
            if index < len(candidates) and row.is_best(index):
                cell.fill, cell.font = BEST, BOLD
    about: list[list[Entry]] = [
        [
            f"Plan {n}",
            each.name,
            each.basis,
            OBJECTIVES[each.result.objective].title,
            each.result.method,
            verdict(each.result),
        ]
        for n, each in enumerate(candidates, 1)
    ]
    book.table("Plans", ["Plan", "Name", "Made on", "Objective", "Method", "Quality"], about)
    for n, other in enumerate(others, 2):
        book.table(f"Changes in plan {n}", *change_rows(first, other))
    for n, each in enumerate(candidates, 1):
        book.table(f"Batches of plan {n}", *batch_rows(each.result.shop, each.plan))
    return book.content()
