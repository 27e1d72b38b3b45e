"""Improves a partition by annealing a window of neighbouring batches at a time.

One long annealing locks into a pattern of batch sizes, and a mistake anywhere spoils it. Windows keep
what is good and try the rest again.
"""

from typing import Any, NamedTuple

import numpy as np

from solver.compiled import Flags, Floats, Ints, SingleOven, Timetable, first_fit, new_bins, new_random_state, records
from solver.search.single_oven.partition import BATCH, EARLY, LATE, LOT, TOTALS, Partition, anneal_partition

FIXED = 16  # columns for the batches outside a window


class Layout(NamedTuple):
    """Batches are numbered by falling weight per length: from the due date outwards, on both sides."""

    batch: Ints  # [lot]
    side: Ints  # [batch]
    length: Floats
    weight: Floats
    cost: float


def lay_out(oven: SingleOven, batch: Ints, side: Ints) -> Layout:
    """From any numbering of the batches, and the side of each lot."""
    _, first, batch = np.unique(batch, return_index=True, return_inverse=True)
    length = np.zeros(len(first))
    length[batch] = oven.length  # the longest lot comes last
    weight: Any = np.bincount(batch, np.where(side == EARLY, oven.lots.early_weight, oven.lots.late_weight))
    order = np.lexsort((length, -weight / length))
    side, length, weight = side[first][order], length[order], weight[order]
    late, early = np.cumsum(length * (side == LATE)), np.cumsum(length * (side == EARLY)) - length
    cost = float(weight @ np.where(side == LATE, late, early) + oven.rent * length.sum())
    return Layout(np.argsort(order)[batch], side, length, weight, cost)


def first_layout(oven: SingleOven) -> Layout:
    """The best of some first-fit packings: by Smith's rule on room × time, and longest first in each run of lots."""
    lots, bins, layouts = oven.lots, new_bins(oven.size, oven.capacity), []
    by_area = np.argsort(
        1.0 * oven.size * oven.length / np.maximum(lots.late_weight + lots.early_weight, 1e-9), kind="stable"
    )
    for runs in {1, *(1 + oven.count // width for width in (30, 100, 300, 1000))}:
        batch, batches = np.zeros(oven.count, np.int64), 0
        for run in np.array_split(by_area, runs):
            added = first_fit(bins, np.sort(run)[::-1].copy())
            batch[run], batches = batches + bins.batch[run], batches + added
        layout = lay_out(oven, batch, np.full(oven.count, LATE))
        layouts.append(lay_out(oven, layout.batch, layout.batch % 2 * EARLY) if oven.two_sided else layout)
    return min(layouts, key=lambda layout: layout.cost)


def layout_of(oven: SingleOven, table: Timetable) -> Layout:
    out = table.out[oven.order]
    return lay_out(oven, out, np.where(oven.two_sided & (out <= oven.lots.due), EARLY, LATE))


def timetable_of(oven: SingleOven, layout: Layout) -> Timetable:
    return oven.timetable(np.where(layout.side[layout.batch] == EARLY, -1 - layout.batch, layout.batch))


def window(layout: Layout, lots: int, random: np.random.Generator) -> Flags:
    """Neighbouring batches with about so many lots."""
    counts = np.cumsum(np.bincount(layout.batch))
    lots = min(lots, int(counts[-1]))
    start = np.clip(random.integers(-lots // 3, counts[-1] - 2 * lots // 3 + 1), 0, counts[-1] - lots)
    first, last = np.searchsorted(counts, [start + 1, start + lots])
    return (first <= np.arange(len(counts))) & (np.arange(len(counts)) <= last)


def reheat(
    oven: SingleOven, layout: Layout, inside: Flags, heat: float, moves: int, random: np.random.Generator
) -> Layout:
    """Anneals these batches with so many moves a lot. `heat` is in shares of what one of them costs."""
    members = np.flatnonzero(inside[layout.batch])
    partition = _partition(oven, layout, inside, members, random)
    waiting = np.cumsum(layout.weight[::-1])[::-1] + oven.rent
    unit = max(1e-6, layout.length[inside].mean() * waiting[inside].mean() / (1 + oven.two_sided))
    anneal_partition(partition, heat * unit, min(heat / 5, 0.003) * unit, moves * len(members))
    return replaced(oven, layout, members, partition.lots.batch, partition.batches.side[partition.lots.batch])


def replaced(oven: SingleOven, layout: Layout, members: Ints, batches: Ints, sides: Ints) -> Layout:
    """With new batches for these lots."""
    batch, side = layout.batch.copy(), layout.side[layout.batch]
    batch[members], side[members] = len(layout.side) + batches, sides
    return lay_out(oven, batch, side)


def _partition(
    oven: SingleOven, layout: Layout, inside: Flags, members: Ints, random: np.random.Generator
) -> Partition:
    lots, batches, totals = records(len(members), LOT), records(len(members) + 3, BATCH), records(1, TOTALS)
    lots.demand, lots["length"] = oven.size[members], oven.length[members]
    lots["late_weight"], lots["early_weight"] = oven.lots["late_weight"][members], oven.lots["early_weight"][members]
    lots["batch"] = (np.cumsum(inside) - 1)[layout.batch[members]]
    batches["side"][: inside.sum()] = layout.side[inside]
    totals[0] = 0, oven.capacity, 1 + oven.two_sided, FIXED, oven.rent
    length, weight = np.zeros((2, 2, FIXED + len(members) + 1))
    middle = np.median(np.flatnonzero(inside))
    for side in (LATE, EARLY):
        # Outside batches are lumped, the far ones most. That can only overstate a move's cost.
        outside = np.flatnonzero(~inside & (layout.side == side))
        away = np.arange(len(outside)) - np.searchsorted(outside, middle) + 0.5
        column = (FIXED / 2 + np.sign(away) * np.minimum(FIXED / 2 - 0.5, np.log2(np.abs(away) + 1) * 1.2)).astype(int)
        length[side, :FIXED] = np.bincount(column, layout.length[outside], FIXED)
        weight[side, :FIXED] = np.bincount(column, layout.weight[outside], FIXED)
    return Partition(lots, batches, length, weight, totals, new_random_state(random))
