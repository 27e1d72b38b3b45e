"""Why a lot is late, as far as the plan itself shows it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from solver.checking import fits_alone
from solver.model import Shop
from solver.tables import TOLERANCE, Batch, Lot, Oven, Plan, listing

Period = tuple[float, float]  # start and end

MOST_OVENS_NAMED = 4


class Reasons:
    """Explains the late lots of one plan."""

    def __init__(self, shop: Shop, plan: Plan) -> None:
        self.shop = shop
        self.plan = plan
        self._downtime: dict[str, list[Period]] = {oven.name: [] for oven in shop.ovens}
        for stop in shop.downtime:
            self._downtime[stop.oven].append((stop.start, stop.end))

    def why_late(self, lot: Lot) -> str:
        """The first cause that applies to a late lot, as a sentence for the planner."""
        if lot.pinned:
            return f"Its batch is pinned at {self.shop.when(self.plan.batch_of[lot.name].start)}."
        due = lot.due or 0
        ovens = [oven for oven in self.shop.ovens if fits_alone(self.shop, lot, oven)]
        return self._late_alone(lot, ovens, due) or self._held_up_in_batch(lot, due) or self._no_room(lot, ovens, due)

    def _late_alone(self, lot: Lot, ovens: list[Oven], due: float) -> str | None:
        soonest = min(self._soonest_out(lot, oven, ()) for oven in ovens)
        if soonest > due + TOLERANCE:
            return f"It could not be on time even alone: the soonest it can be out is {self.shop.when(soonest)}."
        soonest = min(self._soonest_out(lot, oven, self._downtime[oven.name]) for oven in ovens)
        if soonest > due + TOLERANCE:
            return f"Its ovens were down: even alone, the soonest it can be out is {self.shop.when(soonest)}."
        return None

    def _held_up_in_batch(self, lot: Lot, due: float) -> str | None:
        shop = self.shop
        batch = self.plan.batch_of[lot.name]
        members = [shop.lot[name] for name in batch.lots]
        if batch.start + shop.batch_length(batch.oven, [lot.name]) <= due + TOLERANCE:
            longest = max(members, key=lambda member: shop.batch_length(batch.oven, [member.name]))
            needs = shop.span(shop.oven_time(longest, batch.oven))
            return f"It went in on time, but shares its batch with lot {longest.name}, which needs {needs}."
        last = max(members, key=lambda member: member.release)
        if last.release > max(lot.release, shop.now) and abs(last.release - batch.start) <= TOLERANCE:
            return f"Its batch waited for lot {last.name}, which is released at {shop.when(last.release)}."
        return None

    def _no_room(self, lot: Lot, ovens: list[Oven], due: float) -> str:
        """What filled its ovens between its release and its due date; or a gap that the plan does not use."""
        own_batch = self.plan.batch_of[lot.name]
        busy_with = []
        ovens_down = []
        for oven in ovens:
            downtime = self._downtime[oven.name]
            batches = [batch for batch in self._batches_between(oven, lot.release, due) if batch != own_batch]
            taken = [*downtime, *((batch.start, batch.end) for batch in batches)]
            if self._soonest_out(lot, oven, taken) <= due + TOLERANCE:
                return (
                    f"It runs in {self.plan.label[own_batch]}. {oven.name} is idle for long enough before it is due, "
                    "but this plan does not use that gap; changeovers or the objective may speak against it."
                )
            if batches:
                busy_with.append(self._range_label(batches))
            if any(start < due and end > lot.release for start, end in downtime):
                ovens_down.append(oven.name)
        words = f"Until it was due, its ovens were busy with {listing(busy_with, MOST_OVENS_NAMED)}"
        return words + (f", and {listing(ovens_down)} had downtime." if ovens_down else ".")

    def _range_label(self, batches: list[Batch]) -> str:
        """Names a run of batches on one oven by the first one's label and the last one's number."""
        first = self.plan.label[batches[0]]
        if len(batches) == 1:
            return first
        last_number = self.plan.label[batches[-1]].rpartition(" ")[2]
        return f"{first} to {last_number}"

    def _batches_between(self, oven: Oven, start: float, end: float) -> list[Batch]:
        batches = self.plan.by_oven.get(oven.name, [])
        first = bisect_right(batches, start, key=lambda batch: batch.end)
        beyond = bisect_left(batches, end, key=lambda batch: batch.start)
        return batches[first:beyond]

    def _soonest_out(self, lot: Lot, oven: Oven, taken: Iterable[Period]) -> float:
        """When the lot would be out, alone in the first gap between these periods."""
        start = max(self.shop.now, lot.release, oven.available_from)
        length = self.shop.batch_length(oven.name, [lot.name])
        for taken_from, taken_until in sorted(taken):
            if taken_from < start + length - TOLERANCE and taken_until > start:
                start = taken_until
        return start + length
