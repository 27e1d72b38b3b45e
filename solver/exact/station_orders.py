"""Every order of the station for given oven sequences, depth first.

A lot that would wait too long holds its batch back, and with it the later batches of that oven. Further turns only
ever hold batches back more, so the times of a partial order are a bound, and the start for timing a longer one.

An order may have no timing at all. Then a batch or a turn finds no start, or batches hold each other back in a circle,
or the shifts put them off until they pass the makespan to beat, which is never beyond the `horizon`.
"""

from solver.compiled import (
    NEVER,
    NONE,
    Ints,
    changeover_time,
    cycle_time,
    earliest_turn,
    inline,
    inner,
    station_has_shifts,
)
from solver.exact.interleaving_state import SETTINGS, Interleaving, batch_end, station_done


@inline
def begin_station_orders(state: Interleaving) -> None:
    """For the listed batches, which now hold all lots."""
    lots = state.data.lots
    progress = state.progress[0]
    progress.waiting = 0
    for lot in range(len(lots)):
        if lots[lot].finishing > 0:
            progress.waiting |= 1 << lot
    for batch in range(progress.depth + 1):
        state.ends[0, batch] = state.batches[batch].end
    progress.turn = 0
    state.turns[0] = NONE


@inner
def list_station_orders(state: Interleaving) -> None:
    """Goes on until all are listed or the slice's steps are used up. Keeps each plan that beats the best so far."""
    progress = state.progress[0]
    while progress.turn != NONE and progress.steps_left > 0:
        turn = progress.turn
        state.turns[turn] += 1
        lot = state.turns[turn]
        if lot == len(state.data.lots):
            progress.turn -= 1
            if turn > 0:
                progress.waiting |= 1 << state.turns[turn - 1]
        elif progress.waiting >> lot & 1:
            still_waiting = progress.waiting ^ (1 << lot)
            span = _time_turns(state, progress.depth + 1, turn + 1, still_waiting)
            if span >= progress.best_span:
                continue
            if still_waiting == 0:
                _keep_plan(state, turn + 1, span)
            else:
                progress.waiting = still_waiting
                progress.turn += 1
                state.turns[turn + 1] = NONE


@inner
def _time_turns(state: Interleaving, batches: int, turns: int, waiting: int) -> int:
    """Times the first so many turns, holding batches back until no lot waits too long.

    Returns the least makespan, or NEVER if there is no timing.
    """
    data = state.data
    progress = state.progress[0]
    ends = state.ends[turns]
    for batch in range(batches):
        ends[batch] = state.ends[turns - 1, batch]
    work_left = 0
    for lot in range(len(data.lots)):
        if waiting >> lot & 1:
            work_left += data.lots[lot].finishing

    for rounds in range(SETTINGS.most_timing_rounds):
        progress.steps_left -= 1
        if rounds == batches + 1 and _holds_back_for_ever(state, batches, turns, waiting):
            return NEVER
        span = 0
        for batch in range(batches):
            ends[batch] = batch_end(state, batch, ends[max(0, batch - 1)], ends[batch])
            if ends[batch] == NEVER:
                return NEVER
            span = max(span, ends[batch])
        station_free, held_back = _take_turns(state, ends, turns, waiting, station_has_shifts(data))
        if station_free == NEVER:
            return NEVER
        span = max(span, station_done(data, station_free, work_left))
        if not held_back or span >= progress.best_span:
            return span
    progress.is_complete = False
    return NEVER


@inner
def _holds_back_for_ever(state: Interleaving, batches: int, turns: int, waiting: int) -> bool:
    """Whether the batches would hold each other back in a circle even without downtime and shifts.

    What is left of the rules are least distances between times. If these can be kept, every chain of them holds each
    batch back once at most, so that one round for each batch settles them.
    """
    ends = state.relaxed_ends
    for batch in range(batches):
        ends[batch] = state.ends[turns, batch]
    for _ in range(batches + 1):
        for batch in range(1, batches):
            oven = state.batches[batch].oven
            if state.batches[batch - 1].oven == oven:
                load = state.loads[state.batches[batch].members]
                setup_before = state.loads[state.batches[batch - 1].members].setup
                distance = changeover_time(state.data, setup_before, load.setup) + cycle_time(state.data, load, oven)
                ends[batch] = max(ends[batch], ends[batch - 1] + distance)
        _, held_back = _take_turns(state, ends, turns, waiting, False)
        if not held_back:
            return False
    return True


@inline
def _take_turns(state: Interleaving, ends: Ints, turns: int, waiting: int, in_shifts: bool) -> tuple[int, bool]:
    """Starts each turn as soon as it can, and holds back the batches whose lots would wait too long.

    Returns when the station is then free, which is NEVER if a turn has no start, and whether a batch was held back.
    """
    lots = state.data.lots
    held_back = False
    station_free = state.station_free
    for turn in range(turns):
        lot = state.turns[turn]
        start = max(station_free, ends[state.batch_of[lot]])
        if in_shifts:
            start = earliest_turn(state.data, start, lots[lot].finishing)
            if start == NEVER:
                return NEVER, held_back
        state.turn_start[lot] = start
        held_back |= _hold_back(state, ends, lot, start)
        station_free = start + lots[lot].finishing
    for lot in range(len(lots)):
        if waiting >> lot & 1:
            held_back |= _hold_back(state, ends, lot, station_free)
    return station_free, held_back


@inline
def _hold_back(state: Interleaving, ends: Ints, lot: int, start: int) -> bool:
    """Delays the lot's batch so that the lot can wait for a turn at `start`. Returns whether it had to."""
    least_end = start - state.data.lots[lot].max_wait
    if least_end <= ends[state.batch_of[lot]]:
        return False
    ends[state.batch_of[lot]] = least_end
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
