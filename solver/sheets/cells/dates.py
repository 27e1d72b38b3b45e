"""Dates typed as text."""

import re
from datetime import date, datetime, time, timedelta, timezone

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


def date_readings(text: str) -> dict[str, date]:
    """The tidied text's date under each order that can read it; a `datetime` if it has a time of day."""
    if len(text) > 60:
        return {}
    text = WEEKDAY.sub("", text)
    clock = TIME.search(text)
    found: dict[str, date] = {}
    for order, (year, month, day) in _days(text[: clock.start()] if clock else text).items():
        try:
            found[order] = date(year + 2000 * (year < 100), month, day)
            if clock:
                found[order] = _at(found[order], clock)
        except (ValueError, OverflowError):
            found.pop(order, None)
    return found


def _days(text: str) -> dict[str, tuple[int, int, int]]:
    if iso := re.fullmatch(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|(20[0-9]{2})([0-9]{2})([0-9]{2})", text):
        year, month, day = (int(part) for part in iso.groups() if part)
        return dict.fromkeys(ORDERS, (year, month, day))
    if plain := re.fullmatch(r"([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})", text):
        first, second, year = map(int, plain.groups())
        return {"day-first": (year, second, first), "month-first": (year, first, second)}
    words = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b| of\b| de\b", "", text))
    months = [MONTHS[word] for word in words if word in MONTHS]
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    if (len(words), len(months), len(numbers)) != (3, 1, 2):
        return {}
    day, year = map(int, numbers[::-1] if len(numbers[0]) == 4 else numbers)
    return dict.fromkeys(ORDERS, (year, months[0], day))


def _at(day: date, clock: re.Match[str]) -> datetime:
    hour, minute = int(clock["hour"]), int(clock["minute"] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or hour * 60 + minute > 24 * 60 or (clock["half"] and hour > 12):
        raise ValueError("no time of day")
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    zone = None
    if clock["zone"]:
        digits = re.sub("[^0-9]", "", clock["zone"]).ljust(4, "0")
        offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
        zone = timezone(-offset if clock["zone"][0] == "-" else offset)
    return datetime.combine(day, time(tzinfo=zone)) + timedelta(hours=hour, minutes=minute, seconds=second)
