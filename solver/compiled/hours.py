"""A shop's shifts and days off as staffed stretches in ticks, listed until only the weekly pattern is left."""

from collections.abc import Iterator, Sequence
from datetime import time

import numpy as np

from solver.compiled.data import NEVER, Period, StaffedHours
from solver.compiled.jit import Ints
from solver.compiled.scale import Scale
from solver.model import Shop
from solver.tables import UNIT_SECONDS, WEEK, Shift

DAY = UNIT_SECONDS["days"]
# In weeks. A stretch is shorter than a week unless it never ends, so a day off is felt for no longer than that.
MARGIN = 2
LISTED_REPEATS = 3  # enough to look up any moment of the first, and the stretches before and after it
EVERY_DAY = (Shift(time(0), time(0)),)


class Roster:
    """Unrolls the shifts of each oven and of the station. Day 0 is that of the plan start."""

    def __init__(self, shop: Shop) -> None:
        self._unit = UNIT_SECONDS[shop.time_unit]
        start = shop.plan_start
        self._first_weekday = start.weekday() if start else 0
        self._start_second = _seconds(start.time()) if start else 0
        self._days_off = [(row.day - start.date()).days for row in shop.days_off] if start else []
        self._repeats_from_day = max([0, *self._days_off]) + MARGIN * len(WEEK)

        common = [shift for shift in shop.shifts if shift.oven is None] or (EVERY_DAY if shop.days_off else ())
        self._patterns: dict[str | None, Sequence[Shift]] = {None: common}
        for name in dict.fromkeys(shift.oven for shift in shop.shifts if shift.oven is not None):
            self._patterns[name] = [shift for shift in shop.shifts if shift.oven == name]
        self._owners = [oven.name if oven.name in self._patterns else None for oven in shop.ovens]

    def times(self) -> Iterator[float]:
        """In time units. A scale that has these has the ends of all stretches."""
        for pattern in self._patterns.values():
            for shift in pattern:
                yield DAY / self._unit
                yield from ((_seconds(clock) - self._start_second) / self._unit for clock in (shift.start, shift.end))

    def in_ticks(self, scale: Scale) -> tuple[StaffedHours, list[range]]:
        """All stretches, and each oven's rows of them. One without shifts has no rows."""
        rows: dict[str | None, range] = {}
        opens: list[int] = []
        closes: list[int] = []
        for owner, pattern in self._patterns.items():
            first = len(opens)
            if pattern:
                starts, ends = self._stretches(pattern)
                opens += scale.down(starts / self._unit).tolist()
                closes += scale.limits(ends / self._unit).tolist()
                if ends[-1] - starts[-1] > len(WEEK) * DAY:  # someone is there around the clock
                    closes[-1] = NEVER
            rows[owner] = range(first, len(opens))
        stretches = Period.array(len(opens))
        stretches.start[:] = opens
        stretches.end[:] = closes
        day = int(scale.down([DAY / self._unit])[0]) if opens else 0
        hours = StaffedHours(stretches, len(rows[None]), self._repeats_from_day * day, len(WEEK) * day)
        return hours, [rows[owner] for owner in self._owners]

    def _stretches(self, pattern: Sequence[Shift]) -> tuple[Ints, Ints]:
        """Their starts and ends in seconds after the plan start, with shifts that touch merged."""
        days = np.arange(-MARGIN * len(WEEK), self._repeats_from_day + LISTED_REPEATS * len(WEEK))
        days = days[~np.isin(days, self._days_off)]
        starts_by_shift = []
        ends_by_shift = []
        for shift in pattern:
            midnights = DAY * days[np.isin((days + self._first_weekday) % len(WEEK), shift.days)] - self._start_second
            begins = _seconds(shift.start)
            length = (_seconds(shift.end) - begins) % DAY or DAY
            starts_by_shift.append(midnights + begins)
            ends_by_shift.append(midnights + begins + length)
        starts = np.concatenate(starts_by_shift)
        order = np.argsort(starts)
        starts = starts[order]
        ends = np.maximum.accumulate(np.concatenate(ends_by_shift)[order])
        has_gap_after = starts[1:] > ends[:-1]
        return starts[np.r_[True, has_gap_after]], ends[np.r_[has_gap_after, True]]


def _seconds(clock: time) -> int:
    return clock.hour * UNIT_SECONDS["hours"] + clock.minute * UNIT_SECONDS["minutes"] + clock.second
