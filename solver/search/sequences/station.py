"""Timing for two stages: batches reach the station one after another, held back until it can take them.

The ovens' sequences are merged into one order for the station: the oven whose next batch claims it first goes next.
"""

import math

from solver.compiled import (
    ANY_END,
    NEVER,
    NONE,
    earliest_turn,
    first_gap,
    inline,
    inner,
    last_hope,
    rarely,
    station_has_shifts,
)
from solver.search.sequences.costing import cost_of_end, end_of, set_dropped, set_trial_end
from solver.search.sequences.schedule import Batch, Schedule, lot_of, oven_before


@inner
def retime_with_station(schedule: Schedule, threshold: float) -> float:
    """Times all ovens from the first turn on the station that an edit can alter.

    Returns the change, or infinity as soon as the station's end alone passes the threshold.
    """
    state = schedule.state[0]
    state.first_rank = _rewind(schedule)
    done = 0
    work = 0
    if state.first_rank:
        last_kept = schedule.batches[schedule.station_order[state.first_rank - 1]]
        done = last_kept.done
        work = last_kept.work_so_far
    old_end_cost = cost_of_end(schedule, state.span)
    change = 0.0
    while True:
        oven = _next_oven(schedule)
        if oven == NONE:
            break
        sequence = schedule.sequences[oven]
        index = schedule.trial_order[oven, sequence.head]
        batch = schedule.batches[index]
        free = sequence.trial_end if sequence.trial_end > -NEVER else schedule.data.ovens[oven].available
        end, done = _hold_back(schedule, batch, oven, free, sequence.setup, done)
        batch.trial_done = done
        work += batch.work
        if rarely(end == NEVER):
            change += set_dropped(schedule, index, free)
            _advance(schedule, oven, sequence.head + 1)
            continue
        change += set_trial_end(schedule, index, oven, free, sequence.setup, end)
        least_span = done + state.all_work - work
        if cost_of_end(schedule, least_span) - old_end_cost > threshold:
            return math.inf
        sequence.trial_end = end
        sequence.setup = batch.setup
        _advance(schedule, oven, sequence.head + 1)

    span = done
    for oven in range(len(schedule.sequences)):
        span = max(span, schedule.sequences[oven].trial_end)
    state.trial_span = span
    return change + cost_of_end(schedule, span) - old_end_cost


@inline
def _hold_back(schedule: Schedule, batch: Batch, oven: int, free: int, setup: int, done: int) -> tuple[int, int]:
    """The batch's end or NEVER, and when the station is done with it, if it is done with the one before at `done`."""
    data = schedule.data
    end = end_of(schedule, batch, oven, free, setup, ANY_END)
    if batch.work and station_has_shifts(data):
        return _hold_back_for_shifts(schedule, batch, oven, free, setup, done)
    while batch.work and end != NEVER:
        begin = first_gap(data.station_stops, 0, len(data.station_stops), max(end, done), batch.work)
        if begin - end <= batch.slack:
            batch.first_turn = begin
            return end, begin + batch.work
        end = end_of(schedule, batch, oven, free, setup, begin - batch.slack)
    return end, done


@inner
def _hold_back_for_shifts(
    schedule: Schedule, batch: Batch, oven: int, free: int, setup: int, done: int
) -> tuple[int, int]:
    """As `_hold_back`. Each lot has a turn of its own, and the lots of one batch may lie in different stretches."""
    data = schedule.data
    end = end_of(schedule, batch, oven, free, setup, ANY_END)
    stops_over = max(data.ovens[oven].stops_over, data.station_stops[len(data.station_stops) - 1].end)
    give_up = min(NEVER - 1, last_hope(data.hours, max(end, done, stops_over)))
    while end <= give_up:
        batch.first_turn = max(end, done)
        turn = batch.first_turn
        least_end = end
        node = batch.first_node
        while node != NONE:
            lot = data.lots[lot_of(node)]
            if lot.finishing:
                turn = earliest_turn(data, turn, lot.finishing)
                if turn == NEVER:
                    return NEVER, done
                least_end = max(least_end, turn - lot.max_wait)
                turn += lot.finishing
            node = schedule.next_node[node]
        if least_end == end:
            return end, turn
        end = end_of(schedule, batch, oven, free, setup, least_end)
    return NEVER, done


@inline
def _rewind(schedule: Schedule) -> int:
    """Returns how many turns stay as they are, and sets each oven's head to its first batch after them."""
    kept = NEVER
    for number in range(schedule.state[0].touched_count):
        oven = schedule.touched[number]
        position = schedule.sequences[oven].first_edited
        kept = min(kept, schedule.batches[schedule.order[oven, position - 1]].rank + 1 if position else 0)
    for oven in range(len(schedule.sequences)):
        sequence = schedule.sequences[oven]
        low = 0
        high = sequence.length if sequence.first_edited == NONE else sequence.first_edited
        while low < high:
            middle = (low + high) >> 1
            if schedule.batches[schedule.order[oven, middle]].rank < kept:
                low = middle + 1
            else:
                high = middle
        free, sequence.setup = oven_before(schedule, oven, low)
        sequence.trial_end = free if low else -NEVER  # an oven without a batch adds nothing to the span
        _advance(schedule, oven, low)
    return kept


@inline
def _advance(schedule: Schedule, oven: int, head: int) -> None:
    """Moves on to the oven's first batch from `head`. Its claim is its hint, or else when it can be out."""
    sequence = schedule.sequences[oven]
    while head < sequence.trial_length and schedule.trial_order[oven, head] == NONE:
        head += 1
    sequence.head = head
    sequence.claim = NEVER
    if head < sequence.trial_length:
        batch = schedule.batches[schedule.trial_order[oven, head]]
        sequence.claim = batch.hint
        if not schedule.state[0].keep_times:
            free = max(sequence.trial_end, schedule.data.ovens[oven].available)
            sequence.claim = end_of(schedule, batch, oven, free, sequence.setup, ANY_END)
            if sequence.claim == NEVER:  # it will be dropped, which may as well happen now
                sequence.claim = free


@inline
def _next_oven(schedule: Schedule) -> int:
    """The one with the earliest claim; NONE if no batch is left."""
    first = NONE
    claim = NEVER
    for oven in range(len(schedule.sequences)):
        if schedule.sequences[oven].claim < claim:
            first = oven
            claim = schedule.sequences[oven].claim
    return first
