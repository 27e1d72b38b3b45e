"""What a batch costs: the sum of what its lots cost at its end."""

from solver.compiled.data import NEVER, LotData
from solver.compiled.jit import inline
from solver.compiled.rules.loading import Load


class CostedLoad(Load):
    """A load with sums that give its cost at once, as long as all its lots are late or none is."""

    first_due: int  # the earliest of its lots' due dates
    last_due: int  # the latest
    late_weight: float  # its lots' together
    weighted_due: float  # the sum of their late weights times their due dates


@inline
def lot_cost(lot: LotData, out: int) -> float:
    """For coming out then."""
    return max(lot.late_weight * (out - lot.due), lot.early_weight * (lot.due - out))


@inline
def least_lot_cost(lot: LotData, earliest: int) -> float:
    """The least that it costs to come out then or later."""
    return lot.late_weight * max(0, earliest - lot.due)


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
    load.last_due = max(load.last_due, lot.due)
    load.late_weight += lot.late_weight
    load.weighted_due += lot.late_weight * lot.due


@inline
def cost_when_none_is_early(load: CostedLoad, end: int) -> float:
    """The sum of `lot_cost` over its lots, for an end from `last_due` on."""
    return load.late_weight * end - load.weighted_due
