"""The path relaxation of Alfieri et al. (2019), for a single oven with equal weights.

Node q means "q lots are planned". A batch of k lots leads from q to q + k, and costs its length times the
multiplier of q. Lots are priced instead of being used once each.
"""

from typing import NamedTuple

import numpy as np

from solver.bounds.ascent import Ascent, ascend
from solver.bounds.knapsack import add_item, coarsened
from solver.compiled import Flags, Floats, Group, Ints, SingleOven, inline, inner, kernel

QUICK_CELLS = 500_000  # sizes are coarsened to stay within this, but to no fewer steps than LEAST_ROOM
LEAST_ROOM = 48
MOST_CELLS = 20_000_000


NODE, COUNT, LOW, HIGH = range(4)  # a row of arcs: the batches of `count` lots whose last is `low` to `high`
ALL_ARCS = np.zeros((0, 4), np.int64)
REMEMBERED = 100  # steps of an ascent


class Paths(NamedTuple):
    length: Floats  # [lot], rising
    size: Ints
    room: int
    most: int  # lots in a batch
    multiplier: Floats  # [node]
    widest: Ints  # [node]: the most lots in a batch that leaves it
    table: Floats  # [lots on offer, room × (most + 1) + count]: the best sum of prices
    worth: Floats  # [count, lot]: the same for a batch whose last lot this is
    envelope: Floats  # [count, multiplier]: the least priced cost of a batch
    last: Ints  # [count, multiplier]: its last lot
    distance: Floats  # [node]: from here to the end
    reach: Floats  # [node]: from the start to here
    step: Ints  # [(count, last lot), node]: the batch that attains the distance
    trail: Ints  # [(node, last lot), step, position]: the batch over the position, in the latest steps' paths
    shares: Floats  # [step]
    scratch: Ints


def new_paths(oven: SingleOven) -> Paths | None:
    """None if so many lots fit in a batch that no table would do."""
    lots = oven.count
    most = int(np.searchsorted(np.cumsum(np.sort(oven.size), dtype=float), oven.capacity * (1 + 1e-12), side="right"))
    line = (lots + 1) * (most + 2)
    if 4 * line > MOST_CELLS:
        return None
    most_room = min(max(LEAST_ROOM, QUICK_CELLS // line), MOST_CELLS // line - 1)
    size, (room,) = coarsened(oven.size, [oven.capacity], most_room)
    if size.min() == size.max():  # the count says it all
        size, room = np.zeros_like(size), 0
    table = np.full((lots + 1, (room + 1) * (most + 1)), -np.inf)
    table[0, :: most + 1] = 0
    return Paths(
        length=oven.length.astype(float),
        size=size,
        room=room,
        most=most,
        multiplier=oven.multipliers,
        widest=np.minimum(most, lots - np.arange(lots)),
        table=table,
        worth=np.zeros((most + 1, lots)),
        envelope=np.zeros((most + 1, lots + 1)),
        last=np.zeros((most + 1, lots + 1), np.int64),
        distance=np.zeros(lots + 1),
        reach=np.zeros(lots + 1),
        step=np.zeros((2, lots), np.int64),
        trail=np.zeros((2, REMEMBERED, lots), np.int64),
        shares=np.zeros(REMEMBERED),
        scratch=np.zeros(lots, np.int64),
    )


def without(paths: Paths, lots: Flags, positions: Flags) -> Paths:
    """The relaxation once these lots are planned at these positions. It shares the tables."""
    open_ = np.flatnonzero(~positions)
    ends = np.r_[np.flatnonzero(positions), len(positions)]
    widest = np.minimum(paths.widest[open_], ends[np.searchsorted(ends, open_)] - open_)
    return paths._replace(
        length=paths.length[~lots], size=paths.size[~lots], multiplier=paths.multiplier[open_], widest=widest
    )


def steps_a_slice(paths: Paths) -> int:
    return max(1, 30_000_000 // (len(paths.length) * (paths.table.shape[1] + 20 * paths.most)))


def listed_arcs(paths: Paths) -> Ints:
    """All arcs as rows, by rising node."""
    lots = len(paths.length)
    return np.array([(q, k, k - 1, lots - 1) for q in range(lots) for k in range(1, paths.widest[q] + 1)], np.int64)


def mixture(paths: Paths, steps: int) -> tuple[Floats, Ints, Ints]:
    """The latest of so many steps, which together are close to the LP's solution: weights, nodes and last lots."""
    rows = np.arange(max(0, steps - REMEMBERED), steps) % REMEMBERED
    weights = paths.shares[rows] * np.r_[np.cumprod(1 - paths.shares[rows[:0:-1]])[::-1], 1]
    nodes, lasts = paths.trail[:, rows, : len(paths.length)]
    return weights / weights.sum(), nodes, lasts


def prices_from(oven: SingleOven, groups: list[Group]) -> Floats:
    """What each lot of a good plan costs there: its own wait, and its share of its batch's cost."""
    prices, multiplier = np.zeros(oven.count), oven.multipliers
    nodes = np.cumsum([0, *map(len, groups)])[:-1]
    lengths = oven.length[[group[-1] for group in groups]]
    ends = np.cumsum(lengths, dtype=float)
    due = ends[nodes < oven.count / 2][-1] if oven.two_sided else 0
    for group, node, length, end in zip(groups, nodes, lengths, ends, strict=True):
        sizes = oven.size[[*group]] + 1e-9
        prices[[*group]] = abs(end - due) * (1 - oven.rent) + multiplier[node] * length * sizes / sizes.sum()
    return prices


@inner
def pack(paths: Paths, prices: Floats) -> None:
    """Fills `table` and `worth`."""
    width, table = paths.most + 1, paths.table
    for lot in range(len(prices)):
        rest = (paths.room - paths.size[lot]) * width
        for count in range(1, width):
            paths.worth[count, lot] = prices[lot] + table[lot, rest + count - 1]
        add_item(table, lot, table.shape[1], paths.size[lot] * width + 1, prices[lot])
        for cell in range(0, table.shape[1], width):  # a full batch must not spill into the next row
            table[lot + 1, cell] = 0.0


@inner
def _lower_envelope(paths: Paths, count: int, least: int, most: int) -> None:
    """The least of the lines multiplier × length − worth, for each multiplier from `least` to `most`."""
    hull, length, worth = paths.scratch, paths.length, paths.worth[count]
    top = 0
    for lot in range(len(length)):
        if worth[lot] > (worth[hull[top - 1]] if top else -np.inf):
            while top > 1:
                a, b = hull[top - 2], hull[top - 1]
                if (worth[b] - worth[a]) * (length[lot] - length[b]) > (worth[lot] - worth[b]) * (
                    length[b] - length[a]
                ):
                    break
                top -= 1
            hull[top] = lot
            top += 1
    for multiplier in range(least, most + 1):
        while top > 1:
            a, b = hull[top - 2], hull[top - 1]
            if multiplier * (length[b] - length[a]) < worth[b] - worth[a]:
                break
            top -= 1
        lot = hull[top - 1]
        paths.envelope[count, multiplier], paths.last[count, multiplier] = multiplier * length[lot] - worth[lot], lot


@inner
def _shortest_path(paths: Paths, arcs: Ints, prices: Floats) -> float:
    lots, total, least, most = len(prices), 0.0, np.inf, 0.0
    pack(paths, prices)
    for node in range(lots):
        paths.distance[node] = np.inf
        total += prices[node]
        least, most = min(least, paths.multiplier[node]), max(most, paths.multiplier[node])
    paths.distance[lots] = 0.0
    if len(arcs):
        for row in range(len(arcs) - 1, -1, -1):
            node, count = arcs[row, NODE], arcs[row, COUNT]
            for last in range(arcs[row, LOW], arcs[row, HIGH] + 1):
                _relax(paths, node, count, last, arc_cost(paths, node, count, last))
    else:
        for count in range(1, min(lots, paths.most) + 1):
            _lower_envelope(paths, count, int(least), int(most))
        for node in range(lots - 1, -1, -1):
            multiplier = int(paths.multiplier[node])
            for count in range(1, paths.widest[node] + 1):
                _relax(paths, node, count, paths.last[count, multiplier], paths.envelope[count, multiplier])
    return total + paths.distance[0]


@inline
def arc_cost(paths: Paths, node: int, count: int, last: int) -> float:
    return paths.multiplier[node] * paths.length[last] - paths.worth[count, last]


@inline
def _relax(paths: Paths, node: int, count: int, last: int, cost: float) -> None:
    if cost + paths.distance[node + count] < paths.distance[node]:
        paths.distance[node], paths.step[0, node], paths.step[1, node] = (
            cost + paths.distance[node + count],
            count,
            last,
        )


@inner
def unpack(paths: Paths, count: int, last: int) -> None:
    """Puts the lots of the best batch with this count and last lot into `scratch`, rising."""
    width = paths.most + 1
    cell, lot = (paths.room - paths.size[last]) * width + count - 1, last
    paths.scratch[count - 1] = last
    for place in range(count - 2, -1, -1):
        low, high = 0, lot - 1  # the first row from which the cell has its value
        while low < high:
            middle = (low + high) >> 1
            if paths.table[middle + 1, cell] < paths.table[lot, cell]:
                low = middle + 1
            else:
                high = middle
        paths.scratch[place] = lot = low
        cell -= paths.size[lot] * width + 1


@kernel
def price_paths(paths: Paths, arcs: Ints, prices: Floats) -> float:
    """The bound at these prices. Leaves the tables filled in."""
    return _shortest_path(paths, arcs, prices)


@kernel
def _unpack(paths: Paths, count: int, last: int) -> None:
    unpack(paths, count, last)


def best_batch(paths: Paths, count: int, last: int) -> Group:
    """At the prices that the tables were last filled for."""
    _unpack(paths, count, last)
    return tuple(paths.scratch[:count].tolist())


@kernel
def ascend_paths(paths: Paths, arcs: Ints, ascent: Ascent, steps: int, enough: float) -> None:
    """Stops early once the bound is past `enough`."""
    lots, state = len(ascent.uses), ascent.state[0]
    for _ in range(steps):
        value = _shortest_path(paths, arcs, ascent.prices)
        if value == np.inf:  # the arcs hold no path
            state.best = value
            return
        for lot in range(lots):
            ascent.uses[lot] = 0
        node, row = 0, state.steps % REMEMBERED
        while node < lots:
            count, last = paths.step[0, node], paths.step[1, node]
            unpack(paths, count, last)
            for place in range(count):
                ascent.uses[paths.scratch[place]] += 1
                paths.trail[0, row, node + place], paths.trail[1, row, node + place] = node, last
            node += count
        paths.shares[row] = ascend(ascent, value)
        if state.best > enough:
            return


@kernel
def narrow(paths: Paths, arcs: Ints, slack: float) -> int:
    """Keeps the arcs on paths within `slack` of the shortest, as last priced. Returns how many rows are left."""
    for node in range(len(paths.reach)):
        paths.reach[node] = np.inf if node else 0.0
    kept = 0
    for row in range(len(arcs)):
        node, count, low, high = arcs[row, NODE], arcs[row, COUNT], len(paths.length), -1
        limit = paths.distance[0] + slack - paths.reach[node] - paths.distance[node + count]
        for last in range(arcs[row, LOW], arcs[row, HIGH] + 1):
            cost = arc_cost(paths, node, count, last)
            if cost <= limit:
                low, high = min(low, last), last
                paths.reach[node + count] = min(paths.reach[node + count], paths.reach[node] + cost)
        if low <= high:
            arcs[kept, NODE], arcs[kept, COUNT], arcs[kept, LOW], arcs[kept, HIGH] = node, count, low, high
            kept += 1
    return kept
