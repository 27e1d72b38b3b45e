"""The tree's bound holds whatever interrupts it."""

import math
from functools import cache

import numpy as np
import pytest

from solver.bounds.path import new_paths
from solver.exact import path_master, path_tree
from solver.exact.path_tree import PathTree
from solver.published.start import first_fit_start
from tests.support import brute
from tests.support.shops import paper_shop, run_of

OBJECTIVE = "total-completion"


@cache
def optimum_of(seed):
    return brute.optimum(paper_shop(seed, 5), OBJECTIVE)


def trees():
    """Trees that begin with a plan that is not the best, each with the optimum."""
    cases = []
    for seed in range(25):
        run = run_of(paper_shop(seed, 5), OBJECTIVE, work=10**4)
        oven, _ = first_fit_start(run)
        tree = PathTree(run, oven, new_paths(oven), np.zeros(oven.count))
        optimum = optimum_of(seed)
        if best_of(tree) > optimum:
            cases.append((tree, optimum))
    assert len(cases) >= 5
    return cases


def best_of(tree):
    return tree.run.problem.time.units(tree.run.incumbent.best.cost)


def bound_of(tree):
    return tree.run.problem.time.units(tree.run.incumbent.bound.cost)


def test_a_branch_stays_open_if_the_search_is_dropped_while_it_is_solved(monkeypatch):
    def interrupted(*_):
        yield "in the model"

    for tree, optimum in trees():
        with monkeypatch.context() as patch:
            patch.setattr(path_master, "solve_mip", interrupted)
            for _ in range(3):
                assert "in the model" in tree.search()
        list(tree.search())
        assert bound_of(tree) == best_of(tree) == optimum


@pytest.mark.parametrize("way", ["branching", "listing"])
@pytest.mark.parametrize("mishap", ["cut short", "refused", "too many columns"])
def test_a_model_that_gives_no_plan_closes_no_branch(way, mishap, monkeypatch):
    def cut_short(*_):
        yield
        return -math.inf

    if mishap == "cut short":
        monkeypatch.setattr(path_master, "solve_mip", cut_short)
    if mishap == "too many columns":
        monkeypatch.setattr(path_tree, "list_columns", lambda *_: None)
    for tree, optimum in trees():
        monkeypatch.setattr(tree.retimer, "offer", lambda _: False)
        list(tree.search() if way == "branching" else tree.solve_root(100))
        assert bound_of(tree) <= optimum < best_of(tree)


@pytest.mark.parametrize("way", ["branching", "listing"])
def test_another_worker_may_find_the_best_plan_at_any_moment(way, monkeypatch):
    for (tree, optimum), (other, _) in zip(trees(), trees(), strict=True):
        list(other.solve_root(100))
        best_plan = other.run.incumbent.front[0].table

        def overtaken(*arguments, tree=tree, narrowed=tree._narrowed, best_plan=best_plan):
            tree.run.incumbent.offer(best_plan)
            return narrowed(*arguments)

        monkeypatch.setattr(tree, "_narrowed", overtaken)
        list(tree.search() if way == "branching" else tree.solve_root(100))
        assert bound_of(tree) == best_of(tree) == optimum
