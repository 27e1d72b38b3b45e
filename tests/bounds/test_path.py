import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from solver import Downtime, Lot, Oven, Shop, solve
from solver.bounds import path
from solver.bounds.parallel_machines import parallel_machine_bound
from solver.bounds.path import new_paths
from solver.bounds.path_arcs import ALL_ARCS, listed_arcs, narrowed_arcs
from solver.bounds.path_pricing import best_batch, price_paths
from solver.compiled.single_oven import SingleOven
from solver.exact import path_tree
from solver.exact.path_listing import list_columns
from solver.exact.path_master import PathMaster, columns_of
from solver.exact.path_tree import PathTree
from solver.published.memetic_pricer import MemeticPricer
from solver.published.price_and_branch import generate_columns
from solver.published.start import first_fit_start
from tests.support import brute
from tests.support.shops import paper_shop, problem_of, run_of, seeds

both = pytest.mark.parametrize("objective", ["total-completion", "earliness-tardiness"])


def all_batches(oven):
    every = (group for count in range(1, oven.count + 1) for group in combinations(range(oven.count), count))
    return [group for group in every if oven.fits(group)]


def all_columns(oven):
    return [(node, group) for group in all_batches(oven) for node in range(oven.count - len(group) + 1)]


def loose(shop):
    return replace(shop, lots=[replace(lot, due=10 * len(shop.lots)) for lot in shop.lots])


@both
@given(seed=seeds)
def test_pricing_against_enumeration(objective, seed):
    oven = SingleOven(problem_of(paper_shop(seed, 8), objective))
    paths, prices = new_paths(oven), np.random.default_rng(seed).uniform(-10, 60, oven.count)
    distance = {oven.count: 0}
    for node, group in sorted(all_columns(oven), reverse=True):
        cost = oven.multipliers[node] * oven.length[group[-1]] - prices[[*group]].sum() + distance[node + len(group)]
        distance[node] = min(cost, distance.get(node, np.inf))
    for arcs in (ALL_ARCS, listed_arcs(paths)):
        assert price_paths(paths, arcs, prices) == pytest.approx(distance[0] + prices.sum())
    for group in all_batches(oven):
        best = best_batch(paths, len(group), group[-1])
        assert oven.fits(best) and (len({*best}), best[-1]) == (len(group), group[-1])
        assert prices[[*best]].sum() >= prices[[*group]].sum() - 1e-9


@both
@given(seed=seeds)
def test_the_listing_holds_all_columns_of_paths_within_the_slack(objective, seed):
    random = np.random.default_rng(seed)
    sizes = random.permutation(7) + 1  # all differ, so that no column is left out for a twin
    shop = Shop([Lot(str(size), int(random.integers(1, 10)), int(size)) for size in sizes], [Oven("A", 12)])
    oven = SingleOven(problem_of(shop, objective))
    prices, slack = random.uniform(0, 30, oven.count), random.uniform(0, 25)
    costs = {
        (node, group): oven.multipliers[node] * oven.length[group[-1]] - prices[[*group]].sum()
        for node, group in sorted(all_columns(oven))
    }
    before, after = {0: 0}, {oven.count: 0}
    for (node, group), cost in costs.items():
        before[node + len(group)] = min(before[node] + cost, before.get(node + len(group), np.inf))
    for (node, group), cost in reversed(costs.items()):
        after[node] = min(cost + after[node + len(group)], after.get(node, np.inf))
    within = [
        (node, group)
        for (node, group), cost in costs.items()
        if before[node] + cost + after[node + len(group)] <= after[0] + slack
    ]
    paths = new_paths(oven)
    arcs = listed_arcs(paths)
    price_paths(paths, arcs, prices)
    arcs = narrowed_arcs(paths, arcs, slack)
    assert {*within} <= {*list_columns(oven, paths, arcs, prices, slack, len(costs))} <= {*costs}


@both
@pytest.mark.parametrize("memetic", [False, True])
@given(seed=seeds)
def test_the_converged_bound_is_the_lp_with_all_columns(objective, memetic, seed):
    run = run_of(paper_shop(seed, 7), objective)
    oven = SingleOven(run.problem)  # with no incumbent, no proof can end the run early
    whole, master = PathMaster(run, oven), PathMaster(run, oven)
    whole.add(all_columns(oven))
    value = whole.relax()[0]
    master.add(columns_of((lot,) for lot in range(oven.count)))
    list(generate_columns(master, new_paths(oven), MemeticPricer(oven, run.new_random()) if memetic else None))
    assert run.incumbent.bound.cost == math.ceil(oven.cost(value) - 1e-5)
    assert master.relax()[0] == pytest.approx(value)


@both
@given(seed=seeds)
def test_the_parallel_machine_bound_is_one(objective, seed):
    shop = loose(paper_shop(seed, 4))
    problem = problem_of(shop, objective)
    bound = problem.time.units(parallel_machine_bound(SingleOven(problem)))
    assert bound <= brute.optimum(shop, objective) + 1e-9


@both
@pytest.mark.parametrize("way", ["branching", "listing", "coarse"])
@given(seed=seeds)
def test_the_tree_proves_the_optimum_from_a_poor_plan(objective, way, seed):
    shop = loose(paper_shop(seed, 8))
    run, exact = run_of(shop, objective, work=10**4), run_of(shop, objective, work=10**4)
    oven, _ = first_fit_start(run)
    master = PathMaster(exact, oven)
    master.add(all_columns(oven))
    found = []
    list(master.branch(100, found.append))
    best = sum(oven.multipliers[node] * oven.length[group[-1]] for node, group in columns_of(found[-1]))
    with pytest.MonkeyPatch.context() as patch:
        if way == "coarse":
            patch.setattr(path, "SETTINGS", path.SETTINGS._replace(quick_cells=0, least_room=4))
        patch.setattr(path_tree, "SETTINGS", path_tree.SETTINGS._replace(steps=150))
        tree = PathTree(run, oven, new_paths(oven), np.zeros(oven.count))
        run.race([tree.search() if way == "branching" else tree.solve_root(100)])
    assert run.incumbent.best.cost == run.incumbent.bound.cost == oven.cost(best)


@both
@pytest.mark.parametrize(
    ("lot", "changes"),
    [
        ({"weight": 2}, {}),
        ({"release": 2}, {}),
        ({"recipe": "x"}, {}),
        ({}, {"ovens": [Oven("A", 10), Oven("B", 10)]}),
        ({}, {"downtime": [Downtime("A", 1, 2)]}),
    ],
)
def test_the_bounds_decline_a_shop_that_is_out_of_scope(objective, lot, changes):
    plain = Shop([Lot(str(number), 5, 10, due=100) for number in range(6)], [Oven("A", 10)])
    oven = SingleOven(problem_of(plain, objective))
    assert new_paths(oven) is not None
    assert parallel_machine_bound(oven) > 0
    shop = replace(plain, lots=[replace(plain.lots[0], **lot), *plain.lots[1:]], **changes)
    oven = SingleOven(problem_of(shop, objective))
    assert new_paths(oven) is None
    assert parallel_machine_bound(oven) == 0


@pytest.mark.parametrize("objective", ["weighted-tardiness", "makespan-tardiness"])
def test_the_bounds_decline_an_objective_that_is_out_of_scope(objective):
    oven = SingleOven(problem_of(loose(paper_shop(0, 6)), objective))
    assert new_paths(oven) is None
    assert parallel_machine_bound(oven) == 0


@both
def test_decimal_and_huge_sizes_keep_the_table_small(objective):
    draw = np.random.default_rng(0)
    lots = [Lot(str(n), int(draw.integers(1, 50)), round(draw.uniform(1e6, 4e8), 3)) for n in range(12)]
    shop = Shop(lots, [Oven("A", 1e9)])
    assert new_paths(SingleOven(problem_of(shop, objective))).table.size < 2 * path.SETTINGS.quick_cells
    assert solve(shop, objective, work=200).status == "optimal"
