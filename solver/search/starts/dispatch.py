"""Plans built batch by batch, for whichever oven is free first."""

import math
from typing import NamedTuple

import numpy as np

from solver.compiled import (
    NEVER,
    NONE,
    Ints,
    Problem,
    Records,
    ShopData,
    Timetable,
    by_reference,
    earliest_end_of_times,
    fields,
    inline,
    inner,
    kernel,
    new_timetable,
    records,
)

STATE = fields("free setup pin")
LOAD = fields("count room time max_time release work limit station")


class Desk(NamedTuple):
    """What the dispatcher works with."""

    data: ShopData
    pins: Records
    ovens: Records
    load: Records  # one record: the batch being filled
    members: Ints
    table: Timetable  # `oven` is NONE for a lot still waiting


def new_desk(problem: Problem) -> Desk:
    data, lots = problem.data, len(problem.lots)
    ovens = records(len(data.ovens), STATE)
    ovens.free, ovens.setup = data.ovens.available, data.ovens.setup
    table = new_timetable(lots)
    table.oven[:] = NONE
    return Desk(data, problem.pins, ovens, records(1, LOAD), np.zeros(lots, np.int64), table)


def by_urgency(problem: Problem) -> Ints:
    """By due date, then weight, then longest first; where completion counts, quickest for its weight."""
    lots = problem.data.lots
    due = [math.inf if lot.due is None else lot.due for lot in problem.lots]
    if problem.cost_measure == "total_completion":
        return np.lexsort((lots.time / np.maximum(lots.late_weight, 1e-9), due))
    return np.lexsort((-lots.time, -lots.late_weight, due))


def dispatch(problem: Problem, order: Ints) -> Timetable:
    """The first lot in `order` that is ready goes in, with those after it that are ready and fit."""
    desk = new_desk(problem)
    _dispatch(desk, order.copy())
    return desk.table


@kernel
def _dispatch(whole: Desk, waiting: Ints) -> None:
    desk = by_reference(whole)
    data, left = desk.data, len(waiting)
    while left:
        oven = free_first(desk)
        now, leader = NEVER, NONE
        for k in range(left):
            ready = max(desk.ovens[oven].free, data.lots[waiting[k]].release)
            if ready < now and data.allowed[waiting[k], oven]:
                now, leader = ready, waiting[k]
                if now == desk.ovens[oven].free:
                    break
        if leader == NONE:
            desk.ovens[oven].free = NEVER
        elif now > desk.ovens[oven].free:
            desk.ovens[oven].free = now  # another oven may take the lot meanwhile
        else:
            empty(desk, oven)
            take(desk, leader)
            for k in range(left):
                lot = data.lots[waiting[k]]
                joins = lot.recipe == data.lots[leader].recipe and lot.release <= now and waiting[k] != leader
                if joins and data.allowed[waiting[k], oven]:
                    take(desk, waiting[k])
            left = start_batch(desk, oven, waiting, left)


@inline
def free_first(desk: Desk) -> int:
    first = 0
    for oven in range(len(desk.ovens)):
        if desk.ovens[oven].free < desk.ovens[first].free:
            first = oven
    return first


@inline
def empty(desk: Desk, oven: int) -> None:
    load = desk.load[0]
    load.count = load.time = load.release = load.work = 0
    load.room, load.max_time, load.limit = desk.data.ovens[oven].capacity, NEVER, 0


@inline
def take(desk: Desk, index: int) -> bool:
    """Adds the lot to the load if the rules allow it."""
    load, lot = desk.load[0], desk.data.lots[index]
    time, max_time = max(load.time, lot.time), min(load.max_time, lot.max_time)
    if lot.demand > load.room or time > max_time:
        return False
    desk.members[load.count] = index
    if lot.finishing and not _waits_hold(desk, load.count + 1, load.work + lot.finishing):
        return False
    load.count += 1
    load.room -= lot.demand
    load.work += lot.finishing
    load.limit = max(load.limit, lot.max_wait + lot.finishing if lot.finishing else 0)
    load.time, load.max_time, load.release = time, max_time, max(load.release, lot.release)
    return True


@inner
def _waits_hold(desk: Desk, count: int, work: int) -> bool:
    """Whether the first `count` members can be finished in time, those with the earliest limit first."""
    lots = desk.data.lots
    for k in range(count):
        limit = lots[desk.members[k]].max_wait + lots[desk.members[k]].finishing
        if limit < work:
            ahead = 0
            for other in range(count):
                lot = lots[desk.members[other]]
                ahead += lot.finishing if lot.max_wait + lot.finishing <= limit else 0
            if ahead > limit:
                return False
    return True


@inline
def end_of_load(desk: Desk, oven: int) -> int:
    """Held back for the station, roughly: the plan gets its exact times later."""
    data, state, load = desk.data, desk.ovens[oven], desk.load[0]
    change = data.changeover[state.setup, data.lots[desk.members[0]].setup]
    held = load.station + load.work - load.limit - load.time - data.ovens[oven].load_time if load.work else 0
    return earliest_end_of_times(data, oven, state.free, change, max(load.release, held), load.time)


@inner
def start_batch(desk: Desk, oven: int, waiting: Ints, left: int) -> int:
    """Runs the load, unless a pin is in its way: then that runs instead. Returns how many lots still wait."""
    data, state, load = desk.data, desk.ovens[oven], desk.load[0]
    setup, end = data.lots[desk.members[0]].setup, end_of_load(desk, oven)
    while state.pin < len(desk.pins) and desk.pins[state.pin].oven != oven:
        state.pin += 1
    if state.pin < len(desk.pins):
        pin = desk.pins[state.pin]
        if max(end, pin.clear_from) + data.changeover[setup, pin.setup] > pin.start:
            state.free, state.setup = max(state.free, pin.end), pin.setup
            state.pin += 1
            return left
    state.free, state.setup, turn = end, setup, max(end, load.station)
    load.station = turn + load.work if load.work else load.station
    for k in range(load.count):
        lot = desk.members[k]
        desk.table.oven[lot], desk.table.out[lot], desk.table.finishing[lot] = oven, end, turn
    kept = 0
    for k in range(left):
        if desk.table.oven[waiting[k]] == NONE:
            waiting[kept] = waiting[k]
            kept += 1
    return kept
