"""The causes of late lots on the plan's page and in its export, without a browser."""

from dataclasses import replace

import pytest

from pages.parts import late_lots
from solver import Lot, Oven, Shop, read_plan, read_shop
from solver.editing import late_orders, scored
from solver.saved import Rounds, Store
from solver.sheets import plan_workbook
from tests.daily.test_today_page import Tab
from tests.saved.test_pages import errors, labelled, opened
from tests.support import books
from tests.support.by_hand import plan_of
from tests.support.mornings import MONDAY, in_force

LOTS = [Lot("=rush", 4, due=1), Lot("second", 2, due=5), Lot("third", 2, due=6), Lot("on time", 1, due=9)]
SHOP = Shop(LOTS, [Oven("A", 1)], objective="weighted-tardiness")
STARTS = ("A", 0, "=rush"), ("A", 4, "second"), ("A", 6, "third"), ("A", 8, "on time")
RESULT = scored(SHOP, "weighted-tardiness", plan_of(SHOP, *STARTS))
COUNTS = [("Its only oven is full", 2, 3), ("Too late to make it", 1, 3)]


@pytest.fixture
def worked_out(data_folder, monkeypatch):
    plans = []
    monkeypatch.setattr(late_lots, "late_orders", lambda result, plan: plans.append(plan) or late_orders(result, plan))
    store = Store(data_folder)
    shop = store.add_shop("Floor", SHOP)
    store.add_plan(shop.id, 1, "late", RESULT)
    rush_first = plan_of(SHOP, ("A", 0, "=rush"), ("A", 4, "third"), ("A", 6, "on time"), ("A", 7, "second"))
    store.add_plan(shop.id, 1, "other", scored(SHOP, "weighted-tardiness", rush_first))
    return plans


def test_the_tab_counts_and_filters_by_cause_and_works_each_plan_out_once(worked_out):
    app = opened("plan", **{"at.plan": "1"})
    assert [tuple(row[:3]) for row in app.dataframe[-2].value.values] == COUNTS
    assert [*app.dataframe[-1].value["Lot"]] == ["=rush", "third", "second"]
    labelled(app.selectbox, "Cause").select("Its only oven is full").run()
    assert [*app.dataframe[-1].value["Lot"]] == ["third", "second"]
    assert len(worked_out) == 1

    app.session_state["at.plan"] = "2"
    assert not errors(app.run()) and len(worked_out) == 2
    assert [*app.dataframe[-1].value["Lot"]] == ["second"]  # the filter stays, as it must after a move


def test_the_tab_leads_to_what_would_help(worked_out):
    app = opened("plan", **{"at.plan": "1"})
    assert [tab.label for tab in app.tabs][:2] == ["Late lots", "What would help"]
    labelled(app.button, "See what would help").click().run()
    assert not errors(app) and labelled(app.button, "Try changes")


def test_today_names_the_cause_of_a_lot_that_was_planned_late(worked_out, tmp_path):
    rounds = Rounds(Store(tmp_path))
    result = in_force(replace(SHOP, plan_start=MONDAY), *STARTS)
    rounds.put_in_force(rounds.standing(1), result, MONDAY)
    assert Tab(5).rows("Lot", "Cause") == [("third", "Its only oven is full"), ("second", "Its only oven is full")]


def test_the_export_has_causes_and_reads_back_as_it_was():
    file = ("plan.xlsx", plan_workbook(RESULT, RESULT.plan))
    workbook = books.opened(file[1])
    assert [row[:3] for row in workbook["Late by cause"].values][1:] == COUNTS
    why = "The plan begins at 0 h and it needs at least 4 h, but it is due at 1 h."
    assert [*workbook["Late lots"].values][1] == ("=rush", "A #1", 3, "Too late to make it", why)
    shop = read_shop(file)
    assert shop == SHOP and [notice for notice in shop.notices if "hold a plan too" not in notice] == []
    assert read_plan(file).plan == RESULT.plan
