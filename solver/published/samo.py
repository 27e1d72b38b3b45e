"""SAMO (Wang and Chou 2013): annealing in eleven directions, with one archive of the front.

The paper leaves two things open. Here a sequence is decoded by next fit, and a lot may carry a mark that
closes its batch, so that every plan has a sequence. A neighbour swaps two lots, moves one, or flips a mark,
and often does several of these: the paper cools so fast that single changes soon get stuck.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.compiled import (
    Floats,
    Ints,
    RandomState,
    ShopData,
    Timetable,
    by_reference,
    earliest_end_of_times,
    inner,
    kernel,
    new_random_state,
    random_below,
    uniform,
)
from solver.published.sequences import copy, reinsert, shuffle, swap
from solver.running import Run, Worker

DIRECTIONS = 11
FIRST_SEQUENCES = 10
HEAT = 1.618
COOLING = 0.98
FURTHER_CHANGE = 0.6
NEW = DIRECTIONS


class Walk(NamedTuple):
    data: ShopData
    sequences: Ints  # [direction, place]: lot; the last row is the neighbour
    marks: Ints  # [direction, lot]
    weights: Floats  # [direction, (makespan, tardiness)]
    values: Floats  # [direction]
    temperatures: Floats
    out: Ints  # of the sequence decoded last
    steps: Ints  # one count
    rng: RandomState


def samo(run: Run) -> None:
    problem, lots = run.problem, len(run.problem.lots)
    alpha = np.linspace(0, 1, DIRECTIONS)
    weights = np.column_stack((alpha, (1 - alpha) * problem.weight.units(1)))
    sequences, marks = np.zeros((2, DIRECTIONS + 1, lots), np.int64)
    values, temperatures = np.full((2, DIRECTIONS), np.inf)
    out, steps = np.zeros(lots, np.int64), np.zeros(1, np.int64)
    walk = Walk(
        problem.data, sequences, marks, weights, values, temperatures, out, steps, new_random_state(run.new_random())
    )
    table = Timetable(np.zeros(lots, np.int64), out, out)
    for _ in range(FIRST_SEQUENCES):
        draw_start(walk)
        run.incumbent.offer(table)
    temperatures[:] = HEAT * values

    def search() -> Worker:
        while True:
            if anneal(walk, run.incumbent.points(), 1 + 1_000_000 // (lots + 50)):
                run.incumbent.offer(table)
            yield

    run.race([search()])


@kernel
def draw_start(walk: Walk) -> None:
    """A random sequence becomes the start of each direction in which it is the best so far."""
    w = by_reference(walk)
    shuffle(w.sequences[NEW], w.rng)
    span, cost = _decode(w)
    for direction in range(DIRECTIONS):
        value = w.weights[direction, 0] * span + w.weights[direction, 1] * cost
        if value < w.values[direction]:
            _accept(w, direction, value)


@kernel
def anneal(walk: Walk, archive: Floats, steps: int) -> bool:
    """Takes the directions in turn. Returns True at a sequence that the archive does not cover."""
    w = by_reference(walk)
    for _ in range(steps):
        direction = w.steps[0] % DIRECTIONS
        w.steps[0] += 1
        _neighbour(w, direction)
        span, cost = _decode(w)
        value = w.weights[direction, 0] * span + w.weights[direction, 1] * cost
        if value - w.values[direction] <= -w.temperatures[direction] * math.log(1 - uniform(w.rng)):
            _accept(w, direction, value)
        w.temperatures[direction] = max(1e-9, COOLING * w.temperatures[direction])
        covered = False
        for point in range(len(archive)):
            covered |= archive[point, 0] <= span and archive[point, 1] <= cost
        if not covered:
            return True
    return False


@inner
def _accept(w: Walk, direction: int, value: float) -> None:
    copy(w.sequences[direction], w.sequences[NEW])
    copy(w.marks[direction], w.marks[NEW])
    w.values[direction] = value


@inner
def _neighbour(w: Walk, direction: int) -> None:
    copy(w.sequences[NEW], w.sequences[direction])
    copy(w.marks[NEW], w.marks[direction])
    _change(w)
    while uniform(w.rng) < FURTHER_CHANGE:
        _change(w)


@inner
def _change(w: Walk) -> None:
    kind, one, two = uniform(w.rng), random_below(w.rng, len(w.out)), random_below(w.rng, len(w.out))
    if kind < 0.45:
        swap(w.sequences[NEW], one, two)
        swap(w.marks[NEW], w.sequences[NEW, one], w.sequences[NEW, two])
    elif kind < 0.9:
        reinsert(w.sequences[NEW], one, two)
    else:
        w.marks[NEW, one] ^= 1


@inner
def _decode(w: Walk) -> tuple[int, float]:
    sequence, lots, oven = w.sequences[NEW], w.data.lots, w.data.ovens[0]
    end, cost, first = oven.available, 0.0, 0
    while first < len(sequence):
        last, load, time, release = first, 0, 0, 0
        while last < len(sequence) and load + lots[sequence[last]].demand <= oven.capacity:
            lot = lots[sequence[last]]
            last, load, time, release = last + 1, load + lot.demand, max(time, lot.time), max(release, lot.release)
            if w.marks[NEW, sequence[last - 1]]:
                break
        end = earliest_end_of_times(w.data, 0, end, 0, release, time)
        for index in sequence[first:last]:
            w.out[index] = end
            cost += lots[index].late_weight * max(0, end - lots[index].due)
        first = last
    return end, cost
