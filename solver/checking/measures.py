"""A plan's figures."""

from collections.abc import Iterator
from dataclasses import replace
from math import fsum

from solver.tables import TOLERANCE, UNIT_SIGNS, Batch, Lot, Plan, ShopTables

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
}
UNITLESS = ("late_lots", "fill", "batches")


def lateness(lot: Lot, plan: Plan) -> float:
    """Negative where the lot is early; 0 where it has no due date."""
    delay = 0 if lot.due is None else plan.batch_of[lot.name].end - lot.due
    return delay if abs(delay) > TOLERANCE else 0


def load_of(shop: ShopTables, batch: Batch) -> float:
    """The sizes of its lots together."""
    return fsum(shop.lot[name].size for name in batch.lots)


def fill_of(shop: ShopTables, batch: Batch) -> float:
    """Its load as a share of its capacity."""
    return load_of(shop, batch) / shop.oven[batch.oven].capacity


def changeovers_of(shop: ShopTables, plan: Plan) -> Iterator[tuple[Batch, float]]:
    """Each batch with the changeover directly before it."""
    for name, batches in plan.by_oven.items():
        recipe = shop.oven[name].current_recipe
        for batch in batches:
            started = batch.start < shop.now - TOLERANCE
            yield batch, 0 if started else shop.changeover(recipe, shop.recipe_of(batch))
            recipe = shop.recipe_of(batch)


def measured(shop: ShopTables, plan: Plan) -> Plan:
    """The plan with its `measures` filled in."""
    outs = [(lot, plan.batch_of[lot.name].end) for lot in shop.lots]
    delays = [(lot, lateness(lot, plan)) for lot in shop.lots]
    late = fsum(lot.weight * delay for lot, delay in delays if delay > 0)
    early = fsum(-lot.early_weight * delay for lot, delay in delays if delay < 0)
    measures = {
        "makespan": max([batch.end for batch in plan.batches] + [step.end for step in plan.finishing]),
        "total_completion": fsum(lot.weight * out for lot, out in outs),
        "weighted_tardiness": late,
        "earliness_tardiness": early + late,
        "late_lots": sum(delay > 0 for _, delay in delays),
        "tardiness": fsum(max(0, delay) for _, delay in delays),
        "earliness": fsum(max(0, -delay) for _, delay in delays),
        "mean_flow_time": fsum(max(0, out - max(0, lot.release)) for lot, out in outs) / len(outs),
        "oven_time": fsum(batch.end - batch.start for batch in plan.batches),
        "fill": fsum(fill_of(shop, batch) for batch in plan.batches) / len(plan.batches),
        "batches": len(plan.batches),
    }
    return replace(plan, measures=measures)


def figure(shop: ShopTables, measure: str, value: float) -> str:
    """A measure's value with its unit."""
    if measure == "fill":
        return f"{value:.0%}"
    return f"{value:,.0f}" if measure in UNITLESS else shop.span(value)


def measure_title(measure: str, time_unit: str) -> str:
    """A measure's title, with its unit in brackets."""
    return TITLES[measure] if measure in UNITLESS else f"{TITLES[measure]} ({UNIT_SIGNS[time_unit]})"
