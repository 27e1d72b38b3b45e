"""What an objective charges for, and those prices in whole numbers. A tick of cost is a weight's tick for a tick."""

from collections.abc import Iterable, Sequence

import numpy as np

from solver.compiled.jit import Floats
from solver.compiled.scale import Scale, amount_scale
from solver.model import Objective, Shop
from solver.tables import Lot

# A sum of money counts as a weight for one tick. Past this it would leave the true weights too few digits.
LARGEST_SCALED_SUM = 1e12


class Prices:
    """Whatever the objective does not count has a price of 0."""

    def __init__(self, shop: Shop, objective: Objective, lots: Sequence[Lot], time: Scale) -> None:
        self._measure = objective.cost_measure
        self.in_money = self._measure == "running_cost"
        self._time_tick = time.units(1)
        rates = [weight for lot in lots for weight in self.weights_of(lot)]
        sums = []
        if self.in_money:
            rates += [oven.running_cost for oven in shop.ovens]
            sums = [lot.late_fee for lot in lots] + [row.cost for row in shop.changeovers]
        self._scale_has_sums = max(sums, default=0) / self._time_tick <= LARGEST_SCALED_SUM
        if self._scale_has_sums:
            rates += [money / self._time_tick for money in sums]
        self.weight = amount_scale(rates)

    def weights_of(self, lot: Lot) -> tuple[float, float]:
        """What a time unit late, and one early, costs."""
        if due_under(self._measure, lot) is None:
            return 0, 0
        return lot.weight, lot.early_weight if self._measure == "earliness_tardiness" else 0

    def fee_of(self, lot: Lot) -> float:
        """What it costs to be late at all."""
        return lot.late_fee if self.in_money and lot.due is not None else 0

    def sums_in_ticks(self, sums: Iterable[float]) -> Floats:
        """Money that is paid once, in ticks of cost."""
        weights = np.fromiter(sums, np.float64) / self._time_tick * self.in_money
        if self._scale_has_sums:
            return self.weight.down(weights).astype(float)
        return np.floor(weights / self.weight.units(1))


def due_under(measure: str | None, lot: Lot) -> float | None:
    """The moment from which this cost measure counts the lot's cost; None if it costs nothing."""
    if measure is None:
        return None
    return 0 if measure == "total_completion" else lot.due
