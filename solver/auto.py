"""The default method: picks the search and the bounds by the shop's shape, and shares out the cores."""

from solver.running.run import Run
from solver.search.annealer import Annealer
from solver.search.front import fill_front
from solver.search.general import dispatch_plan, improve


def auto(run: Run) -> None:
    dispatch_plan(run)
    if len(run.problem.objective.measures) > 1:
        _front(run)
    else:
        run.race([improve(Annealer(run, run.new_random())) for _ in range(run.cores)])


def _front(run: Run) -> None:
    third = run.left / 3
    for objective in ("weighted-tardiness", "makespan"):
        auto(run.part(objective, third))
    if run.board.front:
        run.race([fill_front(Annealer(run, run.new_random())) for _ in range(run.cores)])
