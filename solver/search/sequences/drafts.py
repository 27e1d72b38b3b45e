"""The edits that moves are made of. They touch only drafts and trial sequences until `commit`."""

from solver.compiled import NEVER, NONE, inline, inner
from solver.search.sequences.schedule import RETIRED, SPARE, STATION, TOUCHED, WALKED, Schedule


@inline
def new_draft(s: Schedule, hint: int) -> int:
    tally = s.tally[0]
    tally.drafts += 1
    index = s.lists[SPARE, tally.spare - tally.drafts]
    draft = s.batches[index]
    draft.first = draft.pin = NONE
    draft.count = draft.load = draft.time = draft.work = draft.restricted = 0
    draft.release = draft.last_due = draft.end = -NEVER
    draft.max_time = draft.first_due = draft.slack = NEVER
    draft.weight = draft.weighted_due = draft.cost = 0.0
    draft.hint = hint
    return index


@inline
def add(s: Schedule, index: int, lot_index: int) -> None:
    draft, lot = s.batches[index], s.data.lots[lot_index]
    draft.count += 1
    draft.load += lot.demand
    draft.ties = 1 if lot.time > draft.time else draft.ties + (lot.time == draft.time)
    draft.time = max(draft.time, lot.time)
    draft.max_time = min(draft.max_time, lot.max_time)
    draft.release = max(draft.release, lot.release)
    draft.recipe, draft.setup = lot.recipe, lot.setup
    draft.restricted |= lot.restricted
    draft.first_due, draft.last_due = min(draft.first_due, lot.due), max(draft.last_due, lot.due)
    draft.weight += lot.late_weight
    draft.weighted_due += lot.late_weight * lot.due
    draft.work += lot.finishing
    # The list is the order on the station: by the latest time to be done there (Jackson's rule).
    node, before, after = s.places[lot_index].node ^ 1, NONE, draft.first
    while s.tally[0].two_stage and after != NONE:
        other = s.data.lots[after >> 1]
        if other.max_wait + other.finishing >= lot.max_wait + lot.finishing:
            break
        before, after = after, s.links[after]
    s.links[node] = after
    if before == NONE:
        draft.first = node
    else:
        s.links[before] = node


@inner
def add_all(s: Schedule, draft: int, source: int, without: int, and_without: int) -> None:
    node = s.batches[source].first
    while node != NONE:
        if node >> 1 != without and node >> 1 != and_without:
            add(s, draft, node >> 1)
        node = s.links[node]


@inline
def copy_without(s: Schedule, source: int, without: int, and_without: int) -> int:
    draft = new_draft(s, s.batches[source].hint)
    add_all(s, draft, source, without, and_without)
    return draft


@inline
def slack_of(s: Schedule, index: int) -> int:
    """How long after the batch's end the station may begin with it; negative if a lot waits too long."""
    slack, ahead, node = NEVER, 0, s.batches[index].first
    while node != NONE:
        lot = s.data.lots[node >> 1]
        slack = min(slack, lot.max_wait - ahead)
        ahead += lot.finishing
        node = s.links[node]
    return slack


@inline
def fits(s: Schedule, index: int, oven: int) -> bool:
    batch = s.batches[index]
    if batch.pin != NONE or batch.load > s.data.ovens[oven].capacity or batch.time > batch.max_time:
        return False
    node = batch.first if batch.restricted else NONE
    while node != NONE:
        if not s.data.allowed[node >> 1, oven]:
            return False
        node = s.links[node]
    if batch.work:
        batch.slack = slack_of(s, index)
    return batch.slack >= 0


@inline
def touch(s: Schedule, oven: int, position: int) -> None:
    line, tally = s.lines[oven], s.tally[0]
    if line.low == NONE:
        s.lists[TOUCHED, tally.touched] = oven
        tally.touched += 1
        line.low = line.high = position
    line.low, line.high = min(line.low, position), max(line.high, position)


@inner
def replace(s: Schedule, old: int, draft: int) -> bool:
    """Puts the draft in the old batch's place, or nothing if it is NONE or empty. Comes before any `insert`."""
    batch, tally = s.batches[old], s.tally[0]
    if draft != NONE and s.batches[draft].count == 0:
        draft = NONE
    if draft != NONE and not fits(s, draft, batch.oven):
        return False
    s.lists[RETIRED, tally.retired] = old
    tally.retired += 1
    touch(s, batch.oven, batch.position)
    s.trial[batch.oven, batch.position] = draft
    return True


@inner
def insert(s: Schedule, oven: int, position: int, draft: int) -> bool:
    if s.batches[draft].count == 0 or not fits(s, draft, oven):
        return False
    line = s.lines[oven]
    if line.low != NONE and line.high >= position:
        line.high += 1
    touch(s, oven, position)
    for place in range(line.trial_count, position, -1):
        s.trial[oven, place] = s.trial[oven, place - 1]
    s.trial[oven, position] = draft
    line.trial_count += 1
    return True


@inline
def roll_back(s: Schedule) -> None:
    tally = s.tally[0]
    for k in range(tally.touched):
        oven = s.lists[TOUCHED, k]
        line = s.lines[oven]
        last = min(line.high + 1, line.count) if line.trial_count == line.count else line.count
        for position in range(line.low, last):
            s.trial[oven, position] = s.live[oven, position]
        line.trial_count, line.low = line.count, NONE
    tally.drafts = tally.retired = tally.touched = tally.walked = 0


@inner
def commit(s: Schedule) -> None:
    """Makes the trial the plan. It must have been evaluated to its end."""
    tally = s.tally[0]
    _swap_drafts_in(s)
    for k in range(tally.touched):
        _commit_line(s, s.lists[TOUCHED, k])
    work = s.batches[s.lists[STATION, tally.first_rank - 1]].work_so_far if tally.first_rank else 0
    for k in range(tally.walked):
        index = s.lists[WALKED, k]
        batch = s.batches[index]
        tally.cost += batch.trial_cost - batch.cost
        batch.end, batch.cost = batch.trial_end, batch.trial_cost
        batch.hint = batch.end - batch.time - s.data.ovens[batch.oven].load_time
        if tally.two_stage:
            work += batch.work
            batch.rank, batch.done, batch.work_so_far = tally.first_rank + k, batch.trial_done, work
            batch.hint = batch.done - batch.work if batch.work else batch.end
            s.lists[STATION, batch.rank] = index
    if tally.two_stage:
        tally.span = tally.trial_span
        for oven in range(len(s.lines)):
            s.lines[oven].end = s.lines[oven].trial_end
    tally.drafts = tally.retired = tally.touched = tally.walked = 0


@inline
def _swap_drafts_in(s: Schedule) -> None:
    tally = s.tally[0]
    top = tally.spare
    tally.spare -= tally.drafts
    for k in range(tally.spare, top):
        index = s.lists[SPARE, k]
        node = s.batches[index].first
        if node == NONE:
            s.lists[SPARE, tally.spare] = index
            tally.spare += 1
        while node != NONE:
            s.places[node >> 1].batch, s.places[node >> 1].node = index, node
            node = s.links[node]
    for k in range(tally.retired):
        tally.cost -= s.batches[s.lists[RETIRED, k]].cost
        s.lists[SPARE, tally.spare] = s.lists[RETIRED, k]
        tally.spare += 1


@inline
def _commit_line(s: Schedule, oven: int) -> None:
    line = s.lines[oven]
    count = line.low
    for position in range(line.low, line.trial_count):
        index = s.trial[oven, position]
        if position > line.high and count == position and line.trial_count == line.count:
            count = line.count
            break
        if index != NONE:
            s.live[oven, count] = s.trial[oven, count] = index
            s.batches[index].oven, s.batches[index].position = oven, count
            count += 1
    line.count = line.trial_count = count
    line.low, line.end = NONE, line.trial_end
