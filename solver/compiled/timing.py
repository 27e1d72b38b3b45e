"""When a batch can start and how long it lasts: the one place that decides it."""

from solver.compiled.floor import NEVER, Floor
from solver.compiled.jit import Ints, Records, inline, kernel


@inline
def next_stop(stops: Records, first: int, last: int, time: int) -> int:
    """The first of the stops `first` to `last` that ends after `time`; `last` if there is none."""
    while first < last:
        middle = (first + last) >> 1
        if stops[middle].end <= time:
            first = middle + 1
        else:
            last = middle
    return first


@inline
def first_gap(stops: Records, first: int, last: int, begin: int, length: int) -> int:
    """The earliest moment from `begin` at which `length` ticks touch no stop."""
    stop = next_stop(stops, first, last, begin)
    while stop < last and stops[stop].start < begin + length:
        begin = stops[stop].end
        stop += 1
    return begin


@inline
def earliest_end(floor: Floor, oven: int, free: int, change: int, release: int, time: int) -> int:
    """The end of a batch with this release and longest oven time, after a changeover of `change`."""
    spec = floor.ovens[oven]
    block = change + spec.load_time + time
    return first_gap(floor.stops, spec.first_stop, spec.last_stop, max(free, release - change), block) + block


@kernel
def ends_alone(floor: Floor, ends: Ints) -> None:
    """Fills in when each lot would be out if it had the shop to itself and needed no changeover."""
    for index in range(len(floor.lots)):
        lot = floor.lots[index]
        ends[index] = NEVER
        for oven in range(len(floor.ovens)):
            if floor.allowed[index, oven]:
                end = earliest_end(floor, oven, floor.ovens[oven].available, 0, lot.release, lot.time)
                ends[index] = min(ends[index], end)
