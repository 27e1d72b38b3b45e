"""Ruin and repair: a few batches of one recipe are emptied, and filled again in order of time."""

from solver.compiled import NEVER, NONE, inline, inner, random_below, uniform
from solver.search.sequences.choice import hint_at, partner_of, place_near
from solver.search.sequences.drafts import add, insert, new_draft, replace
from solver.search.sequences.schedule import CHOSEN, POOL, Schedule, start_of, state_before

MOST_BATCHES = 4
MOST_LOTS = 60


@inner
def refill_batches(s: Schedule, lot: int) -> bool:
    """One of the batches may give up its place for a new one, or a new one may come in addition."""
    batches = _choose(s, lot)
    count = _pool(s, batches)
    if count > MOST_LOTS:
        return False
    kind, home = uniform(s.rng), s.places[lot].batch
    oven, position = place_near(s, lot, s.batches[home].end)
    new_start = state_before(s, oven, position)[0] if kind < 0.5 else NEVER
    dropped = home if 0.15 < kind < 0.6 else NONE
    # A batch may start a little later than it did, for lots that come just after.
    patience = int(uniform(s.rng) ** 3 * s.batches[home].time) * random_below(s.rng, 2)
    new, places = NONE, batches + (new_start != NEVER) - (dropped != NONE)
    for k in range(batches + 1):
        old = s.lists[CHOSEN, k] if k < batches else NONE
        start = start_of(s, s.batches[old]) if k < batches else NEVER
        if new == NONE and new_start < start:
            new, places = new_draft(s, 0), places - 1
            count = _fill(s, new, oven, new_start + patience if places else NEVER, NEVER, count)
        if old != NONE:
            draft = new_draft(s, s.batches[old].hint)
            if old != dropped:
                places -= 1
                longest = s.batches[old].time if places and uniform(s.rng) < 0.5 else NEVER
                count = _fill(s, draft, s.batches[old].oven, start + patience if places else NEVER, longest, count)
            if not replace(s, old, draft):
                return False
    if count or new == NONE or s.batches[new].count == 0:
        return count == 0
    hint_at(s, new, oven, position)
    return insert(s, oven, position, new)


@inline
def _choose(s: Schedule, lot: int) -> int:
    """Lists the lot's batch and some near it, by their ends."""
    chosen, count = s.lists[CHOSEN], 1
    chosen[0] = s.places[lot].batch
    for _ in range(1 + random_below(s.rng, MOST_BATCHES - 1)):
        other = partner_of(s, lot)
        fresh = other != NONE
        for k in range(count):
            fresh = fresh and chosen[k] != s.places[other].batch
        if fresh:
            place = count
            while place and s.batches[chosen[place - 1]].end > s.batches[s.places[other].batch].end:
                chosen[place] = chosen[place - 1]
                place -= 1
            chosen[place], count = s.places[other].batch, count + 1
    return count


@inline
def _pool(s: Schedule, batches: int) -> int:
    """Lists their lots, first those that lose most for their size by being last rather than first."""
    pool, keys, count = s.lists[POOL], s.keys, 0
    first, last = s.batches[s.lists[CHOSEN, 0]].end, s.batches[s.lists[CHOSEN, batches - 1]].end
    by_length, noise = uniform(s.rng) < (0.2 if s.tally[0].overrun == 0 else 0.7), uniform(s.rng) ** 2
    for k in range(batches):
        node = s.batches[s.lists[CHOSEN, k]].first
        while node != NONE:
            if count > MOST_LOTS - 1:
                return MOST_LOTS + 1
            lot = s.data.lots[node >> 1]
            key = lot.late_weight * (max(0, last + 1 - lot.due) - max(0, first - lot.due))
            key += lot.early_weight * (max(0, lot.due - last) - max(0, lot.due - first))
            key = (lot.time * (lot.demand + 1) ** 0.3 if by_length else key / (lot.demand + 1e-9)) * (
                1 - noise * uniform(s.rng)
            )
            place = count
            while place and keys[place - 1] < key:
                pool[place], keys[place] = pool[place - 1], keys[place - 1]
                place -= 1
            pool[place], keys[place], count = node >> 1, key, count + 1
            node = s.links[node]
    return count


@inner
def _fill(s: Schedule, draft: int, oven: int, start: int, longest: int, count: int) -> int:
    """Takes from the pool what is ready by `start` and fits. Returns how many lots are left."""
    pool, batch, left = s.lists[POOL], s.batches[draft], 0
    for k in range(count):
        lot = s.data.lots[pool[k]]
        fits = batch.load + lot.demand <= s.data.ovens[oven].capacity and s.data.allowed[pool[k], oven]
        if fits and lot.release <= start and lot.time <= min(longest, batch.max_time) and batch.time <= lot.max_time:
            add(s, draft, pool[k])
        else:
            pool[left] = pool[k]
            left += 1
    return left
