"""A plan for a single oven, given by its batches and the side of the due date that each lies on.

The order follows from Smith's rule: on each side, the more weight per length a batch has, the closer it lies to the due
date. The cost takes it for granted that there is time for the early batches.
"""

from typing import Any, NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, SingleOven, Timetable, first_fit, new_bins
from solver.search.single_oven.partition import EARLY, LATE

LEAST_WEIGHT = 1e-9  # in place of 0, to divide by
# A first layout packs so many lots together. Few keep to Smith's order, and many give batches of more even length.
SECTION_WIDTHS = (30, 100, 300, 1000)


class Layout(NamedTuple):
    """Batches are numbered by falling weight per length: from the due date outwards, on both sides."""

    batch: Ints  # [lot]
    side: Ints  # [batch]: LATE or EARLY
    length: Floats  # [batch], in ticks
    weight: Floats  # [batch]: its lots' weights for its side, together
    cost: float  # in ticks; on one side, time is counted from when the oven is ready


def lay_out(oven: SingleOven, batch: Ints, side: Ints) -> Layout:
    """From each lot's batch, in any numbering, and each lot's side."""
    _, first_lots, batch = np.unique(batch, return_index=True, return_inverse=True)
    length = np.zeros(len(first_lots))
    length[batch] = oven.length  # a batch's longest lot is written last
    weight: Any = np.bincount(batch, np.where(side == EARLY, oven.lots.early_weight, oven.lots.late_weight))
    order = np.lexsort((length, -weight / length))
    length = length[order]
    weight = weight[order]
    batch_side = side[first_lots][order]
    is_late = batch_side == LATE
    tardiness = np.cumsum(np.where(is_late, length, 0))
    earliness = np.cumsum(np.where(is_late, 0, length)) - length
    cost = float(weight @ np.where(is_late, tardiness, earliness) + oven.span_weight * length.sum())
    return Layout(np.argsort(order)[batch], batch_side, length, weight, cost)


def first_layout(oven: SingleOven) -> Layout:
    """The best of some first-fit packings. Lots are sorted by size × length per weight, and cut into sections."""
    weight = np.maximum(oven.lots.late_weight + oven.lots.early_weight, LEAST_WEIGHT)
    by_area = np.argsort(oven.size.astype(float) * oven.length / weight, kind="stable")
    section_counts = {1, *(1 + oven.count // width for width in SECTION_WIDTHS)}
    layouts = [_packed(oven, np.array_split(by_area, sections)) for sections in section_counts]
    return min(layouts, key=lambda layout: layout.cost)


def layout_of(oven: SingleOven, table: Timetable) -> Layout:
    """The table's batches, on the sides where it has them."""
    out = table.out[oven.order]
    is_early = oven.two_sided & (out <= oven.lots.due)
    return lay_out(oven, out, np.where(is_early, EARLY, LATE))


def layout_timetable(oven: SingleOven, layout: Layout) -> Timetable:
    """The layout's order of batches, still to be timed."""
    return oven.timetable(batch_ranks(layout)[layout.batch])


def batch_ranks(layout: Layout) -> Ints:
    """For each batch, a number that rises with its start."""
    numbers = np.arange(len(layout.side))
    return np.where(layout.side == EARLY, -1 - numbers, numbers)


def rebatched(oven: SingleOven, layout: Layout, lots: Ints, batches: Ints, sides: Ints) -> Layout:
    """The layout with these lots taken out, and put into new batches on new sides."""
    batch = layout.batch.copy()
    batch[lots] = len(layout.side) + batches
    side = layout.side[layout.batch]
    side[lots] = sides
    return lay_out(oven, batch, side)


def _packed(oven: SingleOven, sections: list[Ints]) -> Layout:
    """Each section is packed by itself, longest lot first. Around a due date, the batches take the sides in turn."""
    bins = new_bins(oven.size, oven.capacity)
    batch = np.zeros(oven.count, np.int64)
    batches = 0
    for section in sections:
        added = first_fit(bins, np.sort(section)[::-1].copy())
        batch[section] = batches + bins.batch[section]
        batches += added
    layout = lay_out(oven, batch, np.full(oven.count, LATE))
    if oven.two_sided:
        return lay_out(oven, layout.batch, np.where(layout.batch % 2, EARLY, LATE))
    return layout
