"""Lower bounds: no plan can be better."""

from solver.bounds.ascent import new_ascent, safe_bound
from solver.bounds.parallel_machines import parallel_machine_bound
from solver.bounds.path import (
    ALL_ARCS,
    COUNT,
    HIGH,
    LOW,
    NODE,
    Paths,
    arc_cost,
    ascend_paths,
    best_batch,
    listed_arcs,
    mixture,
    narrow,
    new_paths,
    price_paths,
    prices_from,
    steps_a_slice,
    without,
)
from solver.bounds.simple import least_oven_time, simple_bounds
from solver.bounds.time_indexed.bound import time_indexed_bound

__all__ = [
    "ALL_ARCS",
    "COUNT",
    "HIGH",
    "LOW",
    "NODE",
    "Paths",
    "arc_cost",
    "ascend_paths",
    "best_batch",
    "least_oven_time",
    "listed_arcs",
    "mixture",
    "narrow",
    "new_ascent",
    "new_paths",
    "parallel_machine_bound",
    "price_paths",
    "prices_from",
    "safe_bound",
    "simple_bounds",
    "steps_a_slice",
    "time_indexed_bound",
    "without",
]
