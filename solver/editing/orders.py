"""A lot as the planner wrote it, in a plan that may hold it in several parts."""

from solver.model import Shop
from solver.tables import Batch, Lot, Plan


def batches_of(shop: Shop, plan: Plan, order: Lot) -> list[Batch]:
    """Those that hold one of the shop's `lots` or a part of it, in the order in which they are out."""
    batches = (plan.batch_of.get(part.name) for part in shop.parts_of[order.name])
    return sorted(dict.fromkeys(filter(None, batches)), key=lambda batch: batch.end)


def last_part(shop: Shop, plan: Plan, order: Lot) -> Lot:
    """Of its planned parts, the one that is out last. Raises `ValueError` if none is planned."""
    planned = [part for part in shop.parts_of[order.name] if part.name in plan.batch_of]
    return max(reversed(planned), key=lambda part: plan.batch_of[part.name].end)


def reasons_unplanned(shop: Shop, plan: Plan) -> dict[str, str]:
    """By the name of each of the shop's `lots` that is unplanned. Of one that is split, it counts the parts."""
    by_order: dict[str, list[str]] = {}
    for entry in plan.unplanned:
        by_order.setdefault(shop.order_of[entry.lot].name, []).append(entry.reason)
    words = {}
    for name, reasons in by_order.items():
        parts = len(shop.parts_of[name])
        share = f"Unplanned parts: {len(reasons):,} of {parts:,}. " if parts > 1 else ""
        words[name] = share + " ".join(dict.fromkeys(reasons))
    return words
