"""What a shop must be like for a method. Each need gives the reason why a shop falls short, or None."""

from collections.abc import Callable, Iterable

from solver.model.shop import Shop

Need = Callable[[Shop], str | None]


def shortfall(shop: Shop, needs: Iterable[Need]) -> str | None:
    return next((reason for need in needs if (reason := need(shop))), None)


def ready_at(shop: Shop) -> float:
    """When the first oven can begin."""
    return max(shop.now, shop.ovens[0].available_from)


def one_oven(shop: Shop) -> str | None:
    return f"needs one oven; this shop has {len(shop.ovens)}" if len(shop.ovens) > 1 else None


def no_pins(shop: Shop) -> str | None:
    return f"cannot keep pins; this shop has {len(shop.pins)}" if shop.pins else None


def one_recipe(shop: Shop) -> str | None:
    recipes = len({lot.recipe for lot in shop.lots})
    return f"needs one recipe; this shop has {recipes}" if recipes > 1 else None


def no_changeovers(shop: Shop) -> str | None:
    after = {lot.recipe for lot in shop.lots}
    before = after | {oven.current_recipe for oven in shop.ovens}
    found = any(row.time and row.from_recipe in before and row.to_recipe in after for row in shop.changeovers)
    return "cannot plan changeovers; this shop has some" if found else None


def no_downtime(shop: Shop) -> str | None:
    return "cannot plan around downtime; this shop has some" if any(s.end > shop.now for s in shop.downtime) else None


def no_max_oven_time(shop: Shop) -> str | None:
    longest = max(lot.oven_time for lot in shop.lots)
    lot = next((lot for lot in shop.lots if (lot.max_oven_time or longest) < longest), None)
    return f"cannot keep a Max oven time; lot {lot.name} has one" if lot else None


def no_releases(shop: Shop) -> str | None:
    lot = max(shop.lots, key=lambda lot: lot.release)
    late = lot.release > ready_at(shop)
    return f"needs all lots ready at the start; lot {lot.name} comes at {shop.when(lot.release)}" if late else None


def equal_weights(shop: Shop) -> str | None:
    weights = len({lot.weight for lot in shop.lots})
    return f"needs equal weights; this shop has {weights} different ones" if weights > 1 else None


def early_as_late(shop: Shop) -> str | None:
    lot = next((lot for lot in shop.lots if lot.early_weight != lot.weight), None)
    return f"needs early to cost as much as late; for lot {lot.name} it does not" if lot else None


def common_due(shop: Shop) -> str | None:
    dues = {lot.due for lot in shop.lots}
    return f"needs one due date for all lots; this shop has {len(dues)}" if len(dues) > 1 else None


def loose_due(shop: Shop) -> str | None:
    """With equal weights some best plan starts no more than half the lots before its last early batch."""
    lengths = sorted((lot.oven_time + shop.ovens[0].load_time for lot in shop.lots), reverse=True)
    loose, due = ready_at(shop) + sum(lengths[: len(lengths) // 2 + 1]), shop.lots[0].due or 0
    if due < loose - 1e-9:
        return f"needs a loose due date, {shop.when(loose)} or later; this shop's is {shop.when(due)}"
    return None


def at_most(lots: int) -> Need:
    return lambda shop: (
        f"takes at most {lots} lots; this shop has {len(shop.lots):,}" if len(shop.lots) > lots else None
    )


def small_for_subsets(shop: Shop) -> str | None:
    return at_most(24 if len(shop.ovens) == 1 else 14)(shop)


def alike(field: str, title: str) -> Need:
    def need(shop: Shop) -> str | None:
        values = len({getattr(lot, field) for lot in shop.lots})
        return f"needs the same {title} for all lots; this shop has {values} different ones" if values > 1 else None

    return need


def all_finished(shop: Shop) -> str | None:
    lot = next((lot for lot in shop.lots if not lot.finishing_time), None)
    return f"needs a Finishing time for every lot; lot {lot.name} has none" if lot else None


# One oven in which any lots that fit may share a batch, at any time.
PLAIN_OVEN: tuple[Need, ...] = (one_oven, no_pins, one_recipe, no_changeovers, no_downtime, no_max_oven_time)
ALL_READY = (*PLAIN_OVEN, no_releases)
COMPLETION_PATH = (*ALL_READY, equal_weights)
DUE_DATE_PATH = (*COMPLETION_PATH, early_as_late, common_due)
TWO_STAGE_LINE = (
    *ALL_READY,
    alike("size", "Size"),
    alike("oven_time", "Oven time"),
    alike("max_wait", "Max wait"),
    all_finished,
)
