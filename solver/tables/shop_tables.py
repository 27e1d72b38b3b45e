"""A shop's tables and settings as they were given, with look-ups into them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from solver.tables.faults import InputError
from solver.tables.plan import Batch
from solver.tables.rows import Changeover, Downtime, Lot, Oven
from solver.tables.words import UNIT_SECONDS, UNIT_SIGNS, number

SECOND_DIGITS = 3  # a date keeps milliseconds, which is what Excel stores


@dataclass(frozen=True)
class ShopTables:
    """Not yet checked. The checks work on this class, and `Shop` is one that has passed them."""

    lots: Sequence[Lot]
    """What is to be planned."""
    ovens: Sequence[Oven]
    """What it is planned on."""
    downtime: Sequence[Downtime] = ()
    """Periods may overlap."""
    changeovers: Sequence[Changeover] = ()
    """They hold on every oven."""
    plan_start: datetime | None = None
    """The date and time of moment 0. Without it, moments are shown as numbers."""
    time_unit: str = "hours"
    """Of all durations and moments: minutes, hours or days."""
    replan_from: float | None = None
    """Nothing but pinned batches happens before this moment."""
    objective: str | None = None
    """The name of the objective that the dashboard offers first."""
    left_out: Sequence[str] = ()
    """Lots of the file that the planner chose not to plan."""
    notices: Sequence[str] = field(default=(), compare=False)
    """What the planner should know about how the file was read."""

    def __post_init__(self) -> None:
        for name in ("lots", "ovens", "downtime", "changeovers", "left_out", "notices"):
            object.__setattr__(self, name, tuple(getattr(self, name)))

    @cached_property
    def lot(self) -> dict[str, Lot]:
        """The lots by name."""
        return {lot.name: lot for lot in self.lots}

    @cached_property
    def oven(self) -> dict[str, Oven]:
        """The ovens by name."""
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
        """The time that an oven needs between batches of these two recipes."""
        return self._changeover.get((before, after), 0)

    def batch_length(self, oven: str, lots: Sequence[str]) -> float:
        """The cycle of a batch of these lots: the oven's load time, and the longest of their oven times."""
        return self.oven[oven].load_time + max(self.lot[name].oven_time for name in lots)

    def recipe_of(self, batch: Batch) -> str:
        """The recipe that the batch's lots share."""
        return self.lot[batch.lots[0]].recipe

    def moment(self, time: float) -> datetime | float:
        """A date and time; but the number as it is without a plan start, or outside the years 1 to 9999."""
        if self.plan_start is None:
            return time
        try:
            return self.plan_start + timedelta(seconds=round(time * UNIT_SECONDS[self.time_unit], SECOND_DIGITS))
        except OverflowError:
            return time

    def time_of(self, moment: datetime | float) -> float:
        """The inverse of `moment`. If only one of it and the plan start has a time zone, both are in that zone.

        Raises `InputError` for a date if the shop has no plan start.
        """
        if not isinstance(moment, datetime):
            return moment
        if self.plan_start is None:
            raise InputError("The shop has no Plan start, so a date means nothing in it.")
        if moment.tzinfo is None or self.plan_start.tzinfo is None:
            moment = moment.replace(tzinfo=self.plan_start.tzinfo)
        return (moment - self.plan_start) / timedelta(seconds=UNIT_SECONDS[self.time_unit])

    def when(self, time: float) -> str:
        """A moment as people read it."""
        moment = self.moment(time)
        return f"{moment:%a %d %b %H:%M}" if isinstance(moment, datetime) else self.span(moment)

    def span(self, time: float) -> str:
        """A duration with its unit."""
        return f"{number(time)} {UNIT_SIGNS[self.time_unit]}"
