"""MA-VNS: a memetic algorithm with variable neighbourhood search, around a loose common due date.

From "An improved memetic algorithm to minimize earliness-tardiness on a single batch processing machine".
A chromosome is a sequence of all lots. First fit makes batches of it, and a dynamic programme puts those in their best
order. Each child is improved by the neighbourhood search, and replaces its worse parent if it is better than that one.
When a whole generation replaces nobody, all but the best member are drawn afresh.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    Bins,
    Flags,
    Floats,
    Ints,
    RandomState,
    SingleOven,
    by_reference,
    fill_first_fit,
    first_fit,
    inner,
    kernel,
    new_bins,
    new_random_state,
    random_below,
    uniform,
)
from solver.published.sequences import copy, reinsert, shuffle, swap
from solver.published.start import first_fit_start
from solver.running import Run, Worker
from solver.search import Placing, Retimer, new_placing, place_batches, placed

# The neighbourhoods, in the order in which the search goes through them.
ADJACENT_SWAP = 0
ANY_SWAP = 1
INSERTION = 2
NEIGHBOURHOODS = 3

# The members that do not start at random.
LONGEST_FIRST = 0
SHORTEST_FIRST = 1


class MemeticSettings(NamedTuple):
    """The four parameters that the paper tunes, and the length of a slice."""

    members: int = 50  # more keep the population varied for longer, and make a generation slower
    crossover_rate: float = 0.8  # children in a generation, for each member
    mutation_rate: float = 0.1  # the chance that a child has two lots swapped
    neighbours: int = 30  # tried for each child
    work_per_slice: int = 400_000  # in children × lots², as decoding takes time in step with that square


SETTINGS = MemeticSettings()


class Population(NamedTuple):
    """The members, and the arrays for making and decoding a child."""

    sequences: Ints  # [member, place]: a lot
    costs: Floats  # [member]: the sum of its lots' distances from the due date
    child: Ints  # [place]: a lot
    neighbour: Ints  # [place]: a lot
    is_inherited: Flags  # [lot]: the child has it in the same place as its first parent
    bins: Bins
    placing: Placing
    rng: RandomState


def ma_vns(run: Run) -> None:
    """Offers the first-fit plan, and then each better one until the run is over."""
    oven, retimer = first_fit_start(run)
    run.race([_evolve(_new_population(oven, run.new_random()), oven, retimer)])


def _new_population(oven: SingleOven, random: np.random.Generator) -> Population:
    sequences = np.zeros((SETTINGS.members, oven.count), np.int64)
    sequences[LONGEST_FIRST] = np.arange(oven.count)[::-1]
    sequences[SHORTEST_FIRST] = np.arange(oven.count)
    return Population(
        sequences=sequences,
        costs=np.full(SETTINGS.members, np.inf),
        child=np.zeros(oven.count, np.int64),
        neighbour=np.zeros(oven.count, np.int64),
        is_inherited=np.zeros(oven.count, np.bool_),
        bins=new_bins(oven.size, oven.capacity),
        placing=new_placing(oven.length, two_sided=True),
        rng=new_random_state(random),
    )


def _evolve(population: Population, oven: SingleOven, retimer: Retimer) -> Worker:
    children_per_generation = int(SETTINGS.members * SETTINGS.crossover_rate)
    children_per_slice = 1 + SETTINGS.work_per_slice // oven.count**2
    costs = population.costs
    kept = {LONGEST_FIRST, SHORTEST_FIRST}
    best_cost = np.inf
    while True:
        for member in range(SETTINGS.members):
            _start_member(population, member, member not in kept)
        has_changed = True
        while has_changed:
            has_changed = False
            for child in range(children_per_generation):
                has_changed |= _reproduce(population)
                if costs.min() < best_cost:
                    best_cost = costs.min()
                    first_fit(population.bins, population.sequences[costs.argmin()])
                    retimer.offer(placed(oven, population.bins.batch))
                if child % children_per_slice == 0:
                    yield
        kept = {int(costs.argmin())}


@kernel
def _start_member(population: Population, member: int, at_random: bool) -> None:
    """Works out the member's cost, with a new sequence if `at_random`."""
    sequence = population.sequences[member]
    if at_random:
        shuffle(sequence, population.rng)
    population.costs[member] = _cost_of(by_reference(population), sequence)


@kernel
def _reproduce(state: Population) -> bool:
    """Makes one child. Returns whether it took the place of its worse parent."""
    population = by_reference(state)
    rng = population.rng
    child = population.child
    better = _tournament(population)
    worse = _tournament(population)
    if population.costs[worse] < population.costs[better]:
        better, worse = worse, better
    _order_crossover(population, population.sequences[better], population.sequences[worse])
    if uniform(rng) < SETTINGS.mutation_rate:
        swap(child, random_below(rng, len(child)), random_below(rng, len(child)))
    cost = _search_neighbourhoods(population)
    if cost >= population.costs[worse]:
        return False
    copy(population.sequences[worse], child)
    population.costs[worse] = cost
    return True


@inner
def _cost_of(population: Population, sequence: Ints) -> float:
    batches = fill_first_fit(population.bins, sequence)
    return place_batches(population.placing, population.bins.batch, batches)


@inner
def _tournament(population: Population) -> int:
    """The better of two members that are drawn at random."""
    one = random_below(population.rng, SETTINGS.members)
    other = random_below(population.rng, SETTINGS.members)
    return one if population.costs[one] <= population.costs[other] else other


@inner
def _order_crossover(population: Population, first: Ints, second: Ints) -> None:
    """Makes the child. A piece of the first parent stays in place; the other lots come in the second's order."""
    child = population.child
    one = random_below(population.rng, len(child))
    other = random_below(population.rng, len(child))
    start = min(one, other)
    stop = max(one, other) + 1
    for place in range(len(child)):
        child[place] = first[place]
        population.is_inherited[first[place]] = start <= place < stop
    place = 0
    for lot in second:
        if population.is_inherited[lot]:
            continue
        if place == start:
            place = stop
        child[place] = lot
        place += 1


@inner
def _search_neighbourhoods(population: Population) -> float:
    """Improves the child, and returns its cost. After a worse neighbour it moves on to the next neighbourhood."""
    child = population.child
    neighbour = population.neighbour
    cost = _cost_of(population, child)
    neighbourhood = ADJACENT_SWAP
    for _ in range(SETTINGS.neighbours):
        copy(neighbour, child)
        one = random_below(population.rng, len(child))
        other = random_below(population.rng, len(child))
        if neighbourhood == ADJACENT_SWAP:
            swap(neighbour, one, min(one + 1, len(child) - 1))
        elif neighbourhood == ANY_SWAP:
            swap(neighbour, one, other)
        elif neighbourhood == INSERTION:
            reinsert(neighbour, one, other)
        neighbour_cost = _cost_of(population, neighbour)
        if neighbour_cost <= cost:
            copy(child, neighbour)
            cost = neighbour_cost
        else:
            neighbourhood = (neighbourhood + 1) % NEIGHBOURHOODS
    return cost
