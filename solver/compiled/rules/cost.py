"""What a batch costs: what its lots cost at its end, and the prices of its cycle and its changeover."""

from solver.compiled.branching import rarely
from solver.compiled.data import NEVER, LotData, ShopData
from solver.compiled.jit import inline
from solver.compiled.rules.duration import cycle_time
from solver.compiled.rules.load import Load


class CostedLoad(Load):
    """A load with sums that give its cost at once, as long as all its lots are late or none is."""

    first_due: int  # the earliest of its lots' due dates
    last_due: int  # the first end at which all are due and have to pay their fees
    late_weight: float  # its lots' together
    weighted_due: float  # the sum of their late weights times their due dates, less their fees


@inline
def lot_cost(lot: LotData, out: int) -> float:
    """For coming out then."""
    cost = max(lot.late_weight * (out - lot.due), lot.early_weight * (lot.due - out))
    if rarely(lot.late_from > lot.due) and out >= lot.late_from:
        cost += lot.fee
    return cost


@inline
def least_lot_cost(lot: LotData, earliest: int) -> float:
    """The least that it costs to come out then or later."""
    fee = lot.fee if earliest >= lot.late_from else 0.0
    return fee + lot.late_weight * max(0, earliest - lot.due)


@inline
def cycle_price(data: ShopData, load: Load, oven: int) -> float:
    """What it costs to run the load. A wait to be unloaded costs nothing."""
    return data.ovens[oven].running_cost * cycle_time(data, load, oven)


@inline
def changeover_price(data: ShopData, setup_before: int, setup_after: int) -> float:
    """What the changeover directly before a batch costs."""
    return data.changeover_price[setup_before, setup_after]


@inline
def clear_costs(load: CostedLoad) -> None:
    """Goes with `clear_load`."""
    load.first_due = NEVER
    load.last_due = -NEVER
    load.late_weight = 0.0
    load.weighted_due = 0.0


@inline
def add_to_costs(load: CostedLoad, lot: LotData) -> None:
    """Goes with `add_to_load`."""
    load.first_due = min(load.first_due, lot.due)
    load.last_due = max(load.last_due, lot.late_from)
    load.late_weight += lot.late_weight
    load.weighted_due += lot.late_weight * lot.due - lot.fee


@inline
def cost_when_none_is_early(load: CostedLoad, end: int) -> float:
    """The sum of `lot_cost` over its lots, for an end from `last_due` on."""
    return load.late_weight * end - load.weighted_due
