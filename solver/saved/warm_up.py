"""Compiles the kernels before anyone needs them, by planning small made-up shops."""

import random
import time
from collections.abc import Callable

from solver import Lot, Oven, Shop, solve


def warm_up(busy: Callable[[], bool]) -> None:
    """The most common kinds of shop first. Gives way while `busy`, as there is only one compiler."""
    draw = random.Random(0)
    lots = [
        Lot(str(n), draw.randint(1, 30), draw.randint(1, 9), due=draw.randint(5, 60), finishing_time=9, max_wait=5)
        for n in range(40)
    ]
    for objective, ovens, count in (
        ("weighted-tardiness", 2, 40),
        ("makespan", 2, 40),
        ("total-completion", 1, 40),
        ("makespan-tardiness", 1, 9),
        ("two-stage", 1, 6),
    ):
        while busy():
            time.sleep(0.5)
        solve(Shop(lots[:count], [Oven(str(n), 20) for n in range(ovens)]), objective, work=100)
