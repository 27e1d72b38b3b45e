"""The time-indexed relaxation, for any shop: each oven on its own takes the most profitable path through time.

An arc is a batch of one recipe, chosen by a knapsack on each lot's price less its cost at that end. A lot may
also run past the horizon, at what it would cost there, so no horizon is too short to give a bound.
"""

from typing import NamedTuple

import numpy as np

from solver.bounds.ascent import Ascent, ascend
from solver.bounds.knapsack import add_item, was_taken
from solver.compiled import Flags, Floats, Ints, Records, by_reference, fields, inline, inner, kernel

# `release` is a cell; `due`, `alone` and `latest` are ticks from the first cell.
# Lots come by recipe, then by rising time.
LOT = fields("demand time max_time release due alone latest", "late_weight early_weight beyond")
KIND = fields("copies room load_time available setup")  # ovens that are alike
RECIPE = fields("first last setup listed")
CURSOR = fields("kind end horizon cell makespan proven", "value")
IDLE, EMPTY = -1, -2
SHORTLIST_CELLS = 16


class Calendar(NamedTuple):
    lots: Records
    kinds: Records
    recipes: Records
    allowed: Flags  # [kind, lot]
    length: Ints  # [kind, lot], in cells
    opens: Ints  # [kind, cell]: what ends in this cell must not begin before that one
    changeover: Ints  # [setup, setup], in cells
    best: Floats  # [cell, setup]: the most profit with the oven free by then
    entry: Floats  # [cell, setup]: the same, ready to start a batch then
    came: Ints  # [(recipe, its longest lot, setup before entry), cell, setup]
    ends: Floats  # [(this step, running mean), power, lot]: sums of the cells in which the lot ends
    earned: Floats  # [cell]: by all ovens
    tables: Floats  # [(estimate, exact), item, room]
    items: Ints  # [(estimate, exact), item]
    shortlist: Ints  # for each recipe, from its `first` to `listed`: the lots that may pay in these cells
    profits: Floats  # [item]
    cursor: Records


@kernel
def ascend_calendar(calendar: Calendar, ascent: Ascent, effort: int, steps: int) -> None:
    """Goes on until the ascent has so many steps, or about so many lots are looked at, even in mid-path."""
    c = by_reference(calendar)
    cursor = c.cursor[0]
    while effort > 0 and ascent.state[0].steps < steps:
        if cursor.kind == 0 and cursor.end == 0:
            _begin_step(c, ascent)
        effort -= _advance(c, ascent.prices)
        cursor.end += 1
        if cursor.end > cursor.horizon:
            _trace(c, ascent)
            cursor.kind, cursor.end = (cursor.kind + 1) % len(c.kinds), 0
            if cursor.kind == 0:
                _end_step(c, ascent)


@inner
def _begin_step(c: Calendar, ascent: Ascent) -> None:
    cursor = c.cursor[0]
    cursor.value = 0.0
    for lot in range(len(c.lots)):
        ascent.uses[lot] = ascent.prices[lot] > c.lots[lot].beyond
        for power in range(3):
            c.ends[0, power, lot] = ascent.uses[lot] * (cursor.horizon + 1.0) ** power
        cursor.value += min(ascent.prices[lot], c.lots[lot].beyond)
    for cell in range(cursor.horizon + 1):
        c.earned[cell] = 0.0


@inner
def _end_step(c: Calendar, ascent: Ascent) -> None:
    cursor = c.cursor[0]
    if cursor.makespan:
        # Until the ovens can earn all prices, they cannot be done. Only the prices' proportions matter.
        while cursor.proven <= cursor.horizon and c.earned[cursor.proven] < cursor.value * (1 - 1e-9):
            cursor.proven += 1
        mean = 0.0
        for lot in range(len(c.lots)):
            mean += ascent.uses[lot] / len(c.lots)
        for lot in range(len(c.lots)):
            ascent.uses[lot] += 1 - mean
    share = ascend(ascent, cursor.value - c.earned[cursor.horizon])
    for power in range(3):
        for lot in range(len(c.lots)):
            c.ends[1, power, lot] += share * (c.ends[0, power, lot] - c.ends[1, power, lot])


@inner
def _advance(c: Calendar, prices: Floats) -> int:
    """Settles the batches that end in the cursor's cell. Returns the effort."""
    cursor, setups = c.cursor[0], len(c.changeover)
    kind, end, effort, most = c.kinds[cursor.kind], cursor.end, setups * setups // 4 + 1, 0.0
    for setup in range(setups):
        c.best[end, setup], c.came[0, end, setup] = c.best[end - 1, setup] if end else -np.inf, IDLE
    if end == kind.available:
        c.best[end, kind.setup] = 0.0
    for index in range(len(c.recipes)) if end > kind.available else range(0):
        if (end - kind.available - 1) % SHORTLIST_CELLS == 0:
            effort += _shortlist(c, prices, index, end, SHORTLIST_CELLS)
        effort += _try_recipe(c, prices, index)
    for setup in range(setups):
        most = max(most, c.best[end, setup])
        c.entry[end, setup] = -np.inf
        for before in range(setups):
            begin = end - c.changeover[before, setup]
            if begin >= c.opens[cursor.kind, end + 1] and c.best[begin, before] > c.entry[end, setup]:
                c.entry[end, setup], c.came[2, end, setup] = c.best[begin, before], before
    c.earned[end] += kind.copies * most
    return effort


@inline
def _try_recipe(c: Calendar, prices: Floats, index: int) -> int:
    """One knapsack over rising oven times estimates every length; it is redone only where that may mislead."""
    recipe, cursor = c.recipes[index], c.cursor[0]
    kind, end, room = cursor.kind, cursor.end, c.kinds[cursor.kind].room
    if len(c.changeover) > 1:  # even a batch that earns nothing may shorten the way to another recipe
        start = end - c.length[kind, recipe.first]
        if start >= c.opens[kind, end] and c.entry[start, recipe.setup] > c.best[end, recipe.setup]:
            _arrive(c, index, EMPTY, c.entry[start, recipe.setup])
    count, effort = _collect(c, prices, index, end), 2 + (recipe.listed - recipe.first) // 2
    release, max_time = 0, c.lots[recipe.last - 1].time
    for item in range(count):
        lot = c.lots[c.items[0, item]]
        add_item(c.tables[0], item, room + 1, lot.demand, c.profits[item])
        release, max_time = max(release, lot.release), min(max_time, lot.max_time)
        if item + 1 < count and c.lots[c.items[0, item + 1]].time == lot.time:
            continue
        start = end - c.length[kind, c.items[0, item]]
        before, profit = c.entry[start, recipe.setup], c.tables[0, item + 1, room]
        if before + profit > c.best[end, recipe.setup]:
            if (release > start or max_time < lot.time) and not _keeps_rules(c, item, start):
                profit = c.tables[1, _pack_exactly(c, item, start), room]
                effort += item * (2 + room // 16)
            if before + profit > c.best[end, recipe.setup]:
                _arrive(c, index, c.items[0, item], before + profit)
    return effort + count * (3 + room // 16)


@inline
def _arrive(c: Calendar, recipe: int, longest: int, profit: float) -> None:
    end, setup = c.cursor[0].end, c.recipes[recipe].setup
    c.best[end, setup], c.came[0, end, setup], c.came[1, end, setup] = profit, recipe, longest


@inline
def _profit(c: Calendar, prices: Floats, index: int, end: int, cells: int) -> float:
    """The most that the lot earns by ending in so many cells from `end`; 0 if it cannot."""
    lot, cell = c.lots[index], c.cursor[0].cell
    first, last = end * cell, (end + cells) * cell - 1
    cost = max(0.0, lot.late_weight * (max(first, lot.alone) - lot.due), lot.early_weight * (lot.due - last))
    return (prices[index] - cost) * ((lot.alone <= last) & (first <= lot.latest))


@inner
def _shortlist(c: Calendar, prices: Floats, index: int, end: int, cells: int) -> int:
    recipe = c.recipes[index]
    listed, allowed = recipe.first, c.allowed[c.cursor[0].kind]
    for lot in range(recipe.first, recipe.last):
        c.shortlist[listed] = lot
        listed += (_profit(c, prices, lot, end, cells) > 0) & allowed[lot]
    recipe.listed = listed
    return (recipe.last - recipe.first) // 2


@inline
def _collect(c: Calendar, prices: Floats, recipe: int, end: int) -> int:
    """Lists the recipe's lots that could end in this cell at a profit."""
    kind, count = c.cursor[0].kind, 0
    for index in c.shortlist[c.recipes[recipe].first : c.recipes[recipe].listed]:
        c.items[0, count], c.profits[count] = index, _profit(c, prices, index, end, 1)
        count += (c.profits[count] > 0) & (
            end - c.length[kind, index] >= max(c.opens[kind, end], c.lots[index].release)
        )
    return count


@inline
def _may_join(c: Calendar, item: int, longest: int, start: int) -> bool:
    lot = c.lots[c.items[0, item]]
    return lot.release <= start and lot.max_time >= c.lots[c.items[0, longest]].time


@inline
def _keeps_rules(c: Calendar, longest: int, start: int) -> bool:
    room = c.kinds[c.cursor[0].kind].room
    for item in range(longest, -1, -1):
        if was_taken(c.tables[0], item, room):
            if not _may_join(c, item, longest, start):
                return False
            room -= c.lots[c.items[0, item]].demand
    return True


@inner
def _pack_exactly(c: Calendar, longest: int, start: int) -> int:
    count, room = 0, c.kinds[c.cursor[0].kind].room
    for item in range(longest + 1):
        if _may_join(c, item, longest, start):
            add_item(c.tables[1], count, room + 1, c.lots[c.items[0, item]].demand, c.profits[item])
            c.items[1, count] = c.items[0, item]
            count += 1
    return count


@inner
def _trace(c: Calendar, ascent: Ascent) -> None:
    """Counts the lots on this kind of oven's best path."""
    cursor = c.cursor[0]
    kind, end, setup = c.kinds[cursor.kind], cursor.horizon, 0
    for other in range(len(c.changeover)):
        setup = other if c.best[end, other] > c.best[end, setup] else setup
    while end > kind.available:
        recipe, longest = c.came[0, end, setup], c.came[1, end, setup]
        if recipe == IDLE:
            end -= 1
            continue
        start = end - c.length[cursor.kind, c.recipes[recipe].first if longest == EMPTY else longest]
        if longest != EMPTY:
            _shortlist(c, ascent.prices, recipe, end, 1)
            item, room = _collect(c, ascent.prices, recipe, end) - 1, kind.room
            while c.items[0, item] != longest:
                item -= 1
            for row in range(_pack_exactly(c, item, start) - 1, -1, -1):
                if was_taken(c.tables[1], row, room):
                    ascent.uses[c.items[1, row]] += kind.copies
                    for power in range(3):
                        c.ends[0, power, c.items[1, row]] += kind.copies * end**power
                    room -= c.lots[c.items[1, row]].demand
        before = c.came[2, start, setup]
        end, setup = start - c.changeover[before, setup], before
