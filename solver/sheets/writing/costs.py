"""Which of a plan's figures are shown in money, and what its running cost is made of."""

from solver.checking import MONEY, costs_of
from solver.model import Result, Shop, has_costs
from solver.tables import Plan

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
