"""The default method: picks the search and the bounds by the shop's shape, and shares out the cores."""

import math
from itertools import chain, product, takewhile

from solver.auto.single_oven import SingleOvenSearch
from solver.bounds import time_indexed_bound
from solver.compiled import Problem
from solver.exact import enumeration, head_start
from solver.methods import METHODS
from solver.model import COMPLETION_PATH, DUE_DATE_PATH, PLAIN_SHOP, TWO_STAGE_LINE, common_due
from solver.running import Run, Worker
from solver.search import Annealer, Population, dispatch_plan, fill_front, improve, tidy, tidying_seconds

BOUND_SHARE = 0.6  # of one core's time, at most
TIDYING_SHARE = 0.02  # of the budget, kept for tidying a plan that is not proven
SINGLE_OVEN_SCOPES = {
    "total-completion": PLAIN_SHOP,
    "earliness-tardiness": PLAIN_SHOP.needing(common_due),
    "makespan": PLAIN_SHOP,
}
PATH_SCOPES = {"total-completion": COMPLETION_PATH, "earliness-tardiness": DUE_DATE_PATH, "makespan": PLAIN_SHOP}


def auto(run: Run) -> None:
    _search(run.shortened(min(tidying_seconds(run), TIDYING_SHARE * run.left)))
    tidy(run)


def _search(run: Run) -> None:
    with run.guarded():
        dispatch_plan(run)
    problem = run.problem
    is_front = len(problem.objective.measures) > 1
    for suits, stage in (
        (_is_small(run), _enumerate),
        (_is_single_oven(problem), _single_oven),
        (True, _front if is_front else _general),
    ):
        if suits and not run.over:
            with run.guarded():
                stage(run)


def _is_small(run: Run) -> bool:
    """Whether an enumeration is likely to be done in time, and no better proof is at hand."""
    problem, lots = run.problem, len(run.problem.lots)
    if METHODS["exact"].refusal(problem.shop, problem.objective.name) or (lots > 12 and _is_path(problem)):
        return False
    return lots <= 19 + 1.2 * math.log(run.left + 1e-3)


def _is_single_oven(problem: Problem) -> bool:
    """Whether the batches alone decide the cost."""
    scope = SINGLE_OVEN_SCOPES.get(_in_effect(problem))
    return scope is not None and scope.covers(problem.shop)


def _is_path(problem: Problem) -> bool:
    scope = PATH_SCOPES.get(_in_effect(problem))
    return scope is not None and scope.covers(problem.shop)


def _in_effect(problem: Problem) -> str:
    """The name of the objective. Two stages with an empty station are just a makespan."""
    return "makespan" if problem.objective.two_stage and not problem.two_stage else problem.objective.name


def _annealers(run: Run) -> list[Annealer]:
    return [Annealer(run, run.new_random()) for _ in range(run.cores)]


def _enumerate(run: Run) -> None:
    """On one core; the others search meanwhile."""
    is_front = len(run.problem.objective.measures) > 1
    first, *others = map(fill_front if is_front else improve, _annealers(run))
    prover = chain(run.within(head_start(run), first), enumeration(run))
    run.race([run.within(run.left * (0.5 if is_front else 0.3), prover), *others], until_first=True)


def _single_oven(run: Run) -> None:
    """Ends early if the due date turns out tight."""
    search = SingleOvenSearch(run, _is_path(run.problem))
    bound = search.prove(run.new_random()) if search.equal_weights else _bound(run, search.improve(run.new_random()))
    workers: list[Worker] = [chain(run.guarding(bound), search.improve(run.new_random()))]
    workers += [search.improve(run.new_random(), recombine=core == 1) for core in range(1, run.cores)]
    trial = run.spent + run.left / 20
    run.race([takewhile(lambda _: search.fits or run.spent < trial, worker) for worker in workers])


def _general(run: Run) -> None:
    population = Population(run, run.cores - BOUND_SHARE / 2)
    first, *others = _annealers(run)
    prover = chain(_bound(run, population.evolve(first)), population.evolve(first))
    run.race([prover, *map(population.evolve, others)])


def _bound(run: Run, search: Worker) -> Worker:
    """After a little search, as its prices and its horizon come from a good plan."""
    if run.problem.two_stage and TWO_STAGE_LINE.covers(run.problem.shop):
        return  # the two-stage bounds already know all that it could show
    yield from run.within(min(run.left / 10, len(run.problem.lots) / 500), search)
    seconds = run.left * BOUND_SHARE
    yield from run.within(seconds, run.guarding(time_indexed_bound(run, seconds)))


def _front(run: Run) -> None:
    """A glance at each end, so that the whole front shows early; a third of the time for each; then the middle."""
    budget = run.left
    for share, objective in product((0.03, 1 / 3), ("weighted-tardiness", "makespan")):
        _search(run.part(objective, share * budget))
    if run.incumbent.front:
        run.race([*map(fill_front, _annealers(run))])
