"""The plan that a workbook holds: exported by us, changed in Excel, or made by hand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from solver.checking import LARGEST_TIME
from solver.model import Shop
from solver.sheets.reading.assemble import ShopBuilder
from solver.sheets.reading.records import ParsedRow
from solver.tables import Batch, Fault, Finishing, Plan

FARTHEST_MOMENT = 100 * LARGEST_TIME  # in time units; a plan adds up many times, so it may pass the largest
START_DECIMALS = 9  # starts that agree to this many are the same


@dataclass(frozen=True)
class Planned:
    """A plan as the files give it, not yet held against the rules."""

    plan: Plan  # without the rows that have faults
    faults: Sequence[Fault]  # of its cells; they do not spoil the shop


def planned(records: Sequence[ParsedRow], shop: Shop, builder: ShopBuilder) -> Planned:
    """The plan in these records. Lots that share oven and start are one batch."""
    lots_at = defaultdict(list)
    steps = []
    faults = []
    for record in records:
        lot = str(record.values.get("lot", ""))
        if lot in shop.left_out:
            continue
        oven = builder.oven_name(str(record.values.get("oven", "")))
        times = {name: builder.number(record.values[name]) for name in ("start", "finishing") if name in record.values}
        errors = dict(record.errors)
        if lot not in shop.lot:
            errors.setdefault("lot", f"The shop has no lot '{record.values.get('lot')}'.")
        if oven not in shop.oven:
            errors.setdefault("oven", f"The shop has no oven '{record.values.get('oven')}'.")
        for name, time in times.items():
            if abs(time) > FARTHEST_MOMENT:
                errors[name] = "This moment is too far from the plan start."
        if errors:
            faults += [record.fault(name, message) for name, message in errors.items()]
            continue
        lots_at[round(times["start"], START_DECIMALS), oven].append(lot)
        if "finishing" in times:
            steps.append(Finishing(lot, times["finishing"], times["finishing"] + shop.lot[lot].finishing_time))
    batches = [
        Batch(oven, start, start + shop.batch_length(oven, lots), tuple(lots))
        for (start, oven), lots in sorted(lots_at.items())
    ]
    steps.sort(key=lambda step: step.start)
    return Planned(Plan(tuple(batches), tuple(steps)), faults)
