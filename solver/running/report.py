"""The board as a result: the only way by which a plan gets out, and it leads through the checker."""

import time
from collections.abc import Callable

from solver.model.checker import broken_rules
from solver.model.measures import measured
from solver.model.plan import Plan
from solver.model.result import Milestone, Progress, Result
from solver.running.board import Entry
from solver.running.run import Run

SECONDS_BETWEEN_REPORTS = 0.2


class Reporter:
    def __init__(
        self, run: Run, method: str, notices: tuple[str, ...], progress: Callable[[Progress], None] | None
    ) -> None:
        self.run, self.method, self.notices, self.progress = run, method, notices, progress
        self._plans: dict[Entry, Plan] = {}
        self._next_report = 0.0

    def report(self) -> None:
        began = time.monotonic()
        first_plan = self.run.board.front and not self._plans
        if self.progress and (began >= self._next_report or first_plan):
            clock = self.run.clock
            self.progress(Progress(clock.seconds, clock.compiling, self.result()))
            # Checking a large plan holds the interpreter, so it gets a tenth of the time at most.
            self._next_report = began + max(SECONDS_BETWEEN_REPORTS, 10 * (time.monotonic() - began))

    def result(self) -> Result | None:
        problem, board = self.run.problem, self.run.board
        seconds, proven = self.run.clock.seconds, board.proven
        bounds, front = problem.in_units(board.bound), board.front
        if not front:
            return None
        self._plans = {entry: self._plans.get(entry) or self._checked(entry) for entry in front}
        plans = tuple(self._plans.values())
        for name, bound in bounds.items():
            value = min(plan.measures[name] for plan in plans)
            if bound > value + 1e-6 * max(1, abs(value)) * (1 if problem.time.exact else len(problem.lots)):
                raise RuntimeError(f"{self.method} gave the false bound {bound} for a {name} of {value}")
            bounds[name] = value if proven else min(bound, value)
        history = tuple(
            Milestone(at, problem.in_units(best), problem.in_units(bound)) for at, best, bound in [*board.history]
        )
        return Result(
            shop=problem.shop,
            objective=problem.objective.name,
            method=self.method,
            status="optimal" if proven else "feasible",
            seconds=seconds,
            plans=plans,
            bounds=bounds,
            history=history,
            notices=(*self.notices, *self.run.notices),
        )

    def _checked(self, entry: Entry) -> Plan:
        problem = self.run.problem
        plan = problem.plan(entry.table)
        if broken := broken_rules(problem.shop, plan, problem.objective.two_stage):
            raise RuntimeError(f"{self.method} made a broken plan: {' '.join(broken[:3])}")
        return measured(problem.shop, plan)
