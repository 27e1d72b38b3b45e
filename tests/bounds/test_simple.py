"""Each quick bound by itself: none may pass the optimum, and each has its known value on a shop made for it."""

import numpy as np
import pytest
from hypothesis import given

from solver import Lot, Oven, Shop
from solver.bounds import two_stage
from solver.bounds.parallel_machines import parallel_machine_bound
from solver.bounds.simple import least_oven_time, simple_bounds
from solver.compiled.single_oven import SingleOven
from solver.model import features
from tests.support import brute
from tests.support.shops import any_shop, problem_of, seeds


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
        pytest.param("total-completion", shop_of(*({"oven_time": time} for time in (1, 2, 3))), 10, id="pooled"),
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


def test_the_parallel_machine_bound_meets_the_optimum_when_each_lot_fills_the_oven():
    problem = problem_of(shop_of(*({"oven_time": time} for time in (1, 2, 3))), "total-completion")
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
