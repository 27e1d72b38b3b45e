"""One cell as the value that its column expects."""

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from solver.sheets.cells import numerals
from solver.sheets.cells.conventions import Conventions
from solver.sheets.cells.dates import date_readings
from solver.sheets.columns import Column
from solver.sheets.formats.grid import Cell, Padded, Unreadable, shown
from solver.sheets.headers import SECONDS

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
    unit_seconds: int


Value = str | float | Measured | timedelta | date  # a plain number is in the shop's time unit


class Misfit(Exception):
    """The cell is not what its column expects."""


def parse(cell: Cell, column: Column, unit: str, conventions: Conventions) -> Value | None:
    if isinstance(cell, Unreadable):
        raise Misfit(f"{column.title} is {cell.shown}. {cell.remedy}")
    if column.kind in ("name", "names"):
        return shown(cell)
    value: Value | None = cell.value if isinstance(cell, Padded) else cell
    if isinstance(value, str):
        text = numerals.tidy(value)
        if (text in NOTHING or not text) and not column.required:
            return None
        value = _from_text(text, column, conventions)
    if isinstance(value, float | int) and column.kind == "moment" and 20_000_000 < value < 21_000_000:
        value = _from_text(shown(value), column, conventions)
    if isinstance(value, float | int) and abs(value) < 1e11:
        return Measured(value, SECONDS[unit]) if unit in SECONDS and column.kind != "amount" else value
    if isinstance(value, timedelta) and column.kind != "amount":
        return value
    if isinstance(value, date) and column.kind == "moment" and 1970 <= value.year <= 2500:
        return value
    raise Misfit(f"{column.title} is '{shown(cell)[:60]}'; expected {EXPECTED[column.kind]}.")


def _from_text(text: str, column: Column, conventions: Conventions) -> Value | None:
    if column.kind == "moment" and (days := date_readings(text)):
        if conventions.dates not in days:
            raise Misfit(f"{column.title} is '{text}', but this file's dates are {conventions.dates}. Retype it.")
        day = days[conventions.dates]
        if isinstance(day, datetime) and day.tzinfo and 1 < day.year < 9999:
            return day.astimezone(conventions.zone).replace(tzinfo=None)
        return day
    if (value := numerals.number(text, conventions.decimal)) is not None:
        return value
    seconds = numerals.seconds(text, conventions.decimal)
    return timedelta(seconds=seconds) if seconds is not None and math.fabs(seconds) < 1e13 else None
