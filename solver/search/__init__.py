"""The compiled heuristics."""

from solver.search.general import dispatch_plan, improve
from solver.search.priced.search import PricedSearch
from solver.search.routes.search import ease_routes, search_routes, tidy_routes
from solver.search.routes.starts import resume_routes
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.front import fill_front
from solver.search.sequences.population import Population
from solver.search.sequences.retimer import Retimer, best_timing
from solver.search.sequences.tidying import tidy, tidying_seconds
from solver.search.single_oven.ascending import ascend_in_slices
from solver.search.single_oven.diving import dive
from solver.search.single_oven.layout import Layout, first_layout, lay_out, layout_of, layout_timetable
from solver.search.single_oven.partition import EARLY, LATE
from solver.search.single_oven.placing import Placing, first_fit_batches, new_placing, place_batches, placed
from solver.search.single_oven.windows import draw_window, reheat
from solver.search.steady.annealer import Limits
from solver.search.steady.homes import Earlier
from solver.search.steady.search import SteadySearch

__all__ = [
    "EARLY",
    "LATE",
    "Annealer",
    "Earlier",
    "Layout",
    "Limits",
    "Placing",
    "Population",
    "PricedSearch",
    "Retimer",
    "SteadySearch",
    "ascend_in_slices",
    "best_timing",
    "dispatch_plan",
    "dive",
    "draw_window",
    "ease_routes",
    "fill_front",
    "first_fit_batches",
    "first_layout",
    "improve",
    "lay_out",
    "layout_of",
    "layout_timetable",
    "new_placing",
    "place_batches",
    "placed",
    "reheat",
    "resume_routes",
    "search_routes",
    "tidy",
    "tidy_routes",
    "tidying_seconds",
]
