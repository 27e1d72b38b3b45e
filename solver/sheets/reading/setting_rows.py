"""The rows of Settings."""

from collections.abc import Sequence

from solver.model import OBJECTIVES, Shop
from solver.sheets.headers import SECONDS, key
from solver.sheets.options import Findings
from solver.sheets.reading.records import ParsedRow
from solver.tables import (
    UNIT_SECONDS,
)


def settings_in(records: Sequence[ParsedRow]) -> tuple[dict[str, ParsedRow], list[str]]:
    """The first row of each setting, and the lots that are named as left out."""
    settings: dict[str, ParsedRow] = {}
    left_out = []
    for record in records:
        for name, value in record.values.items():
            if name == "left_out":
                left_out.append(str(value))
                continue
            first = settings.setdefault(name, record)
            if first.values[name] != value:
                record.errors[name] = f"This setting has another value in {first.place(name)}; keep one."
    return settings, left_out


def time_unit_in(record: ParsedRow | None, earlier: Shop | None) -> str:
    """The row's, else the earlier shop's, else hours. One that cannot be used becomes an error of the row."""
    usual = earlier.time_unit if earlier else "hours"
    if not record:
        return usual
    text = str(record.values["time_unit"])
    unit = next((unit for unit, seconds in UNIT_SECONDS.items() if SECONDS.get(key(text)) == seconds), None)
    if unit is None:
        record.errors["time_unit"] = f"Time unit is '{text}'; expected minutes, hours or days."
    elif earlier and unit != usual:
        record.errors["time_unit"] = f"Time unit is {unit}, but the shop counts in {usual}. Give the list in {usual}."
        return usual
    return unit or usual


def objective_in(text: str | None, findings: Findings) -> str | None:
    """The name of the objective that the text gives by name or title."""
    if not text:
        return None
    for objective in OBJECTIVES.values():
        if key(text) in (objective.name, objective.name.replace("-", " "), key(objective.title)):
            return objective.name
    findings.notice(f"There is no objective '{text}', so that setting is not used.")
    return None
