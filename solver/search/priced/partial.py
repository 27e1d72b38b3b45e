"""The partial plans of a beam search, as its kernel sees them.

A plan's cost is the sum of all prices, less what its batches earn. So a partial plan's promise follows from what it has
earned so far, from the worth of the ovens' remaining time, and from the regret of the lots that still wait.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled import (
    Flags,
    Floats,
    Ints,
    Record,
    RecordArray,
    inline,
)
from solver.search.priced.outlook import Outlook

PRIME = 2**31 - 1  # these three scatter an oven's state into a mark
SETUP_MARK = 1_103_515_245
KIND_MARK = 742_938_285


LotIndices = NDArray[np.int16]  # short, as every layer of the search keeps its batches


class Extension(Record):
    """A partial plan with one more batch."""

    promise: float  # an estimate of the whole plan's cost, less the sum of all prices
    earned: float  # by all its batches
    mark: int  # the same for the same waiting lots and states of the ovens, and hardly ever otherwise
    parent: int
    oven: int
    end: int
    setup: int
    lots: int  # how many the batch has


class Turn(Record):
    """The partial plan and the oven at hand, and what all its extensions share."""

    noted: int  # how many extensions there are, of all plans
    cutoff: float  # one that promises no less is not noted
    effort: int  # left in this call
    parent: int
    oven: int
    found: bool  # the oven can take a batch
    idles_until: int  # by choice, before the batch at hand; else far in the past
    others_worth: float
    others_free: int  # when the first of the other ovens is
    others_mark: int  # with that of the planned lots


class Beam(NamedTuple):
    """The partial plans with one number of batches, and their extensions."""

    outlook: Outlook
    marks: Ints  # [lot], drawn by chance
    longest_wait: int  # for lots that come soon
    last_early: int  # up to when being early costs anything for some lot; else far in the past
    least_demand: int

    is_waiting: Flags  # [plan, lot]
    free: Ints  # [plan, oven]; NEVER once it can take no more
    setup: Ints  # [plan, oven]
    earned: Floats  # [plan]

    extensions: RecordArray[Extension]
    members: LotIndices  # [extension, place]: the lots of its batch

    near: Ints  # the waiting lots of one recipe that come soon, by oven time
    ranked: Ints  # those that suit a start and a length, the best first
    gains: Floats  # [lot]: from that batch, against waiting
    densities: Floats  # [lot]: the same for its size
    regrets: Floats  # [cell]: of all waiting lots of the plan at hand together; negative if not yet summed
    turn: RecordArray[Turn]  # one record


@inline
def regret_of_waiting(beam: Beam, cell: int) -> float:
    """Of all lots that wait in the plan at hand, if none starts before this cell."""
    if beam.regrets[cell] < 0:
        is_waiting = beam.is_waiting[beam.turn[0].parent]
        regret = beam.outlook.regret[cell]
        total = 0.0
        for lot in range(len(regret)):
            total += regret[lot] * is_waiting[lot]
        beam.regrets[cell] = total
        beam.turn[0].effort -= len(regret) // 2
    return beam.regrets[cell]


@inline
def oven_mark(kind: int, free: int, setup: int) -> int:
    """Squared, so that two ovens' marks do not add up to those of two others with the same sum of times."""
    scattered = (free % PRIME * KIND_MARK + setup * SETUP_MARK + kind * kind * KIND_MARK // 2) % PRIME
    return scattered * scattered % PRIME
