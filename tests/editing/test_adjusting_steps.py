"""The panel of an opened step, without a browser."""

import pytest

from solver import Shop, with_pins
from solver.editing import scored
from solver.saved.store import Store
from tests.saved.test_pages import errors, labelled, opened
from tests.support.steps import OVENS, planned, route

SHOP = Shop([*route("A", harden={"due": 7}), *route("B"), *route("C")], OVENS)
PLAN = planned(
    SHOP,
    *(("F", 0, "A step 10"), ("W", 4, "A step 20"), ("T", 5, "A step 30")),
    *(("F", 4, "B step 10"), ("W", 8, "B step 20"), ("T", 9, "B step 30")),
)
FREE = 1
PINNED = 2


@pytest.fixture(autouse=True)
def _store(data_folder):
    store = Store(data_folder)
    shop = store.add_shop("Floor", SHOP)
    store.add_plan(shop.id, 1, "free", scored(SHOP, "makespan", PLAN))
    store.add_plan(shop.id, 1, "pinned", scored(with_pins(SHOP, PLAN, PLAN.batches[1:2]), "makespan", PLAN))


def panel(plan, lot):
    return opened("plan", **{"at.plan": str(plan), "at.lot": lot})


def captions(app):
    return " ".join(caption.value for caption in app.caption).replace("\\", "")


def moved_last(app):
    where = labelled(app.selectbox, "Where")
    where.select(where.options[-1]).run()
    return labelled(app.button, "Move it").click().run()


def test_a_step_is_moved_among_its_own_ovens_and_the_others_follow():
    app = panel(FREE, "A step 10")
    assert labelled(app.selectbox, "To oven").options == ["F"]
    assert "A is late. The plan begins at 0 h and its route needs at least 8 h" in captions(app)
    assert "Later steps follow" in captions(app)
    assert "F #2" in moved_last(app).subheader[0].value.replace("\\", "")


def test_the_lots_that_a_move_holds_up_are_named():
    app = panel(FREE, "B step 10")
    labelled(app.selectbox, "Where").select("Run it, first").run()
    labelled(app.button, "Move it").click().run()
    words = app.info[0].value.replace("\\", "")
    assert words.startswith("Moved F #2 to 0 h: ") and words.endswith("It holds up A by 4 h.")


def test_a_refusal_names_the_pin():
    assert "too late for step 20 in W, which is pinned" in errors(moved_last(panel(PINNED, "A step 10")))


def test_an_unplanned_lot_opens_under_its_own_name():
    app = panel(FREE, "C")
    assert app.subheader[0].value == "Lot C is unplanned"
    assert "Its other steps are placed with it" in captions(app)
