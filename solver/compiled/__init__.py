"""What all kernels share: the shop in whole numbers, the timing rule, and how they are compiled."""

from solver.compiled.data import NEVER, NONE, ShopData, Timetable, new_timetable
from solver.compiled.jit import Flags, Floats, Ints, Records, fields, inline, inner, kernel, records, vectorised
from solver.compiled.problem import Problem, Score, TieBreak
from solver.compiled.random_state import RandomState, new_random_state, random_below, random_step, uniform
from solver.compiled.records import Record, RecordArray
from solver.compiled.reference import by_reference
from solver.compiled.rules.cost import least_lot_cost, lot_cost
from solver.compiled.rules.duration import cycle_time, lot_cycle_time
from solver.compiled.rules.loading import Load, add_to_load, clear_load, copy_load, may_join, may_use
from solver.compiled.rules.timing import ANY_END, earliest_end, first_gap, latest_start, next_period
from solver.compiled.single_oven import Bins, Group, SingleOven, fill_first_fit, first_fit, lots_before, new_bins
from solver.compiled.timing import earliest_end_of_times

__all__ = [
    "ANY_END",
    "NEVER",
    "NONE",
    "Bins",
    "Flags",
    "Floats",
    "Group",
    "Ints",
    "Load",
    "Problem",
    "RandomState",
    "Record",
    "RecordArray",
    "Records",
    "Score",
    "ShopData",
    "SingleOven",
    "TieBreak",
    "Timetable",
    "add_to_load",
    "by_reference",
    "clear_load",
    "copy_load",
    "cycle_time",
    "earliest_end",
    "earliest_end_of_times",
    "fields",
    "fill_first_fit",
    "first_fit",
    "first_gap",
    "inline",
    "inner",
    "kernel",
    "latest_start",
    "least_lot_cost",
    "lot_cost",
    "lot_cycle_time",
    "lots_before",
    "may_join",
    "may_use",
    "new_bins",
    "new_random_state",
    "new_timetable",
    "next_period",
    "random_below",
    "random_step",
    "records",
    "uniform",
    "vectorised",
]
