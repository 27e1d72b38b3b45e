"""When a batch can start, and when it is then out.

A batch starts in staffed time, and is out at the first staffed moment from the end of its cycle. So a later start
never gives an earlier end, but an earlier start may be forbidden: its lots would wait past their Max oven time, or an
attended run would cross the end of its stretch. The rule therefore looks for the earliest *allowed* start. There may
be none, which gives the end NEVER.

Searches and proofs lean on one property: an oven that is free sooner never makes a batch end later.
"""

from typing import NamedTuple

from solver.compiled.branching import rarely
from solver.compiled.data import NEVER, PinData, ShopData
from solver.compiled.jit import inline, inner
from solver.compiled.rules.duration import changeover_time, cycle_time
from solver.compiled.rules.load import Load
from solver.compiled.rules.periods import first_gap, last_hope, next_period, stretch_from

ANY_END = -NEVER  # as `least_end`, for a batch that nothing holds back


class Needs(NamedTuple):
    """What the staffed hours ask of a batch in one oven."""

    cycle: int
    longest_stay: int  # from its start until it is out
    load_by: int


@inline
def earliest_end(data: ShopData, load: Load, oven: int, free: int, setup: int, least_end: int) -> int:
    """The batch's first possible end from `least_end` on, in an oven that is free and set up as given; or NEVER."""
    return earliest_slot(data, load, oven, free, changeover_time(data, setup, load.setup), least_end)[1]


@inline
def earliest_slot(data: ShopData, load: Load, oven: int, free: int, changeover: int, least_end: int) -> tuple[int, int]:
    """The earliest start with an end from `least_end` on, and that end; or NEVER twice.

    The changeover, of the given length, may run before the lots are released, and needs nobody there.
    """
    spec = data.ovens[oven]
    cycle = cycle_time(data, load, oven)
    start = max(free + changeover, load.release)
    if rarely(spec.has_shifts):
        needs = Needs(cycle, spec.load_time + load.max_time, load.load_by)
        return _earliest_staffed_slot(data, oven, needs, changeover, start, least_end)
    begin = max(start, least_end - cycle) - changeover
    start = first_gap(data.stops, spec.first_stop, spec.last_stop, begin, changeover + cycle) + changeover
    if rarely(data.has_windows) and (start > load.load_by or start + cycle > spec.available_until):
        return NEVER, NEVER
    return start, start + cycle


@inline
def latest_slot(data: ShopData, load: Load, oven: int, latest_end: int) -> tuple[int, int]:
    """The latest allowed start with an end by `latest_end`, and that end.

    It looks at neither stops nor releases: the caller must know of a possible slot that ends by then, with no stop
    between that and `latest_end`.
    """
    spec = data.ovens[oven]
    cycle = cycle_time(data, load, oven)
    latest_end = min(latest_end, spec.available_until)
    if spec.has_shifts:
        return _latest_staffed_slot(data, oven, Needs(cycle, spec.load_time + load.max_time, load.load_by), latest_end)
    start = min(latest_end - cycle, load.load_by)
    return start, start + cycle


@inline
def latest_start(data: ShopData, load: Load, oven: int, end: int) -> int:
    """No batch of this load that ends then starts later. One that waits to be unloaded starts sooner."""
    return end - cycle_time(data, load, oven)


@inline
def next_staffed(data: ShopData, oven: int, time: int) -> int:
    """The first moment from `time` at which someone is at the oven."""
    spec = data.ovens[oven]
    if not spec.has_shifts:
        return time
    return max(time, stretch_from(data.hours, spec.first_stretch, spec.last_stretch, time)[0])


@inline
def opening_before(data: ShopData, oven: int, time: int) -> int:
    """When the oven's last staffed stretch opened, at or before `time`; ANY_END if there is none, or no shifts."""
    spec = data.ovens[oven]
    if not rarely(spec.has_shifts):
        return ANY_END
    opens, _, closed_before = stretch_from(data.hours, spec.first_stretch, spec.last_stretch, time)
    if opens <= time:
        return opens
    if closed_before == -NEVER:
        return ANY_END
    return stretch_from(data.hours, spec.first_stretch, spec.last_stretch, closed_before)[0]


@inline
def delay_to_pin(data: ShopData, pin: PinData, free: int, setup: int) -> int:
    """By how much an oven that is free and set up as given misses the pin's start; at most 0 if it does not."""
    return max(free, pin.clear_from) + changeover_time(data, setup, pin.setup) - pin.start


@inner
def _earliest_staffed_slot(
    data: ShopData, oven: int, needs: Needs, changeover: int, start: int, least_end: int
) -> tuple[int, int]:
    """Each rule that a start breaks names the next start that could keep it."""
    spec = data.ovens[oven]
    hours = data.hours
    if least_end > start + needs.cycle:
        opens, _, closed_before = stretch_from(hours, spec.first_stretch, spec.last_stretch, least_end)
        # A cycle that ends at any time of the night is out in the morning.
        cycle_end = least_end if opens < least_end else closed_before + 1
        start = max(start, cycle_end - needs.cycle)
    give_up = min(needs.load_by, last_hope(hours, max(start, spec.stops_over + changeover)))
    while True:
        opens, closes, _ = stretch_from(hours, spec.first_stretch, spec.last_stretch, start)
        start = max(start, opens)
        end = start + needs.cycle
        if start > give_up or end > spec.available_until:
            return NEVER, NEVER
        if end > closes:
            if spec.attended:
                start = closes + 1
                continue
            end = max(end, stretch_from(hours, spec.first_stretch, spec.last_stretch, end)[0])
            if end > start + needs.cycle and end - start > needs.longest_stay:
                start = end - max(needs.longest_stay, needs.cycle)
                continue
        stop = next_period(data.stops, spec.first_stop, spec.last_stop, start - changeover)
        if stop < spec.last_stop and data.stops[stop].start < end:
            start = data.stops[stop].end + changeover
            continue
        return (start, end) if end <= spec.available_until else (NEVER, NEVER)


@inner
def _latest_staffed_slot(data: ShopData, oven: int, needs: Needs, latest_end: int) -> tuple[int, int]:
    """Each rule that a start breaks names the next earlier start that could keep it."""
    spec = data.ovens[oven]
    hours = data.hours
    start = min(latest_end - needs.cycle, needs.load_by)
    while start >= 0:
        opens, closes, closed_before = stretch_from(hours, spec.first_stretch, spec.last_stretch, start)
        end = start + needs.cycle
        if start < opens:
            start = closed_before
        elif end <= closes:
            return start, end
        elif spec.attended:
            start = closes - needs.cycle
        else:
            reopens, _, last_closed = stretch_from(hours, spec.first_stretch, spec.last_stretch, end)
            if reopens <= end or (reopens <= latest_end and reopens - start <= needs.longest_stay):
                return start, max(end, reopens)
            start = last_closed - needs.cycle
    return -NEVER, -NEVER
