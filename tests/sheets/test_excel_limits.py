import re

import pytest

from solver import Lot, Oven, Shop, read_plan, solve
from solver.sheets.writing.book import Book
from solver.sheets.writing.export import plan_workbook
from solver.sheets.writing.limits import cell_list, cell_text
from tests.support.books import opened

LIMIT = 32_767


def length_in_excel(text):
    return sum(2 if ord(character) > 0xFFFF else 1 for character in text)


def exported(shop):
    result = solve(shop, "makespan", method="dispatch")
    return plan_workbook(result, result.plan)


@pytest.mark.parametrize("filler", ["x" * 200, "🔥" * 100, "x\x07" * 25], ids=["letters", "emoji", "escaped"])
def test_a_long_list_of_lots_ends_with_how_many_more(filler):
    lots = [Lot(f"{filler}{number:03}", 1) for number in range(200)]
    data = exported(Shop(lots, [Oven("A", 200)]))
    text = opened(data)["Batches"]["K2"].value
    listed, more = re.fullmatch(r"(.*) and (\d+) more", text).groups()
    names = listed.replace("_x0007_", "\x07").split(", ")
    assert LIMIT - 205 < length_in_excel(text) <= LIMIT
    assert set(names) < {lot.name for lot in lots}
    assert len(names) + int(more) == 200
    assert len(read_plan(("plan.xlsx", data)).plan.batches[0].lots) == 200


def test_what_just_fits_is_whole():
    assert cell_text("x" * LIMIT) == "x" * LIMIT
    assert cell_list(["x" * (LIMIT - 3), "y"]).endswith("x, y")
    assert cell_list(["x" * 20_000, "y" * (LIMIT - 20_001)]).endswith("x and 1 more")


@pytest.mark.parametrize("letter", ["x", "🔥", "\x07"])
def test_any_long_text_says_how_much_is_missing(letter):
    text = cell_text(letter * 40_000)
    kept, more = re.fullmatch(r"(.*)… and ([\d,]+) more characters", text).groups()
    assert LIMIT - 7 < length_in_excel(text) <= LIMIT
    assert kept.replace("_x0007_", "\x07") == letter * (40_000 - int(more.replace(",", "")))


def test_no_cell_or_column_of_an_export_is_too_large():
    long = "🔥" * 20_000
    lot = Lot(long, 1, recipe=long, ovens=(long,), extras={long: long})
    workbook = opened(exported(Shop([lot], [Oven(long, 1)], left_out=[long + "x"], notices=[long])))
    texts = [cell for sheet in workbook for row in sheet.values for cell in row if isinstance(cell, str)]
    assert LIMIT - 2 < max(map(length_in_excel, texts)) <= LIMIT
    assert all(text.endswith("more characters") for text in texts if "🔥" in text)
    assert max(column.width for sheet in workbook for column in sheet.column_dimensions.values()) == 255


@pytest.mark.parametrize("title", ["x" * 30 + "🔥", "🔥" * 40, "x" + "🔥" * 40])
def test_sheet_names_fit_and_differ(title):
    book = Book()
    for _ in range(12):
        book.sheet(title)
    names = opened(book.content()).sheetnames
    assert len(set(names)) == 12
    assert all(30 <= length_in_excel(name) <= 31 and title.startswith(name.partition(" (")[0]) for name in names)


def test_a_carried_percentage_is_not_taken_for_a_share():
    workbook = opened(exported(Shop([Lot("a", 1, extras={"Yield (%)": 95.0, "Fill (%)": 80.0})], [Oven("A", 1)])))
    for sheet in ("Lot plan", "Load A"):
        assert [cell.number_format for cell in workbook[sheet][2] if cell.value in (95, 80)] == ["General"] * 2
    assert workbook["Batches"]["I2"].number_format == "0%"
