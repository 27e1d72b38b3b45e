"""The date and time at which the plan begins."""

from collections.abc import Sequence
from datetime import date, datetime, time

from solver.sheets.cells.dates import date_readings
from solver.sheets.cells.numerals import tidy
from solver.sheets.cells.values import YEARS
from solver.sheets.columns import DAYS_OFF
from solver.sheets.options import Findings, Question, ReadOptions
from solver.sheets.reading.records import ParsedRow
from solver.tables import Fault

START_FLAG = "--start"


def plan_start(
    setting: ParsedRow | None,
    records: Sequence[ParsedRow],
    plan: Sequence[ParsedRow],
    options: ReadOptions,
    findings: Findings,
) -> datetime | None:
    """The option's, or else the setting's, or else one that the dates of the shop or of its plan suggest."""
    if chosen := _chosen_start(options, findings):
        findings.notice(f"The plan starts at {chosen:%Y-%m-%d %H:%M}, as asked. Moments in numbers count from then.")
        return chosen
    if setting:
        value = setting.values["plan_start"]
        if isinstance(value, date):
            return as_moment(value)
        if value:
            setting.errors["plan_start"] = f"Plan start is '{value}'; expected a date and time."
    return _inferred_start(records, findings) or _first_batch_start(plan, findings)


def as_moment(day: date) -> datetime:
    """A day without a time is taken at its beginning."""
    return day if isinstance(day, datetime) else datetime.combine(day, time())


def _chosen_start(options: ReadOptions, findings: Findings) -> datetime | None:
    if options.start is None:
        return None
    text = tidy(str(options.start))
    if text == "now":
        return datetime.now().replace(second=0, microsecond=0)
    days = date_readings(text)
    day = days.get(options.dates or "") or next(iter(days.values()), None)
    if day is None or day.year not in YEARS:
        message = f"It is '{options.start}'; expected now, or a date and time such as \"2027-03-01 06:00\"."
        findings.faults.append(Fault(message, START_FLAG))
        return None
    if len(set(days.values())) > 1 and not options.dates:
        choices = {order: f"{each.day} {each:%B %Y}" for order, each in days.items()}
        findings.ask(Question(START_FLAG, f"In '{text}', does the day or the month come first?", "dates", choices))
    return as_moment(day).replace(tzinfo=None)


def _inferred_start(records: Sequence[ParsedRow], findings: Findings) -> datetime | None:
    """A shop that has dates needs a plan start to count them from. Its days off say nothing about when that is."""
    dated = [
        (name, as_moment(value))
        for record in records
        if record.found.table is not DAYS_OFF
        for name, value in record.values.items()
        if isinstance(value, date)
    ]
    if not dated:
        return None
    ready = [moment for name, moment in dated if name in ("release", "available_from")]
    start = min(ready) if ready else datetime.now().replace(minute=0, second=0, microsecond=0)
    why = "the earliest Release or Available from" if ready else "the current hour"
    findings.notice(f"Settings has no Plan start, so the plan starts at {why}: {start:%Y-%m-%d %H:%M}.")
    return start


def _first_batch_start(plan: Sequence[ParsedRow], findings: Findings) -> datetime | None:
    starts = [record.values.get("start") for record in plan]
    moments = [as_moment(start) for start in starts if isinstance(start, date)]
    if moments:
        findings.notice("Settings has no Plan start, so the plan starts with its first batch.")
    return min(moments, default=None)
