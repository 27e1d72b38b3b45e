"""Days of the week and times of day, as Shifts gives them."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta

from solver.sheets.cells.dates import date_readings
from solver.sheets.cells.numerals import tidy
from solver.sheets.formats.grid import Cell, shown
from solver.sheets.headers import DAY
from solver.tables import WEEK

DAY_SPELLINGS = (
    "mon monday mo montag",
    "tue tuesday tu tues di dienstag",
    "wed wednesday we weds mi mittwoch",
    "thu thursday th thur thurs do donnerstag",
    "fri friday fr freitag",
    "sat saturday sa samstag",
    "sun sunday su so sonntag",
)
DAY_NUMBERS = {name: day for day, names in enumerate(DAY_SPELLINGS) for name in names.split()}
# Words for several days, and the range that each stands for.
DAY_GROUPS = {
    r"\b(?:weekdays?|work(?:ing)? ?days)\b": "mon-fri",
    r"\bweekends?\b": "sat-sun",
    r"\b(?:daily|every ?day|all days|all|täglich)\b|\*": "mon-sun",
}
RANGE_SIGN = re.compile(r" ?[-–—] ?| (?:to|through|thru|bis) ")
LIST_SIGN = re.compile(r"[,;/&+| ]+")
NAMED_TIMES = {"noon": "12:00", "midnight": "0:00"}
HOURS_A_DAY = 24
ANY_DAY = "2000-01-01"  # a time of day is read as part of a date


def weekdays(text: str) -> tuple[int, ...] | None:
    """The days in a tidied text such as "mon-wed, sat", from 0 for Monday. None if any word of it is no day."""
    for words, span in DAY_GROUPS.items():
        text = re.sub(words, span, text)
    text = RANGE_SIGN.sub("-", text.replace(".", "").replace(" and ", ","))
    days: list[int] = []
    for span in filter(None, LIST_SIGN.split(text)):
        ends = [DAY_NUMBERS.get(name, DAY_NUMBERS.get(name.removesuffix("s"))) for name in span.split("-")]
        first = ends[0]
        last = ends[-1]
        if first is None or last is None or len(ends) > 2:
            return None
        # A range such as Fri-Mon passes the end of the week.
        days += [(first + step) % len(WEEK) for step in range((last - first) % len(WEEK) + 1)]
    return tuple(dict.fromkeys(days)) or None


def weekdays_text(days: Sequence[int]) -> str:
    """The inverse of `weekdays`, as in "Mon-Wed, Sat"."""
    runs: list[list[int]] = []
    for day in dict.fromkeys(days):
        if runs and day == (runs[-1][-1] + 1) % len(WEEK):
            runs[-1].append(day)
        else:
            runs.append([day])
    names = [spellings.split()[0].capitalize() for spellings in DAY_SPELLINGS]
    return ", ".join(names[run[0]] if len(run) == 1 else f"{names[run[0]]}-{names[run[-1]]}" for run in runs)


def time_of_day(cell: Cell) -> time | None:
    """Reads an Excel time, a whole hour, and text such as 6:30, 06.30, 0630 or 6 pm. 24:00 is midnight."""
    if isinstance(cell, float | int):
        return _from_number(cell)
    if isinstance(cell, timedelta):
        seconds = round(cell.total_seconds())
        return (datetime.min + timedelta(seconds=seconds)).time() if 0 <= seconds <= DAY else None
    text = tidy(shown(cell))
    text = NAMED_TIMES.get(text, text)
    text = re.sub(r"^([0-9]{1,2})(?: ?h| uhr)?$", r"\1:00", text)
    text = re.sub(r"^([0-9]{2})([0-9]{2})$", r"\1:\2", text)
    moment = date_readings(f"{ANY_DAY} {text}").get("day-first")
    return moment.time() if isinstance(moment, datetime) and not moment.tzinfo else None


def time_text(clock: time) -> str:
    """The inverse of `time_of_day`."""
    return clock.isoformat("auto" if clock.second or clock.microsecond else "minutes")


def _from_number(value: float) -> time | None:
    """A number below 1 is an Excel time that lost its format. 6.3 may be 6:18 or 6:30, so it is neither."""
    if 0 < value < 1:
        return time_of_day(timedelta(days=value))
    return time(int(value) % HOURS_A_DAY) if 0 <= value <= HOURS_A_DAY and value % 1 == 0 else None
