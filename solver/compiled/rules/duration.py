"""How long a batch lasts. Any wait to be unloaded comes on top, and is a matter of timing."""

from solver.compiled.branching import rarely
from solver.compiled.data import LotData, ShopData
from solver.compiled.jit import inline
from solver.compiled.rules.load import Load


@inline
def oven_time(data: ShopData, load: Load | LotData, oven: int) -> int:
    """What a load, or one lot, needs in this oven."""
    if rarely(load.from_book):
        return max(load.time, data.book_time[load.recipe, oven])
    return load.time


@inline
def cycle_time(data: ShopData, load: Load, oven: int) -> int:
    """From the start of loading until the lots can come out. It is that of the load's longest lot alone."""
    return data.ovens[oven].load_time + oven_time(data, load, oven)


@inline
def lot_cycle_time(data: ShopData, lot_index: int, oven: int) -> int:
    """The cycle of the lot alone. No batch that holds it is shorter."""
    return data.ovens[oven].load_time + oven_time(data, data.lots[lot_index], oven)


@inline
def changeover_time(data: ShopData, setup_before: int, setup_after: int) -> int:
    """What an oven needs directly before a batch."""
    return data.changeover[setup_before, setup_after]
