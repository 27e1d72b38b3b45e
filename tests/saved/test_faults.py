import os
import sqlite3
import threading
from dataclasses import replace

import pytest

from solver import Progress, solve
from solver.saved.faults import StoreError
from solver.saved.jobs import Job, Jobs
from solver.saved.store import Store
from tests.support.disk import PAGE, fill_disk, overwrite_page, run_sql, set_read_only, wait_for
from tests.support.shops import any_shop

SHOP = any_shop(2, 80, 3)


@pytest.fixture(scope="module")
def result():
    return solve(SHOP, "makespan", method="dispatch")


@pytest.fixture
def store(tmp_path, result):
    store = Store(tmp_path)
    store.add_plan(store.add_shop("Floor", SHOP).id, 1, "first", result)
    return store


def run(store, monkeypatch, search):
    """Queues a job whose search is `search(report)`."""

    def scripted(*_, progress, **options):
        return search(lambda result: progress(Progress(0, False, result)))

    monkeypatch.setattr("solver.saved.jobs.solve", scripted)
    jobs = Jobs(store)
    return jobs, jobs.submit(Job(1, 1, "run", SHOP, "makespan", 1))


def test_opening_and_reading_write_nothing(store, tmp_path, result):
    before = store.path.read_bytes()
    assert (Store(tmp_path).result(1), store.warning()) == (result, None)
    assert store.path.read_bytes() == before


def test_read_only_work_can_be_read_and_every_change_names_the_cause(store, tmp_path, result, monkeypatch):
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, **more: connect(f"{path.as_uri()}?mode=ro", uri=True, **more))
    monkeypatch.setattr(os, "access", lambda *_: False)
    store = Store(tmp_path)
    (shop,), (plan,) = store.shops(), store.plans()
    assert (store.shop(shop), store.result(plan.id)) == (SHOP, result)
    assert "read-only" in store.warning()
    for change, *arguments in (
        (store.add_shop, "new", SHOP),
        (store.edit_shop, shop, SHOP),
        (store.rename_shop, shop.id, "new"),
        (store.delete_shop, shop.id),
        (store.add_plan, shop.id, 1, "new", result),
        (store.update_plan, plan.id, result),
        (store.undo, plan),
        (store.rename_plan, plan, "new"),
        (store.delete_plan, plan.id),
        (store.remember, "key", "value"),
    ):
        with pytest.raises(StoreError, match=r"ovenplan\.sqlite cannot be changed: .* read-only"):
            change(*arguments)


@pytest.mark.parametrize("filler", [b"\xff", b"\0", b"7"])
def test_a_damaged_page_costs_only_what_is_on_it(store, tmp_path, result, filler):
    for _ in range(5):
        store.add_plan(1, 1, "more", result)
    whole = store.path.read_bytes()
    listed = set()
    for page in range(1, len(whole) // PAGE):
        store.path.write_bytes(whole)
        overwrite_page(store.path, page, filler)
        damaged = Store(tmp_path)
        shops, plans = damaged.shops(), damaged.plans()
        listed.add(len(plans))
        assert bool(damaged.warning()) == ((len(shops), len(plans)) != (1, 6))
        reads = [(damaged.shop, shop, SHOP) for shop in shops] + [(damaged.result, plan.id, result) for plan in plans]
        for read, which, expected in reads:
            try:
                assert read(which) == expected
            except StoreError as error:
                assert f"{store.path} cannot be read: the file is damaged" in str(error)
    assert listed - {0, 6}


def test_a_garbled_shop_is_noticed_and_mended_by_saving_it_again(store):
    run_sql(store.path, "UPDATE contents SET json = replace(json, '1', '2')")
    with pytest.raises(StoreError, match="damaged"):
        store.shop(store.shops()[0])
    assert store.shop(store.add_shop("Floor", SHOP)) == SHOP


def test_a_search_goes_on_past_a_full_disk(store, monkeypatch, result):
    freed = threading.Event()
    better = replace(result, seconds=99)

    def search(report):
        report(result)
        freed.wait()
        return better

    with monkeypatch.context() as disk:
        fill_disk(disk)
        jobs, job = run(store, monkeypatch, search)
        wait_for(lambda: job.progress)
        assert f"{store.path} cannot be changed: the disk is full" in job.save_error
    freed.set()
    wait_for(lambda: job.done)
    assert (job.error, job.save_error, jobs.unsaved(), store.result(job.plan)) == (None, None, [], better)


def test_a_plan_that_cannot_be_saved_is_held_until_it_can(store, monkeypatch, result):
    better = replace(result, seconds=99)

    def search(report):
        report(result)
        set_read_only(store.path)
        return better

    jobs, job = run(store, monkeypatch, search)
    wait_for(lambda: job.done)
    assert (jobs.unsaved(), job.result, store.result(job.plan)) == ([job], better, result)
    set_read_only(store.path, False)
    wait_for(lambda: not jobs.unsaved())
    assert (len(store.plans()), store.result(job.plan)) == (2, better)


def test_a_failed_run_keeps_its_last_checked_plan(store, monkeypatch, result):
    better = replace(result, seconds=99)

    def search(report):
        report(result)
        report(better)
        raise RuntimeError("a fault")

    _, job = run(store, monkeypatch, search)
    wait_for(lambda: job.done)
    assert job.error == "The run failed, but its best plan until then is kept: a fault"
    assert store.result(job.plan) == better


def test_a_run_whose_shop_was_deleted_is_stopped_and_not_held(store, monkeypatch, result):
    store.delete_shop(1)
    jobs, job = run(store, monkeypatch, lambda report: report(result) or result)
    wait_for(lambda: job.done)
    assert (job.error, job.stop.is_set(), jobs.unsaved()) == ("Its shop was deleted.", True, [])
