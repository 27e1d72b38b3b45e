"""What a batch holds in the network. This is the relaxation's copy of the loading rule.

The knapsacks know one capacity: for each oven and recipe, the one of which its lots need the most ovenfuls.
"""

from typing import NamedTuple

import numpy as np

from solver.bounds.knapsack import coarsened
from solver.bounds.time_indexed.settings import SETTINGS
from solver.compiled import Ints, Problem


class Rooms(NamedTuple):
    """Lots and recipes are the network's. Capacity 0 is for the sizes, and the further ones follow."""

    demand: Ints  # [oven, lot]: of the tightest capacity, in the knapsack's unit
    room: Ints  # [oven, recipe]: that capacity, in the same unit
    amounts: Ints  # [lot, capacity], not rounded
    limits: Ints  # [oven, recipe, capacity], not rounded


def rooms_of(problem: Problem, lots: Ints, firsts: Ints) -> Rooms:
    """`lots` are the problem's indices of the network's lots, and `firsts` the places at which its recipes begin."""
    data = problem.data
    amounts = np.c_[data.lots.demand[lots], data.further_demand[lots]]
    limits = np.zeros((len(data.ovens), len(firsts), amounts.shape[1]), np.int64)
    limits[:, :, 0] = data.capacity[data.lots.recipe[lots[firsts]]].T
    limits[:, :, 1:] = data.further_capacity[:, None, :]

    totals = np.add.reduceat(amounts.astype(float), firsts)
    tightest = (totals / np.maximum(1, limits)).argmax(axis=2)
    recipe_of = np.searchsorted(firsts, np.arange(len(lots)), side="right") - 1
    demand = np.zeros((len(data.ovens), len(lots)), np.int64)
    room = np.zeros(tightest.shape, np.int64)
    for capacity in np.unique(tightest):
        is_used = tightest == capacity
        distinct, where = np.unique(limits[is_used, capacity], return_inverse=True)
        sizes, rooms = coarsened(amounts[:, capacity], distinct.tolist(), SETTINGS.most_room)
        room[is_used] = np.array(rooms)[where]
        demand = np.where(is_used[:, recipe_of], sizes, demand)
    return Rooms(demand, room, amounts, limits)
