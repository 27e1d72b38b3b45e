"""How much two numbers may differ and still count as the same. Checker, search and bounds all take it from here."""

# In the shop's own units of time and size. It absorbs the last digit of a third that was typed as 0.3333334.
TOLERANCE = 5e-7
# The share of a large number that adding up floats can get wrong.
FLOAT_NOISE = 1e-12


def largest_load(capacity: float) -> float:
    """The most that still fits this capacity."""
    return capacity * (1 + FLOAT_NOISE) + TOLERANCE
