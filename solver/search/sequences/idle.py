"""Timing for earliness-tardiness: an oven stands idle where that pays.

Between two stops the best ends of a given sequence are an isotonic regression, solved here in one pass
over the due dates. A batch's hint decides which stretch between stops it runs in.
"""

from solver.compiled import NEVER, NONE, Record, inline, inner, next_period
from solver.search.sequences.costing import end_of, settle
from solver.search.sequences.schedule import WALKED, Schedule, state_before


@inner
def retime_with_idle(s: Schedule, oven: int) -> float:
    """The best timing within `reach` positions of the edits; later batches only give way or close up."""
    line, tally = s.lines[oven], s.tally[0]
    first, last = max(0, line.low - tally.reach), min(line.trial_count, line.high + 1 + tally.reach)
    count = _wish_ends(s, oven, first, last)
    free, setup = state_before(s, oven, first)
    if count and last < line.trial_count:
        tail, after = s.batches[s.lists[WALKED, tally.walked + count - 1]], s.batches[s.trial[oven, last]]
        room = (s.pins[after.pin].start if after.pin != NONE else after.hint) - s.data.changeover[
            tail.setup, after.setup
        ]
        if after.end >= after.first_due or after.pin != NONE:
            tail.best = max(tail.least, min(tail.best, room))
    shift = NEVER
    for k in range(tally.walked + count - 1, tally.walked - 1, -1):
        batch = s.batches[s.lists[WALKED, k]]
        shift = min(shift, batch.best - batch.busy)
        batch.best = max(batch.least, shift + batch.busy)

    change = 0.0
    for position in range(first, line.trial_count):
        index = s.trial[oven, position]
        if index == NONE:
            continue
        batch = s.batches[index]
        end = batch.best
        if position >= last:
            hold = min(batch.end, batch.last_due) - batch.time - s.data.ovens[oven].load_time
            end = end_of(s, batch, oven, free, setup, max(batch.release, hold))
            if end > batch.end:  # the hold ran into a stop
                end = end_of(s, batch, oven, free, setup, batch.hint)
        change += settle(s, index, oven, free, setup, end)
        if position >= last and end == batch.end:
            break
        free, setup = end, batch.setup
    return change


@inline
def _wish_ends(s: Schedule, oven: int, first: int, last: int) -> int:
    """Sets each batch's `least` end, and its `best` if nothing followed it. Lists them past the walked ones."""
    spec, stops, tally = s.data.ovens[oven], s.data.stops, s.tally[0]
    free, setup = state_before(s, oven, first)
    count = top = busy = 0
    stretch = NONE
    for position in range(first, last):
        index = s.trial[oven, position]
        if index == NONE:
            continue
        batch = s.batches[index]
        s.lists[WALKED, tally.walked + count] = index
        count += 1
        change = s.data.changeover[setup, batch.setup]
        if batch.pin != NONE:
            busy += change + s.pins[batch.pin].end - s.pins[batch.pin].start
            batch.least = batch.best = s.pins[batch.pin].end
            top = 0
        else:
            length = batch.time + spec.load_time
            busy += change + length
            wish = batch.hint if tally.keep else min(batch.hint, batch.last_due - length)
            stop = next_period(stops, spec.first_stop, spec.last_stop, wish)
            opens = stops[stop - 1].end if stop > spec.first_stop else -NEVER
            batch.least = end_of(s, batch, oven, free, setup, max(batch.release, opens))
            stop = next_period(stops, stop, spec.last_stop, batch.least)
            top = _add_dues(s, batch, busy, top if stop == stretch else 0)
            stretch = stop
            batch.best = max(batch.least, s.breakpoints[top - 1].time + busy) if top else batch.least
            if stop < spec.last_stop:
                batch.best = min(batch.best, stops[stop].start)
        batch.busy = busy
        free, setup = batch.least, batch.setup
    return count


@inline
def _add_dues(s: Schedule, batch: Record, busy: int, top: int) -> int:
    """The breakpoints, in rising order, are where waiting longer stops paying for the batches so far."""
    points, node = s.breakpoints, batch.first
    while node != NONE:
        lot = s.data.lots[node >> 1]
        node = s.links[node]
        if lot.due > batch.least and lot.late_weight + lot.early_weight > 0:
            place = top
            while place and points[place - 1].time > lot.due - busy:
                points[place].time, points[place].weight = points[place - 1].time, points[place - 1].weight
                place -= 1
            points[place].time, points[place].weight = lot.due - busy, lot.late_weight + lot.early_weight
            top += 1
    excess = batch.weight
    while top and points[top - 1].weight <= excess:
        top -= 1
        excess -= points[top].weight
    if top:
        points[top - 1].weight -= excess
    return top
