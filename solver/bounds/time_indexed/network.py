"""The time-indexed network, as its kernels see it.

Time is cut into cells of equal length, which count from the network's origin. A node is a cell and what the oven is
set up for. An arc is a batch of one recipe, a changeover, or a cell of idle time. Lots are in the network's own order:
by recipe, then by rising oven time.
"""

from typing import NamedTuple

from solver.compiled import Flags, Floats, Ints, Record, RecordArray

IDLE = -1  # in place of a recipe: the oven stood idle in this cell
EMPTY = -2  # in place of a longest lot: the batch holds nothing, and only changes what the oven is set up for


class NetworkLot(Record):
    """A lot. Its moments in ticks count from the origin."""

    demand: int  # its size, in the knapsack's unit
    time: int  # its oven time, in ticks
    max_time: int  # the longest oven time that it bears, in ticks
    release: int  # a cell
    due: int  # a tick
    earliest_out: int  # a tick; branching raises it
    latest_out: int  # a tick; NEVER until branching lowers it
    late_weight: float  # the cost of a tick after `due`
    early_weight: float  # the cost of a tick before it
    cost_past_horizon: float  # the least that it costs to end there; infinite if it may not


class OvenKind(Record):
    """Ovens that are alike, and so have the same best path."""

    copies: int  # how many there are
    room: int  # the capacity, in the knapsack's unit
    available: int  # the cell in which they are first free
    setup: int  # what they are then set up for


class RecipeLots(Record):
    """The lots of one recipe."""

    first: int  # they are the lots from this one,
    last: int  # up to but not this one
    setup: int  # its row in the changeover table
    shortlist_end: int  # its shortlist runs from `first` up to but not this place


class EndSums(Record):
    """Sums over the times that a solution uses one lot. They give the mean and the spread of its ends."""

    uses: float  # how often it ends
    cells: float  # the sum of the cells in which it ends
    squares: float  # the sum of their squares


class Sweep(Record):
    """The pass over all kinds and cells that makes one step of the ascent. It can pause after any cell."""

    kind: int  # the kind of oven whose path is being found
    end: int  # the cell to settle next
    horizon: int  # the last cell
    cell_ticks: int  # the length of a cell
    for_makespan: bool  # the bound is on the makespan, not on the cost
    proven: int  # for the makespan: no plan has all lots out before this cell
    price_sum: float  # with no lot counted above its cost past the horizon


class Network(NamedTuple):
    """The relaxed shop, and all the memory that its kernels work in."""

    lots: RecordArray[NetworkLot]
    kinds: RecordArray[OvenKind]
    recipes: RecordArray[RecipeLots]
    allowed: Flags  # [kind, lot]: it may use such an oven
    cycle: Ints  # [kind, lot]: the cells of a batch in which it is the longest
    earliest_start: Ints  # [kind, cell]: downtime and pins let nothing that ends in this cell begin before that one
    changeover: Ints  # [setup before, setup after], in cells

    # The best paths of the kind at hand, all by [cell, setup].
    free_profit: Floats  # the most profit with the oven free by then
    ready_profit: Floats  # the same, with the changeover for a batch that starts then done
    last_recipe: Ints  # of the batch that gives `free_profit`, or IDLE
    last_longest: Ints  # that batch's longest lot, or EMPTY
    setup_before: Ints  # the changeover that gives `ready_profit` starts from this setup

    # The solution.
    earned: Floats  # [cell]: the most profit of all ovens together by then
    ends: RecordArray[EndSums]  # [lot], in this step
    mean_ends: RecordArray[EndSums]  # [lot], as the ascent's running mean

    # The knapsacks. An item is a lot that can end in the cell at hand at a profit.
    shortlist: Ints  # for each recipe, the lots that may make a profit in the next cells
    item_lot: Ints  # [item]
    item_profit: Floats  # [item]
    estimate_table: Floats  # [item, room]: ignores whether the items bear the batch's start and length
    exact_table: Floats  # [row, room]: has only the items that do
    exact_lot: Ints  # [row]

    sweep: RecordArray[Sweep]  # one record
