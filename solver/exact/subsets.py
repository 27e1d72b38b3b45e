"""Runs the labelling of `labels.py` to its end, which proves the board's front complete."""

import numpy as np

from solver.compiled import NEVER, Problem, Timetable, records
from solver.exact.labels import FRAME, LABEL, STATUS, Labelling, extend_labels
from solver.running import Run, Worker

MOST_LABELS = 4_000_000  # of 80 bytes
SLICE = 150_000


def label_subsets(run: Run) -> Worker:
    """Ends without a proof if the labels outgrow their memory."""
    work = new_labelling(run.problem)
    while work.status[0].bucket < len(work.waiting):
        work = work._replace(known=run.incumbent.points())
        if not extend_labels(work, SLICE):
            return
        yield
    for index in work.waiting[len(run.problem.lots) :: len(run.problem.lots) + 1]:
        while index:
            if work.labels[index].cost < np.inf:
                run.incumbent.offer(_trace(work, index))
            index = work.labels[index].next_waiting
    run.incumbent.declare_complete()


def new_labelling(problem: Problem) -> Labelling:
    data = problem.data
    lots, ovens = data.lots, data.ovens
    ends = np.maximum(ovens.available[:, None], lots.release) + ovens.load_time[:, None] + lots.time
    ends = np.vstack((np.where(data.allowed.T, ends, NEVER)[1:], np.full(len(lots), NEVER)))
    room = min(MOST_LABELS, 2000 * len(ovens) * 2 ** len(lots))
    work = Labelling(
        data=data,
        labels=records(room, LABEL),
        alike=np.zeros(min(room, 4 * len(ovens) << len(lots)) | 1, np.int64),
        waiting=np.zeros(len(ovens) * (len(lots) + 1), np.int64),
        known=np.zeros((0, 2)),
        later=np.ascontiguousarray(np.minimum.accumulate(ends[::-1])[::-1]),
        by_time=np.lexsort((-lots.time, lots.recipe)),
        by_ratio=np.argsort(
            1.0 * lots.demand * (lots.time + ovens.load_time[-1]) / np.maximum(lots.late_weight, 1e-12)
        ),
        frames=records(len(lots) + 1, FRAME),
        status=records(1, STATUS),
    )
    work.status[0] = 2, 0, problem.has_span, len(ovens) == 1 and not data.changeover.any()
    work.labels[1].free, work.labels[1].setup, work.waiting[0] = ovens[0].available, ovens[0].setup, 1
    return work


def _trace(work: Labelling, index: int) -> Timetable:
    oven, out = np.zeros((2, len(work.data.lots)), np.int64)
    while (label := work.labels[index]).parent:
        batch = (label.done ^ work.labels[label.parent].done) >> np.arange(len(out)) & 1 == 1
        oven[batch], out[batch], index = label.oven, label.free, label.parent
    return Timetable(oven, out, out)
