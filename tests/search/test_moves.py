import math
from dataclasses import replace

import numba
import numpy as np
import pytest
from hypothesis import given

from solver import check_plan
from solver.compiled.reference import by_reference
from solver.search.anneal import propose
from solver.search.annealer import Annealer
from solver.search.dispatch import by_urgency, dispatch
from solver.search.drafts import commit, roll_back
from solver.search.evaluate import evaluate
from solver.search.transfer import clashes, unload
from tests.support import brute
from tests.support.shops import any_shop, pinned_shop, run_of, seeds


@numba.njit(_nrt=False)
def try_move(schedule, kind, lot, accept):
    s = by_reference(schedule)
    change = evaluate(s, math.inf) if propose(s, kind, lot) else math.nan
    if accept and not math.isnan(change):
        commit(s)
    else:
        roll_back(s)
    return change


def started(shop, objective):
    run = run_of(shop, objective)
    annealer = Annealer(run, run.new_random())
    annealer.tally.packing = annealer.tally.spread = 0
    annealer.tally.limit = math.inf
    assert annealer.offer(dispatch(run.problem, by_urgency(run.problem)))
    return annealer


@pytest.mark.parametrize("objective", ["weighted-tardiness", "total-completion", "earliness-tardiness", "two-stage"])
@given(seed=seeds)
def test_every_move_keeps_the_rules_and_changes_the_value_as_predicted(objective, seed):
    shop = pinned_shop(seed, "makespan", 14) if seed % 2 and objective != "two-stage" else any_shop(seed, 14, 3)
    if all(lot.pinned for lot in shop.lots):
        return
    annealer, random = started(shop, objective), np.random.default_rng(seed)
    schedule, problem = annealer.schedule, annealer.problem
    annealer.tally.cap, annealer.tally.reach = 0, 1 + seed % 3
    if objective == "two-stage" and not problem.two_stage:
        return
    for _ in range(120):
        before, clashed, accept = unload(schedule), clashes(schedule), random.random() < 0.7
        annealer.tally.keep = random.random() < 0.5
        change = try_move(schedule, random.choice(annealer.menu), random.integers(len(problem.lots)), accept)
        after = unload(schedule)
        if math.isnan(change) or not accept:
            assert all(map(np.array_equal, before, after))
        elif not (clashed or clashes(schedule)):
            assert check_plan(shop, problem.plan(after), objective) == []
            assert change == sum(problem.score(after)) - sum(problem.score(before))


@given(seeds)
def test_idle_time_is_the_best_for_the_order(seed):
    shop = replace(any_shop(seed, 8, 1), downtime=())
    annealer = started(shop, "earliness-tardiness")
    table, problem = unload(annealer.schedule), annealer.problem
    order = [batch.lots for batch in problem.plan(table).batches]
    best = brute.least_cost_of_order(shop, "earliness-tardiness", shop.ovens[0], order)
    assert problem.in_units(problem.score(table)) == {"earliness_tardiness": best}
