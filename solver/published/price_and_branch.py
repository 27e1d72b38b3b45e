"""Price and branch on the path master (Alfieri, Druetto, Grosso and Salassa 2019).

Column generation gives the bound (CG-LB), and the integer master over its columns the plan (CG-UB). By default the
memetic pricer of Keshavarz goes first, which is a little faster than exact pricing alone.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solver.bounds import ALL_ARCS, Paths, best_batch, new_paths, price_paths
from solver.compiled import Floats, SingleOven
from solver.exact import Column, PathMaster, columns_of
from solver.published.memetic_pricer import MemeticPricer
from solver.published.start import first_fit_start
from solver.running import Run, Worker

GENERATION_SHARE = 0.7  # of the budget, at most
COLUMNS_A_ROUND = 8000  # divided by the lots: the more rows, the dearer a column
SMOOTHING = 0.8  # the best prices' share in those that are priced first

Pricer = Callable[[Floats, Floats], list[Column]]  # from node prices and lot prices


def price_and_branch(run: Run, memetic: bool = True) -> None:
    oven, retimer = first_fit_start(run)
    master, paths = PathMaster(run, oven), new_paths(oven)
    master.add(columns_of(oven.groups(run.incumbent.front[0].table)))
    incumbent = [*master.columns]

    def work() -> Worker:
        if paths:
            pricer = MemeticPricer(oven, run.new_random()) if memetic else None
            yield from run.within(GENERATION_SHARE * run.left, generate_columns(master, paths, pricer))
        yield from master.branch(run.left, lambda groups: retimer.offer(oven.timetable_of(groups)), incumbent)

    run.race([work()])


def with_exact_pricing_only(run: Run) -> None:
    price_and_branch(run, memetic=False)


def generate_columns(master: PathMaster, paths: Paths, heuristic: Pricer | None) -> Worker:
    """Until exact pricing finds nothing. The bound is always the Lagrangian value, which then equals the LP's."""
    run, oven = master.run, master.oven
    best, centre = -np.inf, np.zeros(oven.count)
    while relaxed := master.relax():
        value, node_prices, lot_prices = relaxed
        if not (heuristic and master.add(heuristic(node_prices, lot_prices))):
            for share in (SMOOTHING, 0) if best > -np.inf else (0,):
                prices = share * centre + (1 - share) * lot_prices
                if (bound := price_paths(paths, ALL_ARCS, prices)) > best:
                    best, centre = bound, prices
                    run.incumbent.raise_bound(*oven.score(best - 1e-12 * np.abs(prices).sum()))
                if master.add(improving_columns(oven, paths, node_prices, lot_prices)):
                    break
            else:
                return
            if best >= value - 1e-9 * abs(value):
                return
        yield


def improving_columns(oven: SingleOven, paths: Paths, node_prices: Floats, lot_prices: Floats) -> Iterator[Column]:
    """The best priced batch for each pair of nodes, if the master gains by it: the most promising of them."""
    nodes, counts = np.nonzero(np.arange(1, paths.most + 1) <= paths.widest[:, None])
    counts, multipliers = counts + 1, paths.multiplier[nodes].astype(int)
    reduced = paths.envelope[counts, multipliers] - node_prices[nodes] + node_prices[nodes + counts]
    arcs = [(node, paths.step[0, node]) for node in range(oven.count)]
    arcs += [(nodes[arc], counts[arc]) for arc in np.argsort(reduced)[: COLUMNS_A_ROUND // oven.count]]
    for node, count in arcs:
        group = best_batch(paths, count, paths.last[count, int(paths.multiplier[node])])
        cost = paths.multiplier[node] * paths.length[group[-1]]
        if cost - node_prices[node] + node_prices[node + count] - lot_prices[[*group]].sum() < -1e-7 * (1 + cost):
            yield int(node), group
