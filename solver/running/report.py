"""The board as a result: the only way by which a plan gets out, and it leads through the checker."""

import time
from collections.abc import Callable

from solver.checking import broken_rules, measured
from solver.model import PLAN_REFUSED, Milestone, Progress, Result, report_defect, settled, without_claim
from solver.running.incumbent import Solution
from solver.running.run import CallerError, Run
from solver.tables import Plan

SECONDS_BETWEEN_REPORTS = 0.2


class Reporter:
    def __init__(
        self, run: Run, method: str, notices: tuple[str, ...], progress: Callable[[Progress], None] | None
    ) -> None:
        self.run, self.method, self.notices, self.progress = run, method, notices, progress
        self._plans: dict[Solution, Plan] = {}
        self._next_report = 0.0

    def report(self) -> None:
        began = time.monotonic()
        first_plan = self.run.incumbent.front and not self._plans
        if self.progress and (began >= self._next_report or first_plan):
            clock = self.run.clock
            state = Progress(clock.seconds, clock.compiling, self.result())
            try:
                self.progress(state)
            except Exception as error:
                raise CallerError from error
            # Checking a large plan holds the interpreter, so it gets a tenth of the time at most.
            self._next_report = began + max(SECONDS_BETWEEN_REPORTS, 10 * (time.monotonic() - began))

    def result(self) -> Result | None:
        """None while no plan has passed the checker."""
        problem, incumbent = self.run.problem, self.run.incumbent
        front, bound, proven = incumbent.state()
        while not self._all_pass(front):
            front, bound, proven = incumbent.state()
        if not front:
            return None
        history = tuple(
            Milestone(at, problem.in_units(best), problem.in_units(least)) for at, best, least in [*incumbent.history]
        )
        result = Result(
            shop=problem.shop,
            objective=problem.objective.name,
            method=self.method,
            status="optimal" if proven else "feasible",
            seconds=self.run.clock.seconds,
            plans=tuple(self._plans.values()),
            bounds=problem.in_units(bound),
            history=history,
            notices=(*self.notices, *dict.fromkeys(self.run.notices)),
        )
        return without_claim(result) if incumbent.refuted else settled(result)

    def _all_pass(self, front: tuple[Solution, ...]) -> bool:
        """Checks the plans that are new. The first that fails is taken off the board."""
        plans = {}
        for entry in front:
            try:
                plans[entry] = self._plans.get(entry) or self._checked(entry)
            except Exception as error:
                report_defect(error)
                self.run.notices.append(PLAN_REFUSED)
                self.run.incumbent.withdraw(entry, reinstated=self._plans)
                return False
        self._plans = plans
        return True

    def _checked(self, entry: Solution) -> Plan:
        problem = self.run.problem
        plan = problem.plan(entry.table)
        if broken := broken_rules(problem.shop, plan, problem.objective.two_stage):
            raise RuntimeError(f"{self.method} made a broken plan: {' '.join(broken[:3])}")
        return measured(problem.shop, plan)
