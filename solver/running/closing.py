"""Checking a front's plans takes time, which has to come out of the budget too."""

import math
import time
from collections import deque
from collections.abc import Collection, Iterator

from solver.running.incumbent import Solution
from solver.running.run import Run

SECONDS_TO_CHECK_A_PART = 20e-6
CHECKS_TO_EASE_A_PLAN = 0.5  # what that takes, as a share of a check
CHECKS_FOR_A_REPORT = 4  # must still fit: its own takes twice as long beside the workers, and the result follows
SLOWEST_MACHINE = 3  # times as long; a check that takes longer still was held up by chance
SECONDS_PAST_THE_END = 0.1  # that are aimed at, once the budget is spent or after Stop; the workers' slices add to it
ENDS_OF_A_FRONT = 2


def seconds_to_check(run: Run, quickest: float) -> float:
    """What one plan is expected to take. The `quickest` check so far tells of a slow or busy machine."""
    usual = SECONDS_TO_CHECK_A_PART * len(run.problem.shop.parts)
    return usual if quickest == math.inf else min(max(usual, quickest), SLOWEST_MACHINE * usual)


def is_time_to_check(run: Run, checked: Collection[Solution], seconds_a_plan: float) -> bool:
    """Whether the search must end now, so that its plans are checked by the end of the budget."""
    # A plan with strained waits is eased in the end, and then has to be checked anew.
    checks = sum(
        1 + CHECKS_TO_EASE_A_PLAN if solution.tie_break.strain else solution not in checked
        for solution in run.incumbent.front
    )
    return checks * seconds_a_plan > seconds_to_close(run)


def has_time_for_a_report(run: Run, seconds_a_plan: float) -> bool:
    """Whether a plan can be checked for it, and still another for the result."""
    return run.repeatable or CHECKS_FOR_A_REPORT * seconds_a_plan < seconds_to_close(run)


def seconds_to_close(run: Run) -> float:
    """What there is for the work on its plans once the search has ended. A work limit sets no end to that."""
    if run.stopped:
        return SECONDS_PAST_THE_END
    return math.inf if run.repeatable else SECONDS_PAST_THE_END + run.left


def while_time_lasts(run: Run, front: tuple[Solution, ...], seconds: float) -> Iterator[Solution]:
    """The front's ends, then as many of its other plans as the caller gets through in so long, evenly spread."""
    deadline = time.monotonic() + seconds
    for number, place in enumerate(_coarse_to_fine(len(front))):
        now = time.monotonic()
        if run.stopped:
            deadline = min(deadline, now + SECONDS_PAST_THE_END)
        if number >= ENDS_OF_A_FRONT and now >= deadline:
            return
        yield front[place]


def _coarse_to_fine(count: int) -> Iterator[int]:
    """All places below `count`: the first and the last, and then the middle of each gap."""
    yield from sorted({0, count - 1}) if count else ()
    gaps = deque([(0, count - 1)])
    while gaps:
        low, high = gaps.popleft()
        if high - low > 1:
            middle = (low + high) // 2
            yield middle
            gaps += [(low, middle), (middle, high)]
