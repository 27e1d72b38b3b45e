"""Why a lot is unplanned, in a planner's words."""

from solver.checking import broken_load, fits_alone
from solver.model.shop import Shop
from solver.tables import TOLERANCE, Batch, Lot, Oven

NO_PLAN_CAN = "No plan can hold it:"
NONE_FOUND = "No plan was found that holds it"
MOST_OVENS_NAMED = 3


def why_impossible(shop: Shop, lot: Lot, station_too_short: bool = False) -> str:
    """For a lot that could not be planned even with the shop to itself."""
    if station_too_short:
        finishing = shop.span(lot.finishing_time)
        return f"{NO_PLAN_CAN} its Finishing time of {finishing} is longer than the station's shifts."
    ovens = _fitting_ovens(shop, lot)
    if not ovens:
        oven = shop.ovens_for(lot)[0]
        phrase = next(broken_load(shop, oven, Batch(oven.name, 0, 0, (lot.name,))), "would not fit")
        return f"{NO_PLAN_CAN} it is beyond the limits of each of its ovens. In {oven.name}, the batch {phrase}."
    earliest = min(_first_staffed_start(shop, lot, oven) for oven in ovens)
    if lot.load_by is not None and earliest > lot.load_by + TOLERANCE:
        limit = shop.when(lot.load_by)
        return f"{NO_PLAN_CAN} it must be loaded by {limit}, and cannot go in before {shop.when(earliest)}."
    return f"{NO_PLAN_CAN} even alone, it has no start that keeps all limits. {_limits(shop, lot, ovens)}".strip()


def why_not_found(shop: Shop, lot: Lot, two_stage: bool) -> str:
    """For a lot that could be planned alone."""
    sentences = [f"{NONE_FOUND} beside the other lots.", _limits(shop, lot, _fitting_ovens(shop, lot))]
    if two_stage and lot.finishing_time and lot.max_wait is not None and not shop.staffing(None).always:
        sentences.append(f"It must reach the station within {shop.span(lot.max_wait)}, while that is staffed.")
    return " ".join(filter(None, sentences))


def _fitting_ovens(shop: Shop, lot: Lot) -> list[Oven]:
    return [oven for oven in shop.ovens_for(lot) if fits_alone(shop, lot, oven)]


def _first_staffed_start(shop: Shop, lot: Lot, oven: Oven) -> float:
    return shop.staffing(oven.name).next_staffed(max(shop.now, lot.release, oven.available_from))


def _limits(shop: Shop, lot: Lot, ovens: list[Oven]) -> str:
    """A sentence for each limit that can leave the lot no start at all."""
    sentences = []
    if lot.load_by is not None:
        sentences.append(f"It must be loaded by {shop.when(lot.load_by)}.")
    staffed = [oven for oven in ovens if not shop.staffing(oven.name).always]
    if lot.max_oven_time is not None and any(not oven.attended for oven in staffed):
        sentences.append(f"Someone must be there to take it out within {shop.span(lot.max_oven_time)}.")
    for oven in ovens[:MOST_OVENS_NAMED]:
        if oven.attended and oven in staffed:
            cycle = shop.span(shop.batch_length(oven.name, [lot.name]))
            sentences.append(f"{oven.name} is attended, so someone must be there for all its {cycle}.")
        if oven.available_until is not None:
            sentences.append(f"{oven.name} is available only until {shop.when(oven.available_until)}.")
    return " ".join(sentences)
