"""The ovens as one pool of time or room, in which work may be split at will. Several bounds relax the shop so.

An oven with shifts adds to a pool only while a cycle can be running in it: in a staffed stretch and, unless it is
attended, for its longest cycle after that. Past the stretches that the shop lists, it adds all its time.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import NEVER, Floats, Ints, Problem

SUM_NOISE = 1e-11  # as a share of a sum of work; keeps its rounding from carrying it over a night


class Pool(NamedTuple):
    """One thing that the ovens have, and that the lots need."""

    rates: Floats  # [oven]: what it adds in a tick
    areas: Floats  # [lot]: the least that it takes


class Supply:
    """How much work can be done by each moment."""

    def __init__(self, moments: Floats, changes: Floats) -> None:
        """The rate of work is 0 at first, changes by so much at each moment, and is above 0 in the end."""
        order = np.argsort(moments, kind="stable")
        self._moments = moments[order]
        self._rates = np.maximum(0, np.cumsum(changes[order]))
        self._done = np.r_[0, np.cumsum(self._rates[:-1] * np.diff(self._moments))]

    def done_by(self, moments: Ints | Floats) -> Floats:
        """The work by each of them."""
        piece = np.maximum(0, np.searchsorted(self._moments, moments, side="right") - 1)
        return self._done[piece] + self._rates[piece] * np.maximum(0, moments - self._moments[piece])

    def end_of(self, work: float | Floats) -> Floats:
        """The earliest moment by which so much is done, for each amount given."""
        piece = np.maximum(0, np.searchsorted(self._done, work * (1 - SUM_NOISE)) - 1)
        ends = self._moments[piece] + (work - self._done[piece]) / np.maximum(1, self._rates[piece])
        return np.minimum(ends, np.r_[self._moments[1:], np.inf][piece])


class OvenHours:
    """When each oven can be running a cycle, in ticks."""

    def __init__(self, problem: Problem) -> None:
        data = problem.data
        self._has_shifts = bool(data.ovens.has_shifts.any())
        longest_cycles = problem.alone.cycles.max(axis=0, where=data.allowed, initial=0)
        overruns = np.where(data.ovens.attended, 0, longest_cycles)
        rows = zip(data.ovens.first_stretch, data.ovens.last_stretch, overruns, strict=True)
        edges = [_working_edges(problem, *row) for row in rows] if self._has_shifts else [np.zeros(0)]
        self._edges = np.concatenate(edges)
        self._oven = np.repeat(np.arange(len(edges)), [len(own) for own in edges])
        self._signs = np.concatenate([_signs(own) for own in edges])

    def pool_end(self, free: Ints, rates: Floats, work: float | Floats) -> Floats:
        """The earliest tick by which ovens that begin at `free` can have done so much together, for each amount."""
        if self._has_shifts:
            return Supply(np.maximum(self._edges, free[self._oven]), self._signs * rates[self._oven]).end_of(work)
        # The work is shared among the first one, two, … ovens to be free, so that they end together. The best counts.
        order = np.argsort(free)
        missed_work = np.cumsum(free[order] * rates[order])
        ends = np.add.outer(work, missed_work) / np.cumsum(rates[order])
        return ends.min(axis=-1)

    def time_end(self, free: Ints, oven_time: float | Floats) -> Floats:
        """The same for the pool of time, to which all ovens add alike."""
        return self.pool_end(free, np.ones(len(free)), oven_time)


def shortest_cycles(problem: Problem) -> Ints:
    """By lot, the length of the shortest batch that it can be in, in ticks."""
    return np.where(problem.data.allowed, problem.alone.cycles, NEVER).min(axis=1)


def areas_of(problem: Problem) -> Floats:
    """By lot, the least that it takes from the pool of room: its size times its cycle.

    Where its recipe may fill only a part of an oven, it counts as so much larger.
    """
    data = problem.data
    enlargement = data.ovens.capacity / np.maximum(1, data.capacity[data.lots.recipe])
    return data.lots.demand * np.where(data.allowed, problem.alone.cycles * enlargement, np.inf).min(axis=1)


def room_pools(problem: Problem) -> list[Pool]:
    """The pool of room for the sizes, and then one for each further capacity."""
    data = problem.data
    cycles = shortest_cycles(problem).astype(float)
    further = zip(np.maximum(1.0, data.further_capacity.T), data.further_demand.T * cycles, strict=True)
    return [Pool(data.ovens.capacity.astype(float), areas_of(problem)), *(Pool(*pair) for pair in further)]


def station_end(problem: Problem, moments: Ints | Floats, work: Ints | Floats) -> Floats:
    """The earliest tick by which the station can have done so much work from each moment on, in its staffed time."""
    ends = np.add(moments, work, dtype=float)
    if not problem.data.hours.station_stretches:
        return ends
    edges = _working_edges(problem, 0, problem.data.hours.station_stretches, 0)
    supply = Supply(edges, _signs(edges))
    return np.maximum(ends, supply.end_of(supply.done_by(moments) + work))


def _working_edges(problem: Problem, first: int, last: int, overrun: int) -> Floats:
    """When work can begin, must pause, can go on, and so on, under these rows of stretches. The last has no end."""
    if first == last:
        return np.array([-np.inf])
    stretches = problem.data.hours.stretches.take(np.arange(first, last))
    pauses = np.minimum(stretches.end[:-1] + overrun, stretches.start[1:])
    return np.r_[stretches.start[0], np.c_[pauses, stretches.start[1:]].ravel()].astype(float)


def _signs(edges: Floats) -> Floats:
    """1 where work begins, and -1 where it pauses."""
    return np.resize([1.0, -1.0], len(edges))
