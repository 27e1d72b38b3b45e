"""The two kinds of further limit that an oven can have."""

import re

# A batch is no hotter, and no longer, for holding a second lot.
MET_ALONE = re.compile(r"(?<![a-z])(temp|temperature|pressure|length|width|height|diameter)s?(?![a-z])", re.IGNORECASE)


def adds_up(name: str) -> bool:
    """Whether a batch uses the sum of its lots' amounts of this. If not, each lot must be within the limit alone."""
    return not MET_ALONE.search(name)
