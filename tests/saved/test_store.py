import sqlite3
from dataclasses import replace
from datetime import datetime

import pytest

from solver import InputError, Lot, solve
from solver.saved.jobs import Job, Jobs
from solver.saved.store import Store
from tests.support.disk import wait_for
from tests.support.shops import any_shop


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


def test_shops_and_results_come_back_whole(store, tmp_path):
    shop = any_shop(1, 8)
    odd = Lot("'; DROP TABLE shops; --", 1.5, extras={"When": datetime(2027, 1, 2), "Part": "007", "Mass": 2.5})
    shop = replace(shop, lots=[*shop.lots, odd], plan_start=datetime(2027, 3, 1), notices=["note"])
    result = solve(shop, "two-stage", work=3)
    saved = store.add_shop(odd.name, shop)
    plan = store.add_plan(saved.id, 1, "first", result)
    again = Store(tmp_path)
    assert (again.shops(), again.shop(saved), again.result(plan)) == ([saved], shop, result)
    assert (again.shop(saved).notices, again.result(plan).plan.measures) == (("note",), result.plan.measures)


def test_two_tabs_that_edit_one_shop_both_keep_their_work(store):
    saved = store.add_shop("Floor", any_shop(0))
    one, two = store.edit_shop(saved, any_shop(1)), store.edit_shop(saved, any_shop(2))
    assert (one.id, one.version, two.name) == (saved.id, 2, "Floor (2)")
    assert [store.shop(each) for each in store.shops()] == [any_shop(2), any_shop(1)]


def test_adjustments_take_one_place_in_the_list_and_can_be_undone(store):
    saved, result = store.add_shop("Floor", any_shop(0)), solve(any_shop(0), "makespan", method="dispatch")
    steps = [store.plan(store.add_plan(saved.id, 1, "run", result))]
    for _ in range(2):
        steps.append(store.plan(store.add_plan(saved.id, 1, "adjusted", result, steps[-1])))
    assert store.plans() == [steps[2], steps[0]]
    store.undo(steps[2])
    assert store.plans() == [steps[1], steps[0]]
    store.delete_shop(saved.id)
    assert sqlite3.connect(store.path).execute("SELECT count(*) FROM contents").fetchone() == (0,)


@pytest.mark.parametrize("damage", ["newer", "garbage"])
def test_work_that_cannot_be_opened_is_left_alone(store, tmp_path, damage):
    if damage == "newer":
        sqlite3.connect(store.path).execute("PRAGMA user_version = 99")
    else:
        store.path.write_bytes(b"no database" * 100)
    before = store.path.read_bytes()
    with pytest.raises(InputError, match=r"ovenplan\.sqlite"):
        Store(tmp_path)
    assert store.path.read_bytes() == before


def test_runs_queue_save_as_they_go_and_outlive_a_failure(store):
    shop, jobs = any_shop(2, 80, 3), Jobs(store)
    saved = store.add_shop("Floor", shop)
    long, bad, last = (
        jobs.submit(Job(saved.id, 1, method, shop, "total-completion", 3600, {"method": method}))
        for method in ("auto", "hde", "dispatch")
    )
    wait_for(lambda: long.plan)
    assert store.result(long.plan) and jobs.active() == [long, bad, last] and not last.started
    long.stop.set()
    wait_for(lambda: last.done)
    assert "hde" in bad.error and [plan.name for plan in store.plans()] == ["dispatch", "auto"]
