"""Drives the annealing kernel: what it aims at, and how it cools."""

import math
from collections.abc import Generator

import numpy as np

from solver.compiled import NEVER, Ints, ShopData, Timetable
from solver.running import Run, Worker
from solver.search.sequences.anneal import move_menu, new_finds, try_moves
from solver.search.sequences.retimer import Retimer
from solver.search.sequences.schedule import rank_lots
from solver.search.sequences.settings import ANNEALING, COHORT, OVERLOAD, TIDYING
from solver.search.sequences.transfer import load, runs_into_pin

TINY_WEIGHT = 1e-9  # keeps temperatures above 0 where no lot has a weight


class Annealer(Retimer):
    """Improves the plan that it was last offered, and passes every better one on to the run."""

    def __init__(self, run: Run, random: np.random.Generator) -> None:
        super().__init__(run, random)
        problem = self.problem
        lots = problem.data.lots
        self.random = random
        self.menu = move_menu(len(problem.data.ovens))
        self.finds = new_finds(len(lots))
        log = self.finds.log[0]
        log.span_counts = problem.has_span
        log.cost_counts = problem.cost_measure is not None
        log.least_span = max(problem.pinned_span, problem.reserved_span)
        log.pause = ANNEALING.pause_a_lot * len(lots) if len(lots) > ANNEALING.pause_from_lots else 0

        self._mean_time = float(lots.time.mean())
        self._mean_weight = float(np.mean(np.maximum(lots.late_weight, lots.early_weight)))
        self._mean_weight += _mean_price(problem.data) / self._mean_time
        self.temperature_unit = 1.0
        self.cold = ANNEALING.cold if problem.cost_measure else ANNEALING.cold_for_span
        if problem.two_stage:
            station_share = 2 * lots.finishing.mean() / self._mean_time
            self.cold *= float(np.clip(station_share, ANNEALING.least_cold_for_station, 1))
        self._effort_since_yield = 0
        self.aim()

    def aim(self) -> None:
        """At the objective; of a front, at its least cost."""
        if self.problem.cost_measure:
            self.aim_at_cost()
            return
        # Ovens that end past the cap are pulled in. Just short of the best plan that pull is often too weak, so the
        # cap is drawn from between the plan and the bound.
        incumbent = self.run.incumbent
        best = incumbent.best.span
        gap = best - incumbent.bound.span
        state = self.state
        state.cap = NEVER if math.isinf(gap) else int(best - 1 - gap * self.random.random() ** 2)
        state.tighten_cap = True
        state.overrun = 1
        state.spread = ANNEALING.span_spread
        state.packing = ANNEALING.span_packing
        self.temperature_unit = ANNEALING.span_unit * self._mean_time

    def aim_at_cost(self, cap: int = NEVER) -> None:
        """At the least cost among plans whose ovens end by `cap`."""
        weight = max(self._mean_weight, TINY_WEIGHT)
        self.temperature_unit = weight * self._mean_time
        self.state.cap = cap
        self.state.overrun = 0 if cap == NEVER else ANNEALING.front_overrun * weight * math.sqrt(len(self.problem.lots))

    def aim_at_room(self) -> None:
        """At fewer unplanned lots, whatever that costs. To get one lot in, another often has to leave for a while."""
        self.temperature_unit = ANNEALING.unplanned_unit * self.state.unplanned_cost

    def aim_at_oven_time(self, price: float, finish: int) -> None:
        """At less oven time and an earlier `finish`, at no loss to the objective.

        `price` is what a tick of oven time costs, as a share of what a typical lot's waiting for it does.
        """
        weight = self._mean_weight or 1.0
        state = self.state
        state.oven_price = price * weight
        state.packing = TIDYING.packing * state.oven_price
        state.tighten_cap = False
        self.temperature_unit = state.oven_price * self._mean_time
        self.cold = TIDYING.cold
        if self.problem.has_span:
            state.cap = finish
            state.overrun = weight * len(self.problem.lots)
            state.spread = 0
        else:
            state.cap = finish - 1
            state.overrun = TIDYING.overrun * state.oven_price
            state.spread = TIDYING.spread * state.oven_price

    def anneal_for(self, seconds: float, hot: float, cold: float) -> Worker:
        """Cools the whole plan over so much of the run's time."""
        every_lot = np.arange(len(self.problem.lots))
        began = self.run.spent
        while (progress := (self.run.spent - began) / seconds) < 1:
            self._try_moves(hot * (cold / hot) ** progress, ANNEALING.slice_effort, every_lot)
            yield

    def anneal(self, effort: int, hot: float, window: float = 1, cold: float | None = None) -> Worker:
        """Cools with a given effort. `window` is the share of the lots, neighbours in time, that moves start from.

        It ends at `cold`, or else at the annealer's own last temperature.
        """
        by_out = np.argsort(self._outs())
        lots = len(by_out)
        width = max(1, round(window * lots))
        first = np.clip(self.random.integers(-width // 2, lots - width // 2), 0, lots - width)
        stages = max(ANNEALING.fewest_stages, effort // ANNEALING.slice_effort)
        cold = cold or self.cold
        temperatures = [*np.geomspace(hot, cold, stages), cold / ANNEALING.last_stage_colder]
        for stage, temperature in enumerate(temperatures):
            # In the end, what the heat has pushed out of the window must settle too.
            focus = by_out[first : first + width] if stage < ANNEALING.windowed_stages * stages else by_out
            self._try_moves(temperature, effort // stages, focus)
            yield from self._count(effort // stages)

    def hold(self, temperature: float, effort: int) -> Generator[None, None, float]:
        """Keeps the whole plan at one temperature. Returns its mean cost."""
        every_lot = np.arange(len(self.problem.lots))
        samples = max(COHORT.samples, effort // ANNEALING.slice_effort)
        total = 0.0
        for _ in range(samples):
            self._try_moves(temperature, effort // samples, every_lot)
            total += self.state.cost
            yield from self._count(effort // samples)
        return total / samples

    def allow_overload(self, temperature: float, share: float) -> None:
        """From the next plan on, batches may hold too much. Prices move so that about this share of them do."""
        state = self.state
        lots = self.problem.data.lots
        mean_size = max(1.0, float(lots.demand.mean()))
        price = temperature * self.temperature_unit / mean_size
        prices = self.schedule.room_prices
        if not state.most_overload:
            prices[:] = price
            last_out = self.run.incumbent.front[0].table.out.max()
            state.periods_a_tick = prices.shape[1] / max(1, last_out)
        state.most_overload = int(OVERLOAD.most_lots * mean_size)
        state.price_rise = math.exp(OVERLOAD.pace * (1 - share))
        state.price_fall = math.exp(-OVERLOAD.pace * share)
        state.least_price = OVERLOAD.least_price * price
        state.highest_price = OVERLOAD.highest_price * price
        state.renewal_effort = OVERLOAD.renewal_a_lot * len(lots)

    def forbid_overload(self) -> None:
        """From the next plan on."""
        self.state.most_overload = 0
        self.state.leeway = 0

    def finish(self, table: Timetable, temperature: float) -> Generator[None, None, bool]:
        """Cools a plan that may be overloaded to its end, with rising prices of room. False if it stays overloaded."""
        self.allow_overload(temperature, OVERLOAD.last_share)
        if not load(self.schedule, table, keep_times=True):
            return False
        yield from self.anneal(COHORT.finish_a_lot * len(table.out), temperature)
        return not self.state.overloaded_count

    def _count(self, effort: int) -> Worker:
        """Yields if this call of the kernel has completed a slice."""
        self._effort_since_yield += effort + ANNEALING.call_effort
        if self._effort_since_yield >= ANNEALING.slice_effort:
            self._effort_since_yield -= ANNEALING.slice_effort
            yield

    def fitness(self) -> tuple[float, float, float]:
        """The present plan's unplanned lots, makespan and value; less is better."""
        ends = self.schedule.sequences.end
        value = self.state.cost + self.state.spread * ends.sum()
        if runs_into_pin(self.schedule):
            return math.inf, math.inf, value
        unplanned = round(self.state.cost / self.state.unplanned_cost)
        return unplanned, max(ends.max(), self.state.span) if self.problem.has_span else 0, value

    def _outs(self) -> Ints:
        return self.schedule.batches.end[self.schedule.places.batch]

    def _try_moves(self, temperature: float, effort: int, focus: Ints) -> None:
        rank_lots(self.problem.data, self.schedule.by_out, self._outs())
        front = self.run.incumbent.front
        unplanned_cost = self.state.unplanned_cost
        known = [(each.score.span, each.score.cost + each.unplanned * unplanned_cost) for each in front]
        finds = self.finds._replace(known=np.array(known, float).reshape(-1, 2))
        log = finds.log[0]
        log.most_cost = (front[0].unplanned + 1 / 2) * unplanned_cost if front else self.state.penalty / 2
        log.count = 0
        log.resume_at = NEVER
        try_moves(self.schedule, finds, self.menu, focus, float(temperature * self.temperature_unit), effort)
        for find in range(log.count):
            self.run.incumbent.offer(Timetable(finds.oven[find], finds.out[find], finds.finishing[find]))


def _mean_price(data: ShopData) -> float:
    """What a typical move puts at stake in money, beside the weights."""
    cycle = data.ovens.running_cost.mean() * data.lots.time.mean()
    return float(
        ANNEALING.fee_share * data.lots.fee.mean() + ANNEALING.price_share * (cycle + data.changeover_price.mean())
    )
