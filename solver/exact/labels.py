"""Dynamic programming over subsets of lots, for the objectives under which earlier is never worse.

A label is a partial plan: the lots done, when its oven is free, its makespan and its cost. Ovens are filled one
after another. A label dies if another with the same lots is no worse in anything, or if a known plan is as good
as any that it could lead to.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    NEVER,
    NONE,
    Floats,
    Ints,
    Records,
    ShopData,
    by_reference,
    earliest_end_of_times,
    fields,
    inline,
    inner,
    kernel,
)

LABEL = fields("done count oven free setup span parent next_alike next_waiting", "cost")
FRAME = fields("lot members load time max_time release")  # a batch being put together
STATUS = fields("labels bucket span_counts fill_up")


class Labelling(NamedTuple):
    data: ShopData
    labels: Records  # label 0 is unused, so that 0 can end a list
    alike: Ints  # [hash of the lots done]: a list of labels
    waiting: Ints  # [oven × (lots + 1) + lots done]: a list of labels to extend
    known: Floats  # [plan, (span, cost)]
    later: Ints  # [oven, lot]: its earliest end in any later oven
    by_time: Ints  # lots by recipe, then longest first
    by_ratio: Ints  # lots by Smith's rule on room × time
    frames: Records
    status: Records


@kernel
def extend_labels(labelling: Labelling, effort: int) -> bool:
    """Goes on for so many batches. Returns False if the labels have run out of room."""
    w = by_reference(labelling)
    status, lots = w.status[0], len(w.data.lots)
    while effort > 0 and status.bucket < len(w.waiting):
        index = w.waiting[status.bucket]
        if index == 0 or status.bucket % (lots + 1) == lots:
            status.bucket += 1
            continue
        label = w.labels[index]
        w.waiting[status.bucket] = label.next_waiting
        effort -= 1
        if label.cost < np.inf and _promising(w, label.done, label.oven, label.free, label.span, label.cost):
            effort -= _add_batches(w, index)
            if label.oven + 1 < len(w.data.ovens):
                oven = w.data.ovens[label.oven + 1]
                _add(w, index, (0, 0), label.oven + 1, oven.available, oven.setup, label.span, label.cost)
        if status.labels == len(w.labels):
            return False
    return True


@inner
def _add_batches(w: Labelling, parent: int) -> int:
    """Extends the label by every batch of its remaining lots. Returns how many there were."""
    label, lots, frames = w.labels[parent], w.data.lots, w.frames
    capacity, depth, tried = w.data.ovens[label.oven].capacity, 0, 0
    frames[0].lot, frames[0].members, frames[0].max_time = 0, 0, NEVER
    while depth >= 0:
        frame = frames[depth]
        if frame.lot == len(lots):
            depth -= 1
            continue
        index = frame.lot
        lot = lots[index]
        frame.lot += 1
        time, max_time = max(frame.time, lot.time), min(frame.max_time, lot.max_time)
        if label.done >> index & 1 or frame.load + lot.demand > capacity or time > max_time:
            continue
        if not w.data.allowed[index, label.oven] or (depth and lot.recipe != lots[frames[0].lot - 1].recipe):
            continue
        depth += 1
        batch = frames[depth]
        batch.lot, batch.members, batch.load = index + 1, frame.members | 1 << index, frame.load + lot.demand
        batch.time, batch.max_time, batch.release = time, max_time, max(frame.release, lot.release)
        change = w.data.changeover[label.setup, lot.setup]
        end = earliest_end_of_times(w.data, label.oven, label.free, change, batch.release, time)
        tried += 1
        if not (w.status[0].fill_up and _has_room(w, parent, depth, end)):
            cost = label.cost
            for level in range(depth):
                member = lots[frames[level].lot - 1]
                cost += member.late_weight * max(0, end - member.due)
            span = max(label.span, end) * w.status[0].span_counts
            _add(w, parent, (batch.members, depth), label.oven, end, lot.setup, span, cost)
    return tried


@inline
def _has_room(w: Labelling, parent: int, depth: int, end: int) -> bool:
    """Whether another lot could join without delaying the batch. On one oven without changeovers it should."""
    label, batch, oven = w.labels[parent], w.frames[depth], w.data.ovens[0]
    recipe, start = w.data.lots[batch.lot - 1].recipe, end - batch.time - oven.load_time
    for index in range(len(w.data.lots)):
        lot = w.data.lots[index]
        if not (label.done | batch.members) >> index & 1 and batch.load + lot.demand <= oven.capacity:  # noqa: SIM102
            if lot.time <= batch.time <= lot.max_time and lot.release <= start and lot.recipe == recipe:
                return True
    return False


@inner
def _add(
    w: Labelling, parent: int, batch: tuple[int, int], oven: int, free: int, setup: int, span: int, cost: float
) -> None:
    """`batch` is (lots as bits, how many)."""
    status, done, count = w.status[0], w.labels[parent].done | batch[0], w.labels[parent].count + batch[1]
    slot = (done ^ done >> 17 ^ (done * 40503 + oven * 9176) >> 3) % len(w.alike)
    index, beaten = w.alike[slot], NONE
    while index:
        other = w.labels[index]
        if other.done == done and other.oven == oven and other.setup == setup:
            if other.free <= free and other.span <= span and other.cost <= cost:
                return
            if free <= other.free and span <= other.span and cost <= other.cost:
                other.cost, beaten = np.inf, index
        index = other.next_alike
    if beaten == NONE:
        if status.labels == len(w.labels) or not _promising(w, done, oven, free, span, cost):
            return
        beaten, bucket = status.labels, oven * (len(w.data.lots) + 1) + count
        status.labels += 1
        w.labels[beaten].next_alike, w.labels[beaten].next_waiting = w.alike[slot], w.waiting[bucket]
        w.alike[slot] = w.waiting[bucket] = beaten
    label = w.labels[beaten]
    label.done, label.count, label.oven, label.free, label.setup = done, count, oven, free, setup
    label.span, label.cost, label.parent = span, cost, parent


@inner
def _promising(w: Labelling, done: int, oven: int, free: int, span: int, cost: float) -> bool:
    """False if a known plan is as good as bounds on what the remaining lots must add."""
    spec, lots = w.data.ovens[oven], w.data.lots
    last_oven = oven == len(w.data.ovens) - 1
    alone = pooled = busy = 0.0
    for index in w.by_ratio:
        if done >> index & 1:
            continue
        lot, end = lots[index], w.later[oven, index]
        length = lot.time + spec.load_time
        if w.data.allowed[index, oven]:
            end = min(end, max(free, lot.release) + length)
        if end == NEVER:
            return False
        span = max(span, end)
        if end > lot.due:
            area = length * (lot.demand / spec.capacity)
            alone += lot.late_weight * (end - lot.due)
            pooled += lot.late_weight * (free + busy + (area + length) / 2 - lot.due)
            busy += area
    cost += max(alone, pooled * (1 - 1e-12)) if last_oven else alone
    if last_oven and w.status[0].span_counts:
        span = max(span, _least_end(w, done, oven, free))
    for plan in range(len(w.known)):
        if w.known[plan, 0] <= span * w.status[0].span_counts and w.known[plan, 1] < cost + 1 - 1e-6 - 1e-12 * cost:
            return False
    return True


@inline
def _least_end(w: Labelling, done: int, oven: int, free: int) -> int:
    """If the remaining lots could be split, longest first would fill the fewest and shortest batches."""
    spec, recipe, room, end = w.data.ovens[oven], NONE, 0, free
    for index in w.by_time:
        lot = w.data.lots[index]
        if not done >> index & 1:
            if lot.recipe != recipe:
                recipe, room, end = lot.recipe, spec.capacity, end + lot.time + spec.load_time
            room -= lot.demand
            if room < 0:
                room, end = room + spec.capacity, end + lot.time + spec.load_time
    return end if recipe != NONE else 0
