"""Solves an integer model where a run can walk away from it.

HiGHS cannot be interrupted in presolve, in an LP or in a heuristic, which on a large model take many seconds.
"""

import atexit
import inspect
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from solver.exact.mip import FAULT, Message, Task, solve_task

Send = Callable[[Message], object]

_threads: dict[threading.Thread, threading.Event] = {}  # those still in HiGHS, each with its request to end


@contextmanager
def in_a_thread(task: Task, send: Send) -> Iterator[Callable[[], None]]:
    """Starts at once, but runs on until HiGHS next calls back. Gives a function that asks it to end."""
    unwanted = threading.Event()

    def work() -> None:
        try:
            solve_task(task, send, unwanted.is_set)
        except Exception as error:
            send((FAULT, error))
        finally:
            del _threads[thread]

    thread = threading.Thread(target=work, daemon=True)
    _threads[thread] = unwanted
    thread.start()
    try:
        yield unwanted.set
    finally:
        unwanted.set()


@contextmanager
def in_a_process(task: Task, send: Send) -> Iterator[Callable[[], None]]:
    """Takes a moment to start, but ends at once. Gives a function that ends it."""
    process = subprocess.Popen(
        [sys.executable, "-P", inspect.getfile(solve_task)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C is for the run to answer
    )
    tasks = process.stdin
    messages = process.stdout
    assert tasks and messages

    def relay() -> None:
        try:
            pickle.dump(tuple(task), tasks)
            tasks.flush()
            while True:
                send(pickle.load(messages))
        except (OSError, EOFError, pickle.UnpicklingError):
            send((FAULT, RuntimeError("The process that runs HiGHS ended without an answer.")))

    thread = threading.Thread(target=relay, daemon=True)
    thread.start()
    try:
        yield process.kill
    finally:
        process.kill()
        process.wait()
        thread.join()
        messages.close()
        with suppress(OSError):  # a part of the task may be unsent
            tasks.close()


@atexit.register
def _wait_for_threads() -> None:
    """A thread that comes back from HiGHS while the interpreter shuts down would abort the process."""
    for thread, unwanted in _threads.copy().items():
        unwanted.set()
        if thread.is_alive():
            thread.join()
