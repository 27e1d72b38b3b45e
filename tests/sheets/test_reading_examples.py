"""The examples of docs/reading.md and docs/workbook.md."""

from datetime import datetime

import pytest

from solver import ReadOptions, read_shop
from solver.sheets import read_files
from tests.support.books import OVENS, book, read_lots

LOT = ["Lot", "Oven time"]
AT_SIX_PM = [["Plan start", datetime(2027, 3, 1, 18)]]
IN_KG = [["Oven", "Capacity (kg)"], ["A", 1000]]


def values(shop, *fields):
    return [tuple(getattr(lot, field) for field in fields) for lot in shop.lots]


def test_priorities_keep_their_weights_in_the_next_list():
    rows = [[*LOT, "Priority"], ["a", 1, 1], ["b", 1, 2], ["c", 1, 3]]
    shop = read_lots(rows, settings=AT_SIX_PM, priority="low-first")
    assert values(shop, "weight") == [(3,), (2,), (1,)]
    assert values(read_files([book(Lots=rows[:3])], ReadOptions(), shop).shop, "weight") == [(3,), (2,)]


def test_dates_the_other_way_round_in_the_next_list_are_a_question():
    shop = read_lots([[*LOT, "Due"], ["a", 1, "03/04/2027"]], settings=AT_SIX_PM, dates="day-first")
    reading = read_files([book(Lots=[[*LOT, "Due"], ["a", 1, "03/25/2027"]])], ReadOptions(), shop)
    assert [question.option for question in reading.questions] == ["dates"]


@pytest.mark.parametrize(
    ("ovens", "sizes"),
    [(IN_KG, (500, 300)), ([OVENS[0], ["A", 1000]], (500, 300)), ([OVENS[0], ["A", 2]], (0.5, 0.3))],
)
def test_units_in_a_column(ovens, sizes):
    lots = [[*LOT, "Unit", "Size", "UoM"], ["A1", 90, "min", 0.5, "t"], ["A2", 2, "h", 300, "kg"]]
    assert values(read_shop(book(Lots=lots, Ovens=ovens)), "oven_time", "size") == [(1.5, sizes[0]), (2, sizes[1])]


@pytest.mark.parametrize(
    ("release", "due", "hours"),
    [
        ("08:00", None, (-10, None)),
        ("05:00", None, (11, None)),
        ("08:00", "14:00", (14, 20)),
        ("2027-03-02", "2027-03-02", (6, 30)),
    ],
)
def test_times_of_day_and_whole_days(release, due, hours):
    shop = read_lots([[*LOT, "Release", "Due"], ["a", 1, release, due]], settings=AT_SIX_PM)
    assert values(shop, "release", "due") == [hours]


def test_a_part_master_fills_empty_cells():
    lots = [["Lot", "Part", "Oven time"], ["A1", "0042", None], ["A2", "0042", 6]]
    shop = read_shop(book(Lots=lots, Parts=[["Part", "Recipe", "Oven time"], [42, "Cure", 4]], Ovens=OVENS))
    assert values(shop, "recipe", "oven_time") == [("Cure", 4), ("Cure", 6)]


def test_a_matrix_goes_from_its_rows_to_its_columns():
    matrix = [["From / To (min)", "Bake", "Cure"], ["Bake", "-", 30], ["Cure", 90, "-"]]
    shop = read_shop(book(Lots=[[*LOT, "Recipe"], ["a", 1, "Bake"]], Ovens=OVENS, Changeovers=matrix))
    assert {(row.from_recipe, row.time) for row in shop.changeovers} == {("Bake", 0.5), ("Cure", 1.5)}


def test_a_date_that_working_hours_pass_over_is_a_day_off():
    days = [[datetime(2027, 3, day), "06:00", "14:00"] for day in (1, 2, 3, 4, 5, 8, 9, 11, 12)]
    sheets = {"Shifts": [["Date", "From", "To"], *days], "Settings": [["Setting", "Value"], *AT_SIX_PM]}
    shop = read_shop(book(Lots=[LOT, ["a", 1]], Ovens=OVENS, **sheets))
    assert [row.day.day for row in shop.days_off] == [10]


def test_parts_share_whole_baskets_rounded_up():
    lots = [[*LOT, "Size", "Split size", "Baskets"], ["A17", 1, 25, 10, 4]]
    shop = read_shop(book(Lots=lots, Ovens=[["Oven", "Capacity", "Max baskets"], ["A", 10, 5]]))
    assert [(part.size, part.amounts["Baskets"]) for part in shop.parts_of["A17"]] == [(10, 2), (10, 2), (5, 1)]
