"""The tuning numbers of the search by prices. Effort counts looks at a lot."""

from typing import NamedTuple


class PricedSettings(NamedTuple):
    """They decide how good and how quick its plans are, never whether they keep the rules."""

    slice_effort: int = 2_000_000  # about 10 ms
    call_effort: int = 60_000  # what the Python around one call of a kernel counts for
    timing_effort: int = 20  # for finding a batch's start and end
    rooms_an_effort: int = 8  # entries of a knapsack's row, which are filled several at a time

    # The shops that it suits
    most_lots: int = 500  # a pass takes time by the square of the lots, and a narrow one is poor
    most_setups: int = 40  # as every cell tries every pair of them
    widest_gap: float = 0.8  # where the bound is further from the plan, its prices say little about plans

    # The outlook
    horizon_margin: float = 0.15  # of a good plan's length
    most_cells: int = 1000
    most_looks: float = 3e6  # at lots, for all cells and kinds of oven; fewer cells keep a large shop within this
    most_room: int = 64  # sizes are rounded to keep the knapsack's rows this short
    detour_share: float = 2.0  # a lot bears so many times its share of what a batch earns less than the best one

    # The batches that a partial plan tries
    longest_wait: float = 1.0  # for lots that come soon, in mean oven times
    most_starts: int = 8  # for each recipe
    passed_over: int = 3  # it also tries the batch without its first pick, without its second, and so on

    # The passes. A width is a number of partial plans.
    first_width: int = 10
    widening: float = 4  # from pass to pass
    last_widening: float = 12  # at most
    least_widening: float = 1.3  # a pass that is hardly wider finds the same plan
    width_a_pair_of_lots: float = 0.6  # at most, which leaves a small shop's time to its proof
    most_places: int = 2_000_000  # partial plans times lots; limits the memory
    spare_extensions: int = 4  # so many times the width are noted before the worst are dropped
    overtime: float = 1.3  # a pass that takes longer than foreseen is given up at so many times the time allowed
    trial_width: int = 150  # from here on, a pass shows whether the prices lead anywhere:
    hopeless_excess: float = 0.1  # not if its plan is by this share above the best one

    # The passes with shaken prices
    shaken_width: float = 0.15  # of the widest
    fewest_shaken: int = 5  # with time for fewer, the pool does better
    close_excess: float = 0.03  # they go on while the best of their plans is within this share of the run's best
    shake: float = 0.02  # the standard deviation of each price's factor
    common_shake: float = 0.05  # that of one more factor, for all prices

    # Annealing a pass's plan. Temperatures are as in the annealer, and so low that the batches keep their order.
    polish_a_lot: int = 2500
    polish_heats: tuple[float, ...] = (0.03, 0.15)
    polish_span: float = 5  # from the first temperature to the last


SETTINGS = PricedSettings()
