"""Lists every column that can be in a path within some slack of the bound."""

from typing import NamedTuple

import numpy as np

from solver.bounds import COUNT, HIGH, LOW, NODE, Paths, arc_cost
from solver.compiled import Floats, Ints, SingleOven, inner, kernel
from solver.exact.path_master import Column

MOST_STEPS = 3_000_000


class Listing(NamedTuple):
    size: Ints  # exact
    capacity: int
    twin: Ints  # [lot]: the next longer lot of the same size, or -1
    prices: Floats
    columns: Ints  # [column, (node, count, lots...)]
    stack: Ints  # [(lot, room in the table, exact room), depth]
    worth: Floats  # [depth]
    totals: Ints  # columns, steps


def list_columns(
    oven: SingleOven, paths: Paths, arcs: Ints, prices: Floats, slack: float, most: int
) -> list[Column] | None:
    """After `narrow` at these prices. None if there are more than `most`.

    Lots of one size can trade places, so some best plan fills its batches with them in order of length. Batches
    that skip a lot between two of its size are therefore left out.
    """
    twin, order = np.full(oven.count, -1), np.argsort(oven.size, kind="stable")
    twin[order[:-1]] = np.where(np.diff(oven.size[order]) == 0, order[1:], -1)
    columns, stack = np.zeros((most, 2 + paths.most), np.int64), np.zeros((3, paths.most + 1), np.int64)
    listing = Listing(
        oven.size, oven.capacity, twin, prices, columns, stack, np.zeros(paths.most + 1), np.zeros(2, np.int64)
    )
    if not _list_all(paths, arcs, listing, slack):
        return None
    return [(row[0], tuple(row[2 : 2 + row[1]])) for row in columns[: listing.totals[0]].tolist()]


@kernel
def _list_all(paths: Paths, arcs: Ints, listing: Listing, slack: float) -> bool:
    for row in range(len(arcs)):
        node, count = arcs[row, NODE], arcs[row, COUNT]
        limit = paths.distance[0] + slack - paths.reach[node] - paths.distance[node + count]
        for last in range(arcs[row, LOW], arcs[row, HIGH] + 1):
            spare = limit - arc_cost(paths, node, count, last)
            if spare >= 0 and not _list_arc(paths, listing, node, count, last, paths.worth[count, last] - spare):
                return False
    return True


@inner
def _list_arc(paths: Paths, listing: Listing, node: int, count: int, last: int, least: float) -> bool:
    """Depth first over falling lots; the knapsack's table says whether the prices can still reach `least`."""
    lots, room, exact, worth = listing.stack[0], listing.stack[1], listing.stack[2], listing.worth
    lots[0], room[0], exact[0] = last, paths.room - paths.size[last], listing.capacity - listing.size[last]
    worth[0], lots[1], depth = listing.prices[last], last, 1
    while depth:
        if depth == count:
            if listing.totals[0] == len(listing.columns):
                return False
            column = listing.columns[listing.totals[0]]
            listing.totals[0] += 1
            column[0], column[1] = node, count
            for place in range(count):
                column[2 + place] = lots[count - 1 - place]
            depth -= 1
            continue
        listing.totals[1] += 1
        if listing.totals[1] > MOST_STEPS:
            return False
        if worth[depth - 1] + paths.table[lots[depth], room[depth - 1] * (paths.most + 1) + count - depth] < least:
            depth -= 1
            continue
        lot = lots[depth] = lots[depth] - 1
        if listing.size[lot] <= exact[depth - 1] and not _skips_a_twin(listing, depth):
            room[depth], exact[depth] = room[depth - 1] - paths.size[lot], exact[depth - 1] - listing.size[lot]
            worth[depth], lots[depth + 1] = worth[depth - 1] + listing.prices[lot], lot
            depth += 1
    return True


@inner
def _skips_a_twin(listing: Listing, depth: int) -> bool:
    lots = listing.stack[0]
    for before in range(depth - 1, -1, -1):
        if listing.size[lots[before]] == listing.size[lots[depth]]:
            return lots[before] != listing.twin[lots[depth]]
    return False
