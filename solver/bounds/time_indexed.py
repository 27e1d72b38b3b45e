"""Raises the time-indexed bound, on a calendar as fine as the time allows."""

import heapq
import itertools
from collections.abc import Generator

import numpy as np

from solver.bounds.ascent import Ascent, new_ascent, safe_bound
from solver.bounds.calendar import ascend_calendar
from solver.bounds.coarsening import Coarse, choose_cell
from solver.bounds.pool import areas_of, lengths_of
from solver.compiled import Floats, Problem, Timetable
from solver.running import Run, Worker, round_up_bound

SLICE = 3_000_000
EFFORT_A_SECOND = 300_000_000
WANTED_STEPS = 500
MOST_STEPS = 100_000
BRANCH_STEPS = 40
MOST_BRANCHES = 5000
MOST_CELLS = 20_000


def time_indexed_bound(run: Run, seconds: float) -> Worker:
    """Ends when the bound stops rising. `seconds` is what it may expect to get."""
    problem = run.problem
    if not run.incumbent.front:
        return
    table, lengths = run.incumbent.front[0].table, lengths_of(problem)
    horizon = int(table.out.max()) + (0 if problem.has_span else int(lengths.max() + 0.05 * np.ptp(table.out)))
    ticks = horizon - int(problem.data.lots.release.min())
    a_cell = len(problem.data.ovens) * (len(lengths) + len(problem.data.changeover) ** 2 / 4)
    cells = max(1, min(MOST_CELLS, seconds * EFFORT_A_SECOND / WANTED_STEPS / a_cell))
    cell = choose_cell(problem, ticks / cells)
    if cell <= np.median(lengths) / 2 or cell == 1:
        coarse = Coarse(problem, cell, horizon)
        yield from (
            raise_span_bound(run, coarse)
            if problem.has_span
            else raise_cost_bound(run, coarse, prices_from(problem, table))
        )


def prices_from(problem: Problem, table: Timetable) -> Floats:
    """What each lot of a good plan costs there, and its share of the delay that its batch causes later ones."""
    data, order = problem.data, np.lexsort((-table.out, table.oven))
    lots, out, oven = data.lots[order], table.out[order], table.oven[order]
    opens_batch = np.r_[True, (np.diff(out) != 0) | (np.diff(oven) != 0)]
    first = np.flatnonzero(opens_batch)
    length = np.maximum.reduceat(lots.time, first) + data.ovens.load_time[oven[first]]
    slope = np.add.reduceat(np.where(out >= lots.due, lots.late_weight, -lots.early_weight), first)
    delayed = np.zeros(len(first))  # the cost of a tick's delay to the batches that follow without a break
    unbroken = data.changeover.max() if lots.early_weight.any() else np.inf
    for batch in range(1, len(first)):
        later, gap = batch - 1, out[first[batch - 1]] - length[batch - 1] - out[first[batch]]
        if oven[first[batch]] == oven[first[later]] and gap <= unbroken:
            delayed[batch] = max(0, delayed[later] + slope[later])
    shares = np.empty(len(order))
    shares[order] = delayed[np.cumsum(opens_batch) - 1] / data.ovens.capacity[oven]
    return problem.costs(table.out) + shares * areas_of(problem)


def raise_cost_bound(run: Run, coarse: Coarse, prices: Floats) -> Worker:
    """First for the whole shop. If that is quick, branch and bound follows, least bound first.

    The relaxation gains by spreading a lot over several ends, so a branch says by when that lot is out, or is not.
    """
    lots, numbers, began = coarse.calendar.lots, itertools.count(), run.spent
    root = yield from _ascend(run, coarse, new_ascent(prices[coarse.order], patience=10, factor=1), MOST_STEPS, True)
    if run.spent - began > run.left / 3:
        return
    branches = [(safe_bound(root), next(numbers), lots["alone"].copy(), lots["latest"].copy(), root.centre)]
    while 0 < len(branches) < MOST_BRANCHES:
        bound, _, earliest, latest, prices = heapq.heappop(branches)
        run.incumbent.raise_bound(cost=min(bound + coarse.left_out_cost, run.incumbent.best.cost))
        coarse.confine(lots, earliest, latest)
        ascent = yield from _ascend(run, coarse, new_ascent(prices, patience=7, factor=0.03), BRANCH_STEPS, False)
        bound = max(bound, safe_bound(ascent))
        if round_up_bound(bound + coarse.left_out_cost) >= run.incumbent.best.cost:
            continue
        if not (split := _split(coarse)):
            run.incumbent.raise_bound(cost=min([bound, *(other[0] for other in branches[:1])]) + coarse.left_out_cost)
            return
        sooner, later = latest.copy(), earliest.copy()
        sooner[split[0]], later[split[0]] = split[1] - 1, split[1]
        for limits in ((earliest, sooner), (later, latest)):
            heapq.heappush(branches, (bound, next(numbers), *limits, ascent.centre))
    if not branches:
        run.incumbent.raise_bound(cost=run.incumbent.best.cost)


def _ascend(run: Run, coarse: Coarse, ascent: Ascent, steps: int, is_root: bool) -> Generator[None, None, Ascent]:
    state, cursor = ascent.state[0], coarse.calendar.cursor[0]
    cursor.kind = cursor.end = 0
    while state.factor > 1e-4 and state.steps < steps:
        state.target = run.incumbent.best.cost - coarse.left_out_cost
        ascend_calendar(coarse.calendar, ascent, SLICE, steps)
        if is_root:
            run.incumbent.raise_bound(cost=safe_bound(ascent) + coarse.left_out_cost)
        yield
        if round_up_bound(safe_bound(ascent)) >= state.target:
            break
    return ascent


def _split(coarse: Coarse) -> tuple[int, int] | None:
    """The lot whose ends lie furthest apart, for its weight, and a tick that parts them."""
    lots, (uses, first, second) = coarse.calendar.lots, coarse.calendar.ends[1]
    mean = first / np.maximum(uses, 1e-9)
    spread = np.sqrt(np.maximum(0, second / np.maximum(uses, 1e-9) - mean**2))
    ticks = (np.floor(mean).astype(np.int64) + 1) * coarse.cell
    doubt = (
        spread * (lots["late_weight"] + lots["early_weight"]) * ((lots["alone"] < ticks) & (ticks <= lots["latest"]))
    )
    lot = int(doubt.argmax())
    return (lot, int(ticks[lot])) if doubt[lot] > 0 else None


def raise_span_bound(run: Run, coarse: Coarse) -> Worker:
    """Tries to show that the ovens cannot be done by a horizon, and moves the horizon on as it succeeds."""
    cursor, after = coarse.calendar.cursor[0], int(run.problem.data.lots.finishing.min())
    prices = areas_of(run.problem)[coarse.order] + 1e-9
    prices /= prices.mean()
    cursor.proven, share = max(0, (run.incumbent.bound.span - after) // coarse.cell - coarse.first), 0.5
    while True:
        last = min(coarse.cells, (run.incumbent.best.span - after - 1) // coarse.cell - coarse.first)
        if cursor.proven > last:
            return
        before, ascent = cursor.proven, new_ascent(prices, patience=10)
        cursor.horizon, cursor.kind, cursor.end = before + int(share * (last - before)), 0, 0
        state = ascent.state[0]
        state.target = 0.01 * len(prices)
        while (
            state.factor > (1e-3 if cursor.horizon > before else 1e-5)
            and cursor.proven <= cursor.horizon
            and state.steps < MOST_STEPS
        ):
            ascend_calendar(coarse.calendar, ascent, SLICE, MOST_STEPS)
            run.incumbent.raise_bound(span=coarse.end_of(cursor.proven) + after if cursor.proven else -np.inf)
            yield
        if cursor.proven == before == cursor.horizon:
            return
        prices, share = ascent.centre, share if cursor.proven > cursor.horizon else share / 3
