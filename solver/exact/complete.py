"""The `exact` method: a short search for plans to prune with, then a complete enumeration."""

from typing import NamedTuple

from solver.exact.interleaving import enumerate_two_stage
from solver.exact.subsets import label_subsets
from solver.methods import METHODS
from solver.running import Run, Worker
from solver.search import Annealer, dispatch_plan, fill_front, improve


class HeadStartSettings(NamedTuple):
    """How long the search runs before the enumeration begins."""

    seconds: float = 0.01  # about one slice of work, as a small enumeration needs little pruning
    lots: int = 13  # the size of shop that gets those seconds
    growth_per_lot: float = 1.35  # the enumeration grows exponentially, and with it the worth of a good plan
    largest_share: float = 0.25  # of the time left, so that most of it goes to the proof


SETTINGS = HeadStartSettings()


def exact(run: Run) -> None:
    """Proves the best plans, or adds a notice that says why it could not."""
    dispatch_plan(run)
    search = fill_front if len(run.problem.objective.measures) > 1 else improve
    run.race([run.within(head_start(run), search(Annealer(run, run.new_random()))) for _ in range(run.cores)])
    run.race([enumeration(run)])
    if not run.incumbent.proven:
        reason = "was cut short" if run.over else "would have needed too much memory"
        run.notices.append(f"The enumeration {reason}, so these are the best plans of a short search.")


def enumeration(run: Run) -> Worker:
    """Lists every plan that could beat the known ones. It does nothing for a shop outside the method's scope."""
    problem = run.problem
    if METHODS["exact"].refusal(problem.shop, problem.objective.name):
        return iter(())
    return enumerate_two_stage(run) if problem.two_stage else label_subsets(run)


def head_start(run: Run) -> float:
    """The seconds of search that pay for themselves in pruning."""
    further_lots = len(run.problem.lots) - SETTINGS.lots
    return min(run.left * SETTINGS.largest_share, SETTINGS.seconds * SETTINGS.growth_per_lot**further_lots)
