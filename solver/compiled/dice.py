"""Random numbers from a state that is passed in, since numba's own belongs to the thread."""

import numpy as np
import numpy.typing as npt

from solver.compiled.jit import inline

Dice = npt.NDArray[np.uint64]


def new_dice(random: np.random.Generator) -> Dice:
    return random.integers(1, 2**63, size=1, dtype=np.uint64)


@inline
def uniform(dice: Dice) -> float:
    """From 0 up to, but not, 1, by Marsaglia's xorshift."""
    state = dice[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    dice[0] = state
    return np.int64(state >> np.uint64(11)) * 2.0**-53


@inline
def below(dice: Dice, limit: int) -> int:
    return int(uniform(dice) * limit)


@inline
def stride(dice: Dice, reach: int) -> int:
    """A step of 1 to `reach` either way, short ones the likeliest: each doubling is as likely as the next."""
    doublings = 1
    while reach >> doublings:
        doublings += 1
    length = 1 + below(dice, min(reach, 2 << below(dice, doublings)))
    return length if uniform(dice) < 0.5 else -length
