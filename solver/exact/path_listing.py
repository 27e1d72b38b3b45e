"""Lists every column that can be in a path within some slack of the bound.

A plan that beats the incumbent uses only such columns, so an integer model of them settles whether there is one. The
batches of an arc are listed depth first, and the knapsack's table cuts off those that cannot be worth enough.

Lots of one size can trade places, so some best plan fills its batches with them in order of length. Batches that skip a
lot between two of its size are therefore left out.
"""

from typing import NamedTuple

import numpy as np

from solver.bounds import Arcs, Paths, arc_cost, arc_cost_limit
from solver.compiled import NONE, Floats, Ints, Record, RecordArray, SingleOven, inner, kernel
from solver.exact.path_master import Column
from solver.model import PLAIN_SHOP

SCOPE = PLAIN_SHOP  # it handles no feature, as any of them can keep two lots of one size from trading places
MOST_STEPS = 3_000_000  # a listing cannot be interrupted, so it gives up after so many


class Choice(Record):
    """One depth of the search: a lot, and the batch of it and the longer lots chosen before it."""

    lot: int
    table_room: int  # left, in the units of the knapsack's table
    exact_room: int  # left in the oven
    worth: float  # the sum of the prices


class ListingCounts(Record):
    """How far a listing has come."""

    columns: int
    steps: int


class Listing(NamedTuple):
    """The input, the working memory and the result of a listing."""

    size: Ints  # [lot], not coarsened
    capacity: int
    twin: Ints  # [lot]: the next longer lot of the same size, or NONE
    prices: Floats  # [lot]
    choices: RecordArray[Choice]  # [depth]
    nodes: Ints  # [column]
    members: Ints  # [column, place]: its lots, rising, and then NONE
    counts: RecordArray[ListingCounts]  # just one


def list_columns(
    oven: SingleOven, paths: Paths, arcs: Arcs, prices: Floats, slack: float, most_columns: int
) -> list[Column] | None:
    """Call it after `narrowed_arcs` at these prices. None if the columns are too many, or the shop is out of scope."""
    if not SCOPE.covers(oven.problem.shop):
        return None
    listing = Listing(
        size=oven.size,
        capacity=oven.capacity,
        twin=_twins(oven.size),
        prices=prices,
        choices=Choice.array(paths.most_lots + 1),
        nodes=np.zeros(most_columns, np.int64),
        members=np.full((most_columns, paths.most_lots), NONE),
        counts=ListingCounts.array(1),
    )
    if not _list_all(paths, arcs, listing, slack):
        return None
    listed = listing.counts[0].columns
    rows = zip(listing.nodes[:listed].tolist(), listing.members[:listed].tolist(), strict=True)
    return [(node, tuple(lot for lot in members if lot != NONE)) for node, members in rows]


def _twins(size: Ints) -> Ints:
    twin = np.full(len(size), NONE)
    by_size = np.argsort(size, kind="stable")
    twin[by_size[:-1]] = np.where(np.diff(size[by_size]) == 0, by_size[1:], NONE)
    return twin


@kernel
def _list_all(paths: Paths, arcs: Arcs, listing: Listing, slack: float) -> bool:
    """Returns whether the listing is complete."""
    for row in range(len(arcs)):
        node = arcs[row].node
        count = arcs[row].count
        limit = arc_cost_limit(paths, node, count, slack)
        for last in range(arcs[row].lowest_last, arcs[row].highest_last + 1):
            spare = limit - arc_cost(paths, node, count, last)
            if spare >= 0 and not _list_arc(paths, listing, node, count, last, paths.worth[count, last] - spare):
                return False
    return True


@inner
def _list_arc(paths: Paths, listing: Listing, node: int, count: int, last: int, least_worth: float) -> bool:
    """Adds the arc's batches that are worth enough. Returns False if it ran out of columns or steps."""
    choices = listing.choices
    counts = listing.counts[0]
    choices[0].lot = last
    choices[0].table_room = paths.room - paths.size[last]
    choices[0].exact_room = listing.capacity - listing.size[last]
    choices[0].worth = listing.prices[last]
    choices[1].lot = last  # each depth counts down from the lot before it
    depth = 1
    while depth:
        if depth == count:
            if counts.columns == len(listing.nodes):
                return False
            listing.nodes[counts.columns] = node
            for place in range(count):
                listing.members[counts.columns, place] = choices[count - 1 - place].lot
            counts.columns += 1
            depth -= 1
            continue
        counts.steps += 1
        if counts.steps > MOST_STEPS:
            return False
        before = choices[depth - 1]
        choice = choices[depth]
        best_rest = paths.table[choice.lot, before.table_room * (paths.most_lots + 1) + count - depth]
        if before.worth + best_rest < least_worth:
            depth -= 1
            continue
        lot = choice.lot - 1
        choice.lot = lot
        if listing.size[lot] <= before.exact_room and not _skips_a_twin(listing, depth):
            choice.table_room = before.table_room - paths.size[lot]
            choice.exact_room = before.exact_room - listing.size[lot]
            choice.worth = before.worth + listing.prices[lot]
            depth += 1
            choices[depth].lot = lot
    return True


@inner
def _skips_a_twin(listing: Listing, depth: int) -> bool:
    """Whether a lot of the same size is left out between the lot at this depth and one chosen before it."""
    lot = listing.choices[depth].lot
    for earlier in range(depth - 1, -1, -1):
        longer = listing.choices[earlier].lot
        if listing.size[longer] == listing.size[lot]:
            return longer != listing.twin[lot]
    return False
