"""One oven whose lots are all ready: the shop of most of the papers.

This is the one place where the shared rules are boiled down for that shop: a lot has a size and a length, a batch holds
any lots whose sizes fit, and it lasts as long as its longest lot. That is the whole truth only for a shop that uses no
feature, so whatever draws a bound from it needs a `Scope`.

A plan's *path value* is the sum over its batches of length times multiplier. With equal weights, the plan's cost
follows from it.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.compiled.data import Timetable
from solver.compiled.jit import Floats, Ints, inner, kernel
from solver.compiled.problem import Problem, Score

Group = tuple[int, ...]  # a batch's lots, by rising number


class SingleOven:
    """The problem's first oven and its lots. They are numbered by rising oven time, so a batch's last is longest."""

    def __init__(self, problem: Problem) -> None:
        lots = problem.data.lots
        oven = problem.data.ovens[0]
        self.problem = problem
        self.order = np.lexsort((lots.demand, lots.time))  # [lot]: its number in the problem
        self.lots = lots.take(self.order)
        self.count = len(lots)
        self.length: Ints = problem.alone.cycles[self.order, 0]  # [lot]: its cycle, in ticks
        self.size: Ints = self.lots.demand.copy()
        self.capacity = int(oven.capacity)
        self.ready = int(max(oven.available, lots.release.min()))  # when the first batch can start
        self.two_sided = problem.cost_measure == "earliness_tardiness"  # batches lie on both sides of a due date
        self.is_makespan = problem.has_span
        self.span_weight = 1.0 if self.is_makespan else 0.0  # what a tick of oven time costs by itself
        self.path_weight: float = self.span_weight or self.lots.late_weight[0]  # what a unit of path value costs

    @cached_property
    def multipliers(self) -> Floats:
        """With equal weights: how many lots pay for the length of a batch that has so many lots before it.

        Its own lots and all later ones do. Before a loose due date it is the earlier ones instead, and for makespan
        each length counts once.
        """
        before = np.arange(self.count + 1.0)
        if self.is_makespan:
            return np.ones_like(before)
        remaining = self.count - before
        return np.minimum(before, remaining) if self.two_sided else remaining

    def cost(self, path: float) -> float:
        """The cost or makespan of a plan with this path value, in ticks."""
        return float(self.path_weight * (path + self.multipliers[0] * self.ready))

    def path_value(self, score: Score) -> float:
        """The inverse of `score`."""
        return (sum(score) - self.cost(0)) / (self.path_weight or 1)

    def score(self, path: float) -> Score:
        """As `cost`, under the measure that the objective uses."""
        return Score(self.cost(path), 0) if self.is_makespan else Score(0, self.cost(path))

    def fits(self, group: Sequence[int]) -> bool:
        """Whether the oven has room for these lots together."""
        return sum(self.size[[*group]].tolist()) <= self.capacity

    def timetable(self, ranks: Ints) -> Timetable:
        """An order of batches, still to be timed, from the rank of each lot's batch."""
        out = np.empty(self.count, np.int64)
        out[self.order] = ranks
        return Timetable(np.zeros(self.count, np.int64), out, out)

    def timetable_of(self, groups: Sequence[Sequence[int]]) -> Timetable:
        """These batches in the given order, still to be timed."""
        ranks = np.empty(self.count, np.int64)
        for rank, group in enumerate(groups):
            ranks[[*group]] = rank
        return self.timetable(ranks)

    def groups(self, table: Timetable) -> list[Group]:
        """The table's batches, in order."""
        out = table.out[self.order]
        lots = np.argsort(out, kind="stable")
        batch_starts = np.flatnonzero(np.diff(out[lots])) + 1
        return [tuple(group.tolist()) for group in np.split(lots, batch_starts)]


def lots_before(groups: Sequence[Group]) -> Ints:
    """For each batch of a sequence, how many lots the earlier batches hold."""
    return np.cumsum([0, *map(len, groups)])[:-1]


class Bins(NamedTuple):
    """The input and the result of a first-fit packing."""

    size: Ints  # [lot]
    capacity: int
    batch: Ints  # [lot]: where it was put
    room: Ints  # [batch]: the capacity that is left


def new_bins(size: Ints, capacity: int) -> Bins:
    """Empty, with a batch to spare for every lot."""
    return Bins(size, capacity, batch=np.zeros(len(size), np.int64), room=np.zeros(len(size), np.int64))


@inner
def fill_first_fit(bins: Bins, sequence: Ints) -> int:
    """Puts each lot in turn into the first batch with room. Returns the number of batches."""
    batches = 0
    for lot in sequence:
        batch = 0
        while batch < batches and bins.room[batch] < bins.size[lot]:
            batch += 1
        if batch == batches:
            bins.room[batch] = bins.capacity
            batches += 1
        bins.room[batch] -= bins.size[lot]
        bins.batch[lot] = batch
    return batches


@kernel
def first_fit(bins: Bins, sequence: Ints) -> int:
    """`fill_first_fit`, for callers in Python."""
    return fill_first_fit(bins, sequence)
