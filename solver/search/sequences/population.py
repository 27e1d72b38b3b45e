"""Annealings that build on each other's plans.

One long annealing settles early on an order of recipes or a pattern of batches. A pool keeps several plans alive. Each
is reheated, wholly or in a window of time, or crossed with another. A child can only take its parent's place, which
keeps the lines apart, and the pool narrows to its best as time runs out.
"""

import threading
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.compiled import NONE, Timetable
from solver.running import Run, Worker
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.settings import ANNEALING, POPULATION
from solver.search.sequences.transfer import unload
from solver.search.starts.dispatch import by_urgency, dispatch
from solver.search.starts.look_ahead import look_ahead

# Added to a time that may be 0, before dividing by it.
AN_INSTANT = 1e-9
A_MOMENT = 1e-3


class Member(NamedTuple):
    """A plan of the pool."""

    fitness: tuple[float, float, float]  # less is better
    table: Timetable


class Population:
    """Shared by its workers. Its size follows from the lots and the time: a large shop gets no pool at all."""

    def __init__(self, run: Run, cores: float) -> None:
        """`cores` is how many will work on it for the rest of the run."""
        self.run = run
        self.members: list[Member] = []
        lots = len(run.problem.lots)
        self.round_effort = lots * max(POPULATION.least_round_a_lot, POPULATION.round_a_pair_of_lots * lots)
        rounds = cores * run.left * ANNEALING.effort_a_second / self.round_effort
        self.size = min(POPULATION.largest_pool, round(rounds / POPULATION.rounds_a_member))
        self._began = run.spent
        self._seconds = run.left + AN_INSTANT
        self._members_begun = 0
        self._lock = threading.Lock()

    def evolve(self, annealer: Annealer) -> Worker:
        """One worker's part, which goes on until the run is over."""
        run = self.run
        seconds = min(run.left / POPULATION.starts_divisor, len(run.problem.lots) / POPULATION.starts_lots_a_second)
        yield from run.within(seconds, _try_starts(annealer))
        if self.size < POPULATION.smallest_pool:
            yield from _cool_alone(annealer)
        while True:
            annealer.aim()
            if self._should_seek_room(annealer.random):
                annealer.aim_at_room()
            parent = None
            if self._members_begun < self.size or not self.members:
                yield from self._new_member(annealer)
            else:
                parent = yield from self._breed(annealer)
            self._admit(Member(annealer.fitness(), unload(annealer.schedule)), parent)

    def _should_seek_room(self, random: np.random.Generator) -> bool:
        is_early = self.run.spent - self._began < POPULATION.seek_room_until * self._seconds
        return _has_unplanned(self.run) and is_early and random.random() < POPULATION.seek_room

    def _new_member(self, annealer: Annealer) -> Worker:
        """The first is quick, so that a good plan shows early."""
        self._members_begun += 1
        rounds = POPULATION.rounds_for_a_new_member if self._members_begun > 1 else 1
        _restart(annealer)
        yield from annealer.anneal(self.round_effort * rounds, POPULATION.hot)

    def _breed(self, annealer: Annealer) -> Generator[None, None, Member]:
        """Leaves a child in the annealer. Returns the member that it competes with."""
        random = annealer.random
        members = self.members  # read once, as another worker may replace the list
        parent, mate = (members[index] for index in random.integers(len(members), size=2))
        if parent is not mate and random.random() < POPULATION.crossover:
            annealer.offer(_crossed(parent.table, mate.table, random), keep_times=True)
            yield from annealer.anneal(self.round_effort // 2, POPULATION.hot / POPULATION.mild_divisor)
            return max(parent, mate, key=lambda member: member.fitness)

        # Short, mild reheats polish a plan; long, hot ones can change its order of recipes.
        annealer.offer(parent.table, keep_times=True)
        window = 1.0
        if random.random() >= POPULATION.whole_reheat:
            window = random.uniform(POPULATION.narrowest_window, POPULATION.widest_window)
        effort = self.round_effort * window * POPULATION.longest_reheat ** random.random()
        temperature = POPULATION.hot / POPULATION.mild_divisor ** random.random()
        yield from annealer.anneal(int(effort), temperature, window)
        return parent

    def _admit(self, child: Member, parent: Member | None) -> None:
        if parent and child.fitness > parent.fitness:
            return
        share_left = max(0, 1 - (self.run.spent - self._began) / self._seconds)
        room = 1 + int(self.size * share_left)
        with self._lock:
            others = [member for member in self.members if member is not parent and member.fitness != child.fitness]
            self.members = sorted([*others, child], key=lambda member: member.fitness)[:room]


def _has_unplanned(run: Run) -> bool:
    return bool(run.incumbent.front) and not run.incumbent.is_whole


def _try_starts(annealer: Annealer) -> Worker:
    while True:
        start = look_ahead(annealer.problem, annealer.random)
        annealer.offer(start, keep_times=annealer.random.random() < POPULATION.keep_start_times)
        yield


def _restart(annealer: Annealer) -> None:
    """From the best plan. There is none while every plan so far runs into a pin."""
    front = annealer.run.incumbent.front
    if not (front and annealer.offer(front[0].table, keep_times=True)):
        annealer.offer(dispatch(annealer.problem, by_urgency(annealer.problem)))


def _cool_alone(annealer: Annealer) -> Worker:
    """For a shop too large for a pool: a few coolings of the best plan, with only as much heat as can be worked off."""
    run = annealer.run
    effort_a_lot = (run.left + A_MOMENT) * ANNEALING.effort_a_second / len(run.problem.lots)
    hottest = min(POPULATION.hottest_alone, effort_a_lot / POPULATION.effort_a_lot_and_degree)
    for share, cooler in POPULATION.coolings_alone:
        hot = hottest / cooler
        cold = min(annealer.cold / POPULATION.colder_alone, hot / POPULATION.least_cooling)
        annealer.aim()
        if share < POPULATION.seek_room_until and _has_unplanned(run):
            annealer.aim_at_room()
        _restart(annealer)
        yield from annealer.anneal_for(share * run.left + A_MOMENT, hot, cold)


def _crossed(head: Timetable, tail: Timetable, random: np.random.Generator) -> Timetable:
    """One plan up to some moment, then the other's batches of the lots that are left."""
    moment = random.choice(head.out)
    from_head = (head.out <= moment) & (head.oven != NONE)
    rest = tail.out[~from_head & (tail.oven != NONE)]
    shift = max(0, moment + 1 - rest.min()) if len(rest) else 0
    return Timetable(
        oven=np.where(from_head, head.oven, tail.oven),
        out=np.where(from_head, head.out, tail.out + shift),
        finishing=np.where(from_head, head.finishing, tail.finishing + shift),
    )
