"""What a planner wrote, and what a plan is. Plain data that checks nothing."""

from solver.tables.faults import Fault, InputError, NoPlanFound
from solver.tables.plan import Batch, Finishing, Plan
from solver.tables.rows import Changeover, Downtime, Lot, Oven
from solver.tables.shop_tables import ShopTables
from solver.tables.tolerance import FLOAT_NOISE, TOLERANCE, largest_load
from solver.tables.words import UNIT_SECONDS, UNIT_SIGNS, count, listing, number

__all__ = [
    "FLOAT_NOISE",
    "TOLERANCE",
    "UNIT_SECONDS",
    "UNIT_SIGNS",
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
    "ShopTables",
    "count",
    "largest_load",
    "listing",
    "number",
]
