"""The integer model for an oven and a finishing station (Shi, Huang and Shi 2017).

A batch's lots are finished one after another, the longest last. So the longest wait in a batch is that lot's, and one
row for each batch keeps the waiting limit.
"""

from collections.abc import Generator

import numpy as np
import pulp

from solver.compiled import SingleOven
from solver.published.assignment import Assignment, solve_assignment
from solver.published.bbsp import bbsp, line_of
from solver.running import Run
from solver.search import Retimer


def two_stage_milp(run: Run) -> None:
    """Offers the plans of BBSP, and then solves the model."""
    bbsp(run)
    oven = SingleOven(run.problem)
    retimer = Retimer(run)
    unit = float(max(oven.length[0], oven.lots.finishing.max()))

    def raise_bound(bound: float) -> None:
        run.incumbent.raise_bound(span=oven.ready + bound * unit)

    solve_assignment(run, _model(oven, unit), retimer, raise_bound)


def _model(oven: SingleOven, unit: float) -> Generator[None, None, Assignment]:
    """Yields after each batch's rows. Times count from when the oven is ready, in units of so many ticks."""
    assignment = Assignment(oven)
    model = assignment.model
    assigned = assignment.assigned
    line = line_of(oven)
    finishing = (line.finishing / unit).tolist()
    cycle = line.cycle / unit
    max_wait = min(line.max_wait / unit, sum(finishing))
    longest_first = np.argsort(-line.finishing, kind="stable").tolist()

    start = assignment.new_variables("s")  # in the oven
    done = assignment.new_variables("c")  # on the station
    model += pulp.lpSum([done[-1]])
    model += start[0] == 0
    for batch in assignment.batches:
        work = pulp.lpSum(finishing[lot] * assigned[lot][batch] for lot in assignment.lots)
        is_longest = assignment.new_variables(f"y_{batch}")  # These are whole as soon as the assignment is.
        model += pulp.lpSum(is_longest) <= 1
        model += done[batch] - pulp.lpDot(finishing, is_longest) - start[batch] - cycle <= max_wait
        if batch > 0:
            model += done[batch] >= done[batch - 1] + work
            model += start[batch] >= start[batch - 1]
        for place, lot in enumerate(longest_first):
            longer_lots = pulp.lpSum(assigned[longer][batch] for longer in longest_first[:place])
            model += done[batch] >= start[batch] + cycle * assigned[lot][batch] + work
            model += is_longest[lot] <= assigned[lot][batch]
            model += is_longest[lot] >= assigned[lot][batch] - longer_lots
            if batch > 0:
                model += start[batch] >= start[batch - 1] + cycle * assigned[lot][batch - 1]
        yield
    return assignment
