"""What the two searches of the two-stage enumeration share. `interleaving.py` gives the idea."""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    NEVER,
    NONE,
    Flags,
    Ints,
    Load,
    Problem,
    Record,
    RecordArray,
    ShopData,
    Timetable,
    earliest_end,
    inline,
    inner,
    new_timetable,
    station_has_shifts,
    stretch_from,
)
from solver.exact.shortcuts import STATION_LOAD


class InterleavingSettings(NamedTuple):
    """Limits on the work. To pass the last costs the proof, but no plan that was found."""

    steps_per_slice: int = 100_000  # batches and rounds of timing between two looks at the clock and the best plan
    most_timing_rounds: int = 10_000  # for one order, as batches may hold each other back from shift to shift


SETTINGS = InterleavingSettings()
WEEKS_A_LOT = 3  # that can pass without work: before its batch, until that is unloaded, and before its turn


class ListedBatch(Record):
    """One level of the search over the ovens' sequences. The batches of one oven are adjacent, in their order."""

    lots_left: int  # those in no earlier batch, a bit each
    members: int  # its lots, a bit each
    oven: int
    end: int  # if the station holds nothing back


class InterleavingProgress(Record):
    """How far the enumeration has come."""

    depth: int  # the batch that is being chosen; negative once all is listed
    turn: int  # the place in the station's order that is being chosen; NONE while batches are
    waiting: int  # the lots without a turn before that place, a bit each
    best_span: int  # the makespan to beat
    steps_left: int  # in this slice
    has_loads: bool  # `loads` and `may_load` are filled in
    has_new_plan: bool  # `table` holds a plan that was found in this slice
    is_complete: bool  # no limit has cut anything off


class Interleaving(NamedTuple):
    """The state of the enumeration. A set of lots, a bit each, also serves as an index."""

    data: ShopData
    earliest_out: Ints  # [lot]: if it had the shop to itself
    station_free: int  # when the station can begin
    uses_station_load: bool  # the shop is within the scope `STATION_LOAD`
    loads: RecordArray[Load]  # [set of lots]
    may_load: Flags  # [oven, set of lots]: it keeps the loading rules there
    may_finish: Flags  # [set of lots]: False if, as one batch, its lots cannot all reach the station in time
    batches: RecordArray[ListedBatch]
    batch_of: Ints  # [lot]
    least_out: Ints  # [lot]: scratch for the bound
    turns: Ints  # [place in the station's order]: a lot
    ends: Ints  # [number of turns fixed, batch]: held back as far as those turns demand
    relaxed_ends: Ints  # [batch]: scratch for the test whether an order can be timed at all
    turn_start: Ints  # [lot]: on the station
    progress: RecordArray[InterleavingProgress]  # one
    table: Timetable  # the best plan found


def new_interleaving(problem: Problem) -> Interleaving:
    """With no batch chosen yet."""
    data = problem.data
    lots = len(data.lots)
    subsets = 2**lots
    state = Interleaving(
        data=data,
        earliest_out=problem.alone.earliest_out,
        station_free=int(problem.station_stops[0].end),
        uses_station_load=STATION_LOAD.covers(problem.shop),
        loads=Load.array(subsets),
        may_load=np.zeros((len(data.ovens), subsets), np.bool_),
        may_finish=_may_finish(data),
        batches=ListedBatch.array(lots + 1),
        batch_of=np.zeros(lots, np.int64),
        least_out=np.zeros(lots, np.int64),
        turns=np.zeros(lots + 1, np.int64),
        ends=np.zeros((lots + 1, lots), np.int64),
        relaxed_ends=np.zeros(lots, np.int64),
        turn_start=np.zeros(lots, np.int64),
        progress=InterleavingProgress.array(1),
        table=new_timetable(lots),
    )
    state.batches[0].lots_left = subsets - 1
    state.progress[0].turn = NONE
    state.progress[0].is_complete = True
    return state


def horizon(problem: Problem) -> int:
    """If given sequences and an order of the station can be timed at all, their earliest timing ends by then.

    Once only the weekly pattern is left, that timing has no idle week, or all that follows could be a week earlier.
    Without shifts, it has no idle tick.
    """
    data = problem.data
    last_changes = (data.lots.release, data.ovens.available, data.ovens.stops_over, data.station_stops.end)
    regular_from = max(data.hours.repeats_from, *(int(moments.max()) for moments in last_changes))
    longest_cycles = problem.alone.cycles.max(axis=1, initial=0, where=data.allowed)
    work = sum((longest_cycles + data.changeover.max() + data.lots.finishing).tolist())
    return min(regular_from + work + WEEKS_A_LOT * len(data.lots) * data.hours.week, NEVER - 1)


@inline
def station_done(data: ShopData, begin: int, work: int) -> int:
    """The station cannot do so much work from `begin` on and end sooner."""
    if work == 0 or not station_has_shifts(data):
        return begin + work
    return _after_staffed_time(data, begin, work)


@inner
def _after_staffed_time(data: ShopData, begin: int, length: int) -> int:
    """The moment at which the station has been staffed for so long since `begin`."""
    while True:
        opens, closes, _ = stretch_from(data.hours, 0, data.hours.station_stretches, begin + 1)
        begin = max(begin, opens)
        if begin + length <= closes:
            return begin + length
        length -= closes - begin
        begin = closes


@inline
def batch_end(state: Interleaving, index: int, previous_end: int, least_end: int) -> int:
    """The first possible end from `least_end` on. `previous_end` is that of the batch before it in the list."""
    batch = state.batches[index]
    free = state.data.ovens[batch.oven].available
    setup = state.data.ovens[batch.oven].setup
    if index > 0 and state.batches[index - 1].oven == batch.oven:
        free = previous_end
        setup = state.loads[state.batches[index - 1].members].setup
    return earliest_end(state.data, state.loads[batch.members], batch.oven, free, setup, least_end)


def _may_finish(data: ShopData) -> Flags:
    """One of a batch's lots goes last, and must be able to wait for all the others."""
    lots = data.lots
    is_member = (np.arange(2 ** len(lots))[:, None] >> np.arange(len(lots)) & 1) == 1
    most_work = np.where(is_member, lots.finishing + lots.max_wait, -NEVER).max(axis=1)
    return np.asarray(is_member @ lots.finishing <= most_work)
