"""Prices the batches that end past the horizon, where batches cost money.

There the ovens have all the time that they want, but each batch still pays for its cycle. A batch is known by its
longest lot, and a lot is the longest of one batch at most. So the best batch of each lot runs if it makes a profit.
This is the Lagrangian relaxation of facility location, with that lot for the facility.
"""

from solver.bounds.ascent import Ascent
from solver.bounds.time_indexed.batches import batch_price
from solver.bounds.time_indexed.network import Network
from solver.bounds.time_indexed.packing import (
    add_exact_row,
    best_packing,
    count_lot,
    count_packing,
    empty_oven,
    fill_exact_table,
    use_room,
)
from solver.bounds.time_indexed.settings import SETTINGS
from solver.compiled import NEVER, Floats, inline, inner


@inner
def overflow_batches(network: Network, ascent: Ascent, recipe: int) -> int:
    """Adds this recipe's profitable batches in the kind of oven at hand to the solution. Returns the effort."""
    sweep = network.sweep[0]
    row_effort = SETTINGS.item_effort + network.room[sweep.kind, recipe] // SETTINGS.rooms_an_effort
    effort = network.recipes[recipe].last - network.recipes[recipe].first
    rows = 0
    least_max_time = NEVER  # of the items in the table
    for item in range(_collect_items(network, ascent.prices, recipe)):
        lot = network.item_lot[item]
        if least_max_time < network.oven_time[sweep.kind, lot]:
            rows = fill_exact_table(network, recipe, item, NEVER, network.oven_time[sweep.kind, lot])
            least_max_time = _least_max_time(network, rows)
            effort += item * row_effort

        shortfall = batch_price(network, recipe, lot) - network.item_profit[item]
        room = empty_oven(network, recipe) - use_room(network, lot, 1)
        if network.exact_table[rows, room] > shortfall:
            profit = best_packing(network, rows, room, shortfall) - shortfall
            effort += rows
            if profit > 0:
                sweep.price_sum -= profit
                network.surplus[lot] = max(network.surplus[lot], profit)
                count_lot(network, ascent, lot, sweep.horizon + 1, 1)
                count_packing(network, ascent, sweep.horizon + 1, 1)

        add_exact_row(network, recipe, rows, item)
        rows += 1
        least_max_time = min(least_max_time, network.lots[lot].max_time)
        effort += row_effort
    return effort


@inline
def _collect_items(network: Network, prices: Floats, recipe: int) -> int:
    """Makes items of the lots that can end past the horizon at a profit. Returns their number."""
    sweep = network.sweep[0]
    first_out = network.first_staffed[sweep.kind, sweep.horizon + 1]
    count = 0
    for lot in network.by_time[sweep.kind, network.recipes[recipe].first : network.recipes[recipe].last]:
        profit = prices[lot] - network.lots[lot].cost_past_horizon
        if profit > 0 and first_out <= network.deadline[sweep.kind, lot]:
            network.item_lot[count] = lot
            network.item_profit[count] = profit
            count += 1
    return count


@inline
def _least_max_time(network: Network, rows: int) -> int:
    least = NEVER
    for item in network.exact_item[:rows]:
        least = min(least, network.lots[network.item_lot[item]].max_time)
    return least
