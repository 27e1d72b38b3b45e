"""Why a lot is unplanned, in a planner's words."""

from solver.checking import broken_load, fits_alone
from solver.model.shop import Shop
from solver.tables import TOLERANCE, Batch, Lot, Oven, listing

NO_PLAN_CAN = "No plan can hold it:"
NONE_FOUND = "No plan was found that holds it"


def why_impossible(shop: Shop, lot: Lot, station_too_short: bool = False) -> str:
    """For a lot that could not be planned even with the shop to itself."""
    if station_too_short:
        return (
            f"{NO_PLAN_CAN} its Finishing time of {shop.span(lot.finishing_time)} is longer than the station's shifts."
        )
    ovens = [oven for oven in shop.ovens_for(lot) if fits_alone(shop, lot, oven)]
    if not ovens:
        oven = shop.ovens_for(lot)[0]
        phrase = next(broken_load(shop, oven, Batch(oven.name, 0, 0, (lot.name,))), "would not fit")
        return f"{NO_PLAN_CAN} it is beyond the limits of each of its ovens. In {oven.name}, the batch {phrase}."
    earliest = min(_first_staffed_start(shop, lot, oven) for oven in ovens)
    if lot.load_by is not None and earliest > lot.load_by + TOLERANCE:
        limit = shop.when(lot.load_by)
        return f"{NO_PLAN_CAN} it must be loaded by {limit}, and cannot go in before {shop.when(earliest)}."
    return f"{NO_PLAN_CAN} even alone, it has no start in {_names(ovens)} that keeps {_limits(shop, lot, ovens)}."


def why_not_found(shop: Shop, lot: Lot) -> str:
    """For a lot that could be planned alone."""
    ovens = [oven for oven in shop.ovens_for(lot) if fits_alone(shop, lot, oven)]
    return f"{NONE_FOUND} beside the other lots, and keeps {_limits(shop, lot, ovens)}."


def _first_staffed_start(shop: Shop, lot: Lot, oven: Oven) -> float:
    return shop.staffing(oven.name).next_staffed(max(shop.now, lot.release, oven.available_from))


def _limits(shop: Shop, lot: Lot, ovens: list[Oven]) -> str:
    """Those that can leave a lot no start at all."""
    staffed = [oven for oven in ovens if not shop.staffing(oven.name).always]
    limits = []
    if lot.load_by is not None:
        limits.append(f"its Load by of {shop.when(lot.load_by)}")
    if ending := [oven for oven in ovens if oven.available_until is not None]:
        limits.append(f"the Available until of {_names(ending)}")
    if attended := [oven for oven in staffed if oven.attended]:
        limits.append(f"its whole cycle within one shift, as {_names(attended)} must be attended")
    if lot.max_oven_time is not None and any(not oven.attended for oven in staffed):
        limits.append(f"its Max oven time of {shop.span(lot.max_oven_time)} until someone is there to unload it")
    if lot.finishing_time and lot.max_wait is not None and not shop.staffing(None).always:
        limits.append(f"its Max wait of {shop.span(lot.max_wait)} until the station is staffed")
    return ", and ".join(limits) or "the staffed hours"


def _names(ovens: list[Oven]) -> str:
    return listing([oven.name for oven in ovens])
