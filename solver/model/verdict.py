"""A result's quality in a planner's words."""

import math

from solver.checking import TITLES
from solver.model.result import Result
from solver.tables import Plan, count

LOOSE = 0.05


def percent_up(share: float) -> str:
    """Rounded up, as it follows "at most"."""
    digits = 0 if share >= 0.1 else 1 if share >= 0.001 else 2
    return f"{math.ceil(round(share * 10 ** (2 + digits), 9)) / 10**digits:.{digits}f}%"


def gap_words(result: Result, measure: str | None = None) -> str:
    gap = result.gap(measure)
    return f"at most {percent_up(gap)} from the best possible" if gap else "proven best"


def verdict(result: Result) -> str:
    if len(result.measures) == 1:
        return gap_words(result).capitalize()
    if result.status == "optimal":
        return f"Proven complete: {count(len(result.plans), 'plan')}, and no other trade-off is better"
    ends = (f"{TITLES[name].lower()} is {gap_words(result, name)}" for name in result.measures)
    return f"{count(len(result.plans), 'plan')}. The least {'; the least '.join(ends)}"


def gap_in_units(result: Result, measure: str) -> str:
    """What the gap amounts to: a percentage of a small tardiness misleads."""
    shop, room = result.shop, result.value(measure) - result.bounds[measure]
    if not room:
        return "No plan can do better."
    if measure == "makespan":
        words = f"No plan finishes more than {shop.span(room)} sooner."
    else:
        weight = sum(lot.weight for lot in shop.lots) or len(shop.lots)
        words = f"No plan saves more than {shop.span(room / weight)} a lot, on average."
    if result.gap(measure) > LOOSE and result.method == "auto":
        words += " This plan may well be closer to the best than could be proven."
    return words


def trade_off(result: Result, plan: Plan) -> str:
    """A plan of a front against the shortest one."""
    shortest = result.plans[0].measures
    longer = plan.measures["makespan"] - shortest["makespan"]
    if not longer:
        return "The shortest plan" + (", and the one with the least tardiness" if len(result.plans) == 1 else "")
    saved = 1 - plan.measures["weighted_tardiness"] / shortest["weighted_tardiness"]
    share = f"{saved:.0%}" if 0.01 <= saved < 0.995 or saved == 1 else f"{saved:.2%}"
    return f"{result.shop.span(longer)} longer, {share} less tardiness than the shortest plan"
