"""A plan as a workbook to print and hand out, and as JSON."""

import json
import os
from dataclasses import asdict, replace
from pathlib import Path

from openpyxl.styles import Alignment, Font

from solver.checking import TITLES, UNITLESS, measure_title
from solver.model import OBJECTIVES, Result, verdict
from solver.sheets.writing.book import BOLD, Book, Entry, save, write
from solver.sheets.writing.inputs import add_shop
from solver.sheets.writing.reports import batch_rows, finishing_rows, front_rows, lot_rows
from solver.sheets.writing.shop_floor import add_gantt, add_load_lists
from solver.tables import Plan


def write_plan(result: Result, path: str | os.PathLike[str], plan: Plan | None = None) -> None:
    """Writes JSON if the path ends in .json, else a workbook: for `plan`, or by default `result.plan`."""
    as_json = Path(path).suffix.lower() == ".json"
    save(path, result_json(result) if as_json else plan_workbook(result, plan or result.plan))


def result_json(result: Result) -> bytes:
    plans = [
        {
            "measures": dict(plan.measures),
            "batches": [asdict(batch) for batch in plan.batches],
            "finishing": [asdict(step) for step in plan.finishing],
        }
        for plan in result.plans
    ]
    head = {name: getattr(result, name) for name in ("objective", "method", "status", "seconds", "bounds")}
    rest = {"time_unit": result.shop.time_unit, "notices": result.notices, "left_out": result.shop.left_out}
    return json.dumps({"format": 1, **head, **rest, "plans": plans}).encode()


def plan_workbook(result: Result, plan: Plan) -> bytes:
    book, shop = Book(), result.shop
    _add_summary(book, result, plan)
    book.table("Batches", *batch_rows(shop, plan))
    book.table("Lot plan", *lot_rows(shop, plan))
    if plan.finishing:
        book.table("Finishing", *finishing_rows(shop, plan))
    add_gantt(book, shop, plan)
    if len(result.measures) > 1:
        book.table("Front", *front_rows(result, plan))
    add_load_lists(book, shop, plan)
    add_shop(book, replace(shop, objective=result.objective))
    return book.content()


def _add_summary(book: Book, result: Result, plan: Plan) -> None:
    shop, unit = result.shop, result.shop.time_unit
    rows: list[tuple[str, Entry, str | None]] = [
        ("Objective", OBJECTIVES[result.objective].title, None),
        ("Quality", verdict(result), None),
    ]
    for name in result.measures:
        rows.append((f"Bound on {measure_title(name, unit).lower()}", result.bounds[name], "#,##0.00"))
        rows.append((f"Gap of the best {TITLES[name].lower()}", result.gap(name), "0.00%"))
    rows += [("Method", result.method, None), ("Seconds", result.seconds, "0.0"), ("", None, None)]
    if shop.plan_start:
        rows.append(("Plan start", shop.plan_start, None))
        rows.append(("All done", shop.moment(plan.measures["makespan"]), None))
    rows.append(("Lots", len(shop.lots), "#,##0"))
    for name, value in plan.measures.items():
        rows.append(
            (measure_title(name, unit), value, "0%" if name == "fill" else "#,##0" if name in UNITLESS else "#,##0.00")
        )
    rows.append(("", None, None))
    rows += [("Left out", name, None) for name in shop.left_out]
    rows += [("Notice", notice, None) for notice in result.notices]
    rows.append(("To change this plan", "Change Oven or Start in the sheet Lot plan, and upload this workbook.", None))

    sheet = book.sheet("Summary")
    write(sheet, 1, 1, "Oven plan").font = Font(name="Calibri", size=16, bold=True)
    for row, (title, entry, number_format) in enumerate(rows, 3):
        label = write(sheet, row, 1, title)
        label.font, label.alignment = BOLD, Alignment(vertical="top")
        write(sheet, row, 2, entry, number_format).alignment = Alignment("left", "top", wrap_text=True)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 40, 95
    sheet.sheet_view.showGridLines = False
