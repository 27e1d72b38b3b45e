"""The compiled heuristics."""

from solver.search.general import dispatch_plan, improve
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.front import fill_front
from solver.search.sequences.population import Population
from solver.search.sequences.retimer import Retimer
from solver.search.sequences.schedule import new_schedule
from solver.search.sequences.tidying import tidy, tidying_seconds
from solver.search.sequences.transfer import clashes, load, unload
from solver.search.single_oven.diving import dive
from solver.search.single_oven.partition import EARLY
from solver.search.single_oven.placing import Placing, first_fit_batches, new_placing, place_batches, placed
from solver.search.single_oven.windows import Layout, first_layout, lay_out, layout_of, reheat, timetable_of, window

__all__ = [
    "EARLY",
    "Annealer",
    "Layout",
    "Placing",
    "Population",
    "Retimer",
    "clashes",
    "dispatch_plan",
    "dive",
    "fill_front",
    "first_fit_batches",
    "first_layout",
    "improve",
    "lay_out",
    "layout_of",
    "load",
    "new_placing",
    "new_schedule",
    "place_batches",
    "placed",
    "reheat",
    "tidy",
    "tidying_seconds",
    "timetable_of",
    "unload",
    "window",
]
