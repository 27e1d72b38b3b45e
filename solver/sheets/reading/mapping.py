"""Settles which of a table's columns is taken for what, and says so."""

import re
from collections.abc import Sequence

from solver.sheets.columns import LOTS, PLAN, Column
from solver.sheets.formats.grid import column_letters
from solver.sheets.headers import EXACT, KILOGRAMS, SECONDS, UNIT_NAMES, key, matches, readings
from solver.sheets.options import Findings, Question, ReadOptions
from solver.sheets.reading.tables import CHOSEN, Claim, Found
from solver.tables import Fault, listing

MOST_HEADERS_LISTED = 12  # in one message
# A rank, which is turned into Weight once the planner has said which end is urgent.
PRIORITY = Column("Priority", "priority", "amount", "")
PRIORITY_NAMES = ("priority", "prio", "urgency", "rank", "priorität")
# What may stand in a time column's brackets without being a unit.
NO_UNIT = re.compile(
    r"|optional|required|local|utc|date|date ?(?:and|/|&)? ?time|\[?h+\]?:mm(:ss)?|[dmy./ -]{6,}.*|[prd]"
)


def settle_columns(found: Found, options: ReadOptions, findings: Findings) -> None:
    """Fills `found.taken` and `found.units` from each column's best claim, and reports doubtful or missing ones."""
    for column, rivals in found.claims.items():
        index, fit = rivals[0]
        found.taken[column] = index
        found.units[column] = fit.unit
        _check_claim(found, column, rivals, findings)
    if found.table is LOTS:
        _priority(found, options, findings)
    title = found.sheet.title
    others = [header for index, header in found.headers.items() if index not in found.taken.values()]
    for column in found.missing:
        hint = f' If one of them is it, say so with --column "HEADER={column.title}".' if others else ""
        message = (
            f"There is no column {column.title}; found {listing([*found.headers.values()], MOST_HEADERS_LISTED)}.{hint}"
        )
        findings.faults.append(Fault(message, f"{title}, row {found.header_row}"))
    if others and not (found.table is PLAN and found.sheet.ours):
        fate = "only carried into the export" if found.table is LOTS else "not used"
        findings.notice(f"{title}: not recognised, and {fate}: {listing(others, MOST_HEADERS_LISTED)}.")


def looks_known(header: str, beside: Sequence[Column]) -> bool:
    """Whether a column with this header would be used, or asked about, in a table of lots that has these."""
    fits = matches(header, LOTS.columns)
    return _is_priority(header) or any(column not in beside or fit.strength == EXACT for column, fit in fits.items())


def _is_priority(header: str) -> bool:
    name, _ = readings(header)[0]
    return name in PRIORITY_NAMES


def _check_claim(found: Found, column: Column, rivals: list[Claim], findings: Findings) -> None:
    index, fit = rivals[0]
    header = found.headers[index]
    place = found.sheet.place(found.header_row, index)
    tied = [found.headers[other] for other, rival in rivals if rival.strength == fit.strength]
    if len({key(name) for name in tied}) < len(tied):
        letters = " and ".join(column_letters(other) for other, _ in rivals)
        findings.faults.append(Fault(f"Columns {letters} are both '{header}'; rename or delete one.", place))
    elif len(tied) > 1:
        choices = {f"{name}={column.title}": f"take '{name}'" for name in tied}
        findings.ask(Question(place, f"Several columns could be {column.title}.", "column", choices))
    elif column.title == "Weight" and fit.unit in KILOGRAMS and fit.strength != CHOSEN:
        choices = {f"{header}=Size": "it fills the oven", f"{header}=Weight": "importance", f"{header}=": "neither"}
        findings.ask(Question(place, f"'{header}' looks like a mass, but Weight means importance.", "column", choices))
    elif fit.strength != EXACT:
        findings.notice(f"{found.sheet.title}: '{header}' is taken as {column.title}.")
    if column.kind in ("duration", "moment"):
        _check_unit(found, column, header, place, findings)


def _check_unit(found: Found, column: Column, header: str, place: str, findings: Findings) -> None:
    unit = found.units[column]
    # Beside "Oven time (max)", "(min)" is no unit.
    if unit == "min" and any(key(other) == key(header).replace("min", "max") for other in found.headers.values()):
        unit = found.units[column] = ""
    if unit in SECONDS:
        name = UNIT_NAMES[SECONDS[unit]]
        if not found.sheet.ours:
            findings.notice(f"{found.sheet.title}: plain numbers in '{header}' are {name}.")
    elif not NO_UNIT.fullmatch(unit):
        findings.faults.append(Fault(f"'{header}' names the unit '{unit}'; expected min, h or days.", place))


def _priority(found: Found, options: ReadOptions, findings: Findings) -> None:
    """Takes the first Priority column of a table of lots that has no Weight."""
    for index, header in found.headers.items():
        decided = options.choice(LOTS.title, header) is not None
        if not _is_priority(header) or decided or options.priority == "ignore":
            continue
        if LOTS.column("Weight") in found.taken:
            return
        found.taken[PRIORITY] = index
        found.units[PRIORITY] = ""
        if options.priority is None:
            choices = {"low-first": "1 is most urgent", "high-first": "1 is least urgent", "ignore": "do not use it"}
            place = found.sheet.place(found.header_row, index)
            findings.ask(Question(place, f"In '{header}', 1 may mean most or least urgent.", "priority", choices))
        return
