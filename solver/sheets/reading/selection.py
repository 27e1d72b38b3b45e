"""Chooses which of the tables in the sheets are read, and reports those that are lacking."""

from collections.abc import Sequence

from solver.sheets.columns import LOTS, OVENS, PLAN, TABLES
from solver.sheets.formats.grid import Sheet
from solver.sheets.headers import key
from solver.sheets.options import Findings, ReadOptions
from solver.sheets.reading.rows import note_stray_cells
from solver.sheets.reading.tables import Found, as_lots, find_tables
from solver.tables import Fault, listing

NO_OVENS = Fault("No table of ovens was found. Add one with the columns Oven and Capacity, or give --capacity.")


def select_tables(sheets: Sequence[Sheet], options: ReadOptions, findings: Findings) -> list[Found]:
    """The tables to read, kind by kind. Each sheet or table that is passed over gets a notice."""
    candidates = _candidates(sheets, options, findings)
    selected: list[Found] = []
    for table in (*TABLES, PLAN):
        rivals = [found for found in candidates if found.table is table]
        chosen = _choose(rivals, findings)
        selected += chosen
        for found in rivals:
            if not any(found is other for other in chosen):
                findings.notice(f"{found.sheet.title}: it looks like a table of {table.field}, but is not used.")
    return selected


def check_presence(tables: list[Found], sheets: Sequence[Sheet], options: ReadOptions, findings: Findings) -> None:
    """Reports a lack of lots or of ovens."""
    present = {found.table for found in tables}
    if LOTS not in present:
        message = "No table of lots was found; expected a row of headers with Lot and Oven time."
        findings.faults.append(Fault(message, listing([*dict.fromkeys(sheet.file for sheet in sheets)])))
    if OVENS not in present and options.capacity is None:
        findings.faults.append(NO_OVENS)
    for table in (LOTS, OVENS):
        of_kind = [found for found in tables if found.table is table]
        filled = any(found.rows or found.missing for found in of_kind)
        if of_kind and not filled and (table is LOTS or options.capacity is None):
            findings.faults.append(Fault(f"It has no {table.field}; add at least one.", of_kind[0].sheet.title))
        if filled and table is OVENS and options.capacity is not None:
            findings.notice("The capacity option is not used, as there is a table of ovens.")


def check_column_choices(tables: list[Found], options: ReadOptions, findings: Findings) -> None:
    """Reports each entry of `options.columns` whose header or title does not exist."""
    headers = set()
    for found in tables:
        for header in found.headers.values():
            headers |= {key(header), key(f"{found.table.title}!{header}")}
    titles = {key(column.title) for table in (*TABLES, PLAN) for column in table.columns}
    for header, title in options.columns.items():
        if title and key(title) not in titles:
            findings.faults.append(Fault(f"There is no column '{title}' to take '{header}' for.", "--column"))
        elif key(header) not in headers:
            findings.notice(f"No table has the header '{header}', so that choice of column is not used.")


def _candidates(sheets: Sequence[Sheet], options: ReadOptions, findings: Findings) -> list[Found]:
    tables: list[Found] = []
    unknown: list[Sheet] = []
    for sheet in sheets:
        if sheet.ours and _is_report(sheet.name):
            continue
        in_sheet = find_tables(sheet, options)
        if in_sheet:
            tables += in_sheet
            note_stray_cells(in_sheet, findings)
        elif sheet.rows:
            unknown.append(sheet)
    if unknown and not any(found.table is LOTS for found in tables):
        # The longest sheet is the likeliest to hold the lots.
        unknown.sort(key=lambda sheet: len(sheet.rows))
        tables.append(as_lots(unknown.pop(), options))
    for sheet in unknown:
        findings.notice(f"{sheet.title}: no table was recognised, so it is not used.")
    return tables


def _choose(rivals: list[Found], findings: Findings) -> list[Found]:
    """Of several tables of one kind, the complete ones from one sheet of each file."""
    complete = [found for found in rivals if not found.missing]
    if not complete:
        # The best one is kept if it was surely meant, so that its missing columns are reported.
        meant = [found for found in rivals if found.table is LOTS or (found.named and found.table is not PLAN)]
        return sorted(meant, key=lambda found: -found.strength)[:1]
    chosen = []
    for file in dict.fromkeys(found.sheet.file for found in complete):
        chosen += _choose_in_file([found for found in complete if found.sheet.file == file], findings)
    titles = _sheet_titles(chosen)
    if len(titles) > 1:
        findings.notice(f"The {chosen[0].table.field} of these are read together: {listing(titles)}.")
    return chosen


def _choose_in_file(rivals: list[Found], findings: Findings) -> list[Found]:
    """A sheet with the table's own name comes first, then a visible one. A tie is a fault."""
    table = rivals[0].table
    rivals = [found for found in rivals if key(found.sheet.name) == table.field] or rivals
    rivals = [found for found in rivals if not found.sheet.hidden] or rivals
    titles = _sheet_titles(rivals)
    if len(titles) == 1:
        return rivals
    message = f"Several sheets hold {table.field}: {listing(titles)}. Name the one to use '{table.title}'."
    findings.faults.append(Fault(message, rivals[0].sheet.file))
    return rivals[:1]


def _sheet_titles(tables: list[Found]) -> list[str]:
    return list(dict.fromkeys(found.sheet.title for found in tables))


def _is_report(name: str) -> bool:
    """Whether a sheet of this name, in a workbook that we wrote, is only for people to read."""
    return name in ("Summary", "Batches", "Finishing", "Gantt", "Front", "Guide") or name.startswith("Load ")
