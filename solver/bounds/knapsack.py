"""The knapsack that prices batches, for every bound that prices lots."""

import numpy as np

from solver.compiled import Floats, Ints, inline


def coarsened(sizes: Ints, capacities: list[int], most_room: int) -> tuple[Ints, list[int]]:
    """Sizes and capacities for a table with at most `most_room` steps. What fitted still fits."""
    divisor, total = int(np.gcd.reduce(sizes)) or 1, sum(sizes.tolist())
    sizes, rooms = sizes // divisor, [min(capacity, total) // divisor for capacity in capacities]
    if (largest := max(rooms)) <= most_room:
        return sizes, rooms
    return np.array([size * most_room // largest for size in sizes.tolist()]), [r * most_room // largest for r in rooms]


@inline
def add_item(table: Floats, row: int, cells: int, shift: int, profit: float) -> None:
    """Row `row + 1` is row `row` with one more item on offer, which moves a packing `shift` cells up."""
    old, new = table[row], table[row + 1]
    shift = min(shift, cells)
    for cell in range(shift):
        new[cell] = old[cell]
    without, target = old[shift:cells], new[shift:cells]
    for cell in range(cells - shift):
        target[cell] = max(without[cell], old[cell] + profit)


@inline
def was_taken(table: Floats, row: int, cell: int) -> bool:
    """Whether the best packing for this cell needs the item added to row `row`."""
    return table[row + 1, cell] > table[row, cell]
