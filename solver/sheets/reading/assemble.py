"""Parsed records to a shop: its tables, with the defaults that Settings and an earlier shop give."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import fields, replace
from datetime import datetime
from typing import Any

from solver.daily import start_of, starting_at
from solver.model import Shop
from solver.sheets.columns import (
    CHANGEOVERS,
    DAYS_OFF,
    DOWNTIME,
    LOT_SETTINGS,
    LOTS,
    OVENS,
    PART_PINS,
    PLAN,
    RECIPES,
    SETTINGS,
    SHIFTS,
    Table,
)
from solver.sheets.options import Findings, ReadOptions
from solver.sheets.reading.conversion import Converter
from solver.sheets.reading.fault_places import Origins, mark_gaps
from solver.sheets.reading.kept import Kept
from solver.sheets.reading.known_lots import note_lacking_columns, with_known_times
from solver.sheets.reading.lent import Earlier, completed
from solver.sheets.reading.names import Names
from solver.sheets.reading.oversize import with_oversize_split
from solver.sheets.reading.plan_start import list_start, plan_start
from solver.sheets.reading.priorities import rank_range, weigh_by_priority
from solver.sheets.reading.recipe_rows import note_unmatched_recipes, with_longer_times, without_idle_wildcards
from solver.sheets.reading.records import ParsedRow
from solver.sheets.reading.route_rows import check_routes, routes_in, step_of, without_places
from solver.sheets.reading.setting_rows import objective_in, settings_in, time_unit_in
from solver.sheets.reading.shapes.gaps import with_lots_at_gaps
from solver.sheets.reading.size_units import SizeUnits
from solver.tables import (
    Changeover,
    DayOff,
    Downtime,
    InputError,
    Lot,
    Oven,
    PartPin,
    Recipe,
    Shift,
    ShopTables,
    listing,
    step_name,
)


class ShopBuilder:
    """Builds the shop from the records of all tables, and reports to `findings` what it assumes or cannot use."""

    def __init__(
        self, records: list[ParsedRow], options: ReadOptions, findings: Findings, lender: Earlier | None = None
    ) -> None:
        earlier = lender.shop if lender else None
        self.options = options
        self.findings = findings
        self.records: dict[Table, list[ParsedRow]] = {}
        for record in records:
            self.records.setdefault(record.found.table, []).append(record)
        self.plan = self.records.pop(PLAN, [])  # these records are no part of the shop
        names = Names(self.records, earlier)
        if earlier:
            self.records[LOTS] = with_known_times(self._of(LOTS), earlier, findings)
        places = with_lots_at_gaps(options.leave_out, self._of(LOTS))
        self.records[LOTS], self.left_out = without_places(self._of(LOTS), places)
        self.ranks = rank_range(self._of(LOTS), lender.memory.ranks if lender else ())
        self._routes = routes_in(self._of(LOTS))
        size_units = SizeUnits(self.records, findings)
        # The lent tables have given their names and units. Their rows come from the earlier shop as they are.
        for table in (OVENS, SETTINGS):
            self.records[table] = [record for record in self._of(table) if not record.found.sheet.lent]
        self.settings, named_as_left_out = settings_in(self._of(SETTINGS))
        self.left_out += named_as_left_out
        self.unit = time_unit_in(self.settings.get("time_unit"), earlier)
        kept = [record for records in self.records.values() for record in records]
        self.earlier: ShopTables | None = None  # counted from this shop's start
        if earlier:
            start = list_start(self.settings.get("plan_start"), kept, start_of(earlier), options, findings)
            self.plan_start: datetime | None = start
            self.earlier = starting_at(earlier, start)
        else:
            self.plan_start = plan_start(self.settings.get("plan_start"), kept, self.plan, options, findings)
        self.converter = Converter(self.unit, self.plan_start, names, size_units, findings)

    def shop(self, kept: Kept, brought: Collection[Table]) -> Shop | None:
        """The shop, or None if it cannot be built. It holds stand-ins if `findings` has faults.

        `kept` is what it is to remember, and `brought` has the tables that an earlier shop need not supply.
        """
        gap_faults = mark_gaps(self._of(LOTS))
        tables = self._tables(kept)
        tables, self.records[CHANGEOVERS] = without_idle_wildcards(tables, self._of(CHANGEOVERS), self.findings)
        if self.earlier:
            tables = completed(tables, self.earlier, brought)
            note_lacking_columns(self._of(LOTS), self.earlier, self.findings)
        note_unmatched_recipes(tables, self.findings)
        check_routes(self._routes, self.findings)
        cell_faults = [
            record.fault(name, message)
            for records in self.records.values()
            for record in records
            for name, message in record.errors.items()
        ]
        self.findings.faults += [gap_faults.get(fault, fault) for fault in cell_faults]
        # Values that hang on an open question are guesses, and checking them would report false faults.
        guessed = any(question.option != "priority" for question in self.findings.questions)
        if guessed or not tables.lots or not tables.ovens:
            return None
        if self.options.oversize:
            tables = replace(tables, lots=with_oversize_split(tables, self.findings))
        # The notices go in now, as a changed copy of a shop would be checked all over again.
        left_out = [f"Left out of the plan: {listing(self.left_out)}."] if self.left_out else []
        tables = replace(tables, notices=[*self.findings.notices, *left_out])
        try:
            return Shop(**{field.name: getattr(tables, field.name) for field in fields(tables)})
        except InputError as error:
            reported = {(fault.place, fault.field) for fault in cell_faults}
            origins = Origins(self.records, self._routes, self.settings, has_earlier=self.earlier is not None)
            placed = origins.each_once(error.faults)
            self.findings.faults += [fault for fault in placed if (fault.place, fault.field) not in reported]
            return None

    def _tables(self, kept: Kept) -> ShopTables:
        """The lots come first, so that a recipe is spelled as they spell it."""
        settings = {name: self._setting(name) for name in LOT_SETTINGS if name in self.settings}
        for_next_list = self._for_next_list()
        # In a workbook that we wrote, a cell is empty because the planner has cleared it.
        is_fresh = self.earlier is not None and not any(record.found.sheet.ours for record in self._of(LOTS))
        lots = self._lots(for_next_list | settings if is_fresh else settings)
        ovens = self._build(OVENS, Oven)
        if not ovens and self.options.capacity is not None:
            ovens = [Oven("Oven", self.options.capacity)]
        return ShopTables(
            lots,
            ovens,
            downtime=self._build(DOWNTIME, Downtime),
            changeovers=self._build(CHANGEOVERS, Changeover),
            plan_start=self.plan_start,
            time_unit=self.unit,
            replan_from=self._setting("replan_from"),
            objective=objective_in(self._setting("objective"), self.findings),
            left_out=self.left_out,
            recipes=with_longer_times(self._build(RECIPES, Recipe), self._of(RECIPES), self.findings),
            shifts=self._build(SHIFTS, Shift),
            days_off=self._build(DAYS_OFF, DayOff),
            part_pins=[self._part_pin(record) for record in self._of(PART_PINS)],
            done=kept.done,
            hand_edits=kept.hand_edits,
            answers=kept.answers,
            lot_settings=for_next_list | settings,
        )

    def _of(self, table: Table) -> list[ParsedRow]:
        return self.records.get(table, [])

    def _setting(self, name: str) -> Any:
        record = self.settings.get(name)
        return self.converter.values(record)[name] if record else None

    def _for_next_list(self) -> dict[str, float]:
        own = {name: self._setting(row.field) for name, row in LOT_SETTINGS.items() if row.field in self.settings}
        return {**self.earlier.lot_settings, **own} if self.earlier else own

    def _build(self, table: Table, row_type: Callable[..., Any]) -> list[Any]:
        return [row_type(**self.converter.row(record)) for record in self._of(table)]

    def _lots(self, settings: Mapping[str, float]) -> list[Lot]:
        for_every_step = {"max_wait": settings.get("max_wait")}
        rows: list[dict[str, Any]] = [
            for_every_step | self.converter.row(record) | {"extras": record.extras()} for record in self._of(LOTS)
        ]
        # Later steps take these over from the step before, which may have its own.
        for_first_steps = {name: settings.get(name) for name in ("due", "split_size")}
        later_steps = {id(step) for steps in self._routes.values() for step in steps[1:]}
        for record, row in zip(self._of(LOTS), rows, strict=True):
            if id(record) not in later_steps:
                row.update(for_first_steps | row)
        weigh_by_priority(rows, self.ranks, self.options, self.findings)
        return [Lot(**row) for row in rows]

    def _part_pin(self, record: ParsedRow) -> PartPin:
        """A Step is part of the name only where the lot has several."""
        row = self.converter.row(record)
        step = row.pop("step", None)
        order, _, number = row["part"].rpartition("/")
        steps = [step_of(each) for each in self._routes.get(order, ())] if number.isdecimal() else []
        if step is None and len(steps) > 1:
            record.errors.setdefault("step", f"Step is empty, and lot {order} has several; say which one is pinned.")
        elif step is not None and steps and step not in steps:
            record.errors["step"] = f"Lot {order} has no Step {step:.12g}; correct it, or delete this row."
        if len(steps) > 1:
            # The first step stands in for a faulty one, which would else be reported twice.
            row["part"] = step_name(row["part"], step if step in steps else steps[0])
        return PartPin(**row)
