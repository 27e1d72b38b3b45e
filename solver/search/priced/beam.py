"""A beam search: of all partial plans with the same number of batches, only the most promising are extended."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.compiled import NEVER, Problem, RecordArray, Timetable, new_timetable
from solver.search.priced.extending import extend
from solver.search.priced.outlook import Outlook
from solver.search.priced.partial import Beam, Extension, LotIndices, Turn
from solver.search.priced.settings import SETTINGS

MARKS = 2**44  # the marks of all lots and ovens still add up without overflow
LEAST_ROOM = 4096  # for extensions; half of it is for those of one plan


class Layer(NamedTuple):
    """The extensions that were kept, with one number of batches."""

    extensions: RecordArray[Extension]
    members: LotIndices


def beam_search(
    problem: Problem, outlook: Outlook, width: int, random: np.random.Generator
) -> Generator[None, None, Timetable | None]:
    """Keeps so many partial plans. Returns the best whole plan; None if each came to a lot with no possible start."""
    beam = _new_beam(problem, outlook, width, random)
    turn = beam.turn[0]
    layers: list[Layer] = []
    best = None
    most_earned = -np.inf
    plans = 1
    effort = SETTINGS.slice_effort
    while plans:
        turn.noted = 0
        turn.cutoff = np.inf
        plan = 0
        while plan < plans:
            plan = extend(beam, plan, plans, effort)
            _keep_best(beam, width)
            effort = turn.effort - SETTINGS.call_effort
            if effort <= 0:
                effort = SETTINGS.slice_effort
                yield
        kept = np.arange(turn.noted)
        layer = Layer(beam.extensions.take(kept), beam.members[kept])
        is_whole = layer.extensions.lots == beam.is_waiting[:plans].sum(axis=1)[layer.extensions.parent]
        for index in kept[is_whole]:
            if layer.extensions[index].earned > most_earned:
                most_earned = layer.extensions[index].earned
                best = _timetable(problem, [*layers, layer], index)
        going_on = kept[~is_whole]
        most_lots = layer.extensions.lots.max(initial=0)
        layers.append(Layer(layer.extensions.take(going_on), layer.members[going_on, :most_lots]))
        plans = _adopt(beam, layers[-1])
    return best


def _new_beam(problem: Problem, outlook: Outlook, width: int, random: np.random.Generator) -> Beam:
    """With one plan, in which all lots wait. The ovens begin after their pins."""
    data = problem.data
    lots = len(data.lots)
    free = data.ovens.available.copy()
    setup = data.ovens.setup.copy()
    for pin in problem.pins:
        free[pin.oven] = max(free[pin.oven], pin.end)
        setup[pin.oven] = pin.setup
    room = LEAST_ROOM + 2 * SETTINGS.spare_extensions * width
    largest_batch = int(np.searchsorted(np.cumsum(np.sort(data.lots.demand)), data.capacity.max(), side="right"))
    return Beam(
        outlook=outlook,
        marks=random.integers(MARKS, size=lots),
        longest_wait=max(1, int(SETTINGS.longest_wait * data.lots.time.mean())),
        last_early=int(data.lots.due.max(where=data.lots.early_weight > 0, initial=-NEVER)),
        least_demand=int(data.lots.demand.min()),
        is_waiting=np.ones((width, lots), np.bool_),
        free=np.tile(free, (width, 1)),
        setup=np.tile(setup, (width, 1)),
        earned=np.zeros(width),
        extensions=Extension.array(room),
        members=np.zeros((room, largest_batch), np.int16),
        near=np.zeros(lots, np.int64),
        ranked=np.zeros(lots, np.int64),
        gains=np.zeros(lots),
        densities=np.zeros(lots),
        regrets=np.zeros(len(outlook.regret)),
        turn=Turn.array(1),
    )


def _keep_best(beam: Beam, width: int) -> None:
    """Of extensions with the same mark, only the best."""
    turn = beam.turn[0]
    extensions = np.asarray(beam.extensions)
    by_promise = np.argsort(extensions["promise"][: turn.noted], kind="stable")
    _, firsts = np.unique(extensions["mark"][by_promise], return_index=True)
    kept = by_promise[np.sort(firsts)[:width]]
    extensions[: len(kept)] = extensions[kept]
    beam.members[: len(kept)] = beam.members[kept]
    turn.noted = len(kept)
    if len(kept) == width:
        turn.cutoff = extensions["promise"][width - 1]


def _adopt(beam: Beam, layer: Layer) -> int:
    """Makes these extensions the beam's plans. Returns their number."""
    extensions = np.asarray(layer.extensions)
    count = len(extensions)
    for table in (beam.is_waiting, beam.free, beam.setup):
        table[:count] = table[extensions["parent"]]
    plans = np.arange(count)
    beam.free[plans, extensions["oven"]] = extensions["end"]
    beam.setup[plans, extensions["oven"]] = extensions["setup"]
    beam.earned[:count] = extensions["earned"]
    plans, places = np.nonzero(np.arange(layer.members.shape[1]) < extensions["lots"][:, None])
    beam.is_waiting[plans, layer.members[plans, places]] = False
    return count


def _timetable(problem: Problem, layers: list[Layer], index: int) -> Timetable:
    """Follows the extension with this index in the last layer back to the start."""
    table = new_timetable(len(problem.lots))
    for layer in reversed(layers):
        extension = layer.extensions[index]
        members = layer.members[index, : extension.lots]
        table.oven[members] = extension.oven
        table.out[members] = extension.end
        index = extension.parent
    return table
