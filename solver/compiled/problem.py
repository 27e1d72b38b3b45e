"""A shop and an objective in whole numbers, and the way back to a plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from math import fsum
from typing import NamedTuple

import numpy as np

from solver.compiled.floor import LOT, NEVER, OVEN, PIN, STOP, Floor, Timetable
from solver.compiled.jit import Flags, Floats, Ints, Records, records
from solver.compiled.reservations import reserve_station
from solver.compiled.scale import Scale, scale_for, time_scale
from solver.compiled.timing import ends_alone
from solver.model import Objective, Shop, allowance
from solver.tables import FLOAT_NOISE, TOLERANCE, Batch, Finishing, Lot, Plan, largest_load


class Score(NamedTuple):
    """A plan's makespan and the cost of its free lots, in ticks; 0 for what the objective ignores."""

    span: float
    cost: float


class TieBreak(NamedTuple):
    """What decides between plans that score the same, in ticks; less is better."""

    oven_time: int  # of the batches that are not pinned, and of all changeovers still to come
    finish: int


class Problem:
    def __init__(self, shop: Shop, objective: Objective, time: Scale | None = None) -> None:
        """Problems that are given the same `time` can share their timetables."""
        self.shop, self.objective = shop, objective
        self.lots = [lot for lot in shop.lots if not lot.pinned]
        self.two_stage = objective.two_stage and any(lot.finishing_time for lot in shop.lots)
        self.has_span = "makespan" in objective.measures
        self.cost_measure = next((name for name in objective.measures if name != "makespan"), None)
        self.reserved = reserve_station(shop) if self.two_stage else ()

        added = [oven.load_time for oven in shop.ovens] + [row.time for row in shop.changeovers]
        self.time = time or time_scale(self._times(), added, len(shop.lots))
        weights = [weight for lot in self.lots for weight in self._weights(lot)]
        self.weight = scale_for(weights, finest=_finest(weights))
        # Room for more than all lots is of no use, and would only cost the sizes their digits.
        all_lots = fsum(lot.size for lot in self.lots) or 1
        self._capacities = [min(oven.capacity, all_lots) for oven in shop.ovens]
        sizes = [lot.size for lot in self.lots] + self._capacities
        self.size = scale_for(sizes, finest=_finest(sizes))

        changing = sorted({name for row in shop.changeovers for name in (row.from_recipe, row.to_recipe)})
        self._setups: dict[str | None, int] = {name: row for row, name in enumerate(changing, 1)}
        self._oven_index = {oven.name: index for index, oven in enumerate(shop.ovens)}
        lots, (ovens, stops) = self._lot_records(), self._oven_records()
        allowed = self._allowed(lots, ovens)
        self.floor = Floor(lots, ovens, stops, self._changeovers(), allowed)
        self.pins = self._pin_records()
        taken = [(-np.inf, shop.now), *((step.start, step.end) for step in self.reserved)]
        self.station_stops = self._stop_records(_merged(taken))

        self.pinned_span = int(self.time.down(pin.end for pin in shop.pins).max(initial=-NEVER))
        self.reserved_span = int(self.time.down(step.end for step in self.reserved).max(initial=-NEVER))
        self.pinned_cost = sum(self._cost(shop.lot[name], pin.end) for pin in shop.pins for name in pin.lots)

    @cached_property
    def alone(self) -> Ints:
        """The earliest that each lot can be out, in any plan."""
        ends = np.zeros(len(self.lots), np.int64)
        ends_alone(self.floor, ends)
        return ends

    @property
    def trivial_bound(self) -> Score:
        """What the pins alone prove."""
        span = max(self.pinned_span, 0) if self.lots else self.pinned_span
        return Score(span if self.has_span else 0, 0)

    @cached_property
    def _allowance(self) -> Score:
        span = allowance(self.shop, "makespan") / self.time.units(1)
        return Score(span, allowance(self.shop, self.cost_measure) / self._cost_tick if self.cost_measure else 0)

    @property
    def _cost_tick(self) -> float:
        return self.time.units(self.weight.units(1))

    def with_allowance(self, score: Score) -> Score:
        """The highest bound that a plan with this score does not refute."""
        noise = FLOAT_NOISE * len(self.lots) * score.cost
        return Score(score.span + self._allowance.span, score.cost + self._allowance.cost + noise)

    def costs(self, out: Ints) -> Floats:
        lots = self.floor.lots
        return lots.late * np.maximum(out - lots.due, 0) + lots.early * np.maximum(lots.due - out, 0)

    def score(self, table: Timetable) -> Score:
        return Score(self._finish(table) if self.has_span else 0, float(self.costs(table.out).sum()))

    def tie_break(self, table: Timetable) -> TieBreak:
        lots, ovens, pins = self.floor.lots, self.floor.ovens, self.pins
        oven = np.r_[table.oven, pins["oven"]]
        out = np.r_[table.out, pins["end"]]
        cycle = np.r_[lots["time"] + ovens["load_time"][table.oven], np.zeros(len(pins), np.int64)]
        order = np.lexsort((-cycle, out, oven))
        # A batch is stood for by its longest lot, which comes first.
        batches = order[(np.diff(oven[order], prepend=-1) != 0) | (np.diff(out[order], prepend=0) != 0)]
        setup = np.r_[lots["setup"], pins["setup"]][batches]
        is_first = np.diff(oven[batches], prepend=-1) != 0
        setup_before = np.where(is_first, ovens["setup"][oven[batches]], np.roll(setup, 1))
        changeovers = self.floor.changeover[setup_before, setup]
        return TieBreak(int(cycle[batches].sum() + changeovers.sum()), self._finish(table))

    def _finish(self, table: Timetable) -> int:
        finishing = self.floor.lots["finishing"]
        ends = np.where(finishing > 0, table.finishing + finishing, table.out)
        return int(ends.max(initial=max(self.pinned_span, self.reserved_span)))

    def in_units(self, score: Score) -> dict[str, float]:
        cost = self.time.units(self.weight.units(score.cost)) + self.pinned_cost
        span = self.time.units(score.span)
        return {name: span if name == "makespan" else cost for name in self.objective.measures}

    def in_ticks(self, measures: Mapping[str, float]) -> Score:
        """A hair low, as it is for bounds."""
        cost = measures[self.cost_measure] - self.pinned_cost if self.cost_measure else 0
        cost -= 1e-12 * abs(self.pinned_cost)
        span = measures["makespan"] / self.time.units(1) if self.has_span else 0
        score = Score(span, cost / self._cost_tick)
        if self.time.error or not self.time.exact:  # a plan's value then lies a little off its score
            return Score(score.span - self._allowance.span, score.cost - self._allowance.cost)
        return score

    def plan(self, table: Timetable) -> Plan:
        groups = defaultdict(list)
        for index, batch in enumerate(zip(table.oven.tolist(), table.out.tolist(), strict=True)):
            groups[batch].append(index)
        starts = (table.out - self.floor.lots.time - self.floor.ovens.load_time[table.oven]).tolist()
        batches = list(self.shop.pins)
        for (oven, out), members in groups.items():
            start = self.time.units(min(starts[index] for index in members))
            names = tuple(self.lots[index].name for index in members)
            batches.append(Batch(self.shop.ovens[oven].name, start, self.time.units(out), names))
        steps = list(self.reserved)
        for lot, tick in zip(self.lots, table.finishing.tolist(), strict=True):
            if self.two_stage and lot.finishing_time:
                start = self.time.units(tick)
                steps.append(Finishing(lot.name, start, _tidy(start + lot.finishing_time)))
        batches.sort(key=lambda batch: (batch.start, self._oven_index[batch.oven]))
        return Plan(tuple(batches), tuple(sorted(steps, key=lambda step: step.start)))

    def timetable(self, plan: Plan) -> Timetable:
        """The plan's free lots, at the nearest ticks."""
        batches = [plan.batch_of[lot.name] for lot in self.lots]
        turns = {step.lot: step.start for step in plan.finishing}
        return Timetable(
            np.array([self._oven_index[batch.oven] for batch in batches], np.int64),
            self.time.down(batch.end for batch in batches),
            self.time.down(turns.get(lot.name, batch.end) for lot, batch in zip(self.lots, batches, strict=True)),
        )

    def _due(self, lot: Lot) -> float | None:
        return {"total_completion": 0, None: None}.get(self.cost_measure, lot.due)

    def _weights(self, lot: Lot) -> tuple[float, float]:
        """What a time unit late, and one early, costs."""
        if self._due(lot) is None:
            return 0, 0
        return lot.weight, lot.early_weight if self.cost_measure == "earliness_tardiness" else 0

    def _cost(self, lot: Lot, out: float) -> float:
        (late, early), delay = self._weights(lot), out - (self._due(lot) or 0)
        return late * delay if delay > 0 or self.cost_measure == "total_completion" else -early * delay

    def _times(self) -> Iterator[float]:
        shop = self.shop
        for lot in self.lots:
            yield from (lot.oven_time, max(lot.release, 0), self._due(lot) or 0)
        for lot in shop.lots if self.two_stage else ():
            yield from (lot.finishing_time, lot.max_wait or 0, lot.fixed_finishing or 0)
        for oven in shop.ovens:
            yield oven.available_from
        for stop in shop.downtime:
            yield from (stop.start, stop.end)
        for pin in shop.pins:
            yield from (pin.start, pin.end)
        for turn in self.reserved:
            yield from (turn.start, turn.end)
        yield shop.replan_from or 0

    def _lot_records(self) -> Records:
        lots, time = self.lots, self.time
        recipes = {name: index for index, name in enumerate(dict.fromkeys(lot.recipe for lot in lots))}
        rows = records(len(lots), LOT)
        rows["size"] = self.size.down(lot.size for lot in lots)
        rows.time = time.lengths(lot.oven_time for lot in lots)
        rows.max_time = self._max_times(rows.time)
        rows.release = time.down(max(lot.release, self.shop.now) for lot in lots)
        rows.due = time.down(self._due(lot) or 0 for lot in lots)
        rows.late = self.weight.down(self._weights(lot)[0] for lot in lots)
        rows.early = self.weight.down(self._weights(lot)[1] for lot in lots)
        rows.recipe = [recipes[lot.recipe] for lot in lots]
        rows.setup = [self._setups.get(lot.recipe, 0) for lot in lots]
        rows.restricted = [bool(lot.ovens) for lot in lots]
        rows.max_wait = NEVER
        if self.two_stage:
            rows.finishing = time.lengths(lot.finishing_time for lot in lots)
            limited = [lot.max_wait is not None and lot.finishing_time > 0 for lot in lots]
            rows.max_wait = np.where(limited, time.limits(lot.max_wait or 0 for lot in lots), NEVER)
        return rows

    def _max_times(self, ticks: Ints) -> Ints:
        """Only an oven time is ever held against a limit, so the longest within it can stand for it."""
        times = np.array([lot.oven_time for lot in self.lots], np.float64)
        limits = np.array([lot.max_oven_time or np.inf for lot in self.lots]) + TOLERANCE
        order = np.argsort(times)
        within = np.searchsorted(times[order], limits, side="right")
        return np.where(within == len(times), NEVER, ticks[order][within - 1])

    def _oven_records(self) -> tuple[Records, Records]:
        shop = self.shop
        rows = records(len(shop.ovens), OVEN)
        rows.capacity = self.size.within(map(largest_load, self._capacities))
        rows.load_time = self.time.lengths(oven.load_time for oven in shop.ovens)
        periods: list[tuple[float, float]] = []
        for oven, row in zip(shop.ovens, rows, strict=True):
            started = [pin for pin in shop.pins if pin.oven == oven.name and pin.start < shop.now - TOLERANCE]
            row.available = self.time.down([oven.available_from, *(pin.end for pin in started)]).max()
            row.setup = self._setups.get(shop.recipe_of(started[-1]) if started else oven.current_recipe, 0)
            stops = [(stop.start, stop.end) for stop in shop.downtime if stop.oven == oven.name]
            if shop.replan_from is not None:
                stops.append((-np.inf, shop.replan_from))
            row.first_stop = len(periods)
            periods += _merged(stops)
            row.last_stop = len(periods)
        return rows, self._stop_records(periods)

    def _stop_records(self, periods: list[tuple[float, float]]) -> Records:
        rows = records(len(periods), STOP)
        endless = [start == -np.inf for start, _ in periods]
        rows.start = np.where(endless, -NEVER, self.time.limits(max(start, -1e7) for start, _ in periods))
        rows.end = self.time.down(end for _, end in periods)
        return rows

    def _pin_records(self) -> Records:
        shop = self.shop
        pins = [pin for pin in shop.pins if pin.start >= shop.now - TOLERANCE]
        rows = records(len(pins), PIN)
        rows.oven = [self._oven_index[pin.oven] for pin in pins]
        rows.start = self.time.limits(pin.start for pin in pins)
        rows.end = self.time.down(pin.end for pin in pins)
        rows.setup = [self._setups.get(shop.recipe_of(pin), 0) for pin in pins]
        for pin, row in zip(pins, rows, strict=True):
            ends = (stop.end for stop in shop.downtime if stop.oven == pin.oven and stop.start < pin.start)
            row.clear_from = self.time.down(ends).max(initial=-NEVER)
        return rows

    def _changeovers(self) -> Ints:
        table = np.zeros((len(self._setups) + 1,) * 2, np.int64)
        rows = self.shop.changeovers
        for row, ticks in zip(rows, self.time.lengths(row.time for row in rows), strict=True):
            table[self._setups[row.from_recipe], self._setups[row.to_recipe]] = ticks
        return table

    def _allowed(self, lots: Records, ovens: Records) -> Flags:
        listed = np.ones((len(lots), len(ovens)), np.bool_)
        for row, lot in zip(listed, self.lots, strict=True):
            if lot.ovens:
                row[:] = False
                row[[self._oven_index[name] for name in lot.ovens]] = True
        return listed & (lots["size"][:, None] <= ovens.capacity)


def _finest(values: list[float]) -> int:
    """As many ticks a unit as leave the largest value exact in a float."""
    return 10 ** int(np.clip(14 - np.log10(max(values, default=1) or 1), 5, 18))


def _merged(periods: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for start, end in sorted(periods):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged


def _tidy(time: float) -> float:
    return round(time, 11) + 0.0
