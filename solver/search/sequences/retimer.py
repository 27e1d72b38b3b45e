"""The way from any method's order of batches to a timed plan on the board."""

import numpy as np

from solver.compiled import Timetable
from solver.running import Run
from solver.search.sequences.schedule import new_schedule
from solver.search.sequences.transfer import clashes, load, unload

REACH = 8  # positions either side of a move whose idle time is renewed


class Retimer:
    def __init__(self, run: Run, random: np.random.Generator | None = None) -> None:
        self.run, self.problem = run, run.problem
        self.schedule = new_schedule(run.problem, random)
        self.tally = self.schedule.tally[0]

    def offer(self, table: Timetable, keep: bool = False) -> bool:
        """Times the table's batches, near their old times if `keep`. False if one of them breaks a rule."""
        self.tally.reach = len(self.schedule.batches)
        if not load(self.schedule, table, keep):
            return False
        self.tally.reach = REACH
        if not clashes(self.schedule):
            self.run.incumbent.offer(unload(self.schedule))
        return True
