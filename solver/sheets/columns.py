"""The tables and columns of a workbook, and the other names that they go by."""

from dataclasses import dataclass
from typing import Literal

from solver.tables import CARRIED_FIELDS, adds_up

Kind = Literal["name", "names", "amount", "duration", "moment", "flag", "day", "weekdays", "clock", "any"]


@dataclass(frozen=True)
class Column:
    """A column that the reader knows, or a row of Settings."""

    title: str  # its header in the workbooks that we write
    field: str  # the attribute that it fills, as of `Lot` or `Oven`
    kind: Kind  # what its cells hold
    meaning: str  # the hint in the template
    aliases: str = ""  # other headers, between commas; those after a semicolon count only if no other column fits
    required: bool = False  # whether each row must fill it
    since: int = 1  # the first format of our workbooks in which it has this meaning
    per_time: bool = False  # whether it is an amount for each time unit, so that its header may say "per day"
    recorded: bool = False  # Ovenplan fills it in, so it is in no template, and counts only in a workbook that we wrote

    @property
    def further(self) -> str:
        """The name of the further limit that it gives or uses, such as Baskets; or ""."""
        return self.field.partition(".")[2]


@dataclass(frozen=True, eq=False)
class Table:
    """A kind of table that the reader knows."""

    title: str  # its sheet's name in the workbooks that we write
    field: str  # the attribute of `Shop` that it fills
    aliases: str  # other names for its sheet, between commas
    columns: tuple[Column, ...]  # in the order in which we write them
    since: int = 1  # the first format of our workbooks that has it

    @property
    def noun(self) -> str:
        """Its name in messages."""
        return self.field.replace("_", " ")

    @property
    def name_column(self) -> Column:
        """The first required column, which names the row."""
        return next(column for column in self.columns if column.required)

    def column(self, title: str) -> Column:
        """The column with exactly this title, which must exist."""
        return next(column for column in self.columns if column.title == title)


FORMAT = 2  # the version of the workbooks that we write
GUIDE = "Guide"  # the sheet that only the template has


OWN = "Your "  # marks a carried column in the workbooks that we write
OVEN_NAMES = "furnace, machine, kiln, chamber, autoclave, ofen; resource, equipment, work center, work centre"
LOT_NAMES = (
    "job, order, work order, wo, los, auftrag, auftragsnr, auftragsnummer, fertigungsauftrag, production order, "
    "prod order, shop order, manufacturing order, losnummer; id, name, no, number, j, item, part, batch"
)

# fmt: off
LOTS = Table("Lots", "lots", "jobs, orders, queue", (
    Column("Lot", "name", "name", "Its name or number; each only once, or once for each Step.", LOT_NAMES,
           required=True),
    Column("Step", "step", "amount", "Rows with one Lot are its route, in rising Step: 10, 20, 30. Empty: one step.",
           since=2),
    Column("Oven time", "oven_time", "duration", "The least time that it must spend in an oven. Empty: from Recipes.",
           "processing time, process time, proc time, p, pj, duration, burn in time, burn in, bake time, soak time, "
           "cure time, furnace time, cycle time, run time, treatment time, min oven time, minimum oven time, "
           "oven, processing, ofenzeit, dauer; time, soak, bake, hold time, dwell time, haltezeit, laufzeit, "
           "prozesszeit, zykluszeit, bearbeitungszeit", required=True),
    Column("Size", "size", "amount",
           "The room that it takes, in the unit of Capacity. Empty: as the step before, or 1.",
           "quantity, qty, s, sj, lot size, job size, boards, trays, baskets, racks, slots, menge; "
           "pieces, pcs, units, volume, load, mass, kg"),
    Column("Max oven time", "max_oven_time", "duration", "The longest time that it may spend there. Empty: no limit.",
           "maximum oven time, oven time max, max processing time, maximum processing time, max time, max duration"),
    Column("Release", "release", "moment", "When it is ready. Empty: at the plan start.",
           "ready, arrival, r, rj, released, available, available from, arrives, earliest start, freigabe"),
    Column("Due", "due", "moment",
           "When it should be out of its last oven. Empty: as the step before, else Due in Settings, else never late.",
           "d, dj, deadline, due by, need by, needed by, termin; delivery, ship, required, promised, promise"),
    Column("Weight", "weight", "amount",
           "Its importance: 2 counts twice as much as 1. Empty: as the step before, or 1.",
           "w, wj, importance, tardiness weight, late weight, tardiness penalty, tardiness cost; penalty",
           per_time=True),
    Column("Earliness weight", "earliness_weight", "amount", "What a time unit early costs. Empty: its Weight.",
           "early weight, earliness penalty, earliness cost", per_time=True),
    Column("Recipe", "recipe", "name", "Only lots of one recipe share a batch.",
           "family, program, programme, product family, job family, profile, rezept, programm; f"),
    Column("Ovens", "ovens", "names", "The ovens that it may use, separated by commas. Empty: all.",
           "allowed ovens, eligible ovens, qualified ovens, furnaces, allowed furnaces, machines, allowed machines, "
           "eligible machines; oven, furnace, machine"),
    Column("Finishing time", "finishing_time", "duration", "Its time on the finishing station. Empty: it skips it.",
           "finishing, station time, second stage time, stage 2 time"),
    Column("Min wait", "min_wait", "duration", "The least time from the oven to its next step, or station. Empty: 0.",
           "minimum wait, min waiting time, min wait time, minimum waiting time, minimum wait time, wait min", since=2),
    Column("Max wait", "max_wait", "duration",
           "The longest time from the oven to its next step, or station. Empty: Max wait in Settings, else no limit.",
           "maximum wait, max waiting time, max wait time, maximum waiting time, waiting limit, wait limit"),
    Column("Fixed oven", "fixed_oven", "name", "With Fixed start, pins it: lots that share both are one batch.",
           "pinned oven"),
    Column("Fixed start", "fixed_start", "moment", "When its pinned batch starts.", "pinned start"),
    Column("Fixed finishing", "fixed_finishing", "moment", "When a pinned lot went onto the station, if it has."),
    Column("Fixed end", "fixed_end", "moment", "When a batch that has started came out, or will. It breaks no rule.",
           since=2, recorded=True),
    Column("Frozen pin", "frozen", "flag", "yes: the pin only holds frozen hours, and the next re-plan drops it.",
           since=2, recorded=True),
    Column("Wait excused", "wait_excused", "flag", "yes: after its Fixed end, its Max wait cannot be kept.",
           since=2, recorded=True),
    Column("Load by", "load_by", "moment", "The latest start of its batch, as for a shelf life. Empty: no limit.",
           "latest start, start by, load before", since=2),
    Column("Late fee", "late_fee", "amount", "Paid once if it is late at all. Empty: 0.", "late charge", since=2),
    Column("Split size", "split_size", "amount",
           "It is cut into parts of this Size. Empty: Split size in Settings, else never cut.",
           "split quantity, split qty", since=2),
))
OVENS = Table("Ovens", "ovens", "furnaces, machines, kilns", (
    Column("Oven", "name", "name", "Its name; each only once.", OVEN_NAMES + ", name, id", required=True),
    Column("Capacity", "capacity", "amount", "The total Size that fits in one batch.",
           "cap, c, b, max load, max size, oven capacity, kapazität; size, slots, max weight, max gewicht, "
           "max charge, payload, nutzlast, load capacity, max beladung", required=True),
    Column("Load time", "load_time", "duration", "Added to every batch: loading, heating up, unloading. Empty: 0.",
           "loading time, handling time, heat up time"),
    Column("Available from", "available_from", "moment", "When it is next free. Empty: at the plan start.",
           "available, free from, free at, ready"),
    Column("Current recipe", "current_recipe", "name", "What it is set up for. Empty: no first changeover.",
           "current program, current family, last recipe; recipe, program, family"),
    Column("Max lots", "max_lots", "amount", "The most lots, or parts, in a batch. Empty: no limit.",
           "maximum lots, lots max, max jobs, max orders, max lots per batch", since=2),
    Column("Attended", "attended", "flag", "yes: it runs only while someone is there. Empty: it runs alone.",
           "manned, supervised", since=2),
    Column("Available until", "available_until", "moment", "Every batch is out by then. Empty: no limit.",
           "available to, available till, free until", since=2),
    Column("Running cost", "running_cost", "amount", "What a time unit of a batch's cycle costs. Empty: 0.",
           "running costs, run cost, operating cost, operating costs", since=2, per_time=True),
))
DOWNTIME = Table("Downtime", "downtime", "maintenance, downtimes, outages", (
    Column("Oven", "oven", "name", "The oven that is down.", OVEN_NAMES, required=True),
    Column("From", "start", "moment", "When it stops.", "start, begin, down from, von", required=True),
    Column("To", "end", "moment", "When it can work again.", "end, until, down until, bis", required=True),
))
CHANGEOVERS = Table("Changeovers", "changeovers", "setups, changeover", (
    Column("From recipe", "from_recipe", "name", "The recipe of the batch before; * for every other.",
           "from family, from program; from", required=True),
    Column("To recipe", "to_recipe", "name", "The recipe of the batch after; * for every other.",
           "to family, to program; to", required=True),
    Column("Time", "time", "duration", "How long the change takes. Pairs that are not listed take none.",
           "changeover time, changeover, setup time, setup, duration", required=True),
    Column("Cost", "cost", "amount", "What the change costs. Empty: 0.", "costs, changeover cost, setup cost", since=2),
))
RECIPES = Table("Recipes", "recipes", "recipe book, programs, programmes, rezepte", (
    Column("Recipe", "name", "name", "As the lots give it. A recipe that is not listed runs in any oven.",
           LOTS.column("Recipe").aliases, required=True),
    Column("Oven", "oven", "name",
           "A recipe whose rows all name an oven runs only in those. Empty: the row holds for all ovens.", OVEN_NAMES),
    Column("Oven time", "oven_time", "duration", "For the lots that have none of their own.",
           LOTS.column("Oven time").aliases),
    Column("Capacity", "capacity", "amount", "Instead of the oven's Capacity. Empty: the oven's.",
           "cap, max load, max size, oven capacity, kapazität"),
), since=2)
SHIFTS = Table("Shifts", "shifts", "shift plan, working hours, opening hours, staffed hours, schichten", (
    Column("Days", "days", "weekdays", "The days on which it begins: Mon-Fri, or Mon, Wed. Empty: every day.",
           "day, weekdays, weekday, days of week, day of week, working days, tage, tag, wochentag"),
    Column("From", "start", "clock", "The time of day at which it begins, such as 06:00.",
           "start, begin, start time, shift start, opens, von", required=True),
    Column("To", "end", "clock", "The time of day at which it ends. At or before From, it is on the next day.",
           "end, until, end time, shift end, closes, bis", required=True),
    Column("Oven", "oven", "name",
           "An oven with rows of its own has only those. Empty: all other ovens, and the station.",
           "ovens, " + OVEN_NAMES),
), since=2)
DAYS_OFF = Table("Days off", "days_off", "day off, daysoff, holiday, closed days, closures, feiertage", (
    Column("Date", "day", "day", "No shift begins on this day.", "day off, holiday date, datum; day, holiday",
           required=True),
), since=2)
PART_PINS = Table("Part pins", "part_pins", "pinned parts", (
    Column("Part", "part", "name", "A part of a lot that is split, such as A17/2.", required=True),
    Column("Step", "step", "amount", "Which of its steps is pinned, if it has several."),
    Column("Fixed oven", "fixed_oven", "name", "The oven that it is pinned to.", "pinned oven", required=True),
    Column("Fixed start", "fixed_start", "moment", "When its pinned batch starts.", "pinned start", required=True),
    Column("Fixed finishing", "fixed_finishing", "moment", "When it went onto the station, if it has."),
    Column("Fixed end", "fixed_end", "moment", "When its batch, which has started, came out or will.", recorded=True),
    Column("Frozen pin", "frozen", "flag", "yes: the next re-plan drops the pin.", recorded=True),
    Column("Wait excused", "wait_excused", "flag", "yes: after its Fixed end, its Max wait cannot be kept.",
           recorded=True),
), since=2)
SETTINGS = Table("Settings", "settings", "options, parameters", (
    Column("Setting", "setting", "name", "One of the settings below.", "parameter, option, key", required=True),
    Column("Value", "value", "any", "Its value.", required=True),
))
PLAN = Table("Lot plan", "plan", "schedule", (
    Column("Lot", "lot", "name", "The lot.", "job", required=True),
    Column("Step", "step", "amount", "Which of its steps, if it has several.", since=2),
    Column("Oven", "oven", "name", "Its oven.", OVEN_NAMES, required=True),
    Column("Start", "start", "moment", "When its batch starts.", "planned start, batch start, begin", required=True),
    Column("Finishing start", "finishing", "moment", "When it goes onto the station."),
    Column("Why unplanned", "reason", "name", "For a lot with no Oven and no Start.", since=2),
))
SETTING_ROWS = (
    Column("Plan start", "plan_start", "moment", "The date and time at which the plan begins.", "start"),
    Column("Time unit", "time_unit", "name", "minutes, hours or days: the unit of plain numbers. Empty: hours.",
           "unit, units, time units"),
    Column("Due", "due", "moment", "The due date of lots that have none.", "common due"),
    Column("Max wait", "max_wait", "duration", "The waiting limit of lots that have none.", "waiting limit"),
    Column("Split size", "split_size", "amount", "The Split size of lots that have none.", since=2),
    Column("Objective", "objective", "name", "What to plan for, unless you choose another objective."),
    Column("Replan from", "replan_from", "moment", "Before this moment only pinned batches run."),
    Column("Left out", "left_out", "name", "A lot that was not planned; one row for each."),
    Column("Format", "format", "name", "The version of a workbook that Ovenplan wrote. Leave it as it is."),
)
# What Settings gave the lots that had none. Under these names it is only for the lots of the next order list.
FOR_NEXT_LIST = (
    Column("Due for the next list", "next_due", "moment", "The Due of its lots that have none.", since=2),
    Column("Max wait for the next list", "next_max_wait", "duration", "Their Max wait.", since=2),
    Column("Split size for the next list", "next_split_size", "amount", "Their Split size.", since=2),
)
# These three are only in the workbooks that we write, and are known by the names of their sheets.
DONE = Table("Done", "done", "", (
    Column("Lot", "lot", "name", "It is finished, and is not planned again if a list still has it.", required=True),
    Column("Out", "out", "moment", "When it left its last oven.", required=True),
    Column("Due", "due", "moment", "When it was due."),
    Column("Ovens", "ovens", "name", "Those that it ran in."),
    Column("Still listed", "listed", "flag", "yes: the latest order list has it."),
), since=2)
HAND_EDITS = Table("Hand edits", "hand_edits", "", (
    Column("Lot", "lot", "name", "A lot that differs from the order list.", required=True),
    Column("Field", "field", "name", "What was changed by hand.", required=True),
    Column("Step", "step", "amount", "In which of its steps."),
    Column("The list said", "listed", "any", "The value before the change."),
), since=2)
CHANGES = Table("Changes", "changes", "", (
    Column("Change", "kind", "name", "How the lot differs from the revision before.", required=True),
    Column("Lot", "lot", "name", "Its name.", required=True),
    Column("Detail", "detail", "name", "What differs."),
    Column("Out before", "out_before", "moment", "In the revision before."),
    Column("Out now", "out_after", "moment", "In this one."),
), since=2)
# fmt: on
REVISION_SETTING = "Revision"
REVISION_TIME_SETTING = "Revision time"
ANSWERS_SETTING = "Answers"
# The settings that fill empty cells of Lots, by field, each with the one that keeps it for the next list.
LOT_SETTINGS = {column.field.removeprefix("next_"): column for column in FOR_NEXT_LIST}
TABLES = (LOTS, OVENS, DOWNTIME, CHANGEOVERS, RECIPES, SHIFTS, DAYS_OFF, PART_PINS, SETTINGS)


def is_carried(field: str) -> bool:
    """Whether a step with an empty cell for this field of Lots has the value of the step before."""
    return field in CARRIED_FIELDS or field.startswith("amounts.")


def amount_column(name: str) -> Column:
    """The column of Lots for the further limit of this name."""
    return Column(name, f"amounts.{name}", "amount", f"What it uses of an oven's Max {name}. Empty: 0.", since=2)


def limit_column(name: str) -> Column:
    """The column of Ovens for the further limit of this name."""
    held = "a batch's lots together" if adds_up(name) else "each lot alone"
    return Column(f"Max {name}", f"limits.{name}", "amount", f"The most for {held}. Empty: no limit.", since=2)
