"""A `Load` sums up a batch's lots, so that a rule never has to go through them. Whatever forms batches keeps one."""

from solver.compiled.branching import rarely
from solver.compiled.data import NEVER, NONE, FurtherAmounts, ShopData
from solver.compiled.jit import inline
from solver.compiled.records import Record


class Load(Record):
    """What its lots make of a batch, in whichever oven."""

    count: int  # of lots
    demand: int  # their sizes together
    time: int  # the longest of their `time`s; the recipe book may make it longer in a given oven
    max_time: int  # the least of their limits on oven time
    release: int  # the latest of their releases
    load_by: int  # the earliest of their latest starts
    recipe: int  # NONE while it is empty
    setup: int
    restricted: bool  # one of them is restricted, so that `may_use` must be asked
    from_book: bool  # one of them takes its time from the recipe book
    further: FurtherAmounts  # what they use of each further capacity; not cleared while the load is empty


@inline
def clear_load(load: Load) -> None:
    """Makes it the load of no lots."""
    load.count = 0
    load.demand = 0
    load.time = 0
    load.max_time = NEVER
    load.release = -NEVER
    load.load_by = NEVER
    load.recipe = NONE
    load.restricted = False
    load.from_book = False


@inline
def copy_load(data: ShopData, target: Load, source: Load) -> None:
    """Leaves the other fields of a larger record as they are."""
    target.count = source.count
    target.demand = source.demand
    target.time = source.time
    target.max_time = source.max_time
    target.release = source.release
    target.load_by = source.load_by
    target.recipe = source.recipe
    target.setup = source.setup
    target.restricted = source.restricted
    target.from_book = source.from_book
    for kind in range(data.further_kinds):
        target.further[kind] = source.further[kind]


@inline
def add_to_load(data: ShopData, load: Load, lot_index: int) -> None:
    """Checks nothing."""
    lot = data.lots[lot_index]
    if rarely(lot.is_special):
        for kind in range(data.further_kinds):
            load.further[kind] = further_used(load, kind) + data.further_demand[lot_index, kind]
        load.load_by = min(load.load_by, lot.load_by)
        load.restricted |= lot.restricted
        load.from_book |= lot.from_book
    load.count += 1
    load.demand += lot.demand
    load.time = max(load.time, lot.time)
    load.max_time = min(load.max_time, lot.max_time)
    load.release = max(load.release, lot.release)
    load.recipe = lot.recipe
    load.setup = lot.setup


@inline
def further_used(load: Load, kind: int) -> int:
    """What the load uses of one further capacity."""
    return load.further[kind] if load.count else 0
