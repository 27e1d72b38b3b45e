"""The command line. Commands import what they need when they run, which keeps --help quick."""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.cli_flags import check_flags, command_parser, read_options
from solver.model import OBJECTIVES, Result, Shop, suggested_objective
from solver.sheets import ReadOptions, overridden, read_answers
from solver.tables import Fault, InputError

if TYPE_CHECKING:
    from solver.daily import Morning
    from solver.sheets import Reading

# From the search's settings to its result, and a way to sum that up once the files are written.
Planner = Callable[[dict[str, Any]], tuple[Result, Callable[[], str]]]

EXIT_UNPLANNED = 1  # the plan is written, but it lacks a lot
EXIT_FAULT = 2  # as argparse gives for bad arguments
EXIT_INTERRUPTED = 130  # as shells give after Ctrl-C


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit code. The arguments default to those of the process."""
    options = command_parser().parse_args(arguments)
    command = {"app": _app, "plan": _plan, "check": _check, "template": _template}[options.command]
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # a console may lack the letters of a lot's name
    try:
        return command(options)
    except InputError as error:
        from solver.terminal import printable

        print("\n".join(printable(str(fault)) for fault in error.faults), file=sys.stderr)
        return EXIT_FAULT
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED


def _say(text: str) -> None:
    """Prints. If nobody reads any more, as after `| head`, the command still ends with its own exit status."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _read(options: argparse.Namespace, flags: ReadOptions, earlier: Shop | None = None) -> "Reading":
    """The files, with the answers file and the flags. Nobody watches a script, so an unmet answer is a fault."""
    from solver.sheets import read_answered, read_files, status_warning
    from solver.terminal import printable

    if not options.answers:
        return read_files(options.files, flags, earlier)
    reading, _, unmet = read_answered(options.files, read_answers(options.answers), flags, earlier)
    if flags.statuses is None and (warning := status_warning(reading)):
        print(printable(f"Warning: {warning}"), file=sys.stderr)
    remedy = "Answer anew in the dashboard, or take it out of this file."
    faults = [Fault(f"{text} {remedy}", str(options.answers)) for text in unmet]
    return replace(reading, shop=None, faults=[*faults, *reading.faults]) if faults else reading


def _morning(options: argparse.Namespace) -> "Morning":
    from solver.cli_after import earlier_plan, morning_of, present
    from solver.daily import start_of
    from solver.sheets import moment_in, moment_words, order_list

    previous = earlier_plan(options.after)
    flags = read_options(options)
    answers = overridden(read_answers(options.answers), flags) if options.answers else flags
    # The clock is read once, so that the list and the plan have one start.
    chosen = moment_in(answers.start, answers, "--start") if answers.start else None
    orders = order_list(_read(options, replace(flags, start=chosen), previous.shop)) if options.files else None
    now = present(chosen, previous, orders)
    morning = morning_of(options, answers, previous, orders, now)
    start = start_of(morning.shop)
    if start > now:
        ahead = f"The earlier plan starts only on {moment_words(start)}, so this one starts then too."
        print(f"Warning: {ahead}", file=sys.stderr)
    _warn_of_past(morning.shop)
    return morning


def _warn_of_past(shop: Shop) -> None:
    from solver.sheets import moment_words, past_start

    if start := past_start(shop):
        warning = f"Warning: The plan starts in the past, on {moment_words(start)}. To plan from now, give --start now."
        print(warning, file=sys.stderr)


def _objective(options: argparse.Namespace, shop: Shop) -> str:
    """The flag's, else the shop's. It is never guessed, or a new column could change what a script plans for."""
    if objective := options.objective or shop.objective:
        return objective
    raise InputError(
        "No objective is given. Add --objective NAME, or a row Objective in Settings, with one of "
        f"{', '.join(OBJECTIVES)}. The columns of these files suggest {suggested_objective(shop)}."
    )


def _planner(options: argparse.Namespace) -> Planner:
    """Reads and checks all, so that a fault is reported before the search begins."""
    from solver import as_revision, replan, solve
    from solver.cli_after import check_removal
    from solver.terminal import result_summary, revision_summary

    if not options.after:
        shop = _read(options, read_options(options)).checked_shop()
        objective = _objective(options, shop)
        _warn_of_past(shop)

        def first_plan(settings: dict[str, Any]) -> tuple[Result, Callable[[], str]]:
            result = solve(shop, objective, method=options.method, **settings)
            return result, lambda: result_summary(result)

        return first_plan

    morning = _morning(options)
    objective = _objective(options, morning.shop)
    check_removal(morning, options.remove_most)

    def next_plan(settings: dict[str, Any]) -> tuple[Result, Callable[[], str]]:
        plans = replan(morning, objective, freeze=options.freeze or 0, **settings)
        made = datetime.now().replace(second=0, microsecond=0)
        result = as_revision(plans.free if options.free else plans.steady, morning.previous, made)
        return result, lambda: revision_summary(result, morning, plans, options.free)

    return next_plan


def _plan(options: argparse.Namespace) -> int:
    from solver.sheets import check_outputs, deliver, plan_workbook, result_json
    from solver.terminal import printable, progress_display

    check_flags(options)
    inputs = [path for path in (*options.files, options.answers, options.after) if path]
    check_outputs([path for path in (options.out, options.json) if path], inputs)
    planner = _planner(options)
    stop = threading.Event()
    settings = {name: getattr(options, name) for name in ("seconds", "work", "seed")}

    def interrupt(*_: object) -> None:
        """The first Ctrl-C keeps the best plan so far; the second leaves at once."""
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous_handler = signal.signal(signal.SIGINT, interrupt)
    try:
        with progress_display(None if options.work else options.seconds) as progress:
            result, summary = planner(settings | {"progress": progress, "stop": stop})
        makers = {options.json: lambda: result_json(result), options.out: lambda: plan_workbook(result, result.plan)}
        deliveries = deliver({path: make for path, make in makers.items() if path})
    finally:
        signal.signal(signal.SIGINT, previous_handler)
    faults = [delivery.fault for delivery in deliveries if delivery.fault]
    for fault in faults:
        print(printable(str(fault)), file=sys.stderr)
    _say(summary())
    for delivery in deliveries:
        if delivery.path:
            _say(f"Wrote {delivery.path}")
    if not deliveries:
        _say("Add --out plan.xlsx to get the batches.")
    if faults:  # a script must not go on to read an older file under the name that it asked for
        return EXIT_FAULT
    return EXIT_UNPLANNED if result.plan.unplanned else 0


def _check(options: argparse.Namespace) -> int:
    from solver.sheets import plan_of
    from solver.terminal import result_summary, shop_summary

    check_flags(options)
    if options.after:
        return _preview(options)
    reading = _read(options, read_options(options))
    shop = reading.checked_shop()
    _say(shop_summary(shop))
    if not reading.planned:
        _warn_of_past(shop)
        return 0
    _say("\nThe plan in the workbook:")
    result = plan_of(reading, options.objective)
    _say(result_summary(replace(result, notices=())))
    return EXIT_UNPLANNED if result.plan.unplanned else 0


def _preview(options: argparse.Namespace) -> int:
    from solver.cli_after import check_removal
    from solver.terminal import morning_summary

    morning = _morning(options)
    _say(morning_summary(morning))
    check_removal(morning, options.remove_most)
    return 0


def _template(options: argparse.Namespace) -> int:
    from solver.sheets import save, template_workbook

    if options.file.exists():
        raise InputError([Fault("It exists already, and may be filled in; choose a new name.", str(options.file))])
    save(options.file, template_workbook())
    _say(f"Wrote {options.file}")
    return 0


def _app(options: argparse.Namespace) -> int:
    from streamlit.web.cli import main as streamlit

    package = Path(__file__).parent
    # An installed package carries the pages inside it; in a checkout they lie beside it.
    home = package / "dashboard" if (package / "dashboard").is_dir() else package.parent
    flags = ["--server.address=127.0.0.1"]
    if options.port:
        flags.append(f"--server.port={options.port}")
    if options.no_browser:
        flags.append("--server.headless=true")
    return streamlit(["run", str(home / "app.py"), *flags], prog_name="streamlit")
