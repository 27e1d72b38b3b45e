"""The rows of a shop's tables. Durations are in the shop's time unit, moments in time units after the plan start."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

Extra = str | float | datetime


@dataclass(frozen=True)
class Lot:
    """Goods that go into an oven together. The `Shop` that it is put in checks its values."""

    name: str
    """Unique in the shop."""
    oven_time: float
    """The least time that it needs in an oven."""
    size: float = 1
    """The room that it takes, in the unit of the ovens' capacity."""
    max_oven_time: float | None = None
    """The longest time that it may stay in an oven, load time aside. None is no limit."""
    release: float = 0
    """The moment from which it can be loaded."""
    due: float | None = None
    """The moment by which it should be out. With None it is never early or late."""
    weight: float = 1
    """What a time unit late costs."""
    earliness_weight: float | None = None
    """What a time unit early costs. None is the same as `weight`."""
    recipe: str = ""
    """Only lots of one recipe share a batch."""
    ovens: tuple[str, ...] = ()
    """The names of the ovens that it may use. With none, it may use all."""
    finishing_time: float = 0
    """Its time on the finishing station. With 0 it skips the station."""
    max_wait: float | None = None
    """The longest time from the oven to the station. None is no limit."""
    fixed_oven: str | None = None
    """The oven that it is pinned to. Lots that share this and `fixed_start` are one batch."""
    fixed_start: float | None = None
    """The moment that it is pinned to."""
    fixed_finishing: float | None = None
    """The moment at which it went onto the station, if that has happened."""
    extras: Mapping[str, Extra] = field(default_factory=dict, hash=False)
    """The planner's own columns, by header. They travel into the export."""

    @property
    def pinned(self) -> bool:
        """Whether its oven and start are fixed."""
        return self.fixed_start is not None

    @property
    def early_weight(self) -> float:
        """What a time unit early costs, with the default filled in."""
        return self.weight if self.earliness_weight is None else self.earliness_weight

    def may_use(self, oven: str) -> bool:
        """Whether its list of ovens allows this one. It may still be too large for it."""
        return not self.ovens or oven in self.ovens


@dataclass(frozen=True)
class Oven:
    """Runs one batch at a time."""

    name: str
    """Unique in the shop."""
    capacity: float
    """The most that the sizes of a batch's lots may add up to."""
    load_time: float = 0
    """The time for loading and unloading, which is added to every batch."""
    available_from: float = 0
    """The moment at which it is next free."""
    current_recipe: str | None = None
    """What it is set up for. With None its first batch needs no changeover."""


@dataclass(frozen=True)
class Downtime:
    """A period in which an oven runs no batch and no changeover."""

    oven: str
    """The oven's name."""
    start: float
    """The moment at which it goes down."""
    end: float
    """The moment at which it is back."""


@dataclass(frozen=True)
class Changeover:
    """What an oven needs between batches of two recipes. Pairs without a row need nothing."""

    from_recipe: str
    """The recipe of the batch before."""
    to_recipe: str
    """The recipe of the batch after."""
    time: float
    """How long it takes, directly before the later batch."""
