"""The colours of recipes and lateness, on screen and in the export."""

from collections.abc import Iterable

from solver.model.shop import Shop

# Okabe and Ito's set, then some of Tol's: apart for colour-blind readers too. Red is kept for lateness.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#C9BC1E", "#7B68C8", "#8C6D4F", "#44AA99", "#999933")
LATE = "#E0341B"


def recipe_colours(shops: Iterable[Shop]) -> dict[str, str]:
    """The same colour for a recipe in all these shops."""
    recipes = sorted({lot.recipe for shop in shops for lot in shop.lots})
    return {recipe: PALETTE[index % len(PALETTE)] for index, recipe in enumerate(recipes)}
