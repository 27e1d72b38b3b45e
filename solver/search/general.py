"""Two ways to plan any shop: as by hand, and by search."""

from solver.running.run import Run, Worker
from solver.search.annealer import Annealer
from solver.search.dispatch import by_urgency, dispatch
from solver.search.population import Population
from solver.search.timer import Timer


def dispatch_plan(run: Run) -> None:
    """What a planner does by hand. It is timed like any other plan: with idle time, or held back."""
    problem = run.problem
    Timer(run).offer(dispatch(problem, by_urgency(problem)))


def improve(annealer: Annealer) -> Worker:
    """For one worker on its own."""
    return Population(annealer.run, 1).evolve(annealer)
