"""The Plan and Compare pages for a shop with routes, without a browser."""

import pytest

from solver.editing import scored
from solver.saved.store import Store
from tests.saved.test_pages import errors, labelled, opened
from tests.support.hardening import PLAN, SHOP, STARTS, routed_plan

WHOLE = "1"
PARTIAL = "2"


@pytest.fixture(autouse=True)
def _store(data_folder):
    store = Store(data_folder)
    shop = store.add_shop("Hardening", SHOP)
    for plan in (PLAN, routed_plan(SHOP, [each for each in STARTS if "b/2" not in each[2]])):
        store.add_plan(shop.id, 1, "plan", scored(SHOP, "makespan", plan, {"makespan": 0}))


def tables(app, key):
    """By each tab's name, the last table on the page."""
    found = {}
    for tab in [tab.label for tab in app.tabs]:
        app.session_state[key] = tab
        assert not app.run().exception
        found[tab] = app.dataframe[-1].value if app.dataframe else None
    return found


def test_the_plan_page_counts_lots_and_lists_steps():
    app = opened("plan", **{"at.plan": WHOLE})
    assert labelled(app.metric, "Lots late").value == "1 of 2"
    assert labelled(app.selectbox, "Find a lot").options == ["a", "b"]
    assert any("Furnace" in each.value for each in app.markdown if each.value.startswith("Bottleneck"))
    shown = tables(app, "details")
    assert shown["Late lots"].values[:, :3].tolist() == [["a", "Temper 1 #1", 0.5]]
    assert [*shown["Waits"].iloc[0][["After", "To", "Wait (h)", "At most (h)"]]] == [
        "b/1 step 20",
        "Temper 2 #1",
        1.75,
        2,
    ]
    assert "Washer" in str(shown["Load lists"].values)


def test_a_found_lot_shows_all_its_parts_and_a_step_only_its_own():
    app = opened("plan", **{"at.plan": WHOLE})
    labelled(app.selectbox, "Find a lot").select("b").run()
    assert len(app.dataframe[0].value) == 4 and labelled(app.toggle, "Zoom to its way").value
    labelled(app.selectbox, "Step").select("b/1 step 20 · Washer #1").run()
    assert [*app.dataframe[0].value["To"]] == ["Washer #1", "Temper 2 #1"]
    (batch,) = (each.value for each in app.dataframe if "Next" in each.value)
    assert batch.values[1].tolist() == ["b/1 step 20", "Furnace #1", 5, "Temper 2 #1", 6.75, 7, "⚠ after"]


def test_every_view_opens_with_a_part_unplanned():
    app = opened("plan", **{"at.plan": PARTIAL, "at.lot": "b"})
    assert "Lot b: Unplanned parts: 1 of 2." in errors(app) and "is unplanned" in app.subheader[0].value
    assert "Lots over time" in tables(app, "details")
    moved = tables(opened("compare"), "views")["Lots that moved"]
    assert moved.values[:, :2].tolist() == [["b", "Became unplanned"]]
