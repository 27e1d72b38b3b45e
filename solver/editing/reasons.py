"""Why a lot is late, as far as the plan itself shows it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from solver.model import Shop
from solver.tables import TOLERANCE, Batch, Lot, Oven, Plan, largest_load, listing

Period = tuple[float, float]


class Reasons:
    def __init__(self, shop: Shop, plan: Plan) -> None:
        self.shop, self.plan = shop, plan
        self._stops: dict[str, list[Period]] = {oven.name: [] for oven in shop.ovens}
        for stop in shop.downtime:
            self._stops[stop.oven].append((stop.start, stop.end))

    def why_late(self, lot: Lot) -> str:
        shop, batch, due = self.shop, self.plan.batch_of[lot.name], lot.due or 0
        if lot.pinned:
            return f"Its batch is pinned at {shop.when(batch.start)}."
        ovens = [oven for oven in shop.ovens if lot.may_use(oven.name) and lot.size <= largest_load(oven.capacity)]
        if (soonest := min(self._out(lot, oven, ()) for oven in ovens)) > due + TOLERANCE:
            return f"It could not be on time even alone: the soonest it can be out is {shop.when(soonest)}."
        if (soonest := min(self._out(lot, oven, self._stops[oven.name]) for oven in ovens)) > due + TOLERANCE:
            return f"Its ovens were down: even alone, the soonest it can be out is {shop.when(soonest)}."
        mates = [shop.lot[name] for name in batch.lots]
        if batch.start + shop.batch_length(batch.oven, [lot.name]) <= due + TOLERANCE:
            longest = max(mates, key=lambda mate: mate.oven_time)
            needs = shop.span(longest.oven_time)
            return f"It went in on time, but shares its batch with lot {longest.name}, which needs {needs}."
        last = max(mates, key=lambda mate: mate.release)
        if last.release > max(lot.release, shop.now) and abs(last.release - batch.start) <= TOLERANCE:
            return f"Its batch waited for lot {last.name}, which is released at {shop.when(last.release)}."
        return self._no_room(lot, ovens, due)

    def _no_room(self, lot: Lot, ovens: list[Oven], due: float) -> str:
        own, down = self.plan.batch_of[lot.name], []
        busy: list[str] = []
        for oven in ovens:
            batches = [batch for batch in self._between(oven, lot.release, due) if batch != own]
            taken = [*self._stops[oven.name], *((batch.start, batch.end) for batch in batches)]
            if self._out(lot, oven, taken) <= due + TOLERANCE:
                return (
                    f"It runs in {self.plan.label[own]}. {oven.name} is idle for long enough before it is due, "
                    "but this plan does not use that gap; changeovers or the objective may speak against it."
                )
            labels = [self.plan.label[batch] for batch in batches]
            busy += [f"{labels[0]} to {labels[-1].rpartition(' ')[2]}"] if labels[1:] else labels
            down += [oven.name] * any(a < due and b > lot.release for a, b in self._stops[oven.name])
        words = f"Until it was due, its ovens were busy with {listing(busy, 4)}"
        return words + (f", and {listing(down)} had downtime." if down else ".")

    def _between(self, oven: Oven, start: float, end: float) -> list[Batch]:
        row = self.plan.by_oven.get(oven.name, [])
        return row[bisect_right(row, start, key=lambda b: b.end) : bisect_left(row, end, key=lambda b: b.start)]

    def _out(self, lot: Lot, oven: Oven, taken: Iterable[Period]) -> float:
        """When the lot would be out, alone in the first gap between these periods."""
        start, length = max(self.shop.now, lot.release, oven.available_from), lot.oven_time + oven.load_time
        for begins, ends in sorted(taken):
            if begins < start + length - TOLERANCE and ends > start:
                start = ends
        return start + length
