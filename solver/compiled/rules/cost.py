"""What a batch costs: the sum of what its lots cost at its end."""

from solver.compiled.data import LotData
from solver.compiled.jit import inline


@inline
def lot_cost(lot: LotData, out: int) -> float:
    """For coming out then."""
    return max(lot.late_weight * (out - lot.due), lot.early_weight * (lot.due - out))


@inline
def least_lot_cost(lot: LotData, earliest: int) -> float:
    """The least that it costs to come out then or later."""
    return lot.late_weight * max(0, earliest - lot.due)
