"""One run: its budget, and the workers that share it."""

import copy
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile

import numpy as np

from solver.compiled import Problem
from solver.model import OBJECTIVES, PART_FAILED, report_defect
from solver.running.clock import SECONDS_A_SLICE, Clock
from solver.running.incumbent import Incumbent

# A worker yields after each slice of work, some 10 ms, and is dropped there when the run is over.
Worker = Iterator[None]

MOST_CORES = 16


class CallerError(Exception):
    """Carries what the caller's `progress` function raised past every guard, back to the caller."""


class Run:
    """Under a time limit workers get a thread each. Under a work limit they take turns, which is repeatable."""

    def __init__(
        self, problem: Problem, clock: Clock, seconds: float, work: int | None, seed: int, stop: threading.Event
    ) -> None:
        self.problem, self.clock = problem, clock
        self.incumbent = Incumbent(problem, lambda: clock.seconds)
        self.repeatable = work is not None
        self.budget = seconds if work is None else work * SECONDS_A_SLICE
        self.cores = 2 if self.repeatable else max(2, min(MOST_CORES, _cores()))
        self.report: Callable[[], None] = lambda: None
        self.notices: list[str] = []
        self._seeds = np.random.SeedSequence(seed % 2**64)
        self._stop = stop
        self._abandoned = threading.Event()
        self._ends_at_proof = True

    @property
    def spent(self) -> float:
        return self.clock.slices * SECONDS_A_SLICE if self.repeatable else self.clock.seconds

    @property
    def left(self) -> float:
        return max(0.0, self.budget - self.spent)

    @property
    def over(self) -> bool:
        if self._abandoned.is_set() or self._stop.is_set() or self.spent >= self.budget:
            return True
        return self._ends_at_proof and self.incumbent.proven

    def new_random(self) -> np.random.Generator:
        return np.random.default_rng(self._seeds.spawn(1)[0])

    def shortened(self, seconds: float) -> "Run":
        """The same run, ending so much sooner."""
        shorter = copy.copy(self)
        shorter.budget = self.budget - seconds
        return shorter

    def past_proof(self, seconds: float) -> "Run":
        """The same run for at most so much longer, whether or not its plans are proven best."""
        longer = copy.copy(self)
        longer.budget = min(self.budget, self.spent + seconds)
        longer._ends_at_proof = False
        return longer

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """A fault in this block is logged and gets a notice, and the run goes on without the rest of the block."""
        try:
            yield
        except CallerError:
            raise
        except Exception as error:
            report_defect(error)
            self.notices.append(PART_FAILED)

    def guarding(self, worker: Worker) -> Worker:
        """The worker, ending early if it fails."""
        with self.guarded():
            yield from worker

    def part(self, objective: str, seconds: float) -> "Run":
        """A run for one of this run's measures, which passes on what it finds."""
        part = copy.copy(self)
        part.problem = Problem(self.problem.shop, OBJECTIVES[objective], self.problem.time)
        part.incumbent = Incumbent(part.problem, lambda: self.clock.seconds, self.incumbent)
        part.budget = min(self.budget, self.spent + seconds)
        span, cost = self.incumbent.bound
        part.incumbent.raise_bound(span if part.problem.has_span else 0, cost if part.problem.cost_measure else 0)
        for entry in self.incumbent.front:
            part.incumbent.offer(entry.table)
        return part

    def within(self, seconds: float, worker: Worker) -> Worker:
        """The worker, for at most so long."""
        until = self.spent + seconds
        for _ in worker:
            yield
            if self.spent >= until:
                return

    def race(self, workers: Sequence[Worker], until_first: bool = False) -> None:
        """Returns when all have ended, or with `until_first` the first of the list has; or the run is over."""
        workers = [self.guarding(worker) for worker in workers]
        if until_first:
            ended = threading.Event()
            others = (takewhile(lambda _: not ended.is_set(), worker) for worker in workers[1:])
            workers = [_signalling(workers[0], ended), *others]
        if self.repeatable:
            workers = [self._take_turns(list(workers))]
        errors: list[BaseException] = []
        threads = [threading.Thread(target=self._drive, args=(w, errors), daemon=True) for w in workers]
        for thread in threads:
            thread.start()
        try:
            for thread in threads:
                while thread.is_alive():
                    self.report()
                    thread.join(0.05)
        except BaseException:
            self._abandoned.set()
            raise
        if errors:
            raise errors[0]

    def _take_turns(self, workers: list[Worker]) -> Worker:
        while workers := [worker for worker in workers if _advance(worker)]:
            self.clock.slices += 1
            yield

    def _drive(self, worker: Worker, errors: list[BaseException]) -> None:
        try:
            with self.clock.watching():
                while not self.over and _advance(worker):
                    while self.clock.compiling and not self.over:
                        time.sleep(0.005)  # no work while the clock stands still
        except BaseException as error:
            errors.append(error)
            self._abandoned.set()


def _signalling(worker: Worker, ended: threading.Event) -> Worker:
    yield from worker
    ended.set()


def _advance(worker: Worker) -> bool:
    """Whether the worker did another slice."""
    return next(worker, False) is None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
