"""Bad input, and where it stands."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing to mend."""

    message: str
    """What is wrong, and what is expected."""
    place: str = ""
    """Where it stands, for people: a cell of a file, or a lot or oven."""
    table: str = ""
    """The field of `Shop` that holds it, such as `lots`."""
    row: int | None = None
    """Its row there: counted from 0 in a shop, and as in the sheet for a file."""
    field: str = ""
    """The field of that row, such as `oven_time`."""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """The shop or the request cannot be planned; `faults` has every reason."""

    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))


class NoPlanFound(InputError):
    """The search ended without a plan, although nothing is known to be wrong with the shop."""
