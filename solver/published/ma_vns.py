"""MA-VNS for earliness-tardiness around a loose common due date.

From "An improved memetic algorithm to minimize earliness-tardiness on a single batch processing machine".
A chromosome is a sequence of lots. First fit makes batches of it, and a dynamic programme places those.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    Bins,
    Floats,
    Ints,
    RandomState,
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
from solver.search import Placing, new_placing, place, placed

POPULATION = 50
CROSSOVER_RATE = 0.8
MUTATION_RATE = 0.1
VNS_ITERATIONS = 30
CHILD, NEIGHBOUR, SCRATCH = range(POPULATION, POPULATION + 3)


class Population(NamedTuple):
    genes: Ints  # [member, place]: lot
    fitness: Floats
    bins: Bins
    placing: Placing
    rng: RandomState


def ma_vns(run: Run) -> None:
    oven, retimer = first_fit_start(run)
    genes, fitness = np.zeros((SCRATCH + 1, oven.count), np.int64), np.full(POPULATION, np.inf)
    genes[0], genes[1] = np.arange(oven.count)[::-1], np.arange(oven.count)  # longest first, shortest first
    bins = new_bins(oven.size, oven.capacity)
    people = Population(
        genes, fitness, bins, new_placing(oven.length, two_sided=True), new_random_state(run.new_random())
    )

    def evolve() -> Worker:
        kept, best, children_a_slice = {0, 1}, np.inf, 1 + 400_000 // oven.count**2
        while True:
            for member in range(POPULATION):
                renew(people, member, member not in kept)
            renewed = True
            while renewed:
                renewed = False
                for child in range(int(POPULATION * CROSSOVER_RATE)):
                    renewed |= reproduce(people)
                    if fitness.min() < best:
                        best = fitness.min()
                        first_fit(bins, genes[fitness.argmin()])
                        retimer.offer(placed(oven, bins.batch))
                    if child % children_a_slice == 0:
                        yield
            kept = {int(fitness.argmin())}

    run.race([evolve()])


@kernel
def renew(population: Population, member: int, at_random: bool) -> None:
    if at_random:
        shuffle(population.genes[member], population.rng)
    population.fitness[member] = _fitness(by_reference(population), member)


@kernel
def reproduce(population: Population) -> bool:
    """One child. Returns whether it took the place of its worse parent."""
    p = by_reference(population)
    first, second = _tournament(p), _tournament(p)
    if p.fitness[second] < p.fitness[first]:
        first, second = second, first
    _order_crossover(p, first, second)
    lots = p.genes.shape[1]
    if uniform(p.rng) < MUTATION_RATE:
        swap(p.genes[CHILD], random_below(p.rng, lots), random_below(p.rng, lots))
    fitness = _vns(p)
    if fitness >= p.fitness[second]:
        return False
    copy(p.genes[second], p.genes[CHILD])
    p.fitness[second] = fitness
    return True


@inner
def _fitness(p: Population, member: int) -> float:
    return place(p.placing, p.bins.batch, fill_first_fit(p.bins, p.genes[member]))


@inner
def _tournament(p: Population) -> int:
    one, two = random_below(p.rng, POPULATION), random_below(p.rng, POPULATION)
    return one if p.fitness[one] <= p.fitness[two] else two


@inner
def _order_crossover(p: Population, first: int, second: int) -> None:
    """A piece of the first parent stays in place; the other lots come in the second's order."""
    genes, lots = p.genes, p.genes.shape[1]
    one, two = random_below(p.rng, lots), random_below(p.rng, lots)
    start, stop = min(one, two), max(one, two) + 1
    for at in range(lots):
        genes[CHILD, at] = genes[first, at]
        genes[SCRATCH, genes[first, at]] = start <= at < stop
    at = 0
    for lot in genes[second]:
        if not genes[SCRATCH, lot]:
            at = stop if at == start else at
            genes[CHILD, at] = lot
            at += 1


@inner
def _vns(p: Population) -> float:
    """Adjacent interchange, swap and insertion; it moves on to the next when a neighbour is worse."""
    neighbour, lots = p.genes[NEIGHBOUR], p.genes.shape[1]
    fitness, structure = _fitness(p, CHILD), 0
    for _ in range(VNS_ITERATIONS):
        copy(neighbour, p.genes[CHILD])
        one, two = random_below(p.rng, lots), random_below(p.rng, lots)
        if structure == 2:
            reinsert(neighbour, one, two)
        else:
            swap(neighbour, one, two if structure else min(one + 1, lots - 1))
        trial = _fitness(p, NEIGHBOUR)
        if trial <= fitness:
            copy(p.genes[CHILD], neighbour)
            fitness = trial
        else:
            structure = (structure + 1) % 3
    return fitness
