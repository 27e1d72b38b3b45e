"""Among plans that are equally good, looks for one with less oven time and changeover, then an earlier finish.

The annealer is given a price for oven time that is small beside the objective. The incumbent takes only what is as good
as before, so the price need not be small enough to guarantee that; a higher one lets the search cross worse plans.
"""

import itertools
import math

import numpy as np

from solver.bounds import least_oven_time
from solver.running import Run, Solution, Worker
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.settings import TIDYING


def tidying_seconds(run: Run) -> float:
    """The most that tidying may take."""
    return min(TIDYING.most_seconds, TIDYING.seconds_a_lot * len(run.problem.lots))


def tidy(run: Run) -> None:
    """Takes a short while of what is left of the budget, even after a proof."""
    afterwards = run.past_proof(tidying_seconds(run))
    if run.incumbent.front and not afterwards.over and not _is_tidy(run):
        afterwards.race([_tidy_front(Annealer(afterwards, run.new_random()), core) for core in range(run.cores)])


def _is_tidy(run: Run) -> bool:
    """Whether a bound shows that nothing is left to gain."""
    problem = run.problem
    least = least_oven_time(problem, np.arange(len(problem.lots)))
    return problem.has_span and all(solution.tie_break.oven_time <= least for solution in run.incumbent.front)


def _tidy_front(annealer: Annealer, first: int) -> Worker:
    """Workers take the plans of a front in turn."""
    run = annealer.run
    for turn in itertools.count(first, run.cores):
        front = run.incumbent.front
        yield from _reheat(annealer, front[turn % len(front)])


def _reheat(annealer: Annealer, solution: Solution) -> Worker:
    random = annealer.random
    price = math.exp(random.uniform(math.log(TIDYING.least_price), math.log(TIDYING.highest_price)))
    annealer.aim_at_oven_time(price, solution.tie_break.finish)
    if not annealer.offer(solution.table, keep_times=True):
        yield  # a plan whose batches take turns on the station is beyond the annealer
        return
    lots = len(annealer.problem.lots)
    reheated = min(lots, TIDYING.window_lots)
    hot = TIDYING.hot * random.uniform(TIDYING.mildest_share, 1)
    yield from annealer.anneal(TIDYING.effort_a_lot * reheated, hot, reheated / lots)
    annealer.offer_own_plan()
