"""The lots for which a plan has no room, as people think of them: by order."""

from collections import defaultdict

from solver.model import Shop
from solver.tables import Plan


def unplanned_reasons(shop: Shop, plan: Plan) -> list[tuple[str, str]]:
    """Each unplanned lot's name and reason. The parts of an order stand as one, with the reason of the first."""
    by_order = defaultdict(list)
    for entry in plan.unplanned:
        by_order[shop.order_of[entry.lot].name].append(entry)
    reasons = []
    for order, entries in by_order.items():
        parts = len(shop.parts_of[order])
        name = order if len(entries) == parts else f"{order} ({len(entries):,} of {parts:,} parts)"
        reasons.append((name, entries[0].reason))
    return reasons
