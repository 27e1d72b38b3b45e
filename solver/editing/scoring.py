"""A plan that a person made, as a result."""

from collections.abc import Mapping

from solver.bounds.simple import simple_bounds
from solver.compiled.problem import Problem
from solver.model.checker import broken_rules
from solver.model.claims import settled
from solver.model.defects import report_defect
from solver.model.faults import Fault, InputError
from solver.model.measures import measured
from solver.model.objectives import OBJECTIVES, prepared
from solver.model.plan import Plan
from solver.model.result import Result
from solver.model.shop import Shop
from solver.running.board import Board

BY_HAND = "hand"


def scored(shop: Shop, objective: str, plan: Plan, bounds: Mapping[str, float] | None = None) -> Result:
    """Raises `InputError` with the rules that it breaks. `bounds` must hold for this shop."""
    shop, notices = prepared(shop, OBJECTIVES[objective])
    if broken := broken_rules(shop, plan, OBJECTIVES[objective].two_stage):
        raise InputError(map(Fault, broken))
    plan = measured(shop, plan)
    if bounds is None:
        bounds = _quick_bounds(shop, objective)
    return settled(Result(shop, objective, BY_HAND, "feasible", 0, (plan,), bounds, notices=notices))


def _quick_bounds(shop: Shop, objective: str) -> dict[str, float]:
    problem = Problem(shop, OBJECTIVES[objective])
    board = Board(problem, float)
    try:
        if problem.lots:
            board.raise_bound(*simple_bounds(problem))
    except Exception as error:  # the plan has passed the checker, so it stands without these bounds
        report_defect(error)
    return problem.in_units(board.bound)
