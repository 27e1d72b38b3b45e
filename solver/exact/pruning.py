"""Bounds on what the remaining lots add to a partial plan, held against the plans that are known.

Each bound is that of a relaxation, so no plan that could beat a known one is ever pruned. `shortcuts.py` says for
which shops each of them holds.
"""

from typing import NamedTuple, TypeVar

import numpy as np
import numpy.typing as npt

from solver.compiled import (
    ANY_END,
    NEVER,
    NONE,
    Floats,
    Ints,
    Load,
    Problem,
    RecordArray,
    ShopData,
    add_to_load,
    clear_load,
    earliest_slot,
    inline,
    inner,
    least_lot_cost,
    lot_cycle_time,
    may_use,
)
from solver.exact.shortcuts import LOTS_ALONE, POOLED_CAPACITY, SPLIT_LOTS

Number = TypeVar("Number", np.int64, np.float64)

RELATIVE_NOISE = 1e-12  # of a sum of floats
ABSOLUTE_NOISE = 1e-6  # in ticks of cost
LEAST_WEIGHT = 1e-12  # keeps a lot without weight from a division by 0


class PartialPlan(NamedTuple):
    """The ovens before `oven` are closed, and those after it are still empty."""

    done: int  # the lots in its batches, a bit each
    oven: int
    free: int  # when that oven is next free
    setup: int  # what it is then set up for
    span: int  # the last end in any oven; 0 if the objective ignores it
    cost: float


class Pruning(NamedTuple):
    """What the bounds read."""

    known: Floats  # [plan, (span, cost)]: the scores to beat
    later_out: Ints  # [oven, lot]: no later oven has the lot out sooner; NEVER if it may use none of them
    least_price: Floats  # [oven, lot]: its least share of a cycle's price, in this oven or a later one
    scratch: RecordArray[Load]  # one
    by_time: Ints  # the lots by recipe, and then longest first
    by_ratio: Ints  # the lots by rising size × cycle / weight, which is Smith's rule
    has_span: bool  # the objective counts the makespan
    uses_lots_alone: bool  # the shop is within the scope of this name, and likewise below
    uses_pooled_capacity: bool
    uses_split_lots: bool


def new_pruning(problem: Problem) -> Pruning:
    """With no known plans yet."""
    data = problem.data
    lots = data.lots
    cycles = problem.alone.cycles.T
    outs_in_next_oven = np.vstack((problem.alone.outs.T[1:], np.full(len(lots), NEVER)))
    shares = lots.demand / np.maximum(data.capacity[lots.recipe].T, 1)
    prices = np.where(data.allowed.T, data.ovens.running_cost[:, None] * cycles * shares, np.inf)
    areas = lots.demand.astype(np.float64) * cycles[-1]
    return Pruning(
        known=np.zeros((0, 2)),
        later_out=_least_from_each_oven_on(outs_in_next_oven),
        least_price=_least_from_each_oven_on(prices),
        scratch=Load.array(1),
        by_time=np.lexsort((-cycles[-1], lots.recipe)),
        by_ratio=np.argsort(areas / np.maximum(lots.late_weight, LEAST_WEIGHT)),
        has_span=problem.has_span,
        uses_lots_alone=LOTS_ALONE.covers(problem.shop),
        uses_pooled_capacity=POOLED_CAPACITY.covers(problem.shop),
        uses_split_lots=SPLIT_LOTS.covers(problem.shop),
    )


def _least_from_each_oven_on(values: npt.NDArray[Number]) -> npt.NDArray[Number]:
    return np.ascontiguousarray(np.minimum.accumulate(values[::-1])[::-1])


@inner
def is_promising(data: ShopData, pruning: Pruning, plan: PartialPlan) -> bool:
    """False if it leads to no plan of all lots, or if a known plan is as good as any that it could lead to."""
    span = plan.span
    cost = plan.cost
    is_last_oven = plan.oven == len(data.ovens) - 1
    if pruning.uses_lots_alone:
        last_out, cost_alone, cost_pooled = _bound_remaining_lots(data, pruning, plan)
        if last_out == NEVER:
            return False
        span = max(span, last_out)
        if is_last_oven and pruning.uses_pooled_capacity:
            cost += max(cost_alone, cost_pooled * (1 - RELATIVE_NOISE))
        else:
            cost += cost_alone
    has_lots_left = plan.done != (1 << len(data.lots)) - 1
    if not pruning.has_span:
        span = 0
    elif is_last_oven and pruning.uses_split_lots and has_lots_left:
        span = max(span, plan.free + _time_with_split_lots(data, pruning, plan))
    if data.has_prices:
        cost += _least_price(data, pruning, plan)

    # Costs are whole ticks, so a better plan would have to be better by a whole one.
    out_of_reach = cost + 1 - ABSOLUTE_NOISE - RELATIVE_NOISE * cost
    for known in range(len(pruning.known)):
        if pruning.known[known, 0] <= span and pruning.known[known, 1] < out_of_reach:
            return False
    return True


@inline
def _bound_remaining_lots(data: ShopData, pruning: Pruning, plan: PartialPlan) -> tuple[int, float, float]:
    """Returns their last end and their cost if each goes next and alone, and their cost with pooled capacity.

    The end is NEVER if a lot has no start left. The pooled cost counts only the lots that are late in any case. It
    takes them in Smith's order, which gives the least weighted sum of the middles of their cycles.
    """
    capacity = data.ovens[plan.oven].capacity
    last_out = 0
    cost_alone = 0.0
    cost_pooled = 0.0
    busy = 0.0
    for index in pruning.by_ratio:
        if plan.done >> index & 1:
            continue
        lot = data.lots[index]
        cycle = lot_cycle_time(data, index, plan.oven)
        out = pruning.later_out[plan.oven, index]
        if may_use(data, index, plan.oven):
            out_here = (
                _out_alone(data, pruning, plan, index) if data.has_windows else max(plan.free, lot.release) + cycle
            )
            out = min(out, out_here)
        if out == NEVER:
            return NEVER, cost_alone, cost_pooled
        last_out = max(last_out, out)
        if out > lot.due:
            pooled_time = cycle * (lot.demand / capacity)
            cost_alone += least_lot_cost(lot, out)
            cost_pooled += lot.late_weight * (plan.free + busy + (pooled_time + cycle) / 2 - lot.due)
            busy += pooled_time
    return last_out, cost_alone, cost_pooled


@inner
def _out_alone(data: ShopData, pruning: Pruning, plan: PartialPlan, lot: int) -> int:
    """When the lot is out if it goes next, alone and without a changeover; or NEVER."""
    load = pruning.scratch[0]
    clear_load(load)
    add_to_load(data, load, lot)
    return earliest_slot(data, load, plan.oven, plan.free, 0, ANY_END)[1]


@inner
def _least_price(data: ShopData, pruning: Pruning, plan: PartialPlan) -> float:
    """What the cycles of the remaining lots cost at the least."""
    if plan.oven == len(data.ovens) - 1 and pruning.uses_split_lots:
        return data.ovens[plan.oven].running_cost * _time_with_split_lots(data, pruning, plan)
    price = 0.0
    if pruning.uses_lots_alone:
        for lot in range(len(data.lots)):
            if not plan.done >> lot & 1:
                price += pruning.least_price[plan.oven, lot]
    return price * (1 - RELATIVE_NOISE)


@inline
def _time_with_split_lots(data: ShopData, pruning: Pruning, plan: PartialPlan) -> int:
    """If the remaining lots could be split, longest first would fill the fewest and shortest batches."""
    recipe = NONE
    room = 0
    time = 0
    for index in pruning.by_time:
        if plan.done >> index & 1:
            continue
        lot = data.lots[index]
        if lot.recipe != recipe:
            recipe = lot.recipe
            room = data.capacity[recipe, plan.oven]
            time += lot_cycle_time(data, index, plan.oven)
        room -= lot.demand
        if room < 0:
            room += data.capacity[recipe, plan.oven]
            time += lot_cycle_time(data, index, plan.oven)
    return time
