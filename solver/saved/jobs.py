"""Runs in the background, one at a time, saving their best plan as they go."""

import logging
import os
import queue
import sqlite3
import sys
import threading
import time
from dataclasses import dataclass, field
from typing import Any

from solver import InputError, Progress, Result, Shop, solve
from solver.saved.store import Store

SECONDS_BETWEEN_SAVES = 2


@dataclass(eq=False)
class Job:
    shop_id: int
    version: int
    name: str
    shop: Shop
    objective: str
    seconds: float
    options: dict[str, Any] = field(default_factory=dict)  # further arguments of `solve`
    stop: threading.Event = field(default_factory=threading.Event)
    started: bool = False
    progress: Progress | None = None
    plan: int | None = None  # its id in the store
    error: str | None = None
    done: bool = False
    saved_at: float = 0


class Jobs:
    def __init__(self, store: Store) -> None:
        self.store = store
        self._jobs: list[Job] = []
        self._queue: queue.SimpleQueue[Job] = queue.SimpleQueue()
        threading.Thread(target=self._work, daemon=True).start()

    def submit(self, job: Job) -> Job:
        self._jobs.append(job)
        self._queue.put(job)
        return job

    def active(self) -> list[Job]:
        """The running job, then those that wait."""
        return [job for job in self._jobs if job.started or not job.stop.is_set()]

    def _work(self) -> None:
        if sys.platform == "linux":  # where this lowers one thread, and those it starts: pages come first
            os.nice(10)
        while True:
            job = self._queue.get()
            try:
                if not job.stop.is_set():
                    self._run(job)
            except InputError as error:
                job.error = str(error)
            except sqlite3.IntegrityError:
                job.error = "Its shop was deleted."
            except Exception as error:  # the queue must outlive any one run
                logging.getLogger(__name__).exception("A run failed")
                job.error = f"The run failed: {error}"
            job.done = True
            self._jobs.remove(job)

    def _run(self, job: Job) -> None:
        def note(progress: Progress) -> None:
            if progress.result and time.monotonic() > job.saved_at + SECONDS_BETWEEN_SAVES:
                self._save(job, progress.result)
            job.progress = progress

        job.started = True
        self._save(
            job, solve(job.shop, job.objective, seconds=job.seconds, progress=note, stop=job.stop, **job.options)
        )

    def _save(self, job: Job, result: Result) -> None:
        if job.plan is None:
            job.plan = self.store.add_plan(job.shop_id, job.version, job.name, result)
        else:
            self.store.update_plan(job.plan, result)
        job.saved_at = time.monotonic()
