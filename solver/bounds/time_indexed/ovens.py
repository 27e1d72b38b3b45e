"""When one oven can run which lot, in the network's cells. This is the relaxation's copy of the timing rule.

A batch that ends in a cell is taken to start as late as it can: in the last cell with a staffed moment that leaves
time for its cycle. No start of the shop with that end is later. So the arc covers no more cells than the batch, misses
no release that the batch meets, and keeps its lots no longer. All that stays true if lots are taken out of the batch.
"""

from typing import NamedTuple

import numpy as np

from solver.bounds.staffed import staffed_from, staffed_until, stretches_at
from solver.compiled import NEVER, Ints, Problem


class Cells(NamedTuple):
    """How the problem's time is cut up."""

    origin: int  # the problem's tick at which cell 0 begins
    ticks: int  # the length of one
    last: int  # the horizon

    def holding(self, moments: Ints) -> Ints:
        """The cell of each of the problem's ticks."""
        return (moments - self.origin) // self.ticks


class OvenTimes(NamedTuple):
    """Lots are the network's, and moments in ticks count from its origin."""

    by_time: Ints  # the lots by recipe, then by rising oven time
    oven_time: Ints  # [lot], in ticks
    cycle: Ints  # [lot]: the cells of a batch in which it is the longest, without any wait
    release: Ints  # [lot]: the cell of the first staffed moment at which it is there
    deadline: Ints  # [lot]: the last tick at which it can be out; -NEVER if it may not use the oven

    first_staffed: Ints  # [cell]: the first staffed tick from its beginning
    last_staffed: Ints  # [cell]: the last staffed tick up to its end
    start_cell: Ints  # [cell]: the cell of that tick
    earliest_start: Ints  # [cell]: no batch that ends in it starts before this cell, which has a staffed moment
    clear_from: Ints  # [cell]: the same for that batch's changeover, which needs nobody there


def oven_times(problem: Problem, oven: int, lots: Ints, cells: Cells) -> OvenTimes:
    """`lots` are the problem's indices of the network's lots."""
    data = problem.data
    spec = data.ovens[oven]
    cycles = problem.alone.cycles[lots, oven]
    # Changeovers look one cell past the last.
    beginnings = cells.origin + cells.ticks * np.arange(cells.last + 2)
    last_staffed = staffed_until(problem, oven, beginnings + cells.ticks - 1)
    clear_from = _clear_from(problem, oven, cells)
    earliest_start = staffed_from(problem, oven, clear_from)
    if spec.attended:
        earliest_start = np.maximum(earliest_start, stretches_at(problem, oven, beginnings).opens)
    return OvenTimes(
        by_time=np.lexsort((cycles, data.lots.recipe[lots])),
        oven_time=cycles - spec.load_time,
        cycle=np.maximum(1, cycles // cells.ticks),
        release=cells.holding(staffed_from(problem, oven, data.lots.release[lots])),
        deadline=_deadlines(problem, oven)[lots] - cells.origin,
        first_staffed=staffed_from(problem, oven, beginnings) - cells.origin,
        last_staffed=last_staffed - cells.origin,
        start_cell=cells.holding(last_staffed),
        earliest_start=cells.holding(earliest_start),
        clear_from=cells.holding(clear_from),
    )


def _clear_from(problem: Problem, oven: int, cells: Cells) -> Ints:
    """By cell, in the problem's ticks: what ends after a stop or a pin has begun must begin after that is over."""
    spec = problem.data.ovens[oven]
    stops = problem.data.stops.take(np.arange(spec.first_stop, spec.last_stop))
    pins = problem.pins.take(np.flatnonzero(problem.pins.oven == oven))
    spare_cell = cells.last + 2  # takes the stops that begin too late to matter
    first_barred = np.clip(cells.holding(np.r_[stops.start, pins.start]) + 1, 0, spare_cell)
    clear_from = np.full(spare_cell + 1, cells.origin)
    np.maximum.at(clear_from, first_barred, np.r_[stops.end, pins.end])
    return np.maximum.accumulate(clear_from)[:spare_cell]


def _deadlines(problem: Problem, oven: int) -> Ints:
    """By the problem's lots. A Load by counts as if the lot were in the longest batch that it can be in."""
    data = problem.data
    spec = data.ovens[oven]
    allowed = data.allowed[:, oven]
    longest_cycles = np.zeros(len(data.capacity), np.int64)  # by recipe
    np.maximum.at(longest_cycles, data.lots.recipe[allowed], problem.alone.cycles[allowed, oven])

    limited = np.flatnonzero(data.lots.load_by < NEVER)
    lots = data.lots.take(limited)
    starts = staffed_until(problem, oven, lots.load_by)
    outs = staffed_from(problem, oven, starts + longest_cycles[lots.recipe])
    deadlines = np.full(len(allowed), NEVER)
    deadlines[limited] = np.minimum(outs, starts + spec.load_time + lots.max_time)
    return np.where(allowed, np.minimum(deadlines, spec.available_until), -NEVER)
