"""Runs HiGHS within a run's budget."""

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import Any

import highspy
import numpy as np

from solver.compiled.jit import Floats
from solver.running.clock import SECONDS_A_SLICE
from solver.running.run import Run

Status = highspy.HighsModelStatus
ITERATIONS_A_SLICE = 100
NODES_A_SECOND = 50


def new_highs() -> Any:
    return quiet(highspy.Highs())


def quiet(highs: Any) -> Any:
    for option, value in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
        highs.setOptionValue(option, value)
    return highs


def solve_lp(run: Run, highs: Any) -> bool:
    """Whether it reached the optimum."""
    _limit(run, highs, run.left)
    with _watching(highs.cbSimplexInterrupt, lambda event: event.interrupt(run.over)):
        highs.run()
    return bool(highs.getModelStatus() == Status.kOptimal)


def solve_mip(
    run: Run, highs: Any, seconds: float, found: Callable[[Floats], None], cutoff: float = math.inf
) -> Generator[None, None, float]:
    """Hands each better solution to `found`. Returns a bound on all solutions; at most `cutoff`."""
    _limit(run, highs, seconds)
    highs.setOptionValue("objective_bound", cutoff)
    if run.repeatable:
        highs.setOptionValue("mip_max_nodes", 1 + int(NODES_A_SECOND * seconds))
    with (
        _watching(highs.cbMipInterrupt, lambda event: event.interrupt(run.over)),
        _watching(highs.cbMipImprovingSolution, lambda event: found(np.array(event.data_out.mip_solution))),
    ):
        highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        found(np.array(highs.getSolution().col_value))
    if run.repeatable:
        yield from [None] * min(info.simplex_iteration_count // ITERATIONS_A_SLICE, int(seconds / SECONDS_A_SLICE))
    if status == Status.kInfeasible:
        return cutoff if math.isfinite(cutoff) else -math.inf
    if status in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit):
        # HiGHS works to a tolerance, so its bound is taken with a margin.
        return min(cutoff, info.mip_dual_bound - 1e-7 * abs(info.mip_dual_bound))
    return -math.inf


def _limit(run: Run, highs: Any, seconds: float) -> None:
    """HiGHS counts its time limit over all solves of a model."""
    if not run.repeatable:
        highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, min(seconds, run.left)))


@contextmanager
def _watching(callback: Any, listener: Callable[[Any], None]) -> Iterator[None]:
    callback.subscribe(listener)
    try:
        yield
    finally:
        callback.unsubscribe(listener)
