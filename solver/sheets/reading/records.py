"""The rows of all tables as parsed values, each with its place."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from solver.sheets.cells.conventions import Conventions, decide
from solver.sheets.cells.numerals import CLOCK, tidy
from solver.sheets.cells.values import Misfit, Value, parse
from solver.sheets.columns import LOTS, OWN, PLAN, SETTING_ROWS, SETTINGS, Column
from solver.sheets.formats.grid import Cell, Padded, formatted, shown
from solver.sheets.headers import match
from solver.sheets.options import Findings, Question, ReadOptions
from solver.sheets.reading.tables import Found
from solver.tables import Fault

EXCEL_DAYS = (36_526, 73_050)  # the years 2000 to 2099


@dataclass
class Record:
    found: Found
    row: int
    slots: list[tuple[Column, int, str]]  # column, its index in the sheet, its unit
    values: dict[str, Value] = field(default_factory=dict)
    misfits: dict[str, str] = field(default_factory=dict)  # field: message

    def cell(self, name: str) -> Cell | None:
        return self.found.sheet.rows[self.row].get(self._index(name))

    def place(self, name: str) -> str:
        return self.found.sheet.place(self.row, self._index(name) or self.slots[0][1])

    def fault(self, name: str, message: str) -> Fault:
        return Fault(message, self.place(name), self.found.table.field, self.row, name)

    def extras(self) -> dict[str, str | float | datetime]:
        found, extras = self.found, {}
        used = {index for column, index, _ in self.slots if column in LOTS.columns}
        for index, cell in found.sheet.rows[self.row].items():
            if index in found.headers and index not in used:
                header = found.headers[index].removeprefix(OWN if found.sheet.ours else "")
                while header in extras:
                    header += " (again)"
                extras[header] = cell if isinstance(cell, float | datetime) else shown(cell)
        return extras

    def _index(self, name: str) -> int:
        return next((index for column, index, _ in self.slots if column.field == name), 0)


def parse_records(tables: list[Found], options: ReadOptions, findings: Findings) -> list[Record]:
    by_file: dict[str, list[Record]] = defaultdict(list)
    for found in tables:
        by_file[found.sheet.file] += _records(found, findings)
    for records in by_file.values():
        texts: dict[str, str] = {}
        for record, column, cell, _ in _cells(records):
            if isinstance(cell, str) and cell not in texts and column.kind not in ("name", "names"):
                texts[cell] = record.place(column.field)
        delimiter = records[0].found.sheet.delimiter if records else ""
        _parse(records, decide(texts, delimiter, options, findings), findings)
    everything = [record for records in by_file.values() for record in records]
    _excel_days(everything, options, findings)
    _times_of_day(everything)
    return everything


def _records(found: Found, findings: Findings) -> Iterator[Record]:
    slots = [(column, index, found.units[column]) for column, index in found.taken.items()]
    for row in found.rows:
        if found.table is not SETTINGS:
            yield Record(found, row, slots)
            continue
        setting, value = SETTINGS.columns
        name = shown(found.cell(row, setting) or "")
        fits = [(known, found.taken[value], fit.unit) for known in SETTING_ROWS if (fit := match(name, known))]
        if fits:
            yield Record(found, row, fits[:1])
        else:
            findings.notice(f"{found.place(row, setting)}: there is no setting '{name}', so it is not used.")


def _cells(records: list[Record]) -> Iterator[tuple[Record, Column, Cell | None, str]]:
    for record in records:
        cells = record.found.sheet.rows[record.row]
        for column, index, unit in record.slots:
            yield record, column, cells.get(index), unit


def _parse(records: list[Record], conventions: Conventions, findings: Findings) -> None:
    for record, column, cell, unit in _cells(records):
        try:
            value = None if cell is None else parse(cell, column, unit, conventions)
        except Misfit as misfit:
            record.misfits[column.field] = str(misfit)
            continue
        if value is not None:
            record.values[column.field] = value
        elif column.required:
            record.misfits[column.field] = f"{column.title} is empty; fill it in."
        elif cell is not None:
            findings.notice(f"{record.found.sheet.title}: '{shown(cell)}' in {column.title} is read as empty.")


def _excel_days(records: list[Record], options: ReadOptions, findings: Findings) -> None:
    """A date that has lost its format looks like a very late time."""
    columns = defaultdict(list)
    for record, column, _, _ in _cells(records):
        value = record.values.get(column.field)
        if record.found.table is PLAN and record.found.sheet.ours:
            continue
        if column.kind == "moment" and isinstance(value, float | int) and value:
            columns[record.found.table, column].append((record, value))
    for (_, column), numbers in columns.items():
        certain = column.field == "plan_start"
        if options.large_numbers == "times" and not certain:
            continue
        if all(EXCEL_DAYS[0] <= value < EXCEL_DAYS[1] for _, value in numbers):
            for record, value in numbers:
                day = formatted(float(value), "d" if value % 1 == 0 else "d h", record.found.sheet.epoch)
                if isinstance(day, date):
                    record.values[column.field] = day
                if not (options.large_numbers or certain):
                    choices = {"dates": f"it is {shown(day)}", "times": "time units after the plan start"}
                    text = f"{column.title} {value:.12g} may be an Excel date that has lost its format."
                    findings.ask(Question(record.place(column.field), text, "large_numbers", choices))


def _times_of_day(records: list[Record]) -> None:
    """Among dates, 14:00 is a time of day, and nothing says of which."""
    if not any(isinstance(value, date) for record in records for value in record.values.values()):
        return
    for record, column, cell, _ in _cells(records):
        if column.kind == "moment" and cell is not None and not isinstance(cell, float | Padded | date):
            value = record.values.get(column.field)
            if isinstance(value, timedelta) and 0 <= value.days < 1 and CLOCK.fullmatch(tidy(shown(cell))):
                record.misfits[column.field] = f"{column.title} is '{shown(cell)}', a time of day; add the date."
