"""Which of a plan's figures are shown in money, and what its running cost is made of."""

from math import fsum

from solver.checking import MONEY, Costs, changeover_rows_of, costs_of, lateness
from solver.model import Result, Shop, has_costs
from solver.tables import Batch, Plan

# By the fields of `Costs`.
COST_TITLES = {
    "ovens": "Oven cost",
    "changeovers": "Changeover cost",
    "late_fees": "Late fees",
    "lateness": "Lateness cost",
}


def shows_costs(result: Result) -> bool:
    """Whether money means anything here: the shop gives costs, or the objective counts them."""
    return has_costs(result.shop) or any(name in MONEY for name in result.measures)


def cost_titles(shop: Shop) -> dict[str, str]:
    """Those of `COST_TITLES` that something in the shop can cause."""
    possible = {
        "ovens": any(oven.running_cost for oven in shop.ovens),
        "changeovers": any(row.cost for row in shop.changeovers),
        "late_fees": any(lot.late_fee for lot in shop.lots),
        "lateness": any(lot.due is not None and lot.weight for lot in shop.lots),
    }
    return {part: title for part, title in COST_TITLES.items() if possible[part]}


def cost_parts(shop: Shop, plan: Plan) -> dict[str, float]:
    """The parts of the plan's running cost, by their titles."""
    costs = costs_of(shop, plan)
    return {title: getattr(costs, part) for part, title in cost_titles(shop).items()}


def batch_costs(shop: Shop, plan: Plan) -> dict[Batch, Costs]:
    """Each batch's share of `costs_of`: its cycle, the changeover before it, and its late lots."""
    costs = {}
    for batch, changeover in changeover_rows_of(shop, plan):
        late = [shop.lot[name] for name in batch.lots if lateness(shop.lot[name], plan) > 0]
        costs[batch] = Costs(
            ovens=shop.oven[batch.oven].running_cost * shop.batch_length(batch.oven, batch.lots),
            changeovers=changeover.cost if changeover else 0,
            late_fees=fsum(lot.late_fee for lot in late),
            lateness=fsum(lot.weight * lateness(lot, plan) for lot in late),
        )
    return costs
