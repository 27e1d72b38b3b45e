"""The tables and columns of a workbook, and the other names that they go by."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["name", "names", "amount", "duration", "moment", "any"]


@dataclass(frozen=True)
class Column:
    """A column that the reader knows, or a row of Settings."""

    title: str  # its header in the workbooks that we write
    field: str  # the attribute that it fills, as of `Lot` or `Oven`
    kind: Kind  # what its cells hold
    meaning: str  # the hint in the template
    aliases: str = ""  # other headers, between commas; those after a semicolon count only if no other column fits
    required: bool = False  # whether each row must fill it


@dataclass(frozen=True)
class Table:
    """A kind of table that the reader knows."""

    title: str  # its sheet's name in the workbooks that we write
    field: str  # the attribute of `Shop` that it fills, and its name in messages
    aliases: str  # other names for its sheet, between commas
    columns: tuple[Column, ...]  # the first one names the row

    def column(self, title: str) -> Column:
        """The column with exactly this title, which must exist."""
        return next(column for column in self.columns if column.title == title)


FORMAT = 1  # the version of the workbooks that we write


OWN = "Your "  # marks a carried column in the workbooks that we write
OVEN_NAMES = "furnace, machine, kiln, chamber, autoclave, ofen; resource, equipment, work center, work centre"
LOT_NAMES = "job, order, work order, wo, los, auftrag; id, name, no, number, j, item, part, batch"

# fmt: off
LOTS = Table("Lots", "lots", "jobs, orders, queue", (
    Column("Lot", "name", "name", "Its name or number; each only once.", LOT_NAMES, required=True),
    Column("Oven time", "oven_time", "duration", "The least time that it must spend in an oven.",
           "processing time, process time, proc time, p, pj, duration, burn in time, burn in, bake time, soak time, "
           "cure time, furnace time, cycle time, run time, treatment time, min oven time, minimum oven time, "
           "oven, processing, ofenzeit, dauer; time, soak, bake", required=True),
    Column("Size", "size", "amount", "The room that it takes, in the unit of Capacity. Empty: 1.",
           "quantity, qty, s, sj, lot size, job size, boards, trays, baskets, racks, slots, menge; "
           "pieces, pcs, units, volume, load, mass, kg"),
    Column("Max oven time", "max_oven_time", "duration", "The longest time that it may spend there. Empty: no limit.",
           "maximum oven time, oven time max, max processing time, maximum processing time, max time, max duration"),
    Column("Release", "release", "moment", "When it is ready. Empty: at the plan start.",
           "ready, arrival, r, rj, released, available, available from, arrives, earliest start, freigabe"),
    Column("Due", "due", "moment", "When it should be out of the oven. Empty: Due in Settings, else never late.",
           "d, dj, deadline, due by, need by, needed by, termin; delivery, ship, required, promised, promise"),
    Column("Weight", "weight", "amount", "Its importance: 2 counts twice as much as 1. Empty: 1.",
           "w, wj, importance, tardiness weight, late weight, tardiness penalty, tardiness cost; penalty"),
    Column("Earliness weight", "earliness_weight", "amount", "What a time unit early costs. Empty: its Weight.",
           "early weight, earliness penalty, earliness cost"),
    Column("Recipe", "recipe", "name", "Only lots of one recipe share a batch.",
           "family, program, programme, product family, job family, profile, rezept, programm; f"),
    Column("Ovens", "ovens", "names", "The ovens that it may use, separated by commas. Empty: all.",
           "allowed ovens, eligible ovens, qualified ovens, furnaces, allowed furnaces, machines, allowed machines, "
           "eligible machines; oven, furnace, machine"),
    Column("Finishing time", "finishing_time", "duration", "Its time on the finishing station. Empty: it skips it.",
           "finishing, station time, second stage time, stage 2 time"),
    Column("Max wait", "max_wait", "duration",
           "The longest time from oven to station. Empty: Max wait in Settings, else no limit.",
           "maximum wait, max waiting time, max wait time, maximum waiting time, waiting limit, wait limit"),
    Column("Fixed oven", "fixed_oven", "name", "With Fixed start, pins it: lots that share both are one batch.",
           "pinned oven"),
    Column("Fixed start", "fixed_start", "moment", "When its pinned batch starts.", "pinned start"),
    Column("Fixed finishing", "fixed_finishing", "moment", "When a pinned lot went onto the station, if it has."),
))
OVENS = Table("Ovens", "ovens", "furnaces, machines, kilns", (
    Column("Oven", "name", "name", "Its name; each only once.", OVEN_NAMES + ", name, id", required=True),
    Column("Capacity", "capacity", "amount", "The total Size that fits in one batch.",
           "cap, c, b, max load, max size, oven capacity, kapazität; size, slots", required=True),
    Column("Load time", "load_time", "duration", "Added to every batch: loading, heating up, unloading. Empty: 0.",
           "loading time, handling time, heat up time"),
    Column("Available from", "available_from", "moment", "When it is next free. Empty: at the plan start.",
           "available, free from, free at, ready"),
    Column("Current recipe", "current_recipe", "name", "What it is set up for. Empty: no first changeover.",
           "current program, current family, last recipe; recipe, program, family"),
))
DOWNTIME = Table("Downtime", "downtime", "maintenance, downtimes, outages", (
    Column("Oven", "oven", "name", "The oven that is down.", OVEN_NAMES, required=True),
    Column("From", "start", "moment", "When it stops.", "start, begin, down from, von", required=True),
    Column("To", "end", "moment", "When it can work again.", "end, until, down until, bis", required=True),
))
CHANGEOVERS = Table("Changeovers", "changeovers", "setups, changeover", (
    Column("From recipe", "from_recipe", "name", "The recipe of the batch before.",
           "from family, from program; from", required=True),
    Column("To recipe", "to_recipe", "name", "The recipe of the batch after.",
           "to family, to program; to", required=True),
    Column("Time", "time", "duration", "How long the change takes. Pairs that are not listed take none.",
           "changeover time, changeover, setup time, setup, duration", required=True),
))
SETTINGS = Table("Settings", "settings", "options, parameters", (
    Column("Setting", "setting", "name", "One of the settings below.", "parameter, option, key", required=True),
    Column("Value", "value", "any", "Its value.", required=True),
))
PLAN = Table("Lot plan", "plan", "schedule", (
    Column("Lot", "lot", "name", "The lot.", "job", required=True),
    Column("Oven", "oven", "name", "Its oven.", OVEN_NAMES, required=True),
    Column("Start", "start", "moment", "When its batch starts.", "planned start, batch start, begin", required=True),
    Column("Finishing start", "finishing", "moment", "When it goes onto the station."),
))
SETTING_ROWS = (
    Column("Plan start", "plan_start", "moment", "The date and time at which the plan begins.", "start"),
    Column("Time unit", "time_unit", "name", "minutes, hours or days: the unit of plain numbers. Empty: hours.",
           "unit, units, time units"),
    Column("Due", "due", "moment", "The due date of lots that have none.", "common due"),
    Column("Max wait", "max_wait", "duration", "The waiting limit of lots that have none.", "waiting limit"),
    Column("Objective", "objective", "name", "The objective that the dashboard offers first."),
    Column("Replan from", "replan_from", "moment", "Before this moment only pinned batches run."),
    Column("Left out", "left_out", "name", "A lot that was not planned; one row for each."),
    Column("Format", "format", "name", "The version of a workbook that Ovenplan wrote. Leave it as it is."),
)
# fmt: on
TABLES = (LOTS, OVENS, DOWNTIME, CHANGEOVERS, SETTINGS)
