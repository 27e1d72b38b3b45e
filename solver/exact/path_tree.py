"""Branch and bound on the path relaxation, least bound first.

The relaxation gains most by mixing plans whose batches begin at different positions, or differ in length there.
So a branch settles whether a batch begins at some position, or whether the batch over it is short or long.
"""

import heapq
import itertools
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.bounds import (
    COUNT,
    HIGH,
    LOW,
    NODE,
    Paths,
    ascend_paths,
    listed_arcs,
    mixture,
    narrow,
    new_ascent,
    price_paths,
    safe_bound,
)
from solver.compiled import Floats, Ints, SingleOven
from solver.exact.path_listing import list_columns
from solver.exact.path_master import PathMaster
from solver.running import Run, Worker
from solver.search import Retimer

STEPS = 60  # of the ascent, at each branch
ROOT_COLUMNS = 6000  # so few are quicker to solve as an integer model than to branch on
LEAF_COLUMNS = 3000
MOST_BRANCHES = 20_000


class Branch(NamedTuple):
    """The plans that use only these arcs."""

    bound: float
    number: int  # settles ties in the heap
    arcs: Ints
    prices: Floats


class PathTree:
    """It belongs to one worker, as do its `paths`. All that it shares with other threads is the board."""

    def __init__(self, run: Run, oven: SingleOven, paths: Paths, prices: Floats) -> None:
        self.run, self.oven, self.paths, self.retimer = run, oven, paths, Retimer(run)
        self.prices, self.arcs = prices, listed_arcs(paths)
        self._numbers = itertools.count()
        self.open = [Branch(oven.path_value(run.incumbent.bound), next(self._numbers), self.arcs, prices)]
        self.unsettled = np.inf  # the least bound of the branches that were given up

    def solve_root(self, seconds: float) -> Generator[None, None, bool]:
        """As one integer model, if it is small. Returns whether it was."""
        bound = yield from self._solve(self.arcs, self.prices, ROOT_COLUMNS, seconds)
        if bound is not None:
            self.run.incumbent.raise_bound(*self.oven.score(bound))
        return bound is not None

    def search(self) -> Worker:
        """May be dropped at any yield; a new call goes on from there."""
        while 0 < len(self.open) < MOST_BRANCHES:
            for _ in range(max(1, 400 // self.oven.count)):
                if self.open:
                    # A branch stays open until its parts replace it, as the search may be dropped meanwhile.
                    parts = yield from self._expand(self.open[0])
                    heapq.heappop(self.open)
                    for part in parts:
                        heapq.heappush(self.open, part)
            least = min(self.unsettled, self.open[0].bound if self.open else np.inf, self._best())
            self.run.incumbent.raise_bound(*self.oven.score(np.ceil(least - 1e-6)))
            yield

    def _best(self) -> float:
        """The best plan's path value, a whole number. Other workers lower it at any time, so a step reads it once."""
        return float(np.rint(self.oven.path_value(self.run.incumbent.best)))

    def _expand(self, branch: Branch) -> Generator[None, None, list[Branch]]:
        """The parts of the branch that are still to be searched."""
        enough = _enough(self._best())
        if branch.bound > enough:
            return []
        ascent = new_ascent(branch.prices, patience=10, factor=0.05)
        ascent.state[0].target = 1.001 * enough + 1
        ascend_paths(self.paths, branch.arcs, ascent, STEPS, enough + 1e-11 * np.abs(branch.prices).sum())
        bound = max(branch.bound, safe_bound(ascent))
        prices = ascent.centre
        if bound > enough or not len(arcs := self._narrowed(branch.arcs, prices, enough)[0]):
            return []
        halves = self._split(arcs, *mixture(self.paths, ascent.state[0].steps))
        if not halves:
            # The model's own bound counts, for it may have been cut short, or its best plan may break a rule.
            solved = yield from self._solve(arcs, prices, LEAF_COLUMNS, self.run.budget / 20)
            self.unsettled = min(self.unsettled, bound if solved is None else max(bound, solved))
        return [Branch(bound, next(self._numbers), half, prices) for half in halves]

    def _narrowed(self, arcs: Ints, prices: Floats, enough: float) -> tuple[Ints, float]:
        """The arcs that a better plan can use, and how far above the bound it may lie."""
        slack = enough - price_paths(self.paths, arcs, prices) + 1e-11 * np.abs(prices).sum()
        arcs = arcs.copy()
        return arcs[: narrow(self.paths, arcs, slack)].copy(), slack

    def _split(self, arcs: Ints, weights: Floats, nodes: Ints, lasts: Ints) -> list[Ints]:
        """Two sets of arcs that hold all paths between them; none if the latest paths all agree."""
        paths, lots = self.paths, self.oven.count
        begins = weights @ (nodes == np.arange(lots))
        lengths = paths.length[lasts]
        mean = weights @ lengths
        spread = 3 * (weights @ np.abs(lengths - mean)) / mean
        doubt = np.stack((np.minimum(begins, 1 - begins), spread))
        if doubt.max() < 1e-7:
            return []
        doubt[doubt < 1e-7] = 0
        kind, position = divmod(int((doubt * (paths.multiplier[:lots] + 1) ** 2).argmax()), lots)
        over = (arcs[:, NODE] <= position) & (position < arcs[:, NODE] + arcs[:, COUNT])
        if kind == 0:
            leaves = arcs[:, NODE] == position
            halves = [arcs[~leaves], arcs[leaves | ~over]]
        else:
            last = np.searchsorted(paths.length, mean[position], side="right") - 1
            short, long = halves = [arcs.copy(), arcs.copy()]
            short[over, HIGH], long[over, LOW] = (
                np.minimum(arcs[over, HIGH], last),
                np.maximum(arcs[over, LOW], last + 1),
            )
        return [half for half in halves if len(half)]

    def _solve(self, arcs: Ints, prices: Floats, most: int, seconds: float) -> Generator[None, None, float | None]:
        """A bound on these arcs' plans from the integer model of their columns; None if those are too many."""
        cutoff = self._best()
        arcs, slack = self._narrowed(arcs, prices, _enough(cutoff))
        columns = list_columns(self.oven, self.paths, arcs, prices, slack, most)
        if not columns:
            return None if columns is None else cutoff
        master = PathMaster(self.run, self.oven)
        master.add(columns)
        bound = yield from master.branch(
            seconds, lambda groups: self.retimer.offer(self.oven.timetable_of(groups)), cutoff=cutoff - 0.5
        )
        return min(cutoff, float(np.ceil(bound - 1e-6)))


def _enough(best: float) -> float:
    """A branch whose bound is past this holds no plan better than `best`. Path values are whole numbers."""
    return best - 1 + 1e-3 + 1e-10 * best
