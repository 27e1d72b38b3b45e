"""Files to a shop: sheets, then tables, columns, records, and the shop itself."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solver.model import Shop
from solver.sheets.columns import FORMAT, GUIDE, OVENS, PLAN, SETTINGS
from solver.sheets.formats.files import Source, open_sheets
from solver.sheets.formats.grid import Sheet, column_number, shown
from solver.sheets.options import Findings, ReadOptions
from solver.sheets.reading.assemble import ShopBuilder
from solver.sheets.reading.further import pair_limits
from solver.sheets.reading.idle_ovens import forget_idle_ovens
from solver.sheets.reading.kept import Kept, take_kept
from solver.sheets.reading.known_lots import excuse_oven_time
from solver.sheets.reading.lent import Earlier, brought
from solver.sheets.reading.mapping import note_newer_sheets, settle_columns
from solver.sheets.reading.memory import Memory, memory_in
from solver.sheets.reading.next_list import read_next
from solver.sheets.reading.outcome import Reading
from solver.sheets.reading.planned import planned
from solver.sheets.reading.records import parse_records
from solver.sheets.reading.remembering import remembered
from solver.sheets.reading.route_columns import claim_route_columns
from solver.sheets.reading.rows import keep_records
from solver.sheets.reading.selection import check_column_choices, check_presence, select_tables
from solver.sheets.reading.shapes.gaps import ask_about_pieces
from solver.sheets.reading.unused_sheets import ask_about_idle_changeovers
from solver.tables import Fault, InputError

# The two ways in which `Sheet.place` ends.
WORKBOOK_PLACE = re.compile(r"!(?P<letters>[A-Z]{1,3})(?P<row>\d+)$")
TEXT_PLACE = re.compile(r"line (?P<row>\d+), column (?P<letters>[A-Z]{1,3})$")


def read_shop(*files: Source, options: ReadOptions | None = None) -> Shop:
    """Reads the shop in one workbook, or in several files that hold its tables between them.

    Each file is a path, or a pair of a name and the content as bytes. It may be .xlsx, .xlsm, .xlsb, .xls, .ods,
    SpreadsheetML, a web page or delimited text; its content tells which. `options` settles what the files leave open,
    such as the order of day and month.
    What the reader assumed or skipped is in the shop's `notices`.

    Raises `InputError` with every fault and open question, each with its place; also if a file cannot be opened.
    """
    return read_files(files, options or ReadOptions()).checked_shop()


def read_files(files: Sequence[Source], options: ReadOptions, earlier: Shop | None = None) -> Reading:
    """As `read_shop`, but faults and questions are returned, not raised.

    With `earlier`, the files are a fresh order list for that shop, which supplies all that they lack.
    """
    if earlier is None:
        return _read_files(files, options, None)
    reading = read_next(lambda answers, lender: _read_files(files, answers, lender), options, earlier)
    return replace(reading, earlier=earlier)


def _read_files(files: Sequence[Source], options: ReadOptions, earlier: Earlier | None) -> Reading:
    sheets: list[Sheet] = []
    findings = Findings()
    for file in files:
        try:
            sheets += _opened(file, options, findings, earlier)
        except InputError as error:
            findings.faults += error.faults
    if findings.faults:
        return Reading(None, findings.faults)
    workbooks = {sheet.file for sheet in sheets if sheet.name}
    for sheet in sheets:
        sheet.qualified = len(workbooks) > 1
    return read_sheets(sheets, options, findings, earlier)


def _opened(file: Source, options: ReadOptions, findings: Findings, earlier: Earlier | None) -> list[Sheet]:
    """An earlier list's encoding would garble the names in one that is UTF-8, which a file shows by itself."""
    if earlier and options.encoding and not earlier.given.encoding:
        doubts = Findings()
        sheets = open_sheets(file, earlier.given, doubts)
        if doubts == Findings():
            return sheets
    return open_sheets(file, options, findings)


def read_sheets(
    sheets: Sequence[Sheet],
    options: ReadOptions,
    findings: Findings,
    earlier: Earlier | None = None,
    kept: Kept | None = None,
) -> Reading:
    """Reads sheets that are open already. The corrections in `options` are written into them.

    `kept` stands in for what the sheets keep of earlier days.
    """
    _correct(sheets, options)
    formats = {sheet.file: version for sheet in sheets if (version := _format_in(sheet, findings))}
    # A template of format 1 keeps its meaning, like every workbook of that format.
    templates = {sheet.file for sheet in sheets if sheet.name == GUIDE and formats.get(sheet.file, 1) > 1}
    for sheet in sheets:
        sheet.format = formats.get(sheet.file)
        sheet.in_template = sheet.file in templates

    sheets, in_sheets = take_kept(sheets, findings)
    kept = kept or in_sheets

    every_table = select_tables(sheets, options, findings, earlier)
    tables = [found for found in every_table if not found.sheet.lent]
    for found in tables:
        if earlier:
            excuse_oven_time(found, earlier.shop)
    note_newer_sheets(sheets, findings)
    pair_limits(every_table, options, findings)
    if earlier:
        forget_idle_ovens(every_table, earlier.memory.idle_ovens)
    unordered = [fault for found in tables if (fault := claim_route_columns(found, options, findings))]
    for found in tables:
        settle_columns(found, options, findings)
        if not found.missing:
            keep_records(found, findings)
        ask_about_pieces(found, options, findings)
    ask_about_idle_changeovers(every_table, options, findings)
    check_presence(every_table, sheets, options, findings)
    check_column_choices(every_table, earlier.given if earlier else options, findings)

    if unordered:
        # The shop's own checks would only ask for the repeated lots to be renamed.
        return Reading(None, [*unordered, *findings.faults], findings.questions, findings.notices, tables)

    # The lent ovens and settings give the units of sizes and times.
    usable = [found for found in tables if not found.missing]
    usable += [found for found in every_table if found.sheet.lent and found.table in (OVENS, SETTINGS)]
    records = parse_records(usable, options, findings)
    if any(found.table is PLAN for found in usable):
        findings.notice("The files hold a plan too: each lot's Oven, Start and Finishing start.")
    builder = ShopBuilder(records, options, findings, earlier)
    if earlier or not all(found.sheet.ours for found in tables):
        memory = earlier.memory if earlier else memory_in(kept.answers) or Memory()
        kept = replace(kept, answers=remembered(replace(memory, ranks=builder.ranks), tables, options, findings).text())
    shop = _accepted(builder.shop(kept, brought(tables)), findings)
    plan = planned(builder.plan, shop, builder.converter) if shop and builder.plan else None
    faults = _in_sheet_order(findings.faults, sheets)
    return Reading(
        shop, faults, findings.questions, findings.notices, tables, plan, findings.statements, revision=kept.revision
    )


def _accepted(shop: Shop | None, findings: Findings) -> Shop | None:
    """The shop, unless something is still to be mended or answered."""
    if findings.faults or findings.questions:
        return None
    if shop is None:
        findings.faults.append(Fault("All lots are left out, so there is nothing to plan."))
        return None
    findings.notices = list(shop.notices)
    return shop


def _in_sheet_order(faults: list[Fault], sheets: Sequence[Sheet]) -> list[Fault]:
    def position(fault: Fault) -> tuple[list[bool], int]:
        # False sorts first, so a fault in an earlier sheet does too, and one in no sheet comes last.
        outside = [not fault.place.startswith(sheet.title) for sheet in sheets]
        return outside, fault.row or 0

    # A cell that several lots look up, or that gives several shifts, is to be mended once.
    once = {(fault.place, fault.message): fault for fault in reversed(faults)}
    return sorted((fault for fault in faults if once[fault.place, fault.message] is fault), key=position)


def _correct(sheets: Sequence[Sheet], options: ReadOptions) -> None:
    for place, text in options.corrections.items():
        address = WORKBOOK_PLACE.search(place) or TEXT_PLACE.search(place)
        if not address:
            continue
        row = int(address["row"])
        column = column_number(address["letters"])
        for sheet in sheets:
            if sheet.place(row, column) == place and row in sheet.rows:
                if text.strip():
                    sheet.rows[row][column] = text
                else:
                    sheet.rows[row].pop(column, None)


def _format_in(sheet: Sheet, findings: Findings) -> int | None:
    """The version in the sheet's setting Format, which marks our workbooks. A newer one is a fault."""
    if sheet.name != SETTINGS.title:
        return None
    for row, cells in sheet.rows.items():
        version = re.fullmatch(r"Ovenplan (\d{1,6})", shown(cells.get(2, "")))
        if cells.get(1) == "Format" and version:
            if int(version[1]) > FORMAT:
                message = "A newer Ovenplan wrote this file; update to open it."
                findings.faults.append(Fault(message, sheet.place(row, 2)))
            return max(1, int(version[1]))
    return None
