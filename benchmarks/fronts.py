"""One number for a front."""

from collections.abc import Sequence

Point = tuple[float, ...]


def hypervolumes(fronts: Sequence[Sequence[Point]]) -> list[float]:
    """The area that each front covers, as a share of what all cover together.

    The corner lies 10% beyond the worst makespan and the worst tardiness on their joint front.
    """
    joint = _staircase([point for front in fronts for point in front])
    corner = 1.1 * joint[-1][0], 1.1 * joint[0][1] + 1e-9

    def area(front: Sequence[Point]) -> float:
        steps = _staircase([point for point in front if point[0] < corner[0] and point[1] < corner[1]])
        ends = [point[0] for point in steps[1:]] + [corner[0]]
        return sum((end - span) * (corner[1] - cost) for (span, cost), end in zip(steps, ends, strict=False))

    return [area(front) / area(joint) for front in fronts]


def _staircase(points: list[Point]) -> list[Point]:
    steps: list[Point] = []
    for point in sorted(points):
        if not steps or point[1] < steps[-1][1]:
            steps.append(point)
    return steps
