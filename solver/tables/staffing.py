"""When someone is there: a weekly pattern of shifts and its days off, as stretches of time."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time

from solver.tables.rows import WEEK, DayOff, Shift
from solver.tables.tolerance import TOLERANCE
from solver.tables.words import UNIT_SECONDS

Stretch = tuple[float, float]  # from and to, both included

SECONDS_A_DAY = UNIT_SECONDS["days"]
WHOLE_DAYS = (Shift(time(0), time(0)),)  # what days off are taken from where there are no shifts


class Staffing:
    """The staffed time of one oven, or of the station. Moments are in time units after the plan start."""

    def __init__(
        self, shifts: Sequence[Shift], days_off: Iterable[DayOff], plan_start: datetime | None, time_unit: str
    ) -> None:
        """Without a plan start, shifts mean nothing, and someone is always there."""
        start = plan_start or datetime.min
        self._days_off = {(row.day - start.date()).days for row in days_off}
        self.always = plan_start is None or not (shifts or self._days_off)
        self._shifts = [(shift, *seconds_of(shift)) for shift in shifts or WHOLE_DAYS]
        self._first_weekday = start.weekday()
        self._start_second = second_of_day(start.time())
        self._unit = UNIT_SECONDS[time_unit]

    def stretches(self, start: float, end: float) -> list[Stretch]:
        """The staffed time between two moments, in order. Shifts that touch are one stretch."""
        if self.always:
            return [(start, end)]
        days = range(self._day_of(start - TOLERANCE) - 1, self._day_of(end + TOLERANCE) + 1)
        merged: list[Stretch] = []
        for begins, ends in sorted(shift for day in days for shift in self._shifts_on(day)):
            if merged and begins <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(merged[-1][1], ends))
            else:
                merged.append((begins, ends))
        touching = (each for each in merged if each[0] <= end + TOLERANCE and each[1] >= start - TOLERANCE)
        return [(max(begins, start), min(ends, end)) for begins, ends in touching]

    def covers(self, start: float, end: float) -> bool:
        """Whether someone is there all the time from one moment to the other."""
        return any(
            begins <= start + TOLERANCE and end <= ends + TOLERANCE for begins, ends in self.stretches(start, end)
        )

    def next_staffed(self, moment: float) -> float:
        """The moment itself if someone is there then, and else the beginning of the next shift."""
        if self.always:
            return moment
        # Each day off can take away one week's shift, so this many days surely hold one.
        first_day = self._day_of(moment - TOLERANCE) - 1
        soonest = math.inf
        for day in range(first_day, first_day + len(WEEK) * (len(self._days_off) + 2)):
            for begins, ends in self._shifts_on(day):
                if ends >= moment - TOLERANCE:
                    soonest = min(soonest, begins)
            if soonest < math.inf:
                break
        return moment if soonest <= moment + TOLERANCE else soonest

    def _day_of(self, moment: float) -> int:
        """Day 0 is that of the plan start."""
        return math.floor((moment * self._unit + self._start_second) / SECONDS_A_DAY)

    def _shifts_on(self, day: int) -> Iterator[Stretch]:
        """Those that begin on the day."""
        if day in self._days_off:
            return
        midnight = day * SECONDS_A_DAY - self._start_second
        for shift, begins, ends in self._shifts:
            if (self._first_weekday + day) % len(WEEK) in shift.days:
                yield (midnight + begins) / self._unit, (midnight + ends) / self._unit


def second_of_day(clock: time) -> int:
    """Whole seconds after midnight."""
    return clock.hour * UNIT_SECONDS["hours"] + clock.minute * UNIT_SECONDS["minutes"] + clock.second


def seconds_of(shift: Shift) -> tuple[int, int]:
    """When it begins and ends, after the midnight before it begins."""
    begins = second_of_day(shift.start)
    ends = second_of_day(shift.end)
    return begins, ends if ends > begins else ends + SECONDS_A_DAY
