"""Moments that no calendar holds, time zones and reserved column names, through every way out."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

import pytest
from streamlit.testing.v1 import AppTest

from pages.parts.widgets import column_names
from solver import Downtime, Lot, Oven, Shop, read_plan, solve, write_plan
from solver.charts.style import TimeAxis
from solver.cli import main
from solver.saved.store import Store
from solver.sheets.writing.edits import edited
from solver.sheets.writing.export import plan_workbook
from tests.support.books import ROOT, opened

START = datetime(2027, 3, 1, 6)
ZONED = START.replace(tzinfo=timezone(timedelta(hours=9)))
RESERVED = {"_index": "a", "_pos:0": "b", "__index_level_0__": "c", "__proto__": "d"}


def shop_with(start=START, downtime=(), **fields):
    lots = [Lot("odd", 1, **{"due": 1} | fields), Lot("plain", 2, due=1)]
    return Shop(lots, [Oven("A", 1)], downtime, plan_start=start, time_unit="days")


SHOPS = {
    "due before year 1": shop_with(due=-999_999),
    "due before 1900": shop_with(due=-100_000),
    "pinned before year 1": shop_with(release=-999_999, fixed_oven="A", fixed_start=-999_999),
    "down since before year 1": shop_with(downtime=[Downtime("A", -999_999, 1)]),
    "released after 2500": shop_with(release=999_999),
    "time zone": shop_with(ZONED),
    "reserved names": shop_with(extras=RESERVED),
}
each_shop = pytest.mark.parametrize("shop", SHOPS.values(), ids=SHOPS)


def planned(shop):
    return solve(shop, "weighted-tardiness", method="dispatch")


def workbook_of(shop):
    result = planned(shop)
    return opened(plan_workbook(result, result.plan))


@each_shop
def test_the_export_reads_back_and_plans_again(shop, tmp_path):
    path = tmp_path / "plan.xlsx"
    result = planned(shop)
    write_plan(result, path)
    back = read_plan(path)
    assert back.shop == replace(shop, plan_start=START, objective="weighted-tardiness")
    assert back.plan.batches == result.plan.batches
    options = ["--objective", "weighted-tardiness", "--method", "dispatch", "--out", str(tmp_path / "again.xlsx")]
    assert main(["plan", str(path), *options]) == 0


@pytest.mark.parametrize(
    ("name", "due"),
    [
        ("due before year 1", "-999,999 d"),
        ("due before 1900", "1753-05-16 06:00"),
        ("time zone", datetime(2027, 3, 2, 6)),
    ],
)
def test_a_due_date_is_written_as_excel_can_show_it(name, due):
    assert {row[0]: row[7] for row in workbook_of(SHOPS[name])["Lot plan"].values}["odd"] == due


def test_carried_dates_are_written_as_excel_can_show_them():
    sheet = workbook_of(shop_with(extras={"Ordered": ZONED, "Founded": datetime(1850, 1, 1)}))["Lots"]
    assert [cell.value for cell in sheet[2][-2:]] == [START, "1850-01-01 00:00"]


def test_a_moment_after_9999_stays_a_number():
    shop = shop_with()
    assert (shop.moment(3e6), shop.when(3e6), shop.time_of(shop.moment(3e6))) == (3e6, "3,000,000 d", 3e6)


def test_a_moment_without_a_zone_is_on_the_clock_of_the_plan_start():
    assert shop_with(ZONED).time_of(START) == shop_with(START).time_of(ZONED) == 0
    assert shop_with(ZONED).time_of(START.replace(tzinfo=UTC)) == 9 / 24


def test_the_time_axis_places_every_moment():
    shop = shop_with(datetime(1970, 1, 2, tzinfo=ZONED.tzinfo))
    assert TimeAxis(shop).at(shop, 1) == "1970-01-03T00:00:00"
    assert TimeAxis(shop).at(shop, -999_999) == -999_998 * 86_400_000


@each_shop
def test_an_edit_changes_nothing_else(shop):
    reading = edited(shop, {"Lots": {"edited_rows": {1: {"Weight": 5}}}}, column_names)
    assert reading.shop == replace(shop, plan_start=START, lots=[shop.lots[0], replace(shop.lots[1], weight=5)])


def test_a_column_with_a_reserved_name_takes_edits():
    (name,) = column_names(["_index"])
    reading = edited(SHOPS["reserved names"], {"Lots": {"edited_rows": {0: {name: "new"}}}}, column_names)
    assert reading.shop.lots[0].extras == RESERVED | {"_index": "new"}


@pytest.fixture
def store(data_folder):
    return Store(data_folder)


def opened_page(name, **state):
    app = AppTest.from_file(ROOT / "pages" / f"{name}.py", default_timeout=120)
    for key, value in {"framed": True, **state}.items():
        app.session_state[key] = value
    assert [error.message for error in app.run().exception] == []
    return app


@each_shop
def test_the_pages_show_it(shop, store):
    saved = store.add_shop("Awkward", shop)
    plans = [store.add_plan(saved.id, saved.version, name, planned(shop)) for name in ("First", "Second")]
    assert [*opened_page("shop").dataframe[0].value["Lot"]] == ["odd", "plain"]
    for tab in ("Late lots", "Batches", "Lots"):
        assert "Batch" in opened_page("plan", details=tab).dataframe[-1].value
    assert "Show" in [box.label for box in opened_page("plan", details="Lots over time").selectbox]
    assert "Re-plan" in [button.label for button in opened_page("plan", details="Re-plan").button]
    compared = opened_page("compare", **{"at.plans": ",".join(map(str, plans))})
    assert "Loads" in [each.value for each in compared.markdown]
