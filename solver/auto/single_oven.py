"""`auto` for a single oven whose lots are all ready, with total completion time, makespan or one due date."""

import threading

import numpy as np

from solver.bounds import (
    ALL_ARCS,
    ascend_paths,
    new_ascent,
    new_paths,
    parallel_machine_bound,
    prices_from,
    safe_bound,
    steps_a_slice,
)
from solver.compiled import Flags, Floats, Group, SingleOven
from solver.exact import PathMaster, PathTree, columns_of
from solver.running import Run, Worker
from solver.search import EARLY, Layout, Retimer, dive, first_layout, lay_out, layout_of, reheat, timetable_of, window

WHOLE = 250  # lots that are still planned anew all at once
PROVABLE = 110  # lots for which branching pays within seconds
POOLED_PLANS = 30


class SingleOvenSearch:
    """What its workers share: the best layout, the prices, and a pool of good plans."""

    def __init__(self, run: Run, equal_weights: bool) -> None:
        self.run, self.oven = run, SingleOven(run.problem)
        self.equal_weights = equal_weights
        self.prices: Floats | None = None
        self.pool: dict[float, Layout] = {}
        self._lock = threading.Lock()
        retimer = Retimer(run)
        self.best = first_layout(self.oven)
        retimer.offer(timetable_of(self.oven, self.best))
        # A layout puts a plan's batches in their best order, so it can be better than the plan that it came from.
        self.keep(layout_of(self.oven, run.incumbent.front[0].table), retimer)
        if equal_weights and not self.oven.rent:
            run.incumbent.raise_bound(cost=parallel_machine_bound(self.oven))

    @property
    def fits(self) -> bool:
        """Whether there is time for the best layout's early batches, which the search takes for granted."""
        best = self.best  # read once: another worker may replace it
        early = best.length[best.side == EARLY].sum()
        return not self.oven.two_sided or self.oven.ready + early <= self.oven.lots["due"][0]

    def keep(self, layout: Layout, retimer: Retimer) -> None:
        """The one way to a new best layout, so that the board gets every one."""
        with self._lock:
            is_better = layout.cost < self.best.cost
            if layout.cost <= self.best.cost:
                self.best = layout
        if is_better:
            retimer.offer(timetable_of(self.oven, layout))

    def prove(self, random: np.random.Generator) -> Worker:
        """The path bound, and then what closes the gap."""
        run, oven = self.run, self.oven
        if not (self.equal_weights and (paths := new_paths(oven))):
            return
        if oven.count <= WHOLE:
            best = self.best
            self.keep(reheat(oven, best, _everything(best), 0.1, 1000, random), Retimer(run))
        prices = prices_from(oven, oven.groups(timetable_of(oven, self.best)))
        for factor in (0.1, 0.01):
            ascent = new_ascent(prices, factor=factor)
            while ascent.state[0].factor > 1e-5 and ascent.state[0].steps < 3000:
                ascent.state.target = self.best.cost / (oven.rent or oven.lots.late_weight[0])
                ascend_paths(paths, ALL_ARCS, ascent, min(1500, steps_a_slice(paths)), ascent.state[0].target)
                run.incumbent.raise_bound(*oven.score(np.ceil(safe_bound(ascent) - 1e-6)))
                yield
            self.prices = prices = ascent.centre
        if oven.count > WHOLE or oven.rent:  # where the order is free, branching on positions is futile
            return
        tree = PathTree(run, oven, paths, prices)
        if oven.count > 30:
            yield from run.within(run.left / 10, self.improve(random))
        provable = oven.count <= PROVABLE * max(1, run.budget / 5) ** 0.25
        if provable:
            yield from run.within(run.left / 10, tree.search())
        yield from tree.solve_root(run.left * 0.6)
        if provable:
            yield from tree.search()

    def improve(self, random: np.random.Generator, recombine: bool = False) -> Worker:
        """Plans a window of the best layout anew, or all of it, by a dive or by annealing; then polishes that."""
        run, oven, retimer = self.run, self.oven, Retimer(self.run)
        paths = new_paths(oven) if self.equal_weights else None
        next_mix = run.spent + run.left * 0.35
        while True:
            anew = oven.count <= WHOLE and random.random() < 0.5
            layout = self.best
            inside = _everything(layout) if anew else window(layout, int(30 * 4 ** random.random()), random)
            if paths and self.prices is not None and random.random() < 0.6:
                layout = yield from dive(oven, paths, self.prices, layout, inside, random)
            else:
                heat = (0.1 + 3 / oven.count**1.5) * 3 ** random.uniform(-1, 0.7)
                layout = reheat(oven, layout, inside, heat, 3000, random)
                yield
            if oven.count <= WHOLE:
                for lots in (oven.count, oven.count // 2, oven.count // 2)[: 3 if anew else 1]:
                    polished = reheat(oven, layout, window(layout, max(1, lots), random), 0.012, 500, random)
                    layout = min(polished, layout, key=lambda each: each.cost)
                    yield
                self.pool[layout.cost] = layout
            self.keep(layout, retimer)
            if recombine and self.equal_weights and not oven.rent and self.pool and run.spent > next_mix:
                yield from self._recombine(retimer)
                next_mix = run.spent + max(0.2, run.left * 0.35)

    def _recombine(self, retimer: Retimer) -> Worker:
        """The best path through the batches of the best plans."""
        oven, best = self.oven, self.best
        plans = sorted([*self.pool.values()], key=lambda layout: layout.cost)[:POOLED_PLANS]
        self.pool = {layout.cost: layout for layout in plans}
        start, *others = (columns_of(oven.groups(timetable_of(oven, layout))) for layout in (best, *plans))
        master = PathMaster(self.run, oven)
        master.add(start)
        master.add(column for columns in others for column in columns)

        def found(groups: list[Group]) -> None:
            early = np.cumsum([0, *map(len, groups)])[:-1] < oven.two_sided * oven.count / 2
            batch = oven.timetable_of(groups).out[oven.order]
            self.keep(lay_out(oven, batch, early[batch].astype(np.int64)), retimer)

        yield from master.branch(self.run.budget * 0.12, found, start)


def _everything(layout: Layout) -> Flags:
    return np.ones(len(layout.side), np.bool_)
