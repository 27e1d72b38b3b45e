"""How long each method goes on past its budget, and after Stop: python -m benchmarks.overrun [method ...]"""

import sys
import threading
import time
from collections import defaultdict
from typing import NamedTuple

from benchmarks.classes import CLASSES
from benchmarks.routes import coating_shop
from solver import Shop, solve
from solver.saved import warm_up

SECONDS = 1.5  # the budget, or the moment of Stop
LARGE_SHOP = 5000  # lots
SECONDS_FOR_A_LARGE_SHOP = 3.0  # no run can end before it has a checked plan
ENDLESS = 600  # seconds; the budget of a run that is stopped
WARM_UP_SECONDS = 0.3
WATCHED_SECONDS = 0.1  # after a run, for work that it has left behind


class Case(NamedTuple):
    """A method, and shops of one kind up to the largest that it takes."""

    method: str
    kind: str  # one of `CLASSES`, or "routes"
    sizes: tuple[int, ...]


CASES = (
    Case("auto", "alfieri", (100, 1000)),
    Case("auto", "keshavarz", (10_000,)),
    Case("auto", "real-tardiness", (100, 10_000)),
    Case("auto", "real-two-stage", (10_000,)),
    Case("auto", "wang-chou", (1000, 10_000)),
    Case("auto", "routes", (5000,)),
    Case("dispatch", "real-just-in-time", (10_000,)),
    Case("exact", "wang-chou", (24,)),
    Case("exact", "real-two-stage", (12,)),
    Case("exact", "real-just-in-time", (12,)),
    Case("price-and-branch", "keshavarz", (100, 1000)),
    Case("price-and-branch-exact", "alfieri", (100, 1000)),
    Case("ma-vns", "memetic", (1000,)),
    Case("parallel-machines", "memetic", (1000,)),
    Case("milp", "alfieri", (20, 100)),
    Case("milp", "shi-tight", (40,)),
    Case("samo", "wang-chou", (100, 10_000)),
    Case("bbsp", "shi", (1000,)),
    Case("hde", "shi-tight", (1000,)),
)


class Overrun(NamedTuple):
    """In seconds by the clock."""

    past_budget: float
    after_stop: float
    left_running: float  # processor time that this process used just after the runs


def shop_of(kind: str, lots: int) -> tuple[Shop, str]:
    """With its objective."""
    if kind == "routes":
        return coating_shop(lots), "weighted-tardiness"
    return CLASSES[kind].shop(lots), CLASSES[kind].objective


def overrun(shop: Shop, objective: str, method: str) -> Overrun:
    """Of one run that spends its budget, and one that is stopped at the same moment."""
    seconds = SECONDS_FOR_A_LARGE_SHOP if len(shop.parts) >= LARGE_SHOP else SECONDS
    late = []
    left_running = 0.0
    for budget in (seconds, ENDLESS):
        stop = threading.Event()
        timer = threading.Timer(seconds, stop.set)
        began = time.monotonic()
        if budget == ENDLESS:
            timer.start()
        solve(shop, objective, method=method, seconds=budget, stop=stop, progress=lambda _: None)
        late.append(max(0.0, time.monotonic() - began - seconds))
        timer.cancel()
        used = time.process_time()
        time.sleep(WATCHED_SECONDS)
        left_running = max(left_running, time.process_time() - used)
    return Overrun(late[0], late[1], left_running)


def main() -> None:
    warm_up(lambda: False)
    worst: dict[str, list[tuple[Overrun, str]]] = defaultdict(list)
    for method, kind, sizes in CASES:
        if sys.argv[1:] and method not in sys.argv[1:]:
            continue
        # The budget leaves out the time for compiling and loading kernels, so that is done first.
        solve(*shop_of(kind, min(sizes[0], 100)), method=method, seconds=WARM_UP_SECONDS)
        for lots in sizes:
            worst[method].append((overrun(*shop_of(kind, lots), method), f"{kind}, {lots:,} lots"))
    print("| Method | Past the budget | After Stop | Left running | Slowest to end |\n|---|--:|--:|--:|---|")
    for method, runs in worst.items():
        largest = (max(column) for column in zip(*(figures for figures, _ in runs), strict=True))
        _, slowest = max(runs, key=lambda run: max(run[0]))
        print(f"| `{method}` |", *(f"{seconds:.2f} s |" for seconds in largest), slowest, "|")


if __name__ == "__main__":
    main()
