"""Bounds for two stages. Each names a moment, and station work that cannot have begun before it.

On the shops of Shi, Huang and Shi (2017) they are at least that paper's three bounds.
"""

import numpy as np

from solver.bounds.pool import areas_of, fill_until, lengths_of
from solver.compiled import Floats, Ints, Problem


def two_stage_bound(problem: Problem) -> float:
    """Only lots that use the station count here."""
    chosen = np.flatnonzero(problem.data.lots.finishing)
    taken = [problem.shop.lot[step.lot].fixed_finishing is not None for step in problem.reserved]
    past = [step.end for step, fixed in zip(problem.reserved, taken, strict=True) if fixed]
    bound = _by_arrivals(problem, chosen, int(problem.time.down([problem.shop.now, *past]).max()))
    if len(chosen):
        ready = np.maximum(problem.data.ovens.available, problem.data.lots.release[chosen].min())
        bound = max(bound, _by_batches(problem, chosen, ready), _by_room(problem, chosen, ready))
    return bound


def _by_arrivals(problem: Problem, chosen: Ints, free: int) -> float:
    """The station without waiting limits, taking each lot as soon as it could be out: the paper's LB1."""
    shop = problem.shop
    pinned = [(pin.end, shop.lot[name]) for pin in shop.pins for name in pin.lots]
    pinned = [(end, lot) for end, lot in pinned if lot.finishing_time and lot.fixed_finishing is None]
    out = np.maximum(free, np.r_[problem.alone.earliest_out[chosen], problem.time.down(end for end, _ in pinned)])
    work = np.r_[problem.data.lots.finishing[chosen], problem.time.lengths(lot.finishing_time for _, lot in pinned)]
    order = np.argsort(-out)
    return float((out[order] + np.cumsum(work[order])).max(initial=free if len(out) < len(problem.reserved) else 0))


def _by_batches(problem: Problem, chosen: Ints, ready: Ints) -> float:
    """Until the k-th batch is out, the station has had only what k − 1 batches can hold: LB2 and LB3.

    Waiting limits cap that too. All of a batch's lots but the last are done within the last one's Max wait.
    """
    lots, ovens = problem.data.lots[chosen], problem.data.ovens
    work, sizes, capacity = lots.finishing.astype(float), lots.demand.astype(float), float(ovens.capacity.max())
    before = np.arange(len(chosen))
    most_lots = np.searchsorted(np.cumsum(np.sort(sizes)), capacity * (1 + 1e-12), side="right")
    by_count = _largest(work)[np.minimum(len(chosen), before * most_lots)]
    by_wait = _largest(work + lots.max_wait)[before]
    order = np.argsort(sizes / work)
    by_size = np.interp(
        before * capacity * (1 + 1e-12), np.r_[0, np.cumsum(sizes[order])], np.r_[0, np.cumsum(work[order])]
    )
    held = np.minimum(np.minimum(by_count, by_wait), by_size)

    lengths = np.sort(lengths_of(problem)[chosen])
    rounds = -(-len(chosen) // len(ready)) + 1
    turns = np.sort((ready[:, None] + lengths[0] * np.arange(1.0, rounds + 1)).ravel())[: len(chosen)]
    turns = np.minimum(turns, ready.min() + lengths[0] * (rounds + 1.0))
    ends = np.maximum(turns, fill_until(ready, np.ones(len(ready)), np.cumsum(lengths, dtype=float)))
    ends = np.maximum(ends, np.sort(problem.alone.earliest_out[chosen]))
    needed = held < work.sum() * (1 - 1e-12)
    return float((ends + np.maximum(work.sum() - held, work.min()))[needed].max(initial=0))


def _by_room(problem: Problem, chosen: Ints, ready: Ints) -> float:
    """The ovens deliver station work fastest by taking the lots with the most of it for their room and time."""
    work, areas = problem.data.lots.finishing[chosen].astype(float), areas_of(problem)[chosen]
    order = np.argsort(areas / work)
    moments = fill_until(ready, problem.data.ovens.capacity.astype(float), np.cumsum(areas[order]))
    return float((moments + work.sum() - np.cumsum(work[order])).max())


def _largest(values: Floats) -> Floats:
    """The sums of the 0, 1, 2, … largest."""
    return np.r_[0, np.cumsum(np.sort(values)[::-1])]
