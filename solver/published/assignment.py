"""What the papers' assignment models share: lots go to numbered batches, which run in the order of their numbers.

There are as many batches as lots, and some stay empty. PuLP builds a model, and HiGHS solves it.
"""

from collections.abc import Callable, Generator

import pulp

from solver.compiled import Floats, SingleOven
from solver.exact import QuietHighs, solve_mip
from solver.running import Run, Worker
from solver.search import Retimer

CHOSEN = 0.5  # a binary variable above this is 1
BOUND_MARGIN_PER_LOT = 1e-6  # in a model's unit of time; HiGHS keeps each row only to a tolerance


class Assignment:
    """A model in which every lot is in one batch, and no batch is too large. Times and objective are still to add."""

    def __init__(self, oven: SingleOven) -> None:
        self.oven = oven
        self.lots = range(oven.count)
        self.batches = range(oven.count)
        self.model = pulp.LpProblem("batches", pulp.LpMinimize)
        # [lot][batch]: 1 if the lot is in the batch
        self.assigned = [
            [self.model.add_variable(f"x_{lot}_{batch}", cat="Binary") for batch in self.batches] for lot in self.lots
        ]
        shares = oven.size / oven.capacity
        for number in range(oven.count):
            self.model += pulp.lpSum(self.assigned[number]) == 1
            self.model += pulp.lpSum(shares[lot] * self.assigned[lot][number] for lot in self.lots) <= 1

    def new_variables(self, symbol: str) -> list[pulp.LpVariable]:
        """One for each lot or batch, continuous and not negative. PuLP orders the columns by their symbols."""
        return [self.model.add_variable(f"{symbol}_{number}", lowBound=0) for number in range(self.oven.count)]

    def solve(self, run: Run, found: Callable[[list[list[int]]], None]) -> Generator[None, None, float]:
        """Hands the batches of each better solution to `found`, in order. Returns a bound on the model's objective.

        PuLP calls a time-out optimal, so it only builds the model; status and bound come from HiGHS.
        """
        self.model.solverModel = QuietHighs()
        pulp.HiGHS(msg=False).buildSolverModel(self.model)
        bound = yield from solve_mip(run, self.model.solverModel, run.left, lambda values: found(self._decode(values)))
        return bound - BOUND_MARGIN_PER_LOT * self.oven.count

    def _decode(self, values: Floats) -> list[list[int]]:
        """The lots of each batch that is not empty."""
        batches = (
            [lot for lot in self.lots if values[self.assigned[lot][batch].index] > CHOSEN] for batch in self.batches
        )
        return [batch for batch in batches if batch]


def solve_assignment(
    run: Run, building: Generator[None, None, Assignment], retimer: Retimer, raise_bound: Callable[[float], None]
) -> None:
    """Builds a model slice by slice, so that a run can end meanwhile, and offers the plans that HiGHS finds.

    `raise_bound` gets the bound in the model's own unit.
    """
    has_plan = False

    def work() -> Worker:
        assignment = yield from building

        def found(batches: list[list[int]]) -> None:
            nonlocal has_plan
            has_plan |= retimer.offer(assignment.oven.timetable_of(batches))

        bound = yield from assignment.solve(run, found)
        raise_bound(bound)

    run.race([work()])
    if not has_plan and not run.incumbent.proven:
        run.notices.append("The integer model found no plan in time; this is the plan that it was to improve on.")
