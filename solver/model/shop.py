"""The shop."""

from dataclasses import dataclass
from functools import cached_property

from solver.checking import find_faults
from solver.model.features import Feature, used_by
from solver.tables import InputError, ShopTables


@dataclass(frozen=True)
class Shop(ShopTables):
    """Lots, ovens and the rules between them. It checks itself, and raises `InputError` with all its faults.

    Durations are in `time_unit`, and moments in time units after `plan_start`. `ShopTables` describes each field.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        if faults := find_faults(self):
            raise InputError(faults)

    @cached_property
    def features(self) -> dict[Feature, str]:
        """The optional rules that it uses, each with the words in which a method declines it."""
        return used_by(self)
