"""The tuning numbers of the time-indexed bound. They decide how tight and how quick it is, never whether it holds."""

from typing import NamedTuple


class TimeIndexedSettings(NamedTuple):
    """Work is counted as effort, whose unit is about one look at one lot, so that a run does not depend on a clock."""

    # Effort
    slice_effort: int = 3_000_000  # between two chances to report the bound or to stop
    effort_a_second: int = 300_000_000  # turns the time allowed into a size of network
    item_effort: int = 3  # for offering a lot to the estimating knapsack, without filling its row
    repacking_effort: int = 2  # the same for the exact knapsack
    rooms_an_effort: int = 16  # entries of a knapsack's row, which are filled several at a time
    changeovers_an_effort: int = 4  # pairs of setups, each of which is only a comparison
    search_effort: int = 4  # for one step of the search for a packing that keeps all capacities

    # The network
    wanted_steps: int = 500  # cells are made so long that the time allows about so many steps of the ascent
    most_cells: int = 20_000  # limits the memory
    most_room: int = 200  # sizes are rounded to keep the knapsack's rows this short
    most_setups: int = 40  # with more, changeovers are dropped, as every cell tries every pair of setups
    horizon_margin: float = 0.05  # of a good plan's length, since the best plan may end later than that one
    shortlist_cells: int = 16  # so many cells share one pass over all lots for those that can make a profit
    most_search_steps: int = 2000  # for one packing; after that only its tightest capacity counts

    # The length of a cell
    sampled_lots: int = 200  # whose cycles show what a length loses by rounding
    tried_lengths: int = 200  # from the least length to twice that
    most_parts: int = 12  # the cycles' common divisor is tried in up to so many parts, as these can lose nothing
    length_penalty: float = 0.1  # per tick of a cell, since longer cells also blur releases and costs

    # The ascent for the whole shop
    most_steps: int = 100_000  # ends an ascent that keeps making tiny gains
    patience: int = 10  # steps without a gain before they get shorter; few, as each is slow
    root_factor: float = 1.0  # long first steps, as the first prices are only a guess
    pricing_share: float = 0.5  # of the time, at most, for pricing the batches without their times
    priced_root_factor: float = 0.1  # shorter first steps after that, as the prices are then more than a guess
    least_factor: float = 1e-4  # with shorter steps the bound has stopped rising
    restart_gap: float = 0.04  # an ascent that ends further than this below the best plan is started again
    restart_gain: float = 0.01  # and again, for as long as that narrows the gap by so much
    restart_patience: int = 20  # more, as the direction had too few steps to turn
    restart_factor: float = 0.1  # long enough to leave the kink

    # Large shops
    fewest_large_lots: int = 100  # with fewer, the network is quick enough for any budget worth the name
    ample_steps: int = 2000  # if fine cells allow so many, a guess at the prices is start enough
    fine_cell: float = 0.06  # as a share of a typical cycle; longer cells give away more than changeovers take
    shared_share: float = 0.25  # of the time, for the shared bound, if the network follows it
    wanted_warm_steps: int = 100  # from the shared bound's prices
    warm_factor: float = 0.03  # short first steps, as those prices are nearly right
    few_late: float = 0.1  # of the lots; with fewer, little can be proven, so the search gets the rest of the time

    # Branching
    time_to_branch: float = 3.0  # it starts only if the time left is so many times what the root took
    most_branches: int = 5000  # open at once; limits the memory
    branch_steps: int = 25  # few, as a branch starts from its parent's prices
    branch_patience: int = 4  # lets the steps shrink several times within those few
    branch_factor: float = 0.05  # short first steps, as the parent's prices are nearly right
    branch_blend: float = 0.3  # lets the direction turn within those few
    least_stride: float = 0.1  # as a share of the mean; lets a price leave 0
    split_lot_stride: float = 4.0  # the price of the lot that was split on has the furthest to go
    least_gain: float = 1e-4  # as a share of the best plan's cost; a half that gains nothing counts as gaining that
    optimism: float = 2.0  # a lot that was never split on is expected to gain so many times the average

    # The makespan
    first_stride: float = 0.5  # the horizon is first tried halfway from the bound to the best plan
    stride_divisor: float = 3.0  # after a horizon that could not be ruled out, a nearer one is tried
    span_target: float = 0.01  # a share of the prices' sum; any value above 0 rules the horizon out
    far_least_factor: float = 1e-3  # a far horizon is given up early, as a nearer one is left to try
    near_least_factor: float = 1e-5  # the very next cell is the last chance, so it gets more steps


SETTINGS = TimeIndexedSettings()
