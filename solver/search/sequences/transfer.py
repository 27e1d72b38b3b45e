"""Timetables into a schedule and out of it."""

import math

import numpy as np

from solver.compiled import NEVER, NONE, Ints, Timetable, by_reference, inner, kernel, new_timetable
from solver.search.sequences.drafts import add, commit, insert, new_draft, touch
from solver.search.sequences.evaluate import evaluate
from solver.search.sequences.schedule import SPARE, Schedule


def load(s: Schedule, table: Timetable, keep: bool = True) -> bool:
    """Takes the table's batches in its order, and times them anew; near its times, if `keep`.

    False if a batch breaks a rule, which leaves the schedule unusable until the next load.
    """
    s.tally[0].keep = keep
    return _load(s, table, np.lexsort((table.out, table.oven)))


def unload(s: Schedule) -> Timetable:
    table = new_timetable(len(s.places))
    _unload(s, table.oven, table.out, table.finishing)
    return table


def clashes(s: Schedule) -> bool:
    """Whether the plan runs into a pin."""
    return bool(s.tally[0].cost >= s.tally[0].clash / 2)


@inner
def write_table(s: Schedule, oven: Ints, out: Ints, finishing: Ints) -> None:
    for line in range(len(s.lines)):
        for position in range(s.lines[line].count):
            batch = s.batches[s.live[line, position]]
            node, turn = batch.first, batch.done - batch.work
            while node != NONE:
                lot = node >> 1
                oven[lot], out[lot], finishing[lot] = line, batch.end, turn if batch.work else batch.end
                turn += s.data.lots[lot].finishing
                node = s.links[node]


@kernel
def _unload(s: Schedule, oven: Ints, out: Ints, finishing: Ints) -> None:
    write_table(by_reference(s), oven, out, finishing)


@kernel
def _load(schedule: Schedule, table: Timetable, order: Ints) -> bool:
    s = by_reference(schedule)
    tally = s.tally[0]
    _clear(s)
    k = 0
    for oven in range(len(s.lines)):
        touch(s, oven, 0)
        pin = 0
        while k < len(order) and table.oven[order[k]] == oven:
            out, turn = table.out[order[k]], NEVER
            pin = _append_pins(s, oven, pin, out)
            draft = new_draft(s, 0)
            while k < len(order) and table.oven[order[k]] == oven and table.out[order[k]] == out:
                lot = s.data.lots[order[k]]
                if s.batches[draft].count and s.batches[draft].recipe != lot.recipe:
                    return False
                add(s, draft, order[k])
                turn = min(turn, table.finishing[order[k]]) if lot.finishing else turn
                k += 1
            batch = s.batches[draft]
            batch.hint = out if turn == NEVER else turn
            if not tally.two_stage:
                batch.hint = out - batch.time - s.data.ovens[oven].load_time
            if not insert(s, oven, s.lines[oven].trial_count, draft):
                return False
        _append_pins(s, oven, pin, NEVER)
        s.lines[oven].high = s.lines[oven].trial_count
    tally.cost = tally.clash  # so that no timing gives up early
    evaluate(s, math.inf)
    tally.cost = 0.0
    commit(s)
    return True


@inner
def _clear(s: Schedule) -> None:
    tally = s.tally[0]
    tally.drafts = tally.retired = tally.touched = tally.walked = tally.first_rank = tally.span = 0
    tally.spare = len(s.batches) - len(s.pins)
    for k in range(tally.spare):
        s.lists[SPARE, k] = len(s.batches) - 1 - k
    for oven in range(len(s.lines)):
        line = s.lines[oven]
        line.count = line.trial_count = line.end = line.trial_end = 0
        line.low = NONE
    for lot in range(len(s.places)):
        s.places[lot].node = 2 * lot


@inner
def _append_pins(s: Schedule, oven: int, pin: int, until: int) -> int:
    """Appends the oven's pins from `pin` on that end before `until`. A pin's batch has its number."""
    line = s.lines[oven]
    while pin < len(s.pins) and (s.pins[pin].oven != oven or s.pins[pin].end < until):
        if s.pins[pin].oven == oven:
            batch = s.batches[pin]
            batch.pin, batch.first, batch.recipe, batch.setup = pin, NONE, NONE, s.pins[pin].setup
            batch.hint, batch.cost = s.pins[pin].end, 0.0
            s.trial[oven, line.trial_count] = pin
            line.trial_count += 1
        pin += 1
    return pin
