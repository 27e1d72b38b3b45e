"""What a batch may hold, wherever in time it stands.

A rule is a function that yields a phrase for each way in which the batch breaks it. The phrase follows "The batch".
"""

from collections.abc import Iterator

from solver.tables import TOLERANCE, Batch, Lot, Oven, ShopTables, adds_up, largest_load, number


def broken_load(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    """Every rule of this file that the batch breaks. A fact breaks none."""
    if shop.is_fact(batch):
        return
    for rule in LOAD_RULES:
        yield from rule(shop, oven, batch)


def fits_alone(shop: ShopTables, lot: Lot, oven: Oven) -> bool:
    """Whether a batch of just this lot keeps these rules in this oven."""
    alone = Batch(oven.name, 0, 0, (lot.name,))
    return not any(broken_load(shop, oven, alone))


def has_max_oven_time(shop: ShopTables, batch: Batch) -> bool:
    """Whether any of its lots has one. Few do, and asking is quicker than working out how long they stay in."""
    return any(shop.lot[name].max_oven_time is not None for name in batch.lots)


def _fits_the_capacity(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    load = sum([shop.lot[name].size for name in batch.lots])
    capacity = shop.capacity(shop.recipe_of(batch), oven.name)
    if load > largest_load(capacity):
        whose = "" if capacity == oven.capacity else " for this recipe"
        yield f"holds {number(load)}, over the oven's capacity of {number(capacity)}{whose}"


def _keeps_max_lots(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    if oven.max_lots is not None and len(batch.lots) > oven.max_lots:
        yield f"holds {len(batch.lots)} lots, over the oven's Max lots of {number(oven.max_lots)}"


def _fits_further_limits(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    for name, limit in oven.limits.items():
        lots = [shop.lot[lot] for lot in batch.lots]
        amounts = {lot.name: lot.amounts[name] for lot in lots if name in lot.amounts}
        if adds_up(name):
            if (total := sum(amounts.values())) > largest_load(limit):
                yield f"needs {number(total)} of {name}, over the oven's Max {name} of {number(limit)}"
            continue
        for lot, amount in amounts.items():
            if amount > limit + TOLERANCE:
                yield f"holds lot {lot}, whose {name} of {number(amount)} is over the oven's {number(limit)}"


def _has_a_recipe_that_runs_there(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    if not shop.runs(shop.recipe_of(batch), oven.name):
        yield f"has the recipe {shop.recipe_of(batch)}, which this oven does not run"


def _has_one_recipe(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    recipes = {shop.lot[name].recipe for name in batch.lots}
    if len(recipes) > 1:
        yield f"mixes recipes: {', '.join(recipe or 'none' for recipe in sorted(recipes))}"


def _uses_an_allowed_oven(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    for name in batch.lots:
        lot = shop.lot[name]
        if not lot.may_use(oven.name):
            yield f"holds lot {lot.name}, which may only use {', '.join(lot.ovens)}"


def _keeps_max_oven_times(shop: ShopTables, oven: Oven, batch: Batch) -> Iterator[str]:
    if not has_max_oven_time(shop, batch):
        return
    lots = [shop.lot[name] for name in batch.lots]
    stay = max(shop.oven_time(lot, oven.name) for lot in lots)
    for lot in lots:
        if lot.max_oven_time is not None and stay > lot.max_oven_time + TOLERANCE:
            limit = shop.span(lot.max_oven_time)
            yield f"keeps lot {lot.name} in for {shop.span(stay)}, over its Max oven time of {limit}"


LOAD_RULES = (
    _fits_the_capacity,
    _keeps_max_lots,
    _fits_further_limits,
    _has_one_recipe,
    _has_a_recipe_that_runs_there,
    _uses_an_allowed_oven,
    _keeps_max_oven_times,
)
