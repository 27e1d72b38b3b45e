"""Raises a Lagrangian bound by the volume algorithm (Barahona and Anbil 2000).

Each lot has a price. The relaxation may use a lot any number of times, and earns its price each time; the sum
of the prices plus its least cost is a bound, whatever the prices are.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Records, fields, inner, records

STATE = fields("steps misses patience", "best target factor blend")


class Ascent(NamedTuple):
    prices: Floats  # to try next
    centre: Floats  # the best so far
    direction: Floats  # a running mean of (1 − uses)
    uses: Floats  # by the relaxation's last solution
    state: Records


def new_ascent(prices: Floats, patience: int = 20, factor: float = 0.1) -> Ascent:
    state = records(1, STATE)
    state.best, state.factor, state.blend, state.patience = -np.inf, factor, 0.1, patience
    return Ascent(prices.copy(), prices.copy(), np.zeros(len(prices)), np.zeros(len(prices)), state)


def safe_bound(ascent: Ascent) -> float:
    """The best value, less what rounding can have added to it."""
    return float(ascent.state[0].best - 1e-12 * np.abs(ascent.centre).sum())


@inner
def ascend(ascent: Ascent, value: float) -> float:
    """Takes the value and `uses` at `prices`, and sets the next prices. Returns that solution's share in the mean."""
    state, direction, uses = ascent.state[0], ascent.direction, ascent.uses
    old = mixed = new = 0.0
    for lot in range(len(uses)):
        old += direction[lot] ** 2
        mixed += direction[lot] * (1 - uses[lot])
        new += (1 - uses[lot]) ** 2
    shortest = (old - mixed) / max(old - 2 * mixed + new, 1e-12)
    share = min(state.blend, max(state.blend / 10, shortest)) if state.steps else 1.0
    state.steps += 1
    if value > state.best:
        state.best, state.misses = value, 0
        state.factor = min(2.0, state.factor * (1.1 if mixed >= 0 else 1.0))
        for lot in range(len(uses)):
            ascent.centre[lot] = ascent.prices[lot]
    else:
        state.misses += 1
        if state.misses >= state.patience:
            state.misses, state.factor = 0, max(1e-9, state.factor * 0.66)
            state.blend = max(0.005, state.blend * 0.9)
    norm = 1e-9
    for lot in range(len(uses)):
        direction[lot] += share * (1 - uses[lot] - direction[lot])
        norm += direction[lot] ** 2
    step = state.factor * max(state.target - state.best, 1e-4 * abs(state.target)) / norm
    for lot in range(len(uses)):
        ascent.prices[lot] = ascent.centre[lot] + step * direction[lot]
    return share
