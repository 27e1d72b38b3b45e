"""Beam searches by the bound's prices, each followed by a mild annealing.

Annealing is good at which lots share a batch, and slow at the order and the lengths of the batches. Where the bound is
close, its prices know those.
"""

import math
from collections.abc import Generator

from solver.compiled import Floats, Timetable
from solver.running import SECONDS_A_SLICE, Run, Worker
from solver.search.priced.beam import beam_search
from solver.search.priced.outlook import Outlook, new_outlook, sweep_back
from solver.search.priced.settings import SETTINGS
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.population import Population


class PricedSearch:
    """One worker's passes. Their plans join the population."""

    def __init__(self, population: Population, annealer: Annealer) -> None:
        self._population = population
        self._annealer = annealer
        self._run = population.run
        lots = len(self._run.problem.lots)
        self._widest = min(SETTINGS.width_a_pair_of_lots * lots**2, SETTINGS.most_places / lots)
        self._prices: Floats | None = None
        self._least_cost = math.inf  # of its own plans, before they are annealed
        self._seconds_a_width = math.inf  # in the last pass

    def widen(self, prices: Floats, seconds: float) -> Worker:
        """Ever wider passes, for about so long."""
        run = self._run
        if _suits(run):
            self._prices = prices
            yield from run.within(seconds * SETTINGS.overtime, self._widen(prices, run.spent + seconds))

    def vary(self) -> Worker:
        """Passes with shaken prices, while they are quick and their plans keep up with the annealers'.

        Many prices give about the same bound, and each leads the beam past other plans.
        """
        run = self._run
        random = self._annealer.random
        width = max(SETTINGS.first_width, int(self._widest * SETTINGS.shaken_width))
        if self._prices is None or SETTINGS.fewest_shaken * width * self._seconds_a_width > run.left:
            return
        while self._is_within(SETTINGS.close_excess):
            factors = random.normal(1, SETTINGS.shake, len(self._prices)) * random.normal(1, SETTINGS.common_shake)
            outlook = yield from _look_ahead(run, self._prices * factors)
            yield from self._pass(outlook, width)

    def _widen(self, prices: Floats, ends: float) -> Worker:
        run = self._run
        outlook = yield from _look_ahead(run, prices)
        width = SETTINGS.first_width
        while True:
            yield from self._pass(outlook, width)
            if width >= SETTINGS.trial_width and not self._is_within(SETTINGS.hopeless_excess):
                return
            affordable_width = min((ends - run.spent) / self._seconds_a_width, self._widest)
            widening = _widening(affordable_width / width)
            if widening < SETTINGS.least_widening:
                return
            width = int(width * widening)

    def _pass(self, outlook: Outlook, width: int) -> Worker:
        run = self._run
        began = run.spent
        table = yield from beam_search(run.problem, outlook, width, self._annealer.random)
        self._seconds_a_width = max(run.spent - began, SECONDS_A_SLICE) / width
        if table:
            yield from self._polish(table)

    def _polish(self, table: Timetable) -> Worker:
        annealer = self._annealer
        annealer.forbid_overload()
        annealer.aim()
        for heat in SETTINGS.polish_heats:
            if annealer.offer(table):
                self._least_cost = min(self._least_cost, annealer.state.cost)
                effort = SETTINGS.polish_a_lot * len(table.out)
                yield from annealer.anneal(effort, heat, cold=heat / SETTINGS.polish_span)
                self._population.admit(annealer)

    def _is_within(self, excess: float) -> bool:
        """Whether its own best plan costs at most this share more than the run's."""
        return self._least_cost <= (1 + excess) * self._run.incumbent.best.cost


def _suits(run: Run) -> bool:
    data = run.problem.data
    if not run.incumbent.is_whole:
        return False
    is_close = run.incumbent.bound.cost > (1 - SETTINGS.widest_gap) * run.incumbent.best.cost
    return is_close and len(data.lots) <= SETTINGS.most_lots and len(data.changeover) <= SETTINGS.most_setups


def _widening(affordable: float) -> float:
    """One wide pass is worth more than two of middling width, so the last takes all that is left."""
    return affordable if affordable < SETTINGS.last_widening else SETTINGS.widening


def _look_ahead(run: Run, prices: Floats) -> Generator[None, None, Outlook]:
    outlook = new_outlook(run.problem, prices, int(run.incumbent.front[0].table.out.max()))
    settled = len(outlook.regret) - 1
    while settled:
        settled = sweep_back(outlook, settled, SETTINGS.slice_effort)
        yield
    return outlook
