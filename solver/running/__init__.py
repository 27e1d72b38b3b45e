"""The clock, the threads and the best plans and bounds of one call of `solve`."""

from solver.running.child import Parent
from solver.running.clock import SECONDS_A_SLICE, Clock
from solver.running.closing import seconds_to_close, while_time_lasts
from solver.running.incumbent import Incumbent, Solution, round_up_bound
from solver.running.preparation import Preparation, StoppedWaiting
from solver.running.report import Reporter
from solver.running.request import Request
from solver.running.run import CallerError, Run, Worker, until

__all__ = [
    "SECONDS_A_SLICE",
    "CallerError",
    "Clock",
    "Incumbent",
    "Parent",
    "Preparation",
    "Reporter",
    "Request",
    "Run",
    "Solution",
    "StoppedWaiting",
    "Worker",
    "round_up_bound",
    "seconds_to_close",
    "until",
    "while_time_lasts",
]
