"""The warm-up leaves nothing for a planner's run to compile."""

import subprocess
import sys
from pathlib import Path

# In a process of its own, as this one has loaded kernels for other tests.
WARM_UP_AND_NAME_THE_REST = """
import gc

from numba.core.dispatcher import Dispatcher

from solver.compiled.keeping import KernelCache
from solver.saved import warm_up

warm_up(busy=lambda: False)
for each in gc.get_objects():
    if isinstance(each, Dispatcher) and isinstance(each._cache, KernelCache) and not each.signatures:
        print(f"{each.__module__}.{each.__name__}")
"""
FOR_PUBLISHED_METHODS = {"solver.search.single_oven.placing._place_batches"}


def test_the_warm_up_calls_every_kernel_that_auto_can():
    command = [sys.executable, "-c", WARM_UP_AND_NAME_THE_REST]
    uncalled = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).split()
    assert {name for name in uncalled if not name.startswith("solver.published.")} == FOR_PUBLISHED_METHODS
