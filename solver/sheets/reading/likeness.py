"""Tells apart the tables whose headers are alike: shifts from downtime, and recipes from lots and ovens."""

from collections.abc import Mapping
from datetime import timedelta

from solver.sheets.cells.weekly import time_of_day
from solver.sheets.columns import CHANGEOVERS, DAYS_OFF, DOWNTIME, LOTS, OVENS, PART_PINS, RECIPES, SHIFTS, Table
from solver.sheets.headers import ALIAS, key
from solver.sheets.reading.found import Found

# Their required columns are so few, or so common, that those alone do not tell them.
EASILY_MISTAKEN = (RECIPES, SHIFTS, DAYS_OFF, PART_PINS)
HOLIDAY_HEADERS = ("holiday", "day off", "holiday date")
MOST_HOLIDAY_COLUMNS = 3  # the date, its name and a remark
ROWS_TO_FIRST_SHIFT = 3  # there may be empty rows below the header

Candidates = Mapping[Table, Found]  # one row of headers, taken as each kind of table


def is_meant(found: Found, candidates: Candidates) -> bool:
    """Whether the headers mean this one of `EASILY_MISTAKEN`: by the sheet's name, or else by what it holds."""
    if found.table is RECIPES and (found.missing or len(found.claims) < 2):
        return False
    lots = candidates[LOTS]
    lot_name = lots.claim("Lot")
    if not lots.missing and lot_name and lot_name.fit.strength >= ALIAS:
        return False
    others = [other for other in candidates.values() if other is not found]
    named_otherwise = any(other.named and not other.missing for other in others)
    if found.named and not named_otherwise:
        return True
    if found.missing or (named_otherwise and not found.named):
        return False
    if found.table is DAYS_OFF:
        headers = [key(header) for header in found.headers.values()]
        return len(headers) <= MOST_HOLIDAY_COLUMNS and any(header in HOLIDAY_HEADERS for header in headers)
    if any(other.strength > found.strength for other in others if other is lots or not other.missing):
        return False
    complete = {other.table for other in others if not other.missing}
    if found.table is SHIFTS:
        return (
            complete <= {DOWNTIME, CHANGEOVERS} and _begins_at_a_time_of_day(found) and not candidates[DOWNTIME].named
        )
    if found.table is RECIPES and OVENS in complete:
        return LOTS not in complete and _lists_recipes(found)
    return not complete


def _begins_at_a_time_of_day(shifts: Found) -> bool:
    """Downtime has dates, or numbers of time units. Beside a column of days, a number is an hour."""
    start = shifts.claims[SHIFTS.column("From")][0]
    below = range(shifts.header_row + 1, shifts.header_row + 1 + ROWS_TO_FIRST_SHIFT)
    first_row = next((shifts.sheet.rows[row] for row in below if row in shifts.sheet.rows), {})
    cell = first_row.get(start.position)
    if cell is None or time_of_day(cell) is None:
        return False
    days = shifts.claim("Days")
    day_cell = first_row.get(days.position) if days else None
    has_days = isinstance(day_cell, str) and any(map(str.isalpha, day_cell))
    return has_days or isinstance(cell, timedelta) or (isinstance(cell, str) and ":" in cell)


def _lists_recipes(recipes: Found) -> bool:
    """A table of ovens may name each one's current recipe, but it has no oven time and does not begin with that."""
    name = recipes.claims[RECIPES.column("Recipe")][0]
    return bool(recipes.claim("Oven time")) or name.position == min(recipes.headers)
