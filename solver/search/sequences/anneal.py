"""The annealing loop, for every objective."""

import math
from typing import NamedTuple

import numpy as np

from solver.compiled import (
    Floats,
    Ints,
    Records,
    by_reference,
    fields,
    inline,
    inner,
    kernel,
    random_below,
    records,
    uniform,
)
from solver.search.sequences.batch_moves import move_batch, swap_batches, swap_runs
from solver.search.sequences.drafts import commit, roll_back
from solver.search.sequences.evaluate import evaluate
from solver.search.sequences.lot_moves import exchange_lots, merge_batches, split_batch
from solver.search.sequences.refill import refill_batches
from solver.search.sequences.schedule import Schedule
from solver.search.sequences.transfer import write_table

EXCHANGE, SPLIT, MERGE, MOVE, SWAP, RUNS, REFILL = range(7)
LEDGER = fields("known found span_counts cost_counts least_span pause wait moves")
FINDS = 8


class Finds(NamedTuple):
    """The plans of one slice that no known plan covers."""

    known: Floats  # [point, (span, cost)], by rising span
    points: Floats  # the same for the finds
    tables: Ints  # [find, column of a timetable, lot]
    ledger: Records


def new_finds(lots: int) -> Finds:
    return Finds(np.zeros((0, 2)), np.zeros((FINDS, 2)), np.zeros((FINDS, 3, lots), np.int64), records(1, LEDGER))


@inner
def propose(s: Schedule, kind: int, lot: int) -> bool:
    if kind == EXCHANGE:
        return exchange_lots(s, lot)
    if kind == SPLIT:
        return split_batch(s, lot)
    if kind == MERGE:
        return merge_batches(s, lot)
    if kind == REFILL:
        return refill_batches(s, lot)
    if kind == MOVE:
        return move_batch(s, lot)
    if kind == SWAP:
        return swap_batches(s, lot)
    return swap_runs(s, lot)


@kernel
def anneal(schedule: Schedule, finds: Finds, menu: Ints, focus: Ints, temperature: float, effort: int) -> None:
    """Tries moves from `menu` on lots from `focus`, until the effort is spent or `finds` is full."""
    s = by_reference(schedule)
    tally, ledger = s.tally[0], finds.ledger[0]
    while effort > 0 and ledger.found < FINDS:
        effort -= 1
        ledger.moves += 1
        limit = tally.limit = -temperature * math.log(1 - uniform(s.rng))
        if propose(s, menu[random_below(s.rng, len(menu))], focus[random_below(s.rng, len(focus))]):
            tally.keep = uniform(s.rng) < 0.6
            change = evaluate(s, limit)
            effort -= tally.walked * (1 + tally.idle) + 2 * tally.drafts
            if change <= limit:
                commit(s)
                if effort < ledger.wait:
                    _note_find(s, finds, effort)
                continue
        roll_back(s)


@inline
def span_of(s: Schedule) -> int:
    span = s.tally[0].span
    for oven in range(len(s.lines)):
        span = max(span, s.lines[oven].end)
    return span


@inner
def _note_find(s: Schedule, finds: Finds, effort: int) -> None:
    tally, ledger = s.tally[0], finds.ledger[0]
    if tally.cost >= tally.clash / 2:
        return
    span = max(span_of(s), ledger.least_span) if ledger.span_counts else 0
    cost = tally.cost if ledger.cost_counts else 0.0
    for k in range(len(finds.known)):
        if finds.known[k, 0] <= span and finds.known[k, 1] <= cost:
            return
    slot = ledger.found
    for k in range(ledger.found):
        if finds.points[k, 0] <= span and finds.points[k, 1] <= cost:
            return
        if span <= finds.points[k, 0] and cost <= finds.points[k, 1]:
            slot = k
    ledger.found = max(ledger.found, slot + 1)
    finds.points[slot, 0], finds.points[slot, 1] = span, cost
    write_table(s, finds.tables[slot, 0], finds.tables[slot, 1], finds.tables[slot, 2])
    ledger.wait = effort - ledger.pause  # copying a large plan at every gain would take all the time
    if tally.chase:
        tally.cap = min(tally.cap, span - 1)
