"""A shop as a calendar of cells. Every plan of the shop is still a plan there, and costs no more.

Moments and lengths are all rounded down to cells. A batch keeps the cell of its end, so it starts no earlier
than its rounded start; and it costs the least that any end within the cell would.
"""

import numpy as np

from solver.bounds.calendar import CURSOR, KIND, LOT, RECIPE, Calendar
from solver.bounds.knapsack import coarsened
from solver.bounds.pool import lengths_of
from solver.compiled import NEVER, Ints, Problem, Records, records

MOST_ROOM = 200
MOST_SETUPS = 40


class Coarse:
    """Lots too short for one cell are left out; they count with what they cost alone."""

    def __init__(self, problem: Problem, cell: int, horizon: int) -> None:
        data = problem.data
        self.problem, self.cell = problem, cell
        kept = np.flatnonzero(lengths_of(problem) >= cell)
        self.order = kept[np.lexsort((data.lots.time[kept], data.lots.recipe[kept]))]
        self.left_out_cost = float(
            np.delete(data.lots.late_weight * np.maximum(problem.alone.earliest_out - data.lots.due, 0), kept).sum()
        )
        # A pin, or a lot that is left out, would change what an oven is set up for.
        self.changes = len(kept) == len(data.lots) and not len(problem.pins) and len(data.changeover) <= MOST_SETUPS
        self.first = int(max(data.ovens.available.min(), data.lots.release.min() - data.changeover.max())) // cell
        self.cells = max(1, horizon // cell - self.first)
        self.calendar = self._calendar()

    def end_of(self, cells: int) -> int:
        """The first tick of that cell."""
        return (self.first + cells) * self.cell

    def confine(self, lots: Records, earliest: Ints, latest: Ints) -> None:
        """Lets the lots end only between these ticks."""
        past = np.maximum(earliest, (self.cells + 1) * self.cell)
        beyond = lots["late_weight"] * np.maximum(past - lots["due"], 0)
        lots["alone"], lots["latest"] = earliest, latest
        lots["beyond"] = np.where((past > latest) | self.problem.has_span, np.inf, beyond)

    def _calendar(self) -> Calendar:
        data, cell, cells = self.problem.data, self.cell, self.cells
        capacities = data.ovens.capacity.tolist()
        size, rooms = coarsened(data.lots.demand[self.order], capacities, MOST_ROOM)
        lots = self._lots(size)
        ovens, copies = self._kinds()
        kinds, specs = records(len(ovens), KIND), data.ovens[ovens]
        kinds.copies, kinds.room, kinds.setup = copies, np.array(rooms)[ovens], specs.setup * self.changes
        kinds.available = np.clip(specs.available // cell - self.first, 0, cells + 1)
        source = data.lots[self.order]
        starts = np.flatnonzero(np.diff(source.recipe, prepend=-1))
        recipes = records(len(starts), RECIPE)
        recipes.first, recipes.last = starts, np.r_[starts[1:], len(lots)]
        recipes.setup = source.setup[starts] * self.changes
        changeover = data.changeover // cell if self.changes else np.zeros((1, 1), np.int64)
        cursor, most, by_cell = (
            records(1, CURSOR),
            int((recipes.last - recipes.first).max()) + 1,
            (cells + 1, len(changeover)),
        )
        cursor.horizon, cursor.cell, cursor.makespan = cells, cell, self.problem.has_span
        return Calendar(
            lots=lots,
            kinds=kinds,
            recipes=recipes,
            allowed=np.ascontiguousarray(data.allowed[self.order][:, ovens].T),
            length=np.maximum(1, (lots.time + specs.load_time[:, None]) // cell),
            opens=np.array([self._opens(oven) for oven in ovens]),
            changeover=changeover,
            best=np.zeros(by_cell),
            entry=np.zeros(by_cell),
            came=np.zeros((3, *by_cell), np.int64),
            ends=np.zeros((2, 3, len(lots))),
            earned=np.zeros(cells + 1),
            tables=np.zeros((2, most, max(rooms) + 1)),
            items=np.zeros((2, most), np.int64),
            shortlist=np.zeros(len(lots), np.int64),
            profits=np.zeros(most),
            cursor=cursor,
        )

    def _lots(self, size: Ints) -> Records:
        source, origin = self.problem.data.lots[self.order], self.end_of(0)
        lots = records(len(source), LOT)
        lots.demand, lots.time, lots.max_time = size, source.time, source.max_time
        lots.release, lots.due = source.release // self.cell - self.first, source.due - origin
        lots.alone, lots.late_weight, lots.early_weight = (
            self.problem.alone.earliest_out[self.order] - origin,
            source.late_weight,
            source.early_weight,
        )
        self.confine(lots, lots.alone, np.full(len(lots), NEVER))
        return lots

    def _kinds(self) -> tuple[list[int], list[int]]:
        """One oven of each kind, and how many there are."""
        data = self.problem.data
        alike: dict[tuple[object, ...], list[int]] = {}
        for index, oven in enumerate(data.ovens):
            traits = oven.capacity, oven.load_time, oven.available, oven.setup
            alike.setdefault((*traits, data.allowed[:, index].tobytes(), self._opens(index).tobytes()), []).append(
                index
            )
        return [ovens[0] for ovens in alike.values()], [*map(len, alike.values())]

    def _opens(self, oven: int) -> Ints:
        data = self.problem.data
        pins: Records = self.problem.pins
        stops, pins = data.stops[data.ovens[oven].first_stop : data.ovens[oven].last_stop], pins[pins.oven == oven]
        starts, ends = (np.r_[stops[name], pins[name]] // self.cell - self.first for name in ("start", "end"))
        opens = np.zeros(self.cells + 3, np.int64)
        np.maximum.at(opens, np.clip(starts + 1, 0, self.cells + 2), ends)
        return np.maximum.accumulate(opens)


def choose_cell(problem: Problem, least: float) -> int:
    """Of the cells from `least` ticks to twice that, the one that loses least of the batches' lengths."""
    if least <= 1:
        return 1
    data = problem.data
    lengths = np.add.outer(data.lots.time[:: 1 + len(data.lots) // 200], np.unique(data.ovens.load_time)).ravel()
    common = np.gcd.reduce(lengths) // np.arange(1, 13)
    cells = np.unique(np.r_[np.ceil(least * np.linspace(1, 2, 200)).astype(np.int64), common[common >= least]])
    return int(cells[((lengths % cells[:, None]).mean(axis=1) + 0.1 * cells).argmin()])
