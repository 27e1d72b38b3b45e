"""The search for any shop."""

from solver.running.run import Run, Worker
from solver.search.annealer import Annealer
from solver.search.dispatch import by_urgency, dispatch
from solver.search.timer import Timer


def dispatch_plan(run: Run) -> None:
    """What a planner does by hand. It is timed like any other plan: with idle time, or held back."""
    problem = run.problem
    Timer(run).offer(dispatch(problem, by_urgency(problem)))


def improve(annealer: Annealer) -> Worker:
    """Coolings from the best plan known, each twice as long as the last."""
    run, problem = annealer.run, annealer.problem
    seconds = 0.002 * len(problem.lots)
    while True:
        front = run.board.front
        if not (front and annealer.offer(front[0].table, keep=True)):
            annealer.offer(dispatch(problem, by_urgency(problem)))
        yield from annealer.cool(seconds if 3 * seconds < run.left else run.left + 1e-3, 2, 0.01)
        seconds *= 1.3
