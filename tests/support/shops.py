"""Seeded shops for the tests, and ways into the kernels."""

import random
import threading
from dataclasses import replace
from datetime import datetime, timedelta
from datetime import time as clock
from itertools import product

from hypothesis import strategies as st

from solver import Changeover, DayOff, Downtime, Lot, Oven, PartPin, Recipe, Shift, Shop, solve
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


SHIFT_HOURS = [[(6, 14), (14, 22)], [(6, 16)], [(22, 6)], [(8, 12), (13, 18)], [(0, 0)]]
WORKING_DAYS = [(0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5), (0, 1, 2, 3, 4, 5, 6)]


def real_shop(seed, lots=5, ovens=None):
    """As `any_shop`, and by chance with each rule of a real shop too. `lots` counts parts; some may find no room."""
    draw = random.Random(f"real {seed}")

    def chance(share=0.5):
        return draw.random() < share

    is_split = lots > 2 and chance(0.25)
    shop = any_shop(seed, lots - is_split, ovens)
    names = [*shop.oven]
    recipes = sorted({lot.recipe for lot in shop.lots})
    start = datetime(2027, 3, 1, 6) + timedelta(days=draw.randrange(7), hours=draw.choice((0, 0, 5, 13)))

    shifts = []
    for owner in [None] * chance(0.7) + [draw.choice(names)] * chance(0.25):
        days = draw.choice(WORKING_DAYS)
        shifts += [Shift(clock(begins), clock(ends), days, owner) for begins, ends in draw.choice(SHIFT_HOURS)]
    days_off = [DayOff(start.date() + timedelta(draw.randrange(3)))] * chance(0.2)

    book = []
    for recipe in (recipe for recipe in recipes if chance(0.4)):
        own = [name for name in names if chance(0.6)]
        book += [Recipe(recipe, name, draw.randint(1, 9), draw.choice((None, draw.randint(6, 12)))) for name in own]
        book += [Recipe(recipe, None, draw.randint(1, 9))] * (not own or chance())

    has_baskets, has_heat, has_deadlines = chance(), chance(0.25), chance(0.4)
    machines = [
        replace(
            oven,
            max_lots=draw.randint(1, 3) if chance(0.3) else None,
            limits={"Baskets": draw.randint(3, 6)} | ({"Temperature": draw.choice((200, 400))} if has_heat else {}),
            attended=chance(0.3),
            available_until=draw.randint(2, 10) * lots if has_deadlines and chance() else None,
            running_cost=draw.randint(0, 4),
        )
        for oven in shop.ovens
    ]
    rows = []
    for lot in shop.lots:
        rows_of_recipe = [row for row in book if row.name == lot.recipe]
        oven_time = None if rows_of_recipe and chance(0.7) else lot.oven_time
        longest = oven_time or max(row.oven_time for row in rows_of_recipe)
        amounts = {"Baskets": draw.randint(0, 3)} if has_baskets else {}
        rows.append(
            replace(
                lot,
                oven_time=oven_time,
                ovens=() if rows_of_recipe else lot.ovens,
                max_oven_time=longest + draw.randint(0, 6) if chance(0.3) else None,
                due=None if lot.due is None else lot.due * draw.randint(1, 3),
                load_by=lot.release + draw.randint(0, 6 * lots) if has_deadlines and chance(0.4) else None,
                late_fee=draw.choice((0, 5, 20)),
                amounts=amounts | ({"Temperature": draw.choice((100, 150, 200, 300))} if has_heat else {}),
            )
        )
    if is_split:  # in halves, which keeps the parts' weights exact
        rows[-1] = replace(rows[-1], size=2 * rows[-1].size, split_size=rows[-1].size)

    changes = [replace(row, cost=draw.randint(0, 6)) for row in shop.changeovers]
    if chance(0.3):
        pairs = [("*", "*"), (draw.choice(recipes), "*"), ("*", draw.choice(recipes))]
        changes = changes[::2] + [
            Changeover(*pair, draw.randint(0, 3), draw.randint(0, 6)) for pair in pairs if chance()
        ]
    stops = [replace(stop, end=stop.start) if chance(0.2) else stop for stop in shop.downtime]
    return Shop(rows, machines, stops, changes, start, recipes=book, shifts=shifts, days_off=days_off)


def pinned_shop(seed, objective, lots=5, kind=any_shop):
    """Some batches of a valid plan are pinned, so there is a plan."""
    shop, draw = kind(seed, lots), random.Random(seed)
    plan = solve(shop, objective, method="dispatch").plan
    pins = {name: batch for batch in plan.batches if draw.random() < 0.4 for name in batch.lots}
    rows = [
        replace(lot, fixed_oven=pins[lot.name].oven, fixed_start=pins[lot.name].start) if lot.name in pins else lot
        for lot in shop.lots
    ]
    of_parts = [PartPin(name, batch.oven, batch.start) for name, batch in pins.items() if name not in shop.parts_of]
    return replace(shop, lots=rows, part_pins=of_parts)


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


def converted(shop, time=lambda value: value, size=lambda size: size):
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
