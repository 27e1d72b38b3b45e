"""Solves the path relaxation (Alfieri et al. 2019) at given prices, and raises its bound.

Lots are numbered by rising length, so one knapsack over them gives the best batch for every count and last lot. The
shortest path then follows backwards from the last node, as every arc leads to a higher one.
"""

import numpy as np

from solver.bounds.ascent import Ascent, ascend
from solver.bounds.knapsack import add_item
from solver.bounds.path import Paths
from solver.bounds.path_arcs import Arcs, arc_cost
from solver.compiled import Floats, Group, inline, inner, kernel


@kernel
def price_paths(paths: Paths, arcs: Arcs, prices: Floats) -> float:
    """The bound on the path value at these prices; infinite if the arcs hold no path. Leaves the tables filled in."""
    return _shortest_path(paths, arcs, prices)


@kernel
def ascend_paths(paths: Paths, arcs: Arcs, ascent: Ascent, steps: int, enough: float) -> None:
    """Takes so many steps of the ascent and remembers their paths. Stops early once the bound is past `enough`."""
    lots = len(ascent.uses)
    state = ascent.state[0]
    for _ in range(steps):
        value = _shortest_path(paths, arcs, ascent.prices)
        if value == np.inf:  # the arcs hold no path
            state.best = value
            return
        for lot in range(lots):
            ascent.uses[lot] = 0
        row = state.steps % len(paths.recent_shares)
        node = 0
        while node < lots:
            count = paths.best_count[node]
            last = paths.best_last[node]
            _trace_batch(paths, count, last)
            for place in range(count):
                ascent.uses[paths.scratch[place]] += 1
                paths.recent_nodes[row, node + place] = node
                paths.recent_lasts[row, node + place] = last
            node += count
        paths.recent_shares[row] = ascend(ascent, value)
        if state.best > enough:
            return


def best_batch(paths: Paths, count: int, last: int) -> Group:
    """The batch of most worth with this count and last lot, at the prices that the tables were last filled for.

    Where sizes were coarsened, it may be too large for the oven.
    """
    _trace_batch_for_python(paths, count, last)
    return tuple(paths.scratch[:count].tolist())


@inner
def _shortest_path(paths: Paths, arcs: Arcs, prices: Floats) -> float:
    lots = len(prices)
    _fill_knapsack(paths, prices)
    total_price = 0.0
    least_multiplier = np.inf
    most_multiplier = 0.0
    for node in range(lots):
        paths.to_end[node] = np.inf
        total_price += prices[node]
        least_multiplier = min(least_multiplier, paths.multiplier[node])
        most_multiplier = max(most_multiplier, paths.multiplier[node])
    paths.to_end[lots] = 0.0
    if len(arcs):
        for row in range(len(arcs) - 1, -1, -1):
            node = arcs[row].node
            count = arcs[row].count
            for last in range(arcs[row].lowest_last, arcs[row].highest_last + 1):
                _relax_arc(paths, node, count, last, arc_cost(paths, node, count, last))
    else:
        for count in range(1, min(lots, paths.most_lots) + 1):
            _fill_envelope(paths, count, int(least_multiplier), int(most_multiplier))
        for node in range(lots - 1, -1, -1):
            multiplier = int(paths.multiplier[node])
            for count in range(1, paths.widest[node] + 1):
                last = paths.envelope_last[count, multiplier]
                _relax_arc(paths, node, count, last, paths.envelope[count, multiplier])
    return total_price + paths.to_end[0]


@inline
def _relax_arc(paths: Paths, node: int, count: int, last: int, cost: float) -> None:
    distance = cost + paths.to_end[node + count]
    if distance < paths.to_end[node]:
        paths.to_end[node] = distance
        paths.best_count[node] = count
        paths.best_last[node] = last


@inner
def _fill_knapsack(paths: Paths, prices: Floats) -> None:
    """Fills `table` and `worth`."""
    width = paths.most_lots + 1
    table = paths.table
    for lot in range(len(prices)):
        room_beside_lot = (paths.room - paths.size[lot]) * width
        for count in range(1, width):
            paths.worth[count, lot] = prices[lot] + table[lot, room_beside_lot + count - 1]
        add_item(table, lot, table.shape[1], paths.size[lot] * width + 1, prices[lot])
        # A batch with the most lots has spilled into the next level's cell for the empty batch.
        for cell in range(0, table.shape[1], width):
            table[lot + 1, cell] = 0.0


@inner
def _fill_envelope(paths: Paths, count: int, least_multiplier: int, most_multiplier: int) -> None:
    """Each last lot is a line, multiplier × length − worth. This finds the lowest line at each multiplier."""
    hull = paths.scratch  # the lots whose lines are lowest somewhere, by rising length
    length = paths.length
    worth = paths.worth[count]
    lines = 0
    for lot in range(len(length)):
        # A longer lot can only be lowest if it is worth more.
        if worth[lot] > (worth[hull[lines - 1]] if lines else -np.inf):
            while lines > 1:
                below = hull[lines - 2]
                top = hull[lines - 1]
                # These are the gains in worth per length, with their denominators multiplied out.
                gain_to_top = (worth[top] - worth[below]) * (length[lot] - length[top])
                gain_from_top = (worth[lot] - worth[top]) * (length[top] - length[below])
                if gain_to_top > gain_from_top:
                    break
                lines -= 1
            hull[lines] = lot
            lines += 1
    for multiplier in range(least_multiplier, most_multiplier + 1):
        while lines > 1:
            below = hull[lines - 2]
            top = hull[lines - 1]
            if multiplier * (length[top] - length[below]) < worth[top] - worth[below]:
                break
            lines -= 1
        lot = hull[lines - 1]
        paths.envelope[count, multiplier] = multiplier * length[lot] - worth[lot]
        paths.envelope_last[count, multiplier] = lot


@inner
def _trace_batch(paths: Paths, count: int, last: int) -> None:
    """Puts the lots of the best batch with this count and last lot into `scratch`, rising."""
    width = paths.most_lots + 1
    cell = (paths.room - paths.size[last]) * width + count - 1
    lot = last
    paths.scratch[count - 1] = last
    for place in range(count - 2, -1, -1):
        # A cell only grows from row to row, so bisection finds the lot that gave it its value.
        low = 0
        high = lot - 1
        while low < high:
            middle = (low + high) >> 1
            if paths.table[middle + 1, cell] < paths.table[lot, cell]:
                low = middle + 1
            else:
                high = middle
        lot = low
        paths.scratch[place] = lot
        cell -= paths.size[lot] * width + 1


@kernel
def _trace_batch_for_python(paths: Paths, count: int, last: int) -> None:
    _trace_batch(paths, count, last)
