"""Bounds that take no time: each lot alone, and the ovens as one pool of time or room.

Each solves a relaxation, so every plan of the shop is a plan there and is no worse. The least oven time is the bound
of Uzsoy (1994). Each bound gives 0 for a shop outside its scope.
"""

from typing import NamedTuple

import numpy as np

from solver.bounds.pool import areas_of, room_pool_end, time_pool_end
from solver.bounds.two_stage import two_stage_bound
from solver.compiled import Ints, Problem, Score
from solver.model import Scope, features

COUNT_NOISE = 1e-7  # of a batch; keeps the noise in a sum of sizes from being rounded up to one more batch
LEAST_WEIGHT = 1e-12  # keeps a divisor above zero


class SimpleSettings(NamedTuple):
    """How much the pooled bounds try."""

    most_thresholds: int = 40  # releases or due dates; each takes a pass over the lots, and any of them gives a bound


SETTINGS = SimpleSettings()

ALONE = Scope(
    {
        features.SEVERAL_OVENS: "Each lot takes the oven that has it out first.",
        features.ALLOWED_OVENS: "Only the ovens that the lot may use are tried.",
        features.PINS: "Pinned lots are not counted, and their batches can only delay the others.",
        features.SEVERAL_RECIPES: "Sharing a batch never gets a lot out sooner.",
        features.MAX_OVEN_TIME: "Sharing a batch never gets a lot out sooner.",
        features.CHANGEOVERS: "They are left out, and can only delay a lot.",
        features.DOWNTIME: "The lot is timed by the shared timing rule.",
        features.RELEASES: "The lot is timed by the shared timing rule.",
    }
)
LEAST_OVEN_TIME = Scope(
    {
        features.SEVERAL_OVENS: "Every batch gets the largest capacity and the shortest cycle of any oven.",
        features.ALLOWED_OVENS: "Opening all ovens to a lot only admits more batches.",
        features.PINS: "Pinned batches take no further lots, and are not counted.",
        features.SEVERAL_RECIPES: "Recipes share no batch, so each is counted by itself.",
        features.MAX_OVEN_TIME: "Dropping the limit only admits more batches.",
        features.CHANGEOVERS: "They are left out, and can only add oven time.",
        features.DOWNTIME: "It moves batches, but makes none shorter.",
        features.RELEASES: "They move batches, but make none shorter.",
    }
)
POOLED_SPAN = Scope(
    {
        features.SEVERAL_OVENS: "Each oven adds its time and its room to the pool from when it is free.",
        features.ALLOWED_OVENS: "Letting a lot draw on the whole pool only admits more plans.",
        features.PINS: "Pinned lots are not counted, and their batches only take from the pool.",
        features.SEVERAL_RECIPES: "Keeping lots apart makes none of them need less time or room.",
        features.MAX_OVEN_TIME: "Keeping lots apart makes none of them need less time or room.",
        features.CHANGEOVERS: "They are left out, and only take from the pool.",
        features.DOWNTIME: "It is left out, and only takes from the pool.",
        features.RELEASES: "The pool opens at a release, and serves only the lots that come then or later.",
    }
)
POOLED_COST = Scope(
    {
        features.SEVERAL_OVENS: "The pool has the room of all ovens from when the first is free.",
        features.ALLOWED_OVENS: "Letting a lot draw on the whole pool only admits more plans.",
        features.PINS: "Pinned lots are not counted, and their batches only take from the pool.",
        features.SEVERAL_RECIPES: "Keeping lots apart makes none of them need less room.",
        features.MAX_OVEN_TIME: "Keeping lots apart makes none of them need less room.",
        features.CHANGEOVERS: "They are left out, and only take from the pool.",
        features.DOWNTIME: "It is left out, and only takes from the pool.",
        features.RELEASES: "All lots count as ready at the first release.",
    }
)


def simple_bounds(problem: Problem) -> Score:
    """The best of these bounds and of those for two stages, in ticks. The problem must have a lot to plan."""
    span = max(_alone_span(problem), _pooled_span(problem)) if problem.has_span else 0
    if problem.two_stage:
        span = max(span, two_stage_bound(problem))
    return Score(span, max(_alone_cost(problem), _pooled_cost(problem)))


def least_oven_time(problem: Problem, chosen: Ints) -> float:
    """The ticks of oven time that the lots with these indices need, even if they could be split.

    A recipe's lots are taken longest first. Whenever those so far need one more batch, it is as long as the last lot.
    """
    if not LEAST_OVEN_TIME.covers(problem.shop):
        return 0.0
    lots = problem.data.lots.take(chosen)
    cycles = problem.alone.cycles[chosen].min(axis=1)
    order = np.lexsort((-cycles, lots.recipe))
    recipes = lots.recipe[order]
    sizes = lots.demand[order].astype(float)
    capacity = float(problem.data.ovens.capacity.max())
    opens_recipe = np.r_[True, recipes[1:] != recipes[:-1]]
    first_of_recipe = np.maximum.accumulate(np.where(opens_recipe, np.arange(len(order)), 0))

    # Batches are counted in two ways: by the room that is filled, and by the lots that fill over half an oven.
    batches = np.ones(len(order))
    for shares in (sizes / capacity, np.where(2 * sizes > capacity, 1.0, 0.0)):
        total = np.cumsum(shares)
        of_earlier_recipes = (total - shares)[first_of_recipe]
        batches = np.maximum(batches, np.ceil(total - of_earlier_recipes - COUNT_NOISE))
    new_batches = np.where(opens_recipe, batches, np.diff(batches, prepend=0))
    return float(new_batches @ cycles[order])


def _alone_span(problem: Problem) -> float:
    if not ALONE.covers(problem.shop):
        return 0.0
    return float((problem.alone.earliest_out + problem.data.lots.finishing).max())


def _alone_cost(problem: Problem) -> float:
    if not ALONE.covers(problem.shop):
        return 0.0
    return float(problem.alone.least_cost.sum())


def _pooled_span(problem: Problem) -> float:
    """The lots that come at some release or later need their oven time and their area after that release."""
    if not POOLED_SPAN.covers(problem.shop):
        return 0.0
    lots = problem.data.lots
    areas = areas_of(problem)
    bound = 0.0
    for release in _thinned(np.unique(lots.release)):
        chosen = np.flatnonzero(lots.release >= release)
        free = np.maximum(problem.data.ovens.available, release)
        by_time = float(time_pool_end(free, least_oven_time(problem, chosen)))
        by_room = float(room_pool_end(problem, free, float(areas[chosen].sum())))
        bound = max(bound, max(by_time, by_room) + lots.finishing[chosen].min())
    return bound


def _pooled_cost(problem: Problem) -> float:
    """A lot is out at least half its oven time after its mean busy moment, and Smith's rule minimises those moments.

    That bounds the weighted lateness, which is at most the cost. Early lots lower it, but it holds for any set of
    lots, so the sets of those that are due by some date are tried.
    """
    if not POOLED_COST.covers(problem.shop):
        return 0.0
    lots = problem.data.lots
    ovens = problem.data.ovens
    durations = areas_of(problem) / ovens.capacity.sum(dtype=float)  # of a lot that has the whole pool
    begin = max(ovens.available.min(), lots.release.min())
    smith_order = np.argsort(durations / np.maximum(lots.late_weight, LEAST_WEIGHT))
    bound = 0.0
    for due in _thinned(np.unique(lots.due)[::-1]):
        order = smith_order[(lots.due[smith_order] <= due) & (lots.late_weight[smith_order] > 0)]
        mean_busy = begin + np.cumsum(durations[order]) - durations[order] / 2
        lateness = mean_busy + lots.time[order] / 2 - lots.due[order]
        bound = max(bound, float(lots.late_weight[order] @ lateness))
    return bound


def _thinned(thresholds: Ints) -> Ints:
    """An even sample, which includes the first."""
    return thresholds[:: 1 + len(thresholds) // SETTINGS.most_thresholds]
