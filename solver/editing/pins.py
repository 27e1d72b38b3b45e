"""Pins, which fix batches of a plan in the shop so that later plans keep them."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime

from solver.checking import changeovers_of
from solver.model import Result, Scope, Shop, features
from solver.tables import TOLERANCE, UNIT_SECONDS, Batch, Lot, Plan

_PINNED_OR_NOT = "The checker holds a batch to this rule whether or not it is pinned."
PIN_KEEPS_BOUNDS = Scope(
    {
        features.SEVERAL_OVENS: "A pin only takes the choice of oven away.",
        features.ALLOWED_OVENS: _PINNED_OR_NOT,
        features.PINS: "The other pins stay as they are.",
        features.SEVERAL_RECIPES: _PINNED_OR_NOT,
        features.CHANGEOVERS: "The batch must start at least its longest changeover after the re-plan moment.",
        features.DOWNTIME: _PINNED_OR_NOT,
        features.MAX_OVEN_TIME: _PINNED_OR_NOT,
        features.RELEASES: "Only a pin before the re-plan moment is exempt, and no free batch starts that soon.",
    }
)


def with_pins(shop: Shop, plan: Plan, batches: Iterable[Batch] = (), replan_from: float | None = None) -> Shop:
    """A copy of the shop in which batches of a plan are pinned: every plan of it keeps their lots, oven and start.

    Args:
        shop: The shop to pin them in. It may have changed since the plan was made: lots that it no longer has are
            passed over. The pins that it already has stay, unless their lots are pinned anew.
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
    pinned_batch_of = {name: batch for batch in pinned for name in batch.lots}

    def with_pin(lot: Lot) -> Lot:
        batch = pinned_batch_of.get(lot.name)
        if batch is None:
            return lot
        finishing = finishing_starts.get(lot.name, lot.fixed_finishing)
        return replace(lot, fixed_oven=batch.oven, fixed_start=batch.start, fixed_finishing=finishing)

    return replace(shop, lots=[with_pin(lot) for lot in shop.lots], replan_from=replan_from)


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
    recipe = shop.recipe_of(batch)
    longest_changeover = max((row.time for row in shop.changeovers if row.to_recipe == recipe), default=0)
    return batch.start - longest_changeover >= shop.replan_from - TOLERANCE


def unpinned(shop: Shop, lots: Collection[str] | None = None) -> Shop:
    """The shop without the pins of these lots. By default it loses all pins, and its re-plan moment too."""

    def without_pin(lot: Lot) -> Lot:
        if lots is not None and lot.name not in lots:
            return lot
        return replace(lot, fixed_oven=None, fixed_start=None, fixed_finishing=None)

    replan_from = None if lots is None else shop.replan_from
    return replace(shop, lots=[without_pin(lot) for lot in shop.lots], replan_from=replan_from)


def for_replanning(result: Result, plan: Plan, shop: Shop, moment: datetime | float) -> tuple[Shop, Plan]:
    """The shop with all pinned that was pinned or has begun by `moment`, and the plan in that shop's time.

    `shop` may be a later version of the result's, with another plan start or time unit. A `moment` that is a number
    counts in the time of the result's shop. Raises `InputError` if a pin breaks a rule of `shop`.
    """
    old = result.shop

    def converted(time: float) -> float:
        if old.plan_start and shop.plan_start and old.plan_start != shop.plan_start:
            return shop.time_of(old.moment(time))
        return time * (UNIT_SECONDS[old.time_unit] / UNIT_SECONDS[shop.time_unit])

    batches = tuple(replace(batch, start=converted(batch.start), end=converted(batch.end)) for batch in plan.batches)
    finishing = tuple(replace(step, start=converted(step.start), end=converted(step.end)) for step in plan.finishing)
    converted_plan = Plan(batches, finishing)
    pinned = [batch for batch in batches if old.lot[batch.lots[0]].pinned]
    # Neither shop's own re-plan moment may be moved back.
    replan_from = max(shop.now, converted(max(old.now, old.time_of(moment))))
    return with_pins(shop, converted_plan, pinned, replan_from), converted_plan
