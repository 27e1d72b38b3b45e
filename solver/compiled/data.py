"""The shop as kernels see it: the lots that are not pinned, with times, sizes and weights in whole ticks."""

from typing import NamedTuple

import numpy as np

from solver.compiled.jit import Flags, Ints
from solver.compiled.records import Record, RecordArray

NEVER = 2**60  # later than any moment; a few of them still add up without overflow
NONE = -1  # in place of an index


class LotData(Record):
    """A lot. One cost serves every objective: for total completion the due date is 0, and for makespan the weights."""

    demand: int  # its size
    time: int  # its oven time
    max_time: int  # the longest oven time that it bears; NEVER if any
    release: int
    due: int
    recipe: int
    setup: int  # its recipe's row in the changeover table; row 0 serves the recipes that have no changeovers
    finishing: int  # its time on the station; 0 unless the objective has two stages
    max_wait: int  # from the oven to the station; NEVER if any
    restricted: bool  # some oven with room for it is closed to it
    late_weight: float  # the cost of a tick after `due`
    early_weight: float  # the cost of a tick before it


class OvenData(Record):
    """An oven, after the pinned batches that have already started."""

    capacity: int
    load_time: int
    available: int  # when it is next free
    setup: int  # what it is then set up for
    first_stop: int  # its downtime is this row of `stops`,
    last_stop: int  # up to but not this one


class Period(Record):
    """A stretch of time."""

    start: int
    end: int


class PinData(Record):
    """A pinned batch that is still to come."""

    oven: int
    start: int
    end: int
    setup: int
    clear_from: int  # the end of the downtime before it, which is the earliest that its changeover can begin


class ShopData(NamedTuple):
    """What the shared rules read."""

    lots: RecordArray[LotData]
    ovens: RecordArray[OvenData]
    stops: RecordArray[Period]  # downtime, merged and in order, oven after oven
    changeover: Ints  # [setup before, setup after]
    allowed: Flags  # [lot, oven]: it may use the oven, and fits it alone


class Timetable(NamedTuple):
    """A plan, by lot. Lots that share `oven` and `out` are one batch."""

    oven: Ints
    out: Ints  # the end of its batch
    finishing: Ints  # its start on the station


def new_timetable(lots: int) -> Timetable:
    """Filled with zeros."""
    return Timetable(*np.zeros((len(Timetable._fields), lots), np.int64))
