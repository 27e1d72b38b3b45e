"""Holds a plan against the rules, in the shop's own numbers. It shares no code with the search."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from solver.checking.load_rules import broken_load
from solver.checking.route_rules import broken_routes
from solver.checking.station_rules import broken_station
from solver.checking.time_rules import Slot, broken_timing
from solver.tables import TOLERANCE, Batch, Oven, Plan, Route, ShopTables


def broken_rules(shop: ShopTables, plan: Plan, two_stage: bool) -> list[str]:
    """Every rule that the plan breaks, in a planner's words."""
    if faults := list(broken_names(shop, plan)):
        return faults
    if not all(math.isfinite(each.start + each.end) for each in plan.batches):
        return ["A batch has no start or end that is a number."]
    faults += [message for _, message in _broken_batches(shop, plan, complete=True)]
    faults += _moved_pins(shop, plan)
    if two_stage:
        faults += broken_station(shop, plan)
    return faults


def broken_pins(shop: ShopTables) -> Iterator[tuple[Batch, str]]:
    """What the pins break whatever is planned around them."""
    return _broken_batches(shop, Plan(shop.pins), complete=False)


def broken_names(shop: ShopTables, plan: Plan) -> Iterator[str]:
    """Where the plan and the shop do not speak of the same lots and ovens."""
    planned = Counter(name for batch in plan.batches for name in batch.lots)
    unplanned = Counter(entry.lot for entry in plan.unplanned)
    has_each_lot_once = planned.keys() == shop.lot.keys() and planned.total() == len(planned)
    if unplanned or not has_each_lot_once:
        for route in shop.routes.values():
            yield from _miscounted(route, planned, unplanned[route.name])
    yield from (f"The shop has no lot {name}." for name in planned if name not in shop.lot)
    yield from (f"The shop has no lot {name}." for name in unplanned if name not in shop.routes)
    yield from (f"The shop has no oven {name}." for name in plan.by_oven if name not in shop.oven)
    yield from (f"A batch on {batch.oven} is empty." for batch in plan.batches if not batch.lots)


def _miscounted(route: Route, planned: Counter[str], times_unplanned: int) -> Iterator[str]:
    """Of a lot that is unplanned, only the pinned steps stay: they may already have happened."""
    if times_unplanned > 1 or (times_unplanned and any(planned[step.name] > step.pinned for step in route.steps)):
        yield f"Lot {route.name} is listed as unplanned, and stands in the plan a second time."
    elif times_unplanned and all(step.pinned for step in route.steps):
        yield f"Lot {route.name} is pinned, so it cannot be left unplanned."
    else:
        for step in route.steps:
            count = planned[step.name]
            if count != 1 and (step.pinned or not times_unplanned):
                yield f"Lot {step.name} is in {count} batches; every lot is in exactly one, or listed as unplanned."


def _broken_batches(shop: ShopTables, plan: Plan, complete: bool) -> Iterator[tuple[Batch, str]]:
    for name, batches in plan.by_oven.items():
        for slot in _slots(shop, shop.oven[name], batches, complete):
            for phrase in (*broken_load(shop, slot.oven, slot.batch), *broken_timing(shop, slot)):
                yield slot.batch, f"The batch on {name} at {shop.when(slot.batch.start)} {phrase}."
    yield from broken_routes(shop, plan)


def _slots(shop: ShopTables, oven: Oven, batches: Sequence[Batch], complete: bool) -> Iterator[Slot]:
    """Unless the plan is `complete`, other batches may come between these, so no changeover is certain."""
    downtime = [stop for stop in shop.downtime if stop.oven == oven.name]
    previous_end = -math.inf
    recipe = oven.current_recipe
    for batch in batches:
        pinned = shop.lot[batch.lots[0]].pinned
        started = pinned and batch.start < shop.now - TOLERANCE
        changeover = shop.changeover(recipe, shop.recipe_of(batch)) if complete and not started else 0
        yield Slot(batch, oven, downtime, previous_end, changeover, pinned, started)
        previous_end = max(previous_end, batch.end)
        recipe = shop.setup_after(batch, recipe)


def _moved_pins(shop: ShopTables, plan: Plan) -> Iterator[str]:
    for pin in shop.pins:
        batch = plan.batch_of[pin.lots[0]]
        if batch.oven != pin.oven or abs(batch.start - pin.start) > TOLERANCE or {*batch.lots} != {*pin.lots}:
            yield f"The batch pinned on {pin.oven} at {shop.when(pin.start)} must stay exactly as it is."
