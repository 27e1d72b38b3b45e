"""Dates typed as text."""

import re
from datetime import date, datetime, time, timedelta, timezone

from solver.sheets.headers import DAY, HOUR, MINUTE

MONTHS = {
    name: month
    for month, names in enumerate(
        (
            "jan january januar janv janvier ene enero",
            "feb february februar févr février febrero",
            "mar march mär märz mrz mars marzo",
            "apr april avr avril abr abril",
            "may mai mayo",
            "jun june juni juin junio",
            "jul july juli juil juillet julio",
            "aug august août ago agosto",
            "sep sept september septembre septiembre",
            "oct october okt oktober octobre octubre",
            "nov november novembre noviembre",
            "dec december dez dezember déc décembre dic diciembre",
        ),
        1,
    )
    for name in names.split()
}
WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
TIME = re.compile(
    r"(?:t|,? |, ?| at )(?P<hour>[0-9]{1,2})"
    r"(?:[:.h](?P<minute>[0-9]{2})(?:[:.](?P<second>[0-9]{2}(?:[.,][0-9]+)?))?"
    r"|(?= ?[ap]\.?m))(?: ?(?P<half>[ap])\.?m\.?)?(?: uhr)? ?(?P<zone>z|utc|[+-][0-9]{2}(?::?[0-9]{2})?)?$"
)
ORDERS = ("day-first", "month-first")
LONGEST_DATE = 60  # in characters; longer text is not searched
CENTURY = 100  # a year below this has only its last two digits
ASSUMED_CENTURY = 2000  # of such a year
YEAR_DIGITS = 4
HALF_DAY = 12  # in hours


def date_readings(text: str) -> dict[str, date]:
    """The tidied text's date under each order that can read it; a `datetime` if it has a time of day."""
    if len(text) > LONGEST_DATE:
        return {}
    text = WEEKDAY.sub("", text)
    clock = TIME.search(text)
    found: dict[str, date] = {}
    for order, (year, month, day) in _days(text[: clock.start()] if clock else text).items():
        if year < CENTURY:
            year += ASSUMED_CENTURY
        try:
            calendar_day = date(year, month, day)
            found[order] = _at(calendar_day, clock) if clock else calendar_day
        except (ValueError, OverflowError):
            continue
    return found


def _days(text: str) -> dict[str, tuple[int, int, int]]:
    """Year, month and day under each order, whether or not there is such a day."""
    iso = re.fullmatch(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|(20[0-9]{2})([0-9]{2})([0-9]{2})", text)
    if iso:
        year, month, day = (int(part) for part in iso.groups() if part)
        return dict.fromkeys(ORDERS, (year, month, day))
    plain = re.fullmatch(r"([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})", text)
    if plain:
        first, second, year = map(int, plain.groups())
        return {"day-first": (year, second, first), "month-first": (year, first, second)}
    words = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b| of\b| de\b", "", text))
    months = [MONTHS[word] for word in words if word in MONTHS]
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    if len(months) != 1 or len(numbers) != 2 or len(words) != len(months) + len(numbers):
        return {}
    day, year = map(int, numbers[::-1] if len(numbers[0]) == YEAR_DIGITS else numbers)
    return dict.fromkeys(ORDERS, (year, months[0], day))


def _at(day: date, clock: re.Match[str]) -> datetime:
    """The day at a time that `TIME` matched. 24:00 is its end. Raises `ValueError` if there is no such time."""
    hour = int(clock["hour"])
    minute = int(clock["minute"] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if minute * MINUTE >= HOUR or second >= MINUTE or hour * HOUR + minute * MINUTE > DAY:
        raise ValueError("no time of day")
    if clock["half"]:
        if hour > HALF_DAY:
            raise ValueError("no hour of a twelve-hour clock")
        hour %= HALF_DAY
        if clock["half"] == "p":
            hour += HALF_DAY
    midnight = datetime.combine(day, time(tzinfo=_zone(clock["zone"]) if clock["zone"] else None))
    return midnight + timedelta(hours=hour, minutes=minute, seconds=second)


def _zone(text: str) -> timezone:
    """Reads z, utc, +02, +0200 and -05:30."""
    digits = re.sub("[^0-9]", "", text)
    offset = timedelta(hours=int(digits[:2] or 0), minutes=int(digits[2:] or 0))
    return timezone(-offset if text.startswith("-") else offset)
