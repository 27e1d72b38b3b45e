"""Rows of Recipes and Changeovers that repeat each other, do nothing, or match no lot."""

from collections.abc import Sequence
from dataclasses import replace

from solver.sheets.options import Findings
from solver.sheets.reading.records import ParsedRow
from solver.tables import (
    Recipe,
    ShopTables,
    listing,
)


def with_longer_times(book: Sequence[Recipe], records: Sequence[ParsedRow], findings: Findings) -> list[Recipe]:
    """An Oven time is the least time, so of two for one recipe in one oven, the longer meets both."""
    rows = list(book)
    longest: dict[tuple[str, str], float] = {}
    timed = [
        (index, (row.name, row.oven), row.oven_time) for index, row in enumerate(rows) if row.oven and row.oven_time
    ]
    for _, pair, oven_time in timed:
        longest[pair] = max(oven_time, longest.get(pair, oven_time))
    for index, pair, oven_time in timed:
        record = records[index]
        if 0 < oven_time < longest[pair] and not record.errors:
            rows[index] = replace(rows[index], oven_time=longest[pair])
            twice = f"'{pair[0]}' has two Oven times in {pair[1]}"
            findings.notice(f"{record.place('oven_time')}: {twice}. The longer is taken: {longest[pair]:g}.")
    return rows


def without_idle_wildcards(
    tables: ShopTables, records: list[ParsedRow], findings: Findings
) -> tuple[ShopTables, list[ParsedRow]]:
    """In format 1, `*` and `any` are recipes like any other, so rows with them do nothing unless a lot has one.

    Gives the tables and the records of Changeovers, both without those rows.
    """
    kept = []
    idle = []
    for record, row in zip(records, tables.changeovers, strict=True):
        is_wild = row.from_recipe in tables.wildcards or row.to_recipe in tables.wildcards
        if is_wild and record.found.sheet.format == 1:
            idle.append(record.place("from_recipe"))
        else:
            kept.append((record, row))
    if not idle:
        return tables, records
    findings.notice(
        f"In Format Ovenplan 1, * and any stand for no other recipe, so these rows are not used: {listing(idle)}."
    )
    return replace(tables, changeovers=[row for _, row in kept]), [record for record, _ in kept]


def note_unmatched_recipes(tables: ShopTables, findings: Findings) -> None:
    """A recipe that no lot has, or that Recipes lacks, may be a slip of the pen."""
    of_lots = {lot.recipe for lot in tables.lots}
    named = {oven.current_recipe for oven in tables.ovens}
    for changeover in tables.changeovers:
        named |= {changeover.from_recipe, changeover.to_recipe}
    in_book = {row.name for row in tables.recipes}
    unused = sorted(filter(None, named - of_lots - in_book - set(tables.wildcards)))
    if unused:
        findings.notice(f"No lot has these recipes of Changeovers or Current recipe: {listing(unused)}.")
    unlisted = sorted(filter(None, of_lots - in_book))
    if in_book and unlisted:
        findings.notice(f"These recipes are not in Recipes, so they run in any oven: {listing(unlisted)}.")
