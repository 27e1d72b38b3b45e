"""Turns a shop into a time-indexed network. Every plan of the shop is still a plan there, and costs no more.

Moments and lengths are all rounded down to cells. A batch keeps the cell of its end, so it starts no earlier than its
rounded start, and it costs the least that any end within the cell would. This is the one place where the network's
coarse sizes, cycles and stops are derived from the shop's.
"""

from collections import defaultdict

import numpy as np

from solver.bounds.knapsack import coarsened
from solver.bounds.pool import shortest_cycles
from solver.bounds.time_indexed.network import EndSums, Network, NetworkLot, OvenKind, RecipeLots, Sweep
from solver.bounds.time_indexed.settings import SETTINGS
from solver.compiled import NEVER, Ints, Problem, RecordArray
from solver.model import Scope, features

# One path stands for all ovens that are alike. In any other shop each oven gets its own.
ALIKE_OVENS = Scope(
    {
        features.SEVERAL_OVENS: "Ovens are alike only with the same capacity, cycles and first free moment.",
        features.ALLOWED_OVENS: "Ovens are alike only if the same lots may use them.",
        features.PINS: "Ovens are alike only if the same cells are blocked.",
        features.DOWNTIME: "Ovens are alike only if the same cells are blocked.",
        features.CHANGEOVERS: "All ovens share one table, and are alike only if they start with the same setup.",
        features.SEVERAL_RECIPES: "A lot's recipe is the same in every oven.",
        features.MAX_OVEN_TIME: "A lot's limit is the same in every oven.",
        features.RELEASES: "A lot's release is the same for every oven.",
    }
)


class CoarseShop:
    """A problem's network, and the way back from its cells and lots to the problem's.

    Lots that are too short for one cell are left out, and count with what they cost alone.
    """

    def __init__(self, problem: Problem, cell_ticks: int, horizon: int) -> None:
        """The network reaches to the tick `horizon`. At least one lot must be as long as a cell."""
        data = problem.data
        self.problem = problem
        self.cell_ticks = cell_ticks

        kept = np.flatnonzero(shortest_cycles(problem) >= cell_ticks)
        # The problem's index of each of the network's lots.
        self.order = kept[np.lexsort((data.lots.time[kept], data.lots.recipe[kept]))]
        self.left_out_cost = float(np.delete(problem.alone.least_cost, kept).sum())
        # A pin, or a lot that is left out, would change what an oven is set up for without the network knowing.
        has_all_batches = len(kept) == len(data.lots) and not len(problem.pins)
        self._keeps_changeovers = has_all_batches and len(data.changeover) <= SETTINGS.most_setups

        begin = max(data.ovens.available.min(), data.lots.release.min() - data.changeover.max())
        self._origin_cell = int(begin) // cell_ticks
        self.last_cell = max(1, self.cell_of(horizon))
        self.network = self._network()
        earliest_out = problem.alone.earliest_out[self.order] - self.first_tick_of(0)
        self.confine(earliest_out, np.full(len(kept), NEVER))

    def cell_of(self, tick: float) -> int:
        """The network's cell that holds this tick of the problem."""
        return int(tick // self.cell_ticks) - self._origin_cell

    def first_tick_of(self, cell: int) -> int:
        """The problem's tick at which this cell of the network begins."""
        return (self._origin_cell + cell) * self.cell_ticks

    def confine(self, earliest_out: Ints, latest_out: Ints) -> None:
        """Lets the network's lots end only between these ticks, which count from its origin."""
        lots = self.network.lots
        lots.earliest_out[:] = earliest_out
        lots.latest_out[:] = latest_out
        past_horizon = np.maximum(earliest_out, (self.last_cell + 1) * self.cell_ticks)
        # From some moment on, a lot is cheapest at that moment or at its due date, whichever is later.
        cheapest_out = self.problem.data.lots.due.copy()
        cheapest_out[self.order] = np.maximum(past_horizon, lots.due) + self.first_tick_of(0)
        costs = self.problem.costs(cheapest_out)[self.order]
        is_barred = (past_horizon > latest_out) | self.problem.has_span
        lots.cost_past_horizon[:] = np.where(is_barred, np.inf, costs)

    def _network(self) -> Network:
        data = self.problem.data
        sizes, rooms = coarsened(data.lots.demand[self.order], data.ovens.capacity.tolist(), SETTINGS.most_room)
        groups = self._alike_ovens()
        ovens = np.array([group[0] for group in groups])
        cycles = self.problem.alone.cycles[self.order][:, ovens].T
        recipes = self._recipes()
        changeover = data.changeover // self.cell_ticks if self._keeps_changeovers else np.zeros((1, 1), np.int64)

        lots = len(self.order)
        nodes = (self.last_cell + 1, len(changeover))
        rows = int((recipes.last - recipes.first).max()) + 1
        table = (rows, max(rooms) + 1)
        return Network(
            lots=self._lots(sizes),
            kinds=self._kinds(groups, rooms),
            recipes=recipes,
            allowed=np.ascontiguousarray(data.allowed[self.order][:, ovens].T),
            cycle=np.ascontiguousarray(np.maximum(1, cycles // self.cell_ticks)),
            earliest_start=np.array([self._earliest_starts(oven) for oven in ovens]),
            changeover=changeover,
            free_profit=np.zeros(nodes),
            ready_profit=np.zeros(nodes),
            last_recipe=np.zeros(nodes, np.int64),
            last_longest=np.zeros(nodes, np.int64),
            setup_before=np.zeros(nodes, np.int64),
            earned=np.zeros(self.last_cell + 1),
            ends=EndSums.array(lots),
            mean_ends=EndSums.array(lots),
            shortlist=np.zeros(lots, np.int64),
            item_lot=np.zeros(rows, np.int64),
            item_profit=np.zeros(rows),
            estimate_table=np.zeros(table),
            exact_table=np.zeros(table),
            exact_lot=np.zeros(rows, np.int64),
            sweep=self._sweep(),
        )

    def _lots(self, sizes: Ints) -> RecordArray[NetworkLot]:
        """Without the fields that `confine` sets."""
        source = self.problem.data.lots.take(self.order)
        lots = NetworkLot.array(len(source))
        lots.demand[:] = sizes
        lots.time[:] = source.time
        lots.max_time[:] = source.max_time
        lots.release[:] = self._cells_of(source.release)
        lots.due[:] = source.due - self.first_tick_of(0)
        lots.late_weight[:] = source.late_weight
        lots.early_weight[:] = source.early_weight
        return lots

    def _kinds(self, groups: list[list[int]], rooms: list[int]) -> RecordArray[OvenKind]:
        ovens = self.problem.data.ovens.take(np.array([group[0] for group in groups]))
        kinds = OvenKind.array(len(groups))
        kinds.copies[:] = [len(group) for group in groups]
        kinds.room[:] = [rooms[group[0]] for group in groups]
        kinds.available[:] = np.clip(self._cells_of(ovens.available), 0, self.last_cell + 1)
        kinds.setup[:] = ovens.setup if self._keeps_changeovers else 0
        return kinds

    def _recipes(self) -> RecordArray[RecipeLots]:
        lots = self.problem.data.lots.take(self.order)
        firsts = np.flatnonzero(np.diff(lots.recipe, prepend=-1))
        recipes = RecipeLots.array(len(firsts))
        recipes.first[:] = firsts
        recipes.last[:] = np.r_[firsts[1:], len(lots)]
        recipes.setup[:] = lots.setup[firsts] if self._keeps_changeovers else 0
        return recipes

    def _sweep(self) -> RecordArray[Sweep]:
        sweep = Sweep.array(1)
        sweep[0].horizon = self.last_cell
        sweep[0].cell_ticks = self.cell_ticks
        sweep[0].for_makespan = self.problem.has_span
        return sweep

    def _alike_ovens(self) -> list[list[int]]:
        """The ovens' indices, kind by kind."""
        data = self.problem.data
        if not ALIKE_OVENS.covers(self.problem.shop):
            return [[index] for index in range(len(data.ovens))]
        groups = defaultdict(list)
        for index, oven in enumerate(data.ovens):
            traits = (
                oven.capacity,
                oven.available,
                oven.setup,
                self.problem.alone.cycles[:, index].tobytes(),
                data.allowed[:, index].tobytes(),
                self._earliest_starts(index).tobytes(),
            )
            groups[traits].append(index)
        return list(groups.values())

    def _earliest_starts(self, oven_index: int) -> Ints:
        """By cell: whatever ends after a stop or a pinned batch has begun must begin after that is over."""
        data = self.problem.data
        pins = self.problem.pins
        oven = data.ovens[oven_index]
        own_stops = data.stops.take(np.arange(oven.first_stop, oven.last_stop))
        own_pins = pins.take(np.flatnonzero(pins.oven == oven_index))
        starts = self._cells_of(np.r_[own_stops.start, own_pins.start])
        ends = self._cells_of(np.r_[own_stops.end, own_pins.end])
        # Changeovers look one cell past the last. The cell after that takes the stops that begin too late to matter.
        spare_cell = self.last_cell + 2
        earliest = np.zeros(spare_cell + 1, np.int64)
        np.maximum.at(earliest, np.clip(starts + 1, 0, spare_cell), ends)
        return np.maximum.accumulate(earliest)

    def _cells_of(self, ticks: Ints) -> Ints:
        return ticks // self.cell_ticks - self._origin_cell


def choose_cell(problem: Problem, least: float) -> int:
    """A length of cell, from about `least` ticks, that is short and loses little when cycles are rounded down to it."""
    if least <= 1:
        return 1
    sample = problem.alone.cycles[:: 1 + len(problem.lots) // SETTINGS.sampled_lots]
    cycles = np.unique(sample, axis=1).ravel()  # Ovens with the same cycles count once.
    evenly_spaced = np.ceil(least * np.linspace(1, 2, SETTINGS.tried_lengths)).astype(np.int64)
    parts = np.gcd.reduce(cycles) // np.arange(1, SETTINGS.most_parts + 1)
    lengths = np.unique(np.r_[evenly_spaced, parts[parts >= least]])
    mean_loss = (cycles % lengths[:, None]).mean(axis=1)
    return int(lengths[(mean_loss + SETTINGS.length_penalty * lengths).argmin()])
