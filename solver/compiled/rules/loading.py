"""What a batch may hold.

A `Load` sums up a batch's lots, so that a rule never has to go through them. Whatever forms batches keeps one, and
asks `may_join` before it adds a lot, or `fits` and `may_use` afterwards.
"""

from solver.compiled.data import NEVER, NONE, ShopData
from solver.compiled.jit import inline
from solver.compiled.records import Record


class Load(Record):
    """What its lots make of a batch, in whichever oven."""

    count: int  # of lots
    demand: int  # their sizes together
    time: int  # the longest of their oven times
    max_time: int  # the least of their limits on oven time
    release: int  # the latest of their releases
    recipe: int  # NONE while it is empty
    setup: int
    restricted: bool  # one of them is restricted, so that `may_use` must be asked


@inline
def clear_load(load: Load) -> None:
    """Makes it the load of no lots."""
    load.count = 0
    load.demand = 0
    load.time = 0
    load.max_time = NEVER
    load.release = -NEVER
    load.recipe = NONE
    load.restricted = False


@inline
def copy_load(target: Load, source: Load) -> None:
    """Leaves the other fields of a larger record as they are."""
    target.count = source.count
    target.demand = source.demand
    target.time = source.time
    target.max_time = source.max_time
    target.release = source.release
    target.recipe = source.recipe
    target.setup = source.setup
    target.restricted = source.restricted


@inline
def add_to_load(data: ShopData, load: Load, lot_index: int) -> None:
    """Checks nothing."""
    lot = data.lots[lot_index]
    load.count += 1
    load.demand += lot.demand
    load.time = max(load.time, lot.time)
    load.max_time = min(load.max_time, lot.max_time)
    load.release = max(load.release, lot.release)
    load.recipe = lot.recipe
    load.setup = lot.setup
    load.restricted |= lot.restricted


@inline
def room_left(data: ShopData, load: Load, oven: int) -> int:
    """How much more size the oven takes; negative if the load is too large for it."""
    return data.ovens[oven].capacity - load.demand


@inline
def may_use(data: ShopData, lot_index: int, oven: int) -> bool:
    """Whether the lot could be a batch of its own in this oven."""
    return data.allowed[lot_index, oven]


@inline
def shares_recipe(data: ShopData, load: Load, lot_index: int) -> bool:
    """Whether the lot has the load's recipe. An empty load takes any."""
    return load.count == 0 or load.recipe == data.lots[lot_index].recipe


@inline
def may_join(data: ShopData, load: Load, lot_index: int, oven: int) -> bool:
    """Whether a load that keeps the rules in this oven still does with the lot added."""
    lot = data.lots[lot_index]
    return (
        lot.demand <= room_left(data, load, oven)
        and shares_recipe(data, load, lot_index)
        and max(load.time, lot.time) <= min(load.max_time, lot.max_time)
        and may_use(data, lot_index, oven)
    )


@inline
def fits(data: ShopData, load: Load, oven: int) -> bool:
    """Whether lots of one recipe, which all may use the oven, keep the rules there together."""
    return room_left(data, load, oven) >= 0 and load.time <= load.max_time
