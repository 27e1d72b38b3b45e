"""One cell as the value that its column expects."""

import math
from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, date, datetime, timedelta

from solver.sheets.cells import numerals
from solver.sheets.cells.conventions import Conventions
from solver.sheets.cells.dates import date_readings
from solver.sheets.columns import Column
from solver.sheets.formats.grid import Cell, Padded, Unreadable, shown
from solver.sheets.headers import SECONDS

TEXT_KINDS = ("name", "names")  # of the columns whose cells are taken as they are shown
YEARS = range(1970, 2501)  # a date outside them is taken for a mistake
COMPACT_DATES = (20_000_000, 21_000_000)  # a moment between these is a date such as 20270311
LARGEST_NUMBER = 1e11
LARGEST_SECONDS = 1e13  # within what a `timedelta` can hold
LONGEST_QUOTE = 60  # the characters of a cell that a message repeats
# What planners type for an empty cell.
NOTHING = ("-", "--", "–", "—", "n/a", "n.a.", "none", "null", "no limit")
EXPECTED = {
    "amount": "a number",
    "duration": "a time such as 6, 1:30 or 90 min",
    "moment": "a date and time such as 2027-03-11 14:00, or a number of time units after the plan start",
}


@dataclass(frozen=True)
class Measured:
    """A number under a header that names its unit."""

    amount: float
    unit_seconds: int  # the length of that unit


Value = str | float | Measured | timedelta | date  # a plain number is in the shop's time unit


class CellError(Exception):
    """The cell is not what its column expects."""


def parse(cell: Cell, column: Column, unit: str, conventions: Conventions) -> Value | None:
    """The cell's value, or None if it stands for nothing. `unit` is its header's. Raises `CellError`."""
    if isinstance(cell, Unreadable):
        raise CellError(f"{column.title} is {cell.shown}. {cell.remedy}")
    if column.kind in TEXT_KINDS:
        return shown(cell)
    value: Value | None = cell.value if isinstance(cell, Padded) else cell
    if isinstance(value, str):
        text = numerals.tidy(value)
        if (text in NOTHING or not text) and not column.required:
            return None
        value = _from_text(text, column, conventions)
    if isinstance(value, float | int) and column.kind == "moment" and COMPACT_DATES[0] < value < COMPACT_DATES[1]:
        value = _from_text(shown(value), column, conventions)
    if isinstance(value, float | int) and abs(value) < LARGEST_NUMBER:
        return Measured(value, SECONDS[unit]) if unit in SECONDS and column.kind != "amount" else value
    if isinstance(value, timedelta) and column.kind != "amount":
        return value
    if isinstance(value, date) and column.kind == "moment" and value.year in YEARS:
        return value
    raise CellError(f"{column.title} is '{shown(cell)[:LONGEST_QUOTE]}'; expected {EXPECTED[column.kind]}.")


def _from_text(text: str, column: Column, conventions: Conventions) -> Value | None:
    days = date_readings(text) if column.kind == "moment" else {}
    if days:
        if conventions.dates not in days:
            raise CellError(f"{column.title} is '{text}', but this file's dates are {conventions.dates}. Retype it.")
        day = days[conventions.dates]
        # In the calendar's first and last year, a change of zone could overflow.
        if isinstance(day, datetime) and day.tzinfo and MINYEAR < day.year < MAXYEAR:
            return day.astimezone(conventions.zone).replace(tzinfo=None)
        return day
    value = numerals.number(text, conventions.decimal)
    if value is not None:
        return value
    seconds = numerals.seconds(text, conventions.decimal)
    return timedelta(seconds=seconds) if seconds is not None and math.fabs(seconds) < LARGEST_SECONDS else None
