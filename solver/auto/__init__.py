"""The default method: picks the search and the bounds by the shop's shape, and shares out the cores."""

import math
from itertools import chain, product, takewhile

from solver.auto.single_oven import SingleOvenSearch
from solver.bounds.time_indexed import time_indexed_bound
from solver.compiled.problem import Problem
from solver.exact.complete import enumeration, head_start
from solver.methods import METHODS
from solver.model import shape
from solver.running.run import Run, Worker
from solver.search.annealer import Annealer
from solver.search.front import fill_front
from solver.search.general import dispatch_plan, improve
from solver.search.population import Population
from solver.search.tidying import tidy, tidying_seconds

BOUND_SHARE = 0.6  # of one core's time, at most
TIDYING_SHARE = 0.02  # of the budget, kept for tidying a plan that is not proven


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
    needs = {"total_completion": (), "earliness_tardiness": (shape.common_due,), None: ()}.get(problem.cost_measure)
    return needs is not None and not problem.two_stage and not shape.shortfall(problem.shop, shape.ALL_READY + needs)


def _is_path(problem: Problem) -> bool:
    needs = {"total_completion": shape.COMPLETION_PATH, "earliness_tardiness": shape.DUE_DATE_PATH}
    return _is_single_oven(problem) and not shape.shortfall(problem.shop, needs.get(problem.cost_measure or "", ()))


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
    if run.problem.two_stage and not shape.shortfall(run.problem.shop, shape.TWO_STAGE_LINE):
        return  # the two-stage bounds already know all that it could show
    yield from run.within(min(run.left / 10, len(run.problem.lots) / 500), search)
    seconds = run.left * BOUND_SHARE
    yield from run.within(seconds, run.guarding(time_indexed_bound(run, seconds)))


def _front(run: Run) -> None:
    """A glance at each end, so that the whole front shows early; a third of the time for each; then the middle."""
    budget = run.left
    for share, objective in product((0.03, 1 / 3), ("weighted-tardiness", "makespan")):
        _search(run.part(objective, share * budget))
    if run.board.front:
        run.race([*map(fill_front, _annealers(run))])
