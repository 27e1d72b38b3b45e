"""Bad input, and where it stands."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing to mend. `table`, `row` (from 0) and `field` locate it in the shop, `place` in a file."""

    message: str
    place: str = ""
    table: str = ""
    row: int | None = None
    field: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """The shop or the request cannot be planned; `faults` has every reason."""

    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))


class NoPlanFound(InputError):
    """The search ended without a plan, although nothing is known to be wrong with the shop."""
