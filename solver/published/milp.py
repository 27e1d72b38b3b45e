"""The papers' assignment models for total completion time and for earliness-tardiness.

A batch costs its end's distance from the due date, and a lot pays for the batch that it is in. Total completion time
is the same model with the due date at the moment when the oven is ready.
"""

from collections.abc import Generator

import pulp

from solver.compiled import SingleOven
from solver.published.assignment import Assignment, solve_assignment
from solver.published.start import first_fit_start
from solver.published.two_stage_milp import two_stage_milp
from solver.running import Run


def milp(run: Run) -> None:
    """Offers a quick plan, and then solves the model for the run's objective."""
    if run.problem.two_stage:
        two_stage_milp(run)
        return
    oven, retimer = first_fit_start(run)
    unit = float(oven.length.max())  # This keeps the model's numbers near 1, which suits the tolerances of HiGHS.

    def raise_bound(bound: float) -> None:
        run.incumbent.raise_bound(cost=oven.cost(bound * unit))

    solve_assignment(run, _model(oven, unit), retimer, raise_bound)


def _model(oven: SingleOven, unit: float) -> Generator[None, None, Assignment]:
    """Yields after each batch's rows. Times count from when the oven is ready, in units of so many ticks."""
    assignment = Assignment(oven)
    model = assignment.model
    cycles = (oven.length / unit).tolist()
    # Past the sum of all cycles, a later due date changes nothing.
    due = min(sum(cycles), (oven.lots.due[0] - oven.ready) / unit) if oven.two_sided else 0
    highest_cost = sum(cycles) + max(0, -due)

    length = assignment.new_variables("P")
    end = assignment.new_variables("C")
    batch_cost = assignment.new_variables("batch_cost")
    lot_cost = assignment.new_variables("lot_cost")
    model += pulp.lpSum(lot_cost)
    for batch in assignment.batches:
        model += end[batch] >= length[batch] + (end[batch - 1] if batch else 0)
        model += batch_cost[batch] >= end[batch] - due
        model += batch_cost[batch] >= due - end[batch]
        for lot in assignment.lots:
            assigned = assignment.assigned[lot][batch]
            model += length[batch] >= cycles[lot] * assigned
            model += lot_cost[lot] >= batch_cost[batch] - highest_cost * (1 - assigned)
        yield
    return assignment
