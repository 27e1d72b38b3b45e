"""What `solve` gives back, at the end and on the way."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from solver.model.objectives import OBJECTIVES
from solver.model.shop import Shop
from solver.tables import Plan


@dataclass(frozen=True)
class Milestone:
    """The best value and bound of each measure, so many seconds into the run."""

    seconds: float
    values: Mapping[str, float]
    bounds: Mapping[str, float]


@dataclass(frozen=True)
class Result:
    shop: Shop
    objective: str
    method: str
    status: Literal["optimal", "feasible"]
    seconds: float
    plans: tuple[Plan, ...]  # one, or a front in order of rising makespan
    bounds: Mapping[str, float]
    history: tuple[Milestone, ...] = ()
    notices: tuple[str, ...] = ()

    @property
    def measures(self) -> tuple[str, ...]:
        return OBJECTIVES[self.objective].measures

    @property
    def plan(self) -> Plan:
        """The plan; of a front, the balanced one: the nearest to the best of both, each scaled to its range."""
        ranges = [(name, self.value(name), max(p.measures[name] for p in self.plans)) for name in self.measures]
        return min(
            self.plans,
            key=lambda p: sum(((p.measures[name] - low) / (high - low or 1)) ** 2 for name, low, high in ranges),
        )

    def value(self, measure: str | None = None) -> float:
        """The best value that any of the plans reaches; by default of the objective's first measure."""
        return min(plan.measures[measure or self.measures[0]] for plan in self.plans)

    def gap(self, measure: str | None = None) -> float:
        """(value − bound) / value: the most that a better plan could save, as a share."""
        return relative_gap(self.value(measure), self.bounds[measure or self.measures[0]])


@dataclass(frozen=True)
class Progress:
    seconds: float
    compiling: bool  # the clock stands still meanwhile
    result: Result | None  # the best so far, checked; None until there is a plan


def relative_gap(value: float, bound: float) -> float:
    return 0.0 if value <= bound else (value - bound) / max(abs(value), abs(bound))
