"""How long a batch lasts."""

from solver.compiled.data import ShopData
from solver.compiled.jit import inline
from solver.compiled.rules.loading import Load


@inline
def cycle_time(data: ShopData, load: Load, oven: int) -> int:
    """From the start of loading until the lots can come out."""
    return data.ovens[oven].load_time + load.time


@inline
def lot_cycle_time(data: ShopData, lot_index: int, oven: int) -> int:
    """The cycle of the lot alone. No batch that holds it is shorter, and one of a batch's lots is as long."""
    return data.ovens[oven].load_time + data.lots[lot_index].time


@inline
def changeover_time(data: ShopData, setup_before: int, setup_after: int) -> int:
    """What an oven needs directly before a batch."""
    return data.changeover[setup_before, setup_after]
