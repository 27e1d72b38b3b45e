"""Every view of a plan with unplanned lots, or with no batch at all, without a browser."""

import pytest

from solver import Lot, Oven
from solver.editing.scoring import scored
from solver.saved.store import Store
from tests.saved.test_pages import errors, labelled, opened
from tests.support.by_hand import day_shop, plan_of

LOTS = [Lot("order", 2, 6, due=1, split_size=2, late_fee=5), *(Lot(f"lot {n}", 1, due=9) for n in range(6))]
SHOP = day_shop(LOTS, Oven("A", 2, running_cost=3))
NO_BATCH = 1
TWO_BATCHES = 2


@pytest.fixture(autouse=True)
def _store(data_folder):
    store = Store(data_folder)
    shop = store.add_shop("Floor", SHOP)
    store.add_plan(shop.id, 1, "none", scored(SHOP, "makespan-tardiness", plan_of(SHOP)))
    some = plan_of(SHOP, ("A", 0, "order/1"), ("A", 7, "order/2"))
    store.add_plan(shop.id, 1, "some", scored(SHOP, "running-cost", some))


@pytest.mark.parametrize("plan", [NO_BATCH, TWO_BATCHES])
def test_every_tab_of_the_plan_page_opens(plan):
    app = opened("plan", **{"at.plan": str(plan), "at.lot": "order"})
    assert labelled(app.selectbox, "Find a lot").options == [lot.name for lot in LOTS]
    assert "is unplanned" in app.subheader[0].value
    for tab in [tab.label for tab in app.tabs]:
        app.session_state["details"] = tab
        assert "7 lots could not be planned" in errors(app.run())


def test_late_lots_go_by_order():
    app = opened("plan", **{"at.plan": str(TWO_BATCHES)})
    assert labelled(app.metric, "Lots late").value == "1 of 1"
    ((lot, batch, delay, _, why),) = app.dataframe[-1].value.values
    assert (lot, batch, delay) == ("order", "A #2", 71) and why.startswith("Its last planned part is order/2.")


def test_every_view_of_the_comparison_opens():
    app = opened("compare")
    texts = [each.value for each in app.markdown]
    places = [*map(texts.index, ["Unplanned lots", "Lots late", "Cost", ":gray[Of which lateness cost]", "Time early"])]
    assert places == sorted(places)
    assert not any("✓" in text for text in texts)
    for tab in [tab.label for tab in app.tabs]:
        app.session_state["views"] = tab
        assert "Some lots are unplanned" in errors(app.run())
