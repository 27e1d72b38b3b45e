"""Raises the time-indexed bound, on a network as fine as the time allows.

For a cost, the volume algorithm raises the bound of the whole shop, and branch and bound goes on from there. A
large shop first gets the shared bound, and its first prices from that. For the makespan, it looks for prices whose sum
the ovens cannot earn by some horizon.
"""

from collections.abc import Generator

import numpy as np

from solver.bounds.ascent import Ascent, new_ascent, safe_bound
from solver.bounds.pool import areas_of, shortest_cycles
from solver.bounds.time_indexed.branching import branch_and_bound
from solver.bounds.time_indexed.climbing import climb, rewind
from solver.bounds.time_indexed.coarsening import CoarseShop, choose_cell
from solver.bounds.time_indexed.paths import ascend_network
from solver.bounds.time_indexed.prices import LotPrices, prices_from_plan, shares_of_batch_prices
from solver.bounds.time_indexed.routes.bound import (
    affordable_route_cells,
    raise_route_cost_bound,
    raise_route_span_bound,
)
from solver.bounds.time_indexed.routes.settings import SETTINGS as ROUTE_SETTINGS
from solver.bounds.time_indexed.settings import SETTINGS
from solver.bounds.time_indexed.shared.bound import raise_shared_bound
from solver.compiled import NONE, Floats, Problem, Timetable
from solver.model import Scope, features
from solver.running import Run, Worker

LEAST_DIVISOR = 1e-9  # keeps a mean of prices above zero

TIME_INDEXED = Scope(
    {
        features.ROUTES: "Each step counts as a lot. Their order is kept by the chains, or else dropped.",
        features.MIN_WAIT_BEFORE_FINISHING: "It is left out, or is a part of the tail.",
        features.SEVERAL_OVENS: "Each oven has its own path, and only the prices link them.",
        features.ALLOWED_OVENS: "An oven's batches are packed from the lots that may use it.",
        features.PINS: "A pinned batch blocks its oven as downtime does, and changeovers are then dropped.",
        features.SEVERAL_RECIPES: "Each arc is a batch of one recipe.",
        features.MAX_OVEN_TIME: "A batch is packed from the lots that bear its longest lot's oven time.",
        features.CHANGEOVERS: "They are rounded down to cells, or dropped, which only admits more paths.",
        features.DOWNTIME: "It is rounded down as batches are, so a batch that avoids it still does.",
        features.RELEASES: "They are rounded down, and no batch starts in an earlier cell than in the plan.",
        features.STAFFED_HOURS: "An arc starts and ends in cells with a staffed moment, as late as its end allows.",
        features.DEADLINES: "A lot is out when the longest batch that it can be in would be, if loaded by its Load by.",
        features.FURTHER_CAPACITIES: "A batch keeps all capacities, or else the tightest, which admits more batches.",
        features.RECIPE_TIMES: "Each kind of oven has its own time for each lot.",
        features.RECIPE_CAPACITIES: "Each kind of oven has its own room for each recipe.",
    }
)


def time_indexed_bound(run: Run, seconds: float, found: LotPrices | None = None) -> Worker:
    """Raises the run's bound until it stops rising. `seconds` is what it may expect to get.

    It does nothing for a shop outside its scope, or before the run has a whole plan. The paths are skipped if the time
    allows only cells of over half a typical batch. The best prices for a cost are left in `found`.
    """
    found = found or LotPrices()
    problem = run.problem
    if not TIME_INDEXED.covers(problem.shop) or not run.incumbent.is_whole:
        return
    if problem.is_routed and (problem.routing.steps.after != NONE).any():
        yield from _bound_routes(run, seconds)
        return
    table = run.incumbent.front[0].table
    if _is_large(problem, table, seconds):
        yield from _bound_large_shop(run, seconds, found)
        return
    prices = prices_from_plan(problem, table)
    factor = SETTINGS.root_factor
    if problem.data.has_prices:
        prices = yield from _price_batches(run, prices, seconds * SETTINGS.pricing_share)
        factor = SETTINGS.priced_root_factor

    horizon = _horizon(problem, table)
    cell_ticks = _choose_cell(problem, horizon, _affordable_cells(problem, seconds))
    if cell_ticks > max(1, float(np.median(shortest_cycles(problem))) / 2):
        return
    coarse = CoarseShop(problem, cell_ticks, horizon)
    if problem.has_span:
        yield from raise_span_bound(run, coarse)
    else:
        yield from raise_cost_bound(run, coarse, prices, found, factor)


def raise_cost_bound(
    run: Run, coarse: CoarseShop, prices: Floats, found: LotPrices, factor: float = SETTINGS.root_factor
) -> Worker:
    """Bounds the whole shop, starting from these prices of the problem's lots. If that is quick, branching follows."""
    began = run.spent
    root = new_ascent(prices[coarse.order], SETTINGS.patience, factor)
    yield from climb(run, coarse, root, SETTINGS.most_steps, is_root=True)
    # An ascent can stall at a kink far below the top. A new one from there forgets its direction, and may get past.
    gap_before = np.inf
    while (gap := _gap(run, coarse, root)) > SETTINGS.restart_gap and gap < gap_before - SETTINGS.restart_gain:
        gap_before = gap
        root = new_ascent(root.centre, SETTINGS.restart_patience, SETTINGS.restart_factor)
        yield from climb(run, coarse, root, SETTINGS.most_steps, is_root=True)
    is_quick = run.spent - began <= run.left / SETTINGS.time_to_branch
    found.by_lot = coarse.problem.alone.least_cost.copy()
    found.by_lot[coarse.order] = root.centre
    found.are_final = True
    if is_quick:
        yield from branch_and_bound(run, coarse, root)


def raise_span_bound(run: Run, coarse: CoarseShop) -> Worker:
    """Tries to show that the ovens cannot be done by a horizon, and moves the horizon on as it succeeds."""
    incumbent = run.incumbent
    sweep = coarse.network.sweep[0]
    finishing = int(run.problem.data.lots.finishing.min())  # At least this much follows the last batch.
    prices = areas_of(run.problem)[coarse.order] + LEAST_DIVISOR
    prices /= prices.mean()
    sweep.proven = max(0, coarse.cell_of(incumbent.bound.span - finishing))
    stride = SETTINGS.first_stride
    while True:
        # A horizon that the best plan meets cannot be ruled out.
        farthest = min(coarse.last_cell, coarse.cell_of(incumbent.best.span - finishing - 1))
        nearest = sweep.proven
        if nearest > farthest:
            return
        sweep.horizon = nearest + int(stride * (farthest - nearest))
        ascent = new_ascent(prices, SETTINGS.patience)
        yield from _rule_out_horizon(run, coarse, ascent, finishing)
        if sweep.proven == nearest == sweep.horizon:
            return
        prices = ascent.centre
        if sweep.proven <= sweep.horizon:
            stride /= SETTINGS.stride_divisor


def _is_large(problem: Problem, table: Timetable, seconds: float) -> bool:
    """Whether only the lots cost anything, and the time is short for an ascent from a guess."""
    if problem.has_span or problem.data.has_prices or len(problem.lots) < SETTINGS.fewest_large_lots:
        return False
    cells = _affordable_cells(problem, seconds, SETTINGS.ample_steps)
    return _choose_cell(problem, _horizon(problem, table), cells) > _fine_cell(problem)


def _fine_cell(problem: Problem) -> float:
    """The ticks of the longest cell that loses little."""
    return max(1, SETTINGS.fine_cell * float(np.median(shortest_cycles(problem))))


def _bound_large_shop(run: Run, seconds: float, found: LotPrices) -> Worker:
    """The shared bound, and from its prices the network if time allows."""
    problem = run.problem
    table = run.incumbent.front[0].table
    horizon = _horizon(problem, table)
    # Cells of under half the fine length are worth less than the steps that they cost.
    useful_cells = 2 * (horizon - int(problem.data.lots.release.min())) / _fine_cell(problem)
    cells = min(_affordable_cells(problem, seconds, SETTINGS.wanted_warm_steps), max(1, useful_cells))
    cell_ticks = _choose_cell(problem, horizon, cells)
    has_time_for_network = cell_ticks <= _fine_cell(problem)
    has_few_late = np.mean(problem.costs(table.out) > problem.alone.least_cost) < SETTINGS.few_late
    share = SETTINGS.shared_share if has_time_for_network or has_few_late else 1
    prices = yield from raise_shared_bound(run, horizon, seconds * share)
    found.by_lot = prices
    if prices is not None and has_time_for_network:
        yield from raise_cost_bound(run, CoarseShop(problem, cell_ticks, horizon), prices, found, SETTINGS.warm_factor)


def _bound_routes(run: Run, seconds: float) -> Worker:
    """Batches that cost money are first priced as if each step were a lot."""
    problem = run.problem
    until = run.spent + seconds
    prices = np.zeros(len(problem.lots))
    if problem.data.has_prices:
        prices = problem.alone.least_cost + shares_of_batch_prices(problem, run.incumbent.front[0].table)
        prices = yield from _price_batches(run, prices, seconds * ROUTE_SETTINGS.pricing_share)
        prices -= problem.alone.least_cost

    seconds = until - run.spent
    best = run.incumbent.front[0]
    horizon = int(best.score.span) if problem.has_span else _horizon(problem, best.table)
    cell_ticks = _choose_cell(problem, horizon, affordable_route_cells(problem, seconds))
    # Short steps, such as washing, are often the most, but it is the long ones that queue.
    cycles = np.sort(shortest_cycles(problem)).astype(float)
    typical_cycle = cycles[np.searchsorted(np.cumsum(cycles), cycles.sum() / 2)]
    if cell_ticks > max(1, typical_cycle / 2):
        return
    yield
    coarse = CoarseShop(problem, cell_ticks, horizon)
    yield
    if len(problem.lots) * coarse.last_cell > 2 * ROUTE_SETTINGS.most_prices:  # A long changeover adds cells in front.
        return
    if problem.has_span:
        yield from raise_route_span_bound(run, coarse, seconds)
    else:
        yield from raise_route_cost_bound(run, coarse, prices, seconds)


def _choose_cell(problem: Problem, horizon: int, cells: float) -> int:
    return choose_cell(problem, (horizon - int(problem.data.lots.release.min())) / cells)


def _price_batches(run: Run, prices: Floats, seconds: float) -> Generator[None, None, Floats]:
    """Bounds the cost in a network without time, where all batches overflow. Returns the best prices.

    That is quick at any size, and settles the part of the prices that pays for the cycles.
    """
    coarse = CoarseShop(run.problem, cell_ticks=1, horizon=0)
    ascent = new_ascent(prices[coarse.order], SETTINGS.patience, SETTINGS.root_factor)
    yield from run.within(seconds, climb(run, coarse, ascent, SETTINGS.most_steps, is_root=True))

    # A path could run a profitable batch again and again, so each such profit is taken off the longest lot's price.
    coarse.network.surplus[:] = 0
    yield from climb(run, coarse, new_ascent(ascent.centre), steps=1, is_root=True)
    return (ascent.centre - coarse.network.surplus)[np.argsort(coarse.order)]


def _gap(run: Run, coarse: CoarseShop, ascent: Ascent) -> float:
    """The share of the best plan's cost by which the ascent falls short of it."""
    best = run.incumbent.best.cost
    return (best - safe_bound(ascent) - coarse.left_out_cost) / max(1, best)


def _horizon(problem: Problem, table: Timetable) -> int:
    """The end of a good plan. For a cost it lies a little later, as a cheaper plan may be longer."""
    end = int(table.out.max())
    if problem.has_span:
        return end
    lots = problem.data.lots
    if problem.data.has_prices and not lots.late_weight.any():
        # Lateness then costs only fees. Once none can be saved, the overflow prices the rest far more quickly.
        can_be_saved = (lots.fee > 0) & (problem.alone.earliest_out < lots.late_from)
        return min(end, int(lots.late_from.max(where=can_be_saved, initial=0)))
    return end + int(shortest_cycles(problem).max() + SETTINGS.horizon_margin * np.ptp(table.out))


def _affordable_cells(problem: Problem, seconds: float, steps: int = SETTINGS.wanted_steps) -> float:
    data = problem.data
    effort_a_cell = len(data.ovens) * (len(data.lots) + len(data.changeover) ** 2 / SETTINGS.changeovers_an_effort)
    effort_a_step = seconds * SETTINGS.effort_a_second / steps
    return max(1, min(SETTINGS.most_cells, effort_a_step / effort_a_cell))


def _rule_out_horizon(run: Run, coarse: CoarseShop, ascent: Ascent, finishing: int) -> Worker:
    """Until the sweep's horizon is shown to be too early, or the ascent stalls. Earlier cells may fall on the way."""
    sweep = coarse.network.sweep[0]
    state = ascent.state[0]
    state.target = SETTINGS.span_target * len(ascent.prices)
    least_factor = SETTINGS.far_least_factor if sweep.horizon > sweep.proven else SETTINGS.near_least_factor
    rewind(coarse)
    while state.factor > least_factor and sweep.proven <= sweep.horizon and state.steps < SETTINGS.most_steps:
        ascend_network(coarse.network, ascent, SETTINGS.slice_effort, SETTINGS.most_steps)
        if sweep.proven:
            run.incumbent.raise_bound(span=coarse.first_tick_of(sweep.proven) + finishing)
        yield
