"""The default method for a shop with routes: all cores search, and the first raises the bound before it does."""

from itertools import chain
from typing import NamedTuple

from solver.auto.by_hand import begin_by_hand
from solver.bounds import time_indexed_bound
from solver.running import Run, Worker, until
from solver.search import ease_routes, search_routes, tidy_routes, tidying_seconds


class RouteShares(NamedTuple):
    """How the time is shared out, as shares of what is left when each part begins."""

    tidying: float = 0.02
    lead: float = 0.05  # a short search goes before the bound, whose prices and horizon come from a good plan
    bound: float = 0.3  # of one core, at most
    front_bound: float = 0.1  # for each of a front's two measures


SHARES = RouteShares()


def plan_routes(run: Run) -> None:
    """A plan that the run was given is searched around gently by one core, and heated up by the others."""
    is_resumed = bool(run.incumbent.front)
    search = run.shortened(min(tidying_seconds(run), SHARES.tidying * run.left))
    with run.guarded():
        begin_by_hand(search)
    with run.guarded():
        first = chain(search.guarding(_bound(search)), search_routes(search, run.new_random(), gently=is_resumed))
        search.race([first, *(search_routes(search, run.new_random()) for _ in range(1, run.cores))])
    afterwards = run.past_proof(tidying_seconds(run))
    if run.incumbent.front and not afterwards.over:
        afterwards.race([tidy_routes(afterwards, run.new_random()) for _ in range(run.cores)])
    ease_routes(run)


def _bound(run: Run) -> Worker:
    """Bounds are about plans that hold every lot, so there is none to raise until such a plan is found."""
    lead = run.shortened((1 - SHARES.lead) * run.left)
    yield from until(lambda: lead.over, search_routes(lead, run.new_random(), gently=True))
    yield from until(lambda: run.incumbent.is_whole, search_routes(run, run.new_random()))
    if not run.problem.objective.is_front:
        seconds = SHARES.bound * run.left
        yield from run.within(seconds, time_indexed_bound(run, seconds))
        yield  # in a large shop the search is slow to begin, and the run may be over
        return
    for objective in ("weighted-tardiness", "makespan"):
        seconds = SHARES.front_bound * run.left
        yield from run.within(seconds, time_indexed_bound(run.part(objective, seconds), seconds))
