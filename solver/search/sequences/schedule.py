"""The plan that a search works on: each oven's sequence of batches."""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    NONE,
    Floats,
    Ints,
    Problem,
    RandomState,
    Record,
    Records,
    ShopData,
    fields,
    inline,
    new_random_state,
    records,
)

BATCH = fields(
    # What its lots make of it. `first` starts their list; `ties` of them are the longest; `pin` is its pin.
    "first count load time ties max_time release recipe setup restricted first_due last_due work slack pin "
    # Where it stands. `hint` is its start (on the station, under two stages): re-timing keeps near it.
    "oven position hint end trial_end "
    # Two stages: its place in the station's order, when the station is done with it, and all work till then.
    "rank done trial_done work_so_far "
    # Scratch for idle time: the least and the best end, and the oven's busy time up to it.
    "least best busy",
    "weight weighted_due cost trial_cost",
)
# An oven's sequence. A move changes its trial copy from `low` to `high`; `low` is NONE if it is untouched.
LINE = fields("count trial_count low high end trial_end head setup claim")
# A lot has two list nodes, 2·lot and 2·lot + 1, so that it can be in a batch and in a draft at once.
PLACE = fields("batch node")
BREAKPOINT = fields("time", "weight")
TALLY = fields(
    "idle two_stage keep spare drafts retired touched walked first_rank all_work span trial_span cap chase reach",
    # The search lowers: cost + overrun × (each oven's end past `cap`) + spread × (each oven's end).
    # The cost includes `oven_price` for each tick of a batch or changeover.
    "cost overrun spread packing oven_price clash limit",
)
MOST_DRAFTS = 64


class Schedule(NamedTuple):
    data: ShopData
    pins: Records
    station_stops: Records
    batches: Records
    lines: Records
    live: Ints  # [oven, position]: batch
    trial: Ints  # the same after the move on trial, with NONE in vacated positions
    places: Records
    links: Ints  # [node]: the next node of its batch
    lists: Ints  # rows named below
    keys: Floats  # of the lots in the pool
    breakpoints: Records
    tally: Records  # one record
    rng: RandomState


SPARE, RETIRED, TOUCHED, WALKED, STATION, POOL, CHOSEN = range(7)
# For each of two orders within a recipe, the lots in that order, and in the next row each lot's place in it.
BY_OUT, BY_TIME, GROUP_START, GROUP_END = 7, 9, 11, 12
LISTS = 13


def new_schedule(problem: Problem, random: np.random.Generator | None = None) -> Schedule:
    data, pins = problem.data, problem.pins
    lots, ovens = len(data.lots), len(data.ovens)
    slots = lots + len(pins) + MOST_DRAFTS
    schedule = Schedule(
        data=data,
        pins=pins,
        station_stops=problem.station_stops,
        batches=records(slots, BATCH),
        lines=records(ovens, LINE),
        live=np.zeros((ovens, slots), np.int64),
        trial=np.zeros((ovens, slots), np.int64),
        places=records(lots, PLACE),
        links=np.full(2 * lots, NONE, np.int64),
        lists=np.zeros((LISTS, max(slots, ovens)), np.int64),
        keys=np.zeros(lots),
        breakpoints=records(lots + 1, BREAKPOINT),
        tally=records(1, TALLY),
        rng=new_random_state(random or np.random.default_rng(0)),
    )
    tally = schedule.tally[0]
    tally.idle, tally.two_stage = data.lots.early_weight.any(), problem.two_stage
    tally.all_work = data.lots.finishing.sum()
    tally.clash = _clash_cost(problem)
    recipes = np.sort(data.lots.recipe)
    schedule.lists[GROUP_START, :lots] = np.searchsorted(recipes, data.lots.recipe, side="left")
    schedule.lists[GROUP_END, :lots] = np.searchsorted(recipes, data.lots.recipe, side="right")
    rank_lots(schedule, BY_TIME, data.lots.time)
    rank_lots(schedule, BY_OUT, data.lots.due)
    return schedule


def rank_lots(schedule: Schedule, row: int, key: Ints) -> None:
    order = np.lexsort((key, schedule.data.lots.recipe))
    schedule.lists[row, : len(order)] = order
    schedule.lists[row + 1, order] = np.arange(len(order))


def _clash_cost(problem: Problem) -> float:
    """The cost of running into a pin: more than any plan costs."""
    lots, ovens, stops, changeover, _ = problem.data
    moments = (lots.release, np.abs(lots.due), ovens.available, stops.end, problem.pins.end, problem.station_stops.end)
    longest = (lots.time + lots.finishing + ovens.load_time.max() + changeover.max()).sum(dtype=float)
    horizon = 2.0 * max(row.max(initial=0) for row in moments) + longest
    return 4 * (horizon + 1) * float((lots.late_weight + lots.early_weight + 1).sum() + 1)


@inline
def batch_of(s: Schedule, lot: int) -> Record:
    return s.batches[s.places[lot].batch]


@inline
def start_of(s: Schedule, batch: Record) -> int:
    return batch.end - batch.time - s.data.ovens[batch.oven].load_time


@inline
def position_at(s: Schedule, oven: int, time: int) -> int:
    """The first position whose batch ends after `time`."""
    low, high = 0, s.lines[oven].count
    while low < high:
        middle = (low + high) >> 1
        if s.batches[s.live[oven, middle]].end <= time:
            low = middle + 1
        else:
            high = middle
    return low


@inline
def state_before(s: Schedule, oven: int, position: int) -> tuple[int, int]:
    """When the oven is free for this position, and what it is set up for."""
    if position == 0:
        return s.data.ovens[oven].available, s.data.ovens[oven].setup
    previous = s.batches[s.live[oven, position - 1]]
    return previous.end, previous.setup
