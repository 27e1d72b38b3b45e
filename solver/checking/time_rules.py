"""When a batch may run, and how long it lasts.

A rule is a function that yields a phrase for each way in which the batch breaks it. The phrase follows "The batch".
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.checking.load_rules import has_max_oven_time
from solver.tables import TOLERANCE, Batch, Downtime, Oven, ShopTables


class Slot(NamedTuple):
    """A batch in its place in an oven's sequence."""

    batch: Batch
    oven: Oven
    downtime: Sequence[Downtime]  # the oven's
    previous_end: float  # of the oven's earlier batches
    changeover: float  # the time directly before it
    pinned: bool
    started: bool  # it is pinned to a moment before planning starts, so all that governs a start counts as met

    @property
    def begins(self) -> float:
        """When its changeover begins."""
        return self.batch.start - self.changeover


def broken_timing(shop: ShopTables, slot: Slot) -> Iterator[str]:
    """Every rule of this file that the batch breaks. A fact only has to end when it did."""
    for rule in FACT_RULES if shop.is_fact(slot.batch) else TIME_RULES:
        yield from rule(shop, slot)


def _waits_for_its_lots(shop: ShopTables, slot: Slot) -> Iterator[str]:
    if slot.started:
        return
    if slot.batch.start < -TOLERANCE:
        yield "starts before the plan start"
    latest_release = max(0, slot.batch.start) + TOLERANCE
    for name in slot.batch.lots:
        release = shop.lot[name].release
        if release > latest_release:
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
    begins = slot.begins
    end = slot.batch.end
    for stop in slot.downtime:
        if begins < stop.end - TOLERANCE and end > stop.start + TOLERANCE:
            yield f"overlaps the downtime from {shop.when(stop.start)} to {shop.when(stop.end)}"


def _ends_when_it_is_unloaded(shop: ShopTables, slot: Slot) -> Iterator[str]:
    batch = slot.batch
    end = shop.batch_end(batch.oven, batch.start, batch.lots)
    if not abs(batch.end - end) <= TOLERANCE:
        waits = end > batch.start + shop.batch_length(batch.oven, batch.lots)
        why = f", as nobody is there until {shop.when(end)}" if waits else ""
        yield f"lasts {shop.span(batch.end - batch.start)}, but must last {shop.span(end - batch.start)}{why}"


def _has_someone_there(shop: ShopTables, slot: Slot) -> Iterator[str]:
    batch = slot.batch
    staffing = shop.staffing(batch.oven)
    if slot.started or staffing.always:
        return
    if (opens := staffing.next_staffed(batch.start)) > batch.start:
        yield f"starts when nobody is there; the next shift begins at {shop.when(opens)}"
    elif slot.oven.attended and not staffing.covers(batch.start, batch.end):
        yield "runs past the end of the shift, in an oven that must be attended"


def _is_not_left_in_too_long(shop: ShopTables, slot: Slot) -> Iterator[str]:
    batch = slot.batch
    if slot.started or not has_max_oven_time(shop, batch) or not shop.unloading_wait(batch):
        return
    stay = batch.end - batch.start - slot.oven.load_time
    for lot in (shop.lot[name] for name in batch.lots):
        if lot.max_oven_time is not None and stay > lot.max_oven_time + TOLERANCE:
            limit = shop.span(lot.max_oven_time)
            kept = f"keeps lot {lot.name} in for {shop.span(stay)}"
            yield f"waits to be unloaded, which {kept}, over its Max oven time of {limit}"


def _starts_by_load_by(shop: ShopTables, slot: Slot) -> Iterator[str]:
    if slot.started:
        return
    for name in slot.batch.lots:
        lot = shop.lot[name]
        if lot.load_by is not None and slot.batch.start > lot.load_by + TOLERANCE:
            yield f"starts after lot {lot.name} must be loaded, by {shop.when(lot.load_by)}"


def _is_out_while_the_oven_is_available(shop: ShopTables, slot: Slot) -> Iterator[str]:
    until = slot.oven.available_until
    if until is not None and slot.batch.end > until + TOLERANCE:
        yield f"is out at {shop.when(slot.batch.end)}, but the oven is available only until {shop.when(until)}"


FACT_RULES = (_ends_when_it_is_unloaded,)
TIME_RULES = (
    _ends_when_it_is_unloaded,
    _waits_for_its_lots,
    _waits_for_its_oven,
    _avoids_downtime,
    _has_someone_there,
    _is_not_left_in_too_long,
    _starts_by_load_by,
    _is_out_while_the_oven_is_available,
)
