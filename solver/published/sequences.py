"""Changes to a sequence of lots."""

from solver.compiled import Ints, RandomState, inner, random_below


@inner
def copy(target: Ints, source: Ints) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@inner
def swap(sequence: Ints, one: int, two: int) -> None:
    sequence[one], sequence[two] = sequence[two], sequence[one]


@inner
def reinsert(sequence: Ints, source: int, target: int) -> None:
    step = 1 if target > source else -1
    for place in range(source, target, step):
        swap(sequence, place, place + step)


@inner
def shuffle(sequence: Ints, rng: RandomState) -> None:
    for place in range(len(sequence)):
        sequence[place] = place
        swap(sequence, place, random_below(rng, place + 1))
