"""The one way in."""

import math
import pkgutil
import threading
from collections.abc import Callable
from contextlib import suppress

from solver.auto import begin_by_hand, dispatched
from solver.bounds import simple_bounds
from solver.checking import broken_rules, measured
from solver.compiled import Problem, new_timetable
from solver.exact import enumeration
from solver.methods import METHODS, fitting_method
from solver.model import PART_FAILED, PLAN_REFUSED, Progress, Result, Shop, objective_named, prepared, with_plan
from solver.running import CallerError, Clock, Preparation, Reporter, Request, Run, StoppedWaiting
from solver.search import Retimer, resume_routes
from solver.tables import InputError, NoPlanFound, Plan


def solve(
    shop: Shop,
    objective: str,
    *,
    method: str = "auto",
    seconds: float = 10,
    seed: int = 0,
    work: int | None = None,
    start: Plan | Result | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Plans the shop, and returns checked plans with proven bounds, and the values of the plan as by hand.

    `objective` and `method` are names, as on the command line. `seconds` is the budget of search and bounds together.
    `work` replaces `seconds` with a number of slices of about 10 ms; one seed then gives one result.
    `start` is a plan to improve on; a result for the same shop and objective brings its bounds too.
    `progress` is called on this thread, a few times a second. Setting `stop` ends the run with its best plan.

    Bad requests raise `InputError`. Its subclass `NoPlanFound` says that the search ended without a plan.
    """
    check_budget(seconds, work)
    clock = Clock()
    shop, notices = prepared(shop, objective_named(objective))
    fitting_method(method, shop, objective)
    if start and method != "auto" and not all(lot.pinned for lot in shop.parts):
        raise InputError(f"The method {method} makes its own start; only auto goes on from a plan.")
    request = Request(shop, objective, method, seconds, work, seed, start, notices)
    return carry_out(request, clock, progress, stop or threading.Event())


def carry_out(
    request: Request, clock: Clock, progress: Callable[[Progress], None] | None, stop: threading.Event
) -> Result:
    """The run itself. If it is stopped while it waits for a kernel, the plans of its rehearsal stand in."""
    goal = objective_named(request.objective)
    # Every run makes the plan as by hand, and once is enough.
    entry = METHODS[request.method].entry
    plan_by = begin_by_hand if request.method == "dispatch" else pkgutil.resolve_name(entry)
    run = reporter = result = None
    try:
        with Preparation(clock, request, progress, stop) as preparation, clock.watching():
            with suppress(StoppedWaiting):
                run = Run(Problem(request.shop, goal), clock, request.seconds, request.work, request.seed, stop)
                reporter = Reporter(run, request.method, request.notices, preparation.pass_on if progress else None)
                with preparation.following(run):
                    _plan(run, reporter, plan_by, request.start)
            with suppress(StoppedWaiting):
                result = reporter.result() if reporter else None
    except CallerError as carrier:
        raise carrier.__cause__ or carrier from None
    # What the rehearsal has found by now is a matter of chance, which a repeatable run must not depend on.
    if request.work is None or stop.is_set():
        result = preparation.best_with(result)
    if result:
        return _no_worse_than(request.start, result, run) if request.start else result
    if run and {PART_FAILED, PLAN_REFUSED} & {*run.notices}:
        raise RuntimeError("Ovenplan failed before it had a plan. The log has the cause.")
    raise NoPlanFound(
        "No plan was found in the time that leaves room for the changeover before every pinned batch. "
        "There may still be one. Search for longer, unpin a batch, or move its Fixed start."
    )


def check_budget(seconds: float, work: int | None) -> None:
    """Raises `InputError` unless there is some, and an end to it."""
    if not 0 < seconds < math.inf or (work is not None and work < 1):
        raise InputError(f"The budget is {seconds if work is None else work}; expected a number above 0.")


def _plan(run: Run, reporter: Reporter, plan_by: Callable[[Run], None], start: Plan | Result | None) -> None:
    run.report = reporter.report
    if run.problem.lots:
        with run.guarded():
            reporter.hold_against(dispatched(run))
        _search(run, plan_by, start)
    else:
        _accept_pins(run)
        reporter.hold_against(run.incumbent.front)
        _order_pinned_lots(run, reporter.method)


def _search(run: Run, plan_by: Callable[[Run], None], start: Plan | Result | None) -> None:
    with run.guarded():
        run.incumbent.raise_bound(*simple_bounds(run.problem))
    if start:
        with run.guarded():
            _resume(run, start)
    with run.guarded():
        plan_by(run)


def _resume(run: Run, start: Plan | Result) -> None:
    """A plan that the shop has outgrown is re-timed, or else passed over."""
    problem = run.problem
    for plan in start.plans if isinstance(start, Result) else [start]:
        unplanned = {entry.lot for entry in plan.unplanned}
        known = (lot.name in plan.batch_of or problem.shop.route_of[lot.name].name in unplanned for lot in problem.lots)
        if all(known) and plan.by_oven.keys() <= problem.shop.oven.keys():
            table = problem.timetable(plan)
            if not broken_rules(problem.shop, problem.plan(table), problem.two_stage):
                run.incumbent.offer(table)
            if problem.is_routed:
                resume_routes(run, table)
            else:
                Retimer(run).offer(table, keep_times=True)
    if not run.incumbent.front:
        run.notices.append("The earlier plan no longer fits this shop, so the search began anew.")
    elif isinstance(start, Result) and (start.shop, start.objective) == (problem.shop, problem.objective.name):
        run.incumbent.raise_bound(*problem.in_ticks(start.bounds))


def _no_worse_than(start: Plan | Result, result: Result, run: Run | None) -> Result:
    """The search gives pinned lots their turns on the station first. A start need not, and may be better for it."""
    if run and not run.problem.reserved:
        return result
    bounds = run.problem.in_units(run.incumbent.bound) if run else result.bounds
    for plan in start.plans if isinstance(start, Result) else [start]:
        if not broken_rules(result.shop, plan, objective_named(result.objective).two_stage):
            result = with_plan(result, measured(result.shop, plan), bounds)
    return result


def _accept_pins(run: Run) -> None:
    problem = run.problem
    nothing_else = new_timetable(0)
    if broken := broken_rules(problem.shop, problem.plan(nothing_else), problem.two_stage):
        raise InputError(f"The pins break a rule. {' '.join(broken)}")
    run.incumbent.offer(nothing_else)
    # Only the order on the station is still open, so the cost is settled.
    run.incumbent.raise_bound(max(problem.trivial_bound.span, problem.past_turns_end), run.incumbent.best.cost)


def _order_pinned_lots(run: Run, method: str) -> None:
    if run.problem.open_turns and method != "dispatch":
        run.race([enumeration(run)])
    if run.problem.reserved and not run.incumbent.proven:
        run.notices.append("All batches are pinned. The station takes the lot with the earliest limit first.")
