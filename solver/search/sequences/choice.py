"""Draws partners and places for a move: mostly near ones, now and then far ones."""

from solver.compiled import NONE, cycle_time, inline, inner, may_use, random_below, random_step, uniform
from solver.search.sequences.schedule import Schedule, batch_of, lot_of, position_at
from solver.search.sequences.settings import MOVES

MIDDLE = 0.5  # of a uniform draw


@inline
def partner_of(schedule: Schedule, lot: int) -> int:
    """A lot of the same recipe in another batch, near in the plan or in oven time; or NONE."""
    place = schedule.places[lot]
    ranking = schedule.by_out if uniform(schedule.rng) < MOVES.partner_by_out else schedule.by_time
    for _ in range(MOVES.partner_tries):
        step = random_step(schedule.rng, place.recipe_last - place.recipe_first)
        rank = ranking.place[lot] + step
        while place.recipe_first <= rank < place.recipe_last:
            other = ranking.lots[rank]
            if schedule.places[other].batch != place.batch:
                return other
            rank += step
    return NONE


@inline
def member_of(schedule: Schedule, index: int) -> int:
    """Any lot of the batch."""
    node = schedule.batches[index].first_node
    for _ in range(random_below(schedule.rng, schedule.batches[index].count)):
        node = schedule.next_node[node]
    return lot_of(node)


@inner
def place_near(schedule: Schedule, lot: int, time: int) -> tuple[int, int]:
    """An oven that the lot may use, and a position there at about this time."""
    rng = schedule.rng
    oven = random_below(rng, len(schedule.sequences))
    if not may_use(schedule.data, lot, oven) or uniform(rng) < MOVES.own_oven:
        oven = batch_of(schedule, lot).oven
    length = schedule.sequences[oven].length
    position = position_at(schedule, oven, time) + random_below(rng, 2)
    if length and uniform(rng) < MOVES.far_place:
        position += random_step(rng, length)
    return oven, max(0, min(length, position))


@inner
def set_hint(schedule: Schedule, draft: int, oven: int, position: int) -> None:
    """Gives a draft a hint that suits its neighbours at this position."""
    rng = schedule.rng
    batch = schedule.batches[draft]
    cycle = cycle_time(schedule.data, batch, oven)
    if schedule.state[0].two_stage:
        start = batch.release
        if position:
            start = max(start, schedule.batches[schedule.order[oven, position - 1]].end)
        batch.hint = start + cycle + int((uniform(rng) - MOVES.station_lead) * cycle)
        return
    wished_end = batch.first_due + int(uniform(rng) * (batch.last_due - batch.first_due + 1))
    if position < schedule.sequences[oven].length:
        wished_end = min(wished_end, schedule.batches[schedule.order[oven, position]].hint)
    batch.hint = wished_end - cycle
    if uniform(rng) < MOVES.scatter_hint:
        batch.hint += int((uniform(rng) - MIDDLE) * MOVES.scattered_cycles * cycle)
