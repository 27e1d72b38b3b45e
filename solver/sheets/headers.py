"""Which column a header means, and in which unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from solver.sheets.columns import Column

SECONDS = {
    name: seconds
    for names, seconds in (
        ("s sec secs second seconds", 1),
        ("m min mins minute minutes minuten", 60),
        ("h hr hrs hour hours std stunden", 3600),
        ("d day days tage", 86400),
        ("wk wks week weeks", 604800),
    )
    for name in names.split()
}
KILOGRAMS = {"g": 0.001, "kg": 1, "kgs": 1, "t": 1000, "tonnes": 1000, "lb": 0.45359237, "lbs": 0.45359237}
# Words that may follow a name without changing its meaning, as in "Lot no." and "Due date".
FILLERS = {
    "name": ("id", "no", "nr", "num", "number", "name", "code"),
    "moment": ("date", "time", "datetime", "date time", "at", "on"),
}
EXACT, NEARLY, ALIAS, WEAK = 4, 3, 2, 1


@dataclass(frozen=True)
class Match:
    strength: int
    unit: str  # as written in the header, lower case


def key(text: str) -> str:
    """Names match whatever their case and spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=4096)
def readings(header: str) -> tuple[tuple[str, str], ...]:
    """The ways to take a header as (name without punctuation, unit)."""
    text = key(header[:200]).replace("\u200b", "").replace("\ufeff", "")
    bracket = re.fullmatch(r"([^(\[]+)[(\[]([^)\]]*)[)\]][\s*:]*", text)
    if bracket and bracket[2] != "max":
        return ((_letters(bracket[1]), bracket[2].strip(" .").removeprefix("in ")),)
    words = re.findall(r"[^\W_]+", text)
    found = [("".join(words), "")]
    if len(words) > 1 and (words[-1] in SECONDS or words[-1] in KILOGRAMS):
        found.append(("".join(words[: -2 if words[-2] == "in" and words[-3:-2] != ["burn"] else -1]), words[-1]))
    if len(words) == 1 and len(words[0]) > 2 and words[0] in SECONDS and words[0] != "min":
        found.append(("time", words[0]))
    return tuple(found)


def match(header: str, column: Column) -> Match | None:
    for name, unit in readings(header):
        strength = _names(column).get(name)
        # "Oven hours" is a time, and a bare "Oven" is not.
        if name == "oven" and (column.kind == "duration") != (unit in SECONDS):
            continue
        if strength and (column.kind in ("duration", "moment") or unit not in SECONDS):
            return Match(strength, unit)
    return None


def unit_of(header: str) -> str:
    return readings(header)[-1][1]


@cache
def _names(column: Column) -> dict[str, int]:
    strong, _, weak = column.aliases.partition(";")
    names: dict[str, int] = {}
    for strength, group in ((WEAK, weak), (ALIAS, strong), (EXACT, column.title)):
        for name in filter(None, map(_letters, group.split(","))):
            for filler in FILLERS.get(column.kind, ()) if len(name) > 1 else ():
                names[name + _letters(filler)] = min(strength, NEARLY)
            names[name] = strength
    return names


def _letters(text: str) -> str:
    return "".join(re.findall(r"[^\W_]", text.casefold()))
