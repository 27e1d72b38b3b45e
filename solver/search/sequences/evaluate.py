"""Times the trial, and says what it would change.

Only the edited ovens are timed, from their first edit until the old timing is met again.
"""

import math

from solver.compiled import ANY_END, NEVER, NONE, inline, inner, rarely
from solver.search.sequences.costing import cost_of_end, end_of, set_dropped, set_trial_end
from solver.search.sequences.idle import retime_with_idle
from solver.search.sequences.schedule import Schedule, has_all_lots, is_dropped, oven_before
from solver.search.sequences.station import retime_with_station


@inner
def evaluate(schedule: Schedule, threshold: float) -> float:
    """The change in value. It may give infinity instead as soon as the change is bound to pass the threshold."""
    state = schedule.state[0]
    if not (state.may_give_up and has_all_lots(state)):
        threshold = math.inf
    change = 0.0
    for number in range(state.retired_count):
        change -= schedule.batches[schedule.retired[number]].cost
    if state.two_stage:
        return change + retime_with_station(schedule, threshold - change)
    for number in range(state.touched_count):
        oven = schedule.touched[number]
        if state.with_idle_time:
            change += retime_with_idle(schedule, oven)
        else:
            # Only the last oven can give up early, since another might still make up for it.
            is_last = number == state.touched_count - 1
            change += _retime(schedule, oven, threshold - change if is_last else math.inf)
    return change


@inline
def _retime(schedule: Schedule, oven: int, threshold: float) -> float:
    """Every batch as early as it can be."""
    sequence = schedule.sequences[oven]
    free, setup = oven_before(schedule, oven, sequence.first_edited)
    last_end = free if sequence.first_edited else 0
    change = 0.0
    for position in range(sequence.first_edited, sequence.trial_length):
        index = schedule.trial_order[oven, position]
        if index == NONE:
            continue
        batch = schedule.batches[index]
        end = end_of(schedule, batch, oven, free, setup, ANY_END)
        if rarely(end == NEVER):
            change += set_dropped(schedule, index, free)
            continue
        change += set_trial_end(schedule, index, oven, free, setup, end)
        if position > sequence.last_edited and end >= batch.end:
            if end == batch.end and not is_dropped(schedule, batch):
                sequence.trial_end = sequence.end
                return change
            if change > threshold:  # the batches that follow can only be later too
                return math.inf
        free = end
        setup = batch.setup
        last_end = end
    sequence.trial_end = last_end
    return change + cost_of_end(schedule, last_end) - cost_of_end(schedule, sequence.end)
