"""The incumbent as a result: the only way by which a plan gets out, and it leads through the checker."""

import math
import time
from collections.abc import Callable, Iterable

import numpy as np

from solver.checking import broken_rules, measured
from solver.model import (
    PLAN_REFUSED,
    ByHand,
    Milestone,
    Progress,
    Result,
    as_by_hand,
    held_against,
    no_plan_by_hand,
    report_defect,
    settled,
    without_claim,
)
from solver.running import closing
from solver.running.incumbent import Solution
from solver.running.run import CallerError, Run
from solver.tables import Plan

SECONDS_BETWEEN_REPORTS = 0.2
SECONDS_FOR_A_REPORT = 0.1  # in which it checks a front's plans; nothing answers Stop meanwhile
REPORTING_SHARE = 0.1  # of the time, at most, since checking a large plan holds the interpreter


class Reporter:
    """Turns a run's incumbent into results. It is used from the calling thread only."""

    def __init__(
        self, run: Run, method: str, notices: tuple[str, ...], progress: Callable[[Progress], None] | None
    ) -> None:
        self.run = run
        self.method = method
        self.notices = notices
        self.progress = progress
        self._plans: dict[Solution, Plan] = {}
        self._next_report = 0.0
        self._quickest_check = math.inf  # seconds
        self._by_hand: ByHand | None = None
        self._first: tuple[Solution, Plan] | None = None  # the plan as by hand, which is often the run's first too

    def hold_against(self, by_hand: tuple[Solution, ...]) -> None:
        """Checks the plan that `dispatch` has found, if any. All results from now on carry its values."""
        problem = self.run.problem
        self._by_hand = no_plan_by_hand(problem.shop)
        if by_hand:
            plan = self._checked(by_hand[0], "dispatch")
            self._first = by_hand[0], plan
            self._by_hand = as_by_hand(problem.shop, problem.objective.measures, plan)

    def report(self) -> None:
        """Calls `progress` if that is due, and at once for the first plan."""
        began = time.monotonic()
        seconds_a_plan = closing.seconds_to_check(self.run, self._quickest_check)
        if closing.is_time_to_check(self.run, self._plans, seconds_a_plan):
            self.run.end()
        first_plan = self.run.incumbent.front and not self._plans
        is_due = began >= self._next_report and closing.has_time_for_a_report(self.run, seconds_a_plan)
        if self.progress and (is_due or first_plan):
            clock = self.run.clock
            state = Progress(clock.seconds, clock.compiling, self._result_within(SECONDS_FOR_A_REPORT))
            try:
                self.progress(state)
            except Exception as error:
                raise CallerError from error
            self._next_report = began + max(SECONDS_BETWEEN_REPORTS, (time.monotonic() - began) / REPORTING_SHARE)

    def result(self) -> Result | None:
        """None while no plan has passed the checker."""
        return self._result_within(closing.seconds_to_close(self.run))

    def _result_within(self, seconds: float) -> Result | None:
        """A front that is not proven goes without the plans that there is no time to check."""
        problem = self.run.problem
        incumbent = self.run.incumbent
        front, bound, proven = incumbent.state()
        while not self._all_pass(front, front if proven else closing.while_time_lasts(self.run, front, seconds)):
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
        result = without_claim(result) if incumbent.refuted else settled(result)
        return held_against(result, self._by_hand) if self._by_hand else result

    def _all_pass(self, front: tuple[Solution, ...], wanted: Iterable[Solution]) -> bool:
        """Checks those of the wanted plans that are new. The first that fails is taken off the incumbent."""
        plans = self._plans.copy()
        for solution in wanted:
            try:
                plans[solution] = plans.get(solution) or self._checked(solution, self.method)
            except CallerError:  # progress is reported while a kernel is awaited
                raise
            except Exception as error:
                report_defect(error)
                self.run.notices.append(PLAN_REFUSED)
                self.run.incumbent.withdraw(solution, reinstated=self._plans)
                return False
        self._plans = {solution: plans[solution] for solution in front if solution in plans}
        return True

    def _checked(self, solution: Solution, method: str) -> Plan:
        if self._first and all(map(np.array_equal, solution.table, self._first[0].table)):
            return self._first[1]
        problem = self.run.problem
        began = time.monotonic()
        plan = problem.plan(solution.table)
        if broken := broken_rules(problem.shop, plan, problem.objective.two_stage):
            raise RuntimeError(f"{method} made a broken plan: {' '.join(broken[:3])}")
        plan = measured(problem.shop, plan)
        self._quickest_check = min(self._quickest_check, time.monotonic() - began)
        return plan
