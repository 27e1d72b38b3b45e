"""HiGHS keeps quiet, keeps to its budget, and can be left behind."""

import math
import subprocess
import sys
import threading

import highspy
import pytest

import solver.published.milp as milp
from solver import solve
from solver.exact import background, highs, mip
from solver.exact.path_master import PathMaster, columns_of
from solver.published.start import first_fit_start
from solver.running.clock import Clock
from solver.running.run import Run
from tests.support import brute
from tests.support.books import ROOT
from tests.support.shops import paper_shop, problem_of, run_of

PATIENCE = 120  # seconds; only a failing test waits so long


def master_of(run):
    oven, _ = first_fit_start(run)
    master = PathMaster(run, oven)
    master.add(columns_of((lot,) for lot in range(oven.count)))
    return master


def timed_run(seconds, stop=None):
    problem = problem_of(paper_shop(1, 8), "total-completion")
    return Run(problem, Clock(), seconds, None, 0, stop or threading.Event())


@pytest.fixture
def solves(monkeypatch):
    """Each solve's task, with the messages that it sent."""
    noted = []
    solve_task = mip.solve_task

    def noting(task, send, unwanted):
        sent = []
        noted.append((task, sent))
        solve_task(task, lambda message: (sent.append(message), send(message)), unwanted)

    monkeypatch.setattr(background, "solve_task", noting)
    return noted


@pytest.mark.parametrize("method", ["milp", "price-and-branch"])
def test_output_is_off_before_highs_can_print_its_banner(method, monkeypatch, capfd):
    output_flags = []
    enable = highspy.Highs.enableCallbacks

    def noting(solver):
        output_flags.append(solver.getOptionValue("output_flag")[1])
        enable(solver)

    monkeypatch.setattr(highspy.Highs, "enableCallbacks", noting)
    solve(paper_shop(1, 5), "total-completion", method=method, work=100)
    assert output_flags and not any(output_flags)
    assert capfd.readouterr().out == ""


def test_every_integer_solve_of_one_model_gets_its_own_time_limit(solves, monkeypatch):
    master = master_of(timed_run(1000))
    monkeypatch.setattr(mip.QuietHighs, "getRunTime", lambda _: 5.0)
    master.relax()
    for _ in range(2):
        list(master.branch(10, lambda _: None))
    assert [task.options["time_limit"] for task, _ in solves] == [10, 10]


def test_a_small_work_limit_ends_a_large_model_before_highs_starts(monkeypatch):
    monkeypatch.setattr(highs, "_messages", lambda *_: pytest.fail("HiGHS was started"))
    for work in (10, 200):  # too little to build the model, and too little for its first LP
        result = solve(paper_shop(1, 100), "total-completion", method="milp", work=work)
        assert result.status == "feasible" and "found no plan in time" in result.notices[-1]


def test_a_work_limit_ends_the_root_and_is_repeatable(solves):
    first, second = (solve(paper_shop(1, 25), "total-completion", method="milp", work=55) for _ in range(2))
    assert (first.plan, first.bounds) == (second.plan, second.bounds)
    (task, sent), (_, sent_again) = solves
    assert sent[-1] == sent_again[-1]
    rounds, _ = sent[-1][1]
    assert task.root_rounds < rounds <= task.root_rounds + 3


def test_stop_ends_the_building_of_a_model(monkeypatch):
    stop = threading.Event()
    build = milp._model
    slices = []

    def stopping(*arguments):
        for _ in build(*arguments):
            slices.append(stop.set())
            yield

    monkeypatch.setattr(milp, "_model", stopping)
    assert solve(paper_shop(1, 30), "total-completion", method="milp", seconds=1000, stop=stop).plan
    assert len(slices) == 1


def test_stop_does_not_wait_for_a_highs_that_never_calls_back(monkeypatch):
    stop, released, ended = (threading.Event() for _ in range(3))

    def deaf(task, send, unwanted):
        stop.set()
        released.wait(PATIENCE)
        send((mip.SOLUTION, task.start))
        ended.set()

    monkeypatch.setattr(background, "solve_task", deaf)
    master = master_of(timed_run(1000, stop))
    found = []
    list(master.branch(1000, found.append, master.columns))
    assert stop.is_set() and not ended.is_set()
    released.set()
    assert ended.wait(PATIENCE) and not found


def test_stop_ends_the_process_of_a_large_model(monkeypatch):
    stop = threading.Event()
    processes = []
    start = subprocess.Popen

    def starting(*arguments, **options):
        processes.append(start(*arguments, **options))
        stop.set()
        return processes[-1]

    monkeypatch.setattr(background.subprocess, "Popen", starting)
    assert solve(paper_shop(1, 50), "total-completion", method="milp", seconds=1000, stop=stop).status == "feasible"
    assert [process.returncode not in (None, 0) for process in processes] == [True]


def test_a_process_solves_as_a_thread_does(monkeypatch):
    monkeypatch.setattr(highs, "BULK_FOR_A_PROCESS", 0)
    shop = paper_shop(1, 5)
    result = solve(shop, "total-completion", method="milp", work=2000)
    assert (result.status, result.value()) == ("optimal", brute.optimum(shop, "total-completion"))


@pytest.mark.parametrize("bulk", [0, math.inf])
def test_a_fault_in_the_background_reaches_the_worker(bulk, monkeypatch):
    monkeypatch.setattr(highs, "BULK_FOR_A_PROCESS", bulk)
    monkeypatch.setattr(highs, "model_of", lambda _: ())
    with pytest.raises((TypeError, RuntimeError), match=r"passModel|without an answer"):
        list(master_of(run_of(paper_shop(1, 8), "total-completion")).branch(1, lambda _: None))


def test_the_interpreter_exits_only_once_a_thread_has_left_highs():
    script = """
import time
from solver.exact import background

def slow(task, send, unwanted):
    time.sleep(0.3)
    print("asked to end:", unwanted())

background.solve_task = slow
with background.in_a_thread(None, print):
    pass
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.returncode, done.stdout, done.stderr) == (0, "asked to end: True\n", "")
