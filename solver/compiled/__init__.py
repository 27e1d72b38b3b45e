"""What all kernels share: the shop in whole numbers, the timing rule, and how they are compiled."""

from solver.compiled.dice import Dice, below, new_dice, stride, uniform
from solver.compiled.floor import NEVER, NONE, Floor, Timetable
from solver.compiled.jit import Flags, Floats, Ints, Record, Records, fields, inline, inner, kernel, records, vectorised
from solver.compiled.problem import Problem, Score, TieBreak
from solver.compiled.reference import by_reference
from solver.compiled.single_oven import Bins, Group, SingleOven, fill_first_fit, first_fit, new_bins
from solver.compiled.timing import earliest_end, first_gap, next_stop

__all__ = [
    "NEVER",
    "NONE",
    "Bins",
    "Dice",
    "Flags",
    "Floats",
    "Floor",
    "Group",
    "Ints",
    "Problem",
    "Record",
    "Records",
    "Score",
    "SingleOven",
    "TieBreak",
    "Timetable",
    "below",
    "by_reference",
    "earliest_end",
    "fields",
    "fill_first_fit",
    "first_fit",
    "first_gap",
    "inline",
    "inner",
    "kernel",
    "new_bins",
    "new_dice",
    "next_stop",
    "records",
    "stride",
    "uniform",
    "vectorised",
]
