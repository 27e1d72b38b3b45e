"""Shifts, further capacities, recipes, parts, costs and deadlines, from `solve` to the checker."""

from dataclasses import replace

import pytest
from hypothesis import given, settings

from solver import check_plan, methods_for, read_shop, solve, with_pins
from solver.model.objectives import OBJECTIVES
from tests.support import brute
from tests.support.books import ROOT
from tests.support.holding import assert_true_claims
from tests.support.shops import pinned_shop, points, real_shop, seeds


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 2)
def test_auto_plans_the_most_lots_and_finds_their_optimum_and_no_method_claims_too_much(objective, seed):
    shop = real_shop(seed, 3 if objective == "two-stage" else 4)
    unplanned, best = brute.best_plans(shop, objective)
    for method in methods_for(shop, objective):
        result = solve(shop, objective, method=method, work=20)
        assert_true_claims(result, best)
        assert (result.status == "partial") == bool(result.plan.unplanned)
        assert len(result.plan.unplanned) >= unplanned
        if method == "auto":
            assert (len(result.plan.unplanned), points(result)) == (unplanned, best)


@pytest.mark.parametrize("objective", [name for name in OBJECTIVES if name != "two-stage"])
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 4)
def test_pins_and_replanning_keep_every_rule_and_claim(objective, seed):
    shop = pinned_shop(seed, objective, 4, real_shop)
    if seed % 2:
        shop = with_pins(shop, solve(shop, objective, work=10).plan, replan_from=1 + seed % 19)
    unplanned, best = brute.best_plans(shop, objective)
    result = solve(shop, objective, work=30)
    assert_true_claims(result, best)
    assert (len(result.plan.unplanned), points(result)) == (unplanned, best)


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 4)
def test_a_larger_shop_gets_checked_plans_that_improve_on_dispatch(objective, seed):
    def rank(result):
        return len(result.plan.unplanned), result.value()

    shop = real_shop(seed, 40, 3)
    by_hand = solve(shop, objective, method="dispatch")
    result = solve(shop, objective, work=8)
    assert check_plan(result.shop, result.plan, objective) == []
    assert rank(result) <= rank(by_hand)
    assert rank(solve(shop, objective, work=1, start=result)) <= rank(result)


def test_every_lot_gets_in_where_load_by_leaves_barely_room():
    shop = read_shop(ROOT / "data" / "two-shift-curing.xlsx")
    shop = replace(shop, lots=[lot for lot in shop.lots if not lot.split_size])
    known = solve(shop, "makespan", work=30).plan
    tight = replace(shop, lots=[replace(lot, load_by=known.batch_of[lot.name].start + 4) for lot in shop.lots])
    assert solve(tight, "total-completion", method="dispatch").plan.unplanned
    assert solve(tight, "total-completion", work=150).plan.unplanned == ()
