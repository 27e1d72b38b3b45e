"""A comparison of plans as a workbook."""

from collections.abc import Sequence
from dataclasses import astuple

from solver.checking import measure_title
from solver.editing import Candidate, changes, measure_rows
from solver.model import OBJECTIVES, verdict
from solver.sheets.writing.book import BOLD, PERCENT, TWO_DECIMALS, Book, Entry, solid
from solver.sheets.writing.inputs import Rows
from solver.sheets.writing.reports import batch_rows

BEST = solid("#D6F0E4")  # marks the best value of a measure


def change_rows(first: Candidate, other: Candidate) -> Rows:
    """A row for each lot that has changed from the first plan to the other."""
    headers = ["Lot", "Change", "Batch before", "Batch after", "Out before", "Out after"]
    return headers, [[*astuple(change)] for change in changes(first, other)]


def comparison_workbook(candidates: Sequence[Candidate]) -> bytes:
    """The plans side by side as an .xlsx file. Differences and changes are counted from the first."""
    first, *others = candidates
    book = Book()
    _add_measures(book, candidates)
    book.table("Plans", *_plan_rows(candidates))
    for number, other in enumerate(others, 2):
        book.table(f"Changes in plan {number}", *change_rows(first, other))
    for number, candidate in enumerate(candidates, 1):
        book.table(f"Batches of plan {number}", *batch_rows(candidate.result.shop, candidate.plan))
    return book.content()


def _add_measures(book: Book, candidates: Sequence[Candidate]) -> None:
    measures = measure_rows(candidates)
    unit = candidates[0].result.shop.time_unit
    titles = [f"Plan {number}" for number in range(1, len(candidates) + 1)]
    headers = ["Measure", *titles, *(f"{title} − plan 1" for title in titles[1:])]
    rows: list[list[Entry]] = [
        [measure_title(row.measure, unit), *row.values, *(value - row.values[0] for value in row.values[1:])]
        for row in measures
    ]
    sheet = book.table("Comparison", headers, rows)
    for cells, row in zip(sheet.iter_rows(min_row=2, min_col=2), measures, strict=True):
        for index, cell in enumerate(cells):
            cell.number_format = PERCENT if row.measure == "fill" else TWO_DECIMALS
            if index < len(candidates) and row.is_best(index):
                cell.fill = BEST
                cell.font = BOLD


def _plan_rows(candidates: Sequence[Candidate]) -> Rows:
    rows: list[list[Entry]] = []
    for number, candidate in enumerate(candidates, 1):
        result = candidate.result
        objective = OBJECTIVES[result.objective].title
        rows.append([f"Plan {number}", candidate.name, candidate.basis, objective, result.method, verdict(result)])
    return ["Plan", "Name", "Made on", "Objective", "Method", "Quality"], rows
