"""The 0-1 knapsack that finds the most profitable batch, for every bound that prices lots.

It is the textbook dynamic program. `table[row, cell]` is the most profit from the first `row` items within the room
that the cell stands for. All rows are kept, so that a packing can be read back from its last item to its first.
"""

import numpy as np

from solver.compiled import Floats, Ints, inline


def coarsened(sizes: Ints, capacities: list[int], most_room: int) -> tuple[Ints, list[int]]:
    """Sizes and capacities in a unit in which no capacity is above `most_room`. Lots that fitted together still do."""
    divisor = int(np.gcd.reduce(sizes)) or 1
    total = sum(sizes.tolist())
    rooms = [min(capacity, total) // divisor for capacity in capacities]
    sizes = sizes // divisor
    largest = max(rooms)
    if largest <= most_room:
        return sizes, rooms
    # These products are taken in Python's integers, as they could overflow numpy's.
    coarse_sizes = [size * most_room // largest for size in sizes.tolist()]
    coarse_rooms = [room * most_room // largest for room in rooms]
    return np.array(coarse_sizes), coarse_rooms


@inline
def add_item(table: Floats, row: int, cells: int, shift: int, profit: float) -> None:
    """Fills so many cells of row `row + 1`: row `row` with one more item on offer, which takes up `shift` cells."""
    old = table[row]
    new = table[row + 1]
    shift = min(shift, cells)
    for cell in range(shift):
        new[cell] = old[cell]
    # With these slices every index counts up from 0, which lets the compiler vectorise the loop.
    without = old[shift:cells]
    target = new[shift:cells]
    for cell in range(cells - shift):
        target[cell] = max(without[cell], old[cell] + profit)


@inline
def was_taken(table: Floats, row: int, cell: int) -> bool:
    """Whether the best packing for this cell needs the item added to row `row`."""
    return table[row + 1, cell] > table[row, cell]
