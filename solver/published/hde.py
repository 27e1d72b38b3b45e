"""Hybrid differential evolution (Shi, Huang and Shi 2017): a key for each lot, one individual seeded by BBSP."""

import numpy as np

from solver.compiled import Floats, Ints, SingleOven, kernel
from solver.published.bbsp import Line, balanced_batches, bbsp, line_of
from solver.running import Run, Worker
from solver.search import Retimer

MAX_SAME = 30  # generations without a gain
CROSSOVER = 0.5  # CR
DIFFERENCE = 0.7  # F
ATTRACTION = 0.4  # λ


def hde(run: Run) -> None:
    bbsp(run)
    run.race([_evolve(run)])


def _evolve(run: Run) -> Worker:
    oven, retimer, random = SingleOven(run.problem), Retimer(run), run.new_random()
    line, size = line_of(oven), (2 * oven.count, oven.count)
    seeds = np.array([-np.argsort(np.concatenate(balanced_batches(line, first))) for first in (True, False)])
    seeds = 1 + seeds / oven.count
    keys = random.random(size)
    keys[0] = seeds[decode(line, seeds)[0].argmin()]
    spans, same = decode(line, keys)[0], 0
    while same < MAX_SAME:
        best = spans.argmin()
        retimer.offer(oven.timetable(decode(line, keys[[best]])[1][0]))
        yield
        a, b, c = keys[random.integers(size[0], size=(3, size[0]))]
        mutants = a + ATTRACTION * (keys[best] - a) + DIFFERENCE * (b - c)
        crossed = random.random(size) <= CROSSOVER
        crossed[np.arange(size[0]), random.integers(oven.count, size=size[0])] = True
        trials = np.where(crossed, mutants, keys)
        trial_spans = decode(line, trials)[0]
        same = 0 if trial_spans.min() < spans[best] else same + 1
        better = trial_spans < spans
        keys[better], spans[better] = trials[better], trial_spans[better]


def decode(line: Line, keys: Floats) -> tuple[Ints, Ints]:
    """For each individual: the makespan after the oven is ready, and the rank of each lot's batch."""
    spans, ranks = np.zeros(len(keys), np.int64), np.zeros(keys.shape, np.int64)
    _decode(line, np.argsort(-keys, axis=1), spans, ranks, np.zeros((4, keys.shape[1]), np.int64))
    return spans, ranks


@kernel
def _decode(line: Line, sequences: Ints, spans: Ints, ranks: Ints, scratch: Ints) -> None:
    """Batches take as many lots in sequence as they can, and run by falling work."""
    work, longest, order, rank = scratch[0], scratch[1], scratch[2], scratch[3]
    for member in range(len(sequences)):
        batch, count = -1, line.most
        for lot in sequences[member]:
            time = line.finishing[lot]
            if count == line.most or work[batch] + time - max(longest[batch], time) > line.max_wait:
                batch, count = batch + 1, 0
                work[batch] = longest[batch] = 0
            work[batch], longest[batch], count = work[batch] + time, max(longest[batch], time), count + 1
            ranks[member, lot] = batch
        for index in range(batch + 1):
            place = index
            while place and work[order[place - 1]] < work[index]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = index
        end = done = 0
        for place in range(batch + 1):
            index = order[place]
            end = max(end + line.length, done + work[index] - longest[index] - line.max_wait)
            done, rank[index] = max(done, end) + work[index], place
        spans[member] = done
        for lot in range(sequences.shape[1]):
            ranks[member, lot] = rank[ranks[member, lot]]
