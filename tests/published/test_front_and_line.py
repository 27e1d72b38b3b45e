import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from solver import InputError, Lot, Oven, Shop, methods_for, solve
from solver.bounds.simple import simple_bounds
from solver.compiled.single_oven import SingleOven
from solver.exact import interleaving_state, pruning, subsets
from solver.exact.complete import enumeration
from solver.model.features import Feature
from solver.model.scope import Scope
from solver.published.bbsp import Line, balanced_batches, line_of
from solver.published.hde import decode
from solver.search.general import dispatch_plan
from solver.search.sequences.retimer import Retimer
from tests.support import brute
from tests.support.holding import hold_against_brute_force
from tests.support.shops import any_shop, paper_shop, points, problem_of, run_of, seeds


def front_shop(seed, lots):
    draw = random.Random(seed)
    shop = paper_shop(seed, lots)
    rows = [
        replace(lot, release=draw.randint(0, 9), due=draw.randint(3, 2 * lots + 9), weight=draw.randint(1, 9))
        for lot in shop.lots
    ]
    return replace(shop, lots=rows)


def line_shop(seed, lots):
    draw = random.Random(seed)
    time = draw.randint(2, 14)
    wait = draw.randint(0, 10)
    rows = [Lot(f"L{n}", time, finishing_time=draw.randint(1, 6), max_wait=wait) for n in range(lots)]
    return Shop(rows, [Oven("A", draw.randint(1, 4))])


def hold_enumeration_against_brute_force(objective, seed):
    shop = any_shop(seed, 4 if objective == "two-stage" else 5)
    run = run_of(shop, objective, work=10**6)
    dispatch_plan(run)
    run.race([enumeration(run)])
    found = [tuple(run.problem.in_units(entry.score).values()) for entry in run.incumbent.front]
    assert run.incumbent.proven and found == brute.best_points(shop, objective)


@pytest.mark.parametrize("objective", ["makespan-tardiness", "total-completion", "makespan", "two-stage"])
@given(seed=seeds)
def test_the_enumeration_alone_finds_what_plain_enumeration_does(objective, seed):
    hold_enumeration_against_brute_force(objective, seed)


@pytest.mark.parametrize("objective", ["makespan-tardiness", "two-stage"])
@given(seed=seeds)
@settings(max_examples=settings().max_examples // 4)
def test_the_enumeration_is_complete_with_every_shortcut_out_of_scope(objective, seed):
    no_shop = Scope(needs=(lambda _: "is switched off",))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(subsets, "FILLING_UP", no_shop)
        patch.setattr(interleaving_state, "STATION_LOAD", no_shop)
        for name in ("LOTS_ALONE", "POOLED_CAPACITY", "SPLIT_LOTS"):
            patch.setattr(pruning, name, no_shop)
        hold_enumeration_against_brute_force(objective, seed)


@pytest.mark.parametrize(("objective", "make_shop"), [("makespan-tardiness", front_shop), ("two-stage", line_shop)])
def test_the_enumeration_declines_a_feature_that_it_does_not_know(objective, make_shop):
    run = run_of(make_shop(0, 4), objective, work=10**6)
    dispatch_plan(run)
    run.problem.shop.features[Feature("unknown", (), lambda _: None)] = "does not know this rule"
    assert not list(enumeration(run))
    assert not run.incumbent.proven


@given(seeds)
@settings(max_examples=settings().max_examples // 4)
def test_exact_and_samo_on_the_papers_shop(seed):
    shop = front_shop(seed, 6)
    best = brute.best_points(shop, "makespan-tardiness")
    hold_against_brute_force(shop, "makespan-tardiness", "samo", best)
    assert hold_against_brute_force(shop, "makespan-tardiness", "exact", best).status == "optimal"


def test_the_search_finds_points_that_no_weighted_sum_reaches():
    def hidden(a, b, c):
        return (b[1] - a[1]) * (c[0] - a[0]) > (c[1] - a[1]) * (b[0] - a[0])

    for seed in range(60):
        shop = front_shop(seed, 10)
        front = points(solve(shop, "makespan-tardiness", method="exact", work=500))
        if any(map(hidden, front, front[1:], front[2:])):
            break
    else:
        pytest.fail("no such front among these shops")
    # A pin far in the past changes no plan, but leaves the shop to the search.
    shop = replace(shop, lots=[*shop.lots, Lot("done", 1, fixed_oven="A", fixed_start=-50)])
    assert points(solve(shop, "makespan-tardiness", work=150)) == front


def test_exact_refuses_a_large_shop_and_gives_up_within_its_memory(monkeypatch):
    with pytest.raises(InputError, match="takes at most 24 lots; this shop has 31"):
        solve(front_shop(0, 31), "makespan-tardiness", method="exact")
    monkeypatch.setattr(subsets, "SETTINGS", subsets.LabellingSettings(most_labels=20))
    result = solve(front_shop(0, 14), "makespan-tardiness", method="exact", work=100)
    assert result.status == "feasible" and "too much memory" in result.notices[-1]


def test_batches_may_take_turns_on_the_station():
    # The oven works 2 + 2 + 10 and the last lot needs 1, so 15 is the least. For that, c comes out at 4 and
    # cannot wait for all of a's batch: it goes between b and a.
    times = {"a": (2, 1, 8), "b": (2, 1, 2), "c": (2, 2, 2), "d": (10, 2, 1)}
    lots = [Lot(name, time, size, finishing_time=work, max_wait=4) for name, (time, size, work) in times.items()]
    shop = Shop(lots, [Oven("A", 2)])
    result = solve(shop, "two-stage", work=50)
    assert (result.value(), result.status) == (15, "optimal") == (brute.optimum(shop, "two-stage"), "optimal")


@given(seeds)
@settings(max_examples=settings().max_examples // 4)
def test_every_method_on_the_papers_line(seed):
    shop = line_shop(seed, 4)
    best = brute.best_points(shop, "two-stage")
    values = {}
    for method in methods_for(shop, "two-stage"):
        values[method] = hold_against_brute_force(shop, "two-stage", method, best, work=200).value()
    assert values["auto"] == values["milp"] == best[0][0] <= values["hde"] <= values["bbsp"]


@given(seeds)
def test_the_bound_is_at_least_the_papers_three_and_the_waiting_aware_one(seed):
    shop = line_shop(seed, 25)
    times = sorted((lot.finishing_time for lot in shop.lots), reverse=True)
    capacity = shop.ovens[0].capacity
    cycle = shop.lots[0].oven_time
    max_wait = shop.lots[0].max_wait
    full_batches = -(-len(times) // capacity)
    third = max((batch + 1) * cycle + sum(times[batch * capacity :]) for batch in range(full_batches))
    waiting = next(count for count in range(26) if sum(times[:count]) + count * max_wait >= sum(times))
    problem = problem_of(shop, "two-stage")
    bound = problem.time.units(simple_bounds(problem).span)
    assert bound >= max(cycle + sum(times), full_batches * cycle + times[-1], third, waiting * cycle + times[-1])


def test_both_variants_of_bbsp():
    line = Line(np.array([9, 7, 4, 3, 2, 1]), lots_per_batch=3, cycle=12, max_wait=5)
    assert balanced_batches(line, shortest_first=True) == [[0, 5, 4], [1, 3], [2]]
    assert balanced_batches(line, shortest_first=False) == [[1, 2], [0], [3, 4, 5]]


@given(seeds)
def test_hde_decodes_to_the_makespan_of_the_timing_rule(seed):
    run = run_of(line_shop(seed, 12), "two-stage")
    oven = SingleOven(run.problem)
    spans, ranks = decode(line_of(oven), np.random.default_rng(seed).random((1, 12)))
    assert Retimer(run).offer(oven.timetable(ranks[0]))
    assert run.incumbent.best.span == spans[0]
