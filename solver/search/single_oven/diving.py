"""Builds batches from the path relaxation: fixes the one that it agrees on most, renews the prices, and goes on."""

from collections.abc import Generator

import numpy as np

from solver.bounds import (
    ALL_ARCS,
    Paths,
    ascend_paths,
    best_batch,
    mixture,
    new_ascent,
    price_paths,
    steps_a_slice,
    without,
)
from solver.compiled import Flags, Floats, Ints, SingleOven
from solver.search.single_oven.partition import EARLY, LATE
from solver.search.single_oven.windows import Layout, replaced

STEPS = 100


def dive(
    oven: SingleOven, paths: Paths, prices: Floats, layout: Layout, inside: Flags, random: np.random.Generator
) -> Generator[None, None, Layout]:
    """Plans the lots of these batches anew, at the same positions."""
    members = np.flatnonzero(inside[layout.batch])
    fixed = _positions(layout, ~inside)
    if oven.rent:
        fixed = np.sort(fixed)
    paths, prices = without(paths, ~inside[layout.batch], fixed), prices[members]
    left, positions = np.arange(len(members)), np.flatnonzero(~fixed)
    batches, sides = np.zeros((2, len(members)), np.int64)
    gap, effort = 0.01 * float(paths.multiplier.mean() * layout.length[inside].sum()), 0.0
    while len(left):
        ascent = new_ascent(prices, patience=10, factor=0.05)
        ascent.state.target = price_paths(paths, ALL_ARCS, prices) + gap
        ascend_paths(paths, ALL_ARCS, ascent, STEPS, np.inf)
        node, count, last = _favourite(paths, ascent.state[0].steps, bool(oven.rent), random)
        price_paths(paths, ALL_ARCS, ascent.centre)
        group = _fitting(oven, members[left], [*best_batch(paths, count, last)])
        batches[left[group]] = len(left)
        sides[left[group]] = EARLY if oven.two_sided and positions[node] < oven.count / 2 else LATE
        gone, taken = np.zeros((2, len(left)), np.bool_)
        gone[group] = taken[node : node + len(group)] = True
        effort += STEPS / steps_a_slice(paths) + 0.02
        paths, prices, left, positions = (
            without(paths, gone, taken),
            ascent.centre[~gone],
            left[~gone],
            positions[~taken],
        )
        if effort > 1:
            effort = 0
            yield
    return replaced(oven, layout, members, batches, sides)


def _positions(layout: Layout, chosen: Flags) -> Flags:
    """Which positions of the plan the lots of these batches have."""
    numbers = np.arange(len(chosen))
    order = np.argsort(np.where(layout.side == EARLY, -1 - numbers, numbers))
    return np.repeat(chosen[order], np.bincount(layout.batch)[order])


def _favourite(paths: Paths, steps: int, any_order: bool, random: np.random.Generator) -> tuple[int, int, int]:
    """The arc over the dearest position that the latest paths took most, give or take chance."""
    weights, nodes, lasts = mixture(paths, steps)
    lots, rows = len(paths.length), np.arange(len(weights))
    # Where the order is free, positions mean nothing, so it is the batch with the longest lot.
    positions = lasts.argmax(axis=1) if any_order else np.full(len(rows), paths.multiplier.argmax())
    node, last = nodes[rows, positions], lasts[rows, positions]
    count = (nodes == node[:, None]).sum(axis=1)
    _, first, arc = np.unique((node * (not any_order) * (lots + 1) + count) * lots + last, True, True)
    step = first[(np.bincount(arc, weights) * random.lognormal(0, 0.5, len(first))).argmax()]
    return 0 if any_order else node[step], count[step], last[step]


def _fitting(oven: SingleOven, lots: Ints, group: list[int]) -> list[int]:
    """Pricing may have rounded sizes down."""
    while not oven.fits(lots[group].tolist()):
        group.remove(min(group, key=lambda member: oven.size[lots[member]]))
    return group
