"""The plan start, splitting, and combined columns, as options."""

from datetime import datetime, timedelta

import pytest

from solver import ReadOptions, read_shop
from solver.cli import main
from tests.support.books import OVENS, book, faults_of, noticed, read_lots

DUE = [["Lot", "Oven time", "Due"], ["a", 1, datetime(2027, 3, 5)]]
ORDERS = [["Order", "Line", "Oven time", "Pieces", "Weight (kg)", "Heat", "Gas"], [4711, 10, 1, 3, "1,1", 180, "N2"]]
COMBINED = {"Order + Line": "Lot", "pieces*Weight (kg)": "Size", "Lots!Heat+Gas": "Recipe"}


@pytest.mark.parametrize("start", ["2027-03-04 06:00", "4 March 2027 6am", datetime(2027, 3, 4, 6)])
def test_the_start_option_wins_over_the_file(start):
    shop = read_lots(DUE, settings=[["Plan start", datetime(2020, 1, 1)]], start=start)
    assert (shop.plan_start, shop.lots[0].due) == (datetime(2027, 3, 4, 6), 18)


def test_start_now():
    before = datetime.now() - timedelta(minutes=1)
    assert before <= read_lots(DUE, start="Now").plan_start <= datetime.now()


def test_a_start_that_is_unclear_is_refused_or_asked_about():
    file = book(Lots=DUE, Ovens=OVENS)
    assert faults_of(file, start="soon")[0].startswith("--start: It is 'soon'")
    assert "--dates" in faults_of(file, start="03/04/2027")[0]
    assert read_lots(DUE, start="03/04/2027", dates="month-first").plan_start == datetime(2027, 3, 4)


@pytest.mark.parametrize(
    ("lot", "sizes"),
    [
        ({"Size": 100}, [100]),
        ({"Size": 250}, [100, 100, 50]),
        ({"Size": 250, "Split size": 200}, [100, 100, 50]),
        ({"Size": 150, "Ovens": "Small"}, [60, 60, 30]),
        ({"Size": 150, "Recipe": "Airy"}, [80, 70]),
        ({"Size": 90, "Temperature": 500}, [60, 30]),
        ({"Size": 90, "Baskets": 9}, [50, 40]),
        ({"Size": 100, "Baskets": 15}, [100 / 3] * 3),
    ],
)
def test_an_oversize_lot_is_cut_to_the_largest_part_that_fits(lot, sizes):
    row = {"Lot": "a", "Oven time": 1, "Baskets": None, "Temperature": None} | lot
    file = book(
        Lots=[list(row), list(row.values())],
        Ovens=[["Oven", "Capacity", "Max baskets", "Max temperature"], ["Large", 100, 4, 200], ["Small", 60, 5.5, 600]],
        Recipes=[["Recipe", "Oven", "Capacity"], ["Airy", "Large", 80]],
    )
    shop = read_shop(file, options=ReadOptions(oversize="split"))
    assert [part.size for part in shop.parts] == pytest.approx(sizes)
    assert noticed(shop, "Split, as") == (len(sizes) > 1)


def test_columns_are_joined_and_multiplied():
    shop = read_lots([*ORDERS, [4711, 20, 1, None, None, None, "180"]], columns=COMBINED)
    assert [(lot.name, lot.size, lot.weight, lot.recipe) for lot in shop.lots] == [
        ("4711-10", 3.3, 1, "180 + N2"),
        ("4711-20", 1, 1, "+ 180"),
    ]
    assert shop.lots[0].extras["Pieces"] == 3


def test_a_product_has_the_unit_of_its_factor():
    rows = [["Lot", "Pieces", "Each (min)"], ["a", 3, 30]]
    assert read_lots(rows, columns={"Pieces*Each (min)": "Oven time"}).lots[0].oven_time == 1.5


def test_a_header_with_a_plus_is_one_column():
    assert read_lots([["Lot", "Heat+soak"], ["a", 3]], columns={"Heat+soak": "Oven time"}).lots[0].oven_time == 3


@pytest.mark.parametrize("factor", [None, "heavy"])
def test_a_bad_factor_names_its_own_cell(factor):
    file = book(Lots=[*ORDERS, [4711, 20, 1, 2, factor]], Ovens=OVENS)
    [fault] = faults_of(file, columns=COMBINED)
    assert fault.startswith("Lots!E3: Weight (kg) is")


@pytest.mark.parametrize("choice", [{"Lot+Line": "Lot"}, {"Lot*Due": "Recipe"}, {"Due+Oven time": "Size"}])
def test_a_combination_that_cannot_be_made_is_a_fault(choice):
    assert faults_of(book(Lots=DUE, Ovens=OVENS), columns=choice)[0].startswith("--column: No table has")


def test_the_command_line_takes_them(tmp_path, capsys):
    path = tmp_path / "shop.xlsx"
    path.write_bytes(book(Lots=[["Order", "Line", "Oven time", "Size"], ["a", 1, 1, 25]], Ovens=OVENS)[1])
    assert main(["check", str(path), "--column", "Order+Line=Lot", "--oversize", "split", "--start", "2027-03-01"]) == 0
    printed = capsys.readouterr().out
    assert "a-1 (parts of 10)" in printed and "2027-03-01 00:00" in printed
