"""The shop. Moments are numbers of time units after the plan start."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from solver.model.faults import InputError
from solver.model.plan import Batch
from solver.model.validation import find_faults
from solver.model.words import UNIT_SECONDS, UNIT_SIGNS, number

Extra = str | float | datetime


@dataclass(frozen=True)
class Lot:
    name: str
    oven_time: float
    size: float = 1
    max_oven_time: float | None = None
    release: float = 0
    due: float | None = None
    weight: float = 1
    earliness_weight: float | None = None  # None: its weight
    recipe: str = ""
    ovens: tuple[str, ...] = ()  # empty: all
    finishing_time: float = 0
    max_wait: float | None = None
    fixed_oven: str | None = None
    fixed_start: float | None = None
    fixed_finishing: float | None = None  # when it went onto the station, if that has happened
    extras: Mapping[str, Extra] = field(default_factory=dict, hash=False)

    @property
    def pinned(self) -> bool:
        return self.fixed_start is not None

    @property
    def early_weight(self) -> float:
        return self.weight if self.earliness_weight is None else self.earliness_weight

    def may_use(self, oven: str) -> bool:
        return not self.ovens or oven in self.ovens


@dataclass(frozen=True)
class Oven:
    name: str
    capacity: float
    load_time: float = 0
    available_from: float = 0
    current_recipe: str | None = None


@dataclass(frozen=True)
class Downtime:
    oven: str
    start: float
    end: float


@dataclass(frozen=True)
class Changeover:
    from_recipe: str
    to_recipe: str
    time: float


@dataclass(frozen=True)
class Shop:
    """Checks itself: raises `InputError` with all its faults."""

    lots: Sequence[Lot]
    ovens: Sequence[Oven]
    downtime: Sequence[Downtime] = ()
    changeovers: Sequence[Changeover] = ()
    plan_start: datetime | None = None
    time_unit: str = "hours"
    replan_from: float | None = None  # nothing but pinned batches happens before this moment
    objective: str | None = None  # the one that suits it
    left_out: Sequence[str] = ()  # lots of the file that the planner chose not to plan
    notices: Sequence[str] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        for name in ("lots", "ovens", "downtime", "changeovers", "left_out", "notices"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if faults := find_faults(self):
            raise InputError(faults)

    @cached_property
    def lot(self) -> dict[str, Lot]:
        return {lot.name: lot for lot in self.lots}

    @cached_property
    def oven(self) -> dict[str, Oven]:
        return {oven.name: oven for oven in self.ovens}

    @cached_property
    def pins(self) -> tuple[Batch, ...]:
        """The pinned batches, in order of their starts."""
        groups = defaultdict(list)
        for lot in self.lots:
            if lot.fixed_oven is not None and lot.fixed_start is not None:
                groups[lot.fixed_start, lot.fixed_oven].append(lot.name)
        return tuple(
            Batch(oven, start, start + self.batch_length(oven, names), tuple(names))
            for (start, oven), names in sorted(groups.items())
        )

    @cached_property
    def _changeover(self) -> dict[tuple[str | None, str], float]:
        return {(row.from_recipe, row.to_recipe): row.time for row in self.changeovers}

    @property
    def now(self) -> float:
        """The first moment that is still open to planning."""
        return max(0, self.replan_from or 0)

    def changeover(self, before: str | None, after: str) -> float:
        return self._changeover.get((before, after), 0)

    def batch_length(self, oven: str, lots: Sequence[str]) -> float:
        return self.oven[oven].load_time + max(self.lot[name].oven_time for name in lots)

    def recipe_of(self, batch: Batch) -> str:
        return self.lot[batch.lots[0]].recipe

    def moment(self, time: float) -> datetime | float:
        """A date and time; but the number as it is without a plan start, or outside the years 1 to 9999."""
        if self.plan_start is None:
            return time
        try:
            return self.plan_start + timedelta(seconds=round(time * UNIT_SECONDS[self.time_unit], 3))
        except OverflowError:
            return time

    def time_of(self, moment: datetime | float) -> float:
        """The inverse of `moment`. If only one of it and the plan start has a time zone, both are in that zone."""
        if not isinstance(moment, datetime):
            return moment
        if self.plan_start is None:
            raise InputError("The shop has no Plan start, so a date means nothing in it.")
        if moment.tzinfo is None or self.plan_start.tzinfo is None:
            moment = moment.replace(tzinfo=self.plan_start.tzinfo)
        return (moment - self.plan_start) / timedelta(seconds=UNIT_SECONDS[self.time_unit])

    def when(self, time: float) -> str:
        moment = self.moment(time)
        return f"{moment:%a %d %b %H:%M}" if isinstance(moment, datetime) else self.span(moment)

    def span(self, time: float) -> str:
        return f"{number(time)} {UNIT_SIGNS[self.time_unit]}"
