"""Sets of arcs of the path relaxation, and how to drop those that no better plan can use.

The shortest path through an arc bounds every plan that uses the arc. If that is too long, the arc can go.
"""

import numpy as np

from solver.bounds.path import Paths
from solver.compiled import NONE, Record, RecordArray, inline, kernel


class ArcRange(Record):
    """The batches of so many lots that leave a node, and whose last lot lies in a range."""

    node: int
    count: int  # of lots
    lowest_last: int
    highest_last: int  # inclusive


Arcs = RecordArray[ArcRange]  # by rising node
ALL_ARCS = ArcRange.array(0)  # stands for every arc, which can be priced faster than a list of them


def listed_arcs(paths: Paths) -> Arcs:
    """Every arc, in a list that can be narrowed and split."""
    arcs = ArcRange.array(int(paths.widest.sum()))
    arcs.node[:] = np.repeat(np.arange(len(paths.widest)), paths.widest)
    arcs.count[:] = np.concatenate([np.arange(1, widest + 1) for widest in paths.widest])
    arcs.lowest_last[:] = arcs.count - 1
    arcs.highest_last[:] = len(paths.length) - 1
    return arcs


def narrowed_arcs(paths: Paths, arcs: Arcs, slack: float) -> Arcs:
    """Those on paths within `slack` of the shortest, at the prices last given to `price_paths`. Fills `from_start`."""
    kept = ArcRange.array(len(arcs))
    return kept.take(np.arange(_narrow(paths, arcs, slack, kept)))


@inline
def arc_cost(paths: Paths, node: int, count: int, last: int) -> float:
    """The cost less the worth of the best batch with this node, count and last lot."""
    return paths.multiplier[node] * paths.length[last] - paths.worth[count, last]


@inline
def arc_cost_limit(paths: Paths, node: int, count: int, slack: float) -> float:
    """The most that such an arc may cost on a path within `slack` of the shortest."""
    return paths.to_end[0] + slack - paths.from_start[node] - paths.to_end[node + count]


@kernel
def _narrow(paths: Paths, arcs: Arcs, slack: float, kept: Arcs) -> int:
    """Returns how many rows of `kept` it filled."""
    for node in range(len(paths.from_start)):
        paths.from_start[node] = np.inf if node else 0.0
    filled = 0
    for row in range(len(arcs)):
        node = arcs[row].node
        count = arcs[row].count
        limit = arc_cost_limit(paths, node, count, slack)
        lowest = len(paths.length)
        highest = NONE
        for last in range(arcs[row].lowest_last, arcs[row].highest_last + 1):
            cost = arc_cost(paths, node, count, last)
            if cost <= limit:
                lowest = min(lowest, last)
                highest = last
                paths.from_start[node + count] = min(paths.from_start[node + count], paths.from_start[node] + cost)
        if highest != NONE:
            kept[filled].node = node
            kept[filled].count = count
            kept[filled].lowest_last = lowest
            kept[filled].highest_last = highest
            filled += 1
    return filled
