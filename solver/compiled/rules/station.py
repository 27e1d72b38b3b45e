"""When a lot can have its turn on the finishing station."""

from solver.compiled.branching import rarely
from solver.compiled.data import NEVER, ShopData
from solver.compiled.jit import inline, inner
from solver.compiled.rules.periods import first_gap, last_hope, stretch_from


@inline
def station_has_shifts(data: ShopData) -> bool:
    """If not, turns that follow each other can be placed as one."""
    return rarely(data.hours.station_stretches > 0)


@inner
def earliest_turn(data: ShopData, begin: int, length: int) -> int:
    """The first start from `begin` of a turn that touches no stop and lies within one stretch; or NEVER."""
    stops = data.station_stops
    begin = first_gap(stops, 0, len(stops), begin, length)
    if not station_has_shifts(data):
        return begin
    give_up = last_hope(data.hours, max(begin, stops[len(stops) - 1].end))
    while begin <= give_up:
        opens, closes, _ = stretch_from(data.hours, 0, data.hours.station_stretches, begin)
        if begin >= opens and begin + length <= closes:
            return begin
        begin = first_gap(stops, 0, len(stops), opens if begin < opens else closes + 1, length)
    return NEVER
