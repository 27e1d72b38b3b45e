"""Numbers and durations typed as text."""

import re
import unicodedata

from solver.sheets.headers import SECONDS

PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+"
        rf"|[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}}"
        rf"|[0-9]+)(?:[{point}][0-9]*)?|[{point}][0-9]+)(?:e[+-]?[0-9]{{1,3}})?"
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}
PART = re.compile(r"([0-9.,' ]*[0-9])\s*([a-z]+)\.?[\s,]*")
CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?\s*(?:h|hrs?)?")


def tidy(text: str) -> str:
    text = re.sub("([¼-¾])", lambda glyph: f"{unicodedata.numeric(glyph[1]):g}"[1:], text.replace(" ½", "½"))
    text = unicodedata.normalize("NFKC", text).lower().replace("−", "-").replace("’", "'")
    return " ".join(text.replace("\u200b", "").replace("\ufeff", "").split()).lstrip("'")


def number_readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that can read it."""
    found = {}
    for mark, pattern in PATTERNS.items():
        if pattern.fullmatch(text):
            digits = re.sub("[, ']", "", text) if mark == "point" else re.sub("[. ']", "", text).replace(",", ".")
            found[mark] = float(digits)
    return found


def number(text: str, decimal: str) -> float | None:
    found = number_readings(text)
    return found.get(decimal, next(iter(found.values()), None))


def numerals_in(text: str) -> list[str]:
    """The numbers in a plain number or a duration with units."""
    return [text] if number_readings(text) else [part[1].strip() for part in _parts(text)]


def seconds(text: str, decimal: str) -> float | None:
    """Reads 1:30, 2h, 90 min, 1h 30 and 1 d 4 h."""
    if clock := CLOCK.fullmatch(text):
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3] or 0)
    parts = _parts(re.sub(r"^([0-9]+ ?h ?[0-5][0-9])$", r"\1min", text))
    total = 0.0
    for part in parts:
        amount = number(part[1].strip(), decimal)
        if amount is None or part[2] not in SECONDS:
            return None
        total += amount * SECONDS[part[2]]
    return total if parts else None


def _parts(text: str) -> list[re.Match[str]]:
    parts = list(PART.finditer(text)) if len(text) < 80 else []
    return parts if "".join(part[0] for part in parts) == text else []
