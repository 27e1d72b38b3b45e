"""One run: its budget, and the workers that share it."""

import copy
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile

import numpy as np

from solver.compiled import Problem
from solver.model import OBJECTIVES, PART_FAILED, report_defect
from solver.running.clock import SECONDS_A_SLICE, Clock
from solver.running.cores import usable_cores
from solver.running.incumbent import Incumbent

# A worker yields after each slice of work, some 10 ms, and is dropped there when the run is over.
Worker = Iterator[None]

FEWEST_WORKERS = 2  # for the bound and the search, which share the core if there is one; so many under a work limit
MOST_WORKERS = 16
SEEDS = 2**64
SECONDS_BETWEEN_LOOKS = 0.05  # of the calling thread, which reports progress
SECONDS_OF_A_NAP = 0.005  # of a worker that waits for the compiler


class CallerError(Exception):
    """Carries what the caller's `progress` function raised past every guard, back to the caller."""


class Run:
    """Under a time limit workers get a thread each. Under a work limit they take turns, which is repeatable."""

    def __init__(
        self, problem: Problem, clock: Clock, seconds: float, work: int | None, seed: int, stop: threading.Event
    ) -> None:
        """`work` is a number of slices, which replaces `seconds` unless it is None."""
        self.problem = problem
        self.clock = clock
        self.incumbent = Incumbent(problem, lambda: clock.seconds)
        self.repeatable = work is not None
        self.budget = seconds if work is None else work * SECONDS_A_SLICE
        self.cores = FEWEST_WORKERS if self.repeatable else max(FEWEST_WORKERS, min(MOST_WORKERS, usable_cores()))
        self.report: Callable[[], None] = lambda: None  # called now and then on the thread that waits for the workers
        self.notices: list[str] = []
        self._seeds = np.random.SeedSequence(seed % SEEDS)
        self._stop = stop
        self._abandoned = threading.Event()
        self._ends_at_proof = True

    @property
    def spent(self) -> float:
        """Seconds of the budget; under a work limit, what the slices count for."""
        return self.clock.slices * SECONDS_A_SLICE if self.repeatable else self.clock.seconds

    @property
    def left(self) -> float:
        """Seconds of the budget."""
        return max(0.0, self.budget - self.spent)

    @property
    def over(self) -> bool:
        """Whether it was stopped, has spent its budget, or has its proof."""
        if self._abandoned.is_set() or self._stop.is_set() or self.spent >= self.budget:
            return True
        return self._ends_at_proof and self.incumbent.proven

    @property
    def stopped(self) -> bool:
        """Whether the caller has asked it to end."""
        return self._stop.is_set()

    def end(self) -> None:
        """Makes it over, and all its parts."""
        self._abandoned.set()

    def new_random(self) -> np.random.Generator:
        """A stream of its own for one worker, which follows from the run's seed and the order of the calls."""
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

    def part(self, objective: str, seconds: float) -> "Run":
        """A run of at most so long for one of this run's measures, which passes on what it finds."""
        part = copy.copy(self)
        part.problem = Problem(self.problem.shop, OBJECTIVES[objective], self.problem.time)
        part.incumbent = Incumbent(part.problem, lambda: self.clock.seconds, self.incumbent)
        part.budget = min(self.budget, self.spent + seconds)
        span, cost = self.incumbent.bound
        part.incumbent.raise_bound(span if part.problem.has_span else 0, cost if part.problem.cost_measure else 0)
        for solution in self.incumbent.front:
            part.incumbent.offer(solution.table)
        return part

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

    def within(self, seconds: float, worker: Worker) -> Worker:
        """The worker, for at most so long."""
        ends = self.spent + seconds
        yield from until(lambda: self.spent >= ends, worker)

    def race(self, workers: Sequence[Worker], until_first: bool = False) -> None:
        """Runs them side by side until all have ended or the run is over; with `until_first`, until the first has."""
        workers = [self.guarding(worker) for worker in workers]
        if until_first:
            workers = _ending_with_first(workers)
        if self.repeatable:
            workers = [self._take_turns(workers)]
        self.report()  # a first plan shows before the workers take the cores, and there may be no time left for them
        errors: list[BaseException] = []
        threads = [threading.Thread(target=self._drive, args=(worker, errors), daemon=True) for worker in workers]
        for thread in threads:
            thread.start()
        try:
            for thread in threads:
                while thread.is_alive():
                    self.report()
                    thread.join(SECONDS_BETWEEN_LOOKS)
        except BaseException:
            self._abandoned.set()
            raise
        if errors:
            raise errors[0]

    def _take_turns(self, workers: Sequence[Worker]) -> Worker:
        while workers := [worker for worker in workers if _advance(worker)]:
            self.clock.slices += self.clock.stride
            yield

    def _drive(self, worker: Worker, errors: list[BaseException]) -> None:
        try:
            with self.clock.watching():
                while not self.over and _advance(worker):
                    # Loading a kernel stops the clock, and work done meanwhile would be work outside the budget.
                    while self.clock.compiling_here and not self.over:
                        time.sleep(SECONDS_OF_A_NAP)
        except BaseException as error:
            errors.append(error)
            self._abandoned.set()


def until(is_done: Callable[[], bool], worker: Worker) -> Worker:
    """The worker, for one slice and then until `is_done` says so. It can be taken up again afterwards.

    Unlike `takewhile` it passes on the end of the last slice, so that the run can stop before the next worker begins.
    """
    for _ in worker:
        yield
        if is_done():
            return


def _ending_with_first(workers: Sequence[Worker]) -> list[Worker]:
    first, *others = workers
    ended = threading.Event()

    def signalling() -> Worker:
        yield from first
        ended.set()

    return [signalling(), *(takewhile(lambda _: not ended.is_set(), worker) for worker in others)]


def _advance(worker: Worker) -> bool:
    """Whether the worker did another slice."""
    return next(worker, False) is None
