"""The plan that a workbook holds: exported by us, changed in Excel, or made by hand."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.checking import LARGEST_TIME
from solver.model import Shop
from solver.sheets.columns import PLAN
from solver.sheets.reading.assemble import ShopBuilder
from solver.sheets.reading.records import ParsedRow
from solver.tables import Batch, Fault, Finishing, Plan, Unplanned, listing

FARTHEST_MOMENT = 100 * LARGEST_TIME  # in time units; a plan adds up many times, so it may pass the largest
NO_REASON = "The plan in the workbook gives it no oven and no start."
START_DECIMALS = 9  # starts that agree to this many are the same


@dataclass(frozen=True)
class Planned:
    """A plan as the files give it, not yet held against the rules."""

    plan: Plan  # without the rows that have faults
    faults: Sequence[Fault]  # of its cells; they do not spoil the shop


def planned(records: Sequence[ParsedRow], shop: Shop, builder: ShopBuilder) -> Planned:
    """The plan in these records. Lots that share oven and start are one batch; a lot with neither is unplanned."""
    lots_at = defaultdict(list)
    steps = []
    unplanned = []
    faults = []
    for record in records:
        lot = str(record.values.get("lot", ""))
        if lot in shop.left_out:
            continue
        if _is_unplanned(record) and (lot in shop.lot or lot in shop.parts_of):
            names = [part.name for part in shop.parts_of[lot]] if lot in shop.parts_of else [lot]
            unplanned += [Unplanned(name, str(record.values.get("reason", NO_REASON))) for name in names]
            continue
        oven = builder.oven_name(str(record.values.get("oven", "")))
        times: dict[str, float] = {
            name: builder.number(record.values[name]) for name in ("start", "finishing") if name in record.values
        }
        if errors := _errors(record, shop, lot, oven, times):
            faults += [record.fault(name, message) for name, message in errors.items()]
            continue
        lots_at[round(times["start"], START_DECIMALS), oven].append(lot)
        if "finishing" in times:
            steps.append(Finishing(lot, times["finishing"], times["finishing"] + shop.lot[lot].finishing_time))
    batches = [
        Batch(oven, start, shop.batch_end(oven, start, lots), tuple(lots))
        for (start, oven), lots in sorted(lots_at.items())
    ]
    steps.sort(key=lambda step: step.start)
    return Planned(Plan(tuple(batches), tuple(steps), unplanned=tuple(unplanned)), faults)


def _is_unplanned(record: ParsedRow) -> bool:
    found = record.found
    empty = all(found.cell(record.row, PLAN.column(title)) is None for title in ("Oven", "Start"))
    return empty and found.sheet.knows(PLAN.column("Why unplanned").since)


def _errors(record: ParsedRow, shop: Shop, lot: str, oven: str, times: Mapping[str, float]) -> dict[str, str]:
    """What is wrong with the row, by field."""
    errors = dict(record.errors)
    if lot in shop.parts_of and lot not in shop.lot:
        parts = [part.name for part in shop.parts_of[lot]]
        errors.setdefault("lot", f"'{lot}' is split; give a row for each of its parts, {listing(parts)}.")
    elif lot not in shop.lot:
        errors.setdefault("lot", f"The shop has no lot '{record.values.get('lot')}'.")
    if oven not in shop.oven:
        errors.setdefault("oven", f"The shop has no oven '{record.values.get('oven')}'.")
    for name, time in times.items():
        if abs(time) > FARTHEST_MOMENT:
            errors[name] = "This moment is too far from the plan start."
    return errors
