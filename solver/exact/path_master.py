"""The path model over a list of columns: a unit of flow from node 0 to node n that covers each lot once."""

import math
from collections.abc import Callable, Generator, Iterable

import highspy
import numpy as np

from solver.compiled import Floats, Group, SingleOven
from solver.exact.highs import solve_lp, solve_mip
from solver.exact.mip import QuietHighs
from solver.running import Run

Column = tuple[int, Group]  # the node that a batch leaves from, and its lots


def columns_of(groups: Iterable[Group]) -> list[Column]:
    """A sequence of batches as a path."""
    columns, node = [], 0
    for group in groups:
        columns.append((node, group))
        node += len(group)
    return columns


class PathMaster:
    def __init__(self, run: Run, oven: SingleOven) -> None:
        self.run, self.oven, self.highs = run, oven, QuietHighs()
        self.columns: dict[Column, int] = {}
        self.multipliers = oven.multipliers
        self.scale = max(1.0, float(oven.length.max()) / 1000)  # keeps costs where HiGHS is accurate
        sides = np.r_[1.0, np.zeros(oven.count - 1), np.ones(oven.count)]  # nodes, then lots
        nothing = np.zeros(0, np.int32)
        self.highs.addRows(len(sides), sides, sides, 0, nothing, nothing, np.zeros(0))

    def add(self, columns: Iterable[Column]) -> int:
        """Returns how many were new."""
        lots = self.oven.count
        costs, starts, entries = [], [], []
        rows: list[int] = []
        for node, group in columns:
            if (node, group) not in self.columns:
                self.columns[node, group] = len(self.columns)
                arrives = [node + len(group)] if node + len(group) < lots else []
                costs.append(self.multipliers[node] * self.oven.length[group[-1]] / self.scale)
                starts.append(len(rows))
                rows += [node, *arrives, *(lots + lot for lot in group)]
                entries += [1.0] + [-1.0] * len(arrives) + [1.0] * len(group)
        count = len(costs)
        limits = np.zeros(count), np.full(count, highspy.kHighsInf)
        matrix = np.array(starts, np.int32), np.array(rows, np.int32), np.array(entries)
        self.highs.addCols(count, np.array(costs), *limits, len(rows), *matrix)
        return count

    def relax(self) -> tuple[float, Floats, Floats] | None:
        """The LP's value, node prices and lot prices; None if time ran out."""
        if not solve_lp(self.run, self.highs):
            return None
        duals, lots = self.scale * np.array(self.highs.getSolution().row_dual), self.oven.count
        return self.scale * self.highs.getObjectiveValue(), np.r_[duals[:lots], 0], duals[lots:]

    def branch(
        self,
        seconds: float,
        found: Callable[[list[Group]], object],
        start: Iterable[Column] = (),
        cutoff: float = math.inf,
    ) -> Generator[None, None, float]:
        """Solves in whole numbers. Returns a bound on the paths of these columns; at most `cutoff`."""
        columns, count = [*self.columns], len(self.columns)
        every = np.arange(count, dtype=np.int32)
        usable = np.array([self.oven.fits(group) for _, group in columns], float)  # pricing may round sizes down
        self.highs.changeColsBounds(count, every, np.zeros(count), usable)
        self.highs.changeColsIntegrality(count, every, np.ones(count, np.uint8))
        used = [self.columns[column] for column in start]
        known = np.isin(every, used).astype(float) if used else None

        def decode(values: Floats) -> None:
            found([group for _, group in sorted(columns[index] for index in np.flatnonzero(values > 0.5))])

        return self.scale * (yield from solve_mip(self.run, self.highs, seconds, decode, cutoff / self.scale, known))
