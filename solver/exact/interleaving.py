"""Every plan of a small two-stage shop, those too in which batches take turns on the station.

The outer search lists the ovens' sequences of batches. For each that could beat the best plan, the inner one
lists the orders of the station, holding batches back as far as the waiting limits demand.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    NEVER,
    Flags,
    Ints,
    Problem,
    Records,
    ShopData,
    Timetable,
    by_reference,
    earliest_end_of_times,
    fields,
    inline,
    inner,
    kernel,
    new_timetable,
    records,
)
from solver.running import Run, Worker

GROUP = fields("time release setup")  # by set of lots
LEVEL = fields("left oven members end")  # a batch, and the lots left before it
STATUS = fields("depth best found effort station_free complete")
SLICE = 100_000
MOST_TURNS = 2_000_000  # tried for one set of sequences


class Enumeration(NamedTuple):
    data: ShopData
    alone: Ints
    groups: Records
    valid: Flags  # [oven, set of lots]
    levels: Records
    home: Ints  # [lot]: its level
    turns: Ints  # [depth]: a lot
    ends: Ints  # [depth, level]: with the turns so far
    starts: Ints  # [lot]
    status: Records
    table: Timetable


def enumerate_two_stage(run: Run) -> Worker:
    work = _new_enumeration(run.problem)
    status = work.status[0]
    while status.depth >= 0:
        status.best, status.found, status.effort = run.incumbent.best.span, False, SLICE
        _list_sequences(work)
        if status.found:
            run.incumbent.offer(work.table)
        yield
    if status.complete:
        run.incumbent.declare_complete()


def _new_enumeration(problem: Problem) -> Enumeration:
    data, lots, count = problem.data, problem.data.lots, len(problem.lots)
    member = (np.arange(2**count)[:, None] >> np.arange(count) & 1) == 1

    def most(values: Ints) -> Ints:
        return np.where(member, values, -NEVER).max(axis=1)

    groups, levels, status = records(2**count, GROUP), records(count + 1, LEVEL), records(1, STATUS)
    groups.time, groups.release, groups.setup = most(lots.time), most(lots.release), most(lots.setup)
    valid = (most(lots.recipe) == -most(-lots.recipe)) & (groups.time <= -most(-lots.max_time))
    valid &= member @ lots.finishing <= most(lots.finishing + lots.max_wait)
    valid = valid & (member @ lots.demand <= data.ovens.capacity[:, None]) & ~(~data.allowed.T @ member.T)
    levels[0].left, status.station_free, status.complete = 2**count - 1, problem.station_stops[0].end, True
    home, turns, starts = np.zeros((3, count + 1), np.int64)
    ends = np.zeros((count + 1, count), np.int64)
    return Enumeration(
        data,
        problem.alone.earliest_out,
        groups,
        np.ascontiguousarray(valid),
        levels,
        home,
        turns,
        ends,
        starts,
        status,
        new_timetable(count),
    )


@kernel
def _list_sequences(enumeration: Enumeration) -> None:
    w = by_reference(enumeration)
    status = w.status[0]
    while status.effort > 0 and status.depth >= 0:
        level = w.levels[status.depth]
        level.members = (level.members - 1) & level.left
        if level.members == 0:
            level.oven += 1
            status.depth -= level.oven == len(w.data.ovens)
        elif w.valid[level.oven, level.members]:
            status.effort -= 1
            level.end = _end_of(w, status.depth, w.levels[max(0, status.depth - 1)].end, 0)
            for lot in range(len(w.alone)):
                if level.members >> lot & 1:
                    w.home[lot] = status.depth
            if _least_span(w) >= status.best:
                continue
            if level.members == level.left:
                _list_turns(w, status.depth + 1)
            else:
                status.depth += 1
                deeper = w.levels[status.depth]
                deeper.left, deeper.oven, deeper.members = level.left ^ level.members, level.oven, 0


@inline
def _end_of(w: Enumeration, depth: int, previous_end: int, least: int) -> int:
    oven, group = w.levels[depth].oven, w.groups[w.levels[depth].members]
    spec = w.data.ovens[oven]
    free, setup = spec.available, spec.setup
    if depth and w.levels[depth - 1].oven == oven:
        free, setup = previous_end, w.groups[w.levels[depth - 1].members].setup
    release = max(group.release, least - group.time - spec.load_time)
    return earliest_end_of_times(w.data, oven, free, w.data.changeover[setup, group.setup], release, group.time)


@inner
def _least_span(w: Enumeration) -> int:
    """The station without waiting limits, with the remaining lots out as soon as they could be."""
    level, lots, out = w.levels[w.status[0].depth], w.data.lots, w.starts
    for lot in range(len(lots)):
        out[lot] = w.levels[w.home[lot]].end
        if (level.left ^ level.members) >> lot & 1:
            out[lot] = w.alone[lot]
            if level.oven == len(w.data.ovens) - 1:
                out[lot] = max(out[lot], level.end + lots[lot].time + w.data.ovens[level.oven].load_time)
    span = 0
    for lot in range(len(lots)):
        end = out[lot]
        for other in range(len(lots)):
            end += lots[other].finishing if out[other] >= out[lot] else 0
        span = max(span, end)
    return span


@inner
def _list_turns(w: Enumeration, batches: int) -> None:
    lots, status = w.data.lots, w.status[0]
    waiting = 0
    for lot in range(len(lots)):
        waiting |= (lots[lot].finishing > 0) << lot
    for level in range(batches):
        w.ends[0, level] = w.levels[level].end
    depth, w.turns[0], tried = 0, -1, 0
    while depth >= 0:
        w.turns[depth] += 1
        lot = w.turns[depth]
        if lot == len(lots):
            depth -= 1
            waiting |= 1 << w.turns[depth] if depth >= 0 else 0
        elif waiting >> lot & 1:
            status.effort -= 1
            tried += 1
            if tried > MOST_TURNS:
                status.complete = False
                return
            span = _settle(w, batches, depth + 1, waiting ^ 1 << lot)
            if span < status.best and waiting == 1 << lot:
                _keep(w, depth + 1, span)
            elif span < status.best:
                waiting ^= 1 << lot
                depth += 1
                w.turns[depth] = -1


@inner
def _settle(w: Enumeration, batches: int, turns: int, waiting: int) -> int:
    """Times these turns, holding batches back until no lot waits too long. Returns the least makespan then."""
    lots, ends, status = w.data.lots, w.ends[turns], w.status[0]
    for level in range(batches):
        ends[level] = w.ends[turns - 1, level]
    for _ in range(10_000):
        span, free, settled = 0, status.station_free, True
        for level in range(batches):
            ends[level] = _end_of(w, level, ends[max(0, level - 1)], ends[level])
            span = max(span, ends[level])
        for turn in range(turns):
            lot = w.turns[turn]
            w.starts[lot] = free = max(free, ends[w.home[lot]])
            if free - lots[lot].max_wait > ends[w.home[lot]]:
                ends[w.home[lot]], settled = free - lots[lot].max_wait, False
            free += lots[lot].finishing
        done = free
        for lot in range(len(lots)):
            if waiting >> lot & 1:
                done += lots[lot].finishing
                if free - lots[lot].max_wait > ends[w.home[lot]]:
                    ends[w.home[lot]], settled = free - lots[lot].max_wait, False
        if settled or max(span, done) >= status.best:
            return max(span, done)
    status.complete = False
    return NEVER


@inner
def _keep(w: Enumeration, turns: int, span: int) -> None:
    w.status[0].best, w.status[0].found = span, True
    for lot in range(len(w.alone)):
        w.table.oven[lot], w.table.out[lot] = w.levels[w.home[lot]].oven, w.ends[turns, w.home[lot]]
        w.table.finishing[lot] = w.starts[lot]
