"""A sheet's cells, whatever kind of file they came from."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cache

from solver.tables import Fault, InputError

MOST_CELLS = 2_000_000
MOST_ROWS = 100_000


@dataclass(frozen=True)
class Unreadable:
    """An error cell, or a formula with no saved value."""

    shown: str
    remedy: str


@dataclass(frozen=True)
class Padded:
    """A number that its format shows with leading zeros."""

    value: float
    shown: str


# A `date` that is not a `datetime` showed no time of day.
Cell = str | float | date | timedelta | Padded | Unreadable

NEVER_SAVED = Unreadable("a formula with no saved value", "Open the file in Excel and save it again.")


def error_cell(code: str) -> Unreadable:
    return Unreadable(f"the error {code}", "Mend the formula, or type the value.")


@dataclass
class Sheet:
    """Rows and columns count from 1; empty ones have no entry."""

    file: str
    name: str  # empty for delimited text
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    computed_rows: set[int] = field(default_factory=set)  # those with nothing but formulas
    formula_rows: set[int] = field(default_factory=set)  # those with any formula
    hidden: bool = False
    delimiter: str = ""
    widths: dict[int, int] = field(default_factory=dict)  # of delimited text: the cells in each line
    ours: bool = False  # its workbook is one that we wrote
    qualified: bool = False  # one of several workbooks: places name it
    epoch: datetime = datetime(1899, 12, 30)

    @property
    def title(self) -> str:
        return f"[{self.file}]{self.name}" if self.qualified and self.name else self.name or self.file

    def place(self, row: int, column: int) -> str:
        if self.name:
            return f"{self.title}!{column_letters(column)}{row}"
        return f"{self.file}, line {row}, column {column_letters(column)}"

    def spread(self, top: int, left: int, bottom: int) -> None:
        """A merged cell's value holds for each row of it that has anything else."""
        value = self.rows.get(top, {}).get(left)
        rows = range(top, bottom + 1) if bottom - top < len(self.rows) else self.rows
        for row in rows if value is not None else ():
            if top < row <= bottom and row in self.rows and value is not None:
                self.rows[row][left] = value


@dataclass
class Allowance:
    """Counts what a file holds, so that a huge one is refused before it fills the memory."""

    file: str
    cells: int = 0

    def put(self, sheet: Sheet, row: int, column: int, value: Cell | None) -> None:
        if value is None or (isinstance(value, str) and not value.strip()):
            return
        sheet.rows.setdefault(row, {})[column] = value
        self.cells += 1
        if self.cells > MOST_CELLS or len(sheet.rows) > MOST_ROWS:
            limits = f"{MOST_CELLS:,} filled cells, or {MOST_ROWS:,} filled rows in a sheet"
            raise refusal(self.file, f"It has more than {limits}. Copy the shop's tables to a new file.")


def refusal(file: str, message: str) -> InputError:
    return InputError([Fault(message, file)])


def column_letters(column: int) -> str:
    return (column_letters((column - 1) // 26) if column > 26 else "") + chr(65 + (column - 1) % 26)


def shown(cell: Cell) -> str:
    """The cell as text, as a name or in a message."""
    if isinstance(cell, str):
        return cell.replace("\xa0", " ").strip(" \t\r\n\u200b\ufeff\u3000")
    if isinstance(cell, Padded | Unreadable):
        return cell.shown
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(cell) if isinstance(cell, date) else f"{cell:.15g}"


def formatted(value: float, number_format: str, epoch: datetime) -> Cell:
    """What a stored number means under its Excel format."""
    has_date, has_time, digits = _format_parts(number_format)
    if digits and value >= 0 and value.is_integer():
        return Padded(value, f"{value:0{digits}.0f}")
    if not (has_date or has_time) or not abs(value) < 2_900_000:
        return value
    span = timedelta(milliseconds=round(value * 86_400_000))
    if value < 0 or value < (61 if has_date and has_time else 0 if has_date else 10_000):
        return span  # no planner means a day in 1900
    moment = epoch + span
    return moment.date() if not has_time and value.is_integer() else moment


@cache
def _format_parts(number_format: str) -> tuple[bool, bool, int]:
    if re.fullmatch("00+", number_format):
        return False, False, len(number_format)
    code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', "", number_format.lower().split(";")[0])
    has_time = bool(re.search(r"[hs]|\[m+\]", code))
    return bool(re.search("[dy]", code)) or ("m" in code and not has_time), has_time, 0
