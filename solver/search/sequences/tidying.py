"""Among plans that are equally good, looks for one with less oven time and changeover, then an earlier finish.

The annealer is given a price for oven time that is small beside the objective. The board takes only what is as good
as before, so the price need not be small enough to guarantee that; a higher one lets the search cross worse plans.
"""

import itertools
import math

import numpy as np

from solver.bounds import least_oven_time
from solver.running import Run, Solution, Worker
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.transfer import clashes, unload

SECONDS_A_LOT = 0.006
MOST_SECONDS = 0.3
WINDOW_LOTS = 60  # so many lots are reheated at a time, which keeps the heat local in a large plan
EFFORT_A_LOT = 6000
# What a typical batch's oven time costs, in what a typical lot's waiting for it does.
LEAST_PRICE = 1e-4
HIGHEST_PRICE = 1.0
# Temperatures are in what a typical batch's oven time costs.
HOT = 0.6
COLD = 0.004


def tidying_seconds(run: Run) -> float:
    """The most that tidying may take."""
    return min(MOST_SECONDS, SECONDS_A_LOT * len(run.problem.lots))


def tidy(run: Run) -> None:
    """Takes a short while of what is left of the budget, even after a proof."""
    afterwards = run.past_proof(tidying_seconds(run))
    if run.incumbent.front and not afterwards.over and not _is_tidy(run):
        afterwards.race([_tidy_front(Annealer(afterwards, run.new_random()), core) for core in range(run.cores)])


def _is_tidy(run: Run) -> bool:
    """Whether a bound shows that nothing is left to gain."""
    problem = run.problem
    least = least_oven_time(problem, np.arange(len(problem.lots)))
    return problem.has_span and all(entry.tie_break.oven_time <= least for entry in run.incumbent.front)


def _tidy_front(annealer: Annealer, first: int) -> Worker:
    """Workers take the plans of a front in turn."""
    run = annealer.run
    for turn in itertools.count(first, run.cores):
        front = run.incumbent.front
        yield from _reheat(annealer, front[turn % len(front)])


def _reheat(annealer: Annealer, entry: Solution) -> Worker:
    random = annealer.random
    lots = len(annealer.problem.lots)
    price = math.exp(random.uniform(math.log(LEAST_PRICE), math.log(HIGHEST_PRICE)))
    annealer.aim_at_oven_time(price, entry.tie_break.finish)
    annealer.cold = COLD
    if not annealer.offer(entry.table, keep=True):
        yield  # a plan whose batches take turns on the station is beyond the annealer
        return
    window = min(lots, WINDOW_LOTS)
    yield from annealer.quench(EFFORT_A_LOT * window, HOT * random.uniform(0.1, 1), window / lots)
    if not clashes(annealer.schedule):
        annealer.run.incumbent.offer(unload(annealer.schedule))
