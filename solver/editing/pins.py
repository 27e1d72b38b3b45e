"""Pins from a plan."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime

from solver.checking import changeovers_of
from solver.model import Result, Shop
from solver.tables import TOLERANCE, UNIT_SECONDS, Batch, Plan


def with_pins(shop: Shop, plan: Plan, batches: Iterable[Batch] = (), replan_from: float | None = None) -> Shop:
    """The shop with these batches of the plan pinned; with `replan_from`, also all that has begun by then.

    Lots that the shop no longer has are passed over. Raises `InputError` if a pin breaks a rule of the shop.
    """
    pinned = set(batches)
    turns: dict[str, float] = {}
    if replan_from is not None:
        known = [replace(b, lots=left) for b in plan.batches if (left := tuple(n for n in b.lots if n in shop.lot))]
        changes = changeovers_of(shop, Plan(tuple(batch for batch in known if batch.oven in shop.oven)))
        pinned |= {batch for batch, change in changes if batch.start - change < replan_from - TOLERANCE}
        turns = {step.lot: step.start for step in plan.finishing if step.start < replan_from - TOLERANCE}
    pins = {name: batch for batch in pinned for name in batch.lots}
    lots = [
        replace(
            lot, fixed_oven=pin.oven, fixed_start=pin.start, fixed_finishing=turns.get(lot.name, lot.fixed_finishing)
        )
        if (pin := pins.get(lot.name))
        else lot
        for lot in shop.lots
    ]
    return replace(shop, lots=lots, replan_from=shop.replan_from if replan_from is None else replan_from)


def only_rules_plans_out(shop: Shop, batch: Batch) -> bool:
    """Whether every plan that keeps this batch pinned is also a plan without the pin.

    A pinned batch's changeover may lie before the re-plan moment. A free batch's may not.
    """
    if shop.replan_from is None:
        return True
    recipe = shop.recipe_of(batch)
    longest_changeover = max((row.time for row in shop.changeovers if row.to_recipe == recipe), default=0)
    return batch.start - longest_changeover >= shop.replan_from - TOLERANCE


def unpinned(shop: Shop, lots: Collection[str] | None = None) -> Shop:
    """Without the pins of these lots; by default without any, and open from its start."""
    rows = [
        replace(lot, fixed_oven=None, fixed_start=None, fixed_finishing=None)
        if lots is None or lot.name in lots
        else lot
        for lot in shop.lots
    ]
    return replace(shop, lots=rows, replan_from=None if lots is None else shop.replan_from)


def for_replanning(result: Result, plan: Plan, shop: Shop, moment: datetime | float) -> tuple[Shop, Plan]:
    """`shop` may be a later version with another plan start. Returns it pinned, and the plan in its time."""
    old = result.shop

    def carried(time: float) -> float:
        if old.plan_start and shop.plan_start and old.plan_start != shop.plan_start:
            return shop.time_of(old.moment(time))
        return time * (UNIT_SECONDS[old.time_unit] / UNIT_SECONDS[shop.time_unit])

    batches = tuple(replace(batch, start=carried(batch.start), end=carried(batch.end)) for batch in plan.batches)
    moved = Plan(
        batches, tuple(replace(step, start=carried(step.start), end=carried(step.end)) for step in plan.finishing)
    )
    pinned = [batch for batch in batches if old.lot[batch.lots[0]].pinned]
    return with_pins(shop, moved, pinned, max(shop.now, carried(max(old.now, old.time_of(moment))))), moved
