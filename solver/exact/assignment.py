"""What the papers' assignment models share: lots go to numbered batches. Solved through PuLP on HiGHS."""

from collections.abc import Callable, Generator
from typing import Any

import pulp

from solver.compiled.jit import Floats
from solver.compiled.single_oven import SingleOven
from solver.exact.highs import quiet, solve_mip
from solver.running.run import Run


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
        builder, solutions = pulp.HiGHS(msg=False), []
        builder.createAndConfigureSolver(self.model)
        builder.buildSolverModel(self.model)

        def decode(values: Floats) -> None:
            batches = [[j for j in self.numbers if values[self.x[j][b].index] > 0.5] for b in self.numbers]
            solutions.append(found([batch for batch in batches if batch]))

        bound = yield from solve_mip(run, quiet(self.model.solverModel), run.left, decode)
        if not solutions:
            run.notices.append("The integer model found no plan in time; this is the plan that it was to improve on.")
        return bound
