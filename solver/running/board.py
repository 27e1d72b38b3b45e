"""The best plans and bounds of a run, shared by its workers."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.compiled.floor import Timetable
from solver.compiled.jit import Floats
from solver.compiled.problem import Problem, Score


@dataclass(frozen=True, eq=False)
class Entry:
    score: Score
    table: Timetable


class Board:
    """With one measure the front has one entry, as the other half of every score is 0."""

    def __init__(self, problem: Problem, seconds: Callable[[], float], parent: "Board | None" = None) -> None:
        """A `parent` for the same shop, with more measures, gets all plans and bounds too."""
        self.problem, self._parent = problem, parent
        self.front: tuple[Entry, ...] = ()  # by rising span
        self.bound = Score(problem.pinned_span if problem.has_span else 0, 0)
        self.history: list[tuple[float, Score, Score]] = []
        self._complete = False
        self._seconds = seconds
        self._lock = threading.Lock()

    @property
    def best(self) -> Score:
        """The least span and the least cost; on a front they belong to different plans."""
        front = self.front
        return Score(front[0].score.span, front[-1].score.cost) if front else Score(math.inf, math.inf)

    @property
    def proven(self) -> bool:
        front, bound = self.front, self.bound
        return self._complete or (len(front) == 1 and _covers(front[0].score, bound))

    def points(self) -> Floats:
        """The front's scores, for a kernel."""
        return np.array([entry.score for entry in self.front], float).reshape(-1, 2)

    def offer(self, table: Timetable) -> bool:
        """Keeps a copy of the plan unless one as good is known."""
        if self._parent:
            self._parent.offer(table)
        score = self.problem.score(table)
        with self._lock:
            if any(_covers(entry.score, score) for entry in self.front):
                return False
            kept = [entry for entry in self.front if not _covers(score, entry.score)]
            kept.append(Entry(score, Timetable(*(column.copy() for column in table))))
            self.front = tuple(sorted(kept, key=lambda entry: entry.score))
            self._record()
            return True

    def raise_bound(self, span: float = -math.inf, cost: float = -math.inf) -> None:
        """Takes bounds with the noise of floats in them. Every true value is a whole number of ticks."""
        if self._parent:
            self._parent.raise_bound(span, cost)
        with self._lock:
            raised = Score(max(self.bound.span, whole(span)), max(self.bound.cost, whole(cost)))
            if raised != self.bound:
                self.bound = raised
                self._record()

    def declare_complete(self) -> None:
        """For a method that has ruled out every plan that the front does not cover."""
        self.raise_bound(*self.best)
        with self._lock:
            self._complete, self.bound = True, self.best

    def _record(self) -> None:
        if not self.front:
            return
        now = self._seconds()
        # The first plan and the latest state always stand; between them, a step for each 2% of the time.
        if len(self.history) > 2 and now < 1.02 * self.history[-2][0]:
            self.history.pop()
        self.history.append((now, self.best, self.bound))


def whole(bound: float) -> float:
    """The least whole number that a computed bound surely reaches."""
    return math.ceil(bound - 1e-6 - 1e-11 * abs(bound)) if math.isfinite(bound) else -math.inf


def _covers(one: Score, other: Score) -> bool:
    return one.span <= other.span and one.cost <= other.cost
