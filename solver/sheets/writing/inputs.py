"""A shop as the tables that the reader takes."""

from dataclasses import MISSING, fields
from datetime import datetime

from solver.model import Shop
from solver.sheets.cells.values import YEARS
from solver.sheets.columns import FORMAT, LOTS, OWN, SETTINGS, TABLES, Column, Table
from solver.sheets.reading.mapping import looks_known
from solver.sheets.writing.book import Book, Entry
from solver.tables import UNIT_SIGNS

Rows = tuple[list[str], list[list[Entry]]]  # headers, and rows


TIME_TOLERANCE = 1e-10  # in time units; a date that is further off than this has rounded the time


def exact_moment(shop: Shop, time: float) -> datetime | float:
    """A date with no time zone, unless that would round the time or lie outside what the reader takes for one."""
    moment = shop.moment(time)
    if not isinstance(moment, datetime) or moment.microsecond or moment.year not in YEARS:
        return time
    return moment.replace(tzinfo=None) if abs(shop.time_of(moment) - time) < TIME_TOLERANCE else time


def duration_header(shop: Shop, title: str) -> str:
    """The title with the shop's time unit, as in "Length (h)"."""
    return f"{title} ({UNIT_SIGNS[shop.time_unit]})"


def moment_header(shop: Shop, title: str) -> str:
    """Moments are dates if the shop has a plan start, and need the time unit only otherwise."""
    return title if shop.plan_start else duration_header(shop, title)


def extra_headers(shop: Shop) -> list[str]:
    """The headers of the planner's own columns, in the order in which the lots first use them."""
    return list(dict.fromkeys(header for lot in shop.lots for header in lot.extras))


def _own_header(header: str, columns: list[Column]) -> str:
    """A carried column, such as a Priority that was not used, is marked so that no reader takes it for one of ours."""
    return OWN + header if header.startswith(OWN) or looks_known(header, columns) else header


def table_rows(shop: Shop, table: Table, every_column: bool = False) -> Rows:
    """One of the shop's tables. Columns that hold nothing but defaults are left out, unless `every_column`."""
    if table is SETTINGS:
        return [column.title for column in table.columns], _settings(shop)
    records = getattr(shop, table.field)
    defaults = {field.name: field.default for field in fields(records[0])} if records else {}
    columns = [
        column
        for column in table.columns
        if column.required
        or every_column
        or any(getattr(record, column.field) != defaults.get(column.field, MISSING) for record in records)
    ]
    extras = extra_headers(shop) if table is LOTS else []
    rows = [
        [_entry(shop, column, getattr(record, column.field)) for column in columns]
        + [record.extras.get(header) for header in extras]
        for record in records
    ]
    return [column.title for column in columns] + [_own_header(header, columns) for header in extras], rows


def add_shop(book: Book, shop: Shop) -> None:
    """Adds a sheet for each of the shop's tables that has rows."""
    for table in TABLES:
        headers, rows = table_rows(shop, table)
        timed = {column.title for column in table.columns if column.kind in ("duration", "moment")}
        for index, header in enumerate(headers):
            if header in timed and any(isinstance(row[index], float | int) for row in rows):
                headers[index] = duration_header(shop, header)
        if rows:
            book.table(table.title, headers, rows, exact=True)


def _entry(shop: Shop, column: Column, value: Entry | tuple[str, ...]) -> Entry:
    if isinstance(value, tuple):
        return ", ".join(value) or None
    if column.kind == "moment" and isinstance(value, float | int):
        return exact_moment(shop, value)
    return None if value == "" else value


def _settings(shop: Shop) -> list[list[Entry]]:
    rows: list[list[Entry]] = [
        ["Plan start", shop.plan_start and shop.plan_start.replace(tzinfo=None)],
        ["Time unit", shop.time_unit],
        ["Objective", shop.objective],
        [
            moment_header(shop, "Replan from"),
            None if shop.replan_from is None else exact_moment(shop, shop.replan_from),
        ],
        ["Format", f"Ovenplan {FORMAT}"],
    ]
    for name in shop.left_out:
        rows.append(["Left out", name])
    return [row for row in rows if row[1] is not None]
