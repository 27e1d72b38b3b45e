"""The order of a lot's steps, and the waits between them."""

from collections.abc import Iterator
from itertools import pairwise

from solver.tables import TOLERANCE, Batch, Lot, Plan, ShopTables


def broken_routes(shop: ShopTables, plan: Plan) -> Iterator[tuple[Batch, str]]:
    """A sentence for each step that starts too soon or too late after the one before, with that step's batch."""
    if not shop.has_routes:
        return
    batch_of = plan.batch_of
    for route in shop.routes.values():
        for before, step in pairwise(route.steps):
            if before.name in batch_of and step.name in batch_of:
                batch = batch_of[step.name]
                if phrase := broken_wait(shop, before, batch_of[before.name].end, step, batch.start):
                    yield batch, f"Lot {route.name} {phrase}."


def broken_wait(shop: ShopTables, before: Lot, out: float, step: Lot, start: float) -> str | None:
    """How a step that starts then breaks the wait after the one before, in words that follow the lot's name."""
    if step.fixed_end is not None:  # it is a fact
        return None
    wait = start - out
    if max(0, before.min_wait) <= wait and (before.max_wait is None or wait <= before.max_wait):
        return None  # as nearly all are, which spares the words
    earlier = f"step {before.step:.12g}"
    later = f"step {step.step:.12g}"
    if wait < -TOLERANCE:
        return f"starts {later} at {shop.when(start)}, before it is out of {earlier}, at {shop.when(out)}"
    if step.pinned and start < shop.now - TOLERANCE:  # it has started, so all that governs a start counts as met
        return None
    waits = f"waits {shop.span(max(0, wait))} between {earlier} and {later}"
    if wait < before.min_wait - TOLERANCE:
        return f"{waits}, under its Min wait of {shop.span(before.min_wait)}"
    if before.max_wait is not None and wait > before.max_wait + TOLERANCE:
        return f"{waits}, over its Max wait of {shop.span(before.max_wait)}"
    return None
