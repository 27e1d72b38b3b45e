"""The optional rules that a shop can use.

Every method and bound must cope with the plain shop: one oven with a load time and a moment from which it is free, and
lots with sizes, times, due dates, weights, finishing times and waiting limits. Whatever goes beyond that is a feature.
A method, bound or shortcut lists the features that it handles in its `Scope`, and gets no shop with any other.
"""

from collections.abc import Callable
from dataclasses import dataclass

from solver.tables import ShopTables


@dataclass(frozen=True)
class Feature:
    """One optional rule."""

    name: str
    fields: tuple[str, ...]  # those of the shop and its rows that state the rule
    refusal: Callable[[ShopTables], str | None]  # words that follow "The method"; None if the shop does not use it


FEATURES: list[Feature] = []


def used_by(shop: ShopTables) -> dict[Feature, str]:
    """The features that the shop uses, with their refusals."""
    return {feature: refusal for feature in FEATURES if (refusal := feature.refusal(shop))}


def ready_at(shop: ShopTables) -> float:
    """When the first oven can begin."""
    return max(shop.now, min(oven.available_from for oven in shop.ovens))


def _feature(name: str, refusal: Callable[[ShopTables], str | None], *fields: str) -> Feature:
    FEATURES.append(Feature(name, fields, refusal))
    return FEATURES[-1]


def _several_ovens(shop: ShopTables) -> str | None:
    return f"needs one oven; this shop has {len(shop.ovens)}" if len(shop.ovens) > 1 else None


def _allowed_ovens(shop: ShopTables) -> str | None:
    lot = next((lot for lot in shop.lots if lot.ovens and {*lot.ovens} != shop.oven.keys()), None)
    return f"cannot keep a lot to some of the ovens; lot {lot.name} has such a list" if lot else None


def _pins(shop: ShopTables) -> str | None:
    return f"cannot keep pins; this shop has {len(shop.pins)}" if shop.pins else None


def _several_recipes(shop: ShopTables) -> str | None:
    recipes = len({lot.recipe for lot in shop.lots})
    return f"needs one recipe; this shop has {recipes}" if recipes > 1 else None


def _changeovers(shop: ShopTables) -> str | None:
    after = {lot.recipe for lot in shop.lots}
    before = after | {oven.current_recipe for oven in shop.ovens}
    found = any(row.time and row.from_recipe in before and row.to_recipe in after for row in shop.changeovers)
    return "cannot plan changeovers; this shop has some" if found else None


def _downtime(shop: ShopTables) -> str | None:
    found = any(stop.end > shop.now for stop in shop.downtime)
    return "cannot plan around downtime; this shop has some" if found else None


def _max_oven_time(shop: ShopTables) -> str | None:
    longest = max(lot.oven_time for lot in shop.lots)
    lot = next((lot for lot in shop.lots if (lot.max_oven_time or longest) < longest), None)
    return f"cannot keep a Max oven time; lot {lot.name} has one" if lot else None


def _releases(shop: ShopTables) -> str | None:
    lot = max(shop.lots, key=lambda lot: lot.release)
    if lot.release <= ready_at(shop):
        return None
    return f"needs all lots ready at the start; lot {lot.name} comes at {shop.when(lot.release)}"


SEVERAL_OVENS = _feature("several ovens", _several_ovens)
ALLOWED_OVENS = _feature("allowed ovens", _allowed_ovens, "Lot.ovens")
PINS = _feature("pins", _pins, "Lot.fixed_oven", "Lot.fixed_start", "Lot.fixed_finishing")
SEVERAL_RECIPES = _feature("several recipes", _several_recipes, "Lot.recipe")
CHANGEOVERS = _feature(
    "changeovers",
    _changeovers,
    "Shop.changeovers",
    "Oven.current_recipe",
    "Changeover.from_recipe",
    "Changeover.to_recipe",
    "Changeover.time",
)
DOWNTIME = _feature("downtime", _downtime, "Shop.downtime", "Downtime.oven", "Downtime.start", "Downtime.end")
MAX_OVEN_TIME = _feature("Max oven time", _max_oven_time, "Lot.max_oven_time")
RELEASES = _feature("releases", _releases, "Lot.release")
