"""The rule that planners use by hand: the oven that is free first takes the most urgent lot, and is filled up."""

import math

import numpy as np

from solver.compiled import NEVER, NONE, Ints, Problem, Timetable, by_reference, kernel, may_use
from solver.search.starts.dispatcher import Dispatcher, first_free_oven, new_dispatcher, open_batch, start_batch, take

TINY_WEIGHT = 1e-9  # stands in for a weight of 0 in a division


def by_urgency(problem: Problem) -> Ints:
    """By due date, then weight, then longest first; where completion counts, quickest for its weight."""
    lots = problem.data.lots
    due = [math.inf if lot.due is None else lot.due for lot in problem.lots]
    if problem.cost_measure == "total_completion":
        return np.lexsort((lots.time / np.maximum(lots.late_weight, TINY_WEIGHT), due))
    return np.lexsort((-lots.time, -lots.late_weight, due))


def dispatch(problem: Problem, order: Ints) -> Timetable:
    """The first lot in `order` that is ready goes in, with those after it that are ready and fit."""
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
        soonest = NEVER
        leader = NONE
        for place in range(left):
            ready = max(state.free, data.lots[waiting[place]].release)
            if ready < soonest and may_use(data, waiting[place], oven):
                soonest = ready
                leader = waiting[place]
                if ready == state.free:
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
