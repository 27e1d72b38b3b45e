"""Holds a plan against the rules. It shares no code with the search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from solver.model.plan import Batch, Plan
from solver.model.tolerance import TOLERANCE, largest_load
from solver.model.words import number

if TYPE_CHECKING:
    from solver.model.shop import Oven, Shop


def broken_rules(shop: Shop, plan: Plan, two_stage: bool) -> list[str]:
    """Every rule that the plan breaks, in a planner's words."""
    if faults := list(broken_names(shop, plan)):
        return faults
    for name, batches in plan.by_oven.items():
        faults += [message for _, message in _oven(shop, shop.oven[name], batches, complete=True)]
    faults += _pins(shop, plan)
    if two_stage:
        faults += _station(shop, plan)
    return faults


def broken_pins(shop: Shop) -> Iterator[tuple[Batch, str]]:
    """What the pins break whatever is planned around them."""
    for name, batches in Plan(shop.pins).by_oven.items():
        yield from _oven(shop, shop.oven[name], batches, complete=False)


def broken_names(shop: Shop, plan: Plan) -> Iterator[str]:
    planned = Counter(name for batch in plan.batches for name in batch.lots)
    for name in shop.lot:
        if planned[name] != 1:
            yield f"Lot {name} is in {planned[name]} batches; every lot is in exactly one."
    yield from (f"The shop has no lot {name}." for name in planned if name not in shop.lot)
    yield from (f"The shop has no oven {name}." for name in plan.by_oven if name not in shop.oven)
    yield from (f"A batch on {batch.oven} is empty." for batch in plan.batches if not batch.lots)


def _oven(shop: Shop, oven: Oven, batches: Sequence[Batch], complete: bool) -> Iterator[tuple[Batch, str]]:
    """Unless the plan is `complete`, other batches may come between these, so no changeover is certain."""
    stops = [stop for stop in shop.downtime if stop.oven == oven.name]
    previous_end, recipe = float("-inf"), oven.current_recipe
    for batch in batches:
        pinned = shop.lot[batch.lots[0]].pinned
        started = pinned and batch.start < shop.now - TOLERANCE
        change = shop.changeover(recipe, shop.recipe_of(batch)) if complete and not started else 0
        begins = batch.start - change
        faults = list(broken_load(shop, oven, batch))
        if not started:
            faults += _ready(shop, batch)
        free = previous_end if started else max(previous_end, oven.available_from)
        if not pinned and shop.replan_from is not None:
            free = max(free, shop.replan_from)
        if begins < free - TOLERANCE:
            needs = f"needs a changeover of {shop.span(change)}, but" if change else "starts too soon:"
            faults.append(f"{needs} the oven is not free until {shop.when(free)}")
        for stop in stops:
            if begins < stop.end - TOLERANCE and batch.end > stop.start + TOLERANCE:
                faults.append(f"overlaps the downtime from {shop.when(stop.start)} to {shop.when(stop.end)}")
        yield from ((batch, f"The batch on {oven.name} at {shop.when(batch.start)} {f}.") for f in faults)
        previous_end, recipe = max(previous_end, batch.end), shop.recipe_of(batch)


def broken_load(shop: Shop, oven: Oven, batch: Batch) -> Iterator[str]:
    """What the batch breaks wherever in time it stands. Each phrase follows "The batch"."""
    lots = [shop.lot[name] for name in batch.lots]
    longest = max(lot.oven_time for lot in lots)
    if not abs(batch.end - batch.start - oven.load_time - longest) <= TOLERANCE:
        yield f"lasts {shop.span(batch.end - batch.start)}, but must last {shop.span(oven.load_time + longest)}"
    if (load := sum(lot.size for lot in lots)) > largest_load(oven.capacity):
        yield f"holds {number(load)}, over the oven's capacity of {number(oven.capacity)}"
    if len(recipes := sorted({lot.recipe for lot in lots})) > 1:
        yield f"mixes recipes: {', '.join(recipe or 'none' for recipe in recipes)}"
    for lot in lots:
        if not lot.may_use(oven.name):
            yield f"holds lot {lot.name}, which may only use {', '.join(lot.ovens)}"
        if lot.max_oven_time is not None and longest > lot.max_oven_time + TOLERANCE:
            limit = shop.span(lot.max_oven_time)
            yield f"keeps lot {lot.name} in for {shop.span(longest)}, over its Max oven time of {limit}"


def _ready(shop: Shop, batch: Batch) -> Iterator[str]:
    if batch.start < -TOLERANCE:
        yield "starts before the plan start"
    for name in batch.lots:
        if (release := shop.lot[name].release) > max(0, batch.start) + TOLERANCE:
            yield f"starts before lot {name} is released, at {shop.when(release)}"


def _pins(shop: Shop, plan: Plan) -> Iterator[str]:
    for pin in shop.pins:
        batch = plan.batch_of[pin.lots[0]]
        if batch.oven != pin.oven or abs(batch.start - pin.start) > TOLERANCE or {*batch.lots} != {*pin.lots}:
            yield f"The batch pinned on {pin.oven} at {shop.when(pin.start)} must stay exactly as it is."


def _station(shop: Shop, plan: Plan) -> Iterator[str]:
    expected = Counter(lot.name for lot in shop.lots if lot.finishing_time > 0)
    if (found := Counter(step.lot for step in plan.finishing)) != expected:
        for name in (found - expected) + (expected - found):
            yield f"Lot {name} is finished {found[name]} times; expected {expected[name]}."
        return
    free = float("-inf")
    for step in sorted(plan.finishing, key=lambda step: step.start):
        lot = shop.lot[step.lot]
        wait = step.start - plan.batch_of[lot.name].end
        if lot.fixed_finishing is not None and abs(step.start - lot.fixed_finishing) > TOLERANCE:
            yield f"Lot {lot.name} went onto the station at {shop.when(lot.fixed_finishing)}; that stays."
        if lot.fixed_finishing is None:
            free = max(free, shop.now)
        if step.start < free - TOLERANCE:
            yield f"The station is not free for lot {lot.name} until {shop.when(free)}."
        if wait < -TOLERANCE:
            yield f"Lot {lot.name} is finished before it leaves the oven."
        if lot.max_wait is not None and wait > lot.max_wait + TOLERANCE:
            yield f"Lot {lot.name} waits {shop.span(wait)}, over its Max wait of {shop.span(lot.max_wait)}."
        if not abs(step.end - step.start - lot.finishing_time) <= TOLERANCE:
            yield f"Lot {lot.name} needs {shop.span(lot.finishing_time)} on the station."
        free = max(free, step.end)
