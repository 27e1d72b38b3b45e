"""Packs the most profitable batch from the items that bear it, for the kind of oven at hand in the sweep.

A knapsack's table settles the tightest capacity. If the packing from that table breaks another capacity, a depth-first
search finds the best that keeps them all, and the table bounds its branches. A search that takes too long gives up,
and leaves the table's packing. So the profit is never too low.
"""

from solver.bounds.ascent import Ascent
from solver.bounds.knapsack import add_item, was_taken
from solver.bounds.time_indexed.network import Network
from solver.bounds.time_indexed.settings import SETTINGS
from solver.compiled import inline, inner


@inline
def has_further_capacities(network: Network) -> bool:
    """If not, a table's packing keeps every capacity."""
    return len(network.amounts_left) > 1


@inline
def bears_batch(network: Network, item: int, start: int, stay: int) -> bool:
    """Whether the item is released by the cell `start`, and may stay in for so many ticks."""
    lot = network.item_lot[item]
    return network.release[network.sweep[0].kind, lot] <= start and network.lots[lot].max_time >= stay


@inner
def fill_exact_table(network: Network, recipe: int, items: int, start: int, stay: int) -> int:
    """Gives a row to each of the first items that bears the batch. Returns the number of rows."""
    rows = 0
    for item in range(items):
        if bears_batch(network, item, start, stay):
            add_exact_row(network, recipe, rows, item)
            rows += 1
    return rows


@inline
def add_exact_row(network: Network, recipe: int, row: int, item: int) -> None:
    """Offers one more item to the exact table, which has so many rows."""
    kind = network.sweep[0].kind
    demand = network.demand[kind, network.item_lot[item]]
    add_item(network.exact_table, row, network.room[kind, recipe] + 1, demand, network.item_profit[item])
    network.exact_item[row] = item


@inline
def empty_oven(network: Network, recipe: int) -> int:
    """Makes all of each capacity free. Returns the knapsack's room."""
    kind = network.sweep[0].kind
    for capacity in range(len(network.amounts_left)):
        network.amounts_left[capacity] = network.limits[kind, recipe, capacity]
    return network.room[kind, recipe]


@inline
def use_room(network: Network, lot: int, times: int) -> int:
    """Puts the lot in, or takes it out if `times` is -1. Returns what that takes from the knapsack's room."""
    for capacity in range(len(network.amounts_left)):
        network.amounts_left[capacity] -= times * network.amounts[lot, capacity]
    return times * network.demand[network.sweep[0].kind, lot]


@inner
def best_packing(network: Network, rows: int, room: int, to_beat: float) -> float:
    """The most profit from so many rows of the exact table, within the room and the amounts that are left.

    It notes that packing. If none earns more than `to_beat`, the packing and the profit mean only that.
    """
    table_profit = network.exact_table[rows, room]
    keeps_all = read_packing(network, rows, room)
    if keeps_all or table_profit <= to_beat or not has_further_capacities(network):
        return table_profit
    profit, is_complete = _search_packing(network, rows, room, to_beat)
    if is_complete:
        return profit
    read_packing(network, rows, room)
    return table_profit


@inner
def count_packing(network: Network, ascent: Ascent, end: int, times: int) -> None:
    """Adds the last packing to the solution so many times, ending in this cell."""
    for row in network.packing[: network.sweep[0].packed]:
        count_lot(network, ascent, _lot_in(network, row), end, times)


@inline
def count_lot(network: Network, ascent: Ascent, lot: int, end: int, times: int) -> None:
    """The same for one lot."""
    ascent.uses[lot] += times
    ends = network.ends[lot]
    ends.uses += times
    ends.cells += times * end
    ends.squares += times * end**2


@inner
def read_packing(network: Network, rows: int, room: int) -> bool:
    """Notes the table's own packing. Returns whether it keeps all capacities."""
    sweep = network.sweep[0]
    sweep.packed = 0
    for row in range(rows - 1, -1, -1):
        if was_taken(network.exact_table, row, room):
            room -= network.demand[sweep.kind, _lot_in(network, row)]
            network.packing[sweep.packed] = row
            sweep.packed += 1
    for capacity in range(len(network.amounts_left)):
        used = 0
        for row in network.packing[: sweep.packed]:
            used += network.amounts[_lot_in(network, row), capacity]
        if used > network.amounts_left[capacity]:
            return False
    return True


@inline
def _search_packing(network: Network, row: int, room: int, best: float) -> tuple[float, bool]:
    """Goes down the rows, and tries each item in before it tries it out. Returns the best, and whether it got done."""
    sweep = network.sweep[0]
    taken = 0
    profit = 0.0
    if best < 0:  # The empty packing beats that.
        best = 0.0
    sweep.packed = 0
    for _ in range(SETTINGS.most_search_steps):
        sweep.search_effort += SETTINGS.search_effort
        if row > 0 and profit + network.exact_table[row, room] > best:
            row -= 1
            if _has_room(network, _lot_in(network, row)):
                room -= use_room(network, _lot_in(network, row), 1)
                profit += network.item_profit[network.exact_item[row]]
                network.trial_packing[taken] = row
                taken += 1
                if profit > best:
                    best = profit
                    _keep_trial(network, taken)
        elif taken:
            taken -= 1
            row = network.trial_packing[taken]
            room -= use_room(network, _lot_in(network, row), -1)
            profit -= network.item_profit[network.exact_item[row]]
        else:
            return best, True
    return best, False


@inline
def _has_room(network: Network, lot: int) -> bool:
    """Lots that keep all capacities also fit the knapsack's room, which is only a rounded one of them."""
    for capacity in range(len(network.amounts_left)):
        if network.amounts[lot, capacity] > network.amounts_left[capacity]:
            return False
    return True


@inline
def _keep_trial(network: Network, taken: int) -> None:
    for place in range(taken):
        network.packing[place] = network.trial_packing[place]
    network.sweep[0].packed = taken


@inline
def _lot_in(network: Network, row: int) -> int:
    return network.item_lot[network.exact_item[row]]
