"""Drives the annealing kernel: what it aims at, and how it cools.

Temperatures are in units of what a typical lot's waiting for one more batch costs.
"""

import math

import numpy as np

from solver.compiled import NEVER, Ints, Timetable
from solver.running import Run, Worker
from solver.search.sequences.anneal import EXCHANGE, MERGE, MOVE, REFILL, RUNS, SPLIT, SWAP, anneal, new_finds
from solver.search.sequences.retimer import Retimer
from solver.search.sequences.schedule import BY_OUT, rank_lots
from solver.search.sequences.transfer import clashes

SLICE = 200_000  # of effort, which counts moves, drafts and batches timed
EFFORT_A_SECOND = 20_000_000
SHARES = {EXCHANGE: 14, SPLIT: 3, MERGE: 1, MOVE: 2, SWAP: 2, REFILL: 1, RUNS: 2}
# While tidying, in shares of the price of oven time.
TIDY_PACKING = 0.1
TIDY_OVERRUN = 0.05
TIDY_SPREAD = 0.002


class Annealer(Retimer):
    def __init__(self, run: Run, random: np.random.Generator) -> None:
        super().__init__(run, random)
        problem, lots = self.problem, len(self.problem.lots)
        self.random, self.finds = random, new_finds(lots)
        ledger = self.finds.ledger[0]
        ledger.span_counts, ledger.cost_counts = problem.has_span, problem.cost_measure is not None
        ledger.least_span = max(problem.pinned_span, problem.reserved_span)
        ledger.pause = 0 if lots <= 500 else 4 * lots
        menu = np.repeat([*SHARES], [*SHARES.values()])
        self.menu = menu if len(problem.data.ovens) > 1 else menu[menu != RUNS]
        self.every_lot = np.arange(lots)
        self.unit, self.cold = 1.0, 0.1 if problem.cost_measure else 0.02
        if problem.two_stage:  # the last gains are then as small as a finishing time
            self.cold *= float(np.clip(2 * problem.data.lots.finishing.mean() / problem.data.lots.time.mean(), 0.1, 1))
        self._owed = 0
        self.aim()

    def aim(self) -> None:
        """At the objective; of a front, at its least cost."""
        if self.problem.cost_measure:
            self.aim_at_cost()
            return
        # Ovens that end past the cap are pulled in. Just short of the best plan, that pull is often too weak.
        incumbent, tally = self.run.incumbent, self.tally
        room = incumbent.best.span - incumbent.bound.span
        tally.cap = NEVER if math.isinf(room) else int(incumbent.best.span - 1 - room * self.random.random() ** 2)
        tally.chase, tally.overrun, tally.spread, tally.packing = True, 1, 0.3, 0.12
        self.unit = 0.3 * float(self.problem.data.lots.time.mean())

    def aim_at_cost(self, cap: int = NEVER) -> None:
        """The least cost among plans whose ovens end by `cap`."""
        lots, tally = self.problem.data.lots, self.tally
        weight = max(float(np.mean(np.maximum(lots.late_weight, lots.early_weight))), 1e-9)
        self.unit = weight * float(lots.time.mean())
        tally.cap, tally.overrun = cap, 0 if cap == NEVER else 4 * weight * len(lots) ** 0.5

    def aim_at_oven_time(self, price: float, finish: int) -> None:
        """At less oven time and an earlier `finish`, at no loss to the objective.

        `price` is what a tick of oven time costs, as a share of what a typical lot's waiting for it does.
        """
        problem, tally = self.problem, self.tally
        lots = problem.data.lots
        weight = float(np.mean(np.maximum(lots.late_weight, lots.early_weight))) or 1.0
        tally.oven_price = price * weight
        tally.packing = TIDY_PACKING * tally.oven_price
        tally.chase = False
        self.unit = tally.oven_price * float(lots.time.mean())
        if problem.has_span:
            tally.cap = finish
            tally.overrun = weight * len(lots)
            tally.spread = 0
        else:
            tally.cap = finish - 1
            tally.overrun = TIDY_OVERRUN * tally.oven_price
            tally.spread = TIDY_SPREAD * tally.oven_price

    def cool(self, seconds: float, hot: float, cold: float) -> Worker:
        began = self.run.spent
        while (done := (self.run.spent - began) / seconds) < 1:
            self._step(hot * (cold / hot) ** done, SLICE, self.every_lot)
            yield

    def quench(self, effort: int, hot: float, share: float = 1) -> Worker:
        """A cooling of a given effort, for a stretch of the plan with this share of its lots."""
        order = np.argsort(self._outs())
        width = max(1, round(share * len(order)))
        first = np.clip(self.random.integers(-width // 2, len(order) - width // 2), 0, len(order) - width)
        stages = max(8, effort // SLICE)
        for stage, temperature in enumerate([*np.geomspace(hot, self.cold, stages), self.cold / 10]):
            # In the end, what the heat has pushed out of the stretch must settle too.
            self._step(temperature, effort // stages, order[first : first + width] if stage < 0.7 * stages else order)
            self._owed += effort // stages + SLICE // 50
            if self._owed >= SLICE:
                self._owed -= SLICE
                yield

    def fitness(self) -> tuple[float, float]:
        """Of the present plan; less is better."""
        ends, tally = self.schedule.lines["end"], self.tally
        span = max(ends.max(), tally.span) * self.problem.has_span
        return (math.inf if clashes(self.schedule) else span), tally.cost + tally.spread * ends.sum()

    def _outs(self) -> Ints:
        return self.schedule.batches["end"][self.schedule.places["batch"]]

    def _step(self, temperature: float, effort: int, focus: Ints) -> None:
        rank_lots(self.schedule, BY_OUT, self._outs())
        finds = self.finds._replace(known=self.run.incumbent.points())
        ledger = finds.ledger[0]
        ledger.found, ledger.wait = 0, NEVER
        anneal(self.schedule, finds, self.menu, focus, float(temperature * self.unit), effort)
        for table in finds.tables[: ledger.found]:
            self.run.incumbent.offer(Timetable(*table))
