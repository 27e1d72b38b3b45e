"""A parsed row's values as the shop takes them: in its units, and names in their first spelling."""

from datetime import date, datetime, time, timedelta
from typing import Any

from solver.sheets.cells.values import Measured, Rate, Value
from solver.sheets.columns import (
    CHANGEOVERS,
    DAYS_OFF,
    DOWNTIME,
    LOTS,
    OVENS,
    PART_PINS,
    RECIPES,
    SHIFTS,
    Table,
)
from solver.sheets.options import Findings
from solver.sheets.reading.names import Names
from solver.sheets.reading.plan_start import as_moment
from solver.sheets.reading.records import EXCEL_DIGITS, ParsedRow
from solver.sheets.reading.size_units import SIZES, SizeUnits
from solver.tables import (
    UNIT_SECONDS,
)

SHORT_TIME = 1e-3
TAKEN_AS_THEY_ARE = (bool, time, tuple)  # values that have no unit
# What stands in for a cell that has a fault, so that the rest of its row is still checked.
STAND_INS: dict[Table, dict[str, Any]] = {
    LOTS: {"name": "", "oven_time": SHORT_TIME},
    OVENS: {"name": "", "capacity": 1e9},
    DOWNTIME: {"oven": "", "start": -1e6, "end": 1e6},
    CHANGEOVERS: {"from_recipe": "", "to_recipe": "", "time": 0},
    RECIPES: {"name": "", "oven_time": SHORT_TIME},
    SHIFTS: {"start": time(), "end": time()},
    DAYS_OFF: {"day": date(2000, 1, 1)},
    PART_PINS: {"part": "", "fixed_oven": "", "fixed_start": 0},
}
# The fields in which a date without a time means the end of that day, and what a notice calls them.
DAY_ENDS = {"due": "A Due", "end": "A downtime's To", "load_by": "A Load by", "available_until": "An Available until"}


class Converter:
    """Knows the shop's units and names, and reports to `findings` what it assumes."""

    def __init__(
        self, unit: str, plan_start: datetime | None, names: Names, size_units: SizeUnits, findings: Findings
    ) -> None:
        self._unit = unit
        self._plan_start = plan_start
        self._names = names
        self._size_units = size_units
        self._findings = findings

    def number(self, value: Value, end_of_day: bool = False) -> float:
        """An amount as it is, and a duration or moment in the shop's time unit."""
        if isinstance(value, float):
            return value
        unit_seconds = UNIT_SECONDS[self._unit]
        if isinstance(value, Measured):
            if value.unit_seconds == unit_seconds:
                return value.amount
            return value.amount * value.unit_seconds / unit_seconds
        if isinstance(value, Rate):
            return _scaled(value.amount, unit_seconds / value.unit_seconds)
        if isinstance(value, (time, tuple)):
            raise TypeError(f"{value} is no amount, duration or moment.")
        if isinstance(value, date):
            moment = as_moment(value)
            if end_of_day:
                moment += timedelta(days=1)
            value = moment - (self._plan_start or datetime.min)
        if isinstance(value, timedelta):
            return value / timedelta(seconds=unit_seconds)
        return float(value)

    def oven_name(self, text: str) -> str:
        """The name as the table of ovens spells it, or the text itself if there is no such oven."""
        return self._names.oven(text)

    def values(self, record: ParsedRow) -> dict[str, Any]:
        """By field; further amounts and limits are each gathered in a dictionary."""
        values: dict[str, Any] = {}
        for name, value in record.values.items():
            group, _, further = name.partition(".")
            if further:
                values.setdefault(group, {})[further] = _scaled(self.number(value), record.found.factors.get(name, 1))
            elif isinstance(value, str):
                values[name] = self._names.spelled(record.found, name, value)
            elif isinstance(value, TAKEN_AS_THEY_ARE) or record.found.table is DAYS_OFF:
                values[name] = value
            else:
                values[name] = self._quantity(record, name, value)
        return values

    def row(self, record: ParsedRow) -> dict[str, Any]:
        """As `values`, with a stand-in for each cell that has a fault."""
        if not record.errors:
            return self.values(record)
        stand_ins = {name: value for name, value in STAND_INS[record.found.table].items() if name in record.errors}
        return stand_ins | self.values(record)

    def _quantity(self, record: ParsedRow, name: str, value: Value) -> float:
        whole_day = name in DAY_ENDS and isinstance(value, date) and not isinstance(value, datetime)
        if whole_day:
            self._findings.notice(f"{DAY_ENDS[name]} that shows no time of day means the end of that day.")
        number = self.number(value, whole_day)
        if name in SIZES and record.found.table is not OVENS:
            return number * self._size_units.factor(record, name)
        return int(number) if name == "max_lots" and number % 1 == 0 else number


def _scaled(amount: float, factor: float) -> float:
    """Without the noise of floats, which would put 1.1 m above 1,100 mm."""
    return amount if factor == 1 else float(f"{amount * factor:.{EXCEL_DIGITS}g}")
