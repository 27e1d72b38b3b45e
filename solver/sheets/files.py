"""A file's sheets. Its kind is told from its content, as exports often carry the wrong ending."""

import os
from pathlib import Path

from solver.model.faults import InputError
from solver.sheets.archive import Archive
from solver.sheets.grid import Sheet, refusal
from solver.sheets.xlsx import read_xlsx

MOST_BYTES = 20 * 2**20

Source = str | os.PathLike[str] | tuple[str, bytes]  # a path, or a file's name and content


def open_sheets(source: Source) -> list[Sheet]:
    name, data = source if isinstance(source, tuple) else _content(Path(source))
    if len(data) > MOST_BYTES:
        raise refusal(name, f"It is larger than {MOST_BYTES >> 20} MB. Copy the shop's tables to a new file.")
    try:
        return read_xlsx(Archive(name, data))
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail in any way that zip, XML and their readers know
        raise refusal(name, "It is damaged, or no spreadsheet. Open it in Excel and save it as .xlsx.") from error


def _content(path: Path) -> tuple[str, bytes]:
    try:
        with path.open("rb") as file:
            return path.name, file.read(MOST_BYTES + 1)
    except OSError as error:
        raise refusal(str(path), f"It cannot be opened: {error.strerror}.") from error
