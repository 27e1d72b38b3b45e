"""What the dispatching rules share: a plan that grows batch by batch, for whichever oven is free first."""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    ANY_END,
    NEVER,
    NONE,
    Flags,
    Ints,
    Load,
    PinData,
    Problem,
    Record,
    RecordArray,
    ShopData,
    Timetable,
    add_to_load,
    changeover_time,
    clear_load,
    copy_load,
    delay_to_pin,
    earliest_end,
    earliest_slot,
    inline,
    inner,
    may_join,
    new_timetable,
)


class OvenState(Record):
    """An oven after the batches so far."""

    done: int  # with its last batch
    free: int  # when it next chooses a batch, which is later while it waits for lots; NEVER once it can take no more
    setup: int
    next_pin: int  # no pin before this row is still to come on this oven


class OpenBatch(Load):
    """The batch that is being filled."""

    work: int  # its lots' time on the station
    latest_done: int  # how long after its end the station may be done with the most patient of them
    station_free: int  # after the batches so far


class Dispatcher(NamedTuple):
    """A plan in the making."""

    data: ShopData
    pins: RecordArray[PinData]
    ovens: RecordArray[OvenState]
    batch: RecordArray[OpenBatch]  # one record
    scratch: RecordArray[Load]  # one record
    is_open: Flags  # [lot, oven]: the lot may use the oven, and has not been found too late for it
    members: Ints  # the open batch's lots
    table: Timetable  # `oven` is NONE for a lot that still waits, or in the end is unplanned


def new_dispatcher(problem: Problem) -> Dispatcher:
    """With all lots waiting."""
    data = problem.data
    ovens = OvenState.array(len(data.ovens))
    ovens.free[:] = data.ovens.available
    ovens.done[:] = data.ovens.available
    ovens.setup[:] = data.ovens.setup
    table = new_timetable(len(data.lots))
    table.oven[:] = NONE
    members = np.zeros(len(data.lots), np.int64)
    return Dispatcher(data, problem.pins, ovens, OpenBatch.array(1), Load.array(1), data.allowed.copy(), members, table)


@inline
def first_free_oven(dispatcher: Dispatcher) -> int:
    """Of those that are free equally soon, the first."""
    first = 0
    for oven in range(len(dispatcher.ovens)):
        if dispatcher.ovens[oven].free < dispatcher.ovens[first].free:
            first = oven
    return first


@inline
def open_batch(dispatcher: Dispatcher) -> None:
    """Begins an empty batch."""
    batch = dispatcher.batch[0]
    clear_load(batch)
    batch.work = 0
    batch.latest_done = 0


@inline
def take(dispatcher: Dispatcher, index: int, oven: int) -> bool:
    """Adds the lot to the open batch if the rules allow it in this oven."""
    batch = dispatcher.batch[0]
    if not may_join(dispatcher.data, batch, index, oven):
        return False
    if dispatcher.data.has_windows and batch.count and not _keeps_its_start(dispatcher, index, oven):
        return False
    lot = dispatcher.data.lots[index]
    dispatcher.members[batch.count] = index
    if lot.finishing:
        if not _waits_hold(dispatcher, batch.count + 1, batch.work + lot.finishing):
            return False
        batch.work += lot.finishing
        batch.latest_done = max(batch.latest_done, lot.max_wait + lot.finishing)
    add_to_load(dispatcher.data, batch, index)
    return True


@inline
def end_of_open_batch(dispatcher: Dispatcher, oven: int) -> int:
    """It is held back for the station only roughly, as the plan gets its exact times later. It may be NEVER."""
    batch = dispatcher.batch[0]
    state = dispatcher.ovens[oven]
    least_end = batch.station_free + batch.work - batch.latest_done if batch.work else ANY_END
    end = earliest_end(dispatcher.data, batch, oven, state.done, state.setup, least_end)
    if end == NEVER:
        return earliest_end(dispatcher.data, batch, oven, state.done, state.setup, ANY_END)
    return end


@inner
def start_alone(dispatcher: Dispatcher, index: int, oven: int) -> int:
    """When the lot could start by itself once the oven next chooses, if it needed no changeover; or NEVER."""
    load = dispatcher.scratch[0]
    clear_load(load)
    add_to_load(dispatcher.data, load, index)
    return earliest_slot(dispatcher.data, load, oven, dispatcher.ovens[oven].free, 0, ANY_END)[0]


@inner
def _keeps_its_start(dispatcher: Dispatcher, index: int, oven: int) -> bool:
    """Whether the open batch can start as soon with the lot as without it."""
    data = dispatcher.data
    state = dispatcher.ovens[oven]
    load = dispatcher.scratch[0]
    copy_load(data, load, dispatcher.batch[0])
    changeover = changeover_time(data, state.setup, load.setup)
    start, _ = earliest_slot(data, load, oven, state.done, changeover, ANY_END)
    add_to_load(data, load, index)
    return earliest_slot(data, load, oven, state.done, changeover, ANY_END)[0] <= max(start, state.free) < NEVER


@inner
def start_batch(dispatcher: Dispatcher, oven: int, waiting: Ints, left: int) -> int:
    """Runs the open batch, unless a pin is in its way: then that runs instead.

    If it has no possible start, the oven is closed to its first lot, as the oven will only be free later from now on.
    The first `left` lots of `waiting` are those that wait. Returns how many still do.
    """
    pins = dispatcher.pins
    table = dispatcher.table
    state = dispatcher.ovens[oven]
    batch = dispatcher.batch[0]
    end = end_of_open_batch(dispatcher, oven)
    if end == NEVER:
        dispatcher.is_open[dispatcher.members[0], oven] = False
        return left
    while state.next_pin < len(pins) and pins[state.next_pin].oven != oven:
        state.next_pin += 1
    if state.next_pin < len(pins) and delay_to_pin(dispatcher.data, pins[state.next_pin], end, batch.setup) > 0:
        state.done = max(state.done, pins[state.next_pin].end)
        state.free = max(state.free, state.done)
        state.setup = pins[state.next_pin].setup
        state.next_pin += 1
        return left

    state.done = end
    state.free = max(state.free, end)
    state.setup = batch.setup
    turn = max(end, batch.station_free)
    if batch.work:
        batch.station_free = turn + batch.work
    for place in range(batch.count):
        lot = dispatcher.members[place]
        table.oven[lot] = oven
        table.out[lot] = end
        table.finishing[lot] = turn
    still_waiting = 0
    for place in range(left):
        if table.oven[waiting[place]] == NONE:
            waiting[still_waiting] = waiting[place]
            still_waiting += 1
    return still_waiting


@inner
def _waits_hold(dispatcher: Dispatcher, count: int, work: int) -> bool:
    """Whether the first `count` members can be finished in time, those with the earliest limit first."""
    lots = dispatcher.data.lots
    for place in range(count):
        lot = lots[dispatcher.members[place]]
        limit = lot.max_wait + lot.finishing
        if limit < work:
            work_by_then = 0
            for other_place in range(count):
                other = lots[dispatcher.members[other_place]]
                if other.max_wait + other.finishing <= limit:
                    work_by_then += other.finishing
            if work_by_then > limit:
                return False
    return True
