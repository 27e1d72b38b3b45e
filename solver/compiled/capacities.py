"""A shop's sizes, capacities and further limits in whole numbers, and the ovens that they leave each lot."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.compiled.jit import Flags, Ints
from solver.compiled.scale import amount_scale
from solver.model import Shop
from solver.tables import TOLERANCE, Lot, adds_up, largest_load


class Capacities(NamedTuple):
    """Each kind of amount has a scale of its own."""

    demand: Ints  # [lot]
    capacity: Ints  # [recipe, oven]
    further_demand: Ints  # [lot, kind]
    further_capacity: Ints  # [oven, kind]


def encode_capacities(shop: Shop, lots: Sequence[Lot], recipes: Sequence[str]) -> Capacities:
    """Max lots is a further capacity of which every lot uses 1. Kinds that no batch could exceed are left out."""
    capacities = np.tile([oven.capacity for oven in shop.ovens], (len(recipes), 1)).astype(float)
    with_capacity = {row.name for row in shop.recipes if row.capacity is not None}
    for index, recipe in enumerate(recipes):
        if recipe in with_capacity:
            capacities[index] = [shop.capacity(recipe, oven.name) for oven in shop.ovens]
    demand, capacity = _in_ticks([lot.size for lot in lots], capacities.ravel())

    kinds = [([1.0] * len(lots), [oven.max_lots or math.inf for oven in shop.ovens])]
    for name in filter(adds_up, _limit_names(shop)):
        limits = [oven.limits.get(name, math.inf) for oven in shop.ovens]
        kinds.append(([lot.amounts.get(name, 0) for lot in lots], limits))
    binding = [_in_ticks(amounts, limits) for amounts, limits in kinds if math.fsum(amounts) > min(limits)]
    further_demand = np.zeros((len(lots), len(binding)), np.int64)
    further_capacity = np.zeros((len(shop.ovens), len(binding)), np.int64)
    for kind, (used, available) in enumerate(binding):
        further_demand[:, kind] = used
        further_capacity[:, kind] = available
    return Capacities(demand, capacity.reshape(capacities.shape), further_demand, further_capacity)


def open_ovens(shop: Shop, lots: Sequence[Lot]) -> Flags:
    """[lot, oven]: its own list, its recipe, and the limits that it must meet alone all allow the oven."""
    is_open = np.ones((len(lots), len(shop.ovens)), np.bool_)
    ovens_of: dict[str, set[str | None]] = {}
    for row in shop.recipes:
        ovens_of.setdefault(row.name, set()).add(row.oven)
    running = {name: [None in ovens or oven in ovens for oven in shop.oven] for name, ovens in ovens_of.items()}
    for flags, lot in zip(is_open, lots, strict=True):
        if lot.ovens:
            flags[:] = [oven in lot.ovens for oven in shop.oven]
        if lot.recipe in running:
            flags &= running[lot.recipe]
    for name in (name for name in _limit_names(shop) if not adds_up(name)):
        amounts = np.array([lot.amounts.get(name, -math.inf) for lot in lots])
        limits = np.array([oven.limits.get(name, math.inf) for oven in shop.ovens])
        is_open &= amounts[:, None] <= limits + TOLERANCE
    return is_open


def _limit_names(shop: Shop) -> list[str]:
    return list(dict.fromkeys(name for oven in shop.ovens for name in oven.limits))


def _in_ticks(amounts: Sequence[float], limits: Sequence[float] | Ints) -> tuple[Ints, Ints]:
    """Room for more than all lots is of no use, and would only cost the amounts their digits."""
    distinct, where = np.unique(np.minimum(limits, math.fsum(amounts) or 1), return_inverse=True)
    scale = amount_scale([*amounts, *distinct.tolist()])
    return scale.down(amounts), scale.within(map(largest_load, distinct.tolist()))[where]
