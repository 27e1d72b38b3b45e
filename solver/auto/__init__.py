"""The default method: picks the search and the bounds by the shop's shape, and shares out the cores."""

import math
from itertools import chain, takewhile

from solver.auto.single_oven import SingleOvenSearch
from solver.compiled.problem import Problem
from solver.exact.complete import enumeration, head_start
from solver.methods import METHODS
from solver.model import shape
from solver.running.run import Run
from solver.search.annealer import Annealer
from solver.search.front import fill_front
from solver.search.general import dispatch_plan, improve


def auto(run: Run) -> None:
    problem = run.problem
    dispatch_plan(run)
    if run.over:
        return
    if not METHODS["exact"].refusal(problem.shop, problem.objective.name):
        _try_enumeration(run)
    if run.over:
        return
    if len(problem.objective.measures) > 1:
        _front(run)
    elif problem.cost_measure == "total_completion" and not shape.shortfall(problem.shop, shape.ALL_READY):
        _single_oven(run, not shape.shortfall(problem.shop, shape.COMPLETION_PATH))
    elif problem.cost_measure == "earliness_tardiness" and not shape.shortfall(
        problem.shop, (*shape.ALL_READY, shape.common_due)
    ):
        _single_oven(run, not shape.shortfall(problem.shop, shape.DUE_DATE_PATH))
    else:
        _general(run)


def _try_enumeration(run: Run) -> None:
    """On one core, if a shop of this size is likely to be done in time; the others search meanwhile."""
    problem, lots = run.problem, len(run.problem.lots)
    is_front = len(problem.objective.measures) > 1
    if lots > 19 + 1.2 * math.log(run.left + 1e-3) or (lots > 12 and _is_path(problem)):
        return
    search = fill_front if is_front else improve
    searches = [search(Annealer(run, run.new_random())) for _ in range(max(2, run.cores))]
    prover = chain(run.within(head_start(run), searches[0]), enumeration(run))
    run.race([run.within(run.left * (0.5 if is_front else 0.3), prover), *searches[1:]], until_first=True)


def _is_path(problem: Problem) -> bool:
    return problem.cost_measure == "total_completion" and not shape.shortfall(problem.shop, shape.COMPLETION_PATH)


def _general(run: Run) -> None:
    run.race([improve(Annealer(run, run.new_random())) for _ in range(run.cores)])


def _single_oven(run: Run, equal_weights: bool) -> None:
    search = SingleOvenSearch(run, equal_weights)
    prover = chain(search.prove(run.new_random()), search.improve(run.new_random()))
    others = [search.improve(run.new_random(), recombine=core == 1) for core in range(1, max(2, run.cores))]
    trial = run.spent + run.left / 10
    run.race([takewhile(lambda _: search.fits or run.spent < trial, worker) for worker in (prover, *others)])
    if not run.over:  # the due date turned out tight
        _general(run)


def _front(run: Run) -> None:
    third = run.left / 3
    for objective in ("weighted-tardiness", "makespan"):
        auto(run.part(objective, third))
    if run.board.front:
        run.race([fill_front(Annealer(run, run.new_random())) for _ in range(run.cores)])
