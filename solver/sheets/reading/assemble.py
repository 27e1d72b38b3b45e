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
from solver.sheets.reading.records import Record
from solver.tables import UNIT_SECONDS, Changeover, Downtime, Fault, InputError, Lot, Oven, listing

# What stands in for a required cell that has a fault, so that the rest of its row is still checked.
STAND_INS: dict[Table, dict[str, Any]] = {
    LOTS: {"name": "", "oven_time": 1e-3},
    OVENS: {"name": "", "capacity": 1e9},
    DOWNTIME: {"oven": "", "start": -1e6, "end": 1e6},
    CHANGEOVERS: {"from_recipe": "", "to_recipe": "", "time": 0},
}


class Assembly:
    def __init__(self, records: list[Record], options: ReadOptions, findings: Findings) -> None:
        self.options, self.findings = options, findings
        self.records: dict[Table, list[Record]] = {}
        for record in records:
            self.records.setdefault(record.found.table, []).append(record)
        self.plan = self.records.pop(PLAN, [])
        self.left_out: list[str] = []
        self._leave_out()
        self.settings = self._settings()
        self.unit = self._time_unit()
        self.plan_start = self._plan_start()
        self._ovens = {key(str(name)): str(name) for r in self._of(OVENS)[::-1] if (name := r.values.get("name"))}
        self._recipes: dict[str, str] = {}

    def shop(self) -> Shop | None:
        lots = self._lots()
        ovens = self._build(OVENS, Oven)
        if not ovens and self.options.capacity is not None:
            ovens = [Oven("Oven", self.options.capacity)]
        complete = bool(ovens)
        rest = self._build(DOWNTIME, Downtime), self._build(CHANGEOVERS, Changeover)
        self._note_unused_recipes(lots, ovens, rest[1])
        replan_from = self._setting("replan_from")
        objective = self._objective()
        faults = [
            record.fault(*misfit)
            for rows in self.records.values()
            for record in rows
            for misfit in record.misfits.items()
        ]
        self.findings.faults += faults
        # Values that hang on an open question are guesses, and would give faults that are none.
        if not (lots and complete) or any(question.option != "priority" for question in self.findings.questions):
            return None
        try:
            return Shop(lots, ovens, *rest, self.plan_start, self.unit, replan_from, objective, self.left_out)
        except InputError as error:
            placed = [*map(self._placed, error.faults)]
            known = {(fault.place, fault.field) for fault in faults}
            self.findings.faults += dict.fromkeys(f for f in placed if (f.place, f.field) not in known)
            return None

    def number(self, value: Value, end_of_day: bool = False) -> float:
        """A duration or moment in the shop's time unit."""
        if isinstance(value, Measured):
            own = UNIT_SECONDS[self.unit]
            return value.amount if value.unit_seconds == own else value.amount * value.unit_seconds / own
        if isinstance(value, date):
            value = _moment(value) + timedelta(days=end_of_day) - (self.plan_start or datetime.min)
        return value / timedelta(seconds=UNIT_SECONDS[self.unit]) if isinstance(value, timedelta) else float(value)

    def oven_name(self, text: str) -> str:
        return self._ovens.get(key(text), text)

    def _of(self, table: Table) -> list[Record]:
        return self.records.get(table, [])

    def _leave_out(self) -> None:
        places, kept = set(self.options.leave_out), []
        for record in self._of(LOTS):
            if places and any(record.place(column.field) in places for column, *_ in record.slots):
                self.left_out.append(str(record.values.get("name") or f"row {record.row}"))
            else:
                kept.append(record)
        self.records[LOTS] = kept

    def _settings(self) -> dict[str, Record]:
        settings: dict[str, Record] = {}
        for record in self._of(SETTINGS):
            for name, value in record.values.items():
                if name == "left_out":
                    self.left_out.append(str(value))
                elif (first := settings.setdefault(name, record)).values[name] != value:
                    record.misfits[name] = f"This setting has another value in {first.place(name)}; keep one."
        return settings

    def _setting(self, name: str) -> Any:
        record = self.settings.get(name)
        return self._converted(record)[name] if record else None

    def _time_unit(self) -> str:
        if not (record := self.settings.get("time_unit")):
            return "hours"
        text = str(record.values["time_unit"])
        for unit, seconds in UNIT_SECONDS.items():
            if SECONDS.get(key(text)) == seconds:
                return unit
        record.misfits["time_unit"] = f"Time unit is '{text}'; expected minutes, hours or days."
        return "hours"

    def _objective(self) -> str | None:
        text = self._setting("objective")
        for objective in OBJECTIVES.values() if text else ():
            if key(text) in (objective.name, objective.name.replace("-", " "), key(objective.title)):
                return objective.name
        if text:
            self.findings.notice(f"There is no objective '{text}', so that setting is not used.")
        return None

    def _plan_start(self) -> datetime | None:
        if record := self.settings.get("plan_start"):
            if isinstance(value := record.values["plan_start"], date):
                return _moment(value)
            if value:
                record.misfits["plan_start"] = f"Plan start is '{value}'; expected a date and time."
        dated = [
            (name, _moment(value))
            for records in self.records.values()
            for record in records
            for name, value in record.values.items()
            if isinstance(value, date)
        ]
        if not dated:
            starts = [_moment(start) for record in self.plan if isinstance(start := record.values.get("start"), date)]
            if starts:
                self.findings.notice("Settings has no Plan start, so the plan starts with its first batch.")
            return min(starts, default=None)
        ready = [moment for name, moment in dated if name in ("release", "available_from")]
        start = min(ready) if ready else datetime.now().replace(minute=0, second=0, microsecond=0)
        why = "the earliest Release or Available from" if ready else "the current hour"
        self.findings.notice(f"Settings has no Plan start, so the plan starts at {why}: {start:%Y-%m-%d %H:%M}.")
        return start

    def _converted(self, record: Record) -> dict[str, Any]:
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
        pieces, names = re.split(r"([,;\n|])", text), []
        while pieces:
            # An oven's own name may have a comma in it.
            joined = (end for end in (5, 3) if key("".join(pieces[:end])) in self._ovens)
            end = next(joined, 1)
            names.append(self.oven_name("".join(pieces[:end]).strip()))
            pieces = pieces[end + 1 :]
        return tuple(dict.fromkeys(filter(None, names)))

    def _build(self, table: Table, kind: Callable[..., Any]) -> list[Any]:
        rows = [STAND_INS[table] | self._converted(record) for record in self._of(table)]
        for row in rows if table is OVENS else ():
            row["name"] = self.oven_name(row["name"])
        return [kind(**row) for row in rows]

    def _lots(self) -> list[Lot]:
        defaults = STAND_INS[LOTS] | {name: self._setting(name) for name in ("due", "max_wait")}
        rows: list[dict[str, Any]] = [
            defaults | self._converted(record) | {"extras": record.extras()} for record in self._of(LOTS)
        ]
        ranks = [row["priority"] for row in rows if "priority" in row]
        low, high, factor = min(ranks, default=0), max(ranks, default=0), self._size_factor()
        for row in rows:
            if (rank := row.pop("priority", None)) is not None:
                row["weight"] = high + 1 - rank if self.options.priority == "low-first" else rank + max(0, 1 - low)
            if "size" in row:
                row["size"] *= factor
        if ranks and self.options.priority:
            first = low if self.options.priority == "low-first" else high
            self.findings.notice(f"Priority is turned into Weight: {first:g} counts most, each step 1 less.")
        return [Lot(**row) for row in rows]

    def _size_factor(self) -> float:
        size, capacity = (
            next((record.found.units.get(table.column(title), "") for record in self._of(table)), "")
            for table, title in ((LOTS, "Size"), (OVENS, "Capacity"))
        )
        if not size or not capacity or size == capacity:
            return 1
        if size in KILOGRAMS and capacity in KILOGRAMS:
            self.findings.notice(f"Sizes are converted from {size} to {capacity}, the unit of Capacity.")
            return KILOGRAMS[size] / KILOGRAMS[capacity]
        self.findings.notice(f"Size is in {size} and Capacity in {capacity}; they are taken as the same unit.")
        return 1

    def _note_unused_recipes(self, lots: list[Lot], ovens: list[Oven], changeovers: list[Changeover]) -> None:
        named = {oven.current_recipe for oven in ovens} | {r for c in changeovers for r in (c.from_recipe, c.to_recipe)}
        if unused := sorted(filter(None, named - {lot.recipe for lot in lots})):
            self.findings.notice(f"No lot has these recipes of Changeovers or Current recipe: {listing(unused)}.")

    def _placed(self, fault: Fault) -> Fault:
        records = next((rows for table, rows in self.records.items() if table.field == fault.table), [])
        if fault.row is None or not records:
            return replace(fault, place="--capacity") if fault.table == "ovens" else fault
        record = records[fault.row]
        if fault.field not in record.values and fault.field in self.settings:
            record = self.settings[fault.field]
        return record.fault(fault.field, fault.message)


def _moment(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime.combine(day, time())
