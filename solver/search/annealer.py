"""Drives the annealing kernel: what it aims at, how it cools, and when it starts again."""

import numpy as np

from solver.compiled.floor import NEVER, Timetable
from solver.compiled.jit import Ints
from solver.running.run import Run, Worker
from solver.search import anneal as moves
from solver.search.anneal import anneal, new_finds
from solver.search.schedule import BY_OUT, rank_lots
from solver.search.timer import Timer

SLICE = 200_000  # batches timed


class Annealer(Timer):
    def __init__(self, run: Run, random: np.random.Generator) -> None:
        super().__init__(run, random)
        self.random, problem = random, self.problem
        self.finds = new_finds(len(problem.lots))
        ledger = self.finds.ledger[0]
        ledger.span_counts, ledger.cost_counts = problem.has_span, problem.cost_measure is not None
        ledger.least_span = max(problem.pinned_span, problem.reserved_span)
        ledger.pause = 0 if len(problem.lots) <= 500 else 4 * len(problem.lots)
        self.menu = self._menu()
        self.unit = 1.0
        if problem.cost_measure:
            self.aim_at_cost()
        else:
            self.aim_at_span()

    def aim_at_cost(self, cap: int = NEVER) -> None:
        """The least cost among plans whose ovens end by `cap`."""
        lots, tally = self.problem.floor.lots, self.tally
        weight = max(float(np.mean(np.maximum(lots.late, lots.early))), 1e-9)
        self.unit = weight * float(lots.time.mean())
        tally.cap, tally.chase, tally.spread, tally.packing = cap, False, 0, 0
        tally.overrun = 0 if cap == NEVER else weight * len(lots) ** 0.5 * 4

    def aim_at_span(self) -> None:
        problem, tally = self.problem, self.tally
        weight = max(float(problem.floor.lots.late.sum()), 1.0) * (20 if problem.cost_measure else 1)
        self.unit = weight * float(problem.floor.lots.time.mean()) * 0.15
        tally.cap, tally.chase = min(NEVER, self.run.board.best.span - 1), True
        tally.overrun, tally.spread = weight, weight * 0.5
        tally.packing = 0 if problem.cost_measure else 0.3

    def cool(self, seconds: float, hot: float, cold: float) -> Worker:
        """One cooling, between temperatures given in shares of what a typical batch's delay costs a lot."""
        began = self.run.spent
        while (done := (self.run.spent - began) / seconds) < 1:
            self.step(hot * (cold / hot) ** done)
            yield

    def step(self, temperature: float, effort: int = SLICE) -> None:
        board, schedule = self.run.board, self.schedule
        rank_lots(schedule, BY_OUT, schedule.batches.end[schedule.places.batch])
        finds = self.finds._replace(known=board.points())
        ledger = finds.ledger[0]
        ledger.found, ledger.wait = 0, NEVER
        anneal(schedule, finds, self.menu, temperature * self.unit, effort)
        for table in finds.tables[: ledger.found]:
            board.offer(Timetable(*table))

    def _menu(self) -> Ints:
        floor = self.problem.floor
        shares = {moves.EXCHANGE: 10, moves.SPLIT: 3, moves.MERGE: 1, moves.MOVE: 2, moves.SWAP: 2}
        if len(floor.ovens) > 1:
            shares[moves.RUNS] = 2
        return np.repeat(list(shares), list(shares.values()))
