"""The start that the methods for the papers' single oven share; by itself, the method `parallel-machines`."""

from solver.bounds.parallel_machines import parallel_machine_bound
from solver.compiled.single_oven import SingleOven
from solver.running.run import Run
from solver.search.placing import first_fit_batches, placed
from solver.search.timer import Timer


def first_fit_start(run: Run) -> tuple[SingleOven, Timer]:
    """Offers first-fit batches, longest first, in their best order; and the parallel-machine bound."""
    oven, timer = SingleOven(run.problem), Timer(run)
    run.board.raise_bound(cost=parallel_machine_bound(oven))
    timer.offer(placed(oven, first_fit_batches(oven)))
    return oven, timer
