"""A plan that a person made, as a result."""

from collections.abc import Mapping

from solver.bounds import simple_bounds
from solver.checking import broken_rules, measured
from solver.compiled import Problem
from solver.model import OBJECTIVES, Result, Shop, prepared, report_defect, settled
from solver.running import Incumbent
from solver.tables import Fault, InputError, Plan

BY_HAND = "hand"  # stands in `Result.method`


def scored(shop: Shop, objective: str, plan: Plan, bounds: Mapping[str, float] | None = None) -> Result:
    """The plan, checked and measured. Raises `InputError` with the rules that it breaks.

    `bounds` must hold for this shop. Without them, the simple bounds are worked out.
    """
    shop, notices = prepared(shop, OBJECTIVES[objective])
    if broken := broken_rules(shop, plan, OBJECTIVES[objective].two_stage):
        raise InputError(map(Fault, broken))
    plan = measured(shop, plan)
    if plan.unplanned:
        bounds = dict.fromkeys(OBJECTIVES[objective].measures, 0.0)
    elif bounds is None:
        bounds = _quick_bounds(shop, objective)
    return settled(Result(shop, objective, BY_HAND, "feasible", 0, (plan,), bounds, notices=notices))


def _quick_bounds(shop: Shop, objective: str) -> dict[str, float]:
    problem = Problem(shop, OBJECTIVES[objective])
    incumbent = Incumbent(problem, float)
    try:
        if problem.lots:
            incumbent.raise_bound(*simple_bounds(problem))
    except Exception as error:  # the plan has passed the checker, so it stands without these bounds
        report_defect(error)
    return problem.in_units(incumbent.bound)
