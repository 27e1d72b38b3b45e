"""Shops with shifts, and plans for them that need no search."""

from datetime import datetime, time

from solver import Batch, Oven, Plan, Shift, Shop, Unplanned, check_plan
from solver.checking.measures import measured

FRIDAY = datetime(2027, 3, 5, 6)  # the shift ends at hour 8, and Monday's lasts from hour 72 to hour 80
DAY_SHIFT = Shift(time(6), time(14), (0, 1, 2, 3, 4))
OVEN = Oven("A", 2)


def day_shop(lots, *ovens, **more):
    return Shop(lots, ovens or [OVEN], plan_start=FRIDAY, **{"shifts": [DAY_SHIFT]} | more)


def plan_of(shop, *starts):
    """Each of `starts` is an oven, a start and lots. All other lots are unplanned. The plan is checked."""
    batches = tuple(Batch(oven, start, shop.batch_end(oven, start, lots), tuple(lots)) for oven, start, *lots in starts)
    planned = {name for batch in batches for name in batch.lots}
    plan = Plan(batches, unplanned=tuple(Unplanned(name, "No room.") for name in shop.lot if name not in planned))
    assert check_plan(shop, plan, "makespan") == []
    return measured(shop, plan)
