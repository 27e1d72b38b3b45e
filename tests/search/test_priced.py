"""The beam search by the bound's prices."""

from dataclasses import replace
from functools import cache
from itertools import combinations, islice
from random import Random

import numpy as np
import pytest
from hypothesis import given

from solver import Lot, Oven, Shop, check_plan
from solver.bounds import LotPrices, time_indexed_bound
from solver.search import Annealer, Population, PricedSearch, dispatch_plan
from solver.search.priced.beam import beam_search
from solver.search.priced.outlook import new_outlook, sweep_back
from solver.search.sequences.retimer import best_timing
from tests.support import brute
from tests.support.shops import any_shop, pinned_shop, problem_of, real_shop, run_of, seeds


def swept(problem, prices, last_out, effort=10**9):
    outlook = new_outlook(problem, prices, last_out)
    settled = len(outlook.regret) - 1
    while settled:
        settled = sweep_back(outlook, settled, effort)
    return outlook


def returned(worker):
    try:
        while True:
            next(worker)
    except StopIteration as end:
        return end.value


def beam_plan(run, prices, width):
    outlook = swept(run.problem, prices, int(run.incumbent.front[0].table.out.max()))
    return returned(beam_search(run.problem, outlook, width, run.new_random()))


def priced_run(shop, objective):
    """With the plan as by hand, and the bound up to where it would branch."""
    run = run_of(shop, objective, work=1000)
    dispatch_plan(run)
    prices = LotPrices()
    for _ in time_indexed_bound(run, 5, prices):
        if prices.are_final:
            break
    return run, prices.by_lot


def worth_by_trying_every_batch(data, prices, oven, last_start):
    """A function of the tick and the setup. Lots may be used again and again."""
    spec = data.ovens[oven]
    stops = data.stops[spec.first_stop : spec.last_stop]
    usable = np.flatnonzero(data.allowed[:, oven])
    groups = [[*group] for count in range(1, len(usable) + 1) for group in combinations(usable, count)]

    @cache
    def worth(free, setup):
        best = worth(free + 1, setup) if free < last_start else 0
        for group in groups:
            lots = data.lots[group]
            start = free + data.changeover[setup, lots.setup[0]]
            end = start + lots.time.max() + spec.load_time
            fits = lots.demand.sum() <= spec.capacity and lots.time.max() <= lots.max_time.min()
            is_clear = not ((stops.start < end) & (stops.end > start)).any()
            if len({*lots.recipe}) == 1 and fits and is_clear and lots.release.max() <= start <= last_start:
                earned = prices[group] - lots.late_weight * np.maximum(0, end - lots.due)
                best = max(best, earned.sum() + worth(end, lots.setup[0]))
        return best

    return worth


@pytest.mark.parametrize("objective", ["weighted-tardiness", "total-completion"])
@given(seed=seeds)
def test_the_worth_of_an_oven_against_trying_every_batch(objective, seed):
    shop = any_shop(seed, 4)
    changes_over = seed % 2
    shop = replace(shop, downtime=()) if changes_over else replace(shop, changeovers=())
    problem = problem_of(shop, objective)
    prices = np.random.default_rng(seed).uniform(0, 40, 4)
    outlook = swept(problem, prices, last_out=25, effort=50)
    assert outlook.cell_ticks == 1
    ticks = range(outlook.origin, outlook.origin + len(outlook.regret) - 1)
    for oven, kind in enumerate(outlook.kind):
        worth = worth_by_trying_every_batch(problem.data, prices, oven, ticks[-1])
        for setup, by_cell in enumerate(outlook.worth[kind]):
            expected = np.array([worth(tick, setup) for tick in ticks])
            if changes_over:  # it may also run an empty batch, on the way from one recipe to another
                assert (by_cell[:-1] >= expected - 1e-9).all()
            else:
                assert by_cell[:-1] == pytest.approx(expected)
    assert (outlook.regret >= 0).all()
    assert (np.diff(outlook.regret, axis=0) >= 0).all()


def test_a_lot_has_regret_once_it_can_only_cost_more_than_its_price():
    shop = Shop([Lot("A", 3, due=5, weight=2), Lot("B", 3, due=5, weight=1)], [Oven("1", 2)])
    outlook = swept(problem_of(shop, "weighted-tardiness"), np.array([4.0, 0.0]), last_out=10)
    # Started at 6 it is 4 late, which costs 8.
    assert outlook.regret[:7, 0].tolist() == [0, 0, 0, 0, 0, 2, 4]


@pytest.mark.parametrize("objective", ["weighted-tardiness", "total-completion", "running-cost", "earliness-tardiness"])
@given(seed=seeds)
def test_its_plans_keep_every_rule_at_any_prices(objective, seed):
    kind = real_shop if seed % 2 else any_shop
    shop = kind(seed, 9) if seed % 3 else pinned_shop(seed, objective, 9, kind)
    run = run_of(shop, objective)
    problem = run.problem
    if problem.lots:
        dispatch_plan(run)
    if not run.incumbent.is_whole:
        return
    table = beam_plan(run, np.random.default_rng(seed).uniform(-5, 60, len(problem.lots)), width=1 + seed % 20)
    if table is None:
        assert problem.data.has_windows
    else:
        assert check_plan(shop, problem.plan(table), objective) == []
        assert problem.score(best_timing(problem, table)).cost <= problem.score(table).cost


def test_a_wide_beam_finds_the_best_plan_of_nearly_every_tiny_shop():
    is_best = []
    for seed in range(30):
        shop = any_shop(seed, 5)
        run, prices = priced_run(shop, "total-completion")
        value = run.problem.in_units(run.problem.score(beam_plan(run, prices, width=200)))["total_completion"]
        least = brute.optimum(shop, "total-completion")
        assert value >= least - 1e-9
        is_best.append(value == pytest.approx(least))
    assert sum(is_best) >= 27


def test_an_oven_idles_for_as_long_as_its_lots_would_be_early():
    lots = [Lot("A", 3, due=3), Lot("B", 3, due=61), Lot("C", 3, due=61), Lot("D", 3, due=200)]
    problem = problem_of(Shop(lots, [Oven("1", 4)]), "earliness-tardiness")
    outlook = swept(problem, np.full(4, 0.5), last_out=200)
    table = returned(beam_search(problem, outlook, 10, np.random.default_rng(0)))
    assert table.out == pytest.approx([3, 61, 61, 200], abs=2)
    assert best_timing(problem, table).out.tolist() == [3, 61, 61, 200]


def test_it_reaches_a_far_due_date_within_one_slice():
    far = 10**6
    problem = problem_of(Shop([Lot("A", 3, due=3), Lot("B", 2, due=far)], [Oven("1", 4)]), "earliness-tardiness")
    outlook = swept(problem, np.full(2, 0.5), last_out=far)
    with pytest.raises(StopIteration) as end:
        next(beam_search(problem, outlook, 10, np.random.default_rng(0)))
    assert best_timing(problem, end.value.value).out.tolist() == [3, far]


def busy_shop():
    """Two ovens, and 90 lots of three recipes that come faster than they can be run."""
    draw = Random(0)
    times = {"A": 4, "B": 10, "C": 16}
    recipes = draw.choices([*times], k=90)
    lots = [
        Lot(
            str(number),
            times[recipe],
            recipe=recipe,
            release=draw.randint(0, 30),
            due=draw.randint(10, 50),
            weight=draw.randint(1, 9),
        )
        for number, recipe in enumerate(recipes)
    ]
    return Shop(lots, [Oven("1", 4), Oven("2", 4)])


@pytest.mark.parametrize("objective", ["weighted-tardiness", "earliness-tardiness"])
def test_it_comes_close_to_the_bound_in_a_busy_shop(objective):
    run, prices = priced_run(busy_shop(), objective)
    population = Population(run, 1)
    assert run.incumbent.best.cost > 1.3 * run.incumbent.bound.cost
    run.race([PricedSearch(population, Annealer(run, run.new_random())).widen(prices, seconds=0.3)])
    assert population.members
    assert run.incumbent.best.cost < 1.03 * run.incumbent.bound.cost


def widened(prices_of):
    """The search after the widening passes, by prices that follow from the bound's."""
    run, prices = priced_run(busy_shop(), "weighted-tardiness")
    search = PricedSearch(Population(run, 1), Annealer(run, run.new_random()))
    run.race([search.widen(prices_of(prices), seconds=0.3)])
    return search


def test_it_varies_its_prices_for_as_long_as_its_plans_keep_up():
    search = widened(lambda prices: prices)
    assert len([*islice(search.vary(), 100)]) == 100


def test_it_gives_the_core_back_where_the_prices_mislead():
    search = widened(lambda prices: prices[::-1] * 20)
    assert [*islice(search.vary(), 100)] == []
