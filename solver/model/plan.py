"""A plan: which lots go into which oven, and when."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property


@dataclass(frozen=True)
class Batch:
    oven: str
    start: float
    end: float
    lots: tuple[str, ...]


@dataclass(frozen=True)
class Finishing:
    """A lot's turn on the finishing station."""

    lot: str
    start: float
    end: float


@dataclass(frozen=True)
class Plan:
    batches: tuple[Batch, ...]
    finishing: tuple[Finishing, ...] = ()
    measures: Mapping[str, float] = field(default_factory=dict, compare=False)

    @cached_property
    def batch_of(self) -> dict[str, Batch]:
        return {name: batch for batch in self.batches for name in batch.lots}

    @cached_property
    def by_oven(self) -> dict[str, list[Batch]]:
        """Each oven's batches in order; an unused oven has no entry."""
        rows: dict[str, list[Batch]] = {}
        for batch in sorted(self.batches, key=lambda batch: batch.start):
            rows.setdefault(batch.oven, []).append(batch)
        return rows

    @cached_property
    def label(self) -> dict[Batch, str]:
        """The name that a batch has on screen and in the export: its oven and its place there."""
        rows = self.by_oven.values()
        return {batch: f"{batch.oven} #{place}" for row in rows for place, batch in enumerate(row, 1)}
