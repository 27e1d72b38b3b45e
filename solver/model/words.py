"""Numbers, units and lists as people read them."""

from collections.abc import Sequence

UNIT_SECONDS = {"minutes": 60, "hours": 3600, "days": 86400}
UNIT_SIGNS = {"minutes": "min", "hours": "h", "days": "d"}


def number(value: float) -> str:
    if 0 < abs(value) < 0.1:
        return f"{value:.2g}"
    return f"{value + 0:,.2f}".rstrip("0").rstrip(".")


def count(amount: int, noun: str) -> str:
    ending = "" if amount == 1 else "es" if noun.endswith("ch") else "s"
    return f"{amount:,} {noun}{ending}"


def listing(names: Sequence[str], most: int = 6) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
