"""Fills a batch of one recipe, start and length with the lots that gain the most, and judges the extended plan."""

from solver.compiled import (
    ANY_END,
    NEVER,
    NONE,
    Floats,
    Ints,
    add_to_load,
    changeover_price,
    clear_load,
    cycle_price,
    earliest_end,
    inline,
    inner,
    lot_cost,
    lot_cycle_time,
    may_join,
    room_left,
)
from solver.search.priced.outlook import cell_of, value_at
from solver.search.priced.partial import Beam, LotIndices, oven_mark, regret_of_waiting
from solver.search.priced.settings import SETTINGS

SLIGHT_GAIN = 1e-9  # a lot that fits is taken even if it gains nothing


@inner
def rank(beam: Beam, lots: Ints, start: int, end: int) -> int:
    """Ranks the released lots by what they gain against waiting, for their size. Returns how many."""
    outlook = beam.outlook
    turn = beam.turn[0]
    regret = outlook.regret[cell_of(outlook, min(end, max(turn.others_free, start + outlook.cell_ticks)))]
    longest = outlook.data.lots[lots[len(lots) - 1]].time
    count = 0
    for index in lots:
        lot = outlook.data.lots[index]
        if lot.release <= start <= lot.load_by and lot.max_time >= longest:
            gain = outlook.prices[index] + regret[index] - lot_cost(lot, end)
            if gain < 0 and lot.early_weight > 0 and end < lot.due:
                continue  # it does better to wait
            beam.gains[index] = max(0.0, gain) + SLIGHT_GAIN * (1 + lot.late_weight)
            beam.densities[index] = beam.gains[index] / (lot.demand + SLIGHT_GAIN)
            _insert(beam.ranked, beam.densities, count, index)
            count += 1
    turn.effort -= len(lots) + count * count // SETTINGS.rooms_an_effort
    return count


@inline
def _insert(ranked: Ints, keys: Floats, place: int, lot: int) -> bool:
    """Sorts the lot in among those before this place, by falling key. True if it passes any."""
    last = place
    while place and keys[ranked[place - 1]] < keys[lot]:
        ranked[place] = ranked[place - 1]
        place -= 1
    ranked[place] = lot
    return place < last


@inline
def sort_by_gain(beam: Beam, ranked: Ints) -> bool:
    """True if that changes the order."""
    is_changed = False
    for place in range(1, len(ranked)):
        is_changed |= _insert(ranked, beam.gains, place, ranked[place])
    return is_changed


@inline
def is_hopeless(beam: Beam, ranked: Ints, end: int) -> bool:
    """Whether not even an oven filled to the brim, with a part of a lot, would promise enough."""
    outlook = beam.outlook
    turn = beam.turn[0]
    if not len(ranked):
        return True
    if not turn.found:
        return False  # until a batch has been timed, the oven may yet have to be closed
    first = outlook.data.lots[ranked[0]]
    room = outlook.data.capacity[first.recipe, turn.oven]
    gain = 0.0
    for lot in ranked:
        demand = outlook.data.lots[lot].demand
        if demand > room:
            gain += beam.densities[lot] * room
            break
        gain += beam.gains[lot]
        room -= demand
    worth = turn.others_worth + value_at(outlook, outlook.worth[outlook.kind[turn.oven], first.setup], end)
    regret = regret_of_waiting(beam, cell_of(outlook, min(end, turn.others_free)))
    return regret - gain - beam.earned[turn.parent] - worth >= turn.cutoff


@inner
def fill(beam: Beam, ranked: Ints, cycle_cells: int, passed_over: int) -> int:
    """Tries the best lot of the full length, and then all that fit, but for the pick numbered `passed_over` from 1.

    Returns how many lots that batch has.
    """
    outlook = beam.outlook
    data = outlook.data
    turn = beam.turn[0]
    members = beam.members[turn.noted]
    load = outlook.load[0]
    clear_load(load)
    picks = 0
    leader = NONE
    skipped = NONE
    for lot in ranked:
        if lot_cycle_time(data, lot, turn.oven) // outlook.cell_ticks >= cycle_cells:
            picks += 1
            if picks != passed_over:
                leader = lot
                break
            skipped = lot
    if leader == NONE:
        return passed_over
    members[0] = leader
    add_to_load(data, load, leader)
    for lot in ranked:
        if room_left(data, load, turn.oven) < beam.least_demand:
            break
        turn.effort -= 1
        if lot != leader and lot != skipped and may_join(data, load, lot, turn.oven):
            picks += 1
            if picks != passed_over:
                members[load.count] = lot
                add_to_load(data, load, lot)
    _judge(beam, members[: load.count])
    return load.count


@inner
def _judge(beam: Beam, members: LotIndices) -> None:
    """Times the batch in the outlook's load by the shared rules, and notes the extension if it is promising."""
    outlook = beam.outlook
    data = outlook.data
    turn = beam.turn[0]
    load = outlook.load[0]
    setup_before = beam.setup[turn.parent, turn.oven]
    turn.effort -= SETTINGS.timing_effort
    load.release = max(load.release, turn.idles_until)
    end = earliest_end(data, load, turn.oven, beam.free[turn.parent, turn.oven], setup_before, ANY_END)
    if end == NEVER:
        return
    turn.found = True

    cell = cell_of(outlook, min(end, turn.others_free))
    regret = regret_of_waiting(beam, cell)
    earned = beam.earned[turn.parent] - cycle_price(data, load, turn.oven)
    earned -= changeover_price(data, setup_before, load.setup)
    kind = outlook.kind[turn.oven]
    mark = turn.others_mark + oven_mark(kind, end, load.setup)
    for lot in members:
        earned += outlook.prices[lot] - lot_cost(data.lots[lot], end)
        regret -= outlook.regret[cell, lot]
        mark += beam.marks[lot]
    promise = regret - earned - turn.others_worth - value_at(outlook, outlook.worth[kind, load.setup], end)
    if promise >= turn.cutoff or turn.noted + 1 == len(beam.extensions):
        return
    extension = beam.extensions[turn.noted]
    extension.promise = promise
    extension.earned = earned
    extension.mark = mark
    extension.parent = turn.parent
    extension.oven = turn.oven
    extension.end = end
    extension.setup = load.setup
    extension.lots = load.count
    turn.noted += 1
