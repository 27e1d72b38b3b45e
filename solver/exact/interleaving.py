"""Every plan of a small two-stage shop, those too in which batches take turns on the station.

This branch and bound lists the ovens' sequences of batches, one oven after another. For each set of sequences that
could beat the best plan, `station_orders.py` lists the orders of the station. A batch's end here is the earliest that
its oven allows, and the station can only delay it.
"""

from solver.compiled import (
    ANY_END,
    NEVER,
    NONE,
    add_to_load,
    by_reference,
    clear_load,
    copy_load,
    inner,
    kernel,
    lot_cycle_time,
    may_join,
)
from solver.exact.conclusion import conclude
from solver.exact.interleaving_state import SETTINGS, Interleaving, batch_end, horizon, new_interleaving, station_done
from solver.exact.station_orders import begin_station_orders, list_station_orders
from solver.running import Run, Worker


def enumerate_two_stage(run: Run) -> Worker:
    """Offers each better plan, and draws the conclusion unless a limit has cut the listing short."""
    state = new_interleaving(run.problem)
    progress = state.progress[0]
    past_horizon = horizon(run.problem) + 1
    while progress.depth >= 0:
        progress.best_span = int(min(run.incumbent.best.span, past_horizon))
        progress.has_new_plan = False
        progress.steps_left = SETTINGS.steps_per_slice
        _list_oven_sequences(state)
        if progress.has_new_plan:
            run.incumbent.offer(state.table)
        yield
    if progress.is_complete:
        conclude(run)


@kernel
def _list_oven_sequences(interleaving: Interleaving) -> None:
    """Goes on depth first until the slice's steps are used up."""
    state = by_reference(interleaving)
    progress = state.progress[0]
    if not progress.has_loads:
        _fill_loads(state)
        progress.has_loads = True

    while progress.steps_left > 0 and progress.depth >= 0:
        if progress.turn != NONE:
            list_station_orders(state)
            continue
        depth = progress.depth
        batch = state.batches[depth]
        # This counts down through the subsets of the lots left, and after the empty one begins again.
        batch.members = (batch.members - 1) & batch.lots_left
        if batch.members == 0:
            batch.oven += 1
            if batch.oven == len(state.data.ovens):
                progress.depth -= 1
        elif state.may_load[batch.oven, batch.members] and state.may_finish[batch.members]:
            progress.steps_left -= 1
            batch.end = batch_end(state, depth, state.batches[max(0, depth - 1)].end, ANY_END)
            if batch.end == NEVER:
                continue
            for lot in range(len(state.batch_of)):
                if batch.members >> lot & 1:
                    state.batch_of[lot] = depth
            if state.uses_station_load and _least_span(state) >= progress.best_span:
                continue
            if batch.members == batch.lots_left:
                begin_station_orders(state)
            else:
                progress.depth += 1
                following = state.batches[depth + 1]
                following.lots_left = batch.lots_left ^ batch.members
                following.oven = batch.oven
                following.members = 0


@inner
def _fill_loads(state: Interleaving) -> None:
    """Builds each set of lots from the same set without its last lot."""
    data = state.data
    clear_load(state.loads[0])
    for oven in range(len(data.ovens)):
        state.may_load[oven, 0] = True
    for lot in range(len(data.lots)):
        for others in range(1 << lot):
            members = others | 1 << lot
            copy_load(state.data, state.loads[members], state.loads[others])
            add_to_load(data, state.loads[members], lot)
            for oven in range(len(data.ovens)):
                if state.may_load[oven, others]:
                    state.may_load[oven, members] = may_join(data, state.loads[others], lot, oven)


@inner
def _least_span(state: Interleaving) -> int:
    """The station's end without waiting limits, with the remaining lots out as soon as they could be."""
    data = state.data
    lots = data.lots
    out = state.least_out
    batch = state.batches[state.progress[0].depth]
    remaining = batch.lots_left ^ batch.members
    for lot in range(len(lots)):
        if not remaining >> lot & 1:
            out[lot] = state.batches[state.batch_of[lot]].end
        elif batch.oven == len(data.ovens) - 1:
            out[lot] = max(state.earliest_out[lot], batch.end + lot_cycle_time(data, lot, batch.oven))
        else:
            out[lot] = state.earliest_out[lot]

    # Once a lot is out, the station still has to finish it and all that are out no sooner.
    span = 0
    for lot in range(len(lots)):
        work = 0
        for other in range(len(lots)):
            work += lots[other].finishing if out[other] >= out[lot] else 0
        span = max(span, station_done(data, out[lot], work))
    return span
