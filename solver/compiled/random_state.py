"""Random numbers from a state that is passed in, since numba's own belongs to the thread."""

import numpy as np
import numpy.typing as npt

from solver.compiled.jit import inline

RandomState = npt.NDArray[np.uint64]  # one word

# The three shifts of the 64-bit xorshift generator (Marsaglia 2003).
FIRST_SHIFT = np.uint64(13)
SECOND_SHIFT = np.uint64(7)
THIRD_SHIFT = np.uint64(17)
FLOAT_BITS = 53
SPARE_BITS = np.uint64(64 - FLOAT_BITS)
LAST_BIT = 2.0**-FLOAT_BITS
EVEN_ODDS = 0.5


def new_random_state(random: np.random.Generator) -> RandomState:
    """A state that is never 0, from which xorshift would not get away."""
    return random.integers(1, 2**63, size=1, dtype=np.uint64)


@inline
def uniform(rng: RandomState) -> float:
    """From 0 up to, but not, 1."""
    state = rng[0]
    state ^= state << FIRST_SHIFT
    state ^= state >> SECOND_SHIFT
    state ^= state << THIRD_SHIFT
    rng[0] = state
    return np.int64(state >> SPARE_BITS) * LAST_BIT


@inline
def random_below(rng: RandomState, limit: int) -> int:
    """From 0 up to, but not, `limit`."""
    return int(uniform(rng) * limit)


@inline
def random_step(rng: RandomState, reach: int) -> int:
    """A step of 1 to `reach` either way, short ones the likeliest: each doubling is as likely as the next."""
    doublings = 1
    while reach >> doublings:
        doublings += 1
    length = 1 + random_below(rng, min(reach, 2 << random_below(rng, doublings)))
    return length if uniform(rng) < EVEN_ODDS else -length
