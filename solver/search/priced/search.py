"""Ever wider beam searches by the bound's prices, each followed by a mild annealing.

Annealing is good at which lots share a batch, and slow at the order and the lengths of the batches. Where the bound is
close, its prices know those.
"""

from collections.abc import Generator

from solver.compiled import Floats, Timetable
from solver.running import SECONDS_A_SLICE, Run, Worker
from solver.search.priced.beam import beam_search
from solver.search.priced.outlook import Outlook, new_outlook, sweep_back
from solver.search.priced.settings import SETTINGS
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.population import Population


def search_by_prices(population: Population, annealer: Annealer, prices: Floats, seconds: float) -> Worker:
    """Adds its plans to the population, for about so long."""
    run = population.run
    if _suits(run):
        passes = _widen(population, annealer, prices, run.spent + seconds)
        yield from run.within(seconds * SETTINGS.overtime, passes)


def _suits(run: Run) -> bool:
    """It plans every batch as early as it can be, so being early must cost nothing."""
    data = run.problem.data
    if data.lots.early_weight.any() or not run.incumbent.is_whole:
        return False
    is_close = run.incumbent.bound.cost > (1 - SETTINGS.widest_gap) * run.incumbent.best.cost
    return is_close and len(data.lots) <= SETTINGS.most_lots and len(data.changeover) <= SETTINGS.most_setups


def _widen(population: Population, annealer: Annealer, prices: Floats, until: float) -> Worker:
    run = population.run
    lots = len(run.problem.lots)
    widest = min(SETTINGS.width_a_pair_of_lots * lots**2, SETTINGS.most_places / lots)
    outlook = yield from _look_ahead(run, prices)
    width = SETTINGS.first_width
    while True:
        began = run.spent
        table = yield from beam_search(run.problem, outlook, width, annealer.random)
        pass_seconds = max(run.spent - began, SECONDS_A_SLICE)
        if table:
            yield from _polish(population, annealer, table)
        widening = _widening(min((until - run.spent) / pass_seconds, widest / width))
        if widening < SETTINGS.least_widening:
            return
        width = int(width * widening)


def _widening(affordable: float) -> float:
    """One wide pass is worth more than two of middling width, so the last takes all that is left."""
    return affordable if affordable < SETTINGS.last_widening else SETTINGS.widening


def _polish(population: Population, annealer: Annealer, table: Timetable) -> Worker:
    annealer.forbid_overload()
    annealer.aim()
    for heat in SETTINGS.polish_heats:
        if annealer.offer(table):
            effort = SETTINGS.polish_a_lot * len(table.out)
            yield from annealer.anneal(effort, heat, cold=heat / SETTINGS.polish_span)
            population.admit(annealer)


def _look_ahead(run: Run, prices: Floats) -> Generator[None, None, Outlook]:
    outlook = new_outlook(run.problem, prices, int(run.incumbent.front[0].table.out.max()))
    settled = len(outlook.regret) - 1
    while settled:
        settled = sweep_back(outlook, settled, SETTINGS.slice_effort)
        yield
    return outlook
