"""Every method side by side, then growth with the number of lots: python -m benchmarks [--quick]"""

import argparse
import importlib.util
from collections.abc import Iterator

from benchmarks.classes import CLASSES, InstanceClass
from benchmarks.fronts import hypervolumes
from benchmarks.trial import CP_SAT, Trial, run_trial
from solver import methods_for
from solver.model.result import relative_gap
from solver.saved.compiling import warm_up

GROWTH = ("real-tardiness", "real-just-in-time", "real-two-stage", "alfieri")


def side_by_side(kind: InstanceClass, lots: int, number: int, seconds: float) -> Iterator[list[str]]:
    shop = kind.shop(lots, number)
    methods, is_front = methods_for(shop, kind.objective), kind.objective == "makespan-tardiness"
    if importlib.util.find_spec("ortools") and not is_front:
        methods.append(CP_SAT)
    trials = {method: run_trial(shop, kind.objective, method, seconds) for method in methods}
    volumes = hypervolumes([trial.points for trial in trials.values()]) if is_front else []
    for place, (method, trial) in enumerate(trials.items()):
        value = f"{volumes[place]:.1%} HV" if is_front else f"{trial.value:,.0f}"
        match = trials["auto"].time_to_match(trial)
        matched = "" if method == "auto" else "**never**" if match is None else f"{match:.2f}"
        figures = ["", "proven" * trial.proven] if is_front else [f"{trial.bound:,.0f}", _gap(trial)]
        yield [
            "" if place else f"{kind.name}, {lots}",
            method,
            value,
            *figures,
            f"{trial.seconds:.1f}",
            matched,
            _memory(trial),
        ]


def growth(kind: InstanceClass, lots: int, seconds: float) -> list[str]:
    shop = kind.shop(lots)
    auto, by_hand = (run_trial(shop, kind.objective, method, seconds, True) for method in ("auto", "dispatch"))
    values = f"{by_hand.value:,.0f}", f"{auto.value:,.0f}", f"{1 - auto.value / by_hand.value:.0%}"
    stop = "" if auto.stop_delay is None else f"{auto.stop_delay:.2f}"
    return [kind.name, f"{lots:,}", *values, _gap(auto), f"{auto.steps[0][0]:.2f}", stop, _memory(auto)]


def _gap(trial: Trial) -> str:
    return "proven" if trial.proven else f"{relative_gap(trial.value, trial.bound):.1%}"


def _memory(trial: Trial) -> str:
    return "" if trial.memory is None else f"{trial.memory:.0f}"


def _header(titles: str, words: int) -> None:
    columns = titles.split(", ")
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * words}{'--:|' * (len(columns) - words)}")


def _row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="2 s a run, the smallest size of each class")
    parser.add_argument("--seconds", type=float, help="the budget of each run (default: 10)")
    parser.add_argument("--shops", type=int, default=1, help="drawn for each class and size")
    parser.add_argument("--only", nargs="+", choices=[*CLASSES, "growth"], default=[*CLASSES, "growth"])
    options = parser.parse_args()
    seconds = options.seconds or (2 if options.quick else 10)
    warm_up(lambda: False)

    _header("Shop, Method, Value, Bound, Gap, Time (s), auto matches after (s), MiB", 2)
    for kind in (CLASSES[name] for name in options.only if name in CLASSES):
        for lots in kind.sizes[: 1 if options.quick else None]:
            for number in range(options.shops):
                for cells in side_by_side(kind, lots, number, seconds):
                    _row(cells)
    if "growth" in options.only:
        _header("Class, Lots, dispatch, auto, Saved, Gap, First plan (s), Stop (s), MiB", 1)
        for name in GROWTH[: 1 if options.quick else None]:
            for lots in (100, 1000, 10_000):
                _row(growth(CLASSES[name], lots, seconds))


if __name__ == "__main__":
    main()
