"""The shapes for which `auto` has a search of its own, which shops drawn by chance seldom have."""

import threading

import pytest
from hypothesis import given, settings

from solver import Lot, Oven, Shop, solve
from solver.model.objectives import OBJECTIVES
from tests.support import brute
from tests.support.holding import assert_true_claims, hold_against_brute_force
from tests.support.shops import SPECIAL_SHAPES, any_shop, points, seeds, special_shop


def test_the_best_order_of_the_first_plan_reaches_the_planner():
    rows = zip("abc", (1, 2, 8), (1, 6, 1), (9, 9, 8), strict=True)
    lots = [Lot(name, time, due=11, earliness_weight=early, weight=late) for name, time, early, late in rows]
    result = solve(Shop(lots, [Oven("A", 1)]), "earliness-tardiness", work=20)
    assert (result.value(), result.status) == (5, "optimal")


@pytest.mark.parametrize("objective", ["earliness-tardiness", "total-completion", "makespan", "weighted-tardiness"])
@pytest.mark.parametrize("shape", SPECIAL_SHAPES)
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 4)
def test_auto_finds_the_optimum_of_each_shape(objective, shape, seed):
    shop = special_shop(seed, shape, lots=3 + seed % 3)
    best = brute.best_points(shop, objective)
    assert points(hold_against_brute_force(shop, objective, "auto", best)) == best


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 4)
def test_auto_on_its_threads_finds_the_optimum_and_never_claims_too_much(objective, seed):
    shop = any_shop(seed, 4) if seed % 2 else special_shop(seed, SPECIAL_SHAPES[seed // 2 % len(SPECIAL_SHAPES)], 4)
    best = brute.best_points(shop, objective)
    stop = threading.Event()
    reports_of_the_optimum = []

    def watch(progress):
        """The budget is ample for any machine. Once the optimum is there, the bounds get a little longer."""
        if progress.result:
            assert_true_claims(progress.result, best)
            if points(progress.result) == best:
                reports_of_the_optimum.append(progress)
        if len(reports_of_the_optimum) > 2:
            stop.set()

    result = solve(shop, objective, seconds=20, progress=watch, stop=stop)
    assert_true_claims(result, best)
    assert points(result) == best
