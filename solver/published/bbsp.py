"""Balanced batch and single processing (Shi, Huang and Shi 2017), for lots that differ only in finishing time.

Each batch gives the station about as much work as the oven needs for the next, so that neither waits for the other.
A batch's longest lot is finished last, so it keeps the waiting limit if the work of the others is within that limit.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from solver.compiled import Ints, SingleOven
from solver.running import Run
from solver.search import Retimer


class Line(NamedTuple):
    """The paper's shop, in ticks, with the paper's symbols."""

    finishing: Ints  # [lot]: its time on the station (p)
    lots_per_batch: int  # at most (b)
    cycle: int  # of every batch (t)
    max_wait: int  # of every lot (w)


def line_of(oven: SingleOven) -> Line:
    """For a shop within the scope `TWO_STAGE_LINE`, in which one lot can stand for all."""
    size = int(oven.size[0])
    return Line(
        finishing=oven.lots.finishing.copy(),
        lots_per_batch=min(oven.count, oven.capacity // size) if size else oven.count,
        cycle=int(oven.length[0]),
        max_wait=int(oven.lots.max_wait[0]),
    )


def bbsp(run: Run) -> None:
    """Offers the plans of both variants of `balanced_batches`."""
    oven = SingleOven(run.problem)
    retimer = Retimer(run)
    line = line_of(oven)
    for shortest_first in (True, False):
        retimer.offer(oven.timetable_of(balanced_batches(line, shortest_first)))


def balanced_batches(line: Line, shortest_first: bool) -> list[list[int]]:
    """The longest lot left opens a batch, and the shortest or longest others join it. Batches run by falling work."""
    times = line.finishing.tolist()
    waiting = deque(np.argsort(-line.finishing, kind="stable").tolist())
    batches = []
    while waiting:
        longest = waiting.popleft()
        batch = [longest]
        work_ahead = 0  # of the longest lot, which waits for all the others
        while waiting and len(batch) < line.lots_per_batch and work_ahead + times[longest] < line.cycle:
            lot = waiting[-1] if shortest_first else waiting[0]
            if work_ahead + times[lot] > line.max_wait:
                break
            batch.append(waiting.pop() if shortest_first else waiting.popleft())
            work_ahead += times[lot]
        batches.append(batch)
    return sorted(batches, key=lambda batch: -sum(times[lot] for lot in batch))
