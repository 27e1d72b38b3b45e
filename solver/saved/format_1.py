"""Gives shops and results that were saved in format 1 the meaning that they had then."""

from dataclasses import replace
from typing import Any

from solver.checking import measured
from solver.model import Result
from solver.tables import ShopTables

UNUSED = " (unused)"  # after a name in Changeovers, this keeps it from being a wildcard


def without_wildcards(tables: dict[str, Any]) -> dict[str, Any]:
    """The arguments of a `Shop`, with its changeovers for `*` or `any` kept under names that match nothing.

    Format 1 has no wildcards, so such a row did nothing, and the plans that were saved with it do not allow for it.
    """
    shop = ShopTables(**tables)
    if not shop.wildcards:
        return tables

    def harmless(recipe: str) -> str:
        return recipe + UNUSED if recipe in shop.wildcards else recipe

    changeovers = [
        replace(row, from_recipe=harmless(row.from_recipe), to_recipe=harmless(row.to_recipe))
        for row in shop.changeovers
    ]
    notices = [
        f"Changeovers: '{name}' matched no recipe when this shop was saved, so it is kept as '{harmless(name)}'. "
        f"Change it back to '{name}' to make it stand for every other recipe."
        for name in shop.wildcards
    ]
    return tables | {"changeovers": changeovers, "notices": [*shop.notices, *notices]}


def with_all_measures(result: Result) -> Result:
    """The result with the measures that format 1 lacks. Those that were saved stay exactly as they are."""
    plans = (replace(plan, measures={**measured(result.shop, plan).measures, **plan.measures}) for plan in result.plans)
    return replace(result, plans=tuple(plans))
