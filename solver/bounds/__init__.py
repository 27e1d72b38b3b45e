"""Lower bounds: no plan can be better."""

from solver.bounds.ascent import Ascent, new_ascent, safe_bound
from solver.bounds.knapsack import add_item, coarsened
from solver.bounds.parallel_machines import parallel_machine_bound
from solver.bounds.path import (
    PATH_SCOPES,
    Paths,
    RecentPaths,
    new_paths,
    path_steps_per_slice,
    recent_paths,
    remaining_paths,
    starting_path_prices,
)
from solver.bounds.path_arcs import ALL_ARCS, Arcs, arc_cost, arc_cost_limit, listed_arcs, narrowed_arcs
from solver.bounds.path_pricing import ascend_paths, best_batch, price_paths
from solver.bounds.simple import least_oven_time, simple_bounds
from solver.bounds.time_indexed.bound import time_indexed_bound
from solver.bounds.time_indexed.prices import LotPrices

__all__ = [
    "ALL_ARCS",
    "PATH_SCOPES",
    "Arcs",
    "Ascent",
    "LotPrices",
    "Paths",
    "RecentPaths",
    "add_item",
    "arc_cost",
    "arc_cost_limit",
    "ascend_paths",
    "best_batch",
    "coarsened",
    "least_oven_time",
    "listed_arcs",
    "narrowed_arcs",
    "new_ascent",
    "new_paths",
    "parallel_machine_bound",
    "path_steps_per_slice",
    "price_paths",
    "recent_paths",
    "remaining_paths",
    "safe_bound",
    "simple_bounds",
    "starting_path_prices",
    "time_indexed_bound",
]
