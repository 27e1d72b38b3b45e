"""What the papers' assignment models share: lots go to numbered batches. Solved through PuLP on HiGHS."""

from collections.abc import Callable, Generator
from typing import Any

import pulp

from solver.compiled import Floats, SingleOven
from solver.exact import QuietHighs, solve_mip
from solver.running import Run, Worker
from solver.search import Retimer


class Assignment:
    def __init__(self, oven: SingleOven) -> None:
        self.model = pulp.LpProblem("batches", pulp.LpMinimize)
        self.numbers = numbers = range(oven.count)
        self.x = [[self.model.add_variable(f"x_{j}_{b}", cat="Binary") for b in numbers] for j in numbers]
        self.oven = oven
        for k in numbers:
            self.model += pulp.lpSum(self.x[k]) == 1
            self.model += pulp.lpSum(oven.size[j] / oven.capacity * self.x[j][k] for j in numbers) <= 1

    def variables(self, name: str) -> list[Any]:
        return [self.model.add_variable(f"{name}_{k}", lowBound=0) for k in self.numbers]

    def solve(self, run: Run, found: Callable[[list[list[int]]], object]) -> Generator[None, None, float]:
        """Hands the batches of each better solution to `found`, in order. Returns the solver's bound.

        PuLP calls a time-out optimal, so it only builds the model; status and bound come from HiGHS.
        """
        self.model.solverModel = QuietHighs()
        pulp.HiGHS(msg=False).buildSolverModel(self.model)

        def decode(values: Floats) -> None:
            batches = [[j for j in self.numbers if values[self.x[j][b].index] > 0.5] for b in self.numbers]
            found([batch for batch in batches if batch])

        return (yield from solve_mip(run, self.model.solverModel, run.left, decode))


def solve_assignment(
    run: Run, building: Generator[None, None, Assignment], retimer: Retimer, raise_bound: Callable[[float], None]
) -> None:
    """Builds a model slice by slice, so that a run can end meanwhile, and offers the plans that HiGHS finds."""
    has_plan = False

    def work() -> Worker:
        assignment = yield from building

        def found(batches: list[list[int]]) -> None:
            nonlocal has_plan
            has_plan |= retimer.offer(assignment.oven.timetable_of(batches))

        raise_bound((yield from assignment.solve(run, found)))

    run.race([work()])
    if not has_plan and not run.incumbent.proven:
        run.notices.append("The integer model found no plan in time; this is the plan that it was to improve on.")
