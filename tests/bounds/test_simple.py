"""Each quick bound by itself: none may pass the optimum, and each has its known value on a shop made for it."""

from dataclasses import replace
from datetime import datetime, time

import numpy as np
import pytest
from hypothesis import given

from solver import Changeover, Lot, Oven, Recipe, Shift, Shop
from solver.bounds import two_stage
from solver.bounds.parallel_machines import parallel_machine_bound
from solver.bounds.simple import least_oven_time, simple_bounds
from solver.compiled.single_oven import SingleOven
from solver.model import features
from tests.support import brute
from tests.support.shops import any_shop, pinned_shop, problem_of, real_shop, seeds


def shop_of(*lots, capacity=1, ovens="A"):
    return Shop([Lot(str(n), **lot) for n, lot in enumerate(lots)], [Oven(name, capacity) for name in ovens])


def bound_of(shop, objective):
    problem = problem_of(shop, objective)
    (bound,) = problem.in_units(simple_bounds(problem)).values()
    return bound


@pytest.mark.parametrize(
    "objective", ["weighted-tardiness", "total-completion", "earliness-tardiness", "makespan", "two-stage"]
)
@given(seed=seeds)
def test_the_simple_bounds_hold_with_all_rules(objective, seed):
    shop = any_shop(seed, 3)
    assert bound_of(shop, objective) <= brute.optimum(shop, objective) + 1e-9


@pytest.mark.parametrize(
    ("objective", "shop", "best"),
    [
        pytest.param("total-completion", shop_of({"oven_time": 2}, {"oven_time": 2, "release": 9}), 13, id="alone"),
        pytest.param("total-completion", shop_of(*({"oven_time": hours} for hours in (1, 2, 3))), 10, id="pooled"),
        pytest.param("makespan", shop_of({"oven_time": 5}, {"oven_time": 1}, ovens="AB"), 5, id="longest lot"),
        pytest.param("makespan", shop_of(*[{"oven_time": 2, "size": 2}] * 3, capacity=3), 6, id="oven time"),
        pytest.param(
            "makespan",
            Shop([Lot(str(n), 2) for n in range(8)], [Oven("A", 3), Oven("B", 1)]),
            4,
            id="room",
        ),
    ],
)
def test_a_simple_bound_meets_the_optimum(objective, shop, best):
    assert bound_of(shop, objective) == pytest.approx(best)


@pytest.mark.parametrize(
    "objective",
    ["weighted-tardiness", "total-completion", "earliness-tardiness", "makespan", "two-stage", "running-cost"],
)
@given(seed=seeds)
def test_the_simple_bounds_hold_in_real_shops(objective, seed):
    lots = 3 if objective == "two-stage" else 4
    shop = pinned_shop(seed, objective, lots, real_shop) if seed % 4 == 0 else real_shop(seed, lots)
    problem = problem_of(shop, objective)
    unplanned, [(best,)] = brute.best_plans(shop, objective)
    if problem.lots and unplanned == len(problem.impossible):
        assert bound_of(shop, objective) <= best + 1e-9


def on_day_shift(count, hours, attended=False, **lot):
    """Someone is there for the first eight hours of each day."""
    lots = [Lot(str(number), hours, **lot) for number in range(count)]
    shifts = [Shift(time(6), time(14))]
    return Shop(lots, [Oven("A", 1, attended=attended)], plan_start=datetime(2027, 3, 1, 6), shifts=shifts)


SIX_LOTS = [Lot(str(number), 2, amounts={"Baskets": 2}) for number in range(6)]
FROM_BOOK = [Lot(str(number), None, recipe="R") for number in range(6)]
TWO_RECIPES = [Lot(name, 2, recipe=name[0]) for name in ("R1", "R2", "S1", "S2")]


@pytest.mark.parametrize(
    ("objective", "shop", "best"),
    [
        pytest.param("makespan", on_day_shift(4, 4, attended=True), 32, id="attended"),
        pytest.param("makespan", on_day_shift(3, 4), 24, id="out in the morning"),
        pytest.param("makespan", on_day_shift(4, 4), 28, id="one cycle a night"),
        pytest.param("two-stage", on_day_shift(3, 1, finishing_time=3.5), 27.5, id="station on shifts"),
        pytest.param("makespan", Shop(SIX_LOTS, [Oven("A", 9, max_lots=4)]), 4, id="Max lots"),
        pytest.param(
            "makespan",
            Shop(SIX_LOTS, [Oven("A", 9, limits={"Baskets": 4}), Oven("B", 9, limits={"Baskets": 2})]),
            4,
            id="baskets",
        ),
        pytest.param("makespan", Shop(FROM_BOOK, [Oven("A", 9)], recipes=[Recipe("R", None, 5, 2)]), 15, id="book"),
        pytest.param("running-cost", Shop(SIX_LOTS, [Oven("A", 4, running_cost=3)]), 12, id="cycles"),
        pytest.param(
            "running-cost",
            Shop(SIX_LOTS, [Oven("A", 6, running_cost=9), Oven("B", 1, running_cost=1)]),
            12,
            id="the small oven is cheaper",
        ),
        pytest.param(
            "running-cost",
            Shop([replace(lot, due=1, weight=0, late_fee=5) for lot in SIX_LOTS], [Oven("A", 6, running_cost=1)]),
            32,
            id="fees",
        ),
        pytest.param(
            "running-cost",
            Shop(
                TWO_RECIPES,
                [Oven("A", 1, current_recipe="R")],
                changeovers=[Changeover("*", "*", 0, 7), Changeover("S", "S", 0, 1)],
            ),
            8,
            id="changeovers",
        ),
    ],
)
def test_a_simple_bound_meets_the_optimum_under_each_rule_of_a_real_shop(objective, shop, best):
    assert bound_of(shop, objective) == pytest.approx(best)


def test_the_lots_that_a_day_cannot_hold_queue_over_night():
    """The pool lets the third lot begin on the first day. In the best plan it does not, and is out at 27."""
    assert bound_of(on_day_shift(4, 3, attended=True), "total-completion") == 3 + 6 + 9 + 28


def test_the_parallel_machine_bound_meets_the_optimum_when_each_lot_fills_the_oven():
    problem = problem_of(shop_of(*({"oven_time": hours} for hours in (1, 2, 3))), "total-completion")
    assert problem.time.units(parallel_machine_bound(SingleOven(problem))) == 1 + 3 + 6


@pytest.mark.parametrize(("name", "bound"), [("_by_arrivals", 13), ("_by_batches", 13), ("_by_room", 12)])
def test_each_two_stage_bound_on_a_line_with_a_slow_oven(name, bound, monkeypatch):
    """The optimum is 3 × 4 + 1. The bound by room leaves out the last lot's own finishing."""
    for other in {"_by_arrivals", "_by_batches", "_by_room"} - {name}:
        monkeypatch.setattr(two_stage, other, lambda *_: 0)
    # Only arrivals know of releases; the other two know that lots queue for the oven.
    releases = (0, 4, 8) if name == "_by_arrivals" else (0, 0, 0)
    shop = shop_of(*({"oven_time": 4, "finishing_time": 1, "release": release} for release in releases))
    problem = problem_of(shop, "two-stage")
    assert problem.time.units(two_stage.two_stage_bound(problem)) == bound


def test_the_two_stage_bounds_let_the_station_work_while_a_long_lot_is_in_the_oven():
    shop = shop_of({"oven_time": 1, "finishing_time": 10}, {"oven_time": 10, "finishing_time": 1})
    assert bound_of(shop, "two-stage") == 1 + 10 + 1


@pytest.mark.parametrize("objective", ["total-completion", "makespan", "two-stage"])
def test_a_shop_with_an_unknown_feature_gets_no_simple_bound(objective, monkeypatch):
    def bounds():
        problem = problem_of(shop_of(*[{"oven_time": 4, "finishing_time": 1}] * 3), objective)
        return max(simple_bounds(problem)), least_oven_time(problem, np.arange(3))

    assert min(bounds()) > 0
    unknown = features.Feature("unknown", (), lambda _: "cannot keep an unknown rule")
    monkeypatch.setattr(features, "FEATURES", [*features.FEATURES, unknown])
    assert bounds() == (0, 0)
