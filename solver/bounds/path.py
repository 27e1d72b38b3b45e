"""The path relaxation of Alfieri et al. (2019), for a single oven with equal weights.

Node q means "q lots are planned". A batch of k lots is an arc from q to q + k: it covers the positions q to q + k − 1
of the plan, and costs its length times the multiplier of q. A plan is a path from the first node to the last that uses
each lot once.

The relaxation drops "once", and pays a lot's price for each use. Whatever the prices are, their sum plus the shortest
path is a bound on the path value. This file sets up the tables, and `path_pricing` fills them.
"""

from typing import NamedTuple

import numpy as np

from solver.bounds.knapsack import coarsened
from solver.compiled import Flags, Floats, Group, Ints, SingleOven, lots_before
from solver.model import COMPLETION_PATH, DUE_DATE_PATH, PLAIN_SHOP, Scope

# By cost measure, which is None for makespan. They handle no feature.
PATH_SCOPES: dict[str | None, Scope] = {
    "total_completion": COMPLETION_PATH,
    "earliness_tardiness": DUE_DATE_PATH,
    None: PLAIN_SHOP,
}
SUM_NOISE = 1e-12  # relative; a sum of sizes in floats must not make a batch that fits look too large
LEAST_SIZE = 1e-9  # lets lots of size 0 share a batch's cost


class PathSettings(NamedTuple):
    """The tuning numbers of the path relaxation."""

    quick_cells: int = 500_000  # sizes are coarsened to keep the knapsack's table within this, so that steps are quick
    least_room: int = 48  # but to no fewer units of capacity than this, as rounding weakens the bound
    most_cells: int = 20_000_000  # limits the table's memory, even if that means fewer units
    least_levels: int = 4  # a table with fewer levels of room is not worth filling
    remembered_steps: int = 100  # of an ascent; older paths have little share in its mean
    cells_per_slice: int = 30_000_000  # the work between two looks at the clock
    cells_per_arc: int = 20  # an arc's work in the shortest path, in cells of the table


SETTINGS = PathSettings()


class Paths(NamedTuple):
    """The relaxation and its working tables. A batch's worth is the sum of its lots' prices."""

    length: Floats  # [lot], rising
    size: Ints  # [lot], coarsened
    room: int  # the capacity, coarsened
    most_lots: int  # in a batch
    multiplier: Floats  # [node]
    widest: Ints  # [node]: the most lots in a batch that leaves it
    table: Floats  # [lots on offer, room × (most_lots + 1) + count]: the knapsack's best worth
    worth: Floats  # [count, lot]: the best worth of a batch whose last lot this is
    envelope: Floats  # [count, multiplier]: the least cost less worth of a batch
    envelope_last: Ints  # [count, multiplier]: the last lot of that batch
    to_end: Floats  # [node]: the shortest distance from here to the last node
    from_start: Floats  # [node]: the same from the first node to here
    best_count: Ints  # [node]: the number of lots in the batch that attains `to_end`
    best_last: Ints  # [node]: its last lot
    recent_nodes: Ints  # [step, position]: where the batch over the position begins, in an ascent's latest paths
    recent_lasts: Ints  # [step, position]: its last lot
    recent_shares: Floats  # [step]: the share with which the path entered the ascent's mean
    scratch: Ints  # room for a list of lots


class RecentPaths(NamedTuple):
    """The latest paths of an ascent. Their weighted mean is close to the solution of the linear programme."""

    weights: Floats  # [path], adding up to 1
    nodes: Ints  # [path, position]: where the batch over the position begins
    lasts: Ints  # [path, position]: its last lot


def new_paths(oven: SingleOven) -> Paths | None:
    """None if the problem is out of scope, or if so many lots fit in a batch that no table would do."""
    scope = PATH_SCOPES.get(oven.problem.cost_measure)
    if scope is None or not scope.covers(oven.problem.shop):
        return None
    lots = oven.count
    smallest_loads = np.cumsum(np.sort(oven.size), dtype=float)
    most_lots = int(np.searchsorted(smallest_loads, oven.capacity * (1 + SUM_NOISE), side="right"))
    cells_per_level = (lots + 1) * (most_lots + 2)
    if SETTINGS.least_levels * cells_per_level > SETTINGS.most_cells:
        return None
    size, room = _table_sizes(oven, cells_per_level)
    width = most_lots + 1
    table = np.full((lots + 1, (room + 1) * width), -np.inf)
    table[0, ::width] = 0  # with no lots on offer, there is only the empty batch
    return Paths(
        length=oven.length.astype(float),
        size=size,
        room=room,
        most_lots=most_lots,
        multiplier=oven.multipliers,
        widest=np.minimum(most_lots, lots - np.arange(lots)),
        table=table,
        worth=np.zeros((width, lots)),
        envelope=np.zeros((width, lots + 1)),
        envelope_last=np.zeros((width, lots + 1), np.int64),
        to_end=np.zeros(lots + 1),
        from_start=np.zeros(lots + 1),
        best_count=np.zeros(lots, np.int64),
        best_last=np.zeros(lots, np.int64),
        recent_nodes=np.zeros((SETTINGS.remembered_steps, lots), np.int64),
        recent_lasts=np.zeros((SETTINGS.remembered_steps, lots), np.int64),
        recent_shares=np.zeros(SETTINGS.remembered_steps),
        scratch=np.zeros(lots, np.int64),
    )


def remaining_paths(paths: Paths, planned_lots: Flags, taken_positions: Flags) -> Paths:
    """The relaxation of the other lots at the other positions, numbered anew. It shares the tables."""
    free = np.flatnonzero(~taken_positions)
    barriers = np.r_[np.flatnonzero(taken_positions), len(taken_positions)]
    next_barrier = barriers[np.searchsorted(barriers, free)]
    return paths._replace(
        length=paths.length[~planned_lots],
        size=paths.size[~planned_lots],
        multiplier=paths.multiplier[free],
        widest=np.minimum(paths.widest[free], next_barrier - free),
    )


def path_steps_per_slice(paths: Paths) -> int:
    """How many steps of an ascent a worker may take before it yields."""
    cells_per_lot = paths.table.shape[1] + SETTINGS.cells_per_arc * paths.most_lots
    return max(1, SETTINGS.cells_per_slice // (len(paths.length) * cells_per_lot))


def recent_paths(paths: Paths, steps: int) -> RecentPaths:
    """Of the last ascent on these tables, which has taken so many steps."""
    remembered = len(paths.recent_shares)
    rows = np.arange(max(0, steps - remembered), steps) % remembered
    shares = paths.recent_shares[rows]
    # Each later path took its share of the mean from all the earlier ones.
    left_by_later_paths = np.r_[np.cumprod(1 - shares[:0:-1])[::-1], 1]
    weights = shares * left_by_later_paths
    lots = len(paths.length)
    return RecentPaths(weights / weights.sum(), paths.recent_nodes[rows, :lots], paths.recent_lasts[rows, :lots])


def starting_path_prices(oven: SingleOven, groups: list[Group]) -> Floats:
    """What each lot costs in a good plan with these batches: its own wait, and its share of its batch's cost."""
    prices = np.zeros(oven.count)
    nodes = lots_before(groups)
    lengths = oven.length[[group[-1] for group in groups]]
    ends = np.cumsum(lengths, dtype=float)
    due = ends[nodes < oven.count / 2][-1] if oven.two_sided else 0
    for group, node, length, end in zip(groups, nodes, lengths, ends, strict=True):
        sizes = oven.size[[*group]] + LEAST_SIZE
        wait = 0.0 if oven.is_makespan else abs(end - due)
        prices[[*group]] = wait + oven.multipliers[node] * length * sizes / sizes.sum()
    return prices


def _table_sizes(oven: SingleOven, cells_per_level: int) -> tuple[Ints, int]:
    """The lots' sizes and the capacity, in the units of the knapsack's table."""
    wanted_room = max(SETTINGS.least_room, SETTINGS.quick_cells // cells_per_level)
    most_room = min(wanted_room, SETTINGS.most_cells // cells_per_level - 1)
    size, (room,) = coarsened(oven.size, [oven.capacity], most_room)
    if size.min() == size.max():  # the number of lots alone then decides what fits
        return np.zeros_like(size), 0
    return size, room
