"""A fault of Ovenplan's own costs no checked plan and leaves no false claim. In strict mode it raises."""

from dataclasses import replace

import pytest

from solver import Changeover, Downtime, InputError, Lot, NoPlanFound, Oven, Shop, check_plan, solve, solving
from solver.auto import stages
from solver.compiled.problem import Score
from solver.editing import scoring
from solver.editing.comparison import Candidate, with_best_bounds
from solver.model.defects import FALSE_BOUND, PART_FAILED, PLAN_REFUSED, STRICT_MODE
from solver.search.sequences.population import Population
from tests.support.shops import any_shop

SHOP = any_shop(3, 30, 2)
OBJECTIVE = "total-completion"


@pytest.fixture
def lenient(monkeypatch):
    monkeypatch.delenv(STRICT_MODE)


@pytest.fixture(scope="module")
def by_hand():
    return solve(SHOP, OBJECTIVE, method="dispatch")


def fail(*_):
    raise ZeroDivisionError("a made-up fault")


def failing_worker(*_):
    yield
    fail()


def false_bound(run, _, prices):
    run.incumbent.raise_bound(cost=run.incumbent.best.cost * 2)
    yield


def broken_plan(run, _, prices):
    table = run.incumbent.front[0].table
    run.incumbent.offer(table._replace(out=table.out * 0 + 1))
    yield


FAULTS = {
    "first bounds fail": (solving, "simple_bounds", fail, PART_FAILED),
    "first bounds are false": (solving, "simple_bounds", lambda _: Score(0, 1e9), FALSE_BOUND),
    "a bound fails": (stages, "time_indexed_bound", failing_worker, PART_FAILED),
    "a bound is false": (stages, "time_indexed_bound", false_bound, FALSE_BOUND),
    "a plan is broken": (stages, "time_indexed_bound", broken_plan, PLAN_REFUSED),
    "all workers fail": (Population, "evolve", failing_worker, PART_FAILED),
    "a stage fails": (stages, "Population", fail, PART_FAILED),
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("budget", [{"work": 30}, {"seconds": 1}], ids=["in turns", "on threads"])
def test_the_planner_gets_a_checked_plan_and_a_notice(by_hand, lenient, monkeypatch, caplog, fault, budget):
    *patch, notice = FAULTS[fault]
    monkeypatch.setattr(*patch)
    result = solve(SHOP, OBJECTIVE, **budget)
    assert check_plan(SHOP, result.plan, OBJECTIVE) == []
    assert result.value() <= by_hand.value()
    assert result.status == "feasible" or fault == "first bounds fail"  # the later bound may still give a proof
    assert notice in result.notices
    assert caplog.records[0].exc_info
    if notice == FALSE_BOUND:
        assert {*result.bounds.values(), *(step.bounds["total_completion"] for step in result.history)} == {0}
    if "bound" in fault and "work" in budget:
        assert result.value() < by_hand.value()  # the search went on


@pytest.mark.parametrize("fault", FAULTS)
def test_strict_mode_raises(monkeypatch, fault):
    monkeypatch.setattr(*FAULTS[fault][:3])
    with pytest.raises((ZeroDivisionError, RuntimeError), match=r"made-up|false bound|broken plan"):
        solve(SHOP, OBJECTIVE, work=30)


def test_a_false_proof_is_dropped_when_a_better_plan_turns_up(by_hand, lenient, monkeypatch):
    better = solve(SHOP, OBJECTIVE, work=10)

    def proves_too_much(run):
        run.incumbent.declare_complete()
        run.incumbent.offer(run.problem.timetable(better.plan))

    monkeypatch.setattr(stages, "_general", proves_too_much)
    result = solve(SHOP, OBJECTIVE, work=10)
    assert (result.status, result.gap()) == ("feasible", 1) and result.value() <= better.value()


def test_what_the_callers_own_function_raises_reaches_the_caller(lenient):
    with pytest.raises(ZeroDivisionError):
        solve(SHOP, OBJECTIVE, seconds=5, progress=fail)


def test_a_bound_above_a_plan_by_hand_is_no_proof(by_hand, monkeypatch):
    too_high = {"total_completion": by_hand.value() + 1}
    with pytest.raises(RuntimeError, match="false bound"):
        scoring.scored(SHOP, OBJECTIVE, by_hand.plan, too_high)
    monkeypatch.delenv(STRICT_MODE)
    result = scoring.scored(SHOP, OBJECTIVE, by_hand.plan, too_high)
    assert (result.plan, result.status, result.gap(), result.notices[-1]) == (by_hand.plan, "feasible", 1, FALSE_BOUND)
    monkeypatch.setattr(scoring, "simple_bounds", fail)
    assert scoring.scored(SHOP, OBJECTIVE, by_hand.plan).plan == by_hand.plan


def test_a_comparison_drops_the_claim_that_another_plan_refutes(by_hand, monkeypatch):
    better = solve(SHOP, OBJECTIVE, work=10)
    boasting = replace(by_hand, status="optimal", bounds={"total_completion": by_hand.value()})
    pair = [Candidate(name, result, result.plan) for name, result in (("a", boasting), ("b", better))]
    with pytest.raises(RuntimeError, match="false bound"):
        with_best_bounds(pair)
    monkeypatch.delenv(STRICT_MODE)
    refuted, honest = (each.result for each in with_best_bounds(pair))
    assert (refuted.status, refuted.gap(), honest) == ("feasible", 1, better)


def test_finding_no_plan_is_told_from_bad_input():
    lots = [Lot("pin", 1, recipe="y", fixed_oven="A", fixed_start=12), Lot("x", 2, recipe="x")]
    shop = Shop(lots, [Oven("A", 1, current_recipe="x")], [Downtime("A", 10, 12)], [Changeover("x", "y", 3)])
    with pytest.raises(NoPlanFound, match="in the time"):
        solve(shop, "makespan", work=5)
    with pytest.raises(InputError, match="pins break a rule") as refused:
        solve(replace(shop, lots=lots[:1]), "makespan", work=5)
    assert issubclass(NoPlanFound, InputError) and not isinstance(refused.value, NoPlanFound)
