"""Long computations are cut into slices without changing their outcome, and checking keeps to the budget."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from solver import Lot, Oven, Shop
from solver.bounds import ALL_ARCS, ascend_paths, new_ascent, new_paths
from solver.checking import broken_rules
from solver.compiled import SingleOven, Timetable
from solver.exact import subsets
from solver.exact.complete import enumeration
from solver.published import hde, memetic_pricer
from solver.running import Clock, Reporter, Run, closing, report
from solver.search import ascend_in_slices, first_layout, reheat
from solver.search.single_oven import ascending, windows
from tests.support import brute
from tests.support.shops import any_shop, paper_shop, problem_of, run_of
from tests.support.workers import finished


def oven_of(lots):
    return SingleOven(problem_of(paper_shop(1, lots), "total-completion"))


def test_a_reheat_is_the_same_in_any_slices(monkeypatch):
    oven = oven_of(30)
    layout = first_layout(oven)
    window = np.ones(len(layout.side), np.bool_)
    slices, whole = finished(reheat(oven, layout, window, 0.1, 100, np.random.default_rng(1)))
    assert slices == 0
    monkeypatch.setattr(windows, "SETTINGS", windows.SETTINGS._replace(effort_at_a_stretch=3000))
    slices, sliced = finished(reheat(oven, layout, window, 0.1, 100, np.random.default_rng(1)))
    assert slices > 20 and np.array_equal(sliced.batch, whole.batch)


def test_an_ascent_is_the_same_in_any_slices(monkeypatch):
    paths = new_paths(oven_of(30))
    whole, sliced = (new_ascent(np.full(30, 20.0)) for _ in range(2))
    whole.state[0].target = sliced.state[0].target = 1000
    ascend_paths(paths, ALL_ARCS, whole, 30, np.inf)
    monkeypatch.setattr(ascending, "path_steps_per_slice", lambda _: 1)
    assert finished(ascend_in_slices(paths, ALL_ARCS, sliced, 30))[0] == 7
    assert np.array_equal(sliced.prices, whole.prices)


@pytest.mark.parametrize("objective", ["makespan-tardiness", "earliness-tardiness"])
@pytest.mark.parametrize("seed", range(5))
def test_a_slice_can_end_between_the_batches_of_one_label(seed, objective, monkeypatch):
    monkeypatch.setattr(subsets, "SETTINGS", subsets.SETTINGS._replace(batches_per_slice=1))
    shop = any_shop(seed, 4)
    run = run_of(shop, objective)
    finished(enumeration(run))
    found = [tuple(run.problem.in_units(entry.score).values()) for entry in run.incumbent.front]
    assert run.incumbent.proven and found == brute.best_points(shop, objective)


def test_the_first_label_of_a_roomy_oven_takes_many_slices(monkeypatch):
    monkeypatch.setattr(subsets, "SETTINGS", subsets.SETTINGS._replace(batches_per_slice=10))
    run = run_of(Shop([Lot(f"L{number}", 1) for number in range(10)], [Oven("A", 10)]), "total-completion")
    assert finished(enumeration(run))[0] >= 2**10 // 10


def test_the_memetic_pricer_is_the_same_in_any_slices(monkeypatch):
    def priced():
        pricer = memetic_pricer.MemeticPricer(oven_of(20), np.random.default_rng(1))
        return finished(pricer(np.zeros(21), np.full(20, 50.0)))

    slices, columns = priced()
    assert slices == 0 and columns
    monkeypatch.setattr(memetic_pricer, "SETTINGS", memetic_pricer.SETTINGS._replace(work_per_slice=0))
    assert priced() == (19, columns)


def test_a_large_generation_is_decoded_a_part_at_a_time(monkeypatch):
    sizes = []
    decode = hde.decode
    monkeypatch.setattr(hde, "decode", lambda line, keys: (sizes.append(len(keys)), decode(line, keys))[1])
    lots = [Lot(f"L{number}", 9, finishing_time=1 + number % 7, max_wait=3) for number in range(1000)]
    worker = hde._evolve(run_of(Shop(lots, [Oven("A", 4)]), "two-stage"))
    for _ in range(60):
        sizes.clear()
        next(worker)
        assert 0 < sum(sizes) <= 50


def run_with_a_front(seconds, work=None):
    """Of five plans, each with one more short and urgent lot in a batch ahead of the long one."""
    lots = [Lot(f"L{number}", 1 + number, due=0) for number in range(4)]
    lots.append(Lot("long", 100, weight=0))
    stop = threading.Event()
    problem = problem_of(Shop(lots, [Oven("A", 5)]), "makespan-tardiness")
    run = Run(problem, Clock(), seconds, work, 0, stop)
    for ahead in range(5):
        out = np.array([ahead] * ahead + [ahead + 100] * (5 - ahead))
        run.incumbent.offer(Timetable(np.zeros(5, np.int64), out, out))
    assert len(run.incumbent.front) == 5
    return run, Reporter(run, "auto", (), None), stop


@pytest.mark.parametrize(("seconds", "work", "ends"), [(4000, None, True), (6000, None, False), (1, 1, False)])
def test_the_search_leaves_time_to_check_its_front(seconds, work, ends, monkeypatch):
    monkeypatch.setattr(closing, "SECONDS_TO_CHECK_A_PART", 200)
    run, reporter, _ = run_with_a_front(seconds, work)
    reporter.report()
    assert run.over == ends


@pytest.mark.parametrize(("strain", "ends"), [(0, False), (1, True)])
def test_a_checked_plan_that_will_be_eased_needs_time_again(strain, ends):
    run, _, _ = run_with_a_front(1000)
    first = run.incumbent.front[0]
    run.incumbent.front = (replace(first, tie_break=first.tie_break._replace(strain=strain)),)
    assert closing.is_time_to_check(run, run.incumbent.front, seconds_a_plan=900) == ends


@pytest.mark.parametrize(("quickest", "expected"), [(np.inf, 5), (1, 5), (8, 8), (1000, 15)])
def test_a_slow_machine_gets_more_time_to_check_within_reason(quickest, expected, monkeypatch):
    monkeypatch.setattr(closing, "SECONDS_TO_CHECK_A_PART", 1)
    assert closing.seconds_to_check(run_with_a_front(1)[0], quickest) == expected


def let_a_check_take(seconds, monkeypatch):
    """On a made-up clock, which nothing else moves."""
    checks = []
    monkeypatch.setattr(closing, "time", SimpleNamespace(monotonic=lambda: seconds * len(checks)))
    monkeypatch.setattr(report, "broken_rules", lambda *given: checks.append(given) or broken_rules(*given))


def spans_of(result):
    return [plan.measures["makespan"] for plan in result.plans]


@pytest.mark.parametrize(("share", "spans"), [(0, 5), (0.4, 3), (10, 2)])
def test_after_stop_a_front_keeps_its_ends_and_what_there_is_time_to_check(share, spans, monkeypatch):
    let_a_check_take(share * closing.SECONDS_PAST_THE_END, monkeypatch)
    _, reporter, stop = run_with_a_front(1000)
    stop.set()
    assert spans_of(reporter.result()) == np.linspace(100, 104, spans).tolist()


@pytest.mark.parametrize(("work", "spans"), [(None, 3), (1, 5)])
def test_slow_checks_end_with_the_budget_unless_it_is_a_work_limit(work, spans, monkeypatch):
    let_a_check_take(400, monkeypatch)
    _, reporter, _ = run_with_a_front(1000, work)
    assert spans_of(reporter.result()) == np.linspace(100, 104, spans).tolist()


def test_a_stop_during_the_checks_ends_them(monkeypatch):
    let_a_check_take(1, monkeypatch)
    run, _, stop = run_with_a_front(1000)
    plans = closing.while_time_lasts(run, run.incumbent.front, 1000)
    next(plans)
    stop.set()
    assert len([Reporter(run, "auto", (), None)._checked(solution, "auto") for solution in plans]) == 1


def test_a_report_checks_only_a_part_of_a_slow_front(monkeypatch):
    let_a_check_take(1, monkeypatch)
    _, reporter, _ = run_with_a_front(1000)
    shown = []
    reporter.progress = shown.append
    reporter.report()
    assert spans_of(shown[0].result) == [100, 104]
    assert len(reporter.result().plans) == 5


@pytest.mark.parametrize("count", range(12))
def test_with_time_enough_each_plan_of_a_front_has_one_turn(count):
    run, _, _ = run_with_a_front(1000)
    assert sorted(closing.while_time_lasts(run, range(count), 1000)) == [*range(count)]


def test_stop_drops_no_plan_that_has_been_checked(monkeypatch):
    let_a_check_take(1, monkeypatch)
    monkeypatch.setattr(closing, "SECONDS_PAST_THE_END", 0)
    _, reporter, stop = run_with_a_front(1000)
    shown = reporter.result().plans
    stop.set()
    assert len(shown) == 5 and reporter.result().plans == shown
