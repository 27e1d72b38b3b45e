"""The enumerations under the rules of a real shop."""

from dataclasses import replace
from datetime import datetime, time

import pytest
from hypothesis import given, settings

from solver import Changeover, Lot, Oven, Shift, Shop, check_plan, solve
from solver.auto.stages import _is_enumerable
from solver.exact import interleaving_state, pruning, subsets
from solver.exact.complete import enumeration
from solver.exact.conclusion import NO_WHOLE_PLAN
from solver.model.objectives import OBJECTIVES
from solver.model.scope import Scope
from solver.search.general import dispatch_plan
from tests.support import brute
from tests.support.shops import any_shop, real_shop, run_of, seeds

MONDAY = datetime(2027, 3, 1, 6)


def hold_against_brute_force(shop, objective, from_dispatch=False):
    run = run_of(shop, objective, work=10**6)
    problem = run.problem
    if not problem.lots:
        return
    if from_dispatch:
        dispatch_plan(run)
    run.race([enumeration(run)])
    unplanned, best = brute.best_plans(shop, objective)
    if unplanned > len(problem.impossible):
        assert (run.notices, run.incumbent.proven) == ([NO_WHOLE_PLAN], False)
        return
    assert (run.notices, run.incumbent.proven) == ([], True)
    assert [tuple(problem.in_units(entry.score).values()) for entry in run.incumbent.front] == best
    for entry in run.incumbent.front:
        assert check_plan(problem.shop, problem.plan(entry.table), objective) == []


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 2)
def test_the_enumeration_finds_the_best_from_a_poor_plan_or_none(objective, seed):
    lots = 3 if objective == "two-stage" else 4  # brute force is slow with two stages
    hold_against_brute_force(real_shop(seed, lots), objective, from_dispatch=seed % 2)


def enumerated(shop, objective, known=()):
    run = run_of(shop, objective, work=10**6)
    for entry in known:
        run.incumbent.offer(entry.table)
    if run.problem.lots:
        run.race([enumeration(run)])
    return run.incumbent.front


@pytest.mark.parametrize("objective", ["makespan-tardiness", "running-cost", "earliness-tardiness", "two-stage"])
@given(seed=seeds)
def test_no_shortcut_loses_a_plan(objective, seed):
    shop = real_shop(seed, 4 if objective == "two-stage" else 6)
    if seed % 2:  # where batches are filled up
        shop = replace(real_shop(seed, len(shop.parts), ovens=1), changeovers=())
    no_shop = Scope(needs=(lambda _: "is switched off",))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(subsets, "FILLING_UP", no_shop)
        patch.setattr(interleaving_state, "STATION_LOAD", no_shop)
        for name in ("LOTS_ALONE", "POOLED_CAPACITY", "SPLIT_LOTS"):
            patch.setattr(pruning, name, no_shop)
        best = [entry.score for entry in enumerated(shop, objective)]
    # The best plan for another objective is often close, which puts the bounds to work.
    known = () if objective == "two-stage" else enumerated(shop, "weighted-tardiness")
    if known and run_of(shop, objective).problem.time != run_of(shop, "weighted-tardiness").problem.time:
        known = ()
    assert [entry.score for entry in enumerated(shop, objective, known)] == best


@given(seed=seeds)
def test_every_useful_end_is_tried(seed):
    shop = any_shop(seed, 5)
    lots = [lot if lot.due is None else replace(lot, due=lot.due + 10) for lot in shop.lots]
    hold_against_brute_force(replace(shop, lots=lots), "earliness-tardiness", from_dispatch=True)


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_notice_says_that_no_plan_holds_all_lots(objective, method):
    lots = [Lot(name, 5, due=9, load_by=2, finishing_time=1) for name in "ab"]
    result = solve(Shop(lots, [Oven("A", 1)]), objective, method=method, work=20)
    assert (result.status, len(result.plan.unplanned)) == ("partial", 1)
    assert result.notices[-1] == NO_WHOLE_PLAN


def test_two_stages_end_where_the_shifts_never_meet():
    shifts = [Shift(time(6), time(12), oven="A"), Shift(time(16), time(20))]
    lots = [Lot("a", 2, finishing_time=1, max_wait=3), Lot("b", 2, finishing_time=1)]
    run = run_of(Shop(lots, [Oven("A", 2)], plan_start=MONDAY, shifts=shifts), "two-stage", work=10**6)
    run.race([enumeration(run)])
    assert run.notices == [NO_WHOLE_PLAN]


def test_two_stages_are_proven_where_batches_hold_each_other_back_a_tick_at_a_time():
    # If b goes onto the station before a, though its batch is the later one, a waits a millionth too long.
    lots = [Lot("a", 1, finishing_time=1, max_wait=1.999999), Lot("b", 1, finishing_time=1, max_wait=5)]
    lots.append(Lot("c", 50, finishing_time=1, release=100))
    run = run_of(Shop(lots, [Oven("A", 1)]), "two-stage", work=10**6)
    run.race([enumeration(run)])
    assert run.incumbent.proven and run.problem.in_units(run.incumbent.best) == {"makespan": 151}


def test_a_late_fee_may_be_cheaper_than_a_changeover():
    lots = [Lot("a", 2, recipe="A"), Lot("b", 2, recipe="B", due=2, weight=0, late_fee=5)]
    shop = Shop(lots, [Oven("O", 1, running_cost=3)], changeovers=[Changeover("B", "A", 0, 7)])
    result = solve(shop, "running-cost", method="exact", work=20)
    assert (result.value(), result.status) == (3 * 4 + 5, "optimal")


def test_finely_divided_times_are_left_to_the_search():
    shop = Shop([Lot("a", 1.0001, due=10), Lot("b", 2, due=11), Lot("c", 2, due=11)], [Oven("A", 1)])
    assert not _is_enumerable(run_of(shop, "earliness-tardiness", work=10**6))
    result = solve(shop, "earliness-tardiness", method="exact", work=20)
    assert result.status == "feasible" and "too finely divided" in result.notices[-1]
