"""The commands and flags of the command line."""

import argparse
import math
from pathlib import Path

from solver.methods import METHODS
from solver.model import OBJECTIVES
from solver.sheets import CHOICES, ReadOptions
from solver.tables import InputError

DEFAULT_SECONDS = 10
ONLY_AFTER = ("freeze", "free", "down", "failed", "not_started", "again", "keep_mine", "remove_most")

READING_HELP = {
    "dates": "how to read 03/04/2027",
    "decimal": "the decimal mark, where 1,250 or 1.250 leaves it open",
    "priority": "what a Priority column means; low-first: 1 is most urgent",
    "large_numbers": "whether a moment such as 46092 is an Excel date, or time units after the plan start",
    "oversize": "cut each lot that fits no oven into the largest parts that do",
    "swapped_dates": "what to do with dates of which Excel has swapped day and month",
}


def command_parser() -> argparse.ArgumentParser:
    """The name of the chosen command is in the option `command`."""
    parser = argparse.ArgumentParser(prog="ovenplan", description="Plans batch ovens.", allow_abbrev=False)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    app = commands.add_parser("app", help="open the dashboard", allow_abbrev=False)
    app.add_argument("--port", type=int, help="default: 8501, or the next free one")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser window")

    plan = commands.add_parser("plan", help="plan a shop", allow_abbrev=False)
    objectives = f"{', '.join(OBJECTIVES)} (default: the Objective in Settings; with --after, the earlier plan's)"
    plan.add_argument("--objective", choices=OBJECTIVES, metavar="NAME", help=objectives)
    plan.add_argument("--method", default="auto", choices=METHODS, metavar="NAME", help=", ".join(METHODS))
    plan.add_argument("--seconds", type=float, default=DEFAULT_SECONDS, help="the time budget (default: %(default)s)")
    plan.add_argument("--work", type=int, metavar="SLICES", help="a repeatable budget instead: 100 is about a second")
    plan.add_argument("--seed", type=int, default=0)
    plan.add_argument("--out", type=Path, metavar="FILE.xlsx", help="write the plan as a workbook")
    plan.add_argument("--json", type=Path, metavar="FILE.json", help="write the result as JSON")

    check = commands.add_parser("check", help="list a shop's faults and notices", allow_abbrev=False)
    check.add_argument("--objective", choices=OBJECTIVES, metavar="NAME", help="to score a plan in the files by")
    for command in (plan, check):
        _add_reading(command)
        _add_daily_round(command, plans=command is plan)

    template = commands.add_parser("template", help="write an empty workbook to fill in", allow_abbrev=False)
    template.add_argument("file", type=Path, metavar="FILE.xlsx")
    return parser


def _add_reading(command: argparse.ArgumentParser) -> None:
    command.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a workbook, or a file for each table")
    group = command.add_argument_group("reading the files")
    group.add_argument("--answers", type=Path, metavar="FILE.json", help="from the dashboard; other flags win over it")
    group.add_argument("--capacity", type=float, metavar="N", help="one oven of this capacity, if no table has any")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=COLUMN",
        help="take a header for a column; HEADER= for none; A+B=Lot joins columns, A*B=Size multiplies them",
    )
    group.add_argument(
        "--sheet",
        action="append",
        default=[],
        metavar="NAME=TABLE",
        help="take a sheet or text file for a table, as in Hours=Shifts; NAME= for none",
    )
    group.add_argument("--statuses", metavar="A,B", help="plan only the lots whose Status is one of these")
    group.add_argument("--start", metavar="now|DATE", help='the plan start, over any in the files: "2027-03-01 06:00"')
    for option, choices in CHOICES.items():
        group.add_argument("--" + option.replace("_", "-"), choices=choices, help=READING_HELP[option])
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1250")


def _add_daily_round(command: argparse.ArgumentParser, plans: bool) -> None:
    group = command.add_argument_group("the next morning")
    group.add_argument("--after", type=Path, metavar="PLAN.xlsx", help="an exported plan; it supplies what FILE lacks")
    if plans:
        group.add_argument("--freeze", type=float, metavar="N", help="keep the batches that start within N time units")
        group.add_argument("--free", action="store_true", help="write the best plan found, however many lots it moves")
    repeatable = {
        "--down": ("OVEN=UNTIL", 'an oven is down from now, as in "F1=2027-03-02 14:00"'),
        "--failed": ("LOT", "the batch with this lot has failed, and its lots go again"),
        "--not-started": ("LOT", "the batch with this lot has not started"),
        "--again": ("LOT", "plan this lot although it is done"),
        "--keep-mine": ("LOT", "this lot's edits by hand win over the list's changes"),
    }
    for flag, (metavar, meaning) in repeatable.items():
        group.add_argument(flag, action="append", metavar=metavar, default=[], help=meaning)
    group.add_argument("--remove-most", action="store_true", help="accept a list that lacks most open lots")


def check_flags(options: argparse.Namespace) -> None:
    """Raises `InputError` if those of `plan` or `check` do not go together."""
    if options.after:
        if getattr(options, "method", "auto") != "auto":
            raise InputError(f"--after plans with the method auto only; leave out --method {options.method}.")
        if not 0 <= (getattr(options, "freeze", None) or 0) < math.inf:
            raise InputError(f"--freeze is {options.freeze:g}; expected 0 or more time units.")
        return
    if not options.files:
        raise InputError("No file is given; expected a workbook, or --after with an exported plan.")
    for name in ONLY_AFTER:
        value = getattr(options, name, None)
        if value or isinstance(value, float):
            flag = "--" + name.replace("_", "-")
            raise InputError(f"{flag} is about an earlier plan; give its workbook with --after PLAN.xlsx.")


def read_options(options: argparse.Namespace) -> ReadOptions:
    """The flags that are answers to the reader."""
    reading = ReadOptions(**{name: getattr(options, name) for name in (*CHOICES, "capacity", "encoding", "start")})
    for choice in options.column:
        if "=" not in choice:
            raise InputError(f"--column is '{choice}'; expected HEADER=COLUMN, as in \"Soak=Oven time\".")
        reading = reading.answered("column", choice)
    for choice in options.sheet:
        if "=" not in choice:
            raise InputError(f"--sheet is '{choice}'; expected NAME=TABLE, as in \"Hours=Shifts\".")
        reading = reading.answered("sheet", choice)
    if options.statuses is not None:
        reading = reading.answered("statuses", options.statuses)
    return reading
