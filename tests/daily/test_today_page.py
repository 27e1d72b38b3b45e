"""The page Today without a browser, where two tabs and the clock are easy to come by."""

import time
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from pages.parts import state
from pages.parts.daily import reporting
from pages.parts.daily.draft import NOW, ORDERS, REPLAN, STEP, WHAT_HAPPENED
from solver import Finishing, Lot, Oven, Shop
from solver.daily import BatchFact, Breakdown, Replan, TurnFact, with_hand_edits
from solver.editing import scored
from solver.saved import Rounds, Store
from solver.solving import solve
from tests.support.books import ROOT
from tests.support.mornings import MONDAY, at, in_force, plain_week, plan_of

HEADERS = "Lot,Oven time,Size,Due,Recipe\n"
ROWS = {
    "A": "A,4,4,2027-03-01 10:00,Anneal",
    "B": "B,4,4,2027-03-01 12:00,Anneal",
    "C": "C,4,6,2027-03-01 14:00,Harden",
    "D": "D,4,6,2027-03-02 12:00,Anneal",
    "E": "E,6,6,2027-03-02 12:00,Temper",
}
RUSH = "R,2,4,2027-03-01 16:00,Temper"


@pytest.fixture
def rounds(data_folder, monkeypatch):
    def by_rule(morning, objective, **options):
        result = solve(morning.shop, objective, method="dispatch")
        return Replan(result, result)

    monkeypatch.setattr("solver.saved.jobs.replan", by_rule)  # the browser test has the real search
    return Rounds(Store(data_folder))


def begin(rounds, result=None):
    result = result or plain_week()
    saved = rounds.store.add_shop("Floor", result.shop)
    rounds.put_in_force(rounds.standing(saved.id), result, MONDAY)


def facts(rounds):
    return [*rounds.standing(1).facts.values()]


def number(rounds):
    return rounds.standing(1).revision.number


class Tab:
    """A browser tab. `AppTest` forgets which of a page's tabs is open, so this tells it before each run."""

    def __init__(self, hour, step=NOW, page="today"):
        self.app = AppTest.from_file(ROOT / "app.py", default_timeout=180)
        self.app.session_state["at.now"] = at(hour).isoformat()
        self.step = step
        self.app.run().switch_page(f"pages/{page}.py")
        self.run()

    def run(self, step=None, hour=None):
        self.step = self.app.session_state[STEP] = step or self.step
        if hour is not None:
            self.app.session_state["at.now"] = at(hour).isoformat()
        assert not self.app.run().exception
        return self

    def widget(self, kind, label, key=""):
        return next(each for each in getattr(self.app, kind) if label in each.label and key in (each.key or ""))

    def set(self, kind, label, value):
        self.widget(kind, label).set_value(value)
        return self.run()

    def press(self, label, key=""):
        self.widget("button", label, key).click()
        return self.run()

    def drop_in(self, *rows):
        content = (HEADERS + "\n".join(rows)).encode()
        self.app.file_uploader[0].set_value([("today.csv", content, "text/csv")])
        return self.run()

    def replan(self):
        self.run(REPLAN).press("Re-plan")
        while state.services().active():
            time.sleep(0.01)
        return self.run()

    def says(self, kind):
        return " ".join(each.value for each in getattr(self.app, kind)).replace("\\", "").replace("\u2060", "")

    def board(self):
        return [tuple(cell.replace("*", "") for cell in row) for row in self.app.table[0].value.values]

    def rows(self, *headers):
        frame = next(each.value for each in self.app.dataframe if {*headers} <= {*each.value.columns})
        return [tuple(row) for row in frame[[*headers]].fillna("").values]


def test_a_bare_address_opens_today_only_if_a_plan_is_in_force(rounds):
    def title(**address):
        app = AppTest.from_file(ROOT / "app.py", default_timeout=180)
        app.query_params.update(address)
        return app.run().title[0].value

    assert title() == "Plan your ovens"
    begin(rounds)
    rounds.store.add_shop("Newer", plain_week().shop)
    assert (title(), title(shop="1")) == ("Revision 1", "Floor")


def test_it_shows_the_floor_at_now_and_says_that_now_is_set(rounds):
    begin(rounds)
    tab = Tab(5)
    assert tab.board() == [
        ("F1", "Harden · C", "Mon 14:00", "Mon 14:00", "Anneal · D"),
        ("F2", ":gray[Empty]", "", "Mon 16:00", "Temper · E"),
    ]
    assert "Now is set to Mon 01 Mar 2027 11:00" in tab.says("markdown")
    assert "Now is set" not in tab.press("Back to the clock").says("markdown")
    for nonsense in ("soon", "0001-01-01T00:00+14:00"):
        tab.app.session_state["at.now"] = nonsense
        assert "The clock is used" in tab.run().says("markdown")


def test_a_shop_without_a_plan_start_is_asked_for_one(rounds):
    shop = Shop([Lot("A", 4)], [Oven("F1", 1)])
    rounds.store.add_shop("Floor", shop)
    rounds.store.add_plan(1, 1, "First", scored(shop, "makespan", plan_of(shop, ("F1", 0, "A"))))
    tab = Tab(0, page="plan").set("datetime_input", "Plan start", at(2)).press("Put in force from then")
    assert tab.app.title[0].value == "Revision 1"
    assert rounds.store.shop(rounds.standing(1).shop).plan_start == at(2)


def test_a_plan_of_the_plan_page_that_ignores_the_floor_warns_first(rounds):
    begin(rounds)
    shop = plain_week().shop
    other = plan_of(shop, ("F2", 0, "A", "B"), ("F1", 4, "C"), ("F1", 8, "D"), ("F2", 10, "E"))
    rounds.store.add_plan(1, 1, "Other", scored(shop, "weighted-tardiness", other))
    tab = Tab(0, page="plan")
    tab.app.session_state["at.now"] = at(1).isoformat()
    assert "Time has run on" in tab.press("Put it in force").says("error") and number(rounds) == 1
    assert "The batch on F1 at Mon 01 Mar 06:00 has begun" in tab.says("warning")
    tab.press("all the same")
    assert number(rounds) == 2


def test_facts_are_saved_at_once_and_can_be_taken_back(rounds):
    begin(rounds)
    tab = Tab(5, WHAT_HAPPENED).press("Failed", "batch-1").press("Not started", "batch-0")
    assert facts(rounds) == [BatchFact("F1", at(4), "failed", end=at(5)), BatchFact("F1", at(0), "not started")]
    assert "3 lots without a place:** A, B, C." in tab.run(NOW).says("warning")
    tab.run(WHAT_HAPPENED).press("Take back", "batch-1").press("Take back", "fact-")
    assert facts(rounds) == []


def test_other_times_are_checked_and_their_warnings_show(rounds):
    begin(rounds)
    tab = Tab(5, WHAT_HAPPENED)

    def report(label, hour):
        for act in (lambda: None, lambda: tab.widget("datetime_input", label, "batch-1").set_value(at(hour))):
            act()
            tab.app.session_state["times-batch-1-of-1-None"] = True
            tab.run()
        tab.press("Save")

    report("Started at", 7)
    assert "cannot have started at Mon 01 Mar 13:00" in tab.says("error") and facts(rounds) == []
    report("Started at", 3)
    assert facts(rounds) == [BatchFact("F1", at(4), start=at(3))]
    assert "started before the batch ahead of it was out" in tab.says("warning")
    # With now set to before it, the report can still be taken back.
    assert "cannot have started" in tab.run(hour=1).says("error")
    assert not tab.press("Take back").app.error


@pytest.mark.parametrize(
    ("fate", "news"),
    [
        (reporting.FAILS, [BatchFact("F1", at(4), "failed", end=at(5))]),
        (reporting.WAITS, [BatchFact("F1", at(4), end=at(12))]),
        (reporting.ENDS, []),
    ],
)
def test_a_breakdown_says_what_becomes_of_the_batch_inside(rounds, fate, news):
    begin(rounds)
    tab = Tab(5, WHAT_HAPPENED).set("selectbox", "An oven is down", "F1")
    assert tab.widget("button", "It is down").disabled
    tab.set("radio", "What of the batch", fate).press("It is down")
    assert facts(rounds) == [Breakdown("F1", at(5), at(9)), *news]
    if fate == reporting.WAITS:  # the repair takes an hour longer
        tab.run(hour=6).set("selectbox", "An oven is down", "F1").set("radio", "What of", fate).press("It is down")
        assert facts(rounds)[-1].end == at(13)


def test_a_page_that_stood_open_does_not_fail_a_batch_that_is_out_by_now(rounds):
    begin(rounds)
    tab = Tab(3, WHAT_HAPPENED).set("selectbox", "An oven is down", "F1").set("radio", "What of", reporting.FAILS)
    tab.app.session_state["at.now"] = at(5).isoformat()
    assert "What is in F1 has changed" in tab.press("It is down").says("error") and facts(rounds) == []
    assert tab.widget("radio", "Harden").value is None


def test_a_turn_on_the_station_can_be_reported(rounds):
    shop = Shop([Lot("A", 2, finishing_time=1)], [Oven("F1", 2)], plan_start=MONDAY)
    begin(rounds, in_force(shop, ("F1", 0, "A"), objective="two-stage", finishing=[Finishing("A", 2, 3)]))
    tab = Tab(2.5)
    assert tab.board()[-1][:3] == ("Station", "A", "Mon 09:00")
    tab.run(WHAT_HAPPENED).press("Not started", "turn-0")
    assert facts(rounds) == [TurnFact("A", None)]


def test_the_list_is_shown_before_it_is_accepted_and_all_is_undone_together(rounds):
    begin(rounds)
    before = rounds.store.shop(rounds.standing(1).shop)
    tab = Tab(5, ORDERS).drop_in(ROWS["A"], ROWS["D"].replace("12:00", "09:00"), RUSH)
    assert tab.rows("Lot", "In the list") == [
        ("E", "Gone"),
        ("C", "Dropped, in work"),
        ("D", "Changed"),
        ("R", "New"),
        ("A", "Done, still listed"),
    ]
    assert "not accepted yet" in tab.run(REPLAN).says("info")
    tab.run(ORDERS).set("multiselect", "Plan these again", ["A"]).press("Accept this list").replan()
    assert (number(rounds), rounds.history(1)) == (1, [])

    tab.press("Put in force")
    assert {*rounds.result(rounds.standing(1).revision).plan.batch_of} == {*"ACDR"}
    assert {*tab.run("Finished lots").rows("Lot")} == {("A",), ("B",)}
    assert tab.set("text_input", "Find a finished lot", "b").rows("Lot") == [("B",)]
    assert ("R", "New") in tab.run("Revisions").rows("Lot", "Change")
    assert tab.set("selectbox", "Revision", 1).app.get("download_button")[-1].label == "Download revision 1"

    tab.press("Take revision 2 back")
    assert (number(rounds), rounds.history(1), rounds.store.shop(rounds.standing(1).shop)) == (1, [], before)


def test_a_conflict_can_be_settled_for_the_planners_edit(rounds):
    begin(rounds)
    shop = plain_week().shop
    edited = replace(shop, lots=[replace(lot, due=20) if lot.name == "D" else lot for lot in shop.lots])
    rounds.store.edit_shop(rounds.standing(1).shop, with_hand_edits(shop, edited))
    tab = Tab(5)
    assert "The shop was edited" in tab.says("warning")
    tab.run(ORDERS).drop_in(ROWS["C"], ROWS["D"].replace("12:00", "09:00"), ROWS["E"])
    assert "The list's value holds" in tab.rows("What that means")[0][0]
    tab.set("multiselect", "Keep mine", ["D"]).press("Accept this list").replan().press("Put in force")
    shop = rounds.store.shop(rounds.standing(1).shop)
    assert shop.moment(shop.lot["D"].due) == at(20)


def test_a_list_that_removes_most_lots_needs_a_yes(rounds):
    begin(rounds)
    tab = Tab(0, ORDERS).drop_in(ROWS["E"])
    assert "would remove 4 of the 5 open lots" in tab.says("warning")
    assert tab.widget("button", "Accept this list").disabled
    tab.set("checkbox", "Yes, remove these 4 lots", True).press("Accept this list")
    assert "4 lots gone" in tab.run(REPLAN).says("caption")


def test_a_faulty_list_is_mended_in_place_and_holds_up_the_replan(rounds):
    begin(rounds)
    tab = Tab(0, ORDERS).drop_in(*ROWS.values(), RUSH.replace(",2,", ",tbc,"))
    assert "1 cell to mend" in tab.says("error")
    assert "not accepted yet" in tab.run(REPLAN).says("info")
    tab.run(ORDERS).press("Plan without these lots").press("Accept this list")
    assert tab.run(REPLAN).widget("button", "Re-plan")


def test_a_second_tab_is_told_and_overwrites_nothing(rounds):
    begin(rounds)
    first, second, third = Tab(5).replan(), Tab(5).replan(), Tab(5, WHAT_HAPPENED)
    first.press("Put in force")
    assert "Revision 2 came into force meanwhile" in second.press("Put in force").says("error")
    assert second.widget("button", "Put in force").disabled
    assert (number(rounds), facts(rounds)) == (2, [])
    # Its line is gone with the revision, so nothing is reported on the wrong batch.
    assert "Revision 2 came into force meanwhile" in third.press("Failed", "batch-1").says("error")
    assert facts(rounds) == []

    second.replan()
    third.press("Failed")
    assert "What happened was changed meanwhile" in second.press("Put in force").says("error")
    assert "What happened was changed meanwhile" in first.press("Take revision 2 back").says("error")
    assert number(rounds) == 2


def test_plans_go_stale_with_the_choices_the_facts_and_the_list(rounds):
    begin(rounds)
    tab = Tab(5).replan()

    def is_stale():
        return tab.run(REPLAN).widget("button", "Put in force").disabled and "out of date" in tab.says("warning")

    assert not is_stale()
    tab.set("number_input", "Frozen hours", 9)
    assert is_stale()
    tab.replan().run(WHAT_HAPPENED).press("Failed")
    assert is_stale()
    tab.replan().run(ORDERS).drop_in(*ROWS.values(), RUSH).press("Accept this list")
    assert is_stale()
    assert not tab.replan().widget("button", "Put in force").disabled
    assert "later than now" in tab.run(WHAT_HAPPENED).press("Take back").replan().run(hour=4.5).says("warning")


def test_time_that_has_run_on_is_warned_of_first(rounds):
    begin(rounds)
    tab = Tab(5, ORDERS).drop_in(ROWS["C"], ROWS["D"], ROWS["E"], RUSH).press("Accept this list").replan()
    assert not tab.run(hour=5.1).app.warning
    tab.app.session_state["at.now"] = at(11).isoformat()
    assert "Time has run on" in tab.press("Put in force").says("error") and number(rounds) == 1
    assert "on F2 at Mon 01 Mar 16:00 has begun" in tab.says("warning")
    tab.press("all the same")
    assert number(rounds) == 2


def test_a_promised_order_goes_in_force_unless_another_tab_was_first(rounds):
    def asked():
        tab = Tab(5, "When can I promise it?").set("selectbox", "The order is like", "Lot E")
        tab.widget("text_input", "Name").set_value("P")
        return tab.press("Find the dates")

    begin(rounds)
    tab = asked()
    rounds.add_facts(rounds.standing(1), [BatchFact("F1", at(0), end=at(3.5))])
    assert "What happened was changed meanwhile" in tab.press("Add it").says("error") and number(rounds) == 1
    assert "Revision 2 is in force" in tab.press("Add it").says("success")
    assert {*rounds.result(rounds.standing(1).revision).plan.batch_of} == {*"CDEP"}
    assert {entry.lot for entry in rounds.history(1)} == {"A", "B"}


def test_adjust_copies_the_revision_to_the_plan_page(rounds):
    begin(rounds)
    tab = Tab(5).press("Adjust")
    (copy,) = rounds.store.plans(1)
    assert (copy.name, rounds.store.result(copy.id).revision) == ("Copy of revision 1", None)
    assert tab.widget("button", "In force")


def test_the_shop_page_points_to_today_and_takes_the_list_along(rounds):
    begin(rounds)
    tab = Tab(5, ORDERS, page="shop").press("Open another shop").drop_in(*ROWS.values(), RUSH)
    assert "Is this the next order list of Floor?" in tab.says("info")
    assert ("R", "New") in tab.press("Update the orders on Today").rows("Lot", "In the list")
    assert len(rounds.store.shops()) == 1


def test_names_that_look_like_markup_stay_text(rounds):
    name = "![i](x.png) **b** ] :red[c]"
    shop = Shop([Lot(name, 4, due=1, recipe=name)], [Oven(name, 1)], plan_start=MONDAY)
    begin(rounds, in_force(shop, (name, 0, name)))
    tab = Tab(1)
    texts = []
    for act in (
        tab.run,
        lambda: tab.run(WHAT_HAPPENED).set("selectbox", "An oven is down", name),
        lambda: tab.set("radio", "What of the batch", reporting.ENDS).press("It is down"),
        lambda: tab.press("Failed").run(NOW),
    ):
        act()
        texts += [each.value for kind in ("markdown", "warning", "caption") for each in getattr(tab.app, kind)]
        texts += [each.label for each in tab.app.radio]
        texts += [cell for board in tab.app.table for cell in board.value.values.flat]
    assert sum("x\\.png" in text for text in texts) > 5
    assert [text for text in texts if "x.png" in text] == []
