"""The ovens as one pool of time or room."""

import numpy as np

from solver.compiled import NEVER, Floats, Ints, Problem


def lengths_of(problem: Problem) -> Ints:
    """The shortest batch that each lot can be in."""
    data = problem.data
    return data.lots.time + np.where(data.allowed, data.ovens.load_time, NEVER).min(axis=1)


def areas_of(problem: Problem) -> Floats:
    """Room times time."""
    return problem.data.lots.demand.astype(float) * lengths_of(problem)


def fill_until(free: Ints, rate: Floats, work: float | Floats) -> Floats:
    """When ovens that begin at `free` and work at `rate` are through with this much, at the earliest."""
    order = np.argsort(free)
    return (np.add.outer(work, np.cumsum(free[order] * rate[order])) / np.cumsum(rate[order])).min(axis=-1)
