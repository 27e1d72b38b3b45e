"""The `exact` method: a short search for plans to prune with, then a complete enumeration."""

from solver.exact.interleaving import enumerate_two_stage
from solver.exact.subsets import label_subsets
from solver.running import Run, Worker
from solver.search import Annealer, dispatch_plan, fill_front, improve


def enumeration(run: Run) -> Worker:
    return enumerate_two_stage(run) if run.problem.two_stage else label_subsets(run)


def head_start(run: Run) -> float:
    """The seconds of search that pay for themselves in pruning."""
    return min(run.left / 4, 0.01 * 1.35 ** (len(run.problem.lots) - 13))


def exact(run: Run) -> None:
    dispatch_plan(run)
    search = fill_front if len(run.problem.objective.measures) > 1 else improve
    run.race([run.within(head_start(run), search(Annealer(run, run.new_random()))) for _ in range(run.cores)])
    run.race([enumeration(run)])
    if not run.incumbent.proven:
        reason = "was cut short" if run.over else "would have needed too much memory"
        run.notices.append(f"The enumeration {reason}, so these are the best plans of a short search.")
