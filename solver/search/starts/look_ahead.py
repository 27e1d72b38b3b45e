"""Starting plans from a rule that looks ahead: the batch that gets the most urgency done per hour goes next.

Urgency is the apparent tardiness cost of Vepsalainen and Morton (1987): a lot's worth, fading with its slack. A batch
may wait for lots that come soon. The rule's parameters are drawn by chance, so several calls find what suits the shop.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.compiled import (
    NEVER,
    NONE,
    Floats,
    Ints,
    Problem,
    Timetable,
    by_reference,
    inline,
    inner,
    kernel,
    next_staffed,
)
from solver.search.starts.dispatcher import (
    Dispatcher,
    end_of_open_batch,
    first_free_oven,
    new_dispatcher,
    open_batch,
    start_batch,
    take,
)


class LookAheadSettings(NamedTuple):
    """The ranges that the rule's parameters are drawn from. Times are in mean oven times."""

    leaders: int = 4  # lots tried for each recipe as the one that sets a batch's start and length
    longer_than_leader: float = 0.5  # every second leader also takes lots that are longer by this share
    least_fill: float = 0.01  # added to each lot's share of an oven, so that a lot of no size has a worth
    least_worth: float = 0.02  # in mean weights; a lot without a weight must be planned too
    size_floor: float = 0.05  # in capacities; without it, the smallest lots would always come first
    # Powers of 2.
    earliest_margin: tuple[float, float] = (-1, 2.5)  # how long before it must a lot may go, where early costs
    foresight: tuple[float, float] = (-1.5, 3)  # the slack over which urgency fades
    longest_wait: float = 0.6  # for lots that come soon
    # Far from its due date a lot's urgency fades more slowly, or all such lots would be alike.
    far_slack: int = 5  # in foresights
    far_urgency: float = 0.04
    shortlisted_batches: int = 6  # a recipe's shortlist holds about so many batches,
    shortest_shortlist: int = 12  # and at least so many lots,
    most_shortlisted: float = 2e6  # within this many places for all recipes
    looks_a_slice: int = 400_000  # at waiting lots, each of which is looked at for each batch; about 10 ms


SETTINGS = LookAheadSettings()


class Rule(NamedTuple):
    """The rule with its drawn parameters, and its working space."""

    dispatcher: Dispatcher
    waiting: Ints  # lots, by rising `ready`
    ready: Ints  # [lot]: its release, or later where being early costs
    worth: Floats  # [lot]: its urgency once it is due
    foresight: float  # ticks of slack over which urgency fades
    window: int  # ticks that a batch may wait
    shortlists: Ints  # [recipe, place]: its most urgent lots
    keys: Floats  # [recipe, place]: their urgency for their size
    listed: Ints  # [recipe]: the length of its shortlist
    urgency: Floats  # [lot]


def look_ahead(problem: Problem, random: np.random.Generator) -> Timetable:
    """One plan by the rule, with parameters from `random`. Its time grows with the square of the lots."""
    rule = _draw_rule(problem, random)
    _follow(rule, len(rule.waiting), NEVER)
    return rule.dispatcher.table


def look_ahead_in_slices(problem: Problem, random: np.random.Generator) -> Generator[None, None, Timetable]:
    """The same plan, for a worker."""
    rule = _draw_rule(problem, random)
    left = len(rule.waiting)
    while left := _follow(rule, left, SETTINGS.looks_a_slice):
        yield
    return rule.dispatcher.table


def _draw_rule(problem: Problem, random: np.random.Generator) -> Rule:
    lots = problem.data.lots
    capacity = problem.data.ovens.capacity.max()
    mean_time = float(lots.time.mean())
    fill = (lots.demand + SETTINGS.least_fill * capacity) / capacity
    worth = _draw_worth(problem, fill * lots.time, random)
    margin = int(mean_time * 2 ** random.uniform(*SETTINGS.earliest_margin))
    just_in_time = np.minimum(lots.due - lots.time, lots.load_by) - margin
    ready = np.where(lots.early_weight > 0, np.maximum(lots.release, just_in_time), lots.release)

    recipes = lots.recipe.max() + 1
    wanted = min(SETTINGS.shortlisted_batches / fill.mean(), SETTINGS.most_shortlisted / recipes)
    width = int(min(np.bincount(lots.recipe).max(), max(SETTINGS.shortest_shortlist, wanted)))
    return Rule(
        dispatcher=new_dispatcher(problem),
        waiting=np.argsort(ready),
        ready=ready,
        worth=worth,
        foresight=mean_time * 2 ** random.uniform(*SETTINGS.foresight),
        window=int(mean_time * random.uniform(0, SETTINGS.longest_wait)),
        shortlists=np.zeros((recipes, width), np.int64),
        keys=np.zeros((recipes, width)),
        listed=np.zeros(recipes, np.int64),
        urgency=np.zeros(len(lots)),
    )


def _draw_worth(problem: Problem, area: Floats, random: np.random.Generator) -> Floats:
    """A lot's weight, with a drawn liking for lots that use the oven well or keep the station busy."""
    lots = problem.data.lots
    weights = lots.late_weight + lots.fee / lots.time.mean()
    worth = weights + SETTINGS.least_worth * (weights.mean() or 1)
    worth *= area ** (1 if problem.cost_measure is None else random.uniform(0, 1))
    if problem.two_stage:
        worth *= ((lots.finishing + 1) / area) ** random.uniform(0, 1)
    return worth


@kernel
def _follow(bundle: Rule, left: int, looks: int) -> int:
    """Goes on with the first `left` lots of `waiting`. Returns how many of them it has still to go on with.

    The rehearsal does not cut `looks`, as it would spend all its turns on one plan.
    """
    rule = by_reference(bundle)
    dispatcher = rule.dispatcher
    while left and looks > 0:
        looks -= left
        oven = first_free_oven(dispatcher)
        if dispatcher.ovens[oven].free == NEVER:
            return 0
        now = next_staffed(dispatcher.data, oven, dispatcher.ovens[oven].free)
        dispatcher.ovens[oven].free = now
        soonest = _shortlist(rule, oven, left)
        if soonest > now + rule.window:
            dispatcher.ovens[oven].free = NEVER if soonest == NEVER else soonest - rule.window
            continue
        best_rate = -1.0
        best_recipe = NONE
        best_leader = NONE
        for recipe in range(len(rule.listed)):
            for leader in range(min(SETTINGS.leaders, rule.listed[recipe])):
                urgency = _fill(rule, oven, recipe, leader)
                rate = urgency / max(1, end_of_open_batch(dispatcher, oven) - now)
                if rate > best_rate:
                    best_rate = rate
                    best_recipe = recipe
                    best_leader = leader
        _fill(rule, oven, best_recipe, best_leader)
        left = start_batch(dispatcher, oven, rule.waiting, left)
    return left


@inner
def _shortlist(rule: Rule, oven: int, left: int) -> int:
    """Lists the most urgent lots, for their size, that the oven could take soon. Returns when the first is ready."""
    data = rule.dispatcher.data
    now = rule.dispatcher.ovens[oven].free
    width = rule.keys.shape[1]
    soonest = NEVER
    for recipe in range(len(rule.listed)):
        rule.listed[recipe] = 0
    for index in rule.waiting[:left]:
        if not rule.dispatcher.is_open[index, oven]:
            continue
        soonest = min(soonest, rule.ready[index])
        if rule.ready[index] > now + rule.window:
            break
        lot = data.lots[index]
        slack = max(0, min(lot.due - lot.time, lot.load_by) - now) / rule.foresight
        fading = math.exp(-slack) if slack < SETTINGS.far_slack else SETTINGS.far_urgency / (1 + slack)
        rule.urgency[index] = rule.worth[index] * fading
        key = rule.urgency[index] / (lot.demand + SETTINGS.size_floor * data.ovens[oven].capacity)

        # It is sorted into its recipe's list, off whose end the least urgent lot drops.
        place = rule.listed[lot.recipe]
        rule.listed[lot.recipe] = min(width, place + 1)
        while place and rule.keys[lot.recipe, place - 1] < key:
            if place < width:
                rule.keys[lot.recipe, place] = rule.keys[lot.recipe, place - 1]
                rule.shortlists[lot.recipe, place] = rule.shortlists[lot.recipe, place - 1]
            place -= 1
        if place < width:
            rule.keys[lot.recipe, place] = key
            rule.shortlists[lot.recipe, place] = index
    return soonest


@inline
def _fill(rule: Rule, oven: int, recipe: int, leader: int) -> float:
    """Opens a batch with the lot at place `leader` of the shortlist. Returns the urgency of all that fits."""
    dispatcher = rule.dispatcher
    lots = dispatcher.data.lots
    first = rule.shortlists[recipe, leader]
    open_batch(dispatcher)
    take(dispatcher, first, oven)
    start = max(dispatcher.ovens[oven].free, rule.ready[first])
    dispatcher.batch[0].release = start
    longest = lots[first].time * (1 + SETTINGS.longer_than_leader * (leader % 2))
    urgency = rule.urgency[first]
    for index in rule.shortlists[recipe, : rule.listed[recipe]]:
        suits = index != first and rule.ready[index] <= start and lots[index].time <= longest
        if suits and take(dispatcher, index, oven):
            urgency += rule.urgency[index]
    return urgency
