"""How a file writes its numbers and dates: decided once, from all its cells."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, tzinfo

from solver.sheets.cells.dates import date_readings
from solver.sheets.cells.numerals import number_readings, numerals_in, tidy
from solver.sheets.options import Findings, Question, ReadOptions


@dataclass(frozen=True)
class Conventions:
    decimal: str
    dates: str
    zone: tzinfo | None  # that of its first date with one


def decide(texts: Mapping[str, str], delimiter: str, options: ReadOptions, findings: Findings) -> Conventions:
    """`texts` holds each text that stands for a number, duration or moment, with its first place."""
    tidied = {tidy(text): place for text, place in reversed([*texts.items()])}
    numbers = [(place, part, number_readings(part)) for text, place in tidied.items() for part in numerals_in(text)]
    dates = [(place, text, date_readings(text)) for text, place in tidied.items()]

    decimal, votes = options.decimal, _votes(found for *_, found in numbers)
    if not decimal and len(votes) == 1:
        decimal = next(iter(votes))
    for place, text, values in numbers if not decimal else ():
        # Between commas, 1.125 is a decimal: where commas are decimal marks, other signs separate.
        if len({*values.values()}) > 1 and (votes or delimiter != "," or "," in text):
            choices = {mark: f"it is {value:.12g}" for mark, value in values.items()}
            findings.ask(Question(place, f"In '{text}', which sign is the decimal mark?", "decimal", choices))

    order, votes = options.dates, _votes(found for *_, found in dates)
    if not order and votes:
        order = votes.most_common(1)[0][0]
    for place, text, days in dates:
        if len({*days.values()}) > 1 and order:
            findings.notice(f"Dates typed as text are read {order}.")
        elif len({*days.values()}) > 1:
            choices = {name: f"{day.day} {day:%B %Y}" for name, day in days.items()}
            findings.ask(Question(place, f"In '{text}', does the day or the month come first?", "dates", choices))

    moments = (day for *_, days in reversed(dates) for day in days.values() if isinstance(day, datetime))
    zone = next((moment.tzinfo for moment in moments if moment.tzinfo), None)
    if zone:
        findings.notice(f"Dates that name a time zone are shown in {zone}.")
    return Conventions(decimal or "point", order or "day-first", zone)


def _votes(readings: Iterable[Mapping[str, object]]) -> Counter[str]:
    """A text that only one convention can read speaks for it."""
    return Counter(next(iter(found)) for found in readings if len(found) == 1)
