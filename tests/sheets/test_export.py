from dataclasses import replace
from datetime import datetime

import pytest

from solver import InputError, Lot, Oven, Shop, read_shop, solve, write_plan
from solver.sheets.export import plan_workbook
from solver.sheets.template import template_workbook
from tests.support.books import content, opened

NAMES = ["=SUM(A1)", "007", "#N/A", "1E3", "bell\x07", "_x0041_", "Total"]


def test_text_stays_text_and_dates_are_dates():
    lots = [Lot(name, 1.5, due=1, extras={"=Part": name}) for name in NAMES]
    shop = Shop(lots, [Oven("=A/1, left", 3)], plan_start=datetime(2027, 3, 1, 6))
    result = solve(shop, "weighted-tardiness", method="dispatch")
    data = plan_workbook(result, result.plan)
    workbook = opened(data)
    assert {cell.data_type for sheet in workbook for row in sheet.iter_rows() for cell in row}.isdisjoint("fe")
    assert workbook["Batches"]["E2"].value == datetime(2027, 3, 1, 7, 30)
    assert read_shop(("plan.xlsx", data)) == replace(shop, objective="weighted-tardiness")


def test_a_file_is_written_whole_or_not_at_all(tmp_path):
    result = solve(Shop([Lot("a", 1)], [Oven("A", 1)]), "makespan", work=1)
    (tmp_path / "taken.xlsx").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_plan(result, tmp_path / "taken.xlsx")
    write_plan(result, tmp_path / "plan.xlsx")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["plan.xlsx", "taken.xlsx"]


def test_the_filled_in_template_is_a_shop_without_notices():
    workbook = opened(template_workbook())
    workbook["Lots"].append(["a", 2])
    workbook["Ovens"].append(["A", 5])
    shop = read_shop(("filled.xlsx", content(workbook)))
    assert (shop, shop.notices) == (Shop([Lot("a", 2)], [Oven("A", 5)]), ())
    assert workbook["Lots"]["I1"].value == "Recipe"  # the lists of recipes point there
