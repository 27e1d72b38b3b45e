"""The parallel-machine relaxation (Uzsoy 1994), for a single oven with equal weights.

The oven becomes as many machines as its capacity, and a lot of size s becomes s jobs of its length. Every plan of the
oven is a plan of those machines, which do best to take the lots by rising area: size times length.
"""

import numpy as np

from solver.compiled import SingleOven
from solver.model import COMPLETION_PATH, DUE_DATE_PATH, Scope

# By cost measure. They handle no feature.
SCOPES: dict[str | None, Scope] = {"total_completion": COMPLETION_PATH, "earliness_tardiness": DUE_DATE_PATH}


def parallel_machine_bound(oven: SingleOven) -> float:
    """A cost in ticks that no plan goes below. It is 0, which claims nothing, for a problem that is out of scope."""
    scope = SCOPES.get(oven.problem.cost_measure)
    if scope is None or not scope.covers(oven.problem.shop):
        return 0.0
    areas = np.sort(oven.size * (oven.length / oven.capacity))
    half_done = np.cumsum(areas) - areas / 2
    total_length = oven.length.sum(dtype=float)
    if oven.two_sided:
        return oven.cost((half_done.sum() - total_length) / 2)
    # A lot comes out half its length after it is half done.
    return oven.cost(half_done.sum() + total_length / 2)
