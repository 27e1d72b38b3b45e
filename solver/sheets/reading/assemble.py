"""Parsed records to a shop: units, defaults, and names that match whatever their case."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from solver.model import OBJECTIVES, Shop
from solver.sheets.cells.values import Measured, Value
from solver.sheets.columns import CHANGEOVERS, DOWNTIME, LOTS, OVENS, PLAN, SETTINGS, Table
from solver.sheets.headers import KILOGRAMS, SECONDS, key
from solver.sheets.options import Findings, ReadOptions
from solver.sheets.reading.records import ParsedRow
from solver.tables import UNIT_SECONDS, Changeover, Downtime, Fault, InputError, Lot, Oven, listing

MOST_SEPARATORS_IN_NAME = 2  # of an oven, in a list of ovens
# What stands in for a required cell that has a fault, so that the rest of its row is still checked.
STAND_INS: dict[Table, dict[str, Any]] = {
    LOTS: {"name": "", "oven_time": 1e-3},
    OVENS: {"name": "", "capacity": 1e9},
    DOWNTIME: {"oven": "", "start": -1e6, "end": 1e6},
    CHANGEOVERS: {"from_recipe": "", "to_recipe": "", "time": 0},
}


class ShopBuilder:
    """Builds the shop from the records of all tables, and reports to `findings` what it assumes or cannot use."""

    def __init__(self, records: list[ParsedRow], options: ReadOptions, findings: Findings) -> None:
        self.options = options
        self.findings = findings
        self.records: dict[Table, list[ParsedRow]] = {}
        for record in records:
            self.records.setdefault(record.found.table, []).append(record)
        self.plan = self.records.pop(PLAN, [])  # these records are no part of the shop
        self.left_out: list[str] = []
        self._leave_out()
        self.settings = self._settings()
        self.unit = self._time_unit()
        self.plan_start = self._plan_start()
        # Each oven and recipe keeps its first spelling, which is looked up by its `key`.
        self._ovens: dict[str, str] = {}
        self._recipes: dict[str, str] = {}
        for record in self._of(OVENS):
            name = str(record.values.get("name", ""))
            if name:
                self._ovens.setdefault(key(name), name)

    def shop(self) -> Shop | None:
        """The shop, or None if it cannot be built. It holds stand-ins if `findings` has faults."""
        lots = self._lots()
        ovens = self._build(OVENS, Oven)
        if not ovens and self.options.capacity is not None:
            ovens = [Oven("Oven", self.options.capacity)]
        downtime = self._build(DOWNTIME, Downtime)
        changeovers = self._build(CHANGEOVERS, Changeover)
        self._note_unused_recipes(lots, ovens, changeovers)
        replan_from = self._setting("replan_from")
        objective = self._objective()
        cell_faults = [
            record.fault(name, message)
            for records in self.records.values()
            for record in records
            for name, message in record.errors.items()
        ]
        self.findings.faults += cell_faults
        # Values that hang on an open question are guesses, and checking them would report false faults.
        guessed = any(question.option != "priority" for question in self.findings.questions)
        if guessed or not lots or not ovens:
            return None
        try:
            return Shop(
                lots, ovens, downtime, changeovers, self.plan_start, self.unit, replan_from, objective, self.left_out
            )
        except InputError as error:
            reported = {(fault.place, fault.field) for fault in cell_faults}
            placed = dict.fromkeys(self._placed(fault) for fault in error.faults)
            self.findings.faults += [fault for fault in placed if (fault.place, fault.field) not in reported]
            return None

    def number(self, value: Value, end_of_day: bool = False) -> float:
        """An amount as it is, and a duration or moment in the shop's time unit."""
        unit_seconds = UNIT_SECONDS[self.unit]
        if isinstance(value, Measured):
            if value.unit_seconds == unit_seconds:
                return value.amount
            return value.amount * value.unit_seconds / unit_seconds
        if isinstance(value, date):
            moment = _moment(value)
            if end_of_day:
                moment += timedelta(days=1)
            value = moment - (self.plan_start or datetime.min)
        if isinstance(value, timedelta):
            return value / timedelta(seconds=unit_seconds)
        return float(value)

    def oven_name(self, text: str) -> str:
        """The name as the table of ovens spells it, or the text itself if there is no such oven."""
        return self._ovens.get(key(text), text)

    def _of(self, table: Table) -> list[ParsedRow]:
        return self.records.get(table, [])

    def _leave_out(self) -> None:
        places = set(self.options.leave_out)
        kept = []
        for record in self._of(LOTS):
            if places and any(record.place(binding.column.field) in places for binding in record.bindings):
                self.left_out.append(str(record.values.get("name") or f"row {record.row}"))
            else:
                kept.append(record)
        self.records[LOTS] = kept

    def _settings(self) -> dict[str, ParsedRow]:
        settings: dict[str, ParsedRow] = {}
        for record in self._of(SETTINGS):
            for name, value in record.values.items():
                if name == "left_out":
                    self.left_out.append(str(value))
                    continue
                first = settings.setdefault(name, record)
                if first.values[name] != value:
                    record.errors[name] = f"This setting has another value in {first.place(name)}; keep one."
        return settings

    def _setting(self, name: str) -> Any:
        record = self.settings.get(name)
        return self._converted(record)[name] if record else None

    def _time_unit(self) -> str:
        record = self.settings.get("time_unit")
        if not record:
            return "hours"
        text = str(record.values["time_unit"])
        for unit, seconds in UNIT_SECONDS.items():
            if SECONDS.get(key(text)) == seconds:
                return unit
        record.errors["time_unit"] = f"Time unit is '{text}'; expected minutes, hours or days."
        return "hours"

    def _objective(self) -> str | None:
        text = self._setting("objective")
        if not text:
            return None
        for objective in OBJECTIVES.values():
            if key(text) in (objective.name, objective.name.replace("-", " "), key(objective.title)):
                return objective.name
        self.findings.notice(f"There is no objective '{text}', so that setting is not used.")
        return None

    def _plan_start(self) -> datetime | None:
        record = self.settings.get("plan_start")
        if record:
            value = record.values["plan_start"]
            if isinstance(value, date):
                return _moment(value)
            if value:
                record.errors["plan_start"] = f"Plan start is '{value}'; expected a date and time."
        return self._inferred_start() or self._first_batch_start()

    def _inferred_start(self) -> datetime | None:
        """A shop that has dates needs a plan start to count them from."""
        dated = [
            (name, _moment(value))
            for records in self.records.values()
            for record in records
            for name, value in record.values.items()
            if isinstance(value, date)
        ]
        if not dated:
            return None
        ready = [moment for name, moment in dated if name in ("release", "available_from")]
        start = min(ready) if ready else datetime.now().replace(minute=0, second=0, microsecond=0)
        why = "the earliest Release or Available from" if ready else "the current hour"
        self.findings.notice(f"Settings has no Plan start, so the plan starts at {why}: {start:%Y-%m-%d %H:%M}.")
        return start

    def _first_batch_start(self) -> datetime | None:
        starts = [record.values.get("start") for record in self.plan]
        moments = [_moment(start) for start in starts if isinstance(start, date)]
        if moments:
            self.findings.notice("Settings has no Plan start, so the plan starts with its first batch.")
        return min(moments, default=None)

    def _converted(self, record: ParsedRow) -> dict[str, Any]:
        """The record's values as the shop takes them: times in its unit, and names in their first spelling."""
        values: dict[str, Any] = {}
        for name, value in record.values.items():
            if isinstance(value, str):
                values[name] = self._name(name, value)
                continue
            whole_day = name in ("due", "end") and isinstance(value, date) and not isinstance(value, datetime)
            if whole_day:
                title = "Due" if name == "due" else "downtime's To"
                self.findings.notice(f"A {title} that shows no time of day means the end of that day.")
            values[name] = self.number(value, whole_day)
        return values

    def _name(self, name: str, text: str) -> Any:
        if name.endswith("recipe"):
            return self._recipes.setdefault(key(text), text)
        if name == "ovens":
            return self._oven_list(text)
        return self.oven_name(text) if name.endswith("oven") else text

    def _oven_list(self, text: str) -> tuple[str, ...]:
        if key(text) in ("all", "any", "*", "-") and key(text) not in self._ovens:
            return ()
        pieces = re.split(r"([,;\n|])", text)  # names and separators in turn
        names = []
        while pieces:
            # An oven's own name may have a comma in it, so the longest known name is taken.
            ends = (2 * separators + 1 for separators in range(MOST_SEPARATORS_IN_NAME, 0, -1))
            end = next((end for end in ends if key("".join(pieces[:end])) in self._ovens), 1)
            names.append(self.oven_name("".join(pieces[:end]).strip()))
            pieces = pieces[end + 1 :]
        return tuple(dict.fromkeys(filter(None, names)))

    def _build(self, table: Table, row_type: Callable[..., Any]) -> list[Any]:
        rows = [STAND_INS[table] | self._converted(record) for record in self._of(table)]
        if table is OVENS:
            for row in rows:
                row["name"] = self.oven_name(row["name"])
        return [row_type(**row) for row in rows]

    def _lots(self) -> list[Lot]:
        defaults = STAND_INS[LOTS] | {name: self._setting(name) for name in ("due", "max_wait")}
        rows: list[dict[str, Any]] = [
            defaults | self._converted(record) | {"extras": record.extras()} for record in self._of(LOTS)
        ]
        factor = self._size_factor()
        for row in rows:
            if "size" in row:
                row["size"] *= factor
        self._weigh_by_priority([row for row in rows if "priority" in row])
        return [Lot(**row) for row in rows]

    def _weigh_by_priority(self, rows: list[dict[str, Any]]) -> None:
        """Replaces each row's priority with a weight of at least 1."""
        if not rows:
            return
        lowest = min(row["priority"] for row in rows)
        highest = max(row["priority"] for row in rows)
        low_first = self.options.priority == "low-first"
        for row in rows:
            rank = row.pop("priority")
            row["weight"] = highest + 1 - rank if low_first else rank + max(0, 1 - lowest)
        if self.options.priority:
            first = lowest if low_first else highest
            self.findings.notice(f"Priority is turned into Weight: {first:g} counts most, each step 1 less.")

    def _size_factor(self) -> float:
        """What turns a Size into the unit of Capacity."""
        size = self._unit_of(LOTS, "Size")
        capacity = self._unit_of(OVENS, "Capacity")
        if not size or not capacity or size == capacity:
            return 1
        if size in KILOGRAMS and capacity in KILOGRAMS:
            self.findings.notice(f"Sizes are converted from {size} to {capacity}, the unit of Capacity.")
            return KILOGRAMS[size] / KILOGRAMS[capacity]
        self.findings.notice(f"Size is in {size} and Capacity in {capacity}; they are taken as the same unit.")
        return 1

    def _unit_of(self, table: Table, title: str) -> str:
        records = self._of(table)
        return records[0].found.units.get(table.column(title), "") if records else ""

    def _note_unused_recipes(self, lots: list[Lot], ovens: list[Oven], changeovers: list[Changeover]) -> None:
        named = {oven.current_recipe for oven in ovens}
        for changeover in changeovers:
            named |= {changeover.from_recipe, changeover.to_recipe}
        unused = sorted(filter(None, named - {lot.recipe for lot in lots}))
        if unused:
            self.findings.notice(f"No lot has these recipes of Changeovers or Current recipe: {listing(unused)}.")

    def _placed(self, fault: Fault) -> Fault:
        """A fault that the shop raised, at the cell that its value came from."""
        records = next((rows for table, rows in self.records.items() if table.field == fault.table), [])
        if fault.row is None or not records:
            return replace(fault, place="--capacity") if fault.table == "ovens" else fault
        record = records[fault.row]
        if fault.field not in record.values and fault.field in self.settings:
            record = self.settings[fault.field]
        return record.fault(fault.field, fault.message)


def _moment(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime.combine(day, time())
