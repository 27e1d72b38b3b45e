"""A shop and an objective in whole numbers: what a timetable scores, and the way back to a plan."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.compiled.data import NEVER, Timetable
from solver.compiled.encoding import Encoding
from solver.compiled.jit import Floats, Ints
from solver.compiled.reservations import reserve_station
from solver.compiled.scale import Scale
from solver.compiled.survey import LotsAlone, lot_costs, survey_lots
from solver.model import Objective, Shop, allowance
from solver.tables import FLOAT_NOISE, Batch, Finishing, Lot, Plan

TIME_DIGITS = 11  # a sum of two times is rounded to these, which takes the noise of floats out of it


class Score(NamedTuple):
    """A plan's value in ticks; 0 for what the objective ignores."""

    span: float  # the makespan
    cost: float  # of the lots that are not pinned


class TieBreak(NamedTuple):
    """What decides between plans that score the same, in ticks; less is better."""

    oven_time: int  # of the batches that are not pinned, and of all changeovers still to come
    finish: int


class Problem:
    """What every method and bound works on. Its lots are the shop's that are not pinned, in the shop's order."""

    def __init__(self, shop: Shop, objective: Objective, time: Scale | None = None) -> None:
        """Problems that are given the same `time` can share their timetables.

        Raises `InputError` if the pinned lots cannot all reach the station in time.
        """
        self.shop = shop
        self.objective = objective
        self.has_span = "makespan" in objective.measures
        self.cost_measure = objective.cost_measure
        self.reserved = reserve_station(shop) if objective.two_stage else ()

        self._encoding = encoding = Encoding(shop, objective, self.reserved, time)
        self.lots = encoding.lots
        self.two_stage = encoding.two_stage
        self.time = encoding.time
        self.weight = encoding.weight
        self.data = encoding.shop_data()
        self.pins = encoding.pins()
        self.station_stops = encoding.station_stops()

        self.pinned_span = int(self.time.down(pin.end for pin in shop.pins).max(initial=-NEVER))
        self.reserved_span = int(self.time.down(turn.end for turn in self.reserved).max(initial=-NEVER))
        self.pinned_cost = sum(self._cost(shop.lot[name], pin.end) for pin in shop.pins for name in pin.lots)

    @cached_property
    def alone(self) -> LotsAlone:
        """Each lot's cycles, earliest end and least cost, by the shared rules."""
        return survey_lots(self.data)

    @property
    def trivial_bound(self) -> Score:
        """What the pins alone prove."""
        span = max(self.pinned_span, 0) if self.lots else self.pinned_span
        return Score(span if self.has_span else 0, 0)

    def with_allowance(self, score: Score) -> Score:
        """The highest bound that a plan with this score does not refute."""
        noise = FLOAT_NOISE * len(self.lots) * score.cost
        return Score(score.span + self._allowance.span, score.cost + self._allowance.cost + noise)

    def costs(self, out: Ints) -> Floats:
        """What each lot costs if it comes out then."""
        return lot_costs(self.data, out)

    def cycles(self, table: Timetable) -> Ints:
        """Each lot's own cycle in its oven. A batch lasts as long as the longest of its lots'."""
        return self.alone.cycles[np.arange(len(self.lots)), table.oven]

    def score(self, table: Timetable) -> Score:
        """The timetable's value under the objective."""
        return Score(self._finish(table) if self.has_span else 0, float(self.costs(table.out).sum()))

    def tie_break(self, table: Timetable) -> TieBreak:
        """The oven time that the timetable uses, and its last end."""
        data = self.data
        oven = np.r_[table.oven, self.pins.oven]
        out = np.r_[table.out, self.pins.end]
        cycle = np.r_[self.cycles(table), np.zeros(len(self.pins), np.int64)]
        order = np.lexsort((-cycle, out, oven))
        # A batch is stood for by its longest lot, which comes first.
        batches = order[(np.diff(oven[order], prepend=-1) != 0) | (np.diff(out[order], prepend=0) != 0)]
        setup = np.r_[data.lots.setup, self.pins.setup][batches]
        is_first = np.diff(oven[batches], prepend=-1) != 0
        setup_before = np.where(is_first, data.ovens.setup[oven[batches]], np.roll(setup, 1))
        changeovers = data.changeover[setup_before, setup]
        return TieBreak(int(cycle[batches].sum() + changeovers.sum()), self._finish(table))

    def in_units(self, score: Score) -> dict[str, float]:
        """The objective's measures in the shop's units, with the pinned lots' cost."""
        cost = self.time.units(self.weight.units(score.cost)) + self.pinned_cost
        span = self.time.units(score.span)
        return {name: span if name == "makespan" else cost for name in self.objective.measures}

    def in_ticks(self, bounds: Mapping[str, float]) -> Score:
        """The inverse of `in_units`, for bounds: in doubt it is a little too low."""
        cost = bounds[self.cost_measure] - self.pinned_cost if self.cost_measure else 0
        cost -= FLOAT_NOISE * abs(self.pinned_cost)
        span = bounds["makespan"] / self.time.units(1) if self.has_span else 0
        score = Score(span, cost / self._cost_tick)
        if self.time.error or not self.time.exact:  # a plan's value then lies a little off its score
            return Score(score.span - self._allowance.span, score.cost - self._allowance.cost)
        return score

    def plan(self, table: Timetable) -> Plan:
        """The timetable in the shop's names and units, with the pinned batches. It is not checked here."""
        batches = [*self.shop.pins, *self._batches(table)]
        batches.sort(key=lambda batch: (batch.start, self._encoding.oven_index[batch.oven]))
        turns = list(self.reserved)
        for lot, tick in zip(self.lots, table.finishing.tolist(), strict=True):
            if self.two_stage and lot.finishing_time:
                start = self.time.units(tick)
                turns.append(Finishing(lot.name, start, round(start + lot.finishing_time, TIME_DIGITS)))
        return Plan(tuple(batches), tuple(sorted(turns, key=lambda turn: turn.start)))

    def timetable(self, plan: Plan) -> Timetable:
        """The plan's free lots, at the nearest ticks."""
        batches = [plan.batch_of[lot.name] for lot in self.lots]
        turns = {turn.lot: turn.start for turn in plan.finishing}
        return Timetable(
            np.array([self._encoding.oven_index[batch.oven] for batch in batches], np.int64),
            self.time.down(batch.end for batch in batches),
            self.time.down(turns.get(lot.name, batch.end) for lot, batch in zip(self.lots, batches, strict=True)),
        )

    @cached_property
    def _allowance(self) -> Score:
        span = allowance(self.shop, "makespan") / self.time.units(1)
        return Score(span, allowance(self.shop, self.cost_measure) / self._cost_tick if self.cost_measure else 0)

    @property
    def _cost_tick(self) -> float:
        return self.time.units(self.weight.units(1))

    def _batches(self, table: Timetable) -> list[Batch]:
        members = defaultdict(list)
        for index, place in enumerate(zip(table.oven.tolist(), table.out.tolist(), strict=True)):
            members[place].append(index)
        starts = (table.out - self.cycles(table)).tolist()
        return [
            Batch(
                oven=self.shop.ovens[oven].name,
                start=self.time.units(min(starts[index] for index in lots)),
                end=self.time.units(out),
                lots=tuple(self.lots[index].name for index in lots),
            )
            for (oven, out), lots in members.items()
        ]

    def _finish(self, table: Timetable) -> int:
        finishing = self.data.lots.finishing
        ends = np.where(finishing > 0, table.finishing + finishing, table.out)
        return int(ends.max(initial=max(self.pinned_span, self.reserved_span)))

    def _cost(self, lot: Lot, out: float) -> float:
        """Of a pinned lot, in the shop's units. One that was out before the plan start lowers a total completion."""
        late_weight, early_weight = self._encoding.weights_of(lot)
        delay = out - (self._encoding.due_of(lot) or 0)
        if delay > 0 or self.cost_measure == "total_completion":
            return late_weight * delay
        return -early_weight * delay
