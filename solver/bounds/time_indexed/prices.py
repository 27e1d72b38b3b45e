"""The lots' prices, and a first guess at them from a good plan. Any prices give a bound; good ones save steps."""

from dataclasses import dataclass

import numpy as np

from solver.bounds.charges import batch_prices
from solver.bounds.pool import areas_of
from solver.compiled import Floats, Problem, Timetable


@dataclass
class LotPrices:
    """Where the bound leaves its best prices, which can guide a search."""

    by_lot: Floats | None = None
    are_final: bool = False  # the bound goes on only by branching


def prices_from_plan(problem: Problem, table: Timetable) -> Floats:
    """By lot, what it costs in the plan, plus its share of its batch's price and of the delay that this causes."""
    data = problem.data
    order = np.lexsort((-table.out, table.oven))  # oven by oven, the last batch first
    lots = data.lots.take(order)
    out = table.out[order]
    oven = table.oven[order]
    opens_batch = np.r_[True, (np.diff(out) != 0) | (np.diff(oven) != 0)]
    firsts = np.flatnonzero(opens_batch)

    batch_oven = oven[firsts]
    batch_end = out[firsts]
    batch_start = batch_end - np.maximum.reduceat(problem.cycles(table)[order], firsts)
    own_delay_cost = np.add.reduceat(np.where(out >= lots.due, lots.late_weight, -lots.early_weight), firsts)

    # Where earliness costs, idle time is there by choice and absorbs a delay. Otherwise all later batches count.
    longest_gap = data.changeover.max() if lots.early_weight.any() else np.inf
    later_delay_cost = np.zeros(len(firsts))  # of delaying the batches that follow by one tick
    for batch in range(1, len(firsts)):
        following = batch - 1
        gap = batch_start[following] - batch_end[batch]
        if batch_oven[batch] == batch_oven[following] and gap <= longest_gap:
            later_delay_cost[batch] = max(0, later_delay_cost[following] + own_delay_cost[following])

    cost_of_area = np.empty(len(order))
    cost_of_area[order] = later_delay_cost[np.cumsum(opens_batch) - 1] / data.ovens.capacity[oven]
    return problem.costs(table.out) + cost_of_area * areas_of(problem) + shares_of_batch_prices(problem, table)


def shares_of_batch_prices(problem: Problem, table: Timetable) -> Floats:
    """The lots of a batch share its price in proportion to what each would cost alone."""
    own = batch_prices(problem)[np.arange(len(table.oven)), table.oven]
    _, batch = np.unique(np.c_[table.oven, table.out], axis=0, return_inverse=True)
    batch_price = np.zeros(len(own))
    np.maximum.at(batch_price, batch, own)
    return own * batch_price[batch] / np.maximum(1, np.bincount(batch, own)[batch])
