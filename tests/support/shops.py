"""Seeded shops for the tests, and ways into the kernels."""

import random
import threading
from dataclasses import replace
from itertools import product

from hypothesis import strategies as st

from solver import Changeover, Downtime, Lot, Oven, Shop, solve
from solver.compiled.problem import Problem
from solver.model.objectives import OBJECTIVES, prepared
from solver.running.clock import Clock
from solver.running.run import Run

seeds = st.integers(0, 2**32)


def any_shop(seed, lots=5, ovens=None):
    """Each rule is there or not by chance. All times are small whole numbers."""
    draw = random.Random(seed)

    def maybe(value, otherwise=None, chance=0.5):
        return value if draw.random() < chance else otherwise

    recipes = "ABC"[: draw.randint(1, 3)]
    names = [f"O{index}" for index in range(ovens or draw.randint(1, 2))]
    reach = 3 * lots
    rows = []
    for index in range(lots):
        time = draw.randint(1, 6)
        rows.append(
            Lot(
                f"L{index}",
                time,
                size=draw.randint(1, 6),
                max_oven_time=maybe(time + draw.randint(0, 2), chance=0.25),
                release=maybe(draw.randint(-2, reach // 2), 0),
                due=maybe(draw.randint(-1, reach + 4), chance=0.85 if index else 1),
                weight=draw.randint(0, 4),
                earliness_weight=maybe(draw.randint(0, 3)),
                recipe=draw.choice(recipes),
                ovens=maybe((draw.choice(names),), (), 0.2),
                finishing_time=maybe(draw.randint(1, 4), 0, 0.85),
                max_wait=maybe(draw.randint(0, 4), chance=0.8),
            )
        )
    machines = [
        Oven(name, draw.randint(6, 11), maybe(1, 0), maybe(draw.randint(-2, 4), 0), maybe(draw.choice(recipes)))
        for name in names
    ]
    starts = [draw.randint(0, reach) for _ in range(draw.randint(0, 1 + lots // 2))]
    stops = [Downtime(draw.choice(names), start, start + draw.randint(1, 4)) for start in starts]
    changes = [Changeover(a, b, draw.randint(0, 3)) for a, b in product(recipes, recipes) if maybe(True, chance=0.6)]
    return Shop(rows, machines, stops, maybe(changes, (), 0.7))


def pinned_shop(seed, objective, lots=5):
    """Some batches of a valid plan are pinned, so there is a plan."""
    shop, draw = any_shop(seed, lots), random.Random(seed)
    plan = solve(shop, objective, method="dispatch").plan
    pins = {name: batch for batch in plan.batches if draw.random() < 0.4 for name in batch.lots}
    rows = [
        replace(lot, fixed_oven=pins[lot.name].oven, fixed_start=pins[lot.name].start) if lot.name in pins else lot
        for lot in shop.lots
    ]
    return replace(shop, lots=rows)


def paper_shop(seed, lots=6, capacity=10, longest=9):
    """One oven, sizes and oven times, and nothing else."""
    draw = random.Random(seed)
    largest = draw.choice((capacity, capacity // 2))
    rows = [Lot(f"L{index}", draw.randint(1, longest), draw.randint(1, largest)) for index in range(lots)]
    return Shop(rows, [Oven("A", capacity, load_time=draw.choice((0, 0, 1)))])


def problem_of(shop, objective):
    return Problem(prepared(shop, OBJECTIVES[objective])[0], OBJECTIVES[objective])


def run_of(shop, objective, work=50, seed=0):
    return Run(problem_of(shop, objective), Clock(), 1, work, seed, threading.Event())


def points(result):
    return [tuple(plan.measures[name] for name in result.measures) for plan in result.plans]


SPECIAL_SHAPES = ["one oven", "all ready", "one due date", "loose due date", "capacity 1", "equal weights"]


def special_shop(seed, shape, lots=5):
    """A plain oven with unequal weights. Each shape from "all ready" on narrows that in its own way."""
    draw = random.Random(seed)
    times = [draw.randint(1, 8) for _ in range(lots)]
    capacity = 1 if shape == "capacity 1" else draw.randint(2, 6)
    common_due = sum(times) if shape == "loose due date" else draw.randint(1, sum(times) + 2)
    rows = [
        Lot(
            f"L{index}",
            time,
            size=draw.randint(1, capacity),
            release=draw.randint(0, 6) if shape == "one oven" else 0,
            due=draw.randint(1, sum(times)) if shape in ("one oven", "all ready") else common_due,
            weight=2 if shape == "equal weights" else draw.randint(0, 9),
            earliness_weight=None if shape == "equal weights" else draw.randint(0, 9),
        )
        for index, time in enumerate(times)
    ]
    return Shop(rows, [Oven("A", capacity, load_time=draw.choice((0, 0, 1)))])


def converted(shop, time=lambda time: time, size=lambda size: size):
    """The shop with every time, and every size, passed through a function."""

    def changed(record, function, *names):
        values = {name: getattr(record, name) for name in names}
        return replace(record, **{name: function(value) for name, value in values.items() if value is not None})

    times = "oven_time", "max_oven_time", "release", "due", "finishing_time", "max_wait", "fixed_start"
    return Shop(
        [changed(changed(lot, time, *times), size, "size") for lot in shop.lots],
        [changed(changed(oven, time, "load_time", "available_from"), size, "capacity") for oven in shop.ovens],
        [changed(stop, time, "start", "end") for stop in shop.downtime],
        [changed(change, time, "time") for change in shop.changeovers],
    )
