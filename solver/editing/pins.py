"""Pins, which fix batches of a plan in the shop so that later plans keep them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import datetime

from solver.checking import changeovers_of
from solver.model import Result, Scope, Shop, features
from solver.tables import TOLERANCE, UNIT_SECONDS, Batch, Lot, PartPin, Plan

_PINNED_OR_NOT = "The checker holds a batch to this rule whether or not it is pinned."
_ONLY_STARTED_EXEMPT = "Only a pin before the re-plan moment is exempt, and no free batch starts that soon."
PIN_KEEPS_BOUNDS = Scope(
    {
        features.SEVERAL_OVENS: "A pin only takes the choice of oven away.",
        features.ALLOWED_OVENS: _PINNED_OR_NOT,
        features.PINS: "The other pins stay as they are.",
        features.SEVERAL_RECIPES: _PINNED_OR_NOT,
        features.CHANGEOVERS: "The batch must start at least its longest changeover after the re-plan moment.",
        features.DOWNTIME: _PINNED_OR_NOT,
        features.MAX_OVEN_TIME: f"It holds for every cycle. As for the wait to be unloaded: {_ONLY_STARTED_EXEMPT}",
        features.RELEASES: _ONLY_STARTED_EXEMPT,
        features.STAFFED_HOURS: _ONLY_STARTED_EXEMPT,
        features.DEADLINES: f"Available until holds for every batch. As for Load by: {_ONLY_STARTED_EXEMPT}",
        features.FURTHER_CAPACITIES: _PINNED_OR_NOT,
        features.RECIPE_TIMES: _PINNED_OR_NOT,
        features.RECIPE_CAPACITIES: _PINNED_OR_NOT,
    }
)


def with_pins(shop: Shop, plan: Plan, batches: Iterable[Batch] = (), replan_from: float | None = None) -> Shop:
    """A copy of the shop in which batches of a plan are pinned: every plan of it keeps their lots, oven and start.

    Args:
        shop: The shop to pin them in. It may have changed since the plan was made: lots that it no longer has are
            passed over. The pins that it already has stay, unless their lots are pinned anew. A part of a lot
            that is split gets a row in `part_pins`.
        plan: The plan that the batches belong to.
        batches: The batches to pin.
        replan_from: A moment, in the shop's time unit after the plan start. Each batch that has begun before it, or
            whose changeover has, is pinned too, and so is each turn on the station that has begun. It becomes the
            copy's `replan_from`, before which nothing else may start. By default the shop's own is kept.

    Raises:
        InputError: A pin breaks a rule of the shop.
    """
    pinned = set(batches)
    finishing_starts: dict[str, float] = {}
    if replan_from is None:
        replan_from = shop.replan_from
    else:
        pinned |= _begun_batches(shop, plan, replan_from)
        finishing_starts = {step.lot: step.start for step in plan.finishing if step.start < replan_from - TOLERANCE}
    pins = {
        name: PartPin(name, batch.oven, batch.start, finishing_starts.get(name, shop.lot[name].fixed_finishing))
        for batch in pinned
        for name in batch.lots
        if name in shop.lot
    }
    return _repinned(shop, pins, replan_from)


def _repinned(shop: Shop, pins: Mapping[str, PartPin | None], replan_from: float | None) -> Shop:
    """The shop with these pins, by the names of its `parts`. None takes a pin away."""
    part_pins = {pin.part: pin for pin in shop.part_pins}
    lots = []
    for lot in shop.lots:
        parts = shop.parts_of[lot.name]
        if not any(part.name in pins for part in parts):
            lots.append(lot)
        elif len(parts) == 1:
            lots.append(_with_pin(lot, pins[lot.name]))
        else:  # a pin of the whole lot would hold for every part, so each part gets its own instead
            lots.append(_with_pin(lot, None))
            for part in parts:
                if pin := pins.get(part.name, _pin_of(part)):
                    part_pins[part.name] = pin
                else:
                    part_pins.pop(part.name, None)
    return replace(shop, lots=lots, part_pins=[*part_pins.values()], replan_from=replan_from)


def _pin_of(part: Lot) -> PartPin | None:
    if part.fixed_oven is None or part.fixed_start is None:
        return None
    return PartPin(part.name, part.fixed_oven, part.fixed_start, part.fixed_finishing)


def _with_pin(lot: Lot, pin: PartPin | None) -> Lot:
    if pin is None:
        return replace(lot, fixed_oven=None, fixed_start=None, fixed_finishing=None)
    return replace(lot, fixed_oven=pin.fixed_oven, fixed_start=pin.fixed_start, fixed_finishing=pin.fixed_finishing)


def _begun_batches(shop: Shop, plan: Plan, moment: float) -> set[Batch]:
    """The batches that have begun by then, changeover included, as far as the shop still has their lots and oven."""
    known = []
    for batch in plan.batches:
        lots = tuple(name for name in batch.lots if name in shop.lot)
        if lots and batch.oven in shop.oven:
            known.append(replace(batch, lots=lots))
    changeovers = changeovers_of(shop, Plan(tuple(known)))
    return {batch for batch, changeover in changeovers if batch.start - changeover < moment - TOLERANCE}


def only_rules_plans_out(shop: Shop, batch: Batch) -> bool:
    """Whether every plan that keeps this batch pinned is sure to be a plan without the pin too.

    If so, the shop's bounds still hold after pinning. The catch is that a pinned batch's changeover may lie before the
    re-plan moment, while a free batch's may not.
    """
    if not PIN_KEEPS_BOUNDS.covers(shop):
        return False
    if shop.replan_from is None:
        return True
    recipes = (shop.recipe_of(batch), *shop.wildcards)
    longest_changeover = max((row.time for row in shop.changeovers if row.to_recipe in recipes), default=0)
    return batch.start - longest_changeover >= shop.replan_from - TOLERANCE


def unpinned(shop: Shop, lots: Collection[str] | None = None) -> Shop:
    """The shop without the pins of these lots or parts. By default it loses all pins, and its re-plan moment too."""
    if lots is None:
        return _repinned(shop, dict.fromkeys(shop.lot), None)
    freed = [name for name in shop.lot if name in lots or shop.order_of[name].name in lots]
    return _repinned(shop, dict.fromkeys(freed), shop.replan_from)


def for_replanning(result: Result, plan: Plan, shop: Shop, moment: datetime | float) -> tuple[Shop, Plan]:
    """The shop with all pinned that was pinned or has begun by `moment`, and the plan in that shop's time.

    `shop` may be a later version of the result's, with another plan start or time unit. A `moment` that is a number
    counts in the time of the result's shop. A lot of which anything is pinned keeps the Split size that it had, as its
    parts would otherwise be other goods. Raises `InputError` if a pin breaks a rule of `shop`.
    """
    old = result.shop

    def converted(time: float) -> float:
        if old.plan_start and shop.plan_start and old.plan_start != shop.plan_start:
            return shop.time_of(old.moment(time))
        return time * (UNIT_SECONDS[old.time_unit] / UNIT_SECONDS[shop.time_unit])

    batches = tuple(replace(batch, start=converted(batch.start), end=converted(batch.end)) for batch in plan.batches)
    finishing = tuple(replace(step, start=converted(step.start), end=converted(step.end)) for step in plan.finishing)
    converted_plan = Plan(batches, finishing, unplanned=plan.unplanned)
    pinned = [batch for batch in batches if old.lot[batch.lots[0]].pinned]
    # Neither shop's own re-plan moment may be moved back.
    old_moment = max(old.now, old.time_of(moment))
    replan_from = max(shop.now, converted(old_moment))
    begun = {*_begun_batches(old, plan, old_moment), *old.pins}
    begun |= {batch for batch in batches if batch.start < replan_from - TOLERANCE}
    return with_pins(_split_as_before(shop, old, begun), converted_plan, pinned, replan_from), converted_plan


def _split_as_before(shop: Shop, old: Shop, batches: Iterable[Batch]) -> Shop:
    """The shop in which the lots of these batches have the Split size that they had in the old one."""
    sizes = {old.order_of[name].name: old.order_of[name].split_size for batch in batches for name in batch.lots}
    lots = tuple(replace(lot, split_size=sizes[lot.name]) if lot.name in sizes else lot for lot in shop.lots)
    return shop if lots == shop.lots else replace(shop, lots=lots)
