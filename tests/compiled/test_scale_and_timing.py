import math
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

from solver import Lot, Oven, Shop, check_plan, solve
from solver.compiled.scale import scale_for
from tests.support import brute
from tests.support.shops import any_shop, converted, problem_of, seeds


@pytest.mark.parametrize(
    ("values", "tick"),
    [
        ([30, 45, 0], 15),
        ([0.1, 0.25], Fraction(1, 20)),
        ([1 / 60, 7 / 3, 36.0], Fraction(1, 60)),
        ([0.1 + 0.2, 0.7], Fraction(1, 10)),
    ],
)
def test_the_tick_is_the_largest_common_divisor(values, tick):
    scale = scale_for(values, 10**9)
    assert (scale.tick, scale.exact) == (tick, True)


@given(seeds)
def test_a_lot_alone_ends_when_the_slow_twin_says(seed):
    shop = replace(any_shop(seed), changeovers=())
    problem = problem_of(shop, "makespan")
    for lot, end in zip(shop.lots, problem.alone.earliest_out, strict=True):
        assert problem.time.units(end) == brute.optimum(replace(shop, lots=[lot]), "makespan")


@pytest.mark.parametrize("factor", [1 / 60, 0.1, math.pi, 9_999.5])
@pytest.mark.parametrize("objective", ["earliness-tardiness", "two-stage", "weighted-tardiness"])
@pytest.mark.parametrize("seed", range(3))
def test_stretching_all_times_stretches_the_optimum(factor, objective, seed):
    shop = any_shop(seed, 4)
    longer = converted(shop, lambda time: time * factor, lambda size: size * factor)
    result, best = solve(longer, objective, work=20), brute.optimum(shop, objective) * factor
    assert check_plan(longer, result.plan, objective) == []
    assert result.value() == pytest.approx(best, abs=1e-5)
    assert result.bounds[result.measures[0]] <= best + 1e-6


def test_decimal_sizes_that_add_up_to_the_capacity_fit():
    shop = Shop([Lot("a", 1, 0.1), Lot("b", 1, 0.2)], [Oven("A", 0.3)])
    assert solve(shop, "makespan", work=5).value() == 1
