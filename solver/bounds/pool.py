"""The ovens as one pool of time or room, in which work may be split at will. Several bounds relax the shop so."""

import numpy as np

from solver.compiled import NEVER, Floats, Ints, Problem


def shortest_cycles(problem: Problem) -> Ints:
    """By lot, the length of the shortest batch that it can be in, in ticks."""
    return np.where(problem.data.allowed, problem.alone.cycles, NEVER).min(axis=1)


def areas_of(problem: Problem) -> Floats:
    """By lot, the least that it takes from the pool of room: its size times its shortest cycle."""
    return problem.data.lots.demand.astype(float) * shortest_cycles(problem)


def time_pool_end(free: Ints, oven_time: float | Floats) -> Floats:
    """The earliest tick by which ovens that begin at `free` can have run so long together, for each amount given."""
    return _pool_end(free, np.ones(len(free)), oven_time)


def room_pool_end(problem: Problem, free: Ints, area: float | Floats) -> Floats:
    """The earliest tick by which ovens that begin at `free` can have held so much area, for each amount given."""
    return _pool_end(free, problem.data.ovens.capacity.astype(float), area)


def _pool_end(free: Ints, rate: Floats, work: float | Floats) -> Floats:
    """The work is shared among the first one, two, … ovens to be free, so that they end together. The best counts."""
    order = np.argsort(free)
    missed_work = np.cumsum(free[order] * rate[order])
    ends = np.add.outer(work, missed_work) / np.cumsum(rate[order])
    return ends.min(axis=-1)
