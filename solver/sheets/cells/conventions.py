"""How a file writes its numbers and dates: decided once, from all its cells."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, tzinfo

from solver.sheets.cells.dates import date_readings
from solver.sheets.cells.numerals import number_readings, numerals_in, tidy
from solver.sheets.options import Findings, Question, ReadOptions


@dataclass(frozen=True)
class Conventions:
    """How one file's text is read."""

    decimal: str  # "point" or "comma"
    dates: str  # "day-first" or "month-first"
    zone: tzinfo | None  # that of its first date with one


def decide(texts: Mapping[str, str], delimiter: str, options: ReadOptions, findings: Findings) -> Conventions:
    """The file's conventions. What neither its texts nor the options settle is asked, and guessed until then.

    `texts` holds each text that stands for a number, duration or moment, with its first place.
    """
    # Going backwards leaves the first place with texts that are the same once tidied.
    places = {tidy(text): place for text, place in reversed([*texts.items()])}
    dates = {text: date_readings(text) for text in places}
    decimal = options.decimal or _decimal_mark(places, delimiter, findings)
    order = _date_order(dates, places, options.dates, findings)
    return Conventions(decimal, order, _time_zone(dates, findings))


def _decimal_mark(places: Mapping[str, str], delimiter: str, findings: Findings) -> str:
    numbers = [(place, part, number_readings(part)) for text, place in places.items() for part in numerals_in(text)]
    votes = _votes(values for _, _, values in numbers)
    if len(votes) == 1:
        return next(iter(votes))
    for place, text, values in numbers:
        # A file with decimal commas would not also separate its cells by commas, so there 1.125 is a decimal.
        plainly_point = not votes and delimiter == "," and "," not in text
        if _ambiguous(values) and not plainly_point:
            choices = {mark: f"it is {value:.12g}" for mark, value in values.items()}
            findings.ask(Question(place, f"In '{text}', which sign is the decimal mark?", "decimal", choices))
    return "point"


def _date_order(
    dates: Mapping[str, Mapping[str, date]], places: Mapping[str, str], order: str | None, findings: Findings
) -> str:
    votes = _votes(dates.values())
    if not order and votes:
        order = max(votes, key=votes.__getitem__)
    for text, days in dates.items():
        if not _ambiguous(days):
            continue
        if order:
            findings.notice(f"Dates typed as text are read {order}.")
        else:
            choices = {name: f"{day.day} {day:%B %Y}" for name, day in days.items()}
            findings.ask(
                Question(places[text], f"In '{text}', does the day or the month come first?", "dates", choices)
            )
    return order or "day-first"


def _time_zone(dates: dict[str, dict[str, date]], findings: Findings) -> tzinfo | None:
    """The zone of the file's first date that has one. `dates` runs from the file's end to its start."""
    for days in reversed(dates.values()):
        for day in days.values():
            if isinstance(day, datetime) and day.tzinfo:
                findings.notice(f"Dates that name a time zone are shown in {day.tzinfo}.")
                return day.tzinfo
    return None


def _ambiguous(readings: Mapping[str, object]) -> bool:
    return len(set(readings.values())) > 1


def _votes(readings: Iterable[Mapping[str, object]]) -> Counter[str]:
    """A text that only one convention can read speaks for it."""
    return Counter(next(iter(found)) for found in readings if len(found) == 1)
