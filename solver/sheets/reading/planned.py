"""The plan that a workbook holds: exported by us, changed in Excel, or made by hand."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from solver.checking import LARGEST_TIME, broken_wait
from solver.model import Shop
from solver.sheets.columns import PLAN
from solver.sheets.reading.conversion import Converter
from solver.sheets.reading.records import ParsedRow
from solver.tables import Batch, Fault, Finishing, Lot, Plan, Route, Unplanned, listing

FARTHEST_MOMENT = 100 * LARGEST_TIME  # in time units; a plan adds up many times, so it may pass the largest
NO_REASON = "The plan in the workbook gives it no oven and no start."
START_DECIMALS = 9  # starts that agree to this many are the same
ONLY_STEP = 1  # the number of a lot that has no Step, among lots that do


@dataclass(frozen=True)
class Planned:
    """A plan as the files give it, not yet held against the rules."""

    plan: Plan  # without the rows that have faults
    faults: Sequence[Fault]  # of its cells; they do not spoil the shop
    rows: Mapping[str, ParsedRow] = field(default_factory=dict)  # of each step in the plan

    def located(self, shop: Shop, faults: Sequence[Fault]) -> list[Fault]:
        """The rules that the plan breaks, with each broken wait at the Start of the step that ends it."""
        rows = {}
        batch_of = self.plan.batch_of
        for name, before in shop.step_before.items():
            if name in batch_of and before.name in batch_of:
                phrase = broken_wait(shop, before, batch_of[before.name].end, shop.lot[name], batch_of[name].start)
                if phrase:
                    rows[f"Lot {shop.route_of[name].name} {phrase}."] = self.rows[name]
        return [rows[each.message].fault("start", each.message) if each.message in rows else each for each in faults]


class _CellError(Exception):
    """A row names no step of the shop. The arguments are the field of the cell, and the message."""


def planned(records: Sequence[ParsedRow], shop: Shop, converter: Converter) -> Planned:
    """The plan in these records. Lots that share oven and start are one batch; a lot with neither is unplanned."""
    reader = _PlanReader(shop, converter)
    for record in records:
        reader.read(record)
    faults = reader.faults
    if shop.has_routes and not faults:
        faults = [fault for route in shop.routes.values() for fault in reader.gaps_in(route, records[0])]
    return Planned(reader.plan(), faults, reader.placed)


class _PlanReader:
    """Gathers a plan row by row."""

    def __init__(self, shop: Shop, converter: Converter) -> None:
        self.shop = shop
        self.converter = converter
        self.faults: list[Fault] = []
        self.placed: dict[str, ParsedRow] = {}  # by step, its row with an oven and a start
        self.blank: dict[str, ParsedRow] = {}  # by step, its row with neither
        self._left_out = set(shop.left_out)
        self._lots_at: dict[tuple[float, str], list[str]] = defaultdict(list)  # by start and oven
        self._turns: list[Finishing] = []
        self._reasons: dict[str, str | None] = {}  # by the name of each unplanned route

    def read(self, record: ParsedRow) -> None:
        """Takes the row into the plan, or notes its faults."""
        name = str(record.values.get("lot", ""))
        if name in self._left_out:
            return
        is_blank = _is_unplanned(record)
        errors = {} if is_blank else self._errors(record)
        try:
            steps = _steps_in(record, self.shop, name, is_blank)
            self._refuse_repeats(steps)
        except _CellError as error:
            cell, message = error.args
            errors = {cell: record.errors.get(cell, message)} | errors
        if errors:
            self.faults += [record.fault(cell, message) for cell, message in errors.items()]
        elif is_blank:
            self._leave_out(record, steps)
        else:
            self._place(record, steps[0])

    def plan(self) -> Plan:
        """Of the rows so far."""
        batches = [
            Batch(oven, start, self.shop.batch_end(oven, start, lots), tuple(lots))
            for (start, oven), lots in sorted(self._lots_at.items())
        ]
        turns = sorted(self._turns, key=lambda turn: turn.start)
        unplanned = (Unplanned(name, reason or NO_REASON) for name, reason in self._reasons.items())
        return Plan(tuple(batches), tuple(turns), unplanned=tuple(unplanned))

    def gaps_in(self, route: Route, any_row: ParsedRow) -> Iterator[Fault]:
        """A lot is planned with all its steps, or with none but those that are pinned."""
        is_unplanned = route.name in self._reasons
        moved = next((step for step in route.steps if step.name in self.placed and not step.pinned), None)
        for step in route.steps:
            if step.name in self.placed:
                continue
            if step.name not in self.blank:
                if step.pinned or not is_unplanned:
                    yield Fault(f"Lot {step.name} has no row; add one.", any_row.found.sheet.title)
            elif step.pinned:
                yield self.blank[step.name].fault("oven", f"Lot {step.name} is pinned, so it keeps its Oven and Start.")
            elif moved:
                message = (
                    f"Lot {step.name} has no Oven and no Start, but step {moved.step:.12g} has, in row "
                    f"{self.placed[moved.name].row}. Fill them in, or empty them for all the lot's steps."
                )
                yield self.blank[step.name].fault("oven", message)

    def _errors(self, record: ParsedRow) -> dict[str, str]:
        """What is wrong with the row's oven and moments, by field."""
        errors = {cell: message for cell, message in record.errors.items() if cell != "step"}
        if self._oven(record) not in self.shop.oven:
            errors.setdefault("oven", f"The shop has no oven '{record.values.get('oven')}'.")
        for cell in ("start", "finishing"):
            if cell in record.values and abs(self.converter.number(record.values[cell])) > FARTHEST_MOMENT:
                errors[cell] = "This moment is too far from the plan start."
        return errors

    def _oven(self, record: ParsedRow) -> str:
        return self.converter.oven_name(str(record.values.get("oven", "")))

    def _refuse_repeats(self, steps: Sequence[Lot]) -> None:
        for step in steps:
            if earlier := self.placed.get(step.name) or self.blank.get(step.name):
                cell = "step" if len(self.shop.route_of[step.name].steps) > 1 else "lot"
                raise _CellError(cell, f"Lot {step.name} stands in row {earlier.row} too; give it one row.")

    def _leave_out(self, record: ParsedRow, steps: Sequence[Lot]) -> None:
        for step in steps:
            self.blank[step.name] = record
            route = self.shop.route_of[step.name].name
            self._reasons[route] = self._reasons.get(route) or str(record.values.get("reason", ""))

    def _place(self, record: ParsedRow, step: Lot) -> None:
        self.placed[step.name] = record
        start = round(self.converter.number(record.values["start"]), START_DECIMALS)
        self._lots_at[start, self._oven(record)].append(step.name)
        if "finishing" not in record.values:
            return
        if step.name in self.shop.step_after:
            message = f"Lot {step.name} is not the lot's last step; give the Finishing start on that one."
            self.faults.append(record.fault("finishing", message))
        else:
            turn = self.converter.number(record.values["finishing"])
            self._turns.append(Finishing(step.name, turn, turn + step.finishing_time))


def _is_unplanned(record: ParsedRow) -> bool:
    found = record.found
    empty = all(found.cell(record.row, PLAN.column(title)) is None for title in ("Oven", "Start"))
    return empty and found.sheet.knows(PLAN.column("Why unplanned").since)


def _steps_in(record: ParsedRow, shop: Shop, name: str, is_blank: bool) -> list[Lot]:
    """The step that a row is about. One with no oven and no start may stand for all parts, and for all steps."""
    if name in shop.routes:
        routes: Sequence[Route] = [shop.routes[name]]
    elif name in shop.routes_of:
        routes = shop.routes_of[name]
        if not is_blank:
            parts = listing([route.name for route in routes])
            raise _CellError("lot", f"'{name}' is split; give a row for each of its parts, {parts}.")
    elif name in shop.lot:  # as messages spell it: H2 step 20
        return [shop.lot[name]]
    else:
        raise _CellError("lot", f"The shop has no lot '{record.values.get('lot')}'.")
    steps = [step for route in routes for step in route.steps]
    if not shop.has_steps:
        return steps
    if "step" in record.errors:
        raise _CellError("step", record.errors["step"])
    number = record.values.get("step")
    if number is None and (is_blank or len(steps) == 1):
        return [step for step in steps if not step.pinned] or steps
    if chosen := [step for step in steps if _number_of(step) == number]:
        return chosen
    expected = listing([f"{_number_of(step):.12g}" for step in routes[0].steps])
    if number is None:
        raise _CellError("step", f"Lot {name} has several steps; say in a column Step which this is: {expected}.")
    raise _CellError("step", f"Lot {name} has no step {number:.12g}; it has {expected}.")


def _number_of(step: Lot) -> float:
    return ONLY_STEP if step.step is None else step.step
