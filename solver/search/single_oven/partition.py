"""Annealing for a single oven whose lots are all ready, where the batches alone decide the cost.

Smith's rule orders the batches on each side of the due date (for total completion time all are late), so
two batches on one side cost min(weight × the other's length) whatever else is there. A move is priced
by one pass over the batches, with no order to keep. For makespan a batch costs just its length.
"""

import math
from typing import NamedTuple

from solver.compiled import (
    NONE,
    Floats,
    RandomState,
    Records,
    by_reference,
    fields,
    inline,
    inner,
    kernel,
    random_below,
    random_step,
    uniform,
    vectorised,
)

LATE, EARLY = 0, 1
LOT = fields("demand batch next", "length late_weight early_weight")
BATCH = fields("first load side", "length late_weight early_weight")
TOTALS = fields("batches capacity sides fixed", "rent")


class Partition(NamedTuple):
    lots: Records  # by rising length
    batches: Records  # those in use come first; the last two are drafts
    length: Floats  # [side, column]: `fixed` batches that no move touches, then these; 0 on the other side
    weight: Floats  # [side, column]
    totals: Records
    rng: RandomState


@kernel
def anneal_partition(partition: Partition, hot: float, cold: float, moves: int) -> float:
    """The lots' batches must be numbered from 0 without gaps, and have their sides. Returns the change in cost."""
    p = by_reference(partition)
    totals, count = p.totals[0], len(p.lots)
    _link_all(p)
    temperature, cooling, gained = hot, (cold / hot) ** (1 / moves), 0.0
    for move in range(moves):
        temperature *= cooling if move < 0.95 * moves else 0.99  # the end is a descent
        temperature = max(temperature, 1e-9)
        lot = random_below(p.rng, count)
        other = lot + random_step(p.rng, count)
        if uniform(p.rng) < 0.07:
            other = NONE
        elif not (0 <= other < count and p.lots[other].batch != p.lots[lot].batch):
            continue
        home, host = p.lots[lot].batch, totals.batches if other == NONE else p.lots[other].batch
        leaving, coming = _choose(p, lot, other)
        if not _draft(p, home, host, leaving, coming):
            continue
        change = _price(p, home, host)
        if change <= 0 or (change < 20 * temperature and change < -temperature * math.log(1 - uniform(p.rng))):
            _apply(p, home, host, leaving, coming)
            gained += change
    return gained


@inner
def _link_all(p: Partition) -> None:
    totals = p.totals[0]
    totals.batches = 0
    for index in range(len(p.batches)):
        p.batches[index].first = NONE
    for lot in range(len(p.lots)):
        _link(p, lot, p.lots[lot].batch)
        totals.batches = max(totals.batches, p.lots[lot].batch + 1)
    for index in range(totals.batches):
        _renew(p, index, p.batches[index].side)


@inline
def _choose(p: Partition, lot: int, other: int) -> tuple[tuple[int, int], tuple[int, int]]:
    """Up to two lots that leave the lot's batch, and up to two that come from the other's."""
    kind = uniform(p.rng)
    if other == NONE:  # to a new batch; or no lot moves, and the batch may change sides
        return (NONE if kind < 0.4 else lot, _mate(p, lot) if kind > 0.8 else NONE), (NONE, NONE)
    room = p.totals[0].capacity - p.batches[p.lots[other].batch].load
    if kind < 0.5 and p.lots[lot].demand <= room:
        return (lot, _mate(p, lot) if kind < 0.1 else NONE), (NONE, NONE)
    kind = uniform(p.rng)
    return (lot, _mate(p, lot) if kind < 0.15 else NONE), (other, _mate(p, other) if kind < 0.5 else NONE)


@inline
def _mate(p: Partition, lot: int) -> int:
    """Another lot of its batch, or NONE."""
    mate = lot
    for _ in range(1 + random_below(p.rng, 3)):
        mate = p.lots[mate].next
        if mate == NONE:
            mate = p.batches[p.lots[lot].batch].first
    return NONE if mate == lot else mate


@inline
def _size(p: Partition, pair: tuple[int, int]) -> int:
    return (p.lots[pair[0]].demand if pair[0] != NONE else 0) + (p.lots[pair[1]].demand if pair[1] != NONE else 0)


@inline
def _draft(p: Partition, home: int, host: int, leaving: tuple[int, int], coming: tuple[int, int]) -> bool:
    shift, capacity = _size(p, leaving) - _size(p, coming), p.totals[0].capacity
    if host == p.totals[0].batches:
        _gather(p, host, host, NONE, NONE)
    if p.batches[host].load + shift > capacity or p.batches[home].load - shift > capacity:
        return False
    one, two = len(p.batches) - 2, len(p.batches) - 1
    _gather(p, one, home, leaving[0], leaving[1])
    _gather(p, two, host, coming[0], coming[1])
    for k in range(2):
        _count_in(p, one, coming[k])
        _count_in(p, two, leaving[k])
    return True


@inline
def _gather(p: Partition, target: int, source: int, without: int, and_without: int) -> None:
    batch, lot = p.batches[target], p.batches[source].first
    batch.load, batch.side = 0, p.batches[source].side
    batch.length = batch.late_weight = batch.early_weight = 0.0
    while lot != NONE:
        if lot != without and lot != and_without:
            _count_in(p, target, lot)
        lot = p.lots[lot].next


@inline
def _count_in(p: Partition, index: int, member: int) -> None:
    if member != NONE:
        batch, lot = p.batches[index], p.lots[member]
        batch.load += lot.demand
        batch.length = max(batch.length, lot.length)
        batch.late_weight += lot.late_weight
        batch.early_weight += lot.early_weight


@inline
def _price(p: Partition, home: int, host: int) -> float:
    """The change in cost, with the drafts on whichever sides are best."""
    one, two = len(p.batches) - 2, len(p.batches) - 1
    if p.batches[host].length and _same(p, one, home) and _same(p, two, host):
        return 0.0
    _hide(p, home)
    _hide(p, host)
    first, second = p.batches[home].side, p.batches[host].side
    old = _costs(p, first, home, host)
    before = old[0] + (old[1] + _pair(p, first, home, host) if first == second else _costs(p, second, host, host)[0])
    late = _costs(p, LATE, one, two)
    after, first, second = late[0] + late[1] + _pair(p, LATE, one, two), LATE, LATE
    if p.totals[0].sides == 2:
        early = _costs(p, EARLY, one, two)
        if early[0] + late[1] < after:
            after, first, second = early[0] + late[1], EARLY, LATE
        if late[0] + early[1] < after:
            after, first, second = late[0] + early[1], LATE, EARLY
        if early[0] + early[1] + _pair(p, EARLY, one, two) < after:
            after, first, second = early[0] + early[1] + _pair(p, EARLY, one, two), EARLY, EARLY
    p.batches[one].side, p.batches[two].side = first, second
    _show(p, home)
    _show(p, host)
    return after - before


@inline
def _same(p: Partition, one: int, two: int) -> bool:
    a, b = p.batches[one], p.batches[two]
    return a.length == b.length and a.late_weight == b.late_weight and a.early_weight == b.early_weight


@inline
def _weight(p: Partition, side: int, index: int) -> float:
    return p.batches[index].late_weight if side == LATE else p.batches[index].early_weight


@inline
def _pair(p: Partition, side: int, one: int, two: int) -> float:
    return min(_weight(p, side, one) * p.batches[two].length, _weight(p, side, two) * p.batches[one].length)


@vectorised
def _costs(p: Partition, side: int, one: int, two: int) -> tuple[float, float]:
    """What each of two batches would add on this side, to the batches shown there."""
    length, weight = p.length[side], p.weight[side]
    p1, w1, p2, w2 = p.batches[one].length, _weight(p, side, one), p.batches[two].length, _weight(p, side, two)
    rent = p.totals[0].rent
    first, second = (p1 * (w1 + rent), p2 * (w2 + rent)) if side == LATE else (0.0, 0.0)
    for index in range(0 if rent else p.totals[0].fixed + p.totals[0].batches):
        first += min(w1 * length[index], p1 * weight[index])
        second += min(w2 * length[index], p2 * weight[index])
    return first, second


@inline
def _hide(p: Partition, index: int) -> None:
    column = p.totals[0].fixed + index
    p.length[LATE, column] = p.length[EARLY, column] = 0.0


@inline
def _show(p: Partition, index: int) -> None:
    side, column = p.batches[index].side, p.totals[0].fixed + index
    p.length[side, column], p.weight[side, column] = p.batches[index].length, _weight(p, side, index)


@inline
def _link(p: Partition, lot: int, index: int) -> None:
    p.lots[lot].batch, p.lots[lot].next, p.batches[index].first = index, p.batches[index].first, lot


@inner
def _move(p: Partition, lot: int, index: int) -> None:
    if lot == NONE:
        return
    batch = p.batches[p.lots[lot].batch]
    if batch.first == lot:
        batch.first = p.lots[lot].next
    else:
        before = batch.first
        while p.lots[before].next != lot:
            before = p.lots[before].next
        p.lots[before].next = p.lots[lot].next
    _link(p, lot, index)


@inner
def _apply(p: Partition, home: int, host: int, leaving: tuple[int, int], coming: tuple[int, int]) -> None:
    totals = p.totals[0]
    for k in range(2):
        _move(p, leaving[k], host)
        _move(p, coming[k], home)
    totals.batches += host == totals.batches and leaving[0] != NONE
    _renew(p, home, p.batches[len(p.batches) - 2].side)
    _renew(p, host, p.batches[len(p.batches) - 1].side)
    if p.batches[home].first == NONE:
        totals.batches -= 1
        last = totals.batches
        while p.batches[last].first != NONE:
            _move(p, p.batches[last].first, home)
        _renew(p, home, p.batches[last].side)
        _hide(p, last)


@inner
def _renew(p: Partition, index: int, side: int) -> None:
    _gather(p, index, index, NONE, NONE)
    p.batches[index].side = side
    _hide(p, index)
    _show(p, index)
