"""Changes to a sequence of lots, made in place."""

from solver.compiled import Ints, RandomState, inner, random_below


@inner
def copy(target: Ints, source: Ints) -> None:
    """Stands in for an assignment to a slice, which may allocate."""
    for place in range(len(source)):
        target[place] = source[place]


@inner
def swap(sequence: Ints, one: int, other: int) -> None:
    """Exchanges what is at these two places."""
    sequence[one], sequence[other] = sequence[other], sequence[one]


@inner
def reinsert(sequence: Ints, source: int, target: int) -> None:
    """Moves the lot at place `source` to place `target`. The lots between them close the gap."""
    step = 1 if target > source else -1
    for place in range(source, target, step):
        swap(sequence, place, place + step)


@inner
def shuffle(sequence: Ints, rng: RandomState) -> None:
    """Overwrites the sequence with all lots in a random order."""
    for place in range(len(sequence)):
        sequence[place] = place
        swap(sequence, place, random_below(rng, place + 1))
