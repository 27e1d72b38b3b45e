from datetime import date, datetime

import pytest

from solver import Changeover, Downtime, Lot, Oven, ReadOptions, Shop, read_shop
from tests.support.books import OVENS, ROOT, book, faults_of, noticed, read_lots

START = datetime(2027, 3, 1, 6)


def test_every_column_is_read():
    titles = (
        "Lot,Oven time,Size,Max oven time,Release,Due,Weight,Earliness weight,Recipe,Ovens,Finishing time,Max wait,Part"
    )
    file = book(
        Lots=[
            titles.split(","),
            ["007", 1.5, 2.5, 3, datetime(2027, 3, 1, 7, 30), 20, 2, 0, "Hot", " a ,B", 1, 2, "x"],
            ["NA", 2, None, None, None, None, None, None, " HOT "],
        ],
        Ovens=[
            ["oven", "CAPACITY ", "Load time", "Available from", "Current recipe"],
            ["A", 9, 0.5, 1, "hot"],
            ["B", 3],
        ],
        Downtime=[["Oven", "From", "To"], ["b", 2, datetime(2027, 3, 1, 10)]],
        Changeovers=[["From recipe", "To recipe", "Time"], ["hot", "Cold", 1]],
        Settings=[["Setting", "Value"], ["Plan start", START], ["Due", 30], ["Max wait", 4]],
    )
    lots = [
        Lot("007", 1.5, 2.5, 3, 1.5, 20, 2, 0, "Hot", ("A", "B"), 1, 2, extras={"Part": "x"}),
        Lot("NA", 2, due=30, recipe="Hot", max_wait=4),
    ]
    shop = read_shop(file)
    ovens = [Oven("A", 9, 0.5, 1, "Hot"), Oven("B", 3)]
    assert shop == Shop(lots, ovens, [Downtime("B", 2, 4)], [Changeover("Hot", "Cold", 1)], START)
    assert noticed(shop, "Part") and noticed(shop, "No lot has", "Cold")


def test_all_faults_come_at_once_by_cell():
    lots = [
        ["Lot", "Size", "Oven time", "Ovens"],
        ["a", 55, 1],
        ["b", 1, "tbc"],
        ["a", 1, 1, "Z"],
        ["c", "#REF!", "=1+1"],
        [None, 1, -2],
    ]
    faults = faults_of(book(Lots=lots, Ovens=OVENS))
    assert sorted(fault.split(":")[0] for fault in faults) == [
        f"Lots!{cell}" for cell in ["A4", "A6", "B2", "B5", "C3", "C5", "C6", "D4"]
    ]
    text = " ".join(faults)
    assert all(words in text for words in ("55", "'tbc'", "'Z'", "#REF!", "no saved value", "listed twice", "above 0"))


def test_a_missing_column_or_table_is_named():
    assert "no column Oven time" in faults_of(book(Lots=[["Lot", "Size"], ["a", 1]], Ovens=OVENS))[0]
    only_lots = book(Lots=[["Lot", "Oven time"], ["a", 1]])
    assert "--capacity" in faults_of(only_lots)[0]
    assert read_shop(only_lots, options=ReadOptions(capacity=4)).ovens[0].capacity == 4
    assert faults_of(only_lots, capacity=-1)[0].startswith("--capacity")


def test_a_due_without_a_time_of_day_is_the_end_of_that_day():
    rows = [
        ["Lot", "Oven time", "Due"],
        ["a", 1, date(2027, 3, 2)],
        ["b", 1, datetime(2027, 3, 2)],
        ["c", 1, "2027-03-02"],
    ]
    shop = read_lots(rows, settings=[["Plan start", START]])
    assert [lot.due for lot in shop.lots] == [42, 18, 42]
    assert noticed(shop, "end of that day")


def test_without_a_plan_start_the_plan_starts_at_the_first_release_or_now():
    shop = read_lots([["Lot", "Oven time", "Release"], ["a", 1, START], ["b", 1, datetime(2027, 3, 2)]])
    assert shop.plan_start == START and noticed(shop, "earliest Release")
    shop = read_lots([["Lot", "Oven time", "Due"], ["a", 1, START]])
    assert shop.plan_start.minute == 0 and noticed(shop, "current hour")


def test_a_unit_in_a_header_holds_for_its_column():
    shop = read_lots([["Lot", "Oven time (min)", "Due"], ["a", 720, 3]], settings=[["Time unit", "Days"]])
    assert (shop.lots[0].oven_time, shop.lots[0].due, shop.time_unit) == (0.5, 3, "days")


def test_nothing_is_ignored_silently():
    settings = [["Setting", "Value"], ["Colour", "red"]]
    shop = read_shop(
        book(Lots=[["Lot", "Oven time"], ["a", 1, "stray"]], Ovens=OVENS, Notes=[["hello"]], Settings=settings)
    )
    assert noticed(shop, "Notes") and noticed(shop, "column C") and noticed(shop, "Colour")


@pytest.mark.parametrize("path", sorted((ROOT / "data").glob("*-*.xlsx")), ids=lambda path: path.stem)
def test_each_example_is_what_its_script_makes(path):
    from random import Random

    from data.make_examples import EXAMPLES

    assert read_shop(path) == EXAMPLES[path.stem](Random(path.stem))
