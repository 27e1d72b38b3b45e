"""Bounds that take no time: each lot alone, and the ovens as one pool of room."""

import numpy as np

from solver.bounds.pool import areas_of, fill_until
from solver.bounds.two_stage import two_stage_bound
from solver.compiled import Ints, Problem, Score

MOST_CUTS = 40


def simple_bounds(problem: Problem) -> Score:
    span = _span(problem) if problem.has_span else 0
    if problem.two_stage:
        span = max(span, two_stage_bound(problem))
    lots = problem.data.lots
    alone = float(lots.late_weight @ np.maximum(problem.alone.earliest_out - lots.due, 0))
    return Score(span, max(alone, _pooled_cost(problem)))


def least_oven_time(problem: Problem, chosen: Ints) -> float:
    """The oven time that these lots need even if they could be split (Uzsoy 1994), recipe by recipe."""
    data = problem.data
    lots = data.lots[chosen]
    order = np.lexsort((-lots.time, lots.recipe))
    recipe, time, size = lots.recipe[order], lots.time[order], lots.demand[order].astype(float)
    capacity = float(data.ovens.capacity.max())
    opens = np.r_[True, recipe[1:] != recipe[:-1]]
    first = np.maximum.accumulate(np.where(opens, np.arange(len(order)), 0))
    batches = np.ones(len(order))
    for amount in (size / capacity, 1.0 * (2 * size > capacity)):
        total = np.cumsum(amount)
        batches = np.maximum(batches, np.ceil(total - (total - amount)[first] - 1e-7))
    added = np.where(opens, batches, np.diff(batches, prepend=0))
    return float(added @ (time + data.ovens.load_time.min()))


def _span(problem: Problem) -> float:
    data = problem.data
    lots = data.lots
    bound = float((problem.alone.earliest_out + lots.finishing).max())
    releases, areas = np.unique(lots.release), areas_of(problem)
    for release in releases[:: 1 + len(releases) // MOST_CUTS]:
        chosen = np.flatnonzero(lots.release >= release)
        free = np.maximum(data.ovens.available, release)
        area = float(areas[chosen].sum())
        by_time = fill_until(free, np.ones(len(free)), least_oven_time(problem, chosen))
        by_room = fill_until(free, data.ovens.capacity.astype(float), area)
        bound = max(bound, float(max(by_time, by_room)) + lots.finishing[chosen].min())
    return bound


def _pooled_cost(problem: Problem) -> float:
    """A lot is out at least half its time after its mean busy moment, and Smith's rule minimises those.

    Lateness is at most tardiness, so this holds for any set of lots: the most urgent are tried.
    """
    lots, ovens = problem.data.lots, problem.data.ovens
    areas = areas_of(problem) / ovens.capacity.sum(dtype=float)
    begin = max(ovens.available.min(), lots.release.min())
    smith = np.argsort(areas / np.maximum(lots.late_weight, 1e-12))
    dues, bound = np.unique(lots.due)[::-1], 0.0
    for due in dues[:: 1 + len(dues) // MOST_CUTS]:
        order = smith[(lots.due[smith] <= due) & (lots.late_weight[smith] > 0)]
        out = begin + np.cumsum(areas[order]) - areas[order] / 2 + lots.time[order] / 2
        bound = max(bound, float(lots.late_weight[order] @ (out - lots.due[order])))
    return bound
