"""Decimals to whole numbers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solver.compiled.jit import Floats, Ints

LARGEST_DENOMINATOR = 10**7


@dataclass(frozen=True)
class Scale:
    """One tick is `tick` of the shop's units.

    The scale is `exact` if all values are multiples of it. If not, ticks are far finer than the checker's
    tolerance, and needs are rounded down and limits up, so that no plan of the shop is lost.
    """

    tick: Fraction
    exact: bool

    def down(self, values: Iterable[float]) -> Ints:
        ticks = self._ticks(values)
        return (np.rint(ticks) if self.exact else np.floor(ticks)).astype(np.int64)

    def up(self, values: Iterable[float]) -> Ints:
        return self.down(values) + (0 if self.exact else 2)

    def lengths(self, values: Iterable[float]) -> Ints:
        """Durations, which must not add up to more than the moment that they reach."""
        ticks = self.down(values)
        return ticks if self.exact else np.where(ticks > 1, ticks - 1, ticks)

    def units(self, ticks: float) -> float:
        return ticks * self.tick.numerator / self.tick.denominator

    def _ticks(self, values: Iterable[float]) -> Floats:
        return np.fromiter(values, np.float64) * self.tick.denominator / self.tick.numerator


def scale_for(values: Iterable[float], finest: int) -> Scale:
    """The coarsest exact scale with at most `finest` ticks a unit; failing that, just that many."""
    distinct = np.unique(np.abs(np.fromiter(values, np.float64)))
    denominator = 1
    while (off := _off_grid(distinct, denominator)).size:
        finer = math.lcm(denominator, Fraction(off[0]).limit_denominator(LARGEST_DENOMINATOR).denominator)
        if finer == denominator or finer > min(finest, LARGEST_DENOMINATOR):
            return Scale(Fraction(1, finest), exact=False)
        denominator = finer
    divisor = int(np.gcd.reduce(np.rint(distinct * denominator).astype(np.int64))) if distinct.size else 0
    return Scale(Fraction(divisor or 1, denominator), exact=True)


def _off_grid(values: Floats, denominator: int) -> Floats:
    error = np.abs(values - np.rint(values * denominator) / denominator)
    return values[error > 1e-15 * values + 1e-11 * np.minimum(values, 1)]
