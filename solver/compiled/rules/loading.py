"""What a batch may hold. Ask `may_join` before adding a lot to a load, or `fits` and `may_use` afterwards."""

from solver.compiled.branching import rarely
from solver.compiled.data import ShopData
from solver.compiled.jit import inline
from solver.compiled.rules.duration import oven_time
from solver.compiled.rules.load import Load, further_used


@inline
def _capacity(data: ShopData, recipe: int, oven: int) -> int:
    return data.capacity[recipe, oven] if rarely(data.has_recipe_capacities) else data.ovens[oven].capacity


@inline
def room_left(data: ShopData, load: Load, oven: int) -> int:
    """How much more size the oven takes with a load that is not empty; negative if that is too large for it."""
    return _capacity(data, load.recipe, oven) - load.demand


@inline
def may_use(data: ShopData, lot_index: int, oven: int) -> bool:
    """Whether the lot could be a batch of its own in this oven."""
    return data.allowed[lot_index, oven]


@inline
def shares_recipe(data: ShopData, load: Load, lot_index: int) -> bool:
    """Whether the lot has the load's recipe. An empty load takes any."""
    return load.count == 0 or load.recipe == data.lots[lot_index].recipe


@inline
def has_further_room(data: ShopData, load: Load, lot_index: int, oven: int) -> bool:
    """Whether the further capacities, Max lots among them, hold the load with the lot added."""
    if rarely(data.further_kinds > 0):
        for kind in range(data.further_kinds):
            if further_used(load, kind) + data.further_demand[lot_index, kind] > data.further_capacity[oven, kind]:
                return False
    return True


@inline
def may_join(data: ShopData, load: Load, lot_index: int, oven: int) -> bool:
    """Whether a load that keeps the rules in this oven still does with the lot added."""
    lot = data.lots[lot_index]
    return (
        shares_recipe(data, load, lot_index)
        and load.demand + lot.demand <= _capacity(data, lot.recipe, oven)
        and max(oven_time(data, load, oven), oven_time(data, lot, oven)) <= min(load.max_time, lot.max_time)
        and may_use(data, lot_index, oven)
        and has_further_room(data, load, lot_index, oven)
    )


@inline
def fits(data: ShopData, load: Load, oven: int) -> bool:
    """Whether one or more lots of one recipe, which all may use the oven, keep the rules there together."""
    if rarely(data.further_kinds > 0):
        for kind in range(data.further_kinds):
            if load.further[kind] > data.further_capacity[oven, kind]:
                return False
    return room_left(data, load, oven) >= 0 and oven_time(data, load, oven) <= load.max_time
