"""Fills in a front between its ends by the ε-constraint method: the least cost under a cap on the makespan.

That also finds the points that no weighted sum of the two reaches.
"""

from solver.running import Worker
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.settings import FRONT


def fill_front(annealer: Annealer) -> Worker:
    """One worker's part, which goes on until the run is over. It ends at once if there is no plan to start from."""
    run = annealer.run
    random = annealer.random
    seconds = min(run.left / FRONT.fewest_coolings, FRONT.cooling_a_lot * len(run.problem.lots))
    seconds = max(FRONT.shortest_cooling, seconds)
    while front := run.incumbent.front:
        point = int(random.integers(len(front)))
        cap = int(front[point].score.span)
        if point > 0 and random.random() < FRONT.seek_shorter:
            cap -= 1
        annealer.aim_at_cost(cap)
        this_or_shorter = max(0, point - int(random.integers(2)))
        annealer.offer(front[this_or_shorter].table, keep_times=True)
        hot = FRONT.hottest * FRONT.mildest_share ** random.random()
        yield from annealer.anneal_for(seconds, hot, FRONT.cold)
