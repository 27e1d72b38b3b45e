"""The files that a command writes. They are checked before the run, and no fault in one costs the plan."""

import os
import tempfile
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from solver.sheets.writing.book import save
from solver.tables import Fault, InputError


@dataclass(frozen=True)
class Delivery:
    """What became of one output."""

    path: Path | None  # where it is; None if it could not be written anywhere
    fault: Fault | None = None  # why it is not where it was asked for


def check_outputs(outputs: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Raises `InputError` for each output that is certain to fail, or would overwrite another file of the command."""
    taken = {path.resolve() for path in inputs}
    faults = []
    for path in outputs:
        if path.resolve() in taken:
            faults.append(Fault("That would overwrite another file of this command; choose a new name.", str(path)))
        else:
            obstacle = _obstacle(path)
            if obstacle:
                faults.append(Fault(obstacle, str(path)))
        taken.add(path.resolve())
    if faults:
        raise InputError(faults)


def deliver(makers: Mapping[Path, Callable[[], bytes]]) -> list[Delivery]:
    """Makes and writes each file, under another name if need be, whatever becomes of the others."""
    deliveries = []
    for path, make in makers.items():
        try:
            content = make()
        except Exception as error:
            # Whatever went wrong, the other files and the summary can still hold the plan.
            deliveries.append(Delivery(None, Fault(f"Ovenplan failed to make it: {error!r}.", str(path))))
        else:
            deliveries.append(_save_somewhere(path, content, makers.keys()))
    return deliveries


def _obstacle(path: Path) -> str | None:
    try:
        if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
            return "It cannot be written; expected a file in a folder that exists."
        if path.is_file():
            path.open("r+b").close()  # Windows refuses this while Excel has the file open
    except PermissionError:
        return "It cannot be written: it is read-only, or open in Excel. Close it, or choose a new name."
    except OSError as error:
        return f"It cannot be written: {error.strerror}."
    return None


def _save_somewhere(path: Path, content: bytes, reserved: Collection[Path]) -> Delivery:
    try:
        save(path, content)
    except InputError as error:
        cause = error.faults[0].message
    else:
        return Delivery(path)
    # If the folder itself is full or gone, the temporary one may be on another disk.
    # It is looked up inside the `try`, since finding it can fail too.
    for folder in (lambda: path.parent, tempfile.gettempdir):
        try:
            spare = _unused_name(Path(folder(), path.name), reserved)
            save(spare, content)
        except (InputError, OSError):
            continue
        return Delivery(spare, Fault(f"{cause} It is saved as {spare} instead.", str(path)))
    return Delivery(None, Fault(cause, str(path)))


def _unused_name(path: Path, reserved: Collection[Path]) -> Path:
    taken = {each.resolve() for each in reserved}
    names = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    return next(name for name in names if not os.path.lexists(name) and name.resolve() not in taken)
