"""The shop as kernels see it: the lots that are not pinned, in whole numbers."""

from typing import NamedTuple

from solver.compiled.jit import Flags, Ints, Records, fields

NEVER = 2**60
NONE = -1

# A lot costs `late` a tick after its due date and `early` a tick before it, under every objective:
# for total completion time the due date is 0, and for makespan the weights are.
# `setup` is its row in the changeover table; row 0 serves the recipes that have none.
LOT = fields("size time max_time release due recipe setup finishing max_wait restricted", "late early")
OVEN = fields("capacity load_time available setup first_stop last_stop")
STOP = fields("start end")
# A pinned batch still to come, whose changeover may begin at `clear_from`.
PIN = fields("oven start end setup clear_from")


class Floor(NamedTuple):
    lots: Records
    ovens: Records
    stops: Records  # downtime, merged and in order; each oven has a stretch of it
    changeover: Ints  # [setup before, setup after]
    allowed: Flags  # [lot, oven]: it may use the oven, and fits


class Timetable(NamedTuple):
    """A plan, by lot. Lots that share oven and `out` are one batch."""

    oven: Ints
    out: Ints
    finishing: Ints  # start on the station
