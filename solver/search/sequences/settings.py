"""The tuning numbers of the search for any shop.

Effort counts moves tried, batches drafted and batches timed. Temperatures are in what a typical lot's waiting for one
more batch costs, so that they mean the same in every shop.
"""

from typing import NamedTuple


class MoveSettings(NamedTuple):
    """How moves draw their partners and places. A float is a chance unless its comment says otherwise."""

    # How often each kind of move is tried, against the others. Exchanges are the cheapest and gain the most often.
    exchanges: int = 14
    splits: int = 3
    merges: int = 1
    batch_moves: int = 2
    batch_swaps: int = 2
    refills: int = 1
    run_swaps: int = 2

    keep_times: float = 0.6  # else idle time and the station's order are chosen afresh, which can leave a rut
    partner_by_out: float = 0.75  # a partner near in the plan; else one with a like oven time
    partner_tries: int = 4  # a step may lead out of the recipe's lots
    own_oven: float = 0.15  # on top of drawing it by chance: most gains are in an oven's own order
    far_place: float = 0.5  # else the new place is at about the same time

    join_alone: float = 0.7  # where the lot fits its new batch without another leaving
    second_leaves: float = 0.1  # where one lot's leaving would make room enough
    pass_on: float = 0.1  # the displaced lot goes to a third batch although it could come back

    divides: int = 6  # the kinds of split; those without a meaning of their own send the lot off alone
    split_to_own_time: float = 0.3  # the new batch goes to its release or due date instead of staying near

    short_run: float = 0.6  # else two ovens trade all that is left
    longest_run: int = 4  # batches
    farthest_hint: int = 8  # cycles by which a batch that stays in its place may be shifted
    scatter_hint: float = 0.25  # a new batch's hint is moved off its due dates,
    scattered_cycles: int = 4  # within a range of so many cycles
    station_lead: float = 0.25  # the share of new batches that claim the station before they can be out

    refilled_batches: int = 4  # at most; more rarely all fit again
    refilled_lots: int = 60  # at most, since the pool is sorted by insertion
    # One draw decides a refill's kind. Below `adds_below` a batch is added; between the other two, one is dropped.
    adds_below: float = 0.5
    drops_from: float = 0.15
    drops_below: float = 0.6
    patience_skew: int = 3  # the power of a uniform draw: a refilled batch mostly waits little for later lots
    keeps_length: float = 0.5  # a refilled batch takes no lot that would make it longer
    by_length: float = 0.2  # the pool is sorted longest first instead of by urgency,
    by_length_for_span: float = 0.7  # and more often when the ovens' ends count
    size_power: float = 0.3  # sorting by length also favours large lots, which are the hardest to fit


class AnnealingSettings(NamedTuple):
    """How one annealer aims and cools."""

    slice_effort: int = 200_000  # about 10 ms
    effort_a_second: int = 20_000_000  # a nominal speed, so that choices do not depend on the machine
    call_effort: int = 4_000  # what the Python around one call of the kernel counts for
    idle_reach: int = 8  # positions either side of a move whose idle time is renewed
    pause_from_lots: int = 500  # in larger shops, copying the plan at every gain would take all the time,
    pause_a_lot: int = 4  # so this much effort must pass between two copies

    # With costs in money, the unit of temperature also has these shares of a late fee, and of a batch's price.
    fee_share: float = 0.1
    price_share: float = 0.1

    unplanned_unit: float = 0.12  # in what an unplanned lot costs: at its hottest, a plan gives up a lot now and then

    cold: float = 0.1
    cold_for_span: float = 0.02  # a makespan's last gains are smaller than a batch
    least_cold_for_station: float = 0.1  # a factor: with a station they are as small as a finishing time
    fewest_stages: int = 8
    windowed_stages: float = 0.7  # the share of stages that keep to the window
    last_stage_colder: int = 10  # a last stage so much colder is as good as a descent

    # A makespan alone has wide plateaus, so these terms give them a slope.
    span_unit: float = 0.3  # the unit of temperature, in mean oven times
    span_spread: float = 0.3  # the cost of a tick of any oven's end, against 1 for a tick past the cap
    span_packing: float = 0.12
    front_overrun: float = 4  # times a typical weight and the root of the lots: a cap outweighs what passing it gains


class PopulationSettings(NamedTuple):
    """How annealings build on each other. A round is the effort of one short annealing."""

    least_round_a_lot: int = 3000
    round_a_pair_of_lots: int = 80  # larger shops need more effort a lot to settle
    rounds_a_member: int = 30  # what a member must be able to get, which sets the size of the pool
    largest_pool: int = 40
    smallest_pool: int = 3  # with time for fewer, one long cooling does better
    rounds_for_a_new_member: int = 12

    starts_divisor: int = 12  # the dispatching rules get at most one part in so many of the time,
    starts_lots_a_second: int = 5000  # and less in small shops, where annealing soon passes them
    keep_start_times: float = 0.7  # the chance that a start keeps the times that its rule gave it

    hot: float = 3.5  # enough to change an order of recipes
    mild_divisor: int = 7  # a reheat that only polishes is so much cooler
    crossover: float = 0.5  # the chance of crossing two members instead of reheating one
    whole_reheat: float = 0.5  # the chance of reheating the whole plan instead of a window
    narrowest_window: float = 0.15  # shares of the lots
    widest_window: float = 0.5
    longest_reheat: int = 6  # rounds

    # While lots are unplanned, some annealings seek room for them and ignore the objective.
    seek_room: float = 0.5  # their chance
    seek_room_until: float = 0.75  # the share of the time; the rest is needed to make such a plan good again

    # Without a pool: only as much heat as the time can work off.
    hottest_alone: float = 2.5
    effort_a_lot_and_degree: int = 100_000
    # Each cooling's share of the time left, and by how much it is cooler. Two mild ones let gains show early.
    coolings_alone: tuple[tuple[float, float], ...] = ((0.05, 10), (0.2, 2.5), (1, 1))
    colder_alone: int = 3  # a long cooling can use a lower end than a short one
    least_cooling: int = 10  # the factor by which even a mild cooling cools


class CohortSettings(NamedTuple):
    """How many plans cool side by side. A replica is one of them, and a step what each gets in a generation."""

    # The share of the time. In a small shop the pool's many hot restarts do as well, so it keeps the most there.
    share_a_lot: float = 0.0075
    largest_share: float = 0.92
    most_lots: int = 400  # among more batches, a moment at which none is overloaded gets rare

    # What a cohort takes, for each replica that it begins with. That sets its size.
    least_effort_a_lot: int = 25_000
    effort_a_pair_of_lots: int = 100
    smallest: int = 4  # with time for fewer, one long cooling does better
    largest: int = 128  # more time goes to further cohorts, so that a long run has good plans early
    narrowing: float = 4  # it ends so many times smaller: cold plans differ less, and need longer

    step_a_lot: int = 1500
    settling_steps: int = 3  # that do not count, of a worker who joins late
    samples: int = 3  # of the cost in a step, since a warm plan's swings widely
    culling: float = 7  # the shares of plans that the generations cull add up to this
    most_culled: float = 0.5
    crossover: float = 0.25  # the chance that a culled plan's place goes to a cross instead of a copy

    # The search for the first temperature. Shops differ sixfold in it.
    probe_a_lot: int = 500
    mildest_probe: float = 0.35
    hottest_probe: float = 2.2
    probe_step: float = 1.2
    above_probe: float = 1.05
    span: float = 9  # from the first temperature to the last, by when the order of batches has frozen
    warmest_end: float = 0.2

    previews: int = 6  # each costs a finish
    survivors: int = 2  # more would be near copies of these
    finish_a_lot: int = 7500
    colder_finish: int = 2  # a finish cools to at least so far below the cohort's end


class OverloadSettings(NamedTuple):
    """How far a cohort's batches may pass their capacities. Prices are in temperatures for a lot of mean size."""

    most_lots: float = 2  # of mean size
    leeway_skew: int = 3  # the power of a uniform draw: most moves count on little of that, as more is seldom accepted
    # The shares of batches that the prices let be overloaded. Only plans without any count, so they must get rare.
    hot_share: float = 0.3
    cold_share: float = 0.05
    last_share: float = 0.002
    renewal_a_lot: int = 20  # the effort between two renewals of the prices
    pace: float = 0.05  # by about this share a price rises at a renewal; more would make the costs of plans noisy
    least_price: float = 0.3  # a price that has had nothing to do must be able to catch up
    highest_price: float = 1000


class FrontSettings(NamedTuple):
    """How the middle of a front is searched."""

    shortest_cooling: float = 0.02  # seconds
    cooling_a_lot: float = 0.001  # seconds
    fewest_coolings: int = 8
    seek_shorter: float = 0.6  # the chance of aiming just short of a point instead of at it
    hottest: float = 3
    mildest_share: float = 0.1  # of the hottest
    cold: float = 0.05


class TidyingSettings(NamedTuple):
    """How equally good plans are searched for less oven time. Temperatures are in what a typical cycle costs."""

    seconds_a_lot: float = 0.006
    most_seconds: float = 0.3  # short enough that a proof still feels instant
    window_lots: int = 60  # so many are reheated at a time, which keeps the heat local in a large plan
    effort_a_lot: int = 6000
    # What a tick of oven time costs, as a share of what a typical lot's waiting for it does.
    least_price: float = 1e-4
    highest_price: float = 1.0
    hot: float = 0.6
    mildest_share: float = 0.1  # of `hot`
    cold: float = 0.004
    # In shares of the price of oven time, which they must not outweigh.
    packing: float = 0.1
    overrun: float = 0.05
    spread: float = 0.002


MOVES = MoveSettings()
ANNEALING = AnnealingSettings()
POPULATION = PopulationSettings()
COHORT = CohortSettings()
OVERLOAD = OverloadSettings()
FRONT = FrontSettings()
TIDYING = TidyingSettings()
