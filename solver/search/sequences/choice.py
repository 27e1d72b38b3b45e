"""Picks partners and places for a move: mostly near ones, now and then far ones."""

from solver.compiled import NONE, inline, inner, random_below, random_step, uniform
from solver.search.sequences.schedule import BY_OUT, BY_TIME, GROUP_END, GROUP_START, Schedule, position_at


@inline
def partner_of(s: Schedule, lot: int) -> int:
    """A lot of the same recipe in another batch, near in the plan or in oven time; or NONE."""
    first, last = s.lists[GROUP_START, lot], s.lists[GROUP_END, lot]
    order = BY_OUT if uniform(s.rng) < 0.75 else BY_TIME
    home = s.places[lot].batch
    for _ in range(4):
        step = random_step(s.rng, last - first)
        rank = s.lists[order + 1, lot] + step
        while first <= rank < last:
            if s.places[s.lists[order, rank]].batch != home:
                return s.lists[order, rank]
            rank += step
    return NONE


@inline
def member_of(s: Schedule, index: int) -> int:
    node = s.batches[index].first
    for _ in range(random_below(s.rng, s.batches[index].count)):
        node = s.links[node]
    return node >> 1


@inner
def place_near(s: Schedule, lot: int, time: int) -> tuple[int, int]:
    """An oven that the lot may use, and a position there at about this time."""
    oven = random_below(s.rng, len(s.lines))
    if not s.data.allowed[lot, oven] or uniform(s.rng) < 0.15:
        oven = s.batches[s.places[lot].batch].oven
    count = s.lines[oven].count
    position = position_at(s, oven, time) + random_below(s.rng, 2)
    if count and uniform(s.rng) < 0.5:
        position += random_step(s.rng, count)
    return oven, max(0, min(count, position))


@inner
def hint_at(s: Schedule, draft: int, oven: int, position: int) -> None:
    """Gives a draft a hint that suits its neighbours at this position."""
    batch = s.batches[draft]
    length = batch.time + s.data.ovens[oven].load_time
    low = batch.release
    if position:
        low = max(low, s.batches[s.live[oven, position - 1]].end)
    if s.tally[0].two_stage:
        batch.hint = low + length + int((uniform(s.rng) - 0.25) * length)
        return
    batch.hint = batch.first_due + int(uniform(s.rng) * (batch.last_due - batch.first_due + 1)) - length
    if position < s.lines[oven].count:
        batch.hint = min(batch.hint, s.batches[s.live[oven, position]].hint - length)
    if uniform(s.rng) < 0.25:
        batch.hint += int((uniform(s.rng) - 0.5) * 4 * length)
