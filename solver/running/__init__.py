"""The clock, the threads and the best plans and bounds of one call of `solve`."""

from solver.running.board import Board, Entry, whole
from solver.running.clock import SECONDS_A_SLICE, Clock
from solver.running.report import Reporter
from solver.running.run import CallerError, Run, Worker

__all__ = ["SECONDS_A_SLICE", "Board", "CallerError", "Clock", "Entry", "Reporter", "Run", "Worker", "whole"]
