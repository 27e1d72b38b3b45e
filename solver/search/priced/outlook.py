"""What the lots' prices say about the future: what an oven's time is worth, and what a lot loses by still waiting.

A lot earns its price less its cost. The worth of an oven from some moment on is the most that it could earn then, if it
had all lots to itself. A lot's regret is by how much its cheapest place from then on, with the room that it takes
there, exceeds its price. Both are estimates, from one sweep back through cells of time.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.bounds import add_item, coarsened
from solver.compiled import (
    ANY_END,
    NEVER,
    Floats,
    Ints,
    Load,
    Problem,
    RecordArray,
    ShopData,
    add_to_load,
    by_reference,
    changeover_price,
    changeover_time,
    clear_load,
    cycle_price,
    earliest_slot,
    inline,
    inner,
    kernel,
    lot_cost,
    lot_cycle_time,
    may_use,
)
from solver.search.priced.settings import SETTINGS


class Outlook(NamedTuple):
    """Cell `n` begins at the tick `origin + n * cell_ticks`. Nothing is earned from the last cell on."""

    data: ShopData
    prices: Floats  # [lot]
    origin: int
    cell_ticks: int
    by_time: Ints  # the lots, by recipe and then by oven time
    recipe_starts: Ints  # where each recipe begins in `by_time`, and at last where that ends
    kind: Ints  # [oven]: ovens of one kind can run the same batches at the same times
    example: Ints  # [kind]: one of its ovens

    worth: Floats  # [kind, setup, cell]: of an oven that is then free and set up so
    regret: Floats  # [cell, lot]: of a lot that does not start before then

    ready_worth: Floats  # as `worth`, for an oven whose next batch has that setup, with the changeover done
    demand: Ints  # [lot], in the knapsack's unit
    room: Ints  # [recipe, oven], in that unit
    knapsack: Floats
    load: RecordArray[Load]  # one record


def new_outlook(problem: Problem, prices: Floats, last_out: int) -> Outlook:
    """Before its sweep. `last_out` is the end of a good plan."""
    data = problem.data
    lots = data.lots
    kind, example = _kinds_of_oven(data)
    origin = int(max(data.ovens.available.min(), lots.release.min() - data.changeover.max()))
    ticks = (last_out - origin) * (1 + SETTINGS.horizon_margin)
    affordable_cells = SETTINGS.most_looks / (len(lots) * len(example))
    cell_ticks = max(1, math.ceil(ticks / min(SETTINGS.most_cells, affordable_cells)))
    cells = math.ceil(ticks / cell_ticks) + 2

    by_time = np.lexsort((lots.time, lots.recipe))
    recipe_starts = np.r_[np.flatnonzero(np.diff(lots.recipe[by_time], prepend=-1)), len(lots)]
    demand, rooms = coarsened(lots.demand, data.capacity.ravel().tolist(), SETTINGS.most_room)
    nodes = (len(example), len(data.changeover), cells)
    past_horizon = problem.costs(origin + (cells - 1) * cell_ticks + lots.time)
    # A lot that misses its Load by is lost, which is worse than any plan.
    past_horizon += np.where(lots.load_by < NEVER, np.abs(prices).sum(), 0)
    return Outlook(
        data=data,
        prices=prices,
        origin=origin,
        cell_ticks=cell_ticks,
        by_time=by_time,
        recipe_starts=recipe_starts,
        kind=kind,
        example=example,
        worth=np.zeros(nodes),
        regret=np.tile(np.maximum(0, past_horizon - prices), (cells, 1)),
        ready_worth=np.zeros(nodes),
        demand=np.ascontiguousarray(demand),
        room=np.reshape(rooms, data.capacity.shape),
        knapsack=np.zeros((np.diff(recipe_starts).max() + 1, max(0, *rooms) + 1)),
        load=Load.array(1),
    )


def _kinds_of_oven(data: ShopData) -> tuple[Ints, Ints]:
    """Each oven's kind, and an oven of each kind."""
    kinds: dict[tuple[object, ...], int] = {}
    kind = []
    for index, oven in enumerate(data.ovens):
        stops = np.asarray(data.stops)[oven.first_stop : oven.last_stop].tobytes()
        hours = oven.first_stretch, oven.last_stretch, oven.attended, oven.available_until
        columns = data.allowed[:, index], data.capacity[:, index], data.book_time[:, index]
        key = oven.load_time, oven.running_cost, stops, hours, *(column.tobytes() for column in columns)
        kind.append(kinds.setdefault(key, len(kinds)))
    return np.array(kind), np.unique(kind, return_index=True)[1]


@inline
def cell_of(outlook: Outlook, tick: int) -> int:
    """The first cell also stands for all earlier ticks, and the last for all later ones."""
    return min(max(0, tick - outlook.origin) // outlook.cell_ticks, len(outlook.regret) - 1)


@inline
def value_at(outlook: Outlook, by_cell: Floats, tick: int) -> float:
    """Within a cell it is interpolated."""
    cell = cell_of(outlook, tick)
    if cell == len(by_cell) - 1:
        return 0.0
    share = max(0, tick - outlook.origin - cell * outlook.cell_ticks) / outlook.cell_ticks
    return by_cell[cell] + share * (by_cell[cell + 1] - by_cell[cell])


@kernel
def sweep_back(bundle: Outlook, settled: int, effort: int) -> int:
    """Settles the cells before the one numbered `settled`, until the effort is spent. Returns the last that it did."""
    outlook = by_reference(bundle)
    while settled and effort > 0:
        settled -= 1
        for lot in range(len(outlook.prices)):
            outlook.regret[settled, lot] = outlook.regret[settled + 1, lot]
        for kind in range(len(outlook.example)):
            effort -= _settle(outlook, kind, settled)
    return settled


@inner
def _settle(outlook: Outlook, kind: int, cell: int) -> int:
    """Tries idle time, a batch of each length, and then the changeovers. Returns the effort."""
    data = outlook.data
    setups = len(data.changeover)
    oven = outlook.example[kind]
    effort = setups * setups + len(outlook.prices)
    for setup in range(setups):
        outlook.worth[kind, setup, cell] = outlook.worth[kind, setup, cell + 1]
        outlook.ready_worth[kind, setup, cell] = outlook.ready_worth[kind, setup, cell + 1]

    for recipe in range(len(outlook.recipe_starts) - 1):
        lots = outlook.by_time[outlook.recipe_starts[recipe] : outlook.recipe_starts[recipe + 1]]
        tried_cells = NEVER
        for place in range(len(lots) - 1, -1, -1):
            cycle_cells = lot_cycle_time(data, lots[place], oven) // outlook.cell_ticks
            if cycle_cells != tried_cells and may_use(data, lots[place], oven):
                tried_cells = cycle_cells
                effort += _try_batch(outlook, kind, cell, lots[: place + 1])

    tick = outlook.origin + cell * outlook.cell_ticks
    for before in range(setups):
        for after in range(setups):
            ready = value_at(outlook, outlook.ready_worth[kind, after], tick + changeover_time(data, before, after))
            worth = ready - changeover_price(data, before, after)
            outlook.worth[kind, before, cell] = max(outlook.worth[kind, before, cell], worth)
    return effort


@inner
def _try_batch(outlook: Outlook, kind: int, cell: int, lots: Ints) -> int:
    """The best batch of these lots that starts in the cell, and is as long as the last of them. Returns the effort."""
    data = outlook.data
    oven = outlook.example[kind]
    load = outlook.load[0]
    clear_load(load)
    add_to_load(data, load, lots[len(lots) - 1])
    load.release = -NEVER
    load.load_by = NEVER
    tick = outlook.origin + cell * outlook.cell_ticks
    start, end = earliest_slot(data, load, oven, tick, 0, ANY_END)
    if start >= tick + outlook.cell_ticks:
        return SETTINGS.timing_effort

    room = outlook.room[load.recipe, oven]
    rows = 0
    for lot in lots:
        profit = outlook.prices[lot] - lot_cost(data.lots[lot], end)
        if profit > 0 and _suits(data, lot, oven, start, load.time):
            add_item(outlook.knapsack, rows, room + 1, outlook.demand[lot], profit)
            rows += 1
    profits = outlook.knapsack[rows]
    worth = profits[room] - cycle_price(data, load, oven) + value_at(outlook, outlook.worth[kind, load.setup], end)
    ready_worth = outlook.ready_worth[kind, load.setup]
    ready_worth[cell] = max(ready_worth[cell], worth)

    detour = max(ready_worth[cell], outlook.worth[kind, load.setup, cell]) - worth
    for lot in lots:
        if _suits(data, lot, oven, start, load.time):
            demand = min(room, outlook.demand[lot])
            displaced = profits[room] - profits[room - demand]
            share = min(1.0, SETTINGS.detour_share * demand / max(1, room))
            regret = lot_cost(data.lots[lot], end) + displaced + share * detour - outlook.prices[lot]
            outlook.regret[cell, lot] = max(0.0, min(outlook.regret[cell, lot], regret))
    return SETTINGS.timing_effort + 2 * len(lots) + rows * (1 + room // SETTINGS.rooms_an_effort)


@inline
def _suits(data: ShopData, index: int, oven: int, start: int, oven_time: int) -> bool:
    lot = data.lots[index]
    return lot.release <= start <= lot.load_by and oven_time <= lot.max_time and may_use(data, index, oven)
