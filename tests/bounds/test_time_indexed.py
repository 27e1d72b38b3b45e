from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from solver import Lot, Oven, Shop, with_pins
from solver.bounds.ascent import new_ascent
from solver.bounds.simple import simple_bounds
from solver.bounds.time_indexed import coarsening
from solver.bounds.time_indexed.bound import raise_cost_bound, raise_span_bound, time_indexed_bound
from solver.bounds.time_indexed.coarsening import CoarseShop, choose_cell
from solver.bounds.time_indexed.paths import ascend_network
from solver.model import features
from solver.search.general import dispatch_plan
from solver.solving import solve
from tests.support import brute
from tests.support.shops import any_shop, pinned_shop, problem_of, run_of, seeds

SUMS = ["weighted-tardiness", "total-completion", "earliness-tardiness"]


def most_profit(problem, prices, horizon):
    """Over all ovens, by trying every batch at every start. Lots may be used again and again."""
    data = problem.data
    lots = data.lots

    def oven_profit(oven):
        spec = data.ovens[oven]
        stops = data.stops[spec.first_stop : spec.last_stop]
        usable = np.flatnonzero(data.allowed[:, oven])
        groups = [lots[[*group]] for count in range(1, 5) for group in combinations(usable, count)]
        priced = [prices[[*group]] for count in range(1, 5) for group in combinations(usable, count)]
        batches = [
            (group, worth)
            for group, worth in zip(groups, priced, strict=True)
            if len({*group.recipe}) == 1
            and group.demand.sum() <= spec.capacity
            and group.time.max() <= group.max_time.min()
        ]

        @cache
        def onward(free):
            best = onward(free + 1) if free < horizon else 0
            for group, worth in batches:
                end = free + group.time.max() + spec.load_time
                if (
                    end <= horizon
                    and free >= group.release.max()
                    and not ((stops.start < end) & (stops.end > free)).any()
                ):
                    cost = np.maximum(group.late_weight * (end - group.due), group.early_weight * (group.due - end))
                    best = max(best, (worth - cost).sum() + onward(end))
            return best

        return onward(int(spec.available))

    return sum(map(oven_profit, range(len(data.ovens))))


@pytest.mark.parametrize("objective", SUMS)
@given(seed=seeds)
def test_the_paths_against_trying_every_batch(objective, seed):
    problem = problem_of(replace(any_shop(seed, 4), changeovers=()), objective)
    coarse = CoarseShop(problem, 1, 16)
    prices = np.random.default_rng(seed).uniform(0, 40, 4)
    ascent = new_ascent(prices[coarse.order])
    ascend_network(coarse.network, ascent, 10**9, 1)
    beyond = problem.data.lots.late_weight * np.maximum(
        0, np.maximum(problem.alone.earliest_out, 17) - problem.data.lots.due
    )
    assert ascent.state[0].best == pytest.approx(np.minimum(prices, beyond).sum() - most_profit(problem, prices, 16))


@pytest.mark.parametrize("objective", [*SUMS, "makespan", "two-stage"])
@given(seed=seeds)
def test_every_bound_holds_with_all_rules_pins_and_any_coarsening(objective, seed):
    random = np.random.default_rng(seed)
    lots = 4 if objective == "two-stage" else 5
    shop = pinned_shop(seed, objective, lots) if seed % 3 == 0 else any_shop(seed, lots)
    if seed % 5 == 0 and objective != "two-stage":
        shop = with_pins(shop, solve(shop, objective, method="dispatch").plan, replan_from=2)
    run = run_of(shop, objective, work=40)
    problem = run.problem
    best = brute.optimum(shop, objective)
    if not problem.lots:
        return
    dispatch_plan(run)
    run.incumbent.raise_bound(*simple_bounds(problem))
    with pytest.MonkeyPatch.context() as patch:
        settings = coarsening.SETTINGS._replace(most_room=int(random.choice([3, 200])))
        patch.setattr(coarsening, "SETTINGS", settings)
        cell = min(int(random.choice([1, 1, 2, 3])), int(problem.data.lots.time.max()))
        coarse = CoarseShop(problem, cell, int(random.integers(5, 50)))
    if run.incumbent.front:
        run.race([raise_span_bound(run, coarse) if problem.has_span else raise_cost_bound(run, coarse, np.ones(lots))])
    assert max(problem.in_units(run.incumbent.bound).values()) <= best


@pytest.mark.parametrize("objective", [*SUMS, "makespan"])
def test_the_bound_alone_mostly_reaches_the_optimum_and_never_passes_it(objective):
    """The run has no other bound, and its plan is often not the best, so it hides no false bound."""
    reached = 0
    for seed in range(30):
        shop = replace(any_shop(seed, 4), changeovers=())
        run = run_of(shop, objective, work=1000)
        dispatch_plan(run)
        run.race([time_indexed_bound(run, 10)])
        (bound,) = run.problem.in_units(run.incumbent.bound).values()
        best = brute.optimum(shop, objective)
        assert bound <= best
        reached += bound == best > 0
    assert reached >= 22


@pytest.mark.parametrize("objective", ["total-completion", "makespan"])
def test_on_a_real_shop_the_bound_closes_most_of_the_gap_that_the_simple_ones_leave(objective):
    shop = any_shop(3, 40, 3)
    # With late releases, the last lot alone would settle the makespan.
    shop = replace(shop, lots=[replace(lot, release=lot.release // 4) for lot in shop.lots])
    problem = problem_of(shop, objective)
    result = solve(shop, objective, work=150)
    (simple,) = problem.in_units(simple_bounds(problem)).values()
    (bound,) = result.bounds.values()
    assert result.gap() < 0.08
    assert result.value() - bound < (result.value() - simple) / 2


def test_hours_given_in_minutes_lose_nothing_to_coarse_cells():
    shop = any_shop(1, 9)
    lots = [
        replace(lot, oven_time=60 * lot.oven_time, max_oven_time=None, release=7 * n) for n, lot in enumerate(shop.lots)
    ]
    shop = replace(shop, lots=lots, ovens=[replace(oven, load_time=0) for oven in shop.ovens])
    assert choose_cell(problem_of(shop, "makespan"), least=17) == 20


def test_with_no_time_left_the_bound_is_skipped():
    run = run_of(any_shop(3, 40, 3), "total-completion")
    dispatch_plan(run)
    assert list(time_indexed_bound(run, 0)) == []


def twin_ovens():
    return Shop([Lot(str(number), 2) for number in range(6)], [Oven("A", 1), Oven("B", 1)])


def use_unknown_feature(monkeypatch):
    """Every shop that is made from here on has a rule that no scope lists."""
    unknown = features.Feature("unknown", (), lambda _: "cannot keep an unknown rule")
    monkeypatch.setattr(features, "FEATURES", [*features.FEATURES, unknown])


@pytest.mark.parametrize(("objective", "best"), [("total-completion", 24), ("makespan", 6)])
def test_a_shop_with_an_unknown_feature_gets_no_bound(objective, best, monkeypatch):
    def bound():
        run = run_of(twin_ovens(), objective, work=1000)
        dispatch_plan(run)
        run.race([time_indexed_bound(run, 10)])
        return max(run.problem.in_units(run.incumbent.bound).values())

    assert bound() == best
    use_unknown_feature(monkeypatch)
    assert bound() == 0


def test_ovens_are_not_taken_as_alike_under_an_unknown_feature(monkeypatch):
    def copies():
        return CoarseShop(problem_of(twin_ovens(), "makespan"), 1, 6).network.kinds.copies.tolist()

    assert copies() == [2]
    use_unknown_feature(monkeypatch)
    assert copies() == [1, 1]
