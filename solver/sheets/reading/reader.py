"""Files to a shop: sheets, then tables, columns, records, and the shop itself."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.model import Shop
from solver.sheets.columns import LOTS, OVENS, PLAN, SETTINGS, TABLES
from solver.sheets.formats.files import Source, open_sheets
from solver.sheets.formats.grid import Sheet, column_letters, shown
from solver.sheets.headers import key
from solver.sheets.options import Findings, Question, ReadOptions
from solver.sheets.reading.assemble import Assembly
from solver.sheets.reading.mapping import settle_columns
from solver.sheets.reading.planned import Planned, planned
from solver.sheets.reading.records import parse_records
from solver.sheets.reading.rows import keep_records, note_stray_cells
from solver.sheets.reading.tables import Found, as_lots, find_tables
from solver.tables import Fault, InputError, listing

FORMAT = 1  # of the workbooks that we write
NO_OVENS = Fault("No table of ovens was found. Add one with the columns Oven and Capacity, or give --capacity.")


@dataclass(frozen=True)
class Reading:
    """All that was made of the files. There is a shop only if there are no faults and no questions."""

    shop: Shop | None
    faults: Sequence[Fault]
    questions: Sequence[Question] = ()
    notices: Sequence[str] = ()
    tables: Sequence[Found] = ()
    planned: Planned | None = None

    def checked_shop(self) -> Shop:
        if self.shop is None:
            raise InputError([*(question.as_fault() for question in self.questions), *self.faults])
        return self.shop


def read_shop(*files: Source, options: ReadOptions | None = None) -> Shop:
    """The shop in one workbook or several files. Raises `InputError` with every fault and open question."""
    return read_files(files, options or ReadOptions()).checked_shop()


def read_files(files: Sequence[Source], options: ReadOptions) -> Reading:
    sheets: list[Sheet] = []
    findings = Findings()
    for file in files:
        try:
            sheets += open_sheets(file, options, findings)
        except InputError as error:
            findings.faults += error.faults
    for sheet in sheets:
        sheet.qualified = len({each.file for each in sheets if each.name}) > 1
    return Reading(None, findings.faults) if findings.faults else read_sheets(sheets, options, findings)


def read_sheets(sheets: Sequence[Sheet], options: ReadOptions, findings: Findings) -> Reading:
    _correct(sheets, options)
    ours = {sheet.file for sheet in sheets if _is_our_settings(sheet, findings)}
    for sheet in sheets:
        sheet.ours = sheet.file in ours
    tables = _tables(sheets, options, findings)
    for found in tables:
        settle_columns(found, options, findings)
        if not found.missing:
            keep_records(found, findings)
    usable = [found for found in tables if not found.missing]
    _check_presence(tables, sheets, options, findings)
    records = parse_records(usable, options, findings)
    if any(found.table is PLAN for found in usable):
        findings.notice("The files hold a plan too: each lot's Oven, Start and Finishing start.")
    assembly = Assembly(records, options, findings)
    shop = assembly.shop()
    if findings.faults or findings.questions:
        shop = None
    elif shop is None:
        findings.faults.append(Fault("All lots are left out, so there is nothing to plan."))
    else:
        if shop.left_out:
            findings.notice(f"Left out of the plan: {listing(shop.left_out)}.")
        shop = replace(shop, notices=findings.notices)
    titles = [sheet.title for sheet in sheets]
    faults = sorted(
        findings.faults, key=lambda f: ([f.place.startswith(t) for t in titles], -(f.row or 0)), reverse=True
    )
    plan = planned(assembly.plan, shop, assembly) if shop and assembly.plan else None
    return Reading(shop, faults, findings.questions, findings.notices, tables, plan)


def _correct(sheets: Sequence[Sheet], options: ReadOptions) -> None:
    for place, text in options.corrections.items():
        spot = re.search(r"!(?P<letters>[A-Z]+)(?P<row>\d+)$", place) or re.search(
            r"line (?P<row>\d+), column (?P<letters>[A-Z]+)$", place
        )
        if spot:
            row, column = int(spot["row"]), next(c for c in range(1, 20_000) if column_letters(c) == spot["letters"])
            for sheet in sheets:
                if sheet.place(row, column) == place and row in sheet.rows:
                    sheet.rows[row][column] = text
                    if not text.strip():
                        del sheet.rows[row][column]


def _is_our_settings(sheet: Sheet, findings: Findings) -> bool:
    for row, cells in sheet.rows.items() if sheet.name == SETTINGS.title else ():
        version = re.fullmatch(r"Ovenplan (\d{1,6})", shown(cells.get(2, "")))
        if cells.get(1) == "Format" and version:
            if int(version[1]) > FORMAT:
                findings.faults.append(
                    Fault("A newer Ovenplan wrote this file; update to open it.", sheet.place(row, 2))
                )
            return True
    return False


def _tables(sheets: Sequence[Sheet], options: ReadOptions, findings: Findings) -> list[Found]:
    tables: list[Found] = []
    unknown: list[Sheet] = []
    for sheet in sheets:
        if sheet.ours and is_report(sheet.name):
            continue
        if here := find_tables(sheet, options):
            tables += here
            note_stray_cells(here, findings)
        elif sheet.rows:
            unknown.append(sheet)
    if unknown and not any(found.table is LOTS for found in tables):
        unknown.sort(key=lambda sheet: len(sheet.rows))
        tables.append(as_lots(unknown.pop(), options))
    for sheet in unknown:
        findings.notice(f"{sheet.title}: no table was recognised, so it is not used.")
    kept: list[Found] = []
    for table in (*TABLES, PLAN):
        rivals = [found for found in tables if found.table is table]
        chosen = _choose(rivals, findings)
        kept += chosen
        for found in rivals:
            if not any(found is other for other in chosen):
                findings.notice(f"{found.sheet.title}: it looks like a table of {table.field}, but is not used.")
    return kept


def _choose(rivals: list[Found], findings: Findings) -> list[Found]:
    """Of several tables of one kind: the complete ones; within a file, the one with the table's own name."""
    complete = [found for found in rivals if not found.missing]
    if not complete:
        meant = [found for found in rivals if found.table is LOTS or (found.named and found.table is not PLAN)]
        return sorted(meant, key=lambda found: -found.strength)[:1]
    chosen = []
    for file in dict.fromkeys(found.sheet.file for found in complete):
        here = [found for found in complete if found.sheet.file == file]
        here = [found for found in here if key(found.sheet.name) == found.table.field] or here
        here = [found for found in here if not found.sheet.hidden] or here
        if len(titles := [*dict.fromkeys(found.sheet.title for found in here)]) > 1:
            table = here[0].table
            message = f"Several sheets hold {table.field}: {listing(titles)}. Name the one to use '{table.title}'."
            findings.faults.append(Fault(message, file))
            here = here[:1]
        chosen += here
    if len(titles := [*dict.fromkeys(found.sheet.title for found in chosen)]) > 1:
        findings.notice(f"The {chosen[0].table.field} of these are read together: {listing(titles)}.")
    return chosen


def _check_presence(tables: list[Found], sheets: Sequence[Sheet], options: ReadOptions, findings: Findings) -> None:
    present = {found.table for found in tables}
    if LOTS not in present:
        message = "No table of lots was found; expected a row of headers with Lot and Oven time."
        findings.faults.append(Fault(message, listing([*dict.fromkeys(sheet.file for sheet in sheets)])))
    if OVENS not in present and options.capacity is None:
        findings.faults.append(NO_OVENS)
    for table in (LOTS, OVENS):
        found = [found for found in tables if found.table is table]
        filled = any(each.rows or each.missing for each in found)
        if found and not filled and (table is LOTS or options.capacity is None):
            findings.faults.append(Fault(f"It has no {table.field}; add at least one.", found[0].sheet.title))
        if filled and table is OVENS and options.capacity is not None:
            findings.notice("The capacity option is not used, as there is a table of ovens.")
    named = [(found.table.title, header) for found in tables for header in found.headers.values()]
    headers = {key(name) for table, header in named for name in (header, f"{table}!{header}")}
    titles = {key(column.title) for table in (*TABLES, PLAN) for column in table.columns}
    for header, title in options.columns.items():
        if title and key(title) not in titles:
            findings.faults.append(Fault(f"There is no column '{title}' to take '{header}' for.", "--column"))
        elif key(header) not in headers:
            findings.notice(f"No table has the header '{header}', so that choice of column is not used.")


def is_report(name: str) -> bool:
    """Whether a sheet of this name, in a workbook that we wrote, is only for reading."""
    return name in ("Summary", "Batches", "Finishing", "Gantt", "Front", "Guide") or name.startswith("Load ")
