"""A plan's figures."""

from collections.abc import Iterator
from dataclasses import replace
from math import fsum
from operator import attrgetter
from typing import NamedTuple

from solver.tables import TOLERANCE, UNIT_SIGNS, Batch, Changeover, Lot, Plan, ShopTables, number

TITLES = {
    "makespan": "Makespan",
    "total_completion": "Total completion time",
    "weighted_tardiness": "Weighted tardiness",
    "earliness_tardiness": "Earliness and tardiness",
    "late_lots": "Late lots",
    "tardiness": "Tardiness",
    "earliness": "Earliness",
    "mean_flow_time": "Mean flow time",
    "oven_time": "Oven time used",
    "fill": "Fill",
    "batches": "Batches",
    "running_cost": "Running cost",
}
UNITLESS = ("late_lots", "fill", "batches")
MONEY = ("running_cost",)  # in whichever currency the shop gives its costs


def lateness(lot: Lot, plan: Plan) -> float:
    """Of one of the shop's `parts`. Negative where it is early; 0 where it has no due date or is unplanned."""
    batch = plan.batch_of.get(lot.name)
    return _delay(lot, batch.end) if batch else 0


def order_out(shop: ShopTables, plan: Plan, order: Lot) -> float | None:
    """When one of the shop's `orders` is done, which is when its last planned part is; None if none is planned."""
    batch_of = plan.batch_of
    out = None
    for route in shop.routes_of[order.name]:
        for step in route.steps:
            if step.name not in batch_of:
                break
        else:
            end = batch_of[step.name].end
            if out is None or end > out:
                out = end
    return out


def order_lateness(shop: ShopTables, plan: Plan, order: Lot) -> float:
    """As `lateness`, for one of the shop's `orders` as a whole."""
    out = order_out(shop, plan, order)
    return 0 if out is None else _delay(order, out)


def _delay(lot: Lot, out: float) -> float:
    delay = 0 if lot.due is None else out - lot.due
    return delay if abs(delay) > TOLERANCE else 0


def load_of(shop: ShopTables, batch: Batch) -> float:
    """The sizes of its lots together."""
    return fsum([shop.lot[name].size for name in batch.lots])


def fill_of(shop: ShopTables, batch: Batch) -> float:
    """Its load as a share of its capacity."""
    return load_of(shop, batch) / shop.capacity(shop.recipe_of(batch), batch.oven)


def changeovers_of(shop: ShopTables, plan: Plan) -> Iterator[tuple[Batch, float]]:
    """Each batch with the time of the changeover directly before it."""
    return ((batch, row.time if row else 0) for batch, row in changeover_rows_of(shop, plan))


def changeover_rows_of(shop: ShopTables, plan: Plan) -> Iterator[tuple[Batch, Changeover | None]]:
    """Each batch with the changeover directly before it. That of a batch that has started is past, and so None."""
    now = shop.now
    for name, batches in plan.by_oven.items():
        recipe = shop.oven[name].current_recipe
        for batch in batches:
            started = batch.start < now - TOLERANCE
            yield batch, None if started else shop.changeover_row(recipe, shop.recipe_of(batch))
            recipe = shop.setup_after(batch, recipe)


class Costs(NamedTuple):
    """What a plan's running cost is made of, in money."""

    ovens: float  # each batch's cycle times its oven's Running cost
    changeovers: float
    late_fees: float
    lateness: float  # each lot's time late times its Weight


def batch_costs(shop: ShopTables, plan: Plan) -> dict[Batch, Costs]:
    """What each batch costs: its cycle, the changeover before it, and its late lots."""
    return {batch: _costs(shop, batch, changeover) for batch, changeover in changeover_rows_of(shop, plan)}


def _costs(shop: ShopTables, batch: Batch, changeover: Changeover | None) -> Costs:
    fees = []
    weighted_delays = []
    for name in batch.lots:
        lot = shop.lot[name]
        if (delay := _delay(lot, batch.end)) > 0:
            fees.append(lot.late_fee)
            weighted_delays.append(lot.weight * delay)
    rate = 0 if shop.is_over(batch) else shop.oven[batch.oven].running_cost
    ovens = rate * shop.batch_length(batch.oven, batch.lots) if rate else 0
    return Costs(ovens, changeover.cost if changeover else 0, fsum(fees), fsum(weighted_delays))


def costs_of(shop: ShopTables, plan: Plan) -> Costs:
    """Of all its batches together."""
    by_batch = [_costs(shop, batch, changeover) for batch, changeover in changeover_rows_of(shop, plan)]
    return Costs(*(fsum(map(attrgetter(part), by_batch)) for part in Costs._fields))


def measured(shop: ShopTables, plan: Plan) -> Plan:
    """The plan with its `measures` filled in. They count planned lots only, and no batch that is over.

    A lot that is split adds to the weighted measures part by part, and to the others as one order.
    """
    batch_of = plan.batch_of
    parts = [part for part in shop.parts if part.name in batch_of]
    early = fsum(-part.early_weight * delay for part in parts if (delay := _delay(part, batch_of[part.name].end)) < 0)
    delays = []
    flow_times = []
    for order in shop.orders:
        if (out := order_out(shop, plan, order)) is not None:
            delays.append(_delay(order, out))
            flow_times.append(max(0, out - max(0, order.release)))
    late = [delay for delay in delays if delay > 0]
    costs = costs_of(shop, plan)
    batches = [batch for batch in plan.batches if not shop.is_over(batch)]
    measures = {
        "makespan": max([batch.end for batch in plan.batches] + [turn.end for turn in plan.finishing], default=0),
        "total_completion": fsum(part.weight * batch_of[part.name].end for part in parts),
        "weighted_tardiness": costs.lateness,
        "earliness_tardiness": early + costs.lateness,
        "late_lots": len(late),
        "tardiness": fsum(late),
        "earliness": fsum(-delay for delay in delays if delay < 0),
        "mean_flow_time": _mean(flow_times),
        "oven_time": fsum(batch.end - batch.start - shop.unloading_wait(batch) for batch in batches),
        "fill": _mean([fill_of(shop, batch) for batch in batches]),
        "batches": len(batches),
        "running_cost": fsum(costs),
    }
    return replace(plan, measures=measures)


def _mean(values: list[float]) -> float:
    return fsum(values) / len(values) if values else 0


def figure(shop: ShopTables, measure: str, value: float) -> str:
    """A measure's value with its unit."""
    if measure == "fill":
        return f"{value:.0%}"
    if measure in MONEY:
        return number(value)
    return f"{value:,.0f}" if measure in UNITLESS else shop.span(value)


def measure_title(measure: str, time_unit: str) -> str:
    """A measure's title, with its unit in brackets."""
    return TITLES[measure] if measure in (*UNITLESS, *MONEY) else f"{TITLES[measure]} ({UNIT_SIGNS[time_unit]})"
