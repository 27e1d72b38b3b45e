"""Puts a shop's faults at the cells that the planner must mend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from solver.sheets.columns import (
    LOTS,
    Table,
    is_carried,
)
from solver.sheets.reading.lent import AS_EARLIER
from solver.sheets.reading.records import ParsedRow
from solver.sheets.reading.route_rows import Routes, step_of, written_at
from solver.sheets.reading.shapes.gaps import gaps_in
from solver.tables import (
    Fault,
)


def mark_gaps(lots: Sequence[ParsedRow]) -> dict[Fault, Fault]:
    """Marks the values that could not be looked up as errors. Gives the fault to report for each."""
    faults = {}
    for record in lots:
        for name, gap in gaps_in(record).items():
            # Without its recipe, the lot would also be told that it lacks an Oven time.
            lacking = {name} if name != "recipe" or "oven_time" in record.values else {name, "oven_time"}
            for field in lacking:
                record.errors[field] = gap.message
                fault = record.fault(field, gap.message)
                faults[fault] = replace(fault, place=gap.place)
    return faults


@dataclass(frozen=True)
class Origins:
    """The rows that a shop was built from."""

    records: Mapping[Table, Sequence[ParsedRow]]
    routes: Routes
    settings: Mapping[str, ParsedRow]
    has_earlier: bool  # whether an earlier shop supplied the tables that have no records

    def each_once(self, faults: Sequence[Fault]) -> list[Fault]:
        """At their cells. A value that is carried along a route may be wrong at every step."""
        first: dict[object, Fault] = {}
        for fault in map(self._placed, faults):
            is_of_lot = fault.table == LOTS.field and fault.row
            first.setdefault((fault.place, fault.field) if is_of_lot else fault, fault)
        return list(first.values())

    def _placed(self, fault: Fault) -> Fault:
        """A fault that the shop raised, at the cell that its value came from."""
        records = next((rows for table, rows in self.records.items() if table.field == fault.table), [])
        if self.has_earlier and fault.table and not records:
            return replace(fault, place=fault.table.replace("_", " ").capitalize() + AS_EARLIER)
        if fault.row is None or not records:
            return replace(fault, place="--capacity") if fault.table == "ovens" else fault
        record = records[fault.row]
        message = fault.message
        if record.found.table is LOTS and is_carried(fault.field):
            source = written_at(self.routes, record, fault.field)
            if source is not record:
                message = f"At Step {step_of(record):.12g}: {message}"
            record = source
        if fault.field not in record.values and fault.field in self.settings:
            record = self.settings[fault.field]
        return record.fault(fault.field, message)
