"""Starting plans from a rule that looks ahead: the batch that gets the most urgency done per hour goes next.

Urgency is the apparent tardiness cost of Vepsalainen and Morton (1987). A batch may wait for lots that come soon.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.compiled import NEVER, NONE, Floats, Ints, Problem, Timetable, by_reference, inline, inner, kernel
from solver.search.starts.dispatch import Desk, empty, end_of_load, free_first, new_desk, start_batch, take

LEADERS = 4  # tried for each recipe


class Rule(NamedTuple):
    desk: Desk
    waiting: Ints  # by rising `ready`
    ready: Ints  # [lot]: its release, or later where being early costs
    worth: Floats  # [lot]: its urgency once it is due
    foresight: float  # ticks of slack over which urgency fades
    window: int  # ticks that a batch may wait
    shortlists: Ints  # [recipe, place]: its most urgent lots
    keys: Floats  # [recipe, place]
    listed: Ints  # [recipe]
    urgency: Floats  # [lot]


def look_ahead(problem: Problem, random: np.random.Generator) -> Timetable:
    """With parameters drawn by chance, so that several calls find what suits the shop."""
    lots, capacity = problem.data.lots, problem.data.ovens.capacity.max()
    typical, share = float(lots.time.mean()), (lots.demand + 0.01 * capacity) / capacity
    worth = lots.late_weight + 0.02 * (lots.late_weight.mean() or 1)
    worth *= (share * lots.time) ** (1 if problem.cost_measure is None else random.uniform(0, 1))
    if problem.two_stage:
        worth *= ((lots.finishing + 1) / (share * lots.time)) ** random.uniform(0, 1)
    margin = int(typical * 2 ** random.uniform(-1, 2.5))
    ready = np.where(lots.early_weight > 0, np.maximum(lots.release, lots.due - lots.time - margin), lots.release)
    recipes = lots.recipe.max() + 1
    width = int(min(np.bincount(lots.recipe).max(), max(12, min(6 / share.mean(), 2e6 / recipes))))
    rule = Rule(
        desk=new_desk(problem),
        waiting=np.argsort(ready),
        ready=ready,
        worth=worth,
        foresight=typical * 2 ** random.uniform(-1.5, 3),
        window=int(typical * random.uniform(0, 0.6)),
        shortlists=np.zeros((recipes, width), np.int64),
        keys=np.zeros((recipes, width)),
        listed=np.zeros(recipes, np.int64),
        urgency=np.zeros(len(lots)),
    )
    _follow(rule)
    return rule.desk.table


@kernel
def _follow(rule: Rule) -> None:
    r = by_reference(rule)
    desk, left = r.desk, len(r.waiting)
    while left:
        oven = free_first(desk)
        now, soonest = desk.ovens[oven].free, _shortlist(r, oven, left)
        if soonest > now + r.window:
            desk.ovens[oven].free = NEVER if soonest == NEVER else soonest - r.window
            continue
        best, recipe, leader = -1.0, NONE, NONE
        for other in range(len(r.listed)):
            for place in range(min(LEADERS, r.listed[other])):
                rate = _fill(r, oven, other, place) / (end_of_load(desk, oven) - now)
                if rate > best:
                    best, recipe, leader = rate, other, place
        _fill(r, oven, recipe, leader)
        left = start_batch(desk, oven, r.waiting, left)


@inner
def _shortlist(r: Rule, oven: int, left: int) -> int:
    """Lists the most urgent lots, for their size, that the oven could take soon. Returns when the first is ready."""
    data, now, soonest, width = r.desk.data, r.desk.ovens[oven].free, NEVER, r.keys.shape[1]
    for recipe in range(len(r.listed)):
        r.listed[recipe] = 0
    for index in r.waiting[:left]:
        if not data.allowed[index, oven]:
            continue
        soonest = min(soonest, r.ready[index])
        if r.ready[index] > now + r.window:
            break
        lot = data.lots[index]
        slack = max(0, lot.due - lot.time - now) / r.foresight
        r.urgency[index] = r.worth[index] * (math.exp(-slack) if slack < 5 else 0.04 / (1 + slack))
        key, place = r.urgency[index] / (lot.demand + 0.05 * data.ovens[oven].capacity), r.listed[lot.recipe]
        r.listed[lot.recipe] = min(width, place + 1)
        while place and r.keys[lot.recipe, place - 1] < key:
            if place < width:
                r.keys[lot.recipe, place] = r.keys[lot.recipe, place - 1]
                r.shortlists[lot.recipe, place] = r.shortlists[lot.recipe, place - 1]
            place -= 1
        if place < width:
            r.keys[lot.recipe, place], r.shortlists[lot.recipe, place] = key, index
    return soonest


@inline
def _fill(r: Rule, oven: int, recipe: int, leader: int) -> float:
    """The leader sets the batch's start, and about its length. Returns the urgency of all that fits."""
    desk, first = r.desk, r.shortlists[recipe, leader]
    empty(desk, oven)
    take(desk, first)
    start, longest = max(desk.ovens[oven].free, r.ready[first]), desk.data.lots[first].time * (1 + 0.5 * (leader % 2))
    urgency = r.urgency[first]
    for index in r.shortlists[recipe, : r.listed[recipe]]:
        if index != first and r.ready[index] <= start and desk.data.lots[index].time <= longest and take(desk, index):
            urgency += r.urgency[index]
    desk.load[0].release = start
    return urgency
