"""One set of cases for the whole table of methods, small enough to run without the compiler."""

import pytest

from solver import Lot, Oven, Shop
from solver.methods import METHODS
from tests.support.holding import hold_against_brute_force

# Two lots fit in a batch, and pairing short with short is best.
PAIRS = Shop([Lot(name, time, due=30) for name, time in zip("abcd", (1, 1, 5, 5), strict=True)], [Oven("A", 2)])
PRICED = Shop(PAIRS.lots, [Oven("A", 2, running_cost=3)])
# The oven takes both at once if it waits for b; on time, a must go alone.
RUSH = Shop([Lot("a", 4, due=4), Lot("b", 4, release=1, due=9)], [Oven("A", 2)])
# No lot may wait, so each is a batch of its own: the long one hides one oven run, and no bound knows that.
LINE = Shop([Lot(str(n), 3, finishing_time=work, max_wait=0) for n, work in enumerate((5, 1, 1))], [Oven("A", 2)])
CASES = {
    "total-completion": (PAIRS, [(1 + 1 + 6 + 6,)]),
    "earliness-tardiness": (PAIRS, [(1 + 1,)]),  # the long pair ends on time, the short one right after
    "makespan": (PAIRS, [(6,)]),
    "weighted-tardiness": (RUSH, [(0,)]),
    "makespan-tardiness": (RUSH, [(5, 1), (8, 0)]),
    "running-cost": (PRICED, [(3 * (1 + 5),)]),
    "two-stage": (LINE, [(3 + 5 + 3 + 1,)]),
}


@pytest.mark.parametrize(
    ("method", "objective"), [(name, goal) for name, method in METHODS.items() for goal in method.scopes]
)
def test_the_method_reaches_the_optimum(method, objective):
    shop, best = CASES[objective]
    result = hold_against_brute_force(
        shop, objective, method, best, work=200 if method in ("milp", "auto", "exact") else 4
    )
    assert method == "dispatch" or [result.value(name) for name in result.measures] == [
        *map(min, zip(*best, strict=True))
    ]
