"""One oven whose lots are all ready: the shop of most of the papers."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.compiled.data import Timetable
from solver.compiled.jit import Floats, Ints, inner, kernel
from solver.compiled.problem import Problem, Score

Group = tuple[int, ...]  # a batch's lots


class SingleOven:
    """Lots are numbered by rising oven time here, so the last of a batch sets its length."""

    def __init__(self, problem: Problem) -> None:
        lots, oven = problem.data.lots, problem.data.ovens[0]
        self.problem = problem
        self.order = np.lexsort((lots.demand, lots.time))
        self.lots = lots[self.order]
        self.count = len(lots)
        self.length: Ints = self.lots.time + oven.load_time
        self.size: Ints = self.lots.demand.copy()
        self.capacity = int(oven.capacity)
        self.ready = int(max(oven.available, lots.release.min()))
        self.two_sided = problem.cost_measure == "earliness_tardiness"
        self.rent = float(problem.has_span)  # what a tick of oven time costs by itself

    @cached_property
    def multipliers(self) -> Floats:
        """With equal weights: how many lots pay for the length of a batch that has so many lots before it.

        All after it do, and its own; but before a loose due date, only those before it.
        For makespan each length counts once.
        """
        before = np.arange(self.count + 1.0)
        if self.rent:
            return np.ones_like(before)
        return np.minimum(before, self.count - before) if self.two_sided else self.count - before

    def cost(self, path: float) -> float:
        """A plan's cost or makespan, from the sum of its multipliers times lengths."""
        return float((self.rent or self.lots.late_weight[0]) * (path + self.multipliers[0] * self.ready))

    def path_value(self, score: Score) -> float:
        return (sum(score) - self.cost(0)) / (self.rent or self.lots.late_weight[0] or 1)

    def score(self, path: float) -> Score:
        return Score(self.cost(path), 0) if self.rent else Score(0, self.cost(path))

    def fits(self, group: Sequence[int]) -> bool:
        return sum(self.size[[*group]].tolist()) <= self.capacity

    def timetable(self, ranks: Ints) -> Timetable:
        """An order of batches, still to be timed, from the rank of each lot's batch."""
        out = np.empty(self.count, np.int64)
        out[self.order] = ranks
        return Timetable(np.zeros(self.count, np.int64), out, out)

    def timetable_of(self, groups: Sequence[Sequence[int]]) -> Timetable:
        ranks = np.empty(self.count, np.int64)
        for rank, group in enumerate(groups):
            ranks[[*group]] = rank
        return self.timetable(ranks)

    def groups(self, table: Timetable) -> list[Group]:
        """The table's batches, in order."""
        out = table.out[self.order]
        lots = np.argsort(out, kind="stable")
        return [tuple(group.tolist()) for group in np.split(lots, np.flatnonzero(np.diff(out[lots])) + 1)]


class Bins(NamedTuple):
    size: Ints  # [lot]
    capacity: int
    batch: Ints  # [lot]
    room: Ints  # [batch]


def new_bins(size: Ints, capacity: int) -> Bins:
    return Bins(size, capacity, np.zeros(len(size), np.int64), np.zeros(len(size), np.int64))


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
    return fill_first_fit(bins, sequence)
