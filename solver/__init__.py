"""Ovenplan plans batch ovens. What this file exports is the public API; all else may change."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.editing.pins import with_pins
from solver.methods import methods_for
from solver.model.faults import Fault, InputError, NoPlanFound
from solver.model.objectives import check_plan
from solver.model.plan import Batch, Finishing, Plan
from solver.model.result import Progress, Result
from solver.model.shop import Changeover, Downtime, Lot, Oven, Shop
from solver.sheets.options import ReadOptions

if TYPE_CHECKING:
    from solver.sheets.export import write_plan
    from solver.sheets.importing import read_plan
    from solver.sheets.reader import read_shop
    from solver.solving import solve

__all__ = [
    "Batch",
    "Changeover",
    "Downtime",
    "Fault",
    "Finishing",
    "InputError",
    "Lot",
    "NoPlanFound",
    "Oven",
    "Plan",
    "Progress",
    "ReadOptions",
    "Result",
    "Shop",
    "check_plan",
    "methods_for",
    "read_plan",
    "read_shop",
    "solve",
    "with_pins",
    "write_plan",
]

# Imported on first use: numba and openpyxl take longer to load than `ovenplan --help` may.
_LAZY = {
    "read_plan": "solver.sheets.importing",
    "read_shop": "solver.sheets.reader",
    "solve": "solver.solving",
    "write_plan": "solver.sheets.export",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'solver' has no attribute '{name}'")
    return getattr(import_module(_LAZY[name]), name)
