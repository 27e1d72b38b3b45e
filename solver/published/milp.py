"""The papers' assignment models for total completion time and for earliness-tardiness."""

from collections.abc import Generator

import pulp

from solver.compiled import SingleOven
from solver.published.assignment import Assignment, solve_assignment
from solver.published.start import first_fit_start
from solver.published.two_stage_milp import two_stage_milp
from solver.running import Run


def milp(run: Run) -> None:
    if run.problem.two_stage:
        two_stage_milp(run)
        return
    oven, retimer = first_fit_start(run)
    unit = float(oven.length.max())

    def raise_bound(bound: float) -> None:
        run.incumbent.raise_bound(cost=oven.cost((bound - 1e-6 * oven.count) * unit))

    solve_assignment(run, _model(oven, unit), retimer, raise_bound)


def _model(oven: SingleOven, unit: float) -> Generator[None, None, Assignment]:
    """Times count from when the oven is ready, in `unit` ticks."""
    m = Assignment(oven)
    time = (oven.length / unit).tolist()
    length, end, batch_cost, lot_cost = (m.variables(name) for name in ("P", "C", "batch_cost", "lot_cost"))
    # Past the sum of all times, a later due date changes nothing.
    due = min(sum(time), (oven.lots.due[0] - oven.ready) / unit) if oven.two_sided else 0
    big = sum(time) + max(0, -due)
    m.model += pulp.lpSum(lot_cost)
    for b in m.numbers:
        m.model += end[b] >= length[b] + (end[b - 1] if b else 0)
        m.model += batch_cost[b] >= end[b] - due
        m.model += batch_cost[b] >= due - end[b]
        for j in m.numbers:
            m.model += length[b] >= time[j] * m.x[j][b]
            m.model += lot_cost[j] >= batch_cost[b] - big * (1 - m.x[j][b])
        yield
    return m
