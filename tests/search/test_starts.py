from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from solver import Batch, Lot, Oven, Shop, check_plan, solve
from solver.auto.single_oven import SingleOvenSearch
from solver.search.general import dispatch_plan
from solver.search.sequences.retimer import Retimer
from solver.search.starts import look_ahead as looking
from solver.search.starts.dispatch import by_urgency, dispatch
from solver.search.starts.look_ahead import look_ahead
from tests.support import brute
from tests.support.shops import any_shop, paper_shop, problem_of, real_shop, run_of, seeds


@given(seeds)
def test_dispatch_against_its_slow_twin(seed):
    shop = replace(any_shop(seed, 12, 1), downtime=(), changeovers=())
    problem, oven = problem_of(shop, "weighted-tardiness"), shop.ovens[0]
    waiting, now, expected = [shop.lots[index] for index in by_urgency(problem)], oven.available_from, []
    while waiting:
        now, load = max(now, 0, min(lot.release for lot in waiting)), []
        for lot in [lot for lot in waiting if lot.release <= now]:
            trial = [*load, lot.name]
            if brute.fits(shop, oven, trial):
                load = trial
                waiting.remove(lot)
        end = now + shop.batch_length(oven.name, load)
        expected.append(Batch(oven.name, now, end, tuple(sorted(load, key=[*shop.lot].index))))
        now = end
    assert problem.plan(dispatch(problem, by_urgency(problem))).batches == tuple(expected)


@pytest.mark.parametrize("objective", ["weighted-tardiness", "earliness-tardiness", "makespan", "two-stage"])
@given(seed=seeds)
def test_a_look_ahead_plan_keeps_the_rules(objective, seed):
    run = run_of(any_shop(seed, 30, 3), objective)
    assert Retimer(run).offer(look_ahead(run.problem, np.random.default_rng(seed)))
    assert check_plan(run.problem.shop, run.problem.plan(run.incumbent.front[0].table), objective) == []


@pytest.mark.parametrize("seed", range(10))
def test_looking_ahead_in_slices_gives_the_same_plan(seed, monkeypatch):
    monkeypatch.setattr(looking, "SETTINGS", looking.SETTINGS._replace(looks_a_slice=1))
    problem = problem_of(real_shop(seed, 30, 3), "weighted-tardiness")
    whole = look_ahead(problem, np.random.default_rng(seed))
    sliced = []

    def worker():
        sliced.extend((yield from looking.look_ahead_in_slices(problem, np.random.default_rng(seed))))

    assert len([*worker()]) > 1
    assert np.array_equal(sliced, whole)


def test_looking_ahead_waits_for_a_lot_that_comes_soon():
    lots = [Lot("first", 100, due=0), *(Lot(name, 100, release=1, due=0) for name in "abc")]
    problem = problem_of(Shop(lots, [Oven("A", 4)]), "weighted-tardiness")
    assert [101] * 4 in [look_ahead(problem, np.random.default_rng(seed)).out.tolist() for seed in range(3)]


@pytest.mark.parametrize("objective", ["weighted-tardiness", "earliness-tardiness", "total-completion", "two-stage"])
def test_auto_beats_dispatch_on_a_large_shop(objective):
    shop = any_shop(7, 1500, 2)
    assert solve(shop, objective, work=25).value() < solve(shop, objective, method="dispatch").value()


@given(seeds)
@settings(max_examples=settings().max_examples // 4)
def test_makespan_on_a_single_oven_is_bounded_and_found(seed):
    shop = paper_shop(seed, 16)
    run = run_of(shop, "makespan", work=40)
    dispatch_plan(run)
    search = SingleOvenSearch(run, equal_weights=True)
    run.race([search.prove(run.new_random()), search.improve(run.new_random())])
    best = solve(shop, "makespan", method="exact", work=1000)
    assert best.status == "optimal"
    assert (
        run.problem.in_units(run.incumbent.bound)["makespan"]
        <= best.value()
        == run.problem.in_units(run.incumbent.best)["makespan"]
    )
