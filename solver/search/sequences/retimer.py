"""The way from any method's order of batches to a timed plan."""

import numpy as np

from solver.compiled import NONE, Problem, Timetable
from solver.running import Run
from solver.search.sequences.schedule import new_schedule
from solver.search.sequences.transfer import load, runs_into_pin, unload


class Retimer:
    """Times batches by the shared rules, and offers the plans to a run. Each thread needs its own."""

    def __init__(self, run: Run, random: np.random.Generator | None = None) -> None:
        self.run = run
        self.problem = run.problem
        self.schedule = new_schedule(run.problem, random)
        self.state = self.schedule.state[0]

    def offer(self, table: Timetable, keep_times: bool = False) -> bool:
        """Only the table's batches and their order count, unless `keep_times`. False if a batch breaks a rule."""
        if not load(self.schedule, table, keep_times):
            return False
        self.offer_own_plan()
        return True

    def offer_own_plan(self) -> None:
        """Offers the plan that the schedule holds, unless it runs into a pin."""
        if not runs_into_pin(self.schedule):
            self.run.incumbent.offer(unload(self.schedule))


def best_timing(problem: Problem, table: Timetable) -> Timetable | None:
    """The table's batches timed near its times or afresh, whichever is better. None if a batch breaks a rule.

    The lots of a batch that has no possible start in its place are left unplanned.
    """
    schedule = new_schedule(problem)
    timings = []
    for keep_times in (True, False):
        if not load(schedule, table, keep_times):
            return None
        timed = unload(schedule)
        timings.append(((runs_into_pin(schedule), int((timed.oven == NONE).sum()), sum(problem.score(timed))), timed))
    return min(timings, key=lambda timing: timing[0])[1]
