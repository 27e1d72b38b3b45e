"""The finishing station. A rule is a function that yields a sentence for each way in which a turn breaks it."""

import math
from collections import Counter
from collections.abc import Iterator

from solver.tables import TOLERANCE, Finishing, Plan, ShopTables


def broken_station(shop: ShopTables, plan: Plan) -> Iterator[str]:
    """Every rule of the station that the plan breaks."""
    if miscounted := [*_finishes_each_lot_once(shop, plan)]:
        yield from miscounted
        return
    yield from _takes_one_lot_at_a_time(shop, plan)
    for turn in plan.finishing:
        for rule in TURN_RULES:
            yield from rule(shop, plan, turn)


def _finishes_each_lot_once(shop: ShopTables, plan: Plan) -> Iterator[str]:
    expected = Counter(lot.name for lot in shop.parts if lot.finishing_time > 0 and lot.name in plan.batch_of)
    found = Counter(turn.lot for turn in plan.finishing)
    if found.items() != expected.items():
        for name in (found - expected) + (expected - found):
            yield f"Lot {name} is finished {found[name]} times; expected {expected[name]}."


def _takes_one_lot_at_a_time(shop: ShopTables, plan: Plan) -> Iterator[str]:
    free = -math.inf
    now = shop.now
    for turn in sorted(plan.finishing, key=lambda turn: turn.start):
        lot = shop.lot[turn.lot]
        if lot.fixed_finishing is None:
            free = max(free, now)
        if turn.start < free - TOLERANCE and not lot.has_turn_as_fact:
            yield f"The station is not free for lot {turn.lot} until {shop.when(free)}."
        free = max(free, turn.end)


def _keeps_what_has_happened(shop: ShopTables, plan: Plan, turn: Finishing) -> Iterator[str]:
    fixed = shop.lot[turn.lot].fixed_finishing
    if fixed is not None and abs(turn.start - fixed) > TOLERANCE:
        yield f"Lot {turn.lot} went onto the station at {shop.when(fixed)}; that stays."


def _keeps_the_waiting_limit(shop: ShopTables, plan: Plan, turn: Finishing) -> Iterator[str]:
    lot = shop.lot[turn.lot]
    if lot.has_turn_as_fact:
        return
    wait = turn.start - plan.batch_of[lot.name].end
    if wait < -TOLERANCE:
        yield f"Lot {lot.name} is finished before it leaves the oven."
    elif wait < lot.min_wait - TOLERANCE and lot.fixed_finishing is None:
        yield f"Lot {lot.name} waits {shop.span(max(0, wait))}, under its Min wait of {shop.span(lot.min_wait)}."
    if lot.max_wait is not None and wait > lot.max_wait + TOLERANCE:
        yield f"Lot {lot.name} waits {shop.span(wait)}, over its Max wait of {shop.span(lot.max_wait)}."


def _lasts_its_finishing_time(shop: ShopTables, plan: Plan, turn: Finishing) -> Iterator[str]:
    lot = shop.lot[turn.lot]
    if not abs(turn.end - turn.start - lot.finishing_time) <= TOLERANCE:
        yield f"Lot {lot.name} needs {shop.span(lot.finishing_time)} on the station."


def _lies_within_a_stretch(shop: ShopTables, plan: Plan, turn: Finishing) -> Iterator[str]:
    staffing = shop.staffing(None)
    if not staffing.always and shop.lot[turn.lot].fixed_finishing is None and not staffing.covers(turn.start, turn.end):
        yield f"Lot {turn.lot} is on the station from {shop.when(turn.start)}, but nobody is there for all its turn."


TURN_RULES = (_keeps_what_has_happened, _keeps_the_waiting_limit, _lasts_its_finishing_time, _lies_within_a_stretch)
