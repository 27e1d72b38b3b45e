"""The compiled rules against the checker's plain ones."""

from dataclasses import replace
from datetime import datetime, time
from itertools import combinations, product

import numba
import numpy as np
import pytest
from hypothesis import given

from solver import Batch, Lot, Oven, Plan, Shift, Shop, check_plan
from solver.compiled.data import NEVER
from solver.compiled.records import Record
from solver.compiled.reference import by_reference
from solver.compiled.rules.duration import cycle_time
from solver.compiled.rules.load import Load, add_to_load, clear_load
from solver.compiled.rules.loading import fits, may_join
from solver.compiled.rules.timing import earliest_slot, latest_slot
from tests.support import brute
from tests.support.shops import problem_of, real_shop, seeds


@numba.njit(_nrt=False)
def load_one_by_one(data, scratch, lots, oven):
    load = scratch[0]
    clear_load(load)
    for lot in lots:
        if not may_join(data, load, lot, oven):
            return -1
        add_to_load(data, load, lot)
    return cycle_time(data, load, oven) if fits(data, load, oven) else -2


@given(seeds)
def test_what_a_batch_holds_and_how_long_it_lasts(seed):
    # Without shifts and deadlines, which close further ovens to a lot.
    shop = real_shop(seed, 5)
    lots = [replace(lot, load_by=None) for lot in shop.lots]
    ovens = [replace(oven, available_until=None) for oven in shop.ovens]
    shop = replace(shop, lots=lots, ovens=ovens, shifts=(), days_off=())
    problem = problem_of(shop, "makespan")
    groups = [group for count in (1, 2, 3) for group in combinations(range(len(problem.lots)), count)]
    for group, (index, oven) in product(groups, enumerate(shop.ovens)):
        names = [problem.lots[lot].name for lot in group]
        cycle = load_one_by_one(problem.data, Load.array(1), np.array(group), index)
        if brute.fits(shop, oven, names):
            assert problem.time.units(cycle) == shop.batch_length(oven.name, names)
        else:
            assert cycle == -1


@numba.njit(_nrt=False)
def slots_of(bundle, scratch, lots, oven, free, changeover, moment):
    data = by_reference(bundle)
    load = scratch[0]
    clear_load(load)
    for lot in lots:
        add_to_load(data, load, lot)
    return earliest_slot(data, load, oven, free, changeover, moment), latest_slot(data, load, oven, moment)


@pytest.mark.parametrize("weeks_later", [0, 60])
@given(seed=seeds)
def test_when_a_batch_can_start_against_trying_every_hour(weeks_later, seed):
    shop = real_shop(seed, 4)
    problem = problem_of(shop, "makespan")
    random = np.random.default_rng(seed)
    if problem.time.tick != 1:
        return
    groups = [group for count in (1, 2) for group in combinations(range(len(problem.lots)), count)]
    for group, (index, oven) in product(groups, enumerate(shop.ovens)):
        names = [problem.lots[lot].name for lot in group]
        if not brute.fits(shop, oven, names):
            continue
        before = random.choice([*"ABC"])
        changeover = shop.changeover(before, shop.lot[names[0]].recipe)
        free = max(oven.available_from, 168 * weeks_later + int(random.integers(60)))
        moment = free + int(random.integers(-10, 60))
        ways = [
            (by + changeover, out)
            for by, out in brute.ways_to_run(shop, oven, before, names, range(free, free + 400))
            if by >= free
        ]
        earliest, latest = slots_of(problem.data, Load.array(1), np.array(group), index, free, changeover, moment)
        assert earliest == next((way for way in ways if way[1] >= moment), (NEVER, NEVER))
        if (by_then := [way for way in ways if way[1] <= moment]) and not shop.downtime:
            assert latest == by_then[-1]


def test_a_batch_in_the_very_place_of_a_pin_is_left_to_the_checker():
    lots = [Lot("pinned", 2, fixed_oven="A", fixed_start=0), Lot("free", 2)]
    shop = Shop(lots, [Oven("A", 2)], plan_start=datetime(2027, 3, 1, 6), shifts=[Shift(time(6), time(14))])
    problem = problem_of(shop, "makespan")
    plan = problem.plan(problem.timetable(Plan((Batch("A", 0, 2, ("free",)),))))
    assert "not free until" in check_plan(shop, plan, "makespan")[0]


def test_a_record_has_the_fields_of_its_base_and_refuses_what_numpy_would_hide():
    class Longer(Load):
        share: float

    assert {*Longer.dtype.names} == {*Load.dtype.names, "share"}
    with pytest.raises(AttributeError):
        Longer.array(2).shaer[:] = 1
    with pytest.raises(TypeError, match="size"):

        class Hidden(Record):
            size: int
