"""What a batch may hold and how long it lasts, wherever in time it stands.

A rule is a function that yields a phrase for each way in which the batch breaks it. The phrase follows "The batch".
"""

from collections.abc import Iterator

from solver.tables import TOLERANCE, Batch, Lot, Oven, ShopTables, largest_load, number


def broken_load(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    """Every rule of this file that the batch breaks."""
    for rule in LOAD_RULES:
        yield from rule(shop, oven, batch)


def fits_alone(shop: ShopTables, lot: Lot, oven: Oven) -> bool:
    """Whether a batch of just this lot keeps these rules in this oven."""
    alone = Batch(oven.name, 0, shop.batch_length(oven.name, [lot.name]), (lot.name,))
    return not any(broken_load(shop, oven, alone))


def _lasts_its_cycle(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    cycle = shop.batch_length(oven.name, batch.lots)
    if not abs(batch.end - batch.start - cycle) <= TOLERANCE:
        yield f"lasts {shop.span(batch.end - batch.start)}, but must last {shop.span(cycle)}"


def _fits_the_capacity(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    load = sum(shop.lot[name].size for name in batch.lots)
    if load > largest_load(oven.capacity):
        yield f"holds {number(load)}, over the oven's capacity of {number(oven.capacity)}"


def _has_one_recipe(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    recipes = sorted({shop.lot[name].recipe for name in batch.lots})
    if len(recipes) > 1:
        yield f"mixes recipes: {', '.join(recipe or 'none' for recipe in recipes)}"


def _uses_an_allowed_oven(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    for lot in (shop.lot[name] for name in batch.lots):
        if not lot.may_use(oven.name):
            yield f"holds lot {lot.name}, which may only use {', '.join(lot.ovens)}"


def _keeps_max_oven_times(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    lots = [shop.lot[name] for name in batch.lots]
    stay = max(lot.oven_time for lot in lots)
    for lot in lots:
        if lot.max_oven_time is not None and stay > lot.max_oven_time + TOLERANCE:
            limit = shop.span(lot.max_oven_time)
            yield f"keeps lot {lot.name} in for {shop.span(stay)}, over its Max oven time of {limit}"


LOAD_RULES = (_lasts_its_cycle, _fits_the_capacity, _has_one_recipe, _uses_an_allowed_oven, _keeps_max_oven_times)
