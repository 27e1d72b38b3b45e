"""Compiles the kernels before anyone needs them, by planning small made-up shops."""

import datetime
import random
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from solver import Lot, NoPlanFound, Oven, Progress, Result, Shift, Shop, solve
from solver.daily import Morning, next_morning, replan


class WarmUpRun(NamedTuple):
    """An objective, and the size of the shop to plan for it."""

    objective: str
    ovens: int
    lots: int
    shifts_and_costs: bool = False
    steps: int = 1  # of each lot
    replans: bool = False  # the plan is then made again, steadily


# The most common kinds of shop come first, and those with routes later: their search has kernels of its own.
# Each run calls a kernel that none before it does, and together they call all that `auto` and a re-plan can.
# A steady re-plan builds on these, and is not needed before there is a plan in force.
RUNS = (
    WarmUpRun("weighted-tardiness", ovens=2, lots=40),
    WarmUpRun("weighted-tardiness", ovens=8, lots=400),  # a large shop has a bound of its own
    WarmUpRun("running-cost", ovens=2, lots=40, shifts_and_costs=True),
    WarmUpRun("total-completion", ovens=1, lots=40),
    WarmUpRun("makespan-tardiness", ovens=1, lots=9),
    WarmUpRun("two-stage", ovens=1, lots=6),
    WarmUpRun("weighted-tardiness", ovens=3, lots=12, shifts_and_costs=True, steps=3),
    WarmUpRun("weighted-tardiness", ovens=3, lots=12, shifts_and_costs=True, steps=3, replans=True),
)
WORK = 30  # slices for each run
SECONDS_BETWEEN_LOOKS = 0.5

# The made-up data. A pair is the range that values are drawn from.
OVEN_TIMES = (1, 30)
SIZES = (1, 9)
DUE_DATES = (5, 60)
FINISHING_TIME = 9
MAX_WAIT = 5
CAPACITY = 20
MAX_LOTS = 4
RUNNING_COST = 3
LATE_FEE = 10
PLAN_START = datetime.datetime(2027, 3, 1)
DAY_SHIFT = Shift(datetime.time(6), datetime.time(22))


def warm_up(busy: Callable[[], bool]) -> None:
    """Makes each run in turn. It gives way while `busy` says so, so that a planner's run gets the cores."""
    for run in RUNS:
        is_done = False
        while not is_done:
            while busy():
                time.sleep(SECONDS_BETWEEN_LOOKS)
            is_done = _run_until(busy, run)


def _run_until(busy: Callable[[], bool], run: WarmUpRun) -> bool:
    """Whether the run came to its end. Once `busy`, it stops as soon as it has a plan."""
    stop = threading.Event()

    def give_way(_: Progress) -> None:
        if busy():
            stop.set()

    with suppress(NoPlanFound):  # if it is stopped early
        result = solve(_made_up_shop(run), run.objective, work=WORK, progress=give_way, stop=stop)
        if run.replans and not stop.is_set():
            replan(_with_one_more_lot(result), run.objective, work=WORK, progress=give_way, stop=stop)
    return not stop.is_set()


def _with_one_more_lot(result: Result) -> Morning:
    shop = result.shop
    new = [replace(lot, name="new") for lot in shop.lots if lot.name == shop.lots[0].name]
    return next_morning(result, PLAN_START, shop=replace(shop, lots=[*shop.lots, *new]))


def _made_up_shop(run: WarmUpRun) -> Shop:
    draw = random.Random(0)
    lots = [
        Lot(
            str(number),
            draw.randint(*OVEN_TIMES),
            draw.randint(*SIZES),
            due=draw.randint(*DUE_DATES),
            finishing_time=FINISHING_TIME,
            max_wait=MAX_WAIT,
            step=step if run.steps > 1 else None,
        )
        for number in range(run.lots)
        for step in range(run.steps)
    ]
    ovens = [Oven(str(number), CAPACITY) for number in range(run.ovens)]
    if not run.shifts_and_costs:
        return Shop(lots, ovens)
    return Shop(
        [replace(lot, late_fee=LATE_FEE) for lot in lots],
        [replace(oven, max_lots=MAX_LOTS, running_cost=RUNNING_COST) for oven in ovens],
        plan_start=PLAN_START,
        shifts=[DAY_SHIFT],
    )
