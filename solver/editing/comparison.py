"""Plans side by side. The first is the one that the others are held against."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from solver.checking import TITLES, lateness
from solver.model import Result, has_due_dates, refutes, settled, without_claim
from solver.tables import Plan

ABOUT_DUE_DATES = ("late_lots", "tardiness", "earliness", "weighted_tardiness", "earliness_tardiness")
MEASURE_NOISE = 1e-9  # values of a measure that are closer than this count as equal
TIME_DECIMALS = 9  # further decimals of a time are rounding noise
KINDS_OF_CHANGE = ("Became late", "No longer late", "New lot", "Not in this plan", "Other oven", "Other time")


@dataclass(frozen=True)
class Candidate:
    """One of the plans that are compared."""

    name: str  # as shown to the planner
    result: Result  # of the run that made it
    plan: Plan  # one of the result's plans
    basis: str = ""  # the shop and version that it was made on


@dataclass(frozen=True)
class MeasureRow:
    """One measure across all candidates."""

    measure: str  # its key in `Plan.measures`
    values: tuple[float, ...]  # in the order of the candidates

    def is_best(self, index: int) -> bool:
        """Whether this candidate has the best value. Where all are equal, none has."""
        if max(self.values) - min(self.values) <= MEASURE_NOISE:
            return False
        best = max(self.values) if self.measure == "fill" else min(self.values)
        return abs(self.values[index] - best) < MEASURE_NOISE

    def difference(self, index: int) -> float:
        """This candidate's value less that of the first; 0 if they count as equal."""
        difference = self.values[index] - self.values[0]
        return difference if abs(difference) > MEASURE_NOISE else 0


@dataclass(frozen=True)
class Change:
    """How one lot fares in another plan. A field is None for a plan that lacks the lot."""

    lot: str  # its name
    what: str  # one of `KINDS_OF_CHANGE`
    before: str | None  # the label of its batch in the first plan
    after: str | None  # the same in the other plan
    out_before: datetime | float | None  # when it leaves the oven in the first plan, as `Shop.moment` gives it
    out_after: datetime | float | None  # the same in the other plan


class _Placement(NamedTuple):
    """Where a plan puts a lot. The defaults stand for a lot that is not in the plan."""

    oven: str | None = None
    batch_label: str | None = None
    out: datetime | float | None = None
    late: bool = False


def measure_rows(candidates: Sequence[Candidate]) -> list[MeasureRow]:
    """A row for each measure. Those about due dates are left out if no shop has any."""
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
    for lot in {**first.result.shop.lot, **other.result.shop.lot}:
        before = _placement(first, lot)
        after = _placement(other, lot)
        if kind := _kind_of_change(before, after):
            found.append(Change(lot, kind, before.batch_label, after.batch_label, before.out, after.out))
    return sorted(found, key=lambda change: KINDS_OF_CHANGE.index(change.what))


def _kind_of_change(before: _Placement, after: _Placement) -> str | None:
    if before.oven is None:
        return "New lot"
    if after.oven is None:
        return "Not in this plan"
    if before.late != after.late:
        return "Became late" if after.late else "No longer late"
    if before.oven != after.oven:
        return "Other oven"
    if before.out != after.out:
        return "Other time"
    return None


def _placement(candidate: Candidate, lot: str) -> _Placement:
    shop = candidate.result.shop
    plan = candidate.plan
    batch = plan.batch_of.get(lot)
    if batch is None:
        return _Placement()
    out = shop.moment(round(batch.end, TIME_DECIMALS))
    return _Placement(batch.oven, plan.label[batch], out, late=lateness(shop.lot[lot], plan) > 0)
