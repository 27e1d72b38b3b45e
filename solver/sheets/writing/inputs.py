"""A shop as the tables that the reader takes."""

from dataclasses import MISSING, fields
from datetime import datetime

from solver.model import Shop
from solver.sheets.columns import LOTS, OWN, SETTINGS, TABLES, Column, Table
from solver.sheets.reading.mapping import looks_known
from solver.sheets.reading.reader import FORMAT
from solver.sheets.writing.book import Book, Entry
from solver.tables import UNIT_SIGNS

Rows = tuple[list[str], list[list[Entry]]]  # headers, and rows


def exact_moment(shop: Shop, time: float) -> datetime | float:
    """A date with no time zone, unless that would round the time or lie outside what the reader takes for one."""
    moment = shop.moment(time)
    if isinstance(moment, datetime) and not moment.microsecond and 1970 <= moment.year <= 2500:
        return moment.replace(tzinfo=None) if abs(shop.time_of(moment) - time) < 1e-10 else time
    return time


def extra_headers(shop: Shop) -> list[str]:
    return list(dict.fromkeys(header for lot in shop.lots for header in lot.extras))


def _own_header(header: str, columns: list[Column]) -> str:
    """A carried column, such as a Priority that was not used, is marked so that no reader takes it for one of ours."""
    return OWN + header if header.startswith(OWN) or looks_known(header, columns) else header


def table_rows(shop: Shop, table: Table, every_column: bool = False) -> Rows:
    """Without the columns that hold nothing but defaults, unless `every_column`."""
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
    for table in TABLES:
        headers, rows = table_rows(shop, table)
        timed = {column.title for column in table.columns if column.kind in ("duration", "moment")}
        for index, header in enumerate(headers):
            if header in timed and any(isinstance(row[index], float | int) for row in rows):
                headers[index] += f" ({UNIT_SIGNS[shop.time_unit]})"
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
            "Replan from" + ("" if shop.plan_start else f" ({UNIT_SIGNS[shop.time_unit]})"),
            None if shop.replan_from is None else exact_moment(shop, shop.replan_from),
        ],
        ["Format", f"Ovenplan {FORMAT}"],
    ]
    for name in shop.left_out:
        rows.append(["Left out", name])
    return [row for row in rows if row[1] is not None]
