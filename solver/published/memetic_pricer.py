"""The memetic pricer of Keshavarz: for each position, a population of batches as strings of bits."""

from typing import NamedTuple

import numpy as np

from solver.compiled import (
    Flags,
    Floats,
    Ints,
    RandomState,
    SingleOven,
    inner,
    kernel,
    new_random_state,
    random_below,
    uniform,
)
from solver.exact import Column

# The paper gives no parameters; these are ours.
POPULATION = 6
GENERATIONS = 3
MUTATION_RATE = 0.2
CHILD = POPULATION


class Colony(NamedTuple):
    length: Floats
    size: Ints
    capacity: int
    multiplier: Floats
    genes: Flags  # [member, lot]; the last row is the child
    fitness: Floats
    rng: RandomState


class Prices(NamedTuple):
    nodes: Floats
    lots: Floats
    node: int  # the position that is priced


class MemeticPricer:
    def __init__(self, oven: SingleOven, random: np.random.Generator) -> None:
        members = np.zeros((POPULATION + 1, oven.count), np.bool_), np.zeros(POPULATION + 1)
        self.colony = Colony(
            oven.length.astype(float), oven.size, oven.capacity, oven.multipliers, *members, new_random_state(random)
        )

    def __call__(self, node_prices: Floats, lot_prices: Floats) -> list[Column]:
        colony, columns = self.colony, []
        for node in range(len(lot_prices)):
            best = evolve(colony, Prices(node_prices, lot_prices, node))
            if colony.fitness[best] < -1e-6 * colony.length[-1]:
                columns.append((node, tuple(np.flatnonzero(colony.genes[best]).tolist())))
        return columns


@kernel
def evolve(colony: Colony, prices: Prices) -> int:
    """Returns the fittest member: the batch with the least reduced cost."""
    _scatter(colony, prices, -1)
    for _ in range(GENERATIONS):
        renewed = False
        for _ in range(POPULATION // 2):
            # The paper's tournament takes the better or the worse of two at even odds, which is any member.
            mother, father = random_below(colony.rng, POPULATION), random_below(colony.rng, POPULATION)
            _breed(colony, mother, father)
            _climb(colony, prices, CHILD)
            worse = mother if colony.fitness[mother] > colony.fitness[father] else father
            if colony.fitness[CHILD] < colony.fitness[worse]:
                _cross(colony, worse, CHILD, CHILD, 0, 0)
                colony.fitness[worse], renewed = colony.fitness[CHILD], True
        if not renewed:
            _scatter(colony, prices, _fittest(colony))
    return _fittest(colony)


@inner
def _fittest(colony: Colony) -> int:
    best = 0
    for member in range(POPULATION):
        best = member if colony.fitness[member] < colony.fitness[best] else best
    return best


@inner
def _scatter(colony: Colony, prices: Prices, elite: int) -> None:
    for member in range(POPULATION):
        if member != elite:
            for lot in range(len(colony.size)):
                colony.genes[member, lot] = False
            colony.genes[member, random_below(colony.rng, len(colony.size))] = True
            _climb(colony, prices, member)


@inner
def _cross(colony: Colony, target: int, outside: int, inside: int, first: int, last: int) -> None:
    for lot in range(len(colony.size)):
        colony.genes[target, lot] = colony.genes[inside if first <= lot < last else outside, lot]


@inner
def _breed(colony: Colony, mother: int, father: int) -> None:
    lots = len(colony.size)
    one, two = random_below(colony.rng, lots + 1), random_below(colony.rng, lots + 1)
    _cross(colony, CHILD, mother, father, min(one, two), max(one, two))
    for _ in range(2 if uniform(colony.rng) < MUTATION_RATE else 0):
        colony.genes[CHILD, random_below(colony.rng, lots)] ^= True


@inner
def _climb(colony: Colony, prices: Prices, member: int) -> None:
    """Flips one bit at a time while that helps. Excess load counts before cost."""
    genes, lots = colony.genes[member], len(colony.size)
    count, load, worth, longest, second = _sums(colony, prices, member)
    excess, cost = _judge(colony, prices, count, load, worth, longest)
    lot, unchanged = random_below(colony.rng, lots), 0
    while unchanged < lots:
        lot, unchanged = (lot + 1) % lots, unchanged + 1
        sign = -1 if genes[lot] else 1
        length = second if genes[lot] and colony.length[lot] == longest else max(longest, colony.length[lot])
        trial = _judge(
            colony, prices, count + sign, load + sign * colony.size[lot], worth + sign * prices.lots[lot], length
        )
        if trial[0] < excess or (trial[0] == excess and trial[1] < cost - 1e-9 * abs(cost)):
            genes[lot], unchanged = not genes[lot], 0
            count, load, worth, longest, second = _sums(colony, prices, member)
            excess, cost = _judge(colony, prices, count, load, worth, longest)
    colony.fitness[member] = np.inf if excess else cost


@inner
def _sums(colony: Colony, prices: Prices, member: int) -> tuple[int, float, float, float, float]:
    """Count, load, sum of prices, and the two longest lengths."""
    count, load, worth, longest, second = 0, 0.0, 0.0, 0.0, 0.0
    for lot in range(len(colony.size)):
        if colony.genes[member, lot]:
            count, load, worth = count + 1, load + colony.size[lot], worth + prices.lots[lot]
            longest, second = colony.length[lot], longest
    return count, load, worth, longest, second


@inner
def _judge(colony: Colony, prices: Prices, count: int, load: float, worth: float, length: float) -> tuple[float, float]:
    """How far the batch is from being one, and its reduced cost."""
    node, lots = prices.node, len(colony.size)
    excess = max(0.0, load - colony.capacity) + max(0, node + count - lots) + (count == 0)
    arrival = prices.nodes[min(lots, node + count)]
    return excess, colony.multiplier[node] * length - prices.nodes[node] + arrival - worth
