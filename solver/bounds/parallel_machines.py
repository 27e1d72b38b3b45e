"""The parallel-machine relaxation (Uzsoy 1994): a lot of size s is s strands, on as many machines as the capacity."""

import numpy as np

from solver.compiled import SingleOven


def parallel_machine_bound(oven: SingleOven) -> float:
    """For equal weights. Smallest areas first, a lot is half done at `middle` on average."""
    areas = np.sort(oven.size * (oven.length / oven.capacity))
    middle = np.cumsum(areas) - areas / 2
    length = oven.length.sum(dtype=float)
    return oven.cost((middle.sum() - length) / 2 if oven.two_sided else middle.sum() + length / 2)
