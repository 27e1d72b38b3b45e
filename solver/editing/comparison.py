"""Plans side by side. The first is the one that the others are held against."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from solver.checking import TITLES, lateness
from solver.model import Result, has_due_dates, refutes, settled, without_claim
from solver.tables import Plan

ABOUT_DUE_DATES = ("late_lots", "tardiness", "earliness", "weighted_tardiness", "earliness_tardiness")


@dataclass(frozen=True)
class Candidate:
    name: str
    result: Result
    plan: Plan
    basis: str = ""  # the shop and version that it was made on


@dataclass(frozen=True)
class MeasureRow:
    measure: str
    values: tuple[float, ...]

    def is_best(self, index: int) -> bool:
        """None is, where all are equal."""
        best = (max if self.measure == "fill" else min)(self.values)
        return abs(self.values[index] - best) < 1e-9 < max(self.values) - min(self.values)


@dataclass(frozen=True)
class Change:
    lot: str
    what: str
    before: str | None  # batch
    after: str | None
    out_before: datetime | float | None
    out_after: datetime | float | None


def measure_rows(candidates: Sequence[Candidate]) -> list[MeasureRow]:
    dated = any(has_due_dates(each.result.shop) for each in candidates)
    names = [name for name in TITLES if dated or name not in ABOUT_DUE_DATES]
    return [MeasureRow(name, tuple(each.plan.measures[name] for each in candidates)) for name in names]


def with_best_bounds(candidates: Sequence[Candidate]) -> list[Candidate]:
    """A bound that one run proved holds for every plan of the same shop and objective."""
    results = [each.result for each in candidates]
    return [replace(each, result=_with_best_bounds(each.result, results)) for each in candidates]


def _with_best_bounds(own: Result, results: Sequence[Result]) -> Result:
    """Each run's plans also put the other runs' bounds to the test."""
    peers = [other for other in results if (other.objective, other.shop) == (own.objective, own.shop)]
    least = {name: min(peer.value(name) for peer in peers) for name in own.measures}
    if refutes(own.shop, least, own.bounds):
        return without_claim(own)
    sound = [peer.bounds for peer in peers if not refutes(own.shop, least, peer.bounds)]
    return settled(replace(own, bounds={name: max(bounds[name] for bounds in sound) for name in own.measures}))


def changes(first: Candidate, other: Candidate) -> list[Change]:
    """The lots that moved, those that became late at the top."""
    found = []
    for name in {**first.result.shop.lot, **other.result.shop.lot}:
        (oven_a, label_a, out_a, late_a), (oven_b, label_b, out_b, late_b) = _where(first, name), _where(other, name)
        if oven_a is None or oven_b is None:
            what = "New lot" if oven_a is None else "Not in this plan"
        elif late_a != late_b:
            what = "Became late" if late_b else "No longer late"
        elif oven_a != oven_b:
            what = "Other oven"
        elif out_a != out_b:
            what = "Other time"
        else:
            continue
        found.append(Change(name, what, label_a, label_b, out_a, out_b))
    order = ("Became late", "No longer late", "New lot", "Not in this plan", "Other oven", "Other time")
    return sorted(found, key=lambda change: order.index(change.what))


def _where(each: Candidate, name: str) -> tuple[str | None, str | None, datetime | float | None, bool]:
    shop, batch = each.result.shop, each.plan.batch_of.get(name)
    if batch is None:
        return None, None, None, False
    return batch.oven, each.plan.label[batch], shop.moment(round(batch.end, 9)), lateness(shop.lot[name], each.plan) > 0
