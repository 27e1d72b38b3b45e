"""The integer model of Shi, Huang and Shi (2017). A batch's lots are finished one after another, the longest last."""

from collections.abc import Generator

import numpy as np
import pulp

from solver.compiled import SingleOven
from solver.published.assignment import Assignment, solve_assignment
from solver.published.bbsp import bbsp, line_of
from solver.running import Run
from solver.search import Retimer


def two_stage_milp(run: Run) -> None:
    bbsp(run)
    oven, retimer = SingleOven(run.problem), Retimer(run)
    unit = float(max(oven.length[0], oven.lots.finishing.max()))

    def raise_bound(bound: float) -> None:
        run.incumbent.raise_bound(span=oven.ready + (bound - 1e-6 * oven.count) * unit)

    solve_assignment(run, _model(oven, unit), retimer, raise_bound)


def _model(oven: SingleOven, unit: float) -> Generator[None, None, Assignment]:
    m, line = Assignment(oven), line_of(oven)
    p, t = (line.finishing / unit).tolist(), line.length / unit
    w = min(line.max_wait / unit, sum(p))
    longest_first = np.argsort(-line.finishing, kind="stable").tolist()
    start, done = m.variables("s"), m.variables("c")
    m.model += pulp.lpSum([done[-1]])
    m.model += start[0] == 0
    for b in m.numbers:
        work = pulp.lpSum(p[j] * m.x[j][b] for j in m.numbers)
        is_longest = m.variables(f"y_{b}")  # whole by itself once x is
        m.model += pulp.lpSum(is_longest) <= 1
        m.model += done[b] - pulp.lpDot(p, is_longest) - start[b] - t <= w
        if b:
            m.model += done[b] >= done[b - 1] + work
            m.model += start[b] >= start[b - 1]
        for place, j in enumerate(longest_first):
            m.model += done[b] >= start[b] + t * m.x[j][b] + work
            m.model += is_longest[j] <= m.x[j][b]
            m.model += is_longest[j] >= m.x[j][b] - pulp.lpSum(m.x[k][b] for k in longest_first[:place])
            if b:
                m.model += start[b] >= start[b - 1] + t * m.x[j][b - 1]
        yield
    return m
