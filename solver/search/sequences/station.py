"""Timing for two stages: batches reach the station one after another, held back until it can take them."""

import math

from solver.compiled import NEVER, NONE, Record, first_gap, inline, inner
from solver.search.sequences.costing import end_cost, end_of, settle
from solver.search.sequences.schedule import STATION, TOUCHED, Schedule, state_before


@inner
def retime_with_station(s: Schedule, limit: float) -> float:
    """Re-times all ovens from the first turn on the station that an edit can alter."""
    tally = s.tally[0]
    tally.first_rank = _rewind(s)
    done = work = 0
    if tally.first_rank:
        before = s.batches[s.lists[STATION, tally.first_rank - 1]]
        done, work = before.done, before.work_so_far
    old, change = end_cost(s, tally.span), 0.0
    while True:
        oven = _next_oven(s)
        if oven == NONE:
            break
        line = s.lines[oven]
        index = s.trial[oven, line.head]
        batch = s.batches[index]
        free = line.trial_end if line.trial_end > -NEVER else s.data.ovens[oven].available
        end, done = _hold_back(s, batch, oven, free, line.setup, done)
        change += settle(s, index, oven, free, line.setup, end)
        batch.trial_done = done
        work += batch.work
        if tally.cost < tally.clash and end_cost(s, done + tally.all_work - work) - old > limit:
            return math.inf
        line.trial_end, line.setup = end, batch.setup
        _advance(s, oven, line.head + 1)

    for oven in range(len(s.lines)):
        done = max(done, s.lines[oven].trial_end)
    tally.trial_span = done
    return change + end_cost(s, done) - old


@inline
def _hold_back(s: Schedule, batch: Record, oven: int, free: int, setup: int, done: int) -> tuple[int, int]:
    """The batch's end, and when the station is done with it."""
    end = end_of(s, batch, oven, free, setup, batch.release)
    while batch.work:
        begin = first_gap(s.station_stops, 0, len(s.station_stops), max(end, done), batch.work)
        if begin - end <= batch.slack:
            return end, begin + batch.work
        release = begin - batch.slack - batch.time - s.data.ovens[oven].load_time
        end = end_of(s, batch, oven, free, setup, release)
    return end, done


@inline
def _rewind(s: Schedule) -> int:
    """Returns how many turns stay as they are, and sets each oven's head to its first batch after them."""
    kept = NEVER
    for k in range(s.tally[0].touched):
        oven = s.lists[TOUCHED, k]
        low = s.lines[oven].low
        kept = min(kept, s.batches[s.live[oven, low - 1]].rank + 1 if low else 0)
    for oven in range(len(s.lines)):
        line = s.lines[oven]
        low, high = 0, line.count if line.low == NONE else line.low
        while low < high:
            middle = (low + high) >> 1
            if s.batches[s.live[oven, middle]].rank < kept:
                low = middle + 1
            else:
                high = middle
        free, line.setup = state_before(s, oven, low)
        line.trial_end = free if low else -NEVER
        _advance(s, oven, low)
    return kept


@inline
def _advance(s: Schedule, oven: int, head: int) -> None:
    """Moves on to the oven's next batch, whose claim is its hint, or else when it can be out."""
    line = s.lines[oven]
    while head < line.trial_count and s.trial[oven, head] == NONE:
        head += 1
    line.head, line.claim = head, NEVER
    if head < line.trial_count:
        batch = s.batches[s.trial[oven, head]]
        line.claim = batch.hint
        if not s.tally[0].keep:
            free = max(line.trial_end, s.data.ovens[oven].available)
            line.claim = end_of(s, batch, oven, free, line.setup, batch.release)


@inline
def _next_oven(s: Schedule) -> int:
    first, claim = NONE, NEVER
    for oven in range(len(s.lines)):
        if s.lines[oven].claim < claim:
            first, claim = oven, s.lines[oven].claim
    return first
