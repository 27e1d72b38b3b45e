"""Look-ups in the stops and the staffed stretches, which the timing rules share."""

from solver.compiled.data import NEVER, Period, StaffedHours
from solver.compiled.jit import inline, inner
from solver.compiled.records import RecordArray

WEEKS_TO_TRY = 2  # once only the weekly pattern is left, what finds no place in so many weeks finds none ever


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


@inner
def stretch_from(hours: StaffedHours, first: int, last: int, time: int) -> tuple[int, int, int]:
    """The staffed stretch that holds the moment, or else the next one, among the rows from `first` up to `last`.

    Returns when it opens, when it closes, and when the one before it closed. Both ends belong to a stretch.
    """
    whole_weeks = 0
    if time >= hours.repeats_from + hours.week:
        whole_weeks = (time - hours.repeats_from) // hours.week * hours.week
    row = next_period(hours.stretches, first, last, time - whole_weeks - 1)
    stretch = hours.stretches[row]
    closed_before = hours.stretches[row - 1].end + whole_weeks if row > first else -NEVER
    return stretch.start + whole_weeks, stretch.end + whole_weeks, closed_before


@inline
def last_hope(hours: StaffedHours, time: int) -> int:
    """If the last stop and a search's first try lie before `time`, the search can be given up at this moment."""
    return max(time, hours.repeats_from) + WEEKS_TO_TRY * hours.week
