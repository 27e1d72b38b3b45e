"""The start that the methods for the papers' single oven share; by itself, the method `parallel-machines`."""

from solver.bounds import parallel_machine_bound
from solver.compiled import SingleOven
from solver.running import Run
from solver.search import Timer, first_fit_batches, placed


def first_fit_start(run: Run) -> tuple[SingleOven, Timer]:
    """Offers first-fit batches, longest first, in their best order; and the parallel-machine bound."""
    oven, timer = SingleOven(run.problem), Timer(run)
    run.board.raise_bound(cost=parallel_machine_bound(oven))
    timer.offer(placed(oven, first_fit_batches(oven)))
    return oven, timer
