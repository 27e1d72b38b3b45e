"""Annealings that build on each other's plans.

One long annealing settles early on an order of recipes or a pattern of batches. A pool keeps several plans alive. Each
is reheated, wholly or in a window of time, or crossed with another. A child can only take its parent's place, which
keeps the lines apart, and the pool narrows to its best as time runs out. Where the objective is a cost, the
pool's first members are the best plans of cohorts, which get most of the time in all but small shops.
"""

import math
import threading
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.compiled import Timetable
from solver.running import Run, Worker
from solver.search.sequences.annealer import Annealer
from solver.search.sequences.cohort import Cohort, find_heat
from solver.search.sequences.crossing import crossed
from solver.search.sequences.settings import ANNEALING, COHORT, POPULATION
from solver.search.sequences.transfer import unload
from solver.search.starts.dispatch import by_urgency, dispatch
from solver.search.starts.look_ahead import look_ahead_in_slices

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
        self._effort_a_second = cores * ANNEALING.effort_a_second
        self._replica_effort = lots * max(COHORT.least_effort_a_lot, COHORT.effort_a_pair_of_lots * lots)
        self._cohorts_until = run.spent + run.left * min(COHORT.largest_share, COHORT.share_a_lot * lots)
        self._cohort: Cohort | None = None
        self._given_cost = run.incumbent.best.cost  # of the plan that the run came with
        self._best_start: Member | None = None
        self._hottest_reheat = POPULATION.hot
        self._members_begun = 0
        self._lock = threading.Lock()
        self._size_pool(run.spent)
        if len(run.problem.data.ovens) == 1 and self.size >= POPULATION.smallest_pool:
            self._cohorts_until = run.spent  # on one oven, a pool's hot restarts do as well or better

    def evolve(self, annealer: Annealer) -> Worker:
        """One worker's part, which goes on until the run is over."""
        run = self.run
        annealer.forbid_overload()  # it may have been called away from a cohort
        seconds = min(run.left / POPULATION.starts_divisor, len(run.problem.lots) / POPULATION.starts_lots_a_second)
        yield from self._try_starts(annealer, run.spent + seconds)
        yield from self._cool_cohorts(annealer)
        if not self._cohort and self.size < POPULATION.smallest_pool:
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

    def admit(self, annealer: Annealer) -> None:
        """Adds the annealer's plan to the pool, if there is room or it is better than a member."""
        self._admit(Member(annealer.fitness(), unload(annealer.schedule)), None)

    def _size_pool(self, begins: float) -> None:
        """For the time from then on."""
        self._began = begins
        self._seconds = max(0, self.run.budget - begins) + AN_INSTANT
        rounds = self._seconds * self._effort_a_second / self.round_effort
        self.size = min(POPULATION.largest_pool, round(rounds / POPULATION.rounds_a_member))

    def _try_starts(self, annealer: Annealer, until: float) -> Worker:
        """At least one, however long it takes."""
        while True:
            table = yield from look_ahead_in_slices(annealer.problem, annealer.random)
            if annealer.offer(table, keep_times=annealer.random.random() < POPULATION.keep_start_times):
                fitness = annealer.fitness()
                if not self._best_start or fitness < self._best_start.fitness:
                    self._best_start = Member(fitness, unload(annealer.schedule))
            yield
            if self.run.spent >= until:
                return

    def _cool_cohorts(self, annealer: Annealer) -> Worker:
        """One after another, while their time lasts. Finding room for unplanned lots is left to the pool."""
        start = self._best_start
        problem = self.run.problem
        suits = problem.cost_measure and len(problem.lots) <= COHORT.most_lots and self.run.incumbent.is_whole
        if not (start and suits and (self._cohort or self._replicas_left() >= COHORT.smallest)):
            self._cohorts_until = self.run.spent  # so that a worker who comes later joins this one
            return
        annealer.aim()
        if self._cohort:
            hot = self._cohort.hot
        else:
            hot = yield from find_heat(annealer, start.table)
            if self._given_cost < problem.score(start.table).cost:
                # A cohort would melt an earlier plan, which may need only a little mending.
                _restart(annealer)
                yield from annealer.anneal(self._replica_effort, hot / math.sqrt(COHORT.span))
        while cohort := self._open_cohort(start.table, hot):
            annealer.cold = min(annealer.cold, cohort.cold / COHORT.colder_finish)
            yield from cohort.cool(annealer)
            while table := cohort.take_survivor():
                if (yield from annealer.finish(table, cohort.cold)):
                    self._members_begun += 1
                    self.admit(annealer)
        annealer.forbid_overload()
        _restart(annealer)
        self.admit(annealer)

    def _replicas_left(self) -> float:
        """How many plans the cohorts' time can still cool."""
        return (self._cohorts_until - self.run.spent) * self._effort_a_second / self._replica_effort

    def _open_cohort(self, start: Timetable, hot: float) -> Cohort | None:
        """The one that is cooling, or else a new one; None when there is no time for that."""
        run = self.run
        with self._lock:
            if self._cohort and run.spent < self._cohort.ends:
                return self._cohort
            replicas = self._replicas_left()
            if replicas < COHORT.smallest:
                return None
            cohorts = math.ceil(replicas / COHORT.largest)
            self._size_pool(self._cohorts_until)
            if self.size < POPULATION.smallest_pool:  # too little time is left to work off more heat
                self._hottest_reheat = hot
            self._cohort = Cohort(
                run, start, round(replicas / cohorts), hot, (self._cohorts_until - run.spent) / cohorts
            )
            return self._cohort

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
            annealer.offer(crossed(parent.table, mate.table, random), keep_times=True)
            yield from annealer.anneal(self.round_effort // 2, self._hottest_reheat / POPULATION.mild_divisor)
            return max(parent, mate, key=lambda member: member.fitness)

        # Short, mild reheats polish a plan; long, hot ones can change its order of recipes.
        annealer.offer(parent.table, keep_times=True)
        window = 1.0
        if random.random() >= POPULATION.whole_reheat:
            window = random.uniform(POPULATION.narrowest_window, POPULATION.widest_window)
        effort = self.round_effort * window * POPULATION.longest_reheat ** random.random()
        temperature = self._hottest_reheat / POPULATION.mild_divisor ** random.random()
        yield from annealer.anneal(int(effort), temperature, window)
        return parent

    def _admit(self, child: Member, parent: Member | None) -> None:
        if parent and child.fitness > parent.fitness:
            return
        share_left = np.clip(1 - (self.run.spent - self._began) / self._seconds, 0, 1)
        room = 1 + int(self.size * share_left)
        with self._lock:
            others = [member for member in self.members if member is not parent and member.fitness != child.fitness]
            self.members = sorted([*others, child], key=lambda member: member.fitness)[:room]


def _has_unplanned(run: Run) -> bool:
    return bool(run.incumbent.front) and not run.incumbent.is_whole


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
