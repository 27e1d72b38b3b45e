"""The best order of given batches on a single oven, with equal weights."""

from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, SingleOven, Timetable, first_fit, inner, kernel, new_bins


class Placing(NamedTuple):
    length: Ints  # [lot]
    longest: Floats  # [batch]
    members: Ints  # [batch]
    order: Ints  # batches by falling length per lot
    cost: Floats  # [batches placed, lots placed early]
    rank: Ints  # [batch]


def new_placing(length: Ints, two_sided: bool) -> Placing:
    lots = len(length)
    cost = np.zeros((lots + 1, lots + 1 if two_sided else 1))
    members, order, rank = np.zeros((3, lots), np.int64)
    return Placing(length, np.zeros(lots), members, order, cost, rank)


def placed(oven: SingleOven, batch: Ints) -> Timetable:
    """`batch` numbers each lot's batch from 0."""
    placing = new_placing(oven.length, oven.two_sided)
    _place(placing, batch, int(batch.max()) + 1)
    return oven.timetable(placing.rank[batch])


def first_fit_batches(oven: SingleOven) -> Ints:
    """Longest first."""
    bins = new_bins(oven.size, oven.capacity)
    first_fit(bins, np.arange(oven.count)[::-1].copy())
    return bins.batch


@kernel
def _place(placing: Placing, batch: Ints, batches: int) -> float:
    return place(placing, batch, batches)


@inner
def place(placing: Placing, batch: Ints, batches: int) -> float:
    """Ranks the batches around a loose due date, or all after it if `cost` has one column. Returns the cost.

    From the outside in, each batch goes early or late. The state is the number of lots placed early.
    """
    _sort(placing, batch, batches)
    cost, lots = placing.cost, 0
    cost[0, 0] = 0.0
    for step in range(batches):
        count, length = placing.members[placing.order[step]], placing.longest[placing.order[step]]
        for early in range(min(lots + count + 1, cost.shape[1])):
            late = cost[step, early] + (lots - early + count) * length if early <= lots else np.inf
            before = early - count
            cost[step + 1, early] = min(late, cost[step, before] + before * length) if before >= 0 else late
        lots += count
    early = 0
    for other in range(cost.shape[1]):
        if cost[batches, other] < cost[batches, early]:
            early = other
    best = cost[batches, early]
    for step in range(batches - 1, -1, -1):
        index = placing.order[step]
        before = early - placing.members[index]
        placing.rank[index] = 2 * batches - step
        if before >= 0 and cost[step + 1, early] == cost[step, before] + before * placing.longest[index]:
            placing.rank[index], early = step, before
    return best


@inner
def _sort(placing: Placing, batch: Ints, batches: int) -> None:
    longest, count, order = placing.longest, placing.members, placing.order
    for index in range(batches):
        longest[index], count[index] = 0.0, 0
    for lot in range(len(batch)):
        longest[batch[lot]] = max(longest[batch[lot]], placing.length[lot])
        count[batch[lot]] += 1
    for index in range(batches):
        at = index
        while at and longest[order[at - 1]] * count[index] < longest[index] * count[order[at - 1]]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = index
