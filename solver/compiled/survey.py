"""The shared rules applied to every lot at once, for the parts that are written with numpy."""

from typing import NamedTuple

import numpy as np

from solver.compiled.data import NEVER, LotData, ShopData
from solver.compiled.jit import Floats, Ints, kernel
from solver.compiled.records import RecordArray
from solver.compiled.reference import by_reference
from solver.compiled.rules.cost import least_lot_cost, lot_cost
from solver.compiled.rules.duration import cycle_time
from solver.compiled.rules.load import Load, add_to_load, clear_load
from solver.compiled.rules.loading import may_use
from solver.compiled.rules.timing import ANY_END, earliest_slot


class LotsAlone(NamedTuple):
    """Each lot as if it had the shop to itself and needed no changeover. No plan does better for it."""

    cycles: Ints  # [lot, oven], also for the ovens that it may not use
    outs: Ints  # [lot, oven]: when it is out at the earliest; NEVER where it may not go, or has no start
    earliest_out: Ints  # [lot]: the least of those
    least_cost: Floats  # [lot]


def survey_lots(data: ShopData) -> LotsAlone:
    """Tries every lot in every oven."""
    lots, ovens = data.allowed.shape
    alone = LotsAlone(
        cycles=np.zeros((lots, ovens), np.int64),
        outs=np.full((lots, ovens), NEVER),
        earliest_out=np.full(lots, NEVER),
        least_cost=np.zeros(lots),
    )
    _survey(data, Load.array(1), alone)
    return alone


def lot_costs(data: ShopData, out: Ints) -> Floats:
    """What each lot costs if it comes out then."""
    costs = np.zeros(len(out))
    _fill_costs(data.lots, out, costs)
    return costs


@kernel
def _survey(bundle: ShopData, scratch: RecordArray[Load], alone: LotsAlone) -> None:
    data = by_reference(bundle)
    load = scratch[0]
    for lot in range(len(data.lots)):
        clear_load(load)
        add_to_load(data, load, lot)
        for oven in range(len(data.ovens)):
            alone.cycles[lot, oven] = cycle_time(data, load, oven)
            if may_use(data, lot, oven):
                _, out = earliest_slot(data, load, oven, data.ovens[oven].available, 0, ANY_END)
                alone.outs[lot, oven] = out
                alone.earliest_out[lot] = min(alone.earliest_out[lot], out)
        alone.least_cost[lot] = least_lot_cost(data.lots[lot], alone.earliest_out[lot])


@kernel
def _fill_costs(lots: RecordArray[LotData], out: Ints, costs: Floats) -> None:
    for lot in range(len(lots)):
        costs[lot] = lot_cost(lots[lot], out[lot])
