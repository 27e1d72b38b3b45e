"""Extends partial plans by one batch on the oven that is free first: of each recipe, start and length."""

from solver.compiled import (
    NEVER,
    Ints,
    ShopData,
    by_reference,
    changeover_time,
    inline,
    inner,
    kernel,
    lot_cycle_time,
    may_use,
    next_staffed,
)
from solver.search.priced.filling import fill, is_hopeless, rank, sort_by_gain
from solver.search.priced.outlook import value_at
from solver.search.priced.partial import Beam, oven_mark
from solver.search.priced.settings import SETTINGS


@kernel
def extend(bundle: Beam, plan: int, plans: int, effort: int) -> int:
    """Extends the plans from this one on, until the effort is spent or half the room. Returns the next to extend."""
    beam = by_reference(bundle)
    turn = beam.turn[0]
    turn.effort = effort
    while plan < plans and turn.effort > 0 and 2 * turn.noted <= len(beam.extensions):
        turn.parent = plan
        turn.found = False
        while not turn.found and _begin_turn(beam):
            _try_recipes(beam)
            if not turn.found:
                beam.free[plan, turn.oven] = _next_try(beam, beam.free[plan, turn.oven])
        plan += 1
    return plan


@inline
def _next_try(beam: Beam, free: int) -> int:
    """For an oven that found no batch. It idles for at least a cell, or a far due date would take endless steps."""
    outlook = beam.outlook
    horizon = outlook.origin + len(outlook.regret) * outlook.cell_ticks
    if free >= min(beam.last_early, horizon):
        return NEVER
    return free + max(beam.longest_wait, outlook.cell_ticks)


@inner
def _begin_turn(beam: Beam) -> bool:
    """False if no oven can take a batch any more."""
    outlook = beam.outlook
    turn = beam.turn[0]
    free = beam.free[turn.parent]
    turn.oven = 0
    for oven in range(len(free)):
        if free[oven] < free[turn.oven]:
            turn.oven = oven
    turn.others_worth = 0.0
    turn.others_free = NEVER
    turn.others_mark = 0
    for oven in range(len(free)):
        if oven != turn.oven:
            setup = beam.setup[turn.parent, oven]
            turn.others_worth += value_at(outlook, outlook.worth[outlook.kind[oven], setup], free[oven])
            turn.others_free = min(turn.others_free, free[oven])
            turn.others_mark += oven_mark(outlook.kind[oven], free[oven], setup)
    for lot in range(len(beam.marks)):
        turn.others_mark += 0 if beam.is_waiting[turn.parent, lot] else beam.marks[lot]
    for cell in range(len(beam.regrets)):
        beam.regrets[cell] = -1.0
    turn.effort -= 3 * len(beam.marks)
    return free[turn.oven] < NEVER


@inner
def _try_recipes(beam: Beam) -> None:
    """Each with those of its lots that come soon."""
    outlook = beam.outlook
    data = outlook.data
    turn = beam.turn[0]
    is_waiting = beam.is_waiting[turn.parent]
    free = beam.free[turn.parent, turn.oven]
    first_release = NEVER
    for lot in range(len(is_waiting)):
        if is_waiting[lot] and may_use(data, lot, turn.oven):
            first_release = min(first_release, data.lots[lot].release)
    if first_release == NEVER:
        return

    for recipe in range(len(outlook.recipe_starts) - 1):
        lots = outlook.by_time[outlook.recipe_starts[recipe] : outlook.recipe_starts[recipe + 1]]
        changeover = changeover_time(data, beam.setup[turn.parent, turn.oven], data.lots[lots[0]].setup)
        ready = next_staffed(data, turn.oven, max(free + changeover, first_release))
        count = 0
        for lot in lots:
            if (
                is_waiting[lot]
                and data.lots[lot].release <= ready + beam.longest_wait
                and may_use(data, lot, turn.oven)
            ):
                beam.near[count] = lot
                count += 1
        near = beam.near[:count]
        if ready < beam.last_early:
            _try_idling(beam, near, ready)
        else:
            _try_releases(beam, near, ready)


@inline
def _try_releases(beam: Beam, near: Ints, ready: int) -> None:
    """The batch starts as soon as the oven is ready, or waits for one of its next lots."""
    beam.turn[0].idles_until = -NEVER
    start = ready - 1
    for _ in range(SETTINGS.most_starts):
        following = NEVER
        for lot in near:
            lot_start = max(ready, beam.outlook.data.lots[lot].release)
            if lot_start > start:
                following = min(following, lot_start)
        if following == NEVER:
            break
        start = following
        _try_lengths(beam, near, start, start > ready)


@inline
def _try_idling(beam: Beam, near: Ints, ready: int) -> None:
    """Where being early costs, any start may be the best. These are evenly spaced, and the annealer mends them."""
    step = 1 + beam.longest_wait // SETTINGS.most_starts
    for start in range(ready, ready + beam.longest_wait + 1, step):
        beam.turn[0].idles_until = start
        _try_lengths(beam, near, start, False)


@inner
def _try_lengths(beam: Beam, near: Ints, start: int, awaits_release: bool) -> None:
    """A batch that awaits a release must be long enough for the lot that comes then."""
    outlook = beam.outlook
    data = outlook.data
    oven = beam.turn[0].oven
    tried_cells = NEVER
    for place in range(len(near) - 1, -1, -1):
        cycle = lot_cycle_time(data, near[place], oven)
        if data.lots[near[place]].release > start or cycle // outlook.cell_ticks == tried_cells:
            continue
        tried_cells = cycle // outlook.cell_ticks
        count = rank(beam, near[: place + 1], start, start + cycle)
        ranked = beam.ranked[:count]
        if awaits_release and not _any_released_at(data, ranked, start):
            return
        if is_hopeless(beam, ranked, start + cycle):
            continue
        for passed_over in range(SETTINGS.passed_over + 1):
            lots = fill(beam, ranked, tried_cells, passed_over)
            if lots == count or lots < passed_over:
                break  # passing over another lot gives nothing new
        if sort_by_gain(beam, ranked):
            fill(beam, ranked, tried_cells, 0)


@inline
def _any_released_at(data: ShopData, lots: Ints, start: int) -> bool:
    found = False
    for lot in lots:
        found |= data.lots[lot].release == start
    return found
