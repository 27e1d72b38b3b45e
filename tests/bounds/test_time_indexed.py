from dataclasses import replace
from datetime import datetime, time
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from solver import Lot, Oven, Recipe, Shift, Shop, with_pins
from solver.bounds import LotPrices
from solver.bounds.ascent import new_ascent
from solver.bounds.pool import shortest_cycles
from solver.bounds.simple import simple_bounds
from solver.bounds.time_indexed import rooms
from solver.bounds.time_indexed.bound import raise_cost_bound, raise_span_bound, time_indexed_bound
from solver.bounds.time_indexed.climbing import climb
from solver.bounds.time_indexed.coarsening import CoarseShop, choose_cell
from solver.bounds.time_indexed.paths import ascend_network
from solver.model import features
from solver.search.general import dispatch_plan
from solver.solving import solve
from tests.support import brute
from tests.support.shops import any_shop, pinned_shop, problem_of, real_shop, run_of, seeds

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
        settings = rooms.SETTINGS._replace(most_room=int(random.choice([3, 200])))
        patch.setattr(rooms, "SETTINGS", settings)
        cell = min(int(random.choice([1, 1, 2, 3])), int(problem.data.lots.time.max()))
        coarse = CoarseShop(problem, cell, int(random.integers(5, 50)))
    if run.incumbent.front:
        run.race(
            [
                raise_span_bound(run, coarse)
                if problem.has_span
                else raise_cost_bound(run, coarse, np.ones(lots), LotPrices())
            ]
        )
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


def most_real_profit(shop, objective, prices, horizon):
    """As `most_profit`, by the letter of the rules. `prices` are by name."""
    groups = [group for count in range(1, len(prices) + 1) for group in combinations(prices, count)]
    slots = brute._slots(shop, objective)

    def oven_profit(oven):
        batches = [group for group in groups if brute.fits(shop, oven, group)]

        @cache
        def onward(free, last):
            return max(
                (
                    sum(map(prices.get, group)) - cost + max(0, onward(out, (group[:1],)))
                    for group in batches
                    for by, out, cost in slots(oven, (*last, group))
                    if by >= free and out <= horizon
                ),
                default=0,
            )

        return max(0, onward(brute.LONG_AGO, ()))

    return sum(map(oven_profit, shop.ovens))


@pytest.mark.parametrize("objective", ["total-completion", "running-cost"])
@given(seed=seeds)
def test_the_paths_of_a_real_shop_earn_what_its_batches_do_and_coarse_ones_no_less(objective, seed):
    """Only a Load by and the empty batches between changeovers are relaxed in cells of one tick."""
    random = np.random.default_rng(seed)
    shop = real_shop(seed, 4)
    problem = problem_of(shop, objective)
    if not problem.lots or problem.time.units(1) != 1:
        return
    prices = random.integers(0, 120, len(problem.lots))
    best = most_real_profit(
        shop, objective, dict(zip((lot.name for lot in problem.lots), prices, strict=True)), horizon=35
    )
    for cell in (cell for cell in (1, 2, 3, 4) if cell <= shortest_cycles(problem).min()):
        coarse = CoarseShop(problem, cell, 35)
        ascend_network(coarse.network, new_ascent(prices[coarse.order] / problem.weight.units(1)), 10**9, 1)
        earned = problem.weight.units(coarse.network.earned[coarse.last_cell])
        assert earned >= best - 1e-9
        if cell == 1 and not shop.changeovers and all(lot.load_by is None for lot in shop.lots):
            assert earned == pytest.approx(best)


@pytest.mark.parametrize("objective", [*SUMS, "running-cost", "makespan", "two-stage"])
@given(seed=seeds)
def test_every_bound_holds_in_real_shops_with_pins_and_any_coarsening(objective, seed):
    random = np.random.default_rng(seed)
    lots = 3 if objective == "two-stage" else 4
    shop = pinned_shop(seed, objective, lots, real_shop) if seed % 4 == 0 else real_shop(seed, lots)
    if seed % 5 == 0 and objective != "two-stage":
        shop = with_pins(shop, solve(shop, objective, method="dispatch").plan, replan_from=1 + seed % 19)
    run = run_of(shop, objective, work=200)
    problem = run.problem
    dispatch_plan(run)
    if not problem.lots or not run.incumbent.is_whole:
        return
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rooms, "SETTINGS", rooms.SETTINGS._replace(most_room=int(random.choice([3, 200]))))
        cell = min(int(random.choice([1, 1, 2, 3, 5])), int(shortest_cycles(problem).max()))
        coarse = CoarseShop(problem, cell, int(random.choice([0, 10, 30, 100])))
    prices = np.ones(len(problem.lots))
    run.race(
        [raise_span_bound(run, coarse) if problem.has_span else raise_cost_bound(run, coarse, prices, LotPrices())]
    )
    assert max(problem.in_units(run.incumbent.bound).values()) <= brute.optimum(shop, objective) + 1e-9


@pytest.mark.parametrize("objective", [*SUMS, "running-cost", "makespan"])
def test_the_bound_alone_mostly_reaches_the_optimum_of_a_real_shop(objective):
    reached = []
    for seed in range(20):
        shop = real_shop(seed, 4)
        run = run_of(shop, objective, work=200)
        dispatch_plan(run)
        if run.problem.lots and run.incumbent.is_whole:
            run.race([time_indexed_bound(run, 10)])
            (bound,) = run.problem.in_units(run.incumbent.bound).values()
            best = brute.optimum(shop, objective)
            assert bound <= best + 1e-9
            reached.append(bound == pytest.approx(best))
    assert sum(reached) >= 0.7 * len(reached) > 10


def bound_alone(shop, objective, seconds=10):
    run = run_of(shop, objective, work=1000)
    dispatch_plan(run)
    run.race([time_indexed_bound(run, seconds)])
    return max(run.problem.in_units(run.incumbent.bound).values())


def test_a_batch_keeps_all_capacities_at_once():
    """Each of the first two lots leaves room for others by one capacity, and not by the other."""
    needs = [(8, 2), (1, 8), (3, 3), (4, 4), (2, 2)]
    lots = [Lot(str(size), 3, size, amounts={"Baskets": baskets}) for size, baskets in needs]
    assert bound_alone(Shop(lots, [Oven("A", 9, limits={"Baskets": 9})]), "total-completion") == 3 * 3 + 6 + 9


def test_with_no_time_for_paths_the_batches_are_still_priced():
    """The lots would all fit into one batch, but their Max oven times keep them apart."""
    lots = [Lot(str(hours), hours, max_oven_time=hours + 1) for hours in (10, 11, 20, 21, 30)]
    shop = Shop(lots, [Oven("A", 9, running_cost=2)])
    assert bound_alone(shop, "running-cost", seconds=0) == 2 * (11 + 21 + 30)


def test_the_network_does_not_grow_with_the_minutes_in_the_horizon():
    lots = [Lot(str(number), 90 * 24 * 60, release=number) for number in range(8)]
    shifts = [Shift(time(6, 1), time(14))]
    shop = Shop(lots, [Oven("A", 1)], plan_start=datetime(2027, 3, 1, 6), time_unit="minutes", shifts=shifts)
    assert 0.99 < bound_alone(shop, "makespan") / (8 * 90 * 24 * 60) <= 1.001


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


@pytest.mark.parametrize(
    ("of_oven", "of_shop"),
    [
        ({"running_cost": 1}, {}),
        ({"attended": True}, {}),
        ({"available_until": 30}, {}),
        ({"max_lots": 1}, {}),
        ({}, {"recipes": [Recipe("R", None, 2), Recipe("R", "B", 3)]}),
        ({}, {"recipes": [Recipe("R", None, 2), Recipe("R", "B", None, 2)]}),
        ({}, {"shifts": [Shift(time(6), time(14)), Shift(time(6), time(15), oven="B")]}),
    ],
)
def test_ovens_that_differ_in_one_rule_are_not_alike(of_oven, of_shop):
    def copies(shop):
        return CoarseShop(problem_of(shop, "running-cost"), 1, 48).network.kinds.copies.tolist()

    lots = [Lot(str(number), None, recipe="R") for number in range(6)]
    ovens = [Oven("A", 3), Oven("B", 3)]
    rules = {"recipes": [Recipe("R", None, 2)], "shifts": [Shift(time(6), time(14))]}
    shop = Shop(lots, ovens, plan_start=datetime(2027, 3, 1, 6), **rules)
    assert copies(shop) == [2]
    assert copies(replace(shop, ovens=[ovens[0], replace(ovens[1], **of_oven)], **of_shop)) == [1, 1]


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


def test_an_ascent_that_stalls_a_little_below_its_top_is_started_again(monkeypatch):
    lots = [Lot(str(number), 3 + number % 5, 1 + number % 3, weight=1 + number % 4) for number in range(20)]
    run = run_of(Shop(lots, [Oven("1", 5)]), "total-completion", work=1000)
    run.incumbent.offer(run.problem.timetable(solve(run.problem.shop, "total-completion", work=20).plan))
    best = run.incumbent.best.cost
    values = []

    def stalling_once(run, coarse, ascent, steps, is_root):
        while not values and ascent.state[0].best < 0.8 * best:
            yield from climb(run, coarse, ascent, ascent.state[0].steps + 1, is_root)
        if values:
            yield from climb(run, coarse, ascent, steps, is_root)
        values.append(ascent.state[0].best)

    monkeypatch.setattr("solver.bounds.time_indexed.bound.climb", stalling_once)
    monkeypatch.setattr("solver.bounds.time_indexed.bound.branch_and_bound", lambda *_: iter(()))
    coarse = CoarseShop(run.problem, 1, int(run.incumbent.front[0].table.out.max()) + 10)
    list(raise_cost_bound(run, coarse, np.zeros(len(lots)), LotPrices(), factor=0.01))
    assert values[0] < 0.9 * best
    assert run.incumbent.bound.cost > 0.95 * best
