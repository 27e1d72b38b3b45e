"""Moves that change which lots share a batch. Each drafts its edits, and says whether they keep the rules."""

from solver.compiled import NONE, Record, inline, inner, random_below, uniform
from solver.search.sequences.choice import hint_at, member_of, partner_of, place_near
from solver.search.sequences.drafts import add, add_all, copy_without, insert, new_draft, replace
from solver.search.sequences.schedule import Schedule, batch_of, start_of


@inline
def room_in(s: Schedule, batch: Record) -> int:
    return s.data.ovens[batch.oven].capacity - batch.load


@inline
def _holds_up(s: Schedule, index: int) -> bool:
    """Whether its batch could be shorter or earlier without this lot."""
    lot, batch = s.data.lots[index], batch_of(s, index)
    return (lot.time == batch.time and batch.ties == 1) or lot.release >= max(1, start_of(s, batch))


@inline
def _shift_cost(s: Schedule, index: int, target: int) -> float:
    """At least what the lot's going to that batch costs it, and the lots there."""
    lot, batch, was = s.data.lots[index], s.batches[target], batch_of(s, index).end
    delay = max(0, lot.release - start_of(s, batch)) + max(0, lot.time - batch.time)
    end = batch.end + delay
    own = max(lot.late_weight * (end - lot.due), lot.early_weight * (lot.due - end))
    others = batch.weight * max(0, min(delay, end - batch.last_due)) / 2
    return own + others - max(lot.late_weight * (was - lot.due), lot.early_weight * (lot.due - was))


@inline
def _hopeless(s: Schedule, movers: tuple[int, int, int], host: int, third: int) -> bool:
    """Most exchanges gain no time, and cost their own lots more than can be accepted. That is quick to see."""
    lot, other, second = movers
    if _holds_up(s, lot) or (other != NONE and _holds_up(s, other)) or (second != NONE and _holds_up(s, second)):
        return False
    cost = _shift_cost(s, lot, host)
    if other != NONE:
        cost += _shift_cost(s, other, third)
    if second != NONE:
        cost += _shift_cost(s, second, s.places[lot].batch)
    return cost > s.tally[0].limit * (1 + 2 * s.tally[0].idle)


@inner
def exchange_lots(s: Schedule, lot: int) -> bool:
    """The lot joins another batch. None, one or two lots come back, or one goes on to a third batch."""
    other = partner_of(s, lot)
    if other == NONE:
        return False
    lots, home, host = s.data.lots, s.places[lot].batch, s.places[other].batch
    second, over = NONE, lots[lot].demand - room_in(s, s.batches[host])
    if over <= 0 and uniform(s.rng) < 0.7:
        other = NONE
    else:
        over -= lots[other].demand
        if over > 0 or uniform(s.rng) < 0.1:
            second = member_of(s, host)
            second = NONE if second == other else second
            if over > (0 if second == NONE else lots[second].demand):
                return False
    third = home
    if other != NONE:
        back = lots[other].demand + (lots[second].demand if second != NONE else 0)
        if back > room_in(s, s.batches[home]) + lots[lot].demand or uniform(s.rng) < 0.1:
            onward = partner_of(s, other)
            if onward == NONE or lots[other].demand > room_in(s, batch_of(s, onward)):
                return False
            third = s.places[onward].batch

    if _hopeless(s, (lot, other, second), host, third):
        return False
    left, joined = copy_without(s, home, lot, NONE), copy_without(s, host, other, second)
    add(s, joined, lot)
    if second != NONE:
        add(s, left, second)
    if other != NONE:
        taker = left if third == home else copy_without(s, third, NONE, NONE)
        add(s, taker, other)
        if third != home and not replace(s, third, taker):
            return False
    return replace(s, home, left) and replace(s, host, joined)


@inner
def split_batch(s: Schedule, lot: int) -> bool:
    """The lot leaves for a new batch: alone, with the lots on its side of some divide, or with a partner."""
    home = s.places[lot].batch
    lots, batch = s.data.lots, s.batches[home]
    kept, parted = new_draft(s, batch.hint), new_draft(s, 0)
    divide, sign, node = random_below(s.rng, 6), 2 * random_below(s.rng, 2) - 1, batch.first
    while node != NONE:
        mate = lots[node >> 1]
        side = -1
        if divide == 0:
            side = sign * (mate.release - lots[lot].release)
        elif divide == 1:
            side = sign * (mate.time - lots[lot].time)
        elif divide == 2:
            side = sign * (mate.due - lots[lot].due)
        add(s, parted if side > 0 or node >> 1 == lot else kept, node >> 1)
        node = s.links[node]
    if not replace(s, home, kept):
        return False
    other = partner_of(s, lot) if divide == 3 else NONE
    if other != NONE:
        add(s, parted, other)
        if not replace(s, s.places[other].batch, copy_without(s, s.places[other].batch, other, NONE)):
            return False
    time = batch.end
    if uniform(s.rng) < 0.3:
        time = lots[lot].due if s.tally[0].idle else s.batches[parted].release
    oven, position = place_near(s, lot, time)
    hint_at(s, parted, oven, position)
    return insert(s, oven, position, parted)


@inner
def merge_batches(s: Schedule, lot: int) -> bool:
    other = partner_of(s, lot)
    if other == NONE or batch_of(s, lot).load > room_in(s, batch_of(s, other)):
        return False
    home, host = s.places[lot].batch, s.places[other].batch
    merged = copy_without(s, host, NONE, NONE)
    add_all(s, merged, home, NONE, NONE)
    return replace(s, home, NONE) and replace(s, host, merged)
