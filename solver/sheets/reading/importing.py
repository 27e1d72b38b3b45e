"""A plan from a workbook, checked and scored."""

from dataclasses import replace

from solver.checking import broken_names
from solver.editing import retimed, scored
from solver.model import Result, objective_named, prepared, suggested_objective
from solver.sheets.formats.files import Source
from solver.sheets.options import ReadOptions
from solver.sheets.reading.reader import Reading, read_files
from solver.tables import Fault, InputError


def read_plan(*files: Source, objective: str | None = None, options: ReadOptions | None = None) -> Result:
    """The plan in the files, scored for the objective; by default the workbook's own.

    Raises `InputError` if there is none, or with the rules that it breaks.
    """
    return plan_of(read_files(files, options or ReadOptions()), objective)


def plan_of(reading: Reading, objective: str | None = None, retime: bool = False) -> Result:
    """With `retime`, only the plan's batches and their order count."""
    shop = reading.checked_shop()
    goal = objective_named(objective or suggested_objective(shop))
    if not reading.planned:
        raise InputError("No plan was found; expected a table with the columns Lot, Oven and Start.")
    plan = reading.planned.plan if goal.two_stage else replace(reading.planned.plan, finishing=())
    if faults := reading.planned.faults or [*map(Fault, broken_names(shop, plan))]:
        raise InputError(faults)
    if retime or (goal.two_stage and not plan.finishing and any(lot.finishing_time for lot in shop.lots)):
        plan = retimed(prepared(shop, goal)[0], goal.name, plan, plan.by_oven)
    return scored(shop, goal.name, plan)
