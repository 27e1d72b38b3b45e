"""A plan as tables, for the export and the screen alike."""

from collections.abc import Collection, Sequence
from datetime import datetime

from solver.checking import changeovers_of, fill_of, lateness, load_of, measure_title
from solver.model import Result, Shop, trade_off
from solver.sheets.columns import OWN, PLAN
from solver.sheets.headers import matches
from solver.sheets.writing.book import FILL, Entry
from solver.sheets.writing.inputs import Rows, duration_header, exact_moment, extra_headers, moment_header
from solver.sheets.writing.limits import cell_list
from solver.tables import Batch, Plan

MOST_EXTRAS_ON_A_PAGE = 3  # the planner's own columns in a load list, which is printed
WAIT_DECIMALS = 9  # hides the rounding error of a difference
# The columns whose headers may need the time unit.
DURATIONS = ("Length", "Changeover", "Changeover first", "Late by", "Early by", "Wait", "Max wait")
MOMENTS = ("Start", "End", "Out", "Due", "Finishing start", "Out of oven", "Latest start")


def _headers(shop: Shop, *titles: str) -> list[str]:
    headers = []
    for title in titles:
        if title in DURATIONS:
            headers.append(duration_header(shop, title))
        elif title in MOMENTS:
            headers.append(moment_header(shop, title))
        else:
            headers.append(title)
    return headers


def _marked(extras: Sequence[str], ours: Collection[str]) -> list[str]:
    """The headers of carried columns, set apart where they would be taken for ours."""
    return [OWN + header if header in ours else header for header in extras]


def readable_moment(shop: Shop, time: float | None) -> Entry:
    """A moment as a cell. Among dates, one beyond the calendar is text with its unit, as its column names none."""
    if time is None:
        return None
    moment = shop.moment(time)
    return shop.span(time) if shop.plan_start and not isinstance(moment, datetime) else moment


def batch_rows(shop: Shop, plan: Plan) -> Rows:
    """A row for each batch."""
    changeovers = dict(changeovers_of(shop, plan))
    rows: list[list[Entry]] = [
        [
            plan.label[batch],
            batch.oven,
            shop.recipe_of(batch) or None,
            readable_moment(shop, batch.start),
            readable_moment(shop, batch.end),
            batch.end - batch.start,
            changeovers[batch] or None,
            load_of(shop, batch),
            fill_of(shop, batch),
            sum(lateness(shop.lot[name], plan) > 0 for name in batch.lots) or None,
            cell_list(batch.lots),
        ]
        for batch in plan.batches
    ]
    titles = ["Batch", "Oven", "Recipe", "Start", "End", "Length", "Changeover", "Load", FILL, "Late lots", "Lots"]
    return _headers(shop, *titles), rows


def lot_rows(shop: Shop, plan: Plan, batches: Sequence[Batch] = ()) -> Rows:
    """A row for each lot of these batches; by default of all. Starts are exact, as the reader takes them back."""
    extras = extra_headers(shop)
    finishing_starts = {step.lot: step.start for step in plan.finishing}
    rows: list[list[Entry]] = []
    for batch in batches or plan.batches:
        for name in batch.lots:
            lot = shop.lot[name]
            delay = lateness(lot, plan)
            row: list[Entry] = [
                name,
                batch.oven,
                exact_moment(shop, batch.start),
                readable_moment(shop, batch.end),
                plan.label[batch],
                lot.recipe or None,
                lot.size,
                readable_moment(shop, lot.due),
                delay if delay > 0 else None,
                -delay if delay < 0 else None,
            ]
            if finishing_starts:
                row.append(exact_moment(shop, finishing_starts[name]) if name in finishing_starts else None)
            rows.append(row + [lot.extras.get(header) for header in extras])
    titles = ["Lot", "Oven", "Start", "Out", "Batch", "Recipe", "Size", "Due", "Late by", "Early by"]
    if finishing_starts:
        titles.append("Finishing start")
    headers = _headers(shop, *titles)
    ours = {*headers, FILL, *(header for header in extras if matches(header, PLAN.columns))}
    return headers + _marked(extras, ours), rows


def load_rows(shop: Shop, plan: Plan, oven: str) -> Rows:
    """An oven's load list. A batch's facts stand beside its first lot; the last column is for the operator's pen."""
    extras = extra_headers(shop)[:MOST_EXTRAS_ON_A_PAGE]
    changeovers = dict(changeovers_of(shop, plan))
    rows: list[list[Entry]] = []
    for number, batch in enumerate(plan.by_oven[oven], 1):
        facts: list[Entry] = [
            number,
            shop.recipe_of(batch) or None,
            changeovers[batch] or None,
            readable_moment(shop, batch.start),
            readable_moment(shop, batch.end),
        ]
        for name in batch.lots:
            lot = shop.lot[name]
            carried = [lot.extras.get(header) for header in extras]
            rows.append([*facts, name, lot.size, readable_moment(shop, lot.due), *carried, None])
            facts = [None] * len(facts)
    headers = _headers(shop, "Batch", "Recipe", "Changeover first", "Start", "End", "Lot", "Size", "Due")
    return [*headers, *_marked(extras, {*headers, FILL, "Loaded"}), "Loaded"], rows


def front_rows(result: Result, chosen: Plan) -> Rows:
    """A row for each plan of a trade-off front, with the chosen one marked."""
    rows: list[list[Entry]] = [
        [*(plan.measures[name] for name in result.measures), trade_off(result, plan), "yes" if plan == chosen else None]
        for plan in result.plans
    ]
    titles = [measure_title(name, result.shop.time_unit) for name in result.measures]
    return [*titles, "Trade-off", "In this workbook"], rows


def finishing_rows(shop: Shop, plan: Plan) -> Rows:
    """A row for each lot on the finishing station, in turn."""
    rows: list[list[Entry]] = []
    for turn, step in enumerate(plan.finishing, 1):
        batch = plan.batch_of[step.lot]
        max_wait = shop.lot[step.lot].max_wait
        latest_start = None if max_wait is None else batch.end + max_wait
        moments = [readable_moment(shop, time) for time in (batch.end, step.start, latest_start, step.end)]
        wait = round(step.start - batch.end, WAIT_DECIMALS)
        rows.append([turn, step.lot, plan.label[batch], *moments, wait, max_wait])
    titles = ["Turn", "Lot", "Batch", "Out of oven", "Start", "Latest start", "End", "Wait", "Max wait"]
    return _headers(shop, *titles), rows
