"""When a batch may run.

A rule is a function that yields a phrase for each way in which the batch breaks it. The phrase follows "The batch".
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.tables import TOLERANCE, Batch, Downtime, Oven, ShopTables


@dataclass(frozen=True)
class Slot:
    """A batch in its place in an oven's sequence."""

    batch: Batch
    oven: Oven
    downtime: Sequence[Downtime]  # the oven's
    previous_end: float  # of the oven's earlier batches
    changeover: float  # the time directly before it
    pinned: bool
    started: bool  # it is pinned to a moment before planning starts, so its changeover and releases count as met

    @property
    def begins(self) -> float:
        """When its changeover begins."""
        return self.batch.start - self.changeover


def broken_timing(shop: ShopTables, slot: Slot) -> Iterator[str]:
    """Every rule of this file that the batch breaks."""
    for rule in TIME_RULES:
        yield from rule(shop, slot)


def _waits_for_its_lots(shop: ShopTables, slot: Slot) -> Iterator[str]:
    if slot.started:
        return
    if slot.batch.start < -TOLERANCE:
        yield "starts before the plan start"
    for name in slot.batch.lots:
        release = shop.lot[name].release
        if release > max(0, slot.batch.start) + TOLERANCE:
            yield f"starts before lot {name} is released, at {shop.when(release)}"


def _waits_for_its_oven(shop: ShopTables, slot: Slot) -> Iterator[str]:
    free = slot.previous_end
    if not slot.started:
        free = max(free, slot.oven.available_from)
    if not slot.pinned and shop.replan_from is not None:
        free = max(free, shop.replan_from)
    if slot.begins < free - TOLERANCE:
        needs = f"needs a changeover of {shop.span(slot.changeover)}, but" if slot.changeover else "starts too soon:"
        yield f"{needs} the oven is not free until {shop.when(free)}"


def _avoids_downtime(shop: ShopTables, slot: Slot) -> Iterator[str]:
    for stop in slot.downtime:
        if slot.begins < stop.end - TOLERANCE and slot.batch.end > stop.start + TOLERANCE:
            yield f"overlaps the downtime from {shop.when(stop.start)} to {shop.when(stop.end)}"


TIME_RULES = (_waits_for_its_lots, _waits_for_its_oven, _avoids_downtime)
