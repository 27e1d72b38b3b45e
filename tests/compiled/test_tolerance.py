"""Search, bounds and checker agree on what fits and on what is late, also where numbers were rounded for typing."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings

from solver import Batch, Downtime, Lot, Oven, Plan, Shop, check_plan, methods_for, solve, with_pins
from solver.compiled.scale import time_scale
from solver.model.claims import allowance
from solver.model.objectives import OBJECTIVES
from tests.support import brute
from tests.support.shops import any_shop, converted, seeds

FORTY_MINUTES = [0.6666667, 0.666667, 0.6666666, 0.66666667, 2 / 3]


@pytest.mark.parametrize("time", FORTY_MINUTES)
@pytest.mark.parametrize("lots", [3, 30])
def test_forty_minutes_typed_as_hours_are_on_time(time, lots):
    shop = Shop([Lot(str(n), time, due=lots * 2 // 3, weight=100) for n in range(lots)], [Oven("A", 1)])
    result = solve(shop, "weighted-tardiness", work=10)
    assert (result.value(), result.plan.measures["late_lots"], result.status) == (0, 0, "optimal")


@pytest.mark.parametrize(("time", "fit"), [*((time, True) for time in FORTY_MINUTES), (0.66667, False)])
def test_three_times_forty_minutes_fit_before_a_stop(time, fit):
    shop = Shop([Lot(name, time) for name in "abc"], [Oven("A", 1)], [Downtime("A", 2, 10)])
    in_a_row = Plan(tuple(Batch("A", n * 2 / 3, (n + 1) * 2 / 3, (name,)) for n, name in enumerate("abc")))
    assert (check_plan(shop, in_a_row, "makespan") == []) == fit
    assert solve(shop, "makespan", work=10).value() == pytest.approx(2 if fit else 10 + time)


def test_a_stop_has_the_tolerance_where_no_common_tick_exists():
    lots = [Lot("a", math.pi / 4), Lot("b", math.e / 4), Lot("c", 2 + 3e-7 - (math.pi + math.e) / 4)]
    shop = Shop(lots, [Oven("A", 1)], [Downtime("A", 2, 10 + math.sqrt(2))])
    assert solve(shop, "makespan", work=10).value() == pytest.approx(2)


@pytest.mark.parametrize(
    ("size", "count", "capacity", "batches"),
    [
        (0.3333334, 3, 1, 1),
        (0.333334, 3, 1, 2),
        (0.1666667, 6, 1, 1),
        (0.2000001, 5, 1, 1),
        (0.1428572, 7, 1, 1),
        (0.142858, 7, 1, 2),
        (1.0000002, 2, 1, 2),
        (math.pi / 3 + 1e-7, 3, math.pi, 1),
    ],
)
def test_every_method_fills_a_batch_as_far_as_the_checker_allows(size, count, capacity, batches):
    shop = Shop([Lot(str(n), 1, size) for n in range(count)], [Oven("A", capacity)])
    together = Plan((Batch("A", 0, 1, tuple(shop.lot)),))
    assert (check_plan(shop, together, "makespan") == []) == (batches == 1)
    for objective in ("makespan", "total-completion"):
        for method in methods_for(shop, objective):
            assert len(solve(shop, objective, method=method, work=20).plan.batches) == batches


def test_an_oven_without_a_real_limit_does_not_blur_the_sizes():
    lots = [Lot(name, 1, 0.333334, ovens=("Small",)) for name in "abc"]
    assert solve(Shop(lots, [Oven("Small", 1), Oven("Hall", 1e9)]), "makespan", work=10).value() == 2


def test_limits_on_oven_time_and_waiting_have_the_tolerance_too():
    lots = [Lot("a", 0.6666666, max_oven_time=0.6666666), Lot("b", 0.6666667, release=math.pi)]
    assert len(solve(Shop(lots, [Oven("A", 2, available_from=4)]), "makespan", work=10).plan.batches) == 1
    lots = [Lot(name, 5 * math.pi, finishing_time=0.6666667, max_wait=2) for name in "abcd"]
    assert len(solve(Shop(lots, [Oven("A", 4)]), "two-stage", work=10).plan.batches) == 1


@pytest.mark.parametrize(
    ("times", "added", "lots", "tick"),
    [
        ([0.6666667, 2], [0], 3, Fraction(2, 3)),
        ([0.1428571, 0.1666667], [0.3333333], 100, Fraction(1, 42)),
        ([0.666667, 2], [0.333333], 3, Fraction(1, 10**6)),  # the two errors together pass the tolerance
        ([0.0002778, 1], [0], 20_000, Fraction(1, 5 * 10**6)),  # the errors of so many lots add up to a second
        ([0.667, 2], [0], 3, Fraction(1, 1000)),
    ],
)
def test_a_time_counts_as_a_simple_fraction_only_where_that_is_safe(times, added, lots, tick):
    assert time_scale(times, added, lots).tick == tick


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 2)
def test_thirds_sixths_and_sevenths_give_the_optimum_of_the_shop_in_whole_numbers(objective, seed):
    parts, digits = (3, 6, 7)[seed % 3], (7, 8, 15)[seed // 3 % 3]

    def typed(value):
        return round(value / parts, digits)

    whole = any_shop(seed, 4)
    shop = converted(whole, typed, typed)
    best = [[value / parts for value in point] for point in brute.best_points(whole, objective)]
    result = solve(shop, objective, work=20)
    assert len(result.plans) == len(best)
    for axis, name in enumerate(result.measures):
        margin = allowance(shop, name)
        assert result.bounds[name] <= min(point[axis] for point in best) + margin
        assert [plan.measures[name] for plan in result.plans] == pytest.approx([p[axis] for p in best], abs=margin)

    # Going on from the result, and planning on from a pin, neither fail nor lose anything.
    assert solve(shop, objective, work=2, start=result).value() == pytest.approx(result.value(), abs=margin)
    pinned = with_pins(shop, result.plan, result.plan.batches[:1])
    if objective != "two-stage":
        again = solve(pinned, objective, work=5, start=result.plan)
        assert again.value() <= result.plan.measures[result.measures[0]] + margin
