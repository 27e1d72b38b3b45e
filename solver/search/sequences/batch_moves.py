"""Moves that change where batches run. Each drafts its edits, and says whether they keep the rules."""

from solver.compiled import NONE, inner, random_below, random_step, uniform
from solver.search.sequences.choice import hint_at, place_near
from solver.search.sequences.drafts import copy_without, fits, insert, replace, touch
from solver.search.sequences.schedule import Schedule, batch_of, position_at


@inner
def move_batch(s: Schedule, lot: int) -> bool:
    """To another place; or to the same with a new hint, which can change its timing."""
    home = s.places[lot].batch
    batch, tally = s.batches[home], s.tally[0]
    oven, position = place_near(s, lot, batch.end)
    stays = oven == batch.oven and 0 <= position - batch.position <= 1
    if batch.load > s.data.ovens[oven].capacity or (stays and not (tally.idle or tally.two_stage)):
        return False
    draft = copy_without(s, home, NONE, NONE)
    if stays:
        s.batches[draft].hint += int((uniform(s.rng) - 0.5) * 2 * batch.time * abs(random_step(s.rng, 8)))
        return replace(s, home, draft)
    hint_at(s, draft, oven, position)
    return replace(s, home, NONE) and insert(s, oven, position, draft)


@inner
def swap_batches(s: Schedule, lot: int) -> bool:
    home = s.places[lot].batch
    oven, position = place_near(s, lot, s.batches[home].end - 1)
    if position == s.lines[oven].count:
        return False
    other = s.live[oven, position]
    if other == home or s.batches[other].pin != NONE:
        return False
    there, here = copy_without(s, home, NONE, NONE), copy_without(s, other, NONE, NONE)
    s.batches[there].hint, s.batches[here].hint = s.batches[other].hint, s.batches[home].hint
    return replace(s, home, here) and replace(s, other, there)


@inner
def swap_runs(s: Schedule, lot: int) -> bool:
    """Two ovens trade runs of batches that begin at about the same time; often all that is left."""
    batch = batch_of(s, lot)
    one, first = batch.oven, batch.position + random_below(s.rng, 2)
    two = random_below(s.rng, len(s.lines))
    if two == one:
        return False
    begins = s.batches[s.live[one, first - 1]].end if first else 0
    second = min(s.lines[two].count, position_at(s, two, begins) + random_below(s.rng, 2))
    first_end, second_end = s.lines[one].count, s.lines[two].count
    if first < first_end and uniform(s.rng) < 0.6:
        first_end = min(first_end, first + abs(random_step(s.rng, 4)))
        ends = s.batches[s.live[one, first_end - 1]].end
        second_end = max(second, min(second_end, position_at(s, two, ends) + random_below(s.rng, 2)))
    return _splice(s, (one, first, first_end), (two, second, second_end)) and _splice(
        s, (two, second, second_end), (one, first, first_end)
    )


@inner
def _splice(s: Schedule, target: tuple[int, int, int], source: tuple[int, int, int]) -> bool:
    """Puts one oven's run, as (oven, first, past the last), in the place of another's."""
    (oven, first, last), (giver, start, stop) = target, source
    for position in range(start, stop):
        if not fits(s, s.live[giver, position], oven):
            return False
    line = s.lines[oven]
    touch(s, oven, first)
    count = first
    for position in range(start, stop):
        s.trial[oven, count] = s.live[giver, position]
        count += 1
    line.high = count
    for position in range(last, line.count):
        s.trial[oven, count] = s.live[oven, position]
        count += 1
    line.trial_count = count
    return True
