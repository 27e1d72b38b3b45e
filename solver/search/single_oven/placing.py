"""The best order of given batches on a single oven, with equal weights.

Around a loose common due date, some best plan has no idle time and is V-shaped: the more oven time a batch takes per
lot, the further it lies from the due date. So a dynamic programme can take the batches from the outside in, and put
each on the early or the late side. Its state is the number of lots on the early side. For total completion time
there is only a late side, which leaves Smith's rule.

It finds the same cost as the recursion in the paper on MA-VNS, whose state is a length of time.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, SingleOven, Timetable, first_fit, inner, kernel, new_bins


class Placing(NamedTuple):
    """The arrays of the dynamic programme. Lots have the numbers that `SingleOven` gives them."""

    lot_length: Ints  # [lot]: its cycle
    batch_length: Floats  # [batch]: the longest of its lots' cycles
    batch_lots: Ints  # [batch]: how many lots it holds
    order: Ints  # the batches by falling length per lot
    cost: Floats  # [batches placed, lots placed early]; one column if there is no early side
    rank: Ints  # [batch]: the result; batches run by rising rank


def new_placing(lot_length: Ints, two_sided: bool) -> Placing:
    """With room for a batch for every lot. Batches may be early only if `two_sided`."""
    lots = len(lot_length)
    return Placing(
        lot_length=lot_length,
        batch_length=np.zeros(lots),
        batch_lots=np.zeros(lots, np.int64),
        order=np.zeros(lots, np.int64),
        cost=np.zeros((lots + 1, lots + 1 if two_sided else 1)),
        rank=np.zeros(lots, np.int64),
    )


def placed(oven: SingleOven, batch: Ints) -> Timetable:
    """The batches in their best order, still to be timed. `batch` numbers each lot's batch from 0."""
    placing = new_placing(oven.length, oven.two_sided)
    _place_batches(placing, batch, int(batch.max()) + 1)
    return oven.timetable(placing.rank[batch])


def first_fit_batches(oven: SingleOven) -> Ints:
    """Each lot's batch, if the lots are taken longest first and go into the first batch with room."""
    bins = new_bins(oven.size, oven.capacity)
    first_fit(bins, np.arange(oven.count)[::-1].copy())
    return bins.batch


@kernel
def _place_batches(placing: Placing, batch_of: Ints, batches: int) -> float:
    return place_batches(placing, batch_of, batches)


@inner
def place_batches(placing: Placing, batch_of: Ints, batches: int) -> float:
    """Fills in `rank`. Returns the sum of the lots' distances from the due date, in ticks."""
    _sort_batches(placing, batch_of, batches)
    cost = placing.cost
    cost[0, 0] = 0.0
    lots_placed = 0
    for step in range(batches):
        lots = placing.batch_lots[placing.order[step]]
        length = placing.batch_length[placing.order[step]]
        for early in range(min(lots_placed + lots + 1, cost.shape[1])):
            # A late batch delays its own lots and the late ones placed so far. An early one pushes only the early
            # ones away from the due date.
            least = np.inf
            if early <= lots_placed:
                least = cost[step, early] + (lots_placed - early + lots) * length
            if early >= lots:
                least = min(least, cost[step, early - lots] + (early - lots) * length)
            cost[step + 1, early] = least
        lots_placed += lots

    best_early = 0
    for early in range(cost.shape[1]):
        if cost[batches, early] < cost[batches, best_early]:
            best_early = early
    _rank_batches(placing, batches, best_early)
    return cost[batches, best_early]


@inner
def _rank_batches(placing: Placing, batches: int, early: int) -> None:
    """Traces the table back from so many early lots. Early batches run in the order of placing, late ones against."""
    cost = placing.cost
    for step in range(batches - 1, -1, -1):
        batch = placing.order[step]
        before = early - placing.batch_lots[batch]
        if before >= 0 and cost[step + 1, early] == cost[step, before] + before * placing.batch_length[batch]:
            placing.rank[batch] = step
            early = before
        else:
            placing.rank[batch] = 2 * batches - step


@inner
def _sort_batches(placing: Placing, batch_of: Ints, batches: int) -> None:
    """Measures the batches and fills in `order`, by an insertion sort, as a kernel may not allocate."""
    length = placing.batch_length
    lots = placing.batch_lots
    order = placing.order
    for batch in range(batches):
        length[batch] = 0.0
        lots[batch] = 0
    for lot in range(len(batch_of)):
        batch = batch_of[lot]
        length[batch] = max(length[batch], placing.lot_length[lot])
        lots[batch] += 1
    for batch in range(batches):
        place = batch
        while place > 0 and length[order[place - 1]] * lots[batch] < length[batch] * lots[order[place - 1]]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = batch
