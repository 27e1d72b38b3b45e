"""When a batch can start.

Searches and proofs lean on one property: an oven that is free sooner never makes a batch end later.
"""

from solver.compiled.data import NEVER, Period, PinData, ShopData
from solver.compiled.jit import inline
from solver.compiled.records import RecordArray
from solver.compiled.rules.duration import changeover_time, cycle_time
from solver.compiled.rules.loading import Load

ANY_END = -NEVER  # as `least_end`, for a batch that nothing holds back


@inline
def earliest_end(data: ShopData, load: Load, oven: int, free: int, setup: int, least_end: int) -> int:
    """The batch's first possible end from `least_end` on, in an oven that is free and set up as given."""
    return end_after_changeover(data, load, oven, free, changeover_time(data, setup, load.setup), least_end)


@inline
def end_after_changeover(data: ShopData, load: Load, oven: int, free: int, changeover: int, least_end: int) -> int:
    """As `earliest_end`, for a changeover of the given length. It may run before the lots are released."""
    spec = data.ovens[oven]
    block = changeover + cycle_time(data, load, oven)
    begin = max(free, load.release - changeover, least_end - block)
    return first_gap(data.stops, spec.first_stop, spec.last_stop, begin, block) + block


@inline
def latest_start(data: ShopData, load: Load, oven: int, end: int) -> int:
    """No batch of this load that ends then starts later."""
    return end - cycle_time(data, load, oven)


@inline
def delay_to_pin(data: ShopData, pin: PinData, free: int, setup: int) -> int:
    """By how much an oven that is free and set up as given misses the pin's start; at most 0 if it does not."""
    return max(free, pin.clear_from) + changeover_time(data, setup, pin.setup) - pin.start


@inline
def next_period(periods: RecordArray[Period], first: int, last: int, time: int) -> int:
    """The first of the periods from `first` up to `last` that ends after `time`; `last` if there is none."""
    while first < last:
        middle = (first + last) >> 1
        if periods[middle].end <= time:
            first = middle + 1
        else:
            last = middle
    return first


@inline
def first_gap(stops: RecordArray[Period], first: int, last: int, begin: int, length: int) -> int:
    """The earliest moment from `begin` at which so many ticks touch none of the stops from `first` up to `last`."""
    stop = next_period(stops, first, last, begin)
    while stop < last and stops[stop].start < begin + length:
        begin = stops[stop].end
        stop += 1
    return begin
