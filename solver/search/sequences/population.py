"""Annealings that build on each other's plans.

One long annealing settles early on an order of recipes or a pattern of batches. A pool keeps several plans
alive. Each is reheated, wholly or in a stretch of time, or crossed with another; the pool narrows as time runs out.
"""

import threading
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.compiled import Timetable
from solver.running import Run, Worker
from solver.search.sequences.annealer import EFFORT_A_SECOND, Annealer
from solver.search.sequences.transfer import unload
from solver.search.starts.dispatch import by_urgency, dispatch
from solver.search.starts.look_ahead import look_ahead

HOT = 3.5
FOUNDING = 12  # rounds of effort for a new member
ROUNDS_A_MEMBER = 30
LARGEST_POOL = 40


class Member(NamedTuple):
    fitness: tuple[float, float]
    table: Timetable


class Population:
    """Shared by its workers. Its size follows from the lots and the time: a large shop gets no pool at all."""

    def __init__(self, run: Run, cores: float) -> None:
        self.run, self.began, self.seconds = run, run.spent, run.left + 1e-9
        lots = len(run.problem.lots)
        self.round = lots * max(3000, 80 * lots)  # the effort of a short annealing
        self.size = min(LARGEST_POOL, round(cores * run.left * EFFORT_A_SECOND / self.round / ROUNDS_A_MEMBER))
        self.members: list[Member] = []
        self.founded = 0
        self._lock = threading.Lock()

    def evolve(self, annealer: Annealer) -> Worker:
        run = self.run
        yield from run.within(min(run.left / 12, len(run.problem.lots) / 5000), _try_starts(annealer))
        if self.size < 3:
            yield from _cool_alone(annealer)
        while True:
            annealer.aim()
            parent = None
            if self.founded < self.size or not self.members:
                self.founded += 1
                _restart(annealer)
                yield from annealer.quench(self.round * (FOUNDING if self.founded > 1 else 1), HOT)
            else:
                parent = yield from self._breed(annealer)
            self._admit(Member(annealer.fitness(), unload(annealer.schedule)), parent)

    def _breed(self, annealer: Annealer) -> Generator[None, None, Member]:
        """Leaves a child in the annealer. Returns the member that it competes with."""
        random, members = annealer.random, self.members
        one, two = (members[index] for index in random.integers(len(members), size=2))
        if one is not two and random.random() < 0.5:
            annealer.offer(_crossed(one.table, two.table, random), keep=True)
            yield from annealer.quench(self.round // 2, HOT / 7)
            return max(one, two, key=lambda member: member.fitness)
        annealer.offer(one.table, keep=True)
        share = 1.0 if random.random() < 0.5 else random.uniform(0.15, 0.5)
        yield from annealer.quench(int(self.round * share * 6 ** random.random()), HOT / 7 ** random.random(), share)
        return one

    def _admit(self, child: Member, parent: Member | None) -> None:
        """A child can only take its parent's place, which keeps the lines apart."""
        if parent and child.fitness > parent.fitness:
            return
        room = 1 + int(self.size * max(0, 1 - (self.run.spent - self.began) / self.seconds))
        with self._lock:
            others = [member for member in self.members if member is not parent and member.fitness != child.fitness]
            self.members = sorted([*others, child], key=lambda member: member.fitness)[:room]


def _try_starts(annealer: Annealer) -> Worker:
    while True:
        annealer.offer(look_ahead(annealer.problem, annealer.random), keep=annealer.random.random() < 0.7)
        yield


def _restart(annealer: Annealer) -> None:
    """From the best plan. There is none while every plan so far runs into a pin."""
    front, problem = annealer.run.incumbent.front, annealer.problem
    if not (front and annealer.offer(front[0].table, keep=True)):
        annealer.offer(dispatch(problem, by_urgency(problem)))


def _cool_alone(annealer: Annealer) -> Worker:
    """With only as much heat as can be worked off. Two milder coolings come first, so that gains show early."""
    run = annealer.run
    hot = min(2.5, (run.left + 1e-3) * EFFORT_A_SECOND / len(run.problem.lots) / 100_000)
    for share, heat in ((0.05, hot / 10), (0.2, hot / 2.5), (1, hot)):
        annealer.aim()
        _restart(annealer)
        yield from annealer.cool(share * run.left + 1e-3, heat, min(annealer.cold / 3, heat / 10))


def _crossed(one: Timetable, two: Timetable, random: np.random.Generator) -> Timetable:
    """One plan up to some moment, then the other's batches of the lots that are left."""
    moment = random.choice(one.out)
    early = one.out <= moment
    shift = 0 if early.all() else max(0, moment + 1 - two.out[~early].min())
    later = two.oven, two.out + shift, two.finishing + shift
    return Timetable(*(np.where(early, first, second) for first, second in zip(one, later, strict=True)))
