"""What one batch, and one oven's end, add to the value that the search lowers."""

import math

from solver.compiled import NONE, Record, earliest_end_of_times, inline
from solver.search.sequences.schedule import WALKED, Schedule


@inline
def end_of(s: Schedule, batch: Record, oven: int, free: int, setup: int, release: int) -> int:
    if batch.pin != NONE:
        return s.pins[batch.pin].end
    return earliest_end_of_times(s.data, oven, free, s.data.changeover[setup, batch.setup], release, batch.time)


@inline
def lots_cost(s: Schedule, batch: Record, end: int) -> float:
    if end >= batch.last_due:
        return batch.weight * end - batch.weighted_due
    cost = 0.0
    node = batch.first if end > batch.first_due or s.tally[0].idle else NONE
    while node != NONE:
        lot = s.data.lots[node >> 1]
        cost += max(lot.late_weight * (end - lot.due), lot.early_weight * (lot.due - end))
        node = s.links[node]
    return cost


@inline
def settle(s: Schedule, index: int, oven: int, free: int, setup: int, end: int) -> float:
    """Notes the batch's end on trial. Returns the change in its cost."""
    batch, tally = s.batches[index], s.tally[0]
    if batch.pin != NONE:
        pin = s.pins[batch.pin]
        over = max(free, pin.clear_from) + s.data.changeover[setup, pin.setup] - pin.start
        cost = tally.clash + over if over > 0 else 0.0
    else:
        cost = lots_cost(s, batch, end)
        if tally.packing:
            # Concave in the fill: a batch that is nearly empty is nearly saved.
            cost += tally.packing * batch.time * math.sqrt(batch.load / s.data.ovens[oven].capacity)
    if tally.oven_price:
        cycle = batch.time + s.data.ovens[oven].load_time if batch.pin == NONE else 0
        cost += tally.oven_price * (s.data.changeover[setup, batch.setup] + cycle)
    batch.trial_end, batch.trial_cost = end, cost
    s.lists[WALKED, tally.walked] = index
    tally.walked += 1
    return cost - batch.cost


@inline
def end_cost(s: Schedule, end: int) -> float:
    tally = s.tally[0]
    return tally.overrun * max(0, end - tally.cap) + tally.spread * end
