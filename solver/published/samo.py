"""SAMO (Wang and Chou 2013): annealing in eleven directions, with one archive of the front.

A direction is a weighted sum of makespan and weighted tardiness. Each has its own sequence of lots and its own
temperature. Every sequence that the archive does not cover goes into it, whether or not its direction accepts it.

The paper leaves two things open. Here a sequence is decoded by next fit, and a lot may carry a mark that
closes its batch, so that every plan has a sequence. A neighbour swaps two lots, moves one, or flips a mark,
and often does several of these: the paper cools so fast that single changes soon get stuck.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.compiled import (
    ANY_END,
    Floats,
    Ints,
    Load,
    RandomState,
    Record,
    RecordArray,
    ShopData,
    Timetable,
    add_to_load,
    by_reference,
    clear_load,
    earliest_end,
    inline,
    inner,
    kernel,
    lot_cost,
    may_join,
    new_random_state,
    random_below,
    uniform,
)
from solver.published.sequences import copy, reinsert, shuffle, swap
from solver.running import Run, Worker

OVEN = 0  # the method takes only shops with one


class SamoSettings(NamedTuple):
    """The first four are the paper's."""

    directions: int = 11  # the weight of the makespan goes from 0 to 1 in tenths
    first_sequences: int = 10  # drawn at random; each direction starts from its best
    first_temperature: float = 1.618  # as a multiple of the start's value
    cooling: float = 0.98  # after each step
    least_temperature: float = 1e-9  # keeps it from shrinking into the floats that are slow to work with
    swap_chance: float = 0.45  # of a change
    insertion_chance: float = 0.45  # the rest flips a mark, which is rarely of use as it leaves room unused
    further_change_chance: float = 0.6  # after each change, so that a cold search can still leave a local optimum
    work_per_slice: int = 1_000_000  # in lots decoded
    step_overhead: int = 50  # what a step takes besides decoding, in the same unit


SETTINGS = SamoSettings()


class Direction(Record):
    """One of the annealing searches."""

    span_weight: float
    cost_weight: float
    value: float  # of its sequence, under those weights
    temperature: float


class Annealing(NamedTuple):
    """The searches, and the one candidate that they use in turn."""

    data: ShopData
    directions: RecordArray[Direction]
    sequences: Ints  # [direction, place]: a lot
    marks: Ints  # [direction, lot]: 1 if it closes its batch
    candidate: Ints  # [place]: a lot
    candidate_marks: Ints  # [lot]
    out: Ints  # [lot]: in the candidate's plan
    load: RecordArray[Load]  # one, as scratch
    steps: Ints  # one count of all steps so far, which says whose turn it is
    rng: RandomState


def samo(run: Run) -> None:
    """Offers plans for the front until the run is over."""
    lots = len(run.problem.lots)
    annealing = _new_annealing(run)
    candidate_plan = Timetable(np.full(lots, OVEN), annealing.out, annealing.out)
    for _ in range(SETTINGS.first_sequences):
        _draw_start(annealing)
        run.incumbent.offer(candidate_plan)
    annealing.directions.temperature[:] = SETTINGS.first_temperature * annealing.directions.value
    steps_per_slice = 1 + SETTINGS.work_per_slice // (lots + SETTINGS.step_overhead)

    def search() -> Worker:
        while True:
            if _anneal(annealing, run.incumbent.points(), steps_per_slice):
                run.incumbent.offer(candidate_plan)
            yield

    run.race([search()])


def _new_annealing(run: Run) -> Annealing:
    problem = run.problem
    lots = len(problem.lots)
    directions = Direction.array(SETTINGS.directions)
    directions.span_weight[:] = np.linspace(0, 1, SETTINGS.directions)
    directions.cost_weight[:] = (1 - directions.span_weight) * problem.weight.units(1)
    directions.value[:] = np.inf
    return Annealing(
        data=problem.data,
        directions=directions,
        sequences=np.zeros((SETTINGS.directions, lots), np.int64),
        marks=np.zeros((SETTINGS.directions, lots), np.int64),
        candidate=np.zeros(lots, np.int64),
        candidate_marks=np.zeros(lots, np.int64),
        out=np.zeros(lots, np.int64),
        load=Load.array(1),
        steps=np.zeros(1, np.int64),
        rng=new_random_state(run.new_random()),
    )


@kernel
def _draw_start(state: Annealing) -> None:
    """A random sequence becomes the start of each direction in which it is the best so far."""
    annealing = by_reference(state)
    shuffle(annealing.candidate, annealing.rng)
    span, cost = _decode(annealing)
    for index in range(SETTINGS.directions):
        direction = annealing.directions[index]
        value = _weighted_sum(direction, span, cost)
        if value < direction.value:
            _accept(annealing, index, value)


@kernel
def _anneal(state: Annealing, archive: Floats, steps: int) -> bool:
    """Takes the directions in turn. Returns True as soon as the archive's (span, cost) do not cover a candidate."""
    annealing = by_reference(state)
    for _ in range(steps):
        index = annealing.steps[0] % SETTINGS.directions
        annealing.steps[0] += 1
        direction = annealing.directions[index]
        _draw_neighbour(annealing, index)
        span, cost = _decode(annealing)
        value = _weighted_sum(direction, span, cost)
        if value - direction.value <= -direction.temperature * math.log(1 - uniform(annealing.rng)):
            _accept(annealing, index, value)
        direction.temperature = max(SETTINGS.least_temperature, SETTINGS.cooling * direction.temperature)
        is_covered = False
        for point in range(len(archive)):
            is_covered |= archive[point, 0] <= span and archive[point, 1] <= cost
        if not is_covered:
            return True
    return False


@inline
def _weighted_sum(direction: Direction, span: int, cost: float) -> float:
    return direction.span_weight * span + direction.cost_weight * cost


@inner
def _accept(annealing: Annealing, direction: int, value: float) -> None:
    copy(annealing.sequences[direction], annealing.candidate)
    copy(annealing.marks[direction], annealing.candidate_marks)
    annealing.directions[direction].value = value


@inner
def _draw_neighbour(annealing: Annealing, direction: int) -> None:
    copy(annealing.candidate, annealing.sequences[direction])
    copy(annealing.candidate_marks, annealing.marks[direction])
    _change_candidate(annealing)
    while uniform(annealing.rng) < SETTINGS.further_change_chance:
        _change_candidate(annealing)


@inner
def _change_candidate(annealing: Annealing) -> None:
    sequence = annealing.candidate
    marks = annealing.candidate_marks
    kind = uniform(annealing.rng)
    one = random_below(annealing.rng, len(sequence))
    other = random_below(annealing.rng, len(sequence))
    if kind < SETTINGS.swap_chance:
        # The marks stay in their places, so the batches still close where they did.
        swap(sequence, one, other)
        swap(marks, sequence[one], sequence[other])
    elif kind < SETTINGS.swap_chance + SETTINGS.insertion_chance:
        reinsert(sequence, one, other)
    else:
        marks[one] ^= 1


@inner
def _decode(annealing: Annealing) -> tuple[int, float]:
    """Cuts the candidate into batches by next fit, and fills in `out`. Returns its makespan and its cost."""
    data = annealing.data
    sequence = annealing.candidate
    load = annealing.load[0]
    end = data.ovens[OVEN].available
    setup = data.ovens[OVEN].setup
    cost = 0.0
    first = 0
    while first < len(sequence):
        clear_load(load)
        for lot in sequence[first:]:
            if not may_join(data, load, lot, OVEN):
                break
            add_to_load(data, load, lot)
            if annealing.candidate_marks[lot]:
                break
        end = earliest_end(data, load, OVEN, end, setup, ANY_END)
        setup = load.setup
        for lot in sequence[first : first + load.count]:
            annealing.out[lot] = end
            cost += lot_cost(data.lots[lot], end)
        first += load.count
    return end, cost
