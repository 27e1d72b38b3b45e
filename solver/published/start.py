"""The start that the methods for the papers' single oven share; by itself, the method `parallel-machines`."""

from solver.bounds import parallel_machine_bound
from solver.compiled import SingleOven
from solver.running import Run
from solver.search import Retimer, first_fit_batches, placed


def first_fit_start(run: Run) -> tuple[SingleOven, Retimer]:
    """Offers first-fit batches, longest first, in their best order; and the parallel-machine bound (Uzsoy).

    Returns the oven and the retimer, for a method that goes on from there.
    """
    oven = SingleOven(run.problem)
    retimer = Retimer(run)
    run.incumbent.raise_bound(cost=parallel_machine_bound(oven))
    retimer.offer(placed(oven, first_fit_batches(oven)))
    return oven, retimer
