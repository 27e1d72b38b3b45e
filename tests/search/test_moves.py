import math
from dataclasses import replace

import numba
import numpy as np
import pytest
from hypothesis import given

from solver import check_plan
from solver.bounds.simple import simple_bounds
from solver.compiled.data import NONE
from solver.compiled.reference import by_reference
from solver.search.sequences.anneal import propose
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.evaluate import evaluate
from solver.search.sequences.transfer import runs_into_pin, unload
from solver.search.sequences.trial import commit, roll_back
from solver.search.starts.dispatch import by_urgency, dispatch
from tests.support import brute
from tests.support.shops import any_shop, pinned_shop, problem_of, real_shop, run_of, seeds


@numba.njit(_nrt=False)
def try_move(schedule, kind, lot, accept, limit):
    s = by_reference(schedule)
    change = evaluate(s, limit) if propose(s, kind, lot) else math.nan
    if accept and not math.isnan(change):
        commit(s)
    else:
        roll_back(s)
    return change


def started(shop, objective):
    run = run_of(shop, objective)
    annealer = Annealer(run, run.new_random())
    annealer.state.packing = annealer.state.spread = 0
    annealer.state.threshold = math.inf
    assert annealer.offer(dispatch(run.problem, by_urgency(run.problem)))
    return annealer


def value_of(problem, table):
    """For makespan, the search lowers the sum of the ovens' ends past a cap, which is 0 here."""
    if problem.cost_measure or problem.two_stage:
        return sum(problem.score(table))
    rows = problem.plan(table).by_oven.values()
    ends = problem.time.down(max(batch.end for batch in row) for row in rows if row)
    return np.maximum(ends, 0).sum()


@pytest.mark.parametrize(
    "objective", ["weighted-tardiness", "total-completion", "earliness-tardiness", "makespan", "two-stage"]
)
@given(seed=seeds)
def test_every_move_keeps_the_rules_and_changes_the_value_as_predicted(objective, seed):
    shop = pinned_shop(seed, "makespan", 14) if seed % 2 and objective != "two-stage" else any_shop(seed, 14, 3)
    if all(lot.pinned for lot in shop.lots):
        return
    annealer, random = started(shop, objective), np.random.default_rng(seed)
    schedule, problem = annealer.schedule, annealer.problem
    annealer.state.cap, annealer.state.idle_reach = 0, 1 + seed % 3
    if objective == "two-stage" and not problem.two_stage:
        return
    for _ in range(120):
        before, was_stuck, accept = unload(schedule), runs_into_pin(schedule), random.random() < 0.7
        annealer.state.keep_times = random.random() < 0.5
        kind, lot = random.choice(annealer.menu), random.integers(len(problem.lots))
        change = try_move(schedule, kind, lot, accept, math.inf)
        after = unload(schedule)
        if math.isnan(change) or not accept:
            assert all(map(np.array_equal, before, after))
        elif not (was_stuck or runs_into_pin(schedule)):
            assert check_plan(shop, problem.plan(after), objective) == []
            assert change == value_of(problem, after) - value_of(problem, before)


@pytest.mark.parametrize("objective", ["running-cost", "earliness-tardiness", "total-completion", "two-stage"])
@given(seed=seeds)
def test_in_a_real_shop_too_with_the_cost_of_its_unplanned_lots(objective, seed):
    shop = pinned_shop(seed, objective, 12, real_shop) if seed % 2 and objective != "two-stage" else real_shop(seed, 12)
    problem = problem_of(shop, objective)
    if not problem.lots or (objective == "two-stage" and not problem.two_stage):
        return
    annealer, random = started(shop, objective), np.random.default_rng(seed)
    schedule, state = annealer.schedule, annealer.state
    state.idle_reach = 1 + seed % 3
    for _ in range(80):
        state.keep_times = random.random() < 0.5
        before = state.cost
        change = try_move(schedule, random.choice(annealer.menu), random.integers(len(problem.lots)), True, math.inf)
        if not (math.isnan(change) or runs_into_pin(schedule)):
            table = unload(schedule)
            assert check_plan(shop, problem.plan(table), objective) == []
            assert state.cost == problem.score(table).cost + state.unplanned_cost * (table.oven == NONE).sum()
            assert problem.two_stage or state.cost == before + change


def change_within(schedule, kind, lot, limit):
    """Puts every array back, the random state too, so that the next call proposes the same move."""
    arrays = [part for part in schedule if isinstance(part, np.ndarray)]
    copies = [array.copy() for array in arrays]
    change = try_move(schedule, kind, lot, False, limit)
    for array, copy in zip(arrays, copies, strict=True):
        array[...] = copy
    return change


@pytest.mark.parametrize(
    "objective", ["weighted-tardiness", "total-completion", "makespan", "makespan-tardiness", "two-stage"]
)
def test_the_early_abort_refuses_only_moves_that_are_past_the_limit(objective):
    aborts = 0
    for seed in range(12):
        shop = pinned_shop(seed, objective, 14) if seed % 3 == 0 and objective != "two-stage" else any_shop(seed, 14)
        annealer, random = started(shop, objective), np.random.default_rng(seed)
        schedule = annealer.schedule
        annealer.run.incumbent.raise_bound(*simple_bounds(annealer.problem))
        annealer.aim()
        if objective == "makespan-tardiness":
            annealer.aim_at_cost(cap=int(annealer.run.incumbent.best.span) - 3)
        if objective == "two-stage":
            # The station's abort looks at the makespan alone, not at the packing that a larger oven would gain.
            annealer.state.packing = 0
        assert annealer.offer(unload(schedule))  # prices the plan for the new aim
        for _ in range(100):
            move = random.choice(annealer.menu), random.integers(len(annealer.problem.lots))
            annealer.state.keep_times = random.random() < 0.5
            full = change_within(schedule, *move, math.inf)
            if math.isfinite(full):
                assert change_within(schedule, *move, full + 1e-6 + 1e-12 * abs(full)) == full
                refused = change_within(schedule, *move, full - abs(full) / 2 - 1)
                assert refused in (full, math.inf)
                aborts += refused == math.inf
            try_move(schedule, *move, full < annealer.temperature_unit, math.inf)
    assert aborts >= 20


@given(seeds)
def test_idle_time_is_the_best_for_the_order(seed):
    shop = replace(any_shop(seed, 8, 1), downtime=())
    annealer = started(shop, "earliness-tardiness")
    table, problem = unload(annealer.schedule), annealer.problem
    order = [batch.lots for batch in problem.plan(table).batches]
    best = brute.least_cost_of_order(shop, "earliness-tardiness", shop.ovens[0], order)
    assert problem.in_units(problem.score(table)) == {"earliness_tardiness": best}
