"""When a batch can start and how long it lasts: the one place that decides it."""

from solver.compiled.data import ShopData
from solver.compiled.jit import inline
from solver.compiled.rules.timing import first_gap


@inline
def earliest_end_of_times(data: ShopData, oven: int, free: int, change: int, release: int, time: int) -> int:
    """The end of a batch with this release and longest oven time, after a changeover of `change`."""
    spec = data.ovens[oven]
    block = change + spec.load_time + time
    return first_gap(data.stops, spec.first_stop, spec.last_stop, max(free, release - change), block) + block
