"""One worker's search: coolings, each from the best plan known, until the run is over."""

import itertools
import math

import numpy as np

from solver.compiled import NEVER
from solver.running import Run, Solution, Worker, seconds_to_close, while_time_lasts
from solver.search.routes.annealer import RouteAnnealer
from solver.search.routes.settings import COOLING
from solver.search.routes.starts import routes_by_urgency

EASING_SHARE = 0.3  # of the time that is left in the end, at most, as the plans still have to be checked


def search_routes(run: Run, random: np.random.Generator, gently: bool = False) -> Worker:
    """With `gently`, even the first cooling keeps much of the plan that it starts from."""
    annealer = RouteAnnealer(run, random)
    for cooling in itertools.count():
        front = run.incumbent.front
        start = front[int(random.integers(len(front)))] if front else None
        if start is None or not annealer.take(start.table):
            yield from annealer.build(routes_by_urgency(run.problem))
        seconds = _cooling_seconds(annealer)
        hot = _affordable_heat(annealer, seconds)
        if cooling or gently:
            hot *= COOLING.mildest_share ** (random.random() if cooling else 1)
        if cooling % 2 and not run.incumbent.is_whole:
            hot *= COOLING.unplanned_heat  # room for one more lot may take a plan that is far dearer
        cold = min(COOLING.cold, hot * COOLING.cold / COOLING.hot / COOLING.mildest_share)
        yield from _cool(annealer, seconds, hot, cold, _draw_cap(annealer, start))


def _full_cooling_seconds(annealer: RouteAnnealer) -> float:
    return COOLING.effort_a_visit_squared * len(annealer.graph.visits) ** 2 / COOLING.effort_a_second


def _cooling_seconds(annealer: RouteAnnealer) -> float:
    """A whole number of coolings fills the time that is left, so that the last one ends cold."""
    run = annealer.run
    wanted = _full_cooling_seconds(annealer)
    if run.problem.objective.is_front:
        wanted = min(wanted, run.budget / COOLING.front_coolings)
    return max(COOLING.shortest_seconds, run.left / max(1, round(run.left / wanted)))


def _affordable_heat(annealer: RouteAnnealer, seconds: float) -> float:
    """A large plan is heated no further than there is time to cool it again."""
    return COOLING.hot * min(1, seconds / _full_cooling_seconds(annealer) / COOLING.time_for_full_heat)


def _draw_cap(annealer: RouteAnnealer, start: Solution | None) -> int | None:
    """The makespan within which a cooling seeks the least cost; None if it seeks the least makespan instead.

    A front is filled in by the ε-constraint method, which also finds the points that no weighted sum reaches.
    """
    problem = annealer.problem
    random = annealer.random
    if not problem.objective.is_front:
        return NEVER if problem.cost_measure else None
    draw = random.random()
    if start is None or draw < COOLING.front_ends:
        return NEVER
    return None if draw > 1 - COOLING.front_ends else int(start.score.span) - int(random.integers(2))


def _cool(annealer: RouteAnnealer, seconds: float, hot: float, cold: float, cap: int | None) -> Worker:
    """In the end the plan is frozen. The run's last cooling does that to the best plan of all workers."""
    run = annealer.run
    if cap is not None:
        annealer.aim_at_cost(cap)
    freezing = COOLING.freezing_share * seconds
    yield from _anneal(annealer, seconds - freezing, hot, cold, seeks_span=cap is None)
    front = run.incumbent.front
    is_last = run.left < 2 * freezing
    if is_last and len(front) == 1 and not annealer.take(front[0].table):
        return
    yield from _anneal(annealer, freezing, cold, cold * COOLING.frozen / COOLING.cold, seeks_span=cap is None)


def _anneal(annealer: RouteAnnealer, seconds: float, hot: float, cold: float, seeks_span: bool = False) -> Worker:
    run = annealer.run
    began = run.spent
    span_to_beat = math.inf
    progress = 0.0
    while progress < 1:
        front = run.incumbent.front
        if seeks_span and front and front[0].score.span < span_to_beat:
            span_to_beat = front[0].score.span
            # Just short of the best plan the pull is often too weak, so the cap is drawn from further below.
            depth = COOLING.span_depth * annealer.typical_time * annealer.random.random()
            annealer.aim_at_span(int(max(run.incumbent.bound.span, span_to_beat - 1 - depth)))
        annealer.try_moves(hot * (cold / hot) ** progress, COOLING.slice_effort)
        yield
        progress = (run.spent - began) / seconds


def ease_routes(run: Run) -> None:
    """Takes the waits of the best plans away from their limits. It is quick, so even a run that is over does it."""
    if strained := tuple(solution for solution in run.incumbent.front if solution.tie_break.strain):
        annealer = RouteAnnealer(run, np.random.default_rng(0))
        for solution in while_time_lasts(run, strained, EASING_SHARE * seconds_to_close(run)):
            annealer.ease(solution)


def tidy_routes(run: Run, random: np.random.Generator) -> Worker:
    """Among plans that are equally good, looks for one with less oven time and changeover."""
    annealer = RouteAnnealer(run, random)
    front = run.incumbent.front
    seconds = max(run.left / len(front), COOLING.shortest_seconds)
    for point in random.permutation(len(front)):
        if annealer.take(front[point].table):
            annealer.aim_at_oven_time(front[point].tie_break.finish)
            yield from _anneal(annealer, seconds, COOLING.tidying_hot, COOLING.tidying_cold)
