"""The turns of pinned lots on the finishing station, which the other lots are planned around."""

from solver.model import Shop
from solver.tables import TOLERANCE, Finishing, InputError, NoPlanFound, listing

MOST_TRIES = 50_000
MOST_CHOICES = 12  # of the lot that goes next


def reserve_station(shop: Shop) -> tuple[Finishing, ...]:
    done, waiting = [], []
    for pin in shop.pins:
        for lot in (shop.lot[name] for name in pin.lots):
            latest = pin.end + (float("inf") if lot.max_wait is None else lot.max_wait)
            if lot.finishing_time and lot.fixed_finishing is not None:
                done.append(Finishing(lot.name, lot.fixed_finishing, lot.fixed_finishing + lot.finishing_time))
                if not pin.end - TOLERANCE <= lot.fixed_finishing <= latest + TOLERANCE:
                    raise InputError(f"Lot {lot.name}: Fixed finishing is not within Max wait of its batch's end.")
            elif lot.finishing_time:
                waiting.append((latest, pin.end, lot.finishing_time, lot.name))
    free = float("-inf")
    for step in sorted(done, key=lambda step: step.start):
        if step.start < free - TOLERANCE:
            raise InputError(f"Lot {step.lot}: Fixed finishing overlaps another lot's turn on the station.")
        free = step.end
    return (*done, *_sequence(sorted(waiting, key=lambda w: (w[0] + w[2], w[1])), max(free, shop.now)))


def _sequence(waiting: list[tuple[float, float, float, str]], free: float) -> list[Finishing]:
    """Depth first, the tightest deadline first. `waiting` holds (latest start, out, time, name)."""
    stack: list[tuple[list[Finishing], list[tuple[float, float, float, str]]]] = [([], waiting)]
    stuck: list[str] = []
    skipped_some = False
    for _ in range(MOST_TRIES + len(waiting)):
        if not stack:
            break
        steps, rest = stack.pop()
        if not rest:
            return steps
        now = steps[-1].end if steps else free
        if late := _too_late(rest, now):
            stuck = stuck or late
            continue
        # A lot that is out only after another could be done need not go next.
        soonest = min(max(now, out) + time for _, out, time, _ in rest)
        ready = [place for place, (_, out, _, _) in enumerate(rest) if out < soonest]
        skipped_some |= len(ready) > MOST_CHOICES
        for place in reversed(ready[:MOST_CHOICES]):
            _, out, time, name = rest[place]
            start = max(now, out)
            stack.append(([*steps, Finishing(name, start, start + time)], rest[:place] + rest[place + 1 :]))
    refusal = NoPlanFound if stack or skipped_some else InputError
    raise refusal(
        f"No order was found in which the pinned lots reach the station within Max wait: {listing(stuck)}. "
        "Unpin a batch, or give Fixed finishing for lots that are done."
    )


def _too_late(waiting: list[tuple[float, float, float, str]], now: float) -> list[str]:
    """The lots up to the first that misses its deadline even if all were out now."""
    for place, (latest, _, time, _) in enumerate(waiting):
        if now > latest + TOLERANCE:
            return [name for *_, name in waiting[: place + 1]]
        now += time
    return []
