"""The default method: picks the search and the bounds by the shop's shape, and shares out the cores.

It starts from the dispatch plan, takes each stage that suits the shop until one proves its plan or the time is up, and
tidies the result.
"""

import math
from itertools import chain, product, takewhile
from typing import NamedTuple

from solver.auto.by_hand import begin_by_hand
from solver.auto.routes import plan_routes
from solver.auto.single_oven import SingleOvenSearch
from solver.bounds import PATH_SCOPES, LotPrices, time_indexed_bound
from solver.compiled import Problem
from solver.exact import enumeration, has_too_many_ends, head_start, idle_ticks, pruning_searches
from solver.methods import METHODS
from solver.model import PLAIN_SHOP, TWO_STAGE_LINE, Scope, common_due
from solver.running import Run, Worker, until
from solver.search import Annealer, Population, PricedSearch, fill_front, tidy, tidying_seconds


class AutoSettings(NamedTuple):
    """How the time is shared out. A share is of the time that is left when its stage begins."""

    tidying_share: float = 0.02  # kept for tidying a plan that is not proven

    # An enumeration's time grows exponentially, so the lots that it can do grow with the logarithm of the time.
    enumerated_in_a_second: int = 19
    enumerated_growth: float = 1.2
    enumerated_beside_path: int = 12  # with more lots, the path bound proves sooner
    # With idle time, a set of lots has up to a label for each tick, and each of these is compared with the others.
    idle_comparisons_a_second: float = 1e8  # of those, before pruning
    enumeration_share: float = 0.3
    front_enumeration_share: float = 0.5  # a front has no other proof

    tight_due_divisor: int = 20  # the single-oven search gets one part in so many to fit its early batches in

    bound_share: float = 0.6  # of one core, at most
    guided_share: float = 0.35  # of that core, at most, for the search by the bound's prices
    # The bound's prices and horizon come from a good plan, so a short search goes first.
    lead_divisor: int = 10
    lead_lots_a_second: int = 500

    front_shares: tuple[float, float] = (
        0.03,
        1 / 3,
    )  # for each end: a glance, so that the front shows early; then more


SETTINGS = AutoSettings()
A_MOMENT = 1e-3  # seconds; keeps a logarithm finite

# Where the batches alone decide the cost: by cost measure, which is None for makespan.
SINGLE_OVEN_SCOPES: dict[str | None, Scope] = {
    "total_completion": PLAIN_SHOP,
    "earliness_tardiness": PLAIN_SHOP.needing(common_due),
    None: PLAIN_SHOP,
}


def auto(run: Run) -> None:
    """Plans any shop, with the best bounds that are valid for it."""
    if run.problem.is_routed:
        if _is_enumerable(run):  # it has one step a lot, and a Min wait before the station
            with run.guarded():
                begin_by_hand(run)
                _enumerate(run)
        plan_routes(run)
        return
    kept_for_tidying = min(tidying_seconds(run), SETTINGS.tidying_share * run.left)
    _search(run.shortened(kept_for_tidying))
    tidy(run)


def _search(run: Run) -> None:
    with run.guarded():
        begin_by_hand(run)
    stages = []
    if _is_enumerable(run):
        stages.append(_enumerate)
    if _is_within(SINGLE_OVEN_SCOPES, run.problem):
        stages.append(_single_oven)
    stages.append(_front if run.problem.objective.is_front else _general)
    for stage in stages:
        if not run.over:
            with run.guarded():
                stage(run)


def _is_enumerable(run: Run) -> bool:
    """Whether an enumeration is likely to be done in time, and no better proof is at hand."""
    problem = run.problem
    lots = len(problem.lots)
    if METHODS["exact"].refusal(problem.shop, problem.objective.name):
        return False
    if lots > SETTINGS.enumerated_beside_path and _is_within(PATH_SCOPES, problem):
        return False
    if ticks := idle_ticks(problem):
        comparisons = len(problem.shop.ovens) * 2**lots * ticks**2
        return comparisons <= SETTINGS.idle_comparisons_a_second * run.left and not has_too_many_ends(problem)
    return lots <= SETTINGS.enumerated_in_a_second + SETTINGS.enumerated_growth * math.log(run.left + A_MOMENT)


def _is_within(scopes: dict[str | None, Scope], problem: Problem) -> bool:
    scope = scopes.get(problem.cost_measure)
    return scope is not None and not problem.two_stage and scope.covers(problem.shop)


def _annealers(run: Run) -> list[Annealer]:
    return [Annealer(run, run.new_random()) for _ in range(run.cores)]


def _enumerate(run: Run) -> None:
    """On one core; the others search meanwhile."""
    is_front = run.problem.objective.is_front
    first, *others = pruning_searches(run)
    prover = chain(run.within(head_start(run), first), enumeration(run))
    share = SETTINGS.front_enumeration_share if is_front else SETTINGS.enumeration_share
    run.race([run.within(run.left * share, prover), *others], until_first=True)


def _single_oven(run: Run) -> None:
    """Ends early if the due date turns out tight."""
    search = SingleOvenSearch(run, _is_within(PATH_SCOPES, run.problem))
    bound = search.prove(run.new_random()) if search.equal_weights else _bound(run, search.improve(run.new_random()))
    workers: list[Worker] = [chain(run.guarding(bound), search.improve(run.new_random()))]
    workers += [search.improve(run.new_random(), recombine=core == 1) for core in range(1, run.cores)]
    trial_ends = run.spent + run.left / SETTINGS.tight_due_divisor
    run.race([takewhile(lambda _: search.fits or run.spent < trial_ends, worker) for worker in workers])


def _general(run: Run) -> None:
    """All cores evolve one population, and the first raises the bound in between."""
    population = Population(run, run.cores - SETTINGS.bound_share / 2)
    first, *others = _annealers(run)
    guided = PricedSearch(population, first)
    bound = _bound(run, population.evolve(first), guided)
    prover = chain(bound, run.guarding(guided.vary()), population.evolve(first))
    run.race([prover, *map(population.evolve, others)])


def _bound(run: Run, search: Worker, guided: PricedSearch | None = None) -> Worker:
    """A little of the search, or as much as it takes to plan every lot; and then the time-indexed bound.

    Before the bound branches, `guided` gets its prices and some seconds.
    """
    if run.problem.two_stage and TWO_STAGE_LINE.covers(run.problem.shop):
        return  # the two-stage bounds already know all that it could show
    lead = min(run.left / SETTINGS.lead_divisor, len(run.problem.lots) / SETTINGS.lead_lots_a_second)
    yield from run.within(lead, search)
    yield from until(lambda: run.incumbent.is_whole, search)
    seconds = run.left * SETTINGS.bound_share
    ends = run.spent + seconds
    prices = LotPrices()
    bound = run.guarding(time_indexed_bound(run, seconds, prices))
    yield from run.within(seconds, until(lambda: prices.are_final, bound))
    if guided and prices.by_lot is not None:
        yield from run.guarding(guided.widen(prices.by_lot, run.left * SETTINGS.guided_share))
    if run.spent < ends:
        yield from run.within(ends - run.spent, bound)


def _front(run: Run) -> None:
    """Each end as a run for that measure alone; then the middle."""
    budget = run.left
    for share, objective in product(SETTINGS.front_shares, ("weighted-tardiness", "makespan")):
        if run.over:
            return
        _search(run.part(objective, share * budget))
    run.race([*map(fill_front, _annealers(run))])
