"""A shop's tables as records of whole numbers. Names, defaults and units are resolved here, once."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solver.compiled.data import NEVER, LotData, OvenData, Period, PinData, ShopData
from solver.compiled.jit import Flags, Ints
from solver.compiled.records import RecordArray
from solver.compiled.scale import Scale, amount_scale, time_scale
from solver.model import Objective, Shop
from solver.tables import TOLERANCE, Batch, Downtime, Finishing, Lot, largest_load

Interval = tuple[float, float]

DISTANT_PAST = -1e7  # time units; before every moment that a shop can have


class Encoding:
    """The scales of one shop under one objective, and its records on those scales."""

    def __init__(
        self, shop: Shop, objective: Objective, reserved: Sequence[Finishing], time: Scale | None = None
    ) -> None:
        """`reserved` are the pinned lots' turns on the station. `time` replaces the scale that would be chosen."""
        self.shop = shop
        self.objective = objective
        self.lots = [lot for lot in shop.lots if not lot.pinned]
        self.oven_index = {oven.name: index for index, oven in enumerate(shop.ovens)}
        self.two_stage = objective.two_stage and any(lot.finishing_time for lot in shop.lots)
        self._reserved = reserved

        added = [oven.load_time for oven in shop.ovens] + [row.time for row in shop.changeovers]
        self.time = time or time_scale(self._times(), added, len(shop.lots))
        self.weight = amount_scale([weight for lot in self.lots for weight in self.weights_of(lot)])
        # Room for more than all lots is of no use, and would only cost the sizes their digits.
        all_lots = math.fsum(lot.size for lot in self.lots) or 1
        self._capacities = [min(oven.capacity, all_lots) for oven in shop.ovens]
        self.size = amount_scale([lot.size for lot in self.lots] + self._capacities)

        changing = sorted({name for row in shop.changeovers for name in (row.from_recipe, row.to_recipe)})
        self._setups: dict[str | None, int] = {name: row for row, name in enumerate(changing, 1)}

    def shop_data(self) -> ShopData:
        """What the shared rules read."""
        lots = self._lots()
        ovens, stops = self._ovens_and_stops()
        return ShopData(lots, ovens, stops, self._changeovers(), self._allowed(lots, ovens))

    def pins(self) -> RecordArray[PinData]:
        """The pinned batches that have not started, by rising start."""
        pins = [pin for pin in self.shop.pins if not self._has_started(pin)]
        rows = PinData.array(len(pins))
        rows.oven[:] = [self.oven_index[pin.oven] for pin in pins]
        rows.start[:] = self.time.limits(pin.start for pin in pins)
        rows.end[:] = self.time.down(pin.end for pin in pins)
        rows.setup[:] = [self._setup_of(self.shop.recipe_of(pin)) for pin in pins]
        for pin, row in zip(pins, rows, strict=True):
            ends = (stop.end for stop in self.shop.downtime if stop.oven == pin.oven and stop.start < pin.start)
            row.clear_from = self.time.down(ends).max(initial=-NEVER)
        return rows

    def station_stops(self) -> RecordArray[Period]:
        """When the station cannot take a lot: in the past, and during the pinned lots' turns."""
        past = (-math.inf, self.shop.now)
        return self._stops(_merged([past, *((turn.start, turn.end) for turn in self._reserved)]))

    def due_of(self, lot: Lot) -> float | None:
        """The moment from which the objective counts the lot's cost; None if it costs nothing."""
        measure = self.objective.cost_measure
        if measure is None:
            return None
        return 0 if measure == "total_completion" else lot.due

    def weights_of(self, lot: Lot) -> tuple[float, float]:
        """What a time unit late, and one early, costs under the objective."""
        if self.due_of(lot) is None:
            return 0, 0
        return lot.weight, lot.early_weight if self.objective.cost_measure == "earliness_tardiness" else 0

    def _times(self) -> Iterator[float]:
        shop = self.shop
        for lot in self.lots:
            yield from (lot.oven_time or 0, max(lot.release, 0), self.due_of(lot) or 0)
        for lot in shop.lots if self.two_stage else ():
            yield from (lot.finishing_time, lot.max_wait or 0, lot.fixed_finishing or 0)
        yield from (oven.available_from for oven in shop.ovens)
        periods: list[Downtime | Batch | Finishing] = [*shop.downtime, *shop.pins, *self._reserved]
        for period in periods:
            yield from (period.start, period.end)
        yield shop.replan_from or 0

    def _lots(self) -> RecordArray[LotData]:
        lots = self.lots
        recipes = {name: index for index, name in enumerate(dict.fromkeys(lot.recipe for lot in lots))}
        weights = [self.weights_of(lot) for lot in lots]
        rows = LotData.array(len(lots))
        rows.demand[:] = self.size.down(lot.size for lot in lots)
        rows.time[:] = self.time.lengths(lot.oven_time or 0 for lot in lots)
        rows.max_time[:] = self._max_times(rows.time)
        rows.release[:] = self.time.down(max(lot.release, self.shop.now) for lot in lots)
        rows.due[:] = self.time.down(self.due_of(lot) or 0 for lot in lots)
        rows.late_weight[:] = self.weight.down(late for late, _ in weights)
        rows.early_weight[:] = self.weight.down(early for _, early in weights)
        rows.recipe[:] = [recipes[lot.recipe] for lot in lots]
        rows.setup[:] = [self._setup_of(lot.recipe) for lot in lots]
        rows.restricted[:] = [bool(lot.ovens) for lot in lots]
        rows.max_wait[:] = NEVER
        if self.two_stage:
            rows.finishing[:] = self.time.lengths(lot.finishing_time for lot in lots)
            limited = [lot.max_wait is not None and lot.finishing_time > 0 for lot in lots]
            rows.max_wait[:] = np.where(limited, self.time.limits(lot.max_wait or 0 for lot in lots), NEVER)
        return rows

    def _max_times(self, ticks: Ints) -> Ints:
        """Only an oven time is ever held against a limit, so the longest within it can stand for it."""
        times = np.array([lot.oven_time for lot in self.lots], np.float64)
        limits = np.array([lot.max_oven_time or np.inf for lot in self.lots]) + TOLERANCE
        order = np.argsort(times)
        within = np.searchsorted(times[order], limits, side="right")
        return np.where(within == len(times), NEVER, ticks[order][within - 1])

    def _ovens_and_stops(self) -> tuple[RecordArray[OvenData], RecordArray[Period]]:
        shop = self.shop
        rows = OvenData.array(len(shop.ovens))
        rows.capacity[:] = self.size.within(map(largest_load, self._capacities))
        rows.load_time[:] = self.time.lengths(oven.load_time for oven in shop.ovens)
        all_stops: list[Interval] = []
        for oven, row in zip(shop.ovens, rows, strict=True):
            started = [pin for pin in shop.pins if pin.oven == oven.name and self._has_started(pin)]
            row.available = self.time.down([oven.available_from, *(pin.end for pin in started)]).max()
            row.setup = self._setup_of(shop.recipe_of(started[-1]) if started else oven.current_recipe)
            stops = [(stop.start, stop.end) for stop in shop.downtime if stop.oven == oven.name]
            if shop.replan_from is not None:
                stops.append((-math.inf, shop.replan_from))
            row.first_stop = len(all_stops)
            all_stops += _merged(stops)
            row.last_stop = len(all_stops)
        return rows, self._stops(all_stops)

    def _stops(self, intervals: list[Interval]) -> RecordArray[Period]:
        rows = Period.array(len(intervals))
        endless = [start == -math.inf for start, _ in intervals]
        starts = self.time.limits(max(start, DISTANT_PAST) for start, _ in intervals)
        rows.start[:] = np.where(endless, -NEVER, starts)
        rows.end[:] = self.time.down(end for _, end in intervals)
        return rows

    def _changeovers(self) -> Ints:
        setups = len(self._setups) + 1
        table = np.zeros((setups, setups), np.int64)
        rows = self.shop.changeovers
        for row, ticks in zip(rows, self.time.lengths(row.time for row in rows), strict=True):
            table[self._setups[row.from_recipe], self._setups[row.to_recipe]] = ticks
        return table

    def _allowed(self, lots: RecordArray[LotData], ovens: RecordArray[OvenData]) -> Flags:
        listed = np.ones((len(lots), len(ovens)), np.bool_)
        for row, lot in zip(listed, self.lots, strict=True):
            if lot.ovens:
                row[:] = False
                row[[self.oven_index[name] for name in lot.ovens]] = True
        return listed & (lots.demand[:, None] <= ovens.capacity)

    def _setup_of(self, recipe: str | None) -> int:
        return self._setups.get(recipe, 0)

    def _has_started(self, pin: Batch) -> bool:
        return pin.start < self.shop.now - TOLERANCE


def _merged(intervals: Iterable[Interval]) -> list[Interval]:
    """In order, with those that touch or overlap as one."""
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged
