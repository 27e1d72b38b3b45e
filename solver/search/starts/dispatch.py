"""The rule that planners use by hand: the oven that is free first takes the most urgent lot, and is filled up."""

import math

import numpy as np

from solver.compiled import NEVER, NONE, Ints, Problem, Timetable, by_reference, kernel, next_staffed
from solver.search.starts.dispatcher import (
    Dispatcher,
    first_free_oven,
    new_dispatcher,
    open_batch,
    start_alone,
    start_batch,
    take,
)
from solver.tables import Lot

TINY_WEIGHT = 1e-9  # stands in for a weight of 0 in a division


def by_urgency(problem: Problem) -> Ints:
    """By due date, then weight, then longest first; where completion counts, quickest for its weight."""
    lots = problem.data.lots
    due = [_needed_out_by(problem, lot) for lot in problem.lots]
    if problem.cost_measure == "total_completion":
        return np.lexsort((lots.time / np.maximum(lots.late_weight, TINY_WEIGHT), due))
    return np.lexsort((-lots.time, -lots.late_weight, due))


def _needed_out_by(problem: Problem, lot: Lot) -> float:
    """Its due date; or sooner, if it must be loaded by some moment."""
    due = math.inf if lot.due is None else lot.due
    if lot.load_by is None:
        return due
    return min(due, lot.load_by + problem.shop.shortest_oven_time(lot))


def dispatch(problem: Problem, order: Ints) -> Timetable:
    """The first lot in `order` that is ready goes in, with those after it that are ready and fit.

    A lot that finds no possible start is left unplanned.
    """
    dispatcher = new_dispatcher(problem)
    _dispatch(dispatcher, order.copy())
    return dispatcher.table


@kernel
def _dispatch(bundle: Dispatcher, waiting: Ints) -> None:
    dispatcher = by_reference(bundle)
    data = dispatcher.data
    left = len(waiting)
    while left:
        oven = first_free_oven(dispatcher)
        state = dispatcher.ovens[oven]
        if state.free == NEVER:
            return
        # No lot can start before someone is there, so the first that can start then ends the look.
        opens = next_staffed(data, oven, state.free)
        soonest = NEVER
        leader = NONE
        for place in range(left):
            ready = max(state.free, data.lots[waiting[place]].release)
            if ready < soonest and dispatcher.is_open[waiting[place], oven]:
                if data.has_windows:
                    ready = start_alone(dispatcher, waiting[place], oven)
                if ready < soonest:
                    soonest = ready
                    leader = waiting[place]
                    if ready == opens:
                        break
        if soonest > state.free:
            state.free = soonest  # another oven may take the lot meanwhile
            continue
        open_batch(dispatcher)
        take(dispatcher, leader, oven)
        for place in range(left):
            if waiting[place] != leader and data.lots[waiting[place]].release <= state.free:
                take(dispatcher, waiting[place], oven)
        left = start_batch(dispatcher, oven, waiting, left)
