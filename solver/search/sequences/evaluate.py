"""Re-times the trial, and says what it would change."""

import math

from solver.compiled import NONE, inline, inner
from solver.search.sequences.costing import end_cost, end_of, settle
from solver.search.sequences.idle import retime_with_idle
from solver.search.sequences.schedule import RETIRED, TOUCHED, Schedule, state_before
from solver.search.sequences.station import retime_with_station


@inner
def evaluate(s: Schedule, limit: float) -> float:
    """The change in value, or infinity as soon as it is sure to exceed `limit`."""
    tally = s.tally[0]
    change = 0.0
    for k in range(tally.retired):
        change -= s.batches[s.lists[RETIRED, k]].cost
    if tally.two_stage:
        return change + retime_with_station(s, limit - change)
    for k in range(tally.touched):
        oven = s.lists[TOUCHED, k]
        if tally.idle:
            change += retime_with_idle(s, oven)
        else:
            change += _retime(s, oven, limit - change if k == tally.touched - 1 else math.inf)
    return change


@inline
def _retime(s: Schedule, oven: int, limit: float) -> float:
    """Every batch as early as it can be, from the first edit until the old timing is met again."""
    line = s.lines[oven]
    free, setup = state_before(s, oven, line.low)
    change, last = 0.0, free if line.low else 0
    for position in range(line.low, line.trial_count):
        index = s.trial[oven, position]
        if index == NONE:
            continue
        batch = s.batches[index]
        end = end_of(s, batch, oven, free, setup, batch.release)
        change += settle(s, index, oven, free, setup, end)
        if position > line.high and end >= batch.end:
            if end == batch.end:
                line.trial_end = line.end
                return change
            if change > limit:  # what follows can only be later too
                return math.inf
        free, setup, last = end, batch.setup, end
    line.trial_end = last
    return change + end_cost(s, last) - end_cost(s, line.end)
