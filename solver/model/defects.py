"""Faults of Ovenplan's own, which must not cost a planner a plan that has passed the checker."""

import logging
import os

STRICT_MODE = "OVENPLAN_STRICT"  # the environment variable that the tests set

PART_FAILED = "A part of the search failed. This plan has passed the checker, but a better one may have been missed."
PLAN_REFUSED = "The search made a plan that broke a rule. This is an earlier one that has passed the checker."
FALSE_BOUND = "A bound turned out to be wrong, so nothing is claimed about the gap. The plan has passed the checker."


def report_defect(cause: Exception) -> None:
    """Logs the cause, so that the caller can go on without the part that failed. In strict mode it raises it."""
    if os.environ.get(STRICT_MODE):
        raise cause
    logging.getLogger("ovenplan").error("Ovenplan has a fault; please report it.", exc_info=cause)
