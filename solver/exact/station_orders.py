"""Every order of the station for given oven sequences, depth first.

A lot that would wait too long holds its batch back, and with it the later batches of that oven. Further turns only
ever hold batches back more, so the times of a partial order are a bound, and the start for timing a longer one.
"""

from solver.compiled import NEVER, NONE, inline, inner
from solver.exact.interleaving_state import SETTINGS, Interleaving, batch_end


@inner
def list_station_orders(state: Interleaving, batches: int) -> None:
    """Keeps the best plan for the first so many batches, which hold all lots, if it beats the best so far."""
    lots = state.data.lots
    progress = state.progress[0]
    waiting = 0  # the lots without a turn, a bit each
    for lot in range(len(lots)):
        if lots[lot].finishing > 0:
            waiting |= 1 << lot
    for batch in range(batches):
        state.ends[0, batch] = state.batches[batch].end

    tried = 0
    depth = 0
    state.turns[0] = NONE
    while depth >= 0:
        state.turns[depth] += 1
        lot = state.turns[depth]
        if lot == len(lots):
            depth -= 1
            if depth >= 0:
                waiting |= 1 << state.turns[depth]
        elif waiting >> lot & 1:
            progress.steps_left -= 1
            tried += 1
            if tried > SETTINGS.most_turns:
                progress.is_complete = False
                return
            still_waiting = waiting ^ (1 << lot)
            span = _time_turns(state, batches, depth + 1, still_waiting)
            if span >= progress.best_span:
                continue
            if still_waiting == 0:
                _keep_plan(state, depth + 1, span)
            else:
                waiting = still_waiting
                depth += 1
                state.turns[depth] = NONE


@inner
def _time_turns(state: Interleaving, batches: int, turns: int, waiting: int) -> int:
    """Times the first so many turns, holding batches back until no lot waits too long. Returns the least makespan."""
    lots = state.data.lots
    progress = state.progress[0]
    ends = state.ends[turns]
    for batch in range(batches):
        ends[batch] = state.ends[turns - 1, batch]

    for _ in range(SETTINGS.most_timing_rounds):
        span = 0
        for batch in range(batches):
            ends[batch] = batch_end(state, batch, ends[max(0, batch - 1)], ends[batch])
            span = max(span, ends[batch])

        held_back = False
        station_free = state.station_free
        for turn in range(turns):
            lot = state.turns[turn]
            start = max(station_free, ends[state.batch_of[lot]])
            state.turn_start[lot] = start
            held_back |= _hold_back(state, turns, lot, start)
            station_free = start + lots[lot].finishing

        station_done = station_free
        for lot in range(len(lots)):
            if waiting >> lot & 1:
                station_done += lots[lot].finishing
                held_back |= _hold_back(state, turns, lot, station_free)

        span = max(span, station_done)
        if not held_back or span >= progress.best_span:
            return span
    progress.is_complete = False
    return NEVER


@inline
def _hold_back(state: Interleaving, turns: int, lot: int, start: int) -> bool:
    """Delays the lot's batch so that the lot can wait for a turn at `start`. Returns whether it had to."""
    least_end = start - state.data.lots[lot].max_wait
    if least_end <= state.ends[turns, state.batch_of[lot]]:
        return False
    state.ends[turns, state.batch_of[lot]] = least_end
    return True


@inner
def _keep_plan(state: Interleaving, turns: int, span: int) -> None:
    state.progress[0].best_span = span
    state.progress[0].has_new_plan = True
    for lot in range(len(state.data.lots)):
        batch = state.batch_of[lot]
        out = state.ends[turns, batch]
        state.table.oven[lot] = state.batches[batch].oven
        state.table.out[lot] = out
        state.table.finishing[lot] = state.turn_start[lot] if state.data.lots[lot].finishing > 0 else out
