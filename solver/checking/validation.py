"""What makes a shop one that can be planned."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.checking.checker import broken_pins
from solver.tables import TOLERANCE, UNIT_SECONDS, Fault, ShopTables, largest_load, listing

# Within these limits no whole number in the kernels overflows.
MOST_LOTS = 20_000
MOST_OVENS = 200
MOST_CHANGEOVER_RECIPES = 1_000
LARGEST_TIME = 1e6
LARGEST_AMOUNT = 1e9
SMALLEST = 1e-4
LONGEST_PLAN = {"minutes": 1e8, "hours": 1e7, "days": 1e6}

MOMENT = (-LARGEST_TIME, LARGEST_TIME)
DURATION = (0, LARGEST_TIME)
AMOUNT = (0, LARGEST_AMOUNT)
RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "lots": {
        "oven_time": (SMALLEST, LARGEST_TIME),
        "size": AMOUNT,
        "max_oven_time": (SMALLEST, LARGEST_TIME),
        "release": MOMENT,
        "due": MOMENT,
        "weight": AMOUNT,
        "earliness_weight": AMOUNT,
        "finishing_time": DURATION,
        "max_wait": DURATION,
        "fixed_start": MOMENT,
        "fixed_finishing": MOMENT,
    },
    "ovens": {"capacity": (SMALLEST, LARGEST_AMOUNT), "load_time": DURATION, "available_from": MOMENT},
    "downtime": {"start": MOMENT, "end": MOMENT},
    "changeovers": {"time": DURATION},
}
TITLES = {"start": "From", "end": "To"}

PLAN_START_YEARS = (1900, 2500)


class Finding(NamedTuple):
    """A fault in one field of one row."""

    table: str
    row: int
    field: str
    message: str


def find_faults(shop: ShopTables) -> list[Fault]:
    """All that keep the shop from being planned. Pins are looked at only once the tables are sound."""
    if whole := [Fault(message) for message in _outline(shop)]:
        return whole
    found: dict[tuple[str, int, str], str] = {}
    for check in (_ranges, _names, _lots, _downtime, _changeovers):
        for table, row, field, message in check(shop):
            found.setdefault((table, row, field), message)
    if found:
        return [Fault(message, _place(shop, *spot[:2]), *spot) for spot, message in found.items()]
    return [*_extent(shop), *_pins(shop)]


def _place(shop: ShopTables, table: str, row: int) -> str:
    name = getattr(getattr(shop, table)[row], "name", "")
    return f"{table[:-1].capitalize()} {name}" if name else f"{table.capitalize()}, row {row + 1}"


def _outline(shop: ShopTables) -> Iterator[str]:
    for noun, rows, most in (("lots", shop.lots, MOST_LOTS), ("ovens", shop.ovens, MOST_OVENS)):
        if not 0 < len(rows) <= most:
            yield f"The shop has {len(rows):,} {noun}; expected 1 to {most:,}."
    if shop.time_unit not in UNIT_SECONDS:
        yield f"Time unit is '{shop.time_unit}'; expected minutes, hours or days."
    if shop.replan_from is not None and not abs(shop.replan_from) <= LARGEST_TIME:
        yield f"Replan from is {shop.replan_from:g}; expected at most {LARGEST_TIME:,.0f}."
    first_year, last_year = PLAN_START_YEARS
    if shop.plan_start is not None and not first_year <= shop.plan_start.year <= last_year:
        yield f"Plan start is in the year {shop.plan_start.year}; expected {first_year} to {last_year}."


def _ranges(shop: ShopTables) -> Iterator[Finding]:
    for table, ranges in RANGES.items():
        for row, record in enumerate(getattr(shop, table)):
            for field, (least, most) in ranges.items():
                value = getattr(record, field)
                if value is None or least <= value <= most:
                    continue
                expected = f"a number from {least:,.10g} to {most:,.0f}"
                if value <= 0 <= least:
                    expected = "a number above 0" if least else "0 or more"
                title = TITLES.get(field, field.replace("_", " ").capitalize())
                yield Finding(table, row, field, f"{title} is {value:g}; expected {expected}.")


def _names(shop: ShopTables) -> Iterator[Finding]:
    for table in ("lots", "ovens"):
        seen = set()
        for row, record in enumerate(getattr(shop, table)):
            if not record.name:
                yield Finding(table, row, "name", f"The name is empty; each {table[:-1]} needs one.")
            elif record.name in seen:
                yield Finding(
                    table, row, "name", f"'{record.name}' is listed twice; give each {table[:-1]} its own name."
                )
            seen.add(record.name)


def _unknown_oven(shop: ShopTables, name: str) -> str:
    return f"There is no oven '{name}'; expected one of {listing(list(shop.oven))}."


def _lots(shop: ShopTables) -> Iterator[Finding]:
    largest = max(oven.capacity for oven in shop.ovens)
    for row, lot in enumerate(shop.lots):
        if unknown := [name for name in lot.ovens if name not in shop.oven]:
            yield Finding("lots", row, "ovens", _unknown_oven(shop, unknown[0]))
        else:
            room = max((shop.oven[name].capacity for name in lot.ovens), default=largest)
            if room > 0 and lot.size > largest_load(room):
                message = f"Size {lot.size:.12g} fits none of its ovens; the largest takes {room:.12g}."
                yield Finding("lots", row, "size", message + " Split the lot, or allow a larger oven.")
        if lot.max_oven_time is not None and lot.max_oven_time < lot.oven_time:
            message = f"Max oven time is {lot.max_oven_time:g}; expected at least its Oven time, {lot.oven_time:g}."
            yield Finding("lots", row, "max_oven_time", message)
        if lot.fixed_oven is not None and lot.fixed_oven not in shop.oven:
            yield Finding("lots", row, "fixed_oven", _unknown_oven(shop, lot.fixed_oven))
        if (lot.fixed_oven is None) != (lot.fixed_start is None):
            missing = "fixed_oven" if lot.pinned else "fixed_start"
            yield Finding("lots", row, missing, "A pin needs both Fixed oven and Fixed start; fill in both or neither.")
        if lot.fixed_finishing is not None and not (lot.pinned and lot.fixed_finishing < shop.now):
            message = "Fixed finishing is for a pinned lot that went onto the station before planning starts."
            yield Finding("lots", row, "fixed_finishing", message + " Clear it.")


def _downtime(shop: ShopTables) -> Iterator[Finding]:
    for row, stop in enumerate(shop.downtime):
        if stop.oven not in shop.oven:
            yield Finding("downtime", row, "oven", _unknown_oven(shop, stop.oven))
        if stop.end <= stop.start:
            yield Finding(
                "downtime", row, "end", f"To is {shop.span(stop.end - stop.start)} after From; expected a later one."
            )


def _changeovers(shop: ShopTables) -> Iterator[Finding]:
    seen: dict[tuple[str, str], float] = {}
    for row, change in enumerate(shop.changeovers):
        first = seen.setdefault((change.from_recipe, change.to_recipe), change.time)
        if abs(first - change.time) > TOLERANCE:
            pair = f"'{change.from_recipe}' to '{change.to_recipe}'"
            yield Finding("changeovers", row, "time", f"{pair} takes both {first:g} and {change.time:g}; keep one row.")


def _extent(shop: ShopTables) -> Iterator[Fault]:
    recipes = {recipe for row in shop.changeovers for recipe in (row.from_recipe, row.to_recipe)}
    if len(recipes) > MOST_CHANGEOVER_RECIPES:
        yield Fault(f"Changeovers names {len(recipes):,} recipes; expected at most {MOST_CHANGEOVER_RECIPES:,}.")
    added = max(oven.load_time for oven in shop.ovens) + max((row.time for row in shop.changeovers), default=0)
    total = sum(lot.oven_time + lot.finishing_time + added for lot in shop.lots)
    most = LONGEST_PLAN[shop.time_unit]
    if total > most:
        yield Fault(f"One after another the lots take {shop.span(total)}; expected at most {shop.span(most)}.")


def _pins(shop: ShopTables) -> Iterator[Fault]:
    rows = {lot.name: row for row, lot in enumerate(shop.lots)}
    for batch, message in broken_pins(shop):
        row = rows[batch.lots[0]]
        yield Fault(f"This pin breaks a rule. {message}", _place(shop, "lots", row), "lots", row, "fixed_start")
