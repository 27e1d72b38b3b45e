"""The compiled rules against the checker's plain ones."""

from itertools import combinations, product

import numba
import numpy as np
import pytest
from hypothesis import given

from solver.compiled.records import Record
from solver.compiled.rules.duration import cycle_time
from solver.compiled.rules.loading import Load, add_to_load, clear_load, fits, may_join
from tests.support import brute
from tests.support.shops import any_shop, problem_of, seeds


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
    shop = any_shop(seed, 5)
    problem = problem_of(shop, "makespan")
    groups = [group for count in (1, 2, 3) for group in combinations(range(5), count)]
    for group, (index, oven) in product(groups, enumerate(shop.ovens)):
        names = [shop.lots[lot].name for lot in group]
        cycle = load_one_by_one(problem.data, Load.array(1), np.array(group), index)
        if brute.fits(shop, oven, names):
            assert problem.time.units(cycle) == shop.batch_length(oven.name, names)
        else:
            assert cycle == -1


def test_a_record_has_the_fields_of_its_base_first_and_refuses_what_numpy_would_hide():
    class Longer(Load):
        share: float

    assert Longer.dtype.names == (*Load.dtype.names, "share")
    with pytest.raises(AttributeError):
        Longer.array(2).shaer[:] = 1
    with pytest.raises(TypeError, match="size"):

        class Hidden(Record):
            size: int
