"""One method on one shop, in a process of its own: that gives its peak memory, and keeps OR-Tools from HiGHS."""

import multiprocessing
import os
import sys
import threading
import time
from dataclasses import dataclass

import solver
from solver import Plan, Progress, Shop
from solver.checking.measures import measured
from solver.model.objectives import OBJECTIVES

CP_SAT = "cp-sat"


@dataclass(frozen=True)
class Trial:
    points: list[tuple[float, ...]]  # of each plan, the objective's measures; none if no plan was found
    bound: float  # of the last measure
    proven: bool
    seconds: float
    steps: list[tuple[float, tuple[float, ...]]]  # when the best values were what
    memory: float | None  # MiB
    stop_delay: float | None = None

    @property
    def value(self) -> float:
        return min(point[-1] for point in self.points)

    def time_to_match(self, rival: "Trial") -> float | None:
        """For a front: until both its ends are as good."""
        wanted = [min(column) + 1e-9 for column in zip(*rival.points, strict=True)]
        return next((at for at, values in self.steps if all(map(float.__le__, map(float, values), wanted))), None)


def run_trial(shop: Shop, objective: str, method: str, seconds: float, stop_early: bool = False) -> Trial:
    """With `stop_early` the budget is a little longer, and the run is stopped at `seconds`."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        if method == CP_SAT:
            return pool.apply(
                _cp_sat, (shop, objective, seconds, solver.solve(shop, objective, method="dispatch").plan)
            )
        return pool.apply(_ours, (shop, objective, method, seconds, stop_early))


def _ours(shop: Shop, objective: str, method: str, seconds: float, stop_early: bool) -> Trial:
    stop, asked = threading.Event(), []

    def watch(progress: Progress) -> None:
        if not asked and progress.seconds > seconds - 2:
            asked.append(time.monotonic() + seconds - progress.seconds)
            threading.Timer(max(0, seconds - progress.seconds), stop.set).start()

    budget = seconds + 1 if stop_early else seconds
    result = solver.solve(
        shop, objective, method=method, seconds=budget, progress=watch if stop_early else None, stop=stop
    )
    delay = time.monotonic() - asked[0] if stop.is_set() else None
    points = [tuple(plan.measures[name] for name in result.measures) for plan in result.plans]
    steps = [(step.seconds, tuple(step.values.values())) for step in result.history]
    bound = result.bounds[result.measures[-1]]
    return Trial(points, bound, result.status == "optimal", result.seconds, steps, _peak_memory(), delay)


def _cp_sat(shop: Shop, objective: str, seconds: float, hint: Plan) -> Trial:
    """Building the model and its hint is not taken from its time."""
    from benchmarks.cp_sat import Model

    model, plans = Model(shop, objective, hint), [hint]
    began = time.monotonic()
    bound = model.solve(seconds, os.cpu_count() or 1, plans.append)
    spent, (name,) = time.monotonic() - began, OBJECTIVES[objective].measures
    if broken := solver.check_plan(shop, plans[-1], objective):
        raise RuntimeError(f"the CP-SAT model is wrong: {broken[0]}")
    value = min(measured(shop, plan).measures[name] for plan in (hint, plans[-1]))
    return Trial([(value,)], bound, value <= bound, spent, [], _peak_memory())


def _peak_memory() -> float | None:
    """Of this process alone: what getrusage reports includes the parent's peak."""
    if sys.platform != "linux":
        return None
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) / 1024 for line in status if line.startswith("VmHWM"))
