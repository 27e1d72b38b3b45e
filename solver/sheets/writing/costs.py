"""Which of a plan's figures are shown in money, and what its running cost is made of."""

from solver.checking import MONEY, costs_of
from solver.model import Result, Shop, has_costs
from solver.tables import Plan


def shows_costs(result: Result) -> bool:
    """Whether money means anything here: the shop gives costs, or the objective counts them."""
    return has_costs(result.shop) or any(name in MONEY for name in result.measures)


def cost_parts(shop: Shop, plan: Plan) -> dict[str, float]:
    """The parts of the running cost by their titles. Those that nothing in the shop can cause are left out."""
    costs = costs_of(shop, plan)
    parts = {}
    if any(oven.running_cost for oven in shop.ovens):
        parts["Ovens"] = costs.ovens
    if any(row.cost for row in shop.changeovers):
        parts["Changeovers"] = costs.changeovers
    if any(lot.late_fee for lot in shop.lots):
        parts["Late fees"] = costs.late_fees
    if any(lot.due is not None and lot.weight for lot in shop.lots):
        parts["Time late"] = costs.lateness
    return parts
