"""Fills in a front between its ends, by capping the makespan: that also finds what no weighted sum does."""

from solver.running import Worker
from solver.search.sequences.annealer import Annealer


def fill_front(annealer: Annealer) -> Worker:
    run, random = annealer.run, annealer.random
    seconds = max(0.02, min(run.left / 8, 0.001 * len(run.problem.lots)))
    while True:
        front = run.incumbent.front
        point = int(random.integers(len(front)))
        # Either a better plan for this makespan, or the best one just short of it.
        cap = front[point].score.span - (point > 0 and random.random() < 0.6)
        annealer.aim_at_cost(int(cap))
        annealer.offer(front[max(0, point - int(random.integers(2)))].table, keep=True)
        yield from annealer.cool(seconds, 3 * 0.1 ** random.random(), 0.05)
