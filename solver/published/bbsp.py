"""Balanced batch and single processing (Shi, Huang and Shi 2017), for lots that differ only in finishing time."""

from collections import deque
from typing import NamedTuple

import numpy as np

from solver.compiled import Ints, SingleOven
from solver.running import Run
from solver.search import Retimer


class Line(NamedTuple):
    """The paper's p, b, t and w."""

    finishing: Ints
    most: int
    length: int
    max_wait: int


def line_of(oven: SingleOven) -> Line:
    most = min(oven.count, oven.capacity // max(1, int(oven.size[0]))) if oven.size[0] else oven.count
    return Line(oven.lots.finishing.copy(), most, int(oven.length[0]), int(oven.lots.max_wait[0]))


def bbsp(run: Run) -> None:
    oven, retimer = SingleOven(run.problem), Retimer(run)
    for shortest_first in (True, False):
        retimer.offer(oven.timetable_of(balanced_batches(line_of(oven), shortest_first)))


def balanced_batches(line: Line, shortest_first: bool) -> list[list[int]]:
    """The longest lot left opens a batch; others join until the station has as much work as the oven."""
    times = line.finishing.tolist()
    waiting, batches = deque(np.argsort(-line.finishing, kind="stable").tolist()), []
    while waiting:
        batch, ahead = [waiting.popleft()], 0
        while waiting and len(batch) < line.most and ahead + times[batch[0]] < line.length:
            if ahead + times[waiting[-1 if shortest_first else 0]] > line.max_wait:
                break
            batch.append(waiting.pop() if shortest_first else waiting.popleft())
            ahead += times[batch[-1]]
        batches.append(batch)
    return sorted(batches, key=lambda batch: -sum(times[lot] for lot in batch))
