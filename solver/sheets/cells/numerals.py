"""Numbers and durations typed as text."""

import re
import unicodedata

from solver.sheets.headers import HOUR, MINUTE, SECONDS

# A number under each decimal mark. Its digits may be grouped as in 1,234,567 or, in India, 12,34,567.
PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+"
        rf"|[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}}"
        rf"|[0-9]+)(?:[{point}][0-9]*)?|[{point}][0-9]+)(?:e[+-]?[0-9]{{1,3}})?"
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}
# One amount with its unit, such as the "4 h" of "1 d 4 h".
PART = re.compile(r"([0-9.,' ]*[0-9])\s*([a-z]+)\.?[\s,]*")
CLOCK = re.compile(
    r"(?P<hours>[0-9]{1,6}):(?P<minutes>[0-5][0-9])(?::(?P<seconds>[0-5][0-9](?:\.[0-9]+)?))?\s*(?:h|hrs?)?"
)
CURRENCY = re.compile(r"^(?:[€$£]|eur|usd|gbp|chf) ?| ?(?:[€$£]|eur|usd|gbp|chf)$")
LONGEST_DURATION = 79  # in characters; longer text is not searched


def tidy(text: str) -> str:
    """The text in lower case, with plain digits, signs and spaces, and 1½ as 1.5. The readers here expect this."""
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
    """The text's value under this decimal mark, or else under the other. None if it is no number."""
    found = number_readings(text)
    return found.get(decimal, next(iter(found.values()), None))


def numerals_in(text: str) -> list[str]:
    """The numbers in a plain number, a sum of money or a duration with units."""
    text = CURRENCY.sub("", text)
    return [text] if number_readings(text) else [part[1].strip() for part in _parts(text)]


def seconds(text: str, decimal: str) -> float | None:
    """The length of a duration such as 1:30, 2h, 90 min, 1h 30 or 1 d 4 h. None if the text is no duration."""
    clock = CLOCK.fullmatch(text)
    if clock:
        return int(clock["hours"]) * HOUR + int(clock["minutes"]) * MINUTE + float(clock["seconds"] or 0)
    parts = _parts(re.sub(r"^([0-9]+ ?h ?[0-5][0-9])$", r"\1min", text))
    total = 0.0
    for part in parts:
        digits, unit = part.groups()
        amount = number(digits.strip(), decimal)
        if amount is None or unit not in SECONDS:
            return None
        total += amount * SECONDS[unit]
    return total if parts else None


def _parts(text: str) -> list[re.Match[str]]:
    """The amounts with units that the text is made of, or none if it holds anything else."""
    parts = list(PART.finditer(text)) if len(text) <= LONGEST_DURATION else []
    return parts if "".join(part[0] for part in parts) == text else []
