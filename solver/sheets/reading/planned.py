"""The plan that a workbook holds: exported by us, changed in Excel, or made by hand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from solver.checking import LARGEST_TIME
from solver.model import Shop
from solver.sheets.reading.assemble import Assembly
from solver.sheets.reading.records import Record
from solver.tables import Batch, Fault, Finishing, Plan


@dataclass(frozen=True)
class Planned:
    """Not yet held against the rules. `faults` are those of its cells; they do not spoil the shop."""

    plan: Plan
    faults: Sequence[Fault]


def planned(records: Sequence[Record], shop: Shop, assembly: Assembly) -> Planned:
    """Lots that share oven and start are one batch."""
    groups, steps, faults = defaultdict(list), [], []
    for record in records:
        values, misfits = record.values, dict(record.misfits)
        lot, oven = str(values.get("lot", "")), assembly.oven_name(str(values.get("oven", "")))
        if lot in shop.left_out:
            continue
        times = {name: assembly.number(values[name]) for name in ("start", "finishing") if name in values}
        for name, known in (("lot", lot in shop.lot), ("oven", oven in shop.oven)):
            if not known:
                misfits.setdefault(name, f"The shop has no {name} '{values.get(name)}'.")
        for name in (name for name, time in times.items() if abs(time) > 100 * LARGEST_TIME):
            misfits[name] = "This moment is too far from the plan start."
        faults += [record.fault(*misfit) for misfit in misfits.items()]
        if not misfits:
            groups[round(times["start"], 9), oven].append(lot)
            if "finishing" in times:
                steps.append(Finishing(lot, times["finishing"], times["finishing"] + shop.lot[lot].finishing_time))
    batches = [
        Batch(oven, start, start + shop.batch_length(oven, lots), tuple(lots))
        for (start, oven), lots in sorted(groups.items())
    ]
    return Planned(Plan(tuple(batches), tuple(sorted(steps, key=lambda step: step.start))), faults)
