"""Timing for earliness-tardiness: an oven stands idle where that pays.

Between two stops, the best ends of a given sequence are an isotonic regression. Take the oven's busy time off each
end, and the ends only have to rise. A forward pass finds each batch's best end if nothing followed it, and a backward
pass pulls it in before its successor. A batch's hint decides between which two stops it runs, and from which staffed
stretch on. With shifts or deadlines the backward pass rounds each end down to a possible one, which may miss the best.
"""

from solver.compiled import (
    ANY_END,
    NEVER,
    NONE,
    changeover_time,
    cycle_time,
    inline,
    inner,
    latest_slot,
    next_period,
    opening_before,
    rarely,
)
from solver.search.sequences.costing import end_of, set_dropped, set_trial_end
from solver.search.sequences.schedule import Batch, Schedule, is_dropped, lot_of, oven_before


@inner
def retime_with_idle(schedule: Schedule, oven: int) -> float:
    """Gives the batches near the edits their best ends. Later ones only give way or close up. Returns the change."""
    sequence = schedule.sequences[oven]
    reach = schedule.state[0].idle_reach
    first = max(0, sequence.first_edited - reach)
    last = min(sequence.trial_length, sequence.last_edited + 1 + reach)
    count = _forward_pass(schedule, oven, first, last)
    _backward_pass(schedule, oven, count, last)

    free, setup = oven_before(schedule, oven, first)
    change = 0.0
    for position in range(first, sequence.trial_length):
        index = schedule.trial_order[oven, position]
        if index == NONE:
            continue
        batch = schedule.batches[index]
        end = batch.best_end
        if position >= last:
            end = end_of(schedule, batch, oven, free, setup, min(batch.end, batch.last_due))
            if end > batch.end:  # closing up may have run into a stop
                end = end_of(schedule, batch, oven, free, setup, batch.end)
            if rarely(end == NEVER):
                end = end_of(schedule, batch, oven, free, setup, ANY_END)
        if rarely(end == NEVER):
            change += set_dropped(schedule, index, free)
            continue
        change += set_trial_end(schedule, index, oven, free, setup, end)
        if position >= last and end == batch.end and not is_dropped(schedule, batch):
            break
        free = end
        setup = batch.setup
    return change


@inline
def _forward_pass(schedule: Schedule, oven: int, first: int, last: int) -> int:
    """Sets each batch's least end, and its best if nothing followed it.

    Lists those that are not dropped in `timed`, past those that are counted there, and returns how many they are.
    """
    data = schedule.data
    spec = data.ovens[oven]
    state = schedule.state[0]
    free, setup = oven_before(schedule, oven, first)
    count = 0
    busy = 0
    breakpoints = 0
    previous_stop = NONE  # the one after the previous batch
    for position in range(first, last):
        index = schedule.trial_order[oven, position]
        if index == NONE:
            continue
        batch = schedule.batches[index]
        if batch.pin != NONE:
            pin = schedule.pins[batch.pin]
            busy += changeover_time(data, setup, batch.setup) + pin.end - pin.start
            batch.least_end = pin.end
            batch.best_end = pin.end
            breakpoints = 0
        else:
            cycle = cycle_time(data, batch, oven)
            wished_start = batch.hint if state.keep_times else min(batch.hint, batch.last_due - cycle)
            stop = next_period(data.stops, spec.first_stop, spec.last_stop, wished_start)
            opens = data.stops[stop - 1].end if stop > spec.first_stop else -NEVER
            least_end = max(opens + cycle, opening_before(data, oven, wished_start + cycle))
            batch.least_end = end_of(schedule, batch, oven, free, setup, least_end)
            if rarely(batch.least_end == NEVER):
                batch.least_end = end_of(schedule, batch, oven, free, setup, ANY_END)
            if rarely(batch.least_end == NEVER):
                batch.best_end = NEVER
                continue
            busy += changeover_time(data, setup, batch.setup) + cycle

            stop = next_period(data.stops, spec.first_stop, spec.last_stop, batch.least_end - 1)
            if stop != previous_stop:  # a stop parts it from the earlier batches
                breakpoints = 0
            previous_stop = stop
            breakpoints = _add_due_dates(schedule, batch, busy, breakpoints)
            batch.best_end = batch.least_end
            if breakpoints:
                batch.best_end = max(batch.best_end, schedule.breakpoints[breakpoints - 1].time + busy)
            if stop < spec.last_stop:
                batch.best_end = min(batch.best_end, data.stops[stop].start)
        schedule.timed[state.timed_count + count] = index
        count += 1
        batch.busy = busy
        free = batch.least_end
        setup = batch.setup
    return count


@inline
def _backward_pass(schedule: Schedule, oven: int, count: int, last: int) -> None:
    """Makes each of the listed batches end in time for the next."""
    first_listed = schedule.state[0].timed_count
    if count and last < schedule.sequences[oven].trial_length:
        tail = schedule.batches[schedule.timed[first_listed + count - 1]]
        successor = schedule.batches[schedule.trial_order[oven, last]]
        # A successor whose lots are all early does not mind being pushed.
        if successor.end >= successor.first_due or successor.pin != NONE:
            start = schedule.pins[successor.pin].start if successor.pin != NONE else successor.hint
            latest = start - changeover_time(schedule.data, tail.setup, successor.setup)
            tail.best_end = max(tail.least_end, min(tail.best_end, latest))
    idle_so_far = NEVER
    for number in range(first_listed + count - 1, first_listed - 1, -1):
        batch = schedule.batches[schedule.timed[number]]
        idle_so_far = min(idle_so_far, batch.best_end - batch.busy)
        batch.best_end = max(batch.least_end, idle_so_far + batch.busy)
        if rarely(schedule.data.has_windows) and batch.pin == NONE:
            start, batch.best_end = latest_slot(schedule.data, batch, oven, batch.best_end)
            idle_so_far = min(idle_so_far, start + cycle_time(schedule.data, batch, oven) - batch.busy)


@inline
def _add_due_dates(schedule: Schedule, batch: Batch, busy: int, count: int) -> int:
    """Adds the batch to the `count` breakpoints, which rise in time. Returns their new count.

    The last of them is where waiting longer stops paying for the batches so far.
    """
    points = schedule.breakpoints
    node = batch.first_node
    while node != NONE:
        lot = schedule.data.lots[lot_of(node)]
        node = schedule.next_node[node]
        if lot.due > batch.least_end and lot.late_weight + lot.early_weight > 0:
            place = count
            while place and points[place - 1].time > lot.due - busy:
                points[place].time = points[place - 1].time
                points[place].weight = points[place - 1].weight
                place -= 1
            points[place].time = lot.due - busy
            points[place].weight = lot.late_weight + lot.early_weight
            count += 1
    # Past all breakpoints the cost rises by the batch's late weight. Those within that slope are past the minimum.
    slope = batch.late_weight
    while count and points[count - 1].weight <= slope:
        count -= 1
        slope -= points[count].weight
    if count:
        points[count - 1].weight -= slope
    return count
