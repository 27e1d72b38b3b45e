"""The staffed hours as the bounds see them: looked up for many moments at once, by the shared rule."""

from typing import NamedTuple

import numpy as np

from solver.compiled import NEVER, Ints, Problem, StaffedHours, kernel, stretch_from


class Stretches(NamedTuple):
    """For each of some moments, the staffed stretch that holds it, or else the next one. All are in ticks."""

    opens: Ints
    closes: Ints
    closed_before: Ints  # the end of the stretch before that


def stretches_at(problem: Problem, oven: int, moments: Ints) -> Stretches:
    """An oven without shifts has one stretch, which never begins or ends."""
    spec = problem.data.ovens[oven]
    count = len(moments)
    found = Stretches(np.full(count, -NEVER), np.full(count, NEVER), np.full(count, -NEVER))
    if spec.has_shifts:
        _look_up(problem.data.hours, spec.first_stretch, spec.last_stretch, np.array(moments, np.int64), found)
    return found


def staffed_from(problem: Problem, oven: int, moments: Ints) -> Ints:
    """For each moment, the first from then on at which someone is at the oven."""
    return np.maximum(moments, stretches_at(problem, oven, moments).opens)


def staffed_until(problem: Problem, oven: int, moments: Ints) -> Ints:
    """For each moment, the last up to then at which someone is at the oven."""
    stretches = stretches_at(problem, oven, moments)
    return np.where(stretches.opens <= moments, moments, stretches.closed_before)


def first_unloading(problem: Problem, moments: Ints) -> Ints:
    """For each moment, the first from then on at which someone is at any of the ovens."""
    return np.min([staffed_from(problem, oven, moments) for oven in range(len(problem.data.ovens))], axis=0)


@kernel
def _look_up(hours: StaffedHours, first: int, last: int, moments: Ints, found: Stretches) -> None:
    for index in range(len(moments)):
        opens, closes, closed_before = stretch_from(hours, first, last, moments[index])
        found.opens[index] = opens
        found.closes[index] = closes
        found.closed_before[index] = closed_before
