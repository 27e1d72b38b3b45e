"""Every method side by side, then growth with the number of lots: python -m benchmarks [--quick]"""

import argparse
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from benchmarks.classes import CLASSES, InstanceClass
from benchmarks.fronts import hypervolumes
from benchmarks.picture import Panel, picture
from benchmarks.tables import above_zero, gap_text, print_header, print_row, spread
from benchmarks.trial import RIVALS, Trial, run_trial
from solver import methods_for
from solver.saved.compiling import warm_up

GROWTH = ("real-tardiness", "real-just-in-time", "real-two-stage", "alfieri")
PICTURED = ("alfieri", "memetic", "real-tardiness", "real-two-stage", "shifts", "routes")
FRONT = "makespan-tardiness"

Runs = Mapping[str, list[Trial]]  # by method, a trial for each seed


def working_rivals() -> Sequence[str]:
    """None, with a warning, if OR-Tools cannot be imported. That is tried in a process without HiGHS."""
    attempt = subprocess.run(
        [sys.executable, "-c", "import ortools.sat.python.cp_model"], capture_output=True, text=True
    )
    if attempt.returncode == 0:
        return RIVALS
    cause = attempt.stderr.strip().rpartition("\n")[2] or f"exit status {attempt.returncode}"
    print(
        f"Warning: {' and '.join(RIVALS)} are left out, since OR-Tools cannot be imported ({cause}). "
        "To get them, run: pip install -r benchmarks/requirements.txt",
        file=sys.stderr,
    )
    return ()


def run_all(kind: InstanceClass, lots: int, number: int, seconds: float, seeds: int, rivals: Sequence[str]) -> Runs:
    """Dispatching draws nothing, so it runs once."""
    shop = kind.shop(lots, number)
    methods = methods_for(shop, kind.objective)
    if kind.objective != FRONT:
        methods += rivals
    return {
        method: [
            run_trial(shop, kind.objective, method, seconds, seed=seed)
            for seed in range(1 if method == "dispatch" else seeds)
        ]
        for method in methods
    }


def scores(runs: Runs, is_front: bool) -> dict[str, list[float]]:
    """Of each trial: its value, or its share of the hypervolume of all the trials together."""
    if not is_front:
        return {method: [trial.value for trial in trials] for method, trials in runs.items()}
    volumes = iter(hypervolumes([trial.points for trials in runs.values() for trial in trials]))
    return {method: [next(volumes) for _ in trials] for method, trials in runs.items()}


def middle_trials(runs: Runs, is_front: bool) -> dict[str, tuple[Trial, float]]:
    """Each method's median trial with its score; of two in the middle, the worse."""
    middles = {}
    for method, values in scores(runs, is_front).items():
        ranked = sorted(zip(runs[method], values, strict=True), key=lambda pair: pair[1], reverse=is_front)
        middles[method] = ranked[len(ranked) // 2]
    return middles


def side_by_side(runs: Runs, is_front: bool) -> Iterator[list[str]]:
    """A row for each method. With several seeds it is the median run's, and ends with the spread."""
    middles = middle_trials(runs, is_front)
    has_seeds = len(runs["auto"]) > 1
    for method, values in scores(runs, is_front).items():
        trial, score = middles[method]
        if is_front:
            figures = [f"{score:.1%} HV", "", "proven" * trial.proven]
            luck = f"{max(values) - min(values):.1%}"
        else:
            figures = [f"{score:,.0f}", f"{trial.bound:,.0f}", _gap(trial)] if trial.points else ["no plan", "", ""]
            luck = f"{spread(values):.1%}" if all(each.points for each in runs[method]) else ""
        match = middles["auto"][0].time_to_match(trial)
        matched = "" if method == "auto" or not trial.points else "**never**" if match is None else f"{match:.2f}"
        yield [method, *figures, f"{trial.seconds:.1f}", matched, _memory(trial), *[luck] * has_seeds]


def growth(kind: InstanceClass, lots: int, seconds: float) -> list[str]:
    shop = kind.shop(lots)
    auto, by_hand = (run_trial(shop, kind.objective, method, seconds, True) for method in ("auto", "dispatch"))
    values = f"{by_hand.value:,.0f}", f"{auto.value:,.0f}", f"{1 - auto.value / by_hand.value:.0%}"
    stop = "" if auto.stop_delay is None else f"{auto.stop_delay:.2f}"
    return [kind.name, f"{lots:,}", *values, _gap(auto), f"{auto.steps[0][0]:.2f}", stop, _memory(auto)]


def _gap(trial: Trial) -> str:
    return gap_text(trial.value, trial.bound, trial.proven)


def _memory(trial: Trial) -> str:
    return "" if trial.memory is None else f"{trial.memory:.0f}"


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="2 s a run, the smallest size of each class")
    parser.add_argument("--seconds", type=above_zero(float), help="the budget of each run (default: 10)")
    parser.add_argument("--shops", type=above_zero(int), default=1, help="drawn for each class and size")
    parser.add_argument("--seeds", type=above_zero(int), default=1, help="side by side: the median, and the spread")
    parser.add_argument("--only", nargs="+", choices=[*CLASSES, "growth"])
    parser.add_argument("--picture", type=Path, metavar="FILE.svg", help="value over time, for six classes or --only")
    options = parser.parse_args()
    if options.picture and (options.picture.suffix != ".svg" or not options.picture.parent.is_dir()):
        parser.error("--picture needs the name of an .svg file in a folder that exists")
    return options


def main() -> None:
    options = _options()
    seconds = options.seconds or (2 if options.quick else 10)
    names = options.only or [*CLASSES, "growth"]
    kinds = [CLASSES[name] for name in names if name in CLASSES]
    rivals = working_rivals() if any(kind.objective != FRONT for kind in kinds) else ()
    warm_up(lambda: False)

    panels = {}  # of each class, its last shop
    titles = "Shop, Method, Value, Bound, Gap, Time (s), auto matches after (s), MiB"
    print_header(titles + ", Spread" * (options.seeds > 1), words=2)
    for kind in kinds:
        is_front = kind.objective == FRONT
        for lots in kind.sizes[: 1 if options.quick else None]:
            for number in range(options.shops):
                runs = run_all(kind, lots, number, seconds, options.seeds, rivals)
                for place, cells in enumerate(side_by_side(runs, is_front)):
                    print_row(["" if place else f"{kind.name}, {lots}", *cells])
                trials = {method: trial for method, (trial, _) in middle_trials(runs, is_front).items()}
                if kind.name in (options.only or PICTURED) and not is_front and trials["dispatch"].points:
                    panels[kind.name] = Panel(f"{kind.name}, {lots} lots", trials)
    if options.picture:
        options.picture.write_text(picture([*panels.values()], seconds), encoding="utf-8")
    if "growth" in names:
        print_header("Class, Lots, dispatch, auto, Saved, Gap, First plan (s), Stop (s), MiB", words=1)
        for name in GROWTH[: 1 if options.quick else None]:
            for lots in (100, 1000, 10_000):
                print_row(growth(CLASSES[name], lots, seconds))


if __name__ == "__main__":
    main()
