"""Prices the arcs of the time-indexed network: the most profitable batch of a recipe that ends in a given cell.

A lot's profit is its price less its cost at that end. A batch's length, and so its start, follows from its longest
lot. With the lots taken by rising oven time, each row of one knapsack estimates the batches of one length. The
estimate ignores releases and Max oven times among the shorter lots, so it is never too low. Only where it would
improve a path and breaks one of those rules is the knapsack solved again, exactly.

Everything here is for the kind of oven at hand in the sweep.
"""

from solver.bounds.knapsack import add_item, was_taken
from solver.bounds.time_indexed.network import EMPTY, Network, NetworkLot
from solver.bounds.time_indexed.settings import SETTINGS
from solver.compiled import Floats, inline, inner


@inner
def make_shortlist(network: Network, prices: Floats, recipe_index: int, end: int, cells: int) -> int:
    """Notes the recipe's lots that can make a profit within so many cells from `end`. Returns the effort."""
    recipe = network.recipes[recipe_index]
    allowed = network.allowed[network.sweep[0].kind]
    place = recipe.first
    for lot in range(recipe.first, recipe.last):
        # This loop is hot, so it has no branch: every lot is written, and the next overwrites one that fails.
        network.shortlist[place] = lot
        place += (_profit(network, prices, lot, end, cells) > 0) & allowed[lot]
    recipe.shortlist_end = place
    return (recipe.last - recipe.first) // 2


@inline
def collect_items(network: Network, prices: Floats, recipe_index: int, end: int) -> int:
    """Makes items of the shortlisted lots that can end in this cell at a profit. Returns their number."""
    recipe = network.recipes[recipe_index]
    kind = network.sweep[0].kind
    count = 0
    for lot in network.shortlist[recipe.first : recipe.shortlist_end]:
        profit = _profit(network, prices, lot, end, 1)
        earliest_start = max(network.earliest_start[kind, end], network.lots[lot].release)
        # As in the shortlist, a lot that fails is overwritten, which spares a hot loop its branch.
        network.item_lot[count] = lot
        network.item_profit[count] = profit
        count += (profit > 0) & (end - network.cycle[kind, lot] >= earliest_start)
    return count


@inline
def try_batches(network: Network, prices: Floats, recipe_index: int) -> int:
    """Extends the paths by the recipe's batches that end in the sweep's cell. Returns the effort."""
    recipe = network.recipes[recipe_index]
    kind = network.sweep[0].kind
    end = network.sweep[0].end
    room = network.kinds[kind].room
    row_effort = room // SETTINGS.rooms_an_effort
    if len(network.changeover) > 1:
        _try_empty_batch(network, recipe_index)
    count = collect_items(network, prices, recipe_index, end)
    effort = 2 + (recipe.shortlist_end - recipe.first) // 2

    latest_release = 0
    least_max_time = network.lots[recipe.last - 1].time
    for item in range(count):
        lot = network.lots[network.item_lot[item]]
        add_item(network.estimate_table, item, room + 1, lot.demand, network.item_profit[item])
        latest_release = max(latest_release, lot.release)
        least_max_time = min(least_max_time, lot.max_time)
        if item + 1 < count and network.lots[network.item_lot[item + 1]].time == lot.time:
            continue  # The next row is for the same length, with more to choose from.
        start = end - network.cycle[kind, network.item_lot[item]]
        profit_before = network.ready_profit[start, recipe.setup]
        profit = network.estimate_table[item + 1, room]
        if profit_before + profit > network.free_profit[end, recipe.setup]:
            may_break_rules = latest_release > start or least_max_time < lot.time
            if may_break_rules and not _estimate_keeps_rules(network, item, start):
                profit = network.exact_table[pack_exactly(network, item, start), room]
                effort += item * (SETTINGS.repacking_effort + row_effort)
            if profit_before + profit > network.free_profit[end, recipe.setup]:
                _take_batch(network, recipe_index, network.item_lot[item], profit_before + profit)
    return effort + count * (SETTINGS.item_effort + row_effort)


@inner
def pack_exactly(network: Network, longest_item: int, start: int) -> int:
    """Fills the exact table from the items up to the longest that bear its batch. Returns the last row."""
    room = network.kinds[network.sweep[0].kind].room
    row = 0
    for item in range(longest_item + 1):
        if _bears_batch(network, item, longest_item, start):
            lot = network.item_lot[item]
            add_item(network.exact_table, row, room + 1, network.lots[lot].demand, network.item_profit[item])
            network.exact_lot[row] = lot
            row += 1
    return row


@inline
def _try_empty_batch(network: Network, recipe_index: int) -> None:
    """Even a batch that earns nothing can pay, as two changeovers by way of its recipe may be shorter than one."""
    recipe = network.recipes[recipe_index]
    kind = network.sweep[0].kind
    end = network.sweep[0].end
    start = end - network.cycle[kind, recipe.first]
    if start >= network.earliest_start[kind, end]:
        profit = network.ready_profit[start, recipe.setup]
        if profit > network.free_profit[end, recipe.setup]:
            _take_batch(network, recipe_index, EMPTY, profit)


@inline
def _take_batch(network: Network, recipe_index: int, longest_lot: int, path_profit: float) -> None:
    end = network.sweep[0].end
    setup = network.recipes[recipe_index].setup
    network.free_profit[end, setup] = path_profit
    network.last_recipe[end, setup] = recipe_index
    network.last_longest[end, setup] = longest_lot


@inline
def _estimate_keeps_rules(network: Network, longest_item: int, start: int) -> bool:
    room = network.kinds[network.sweep[0].kind].room
    for item in range(longest_item, -1, -1):
        if was_taken(network.estimate_table, item, room):
            if not _bears_batch(network, item, longest_item, start):
                return False
            room -= network.lots[network.item_lot[item]].demand
    return True


@inline
def _bears_batch(network: Network, item: int, longest_item: int, start: int) -> bool:
    """Whether the item is released by this cell, and may stay in for as long as the longest."""
    lot = network.lots[network.item_lot[item]]
    return lot.release <= start and lot.max_time >= network.lots[network.item_lot[longest_item]].time


@inline
def _profit(network: Network, prices: Floats, lot_index: int, end: int, cells: int) -> float:
    """The most that the lot earns by ending within so many cells from `end`; 0 if it cannot end there."""
    lot = network.lots[lot_index]
    cell_ticks = network.sweep[0].cell_ticks
    first_tick = end * cell_ticks
    last_tick = (end + cells) * cell_ticks - 1
    cost = _least_cost_between(lot, max(first_tick, lot.earliest_out), last_tick)
    can_end = (lot.earliest_out <= last_tick) & (first_tick <= lot.latest_out)
    return (prices[lot_index] - cost) * can_end  # A product spares the hot loops a branch.


@inline
def _least_cost_between(lot: NetworkLot, first_tick: int, last_tick: int) -> float:
    """The relaxation's copy of the shared `lot_cost`: its least value over these ticks."""
    return max(0.0, lot.late_weight * (first_tick - lot.due), lot.early_weight * (lot.due - last_tick))
