"""A plan as tables, for the export and the screen alike."""

from collections.abc import Collection, Sequence
from datetime import datetime

from solver.checking import changeovers_of, fill_of, lateness, load_of, measure_title
from solver.model import Result, Shop, trade_off
from solver.sheets.columns import OWN, PLAN
from solver.sheets.headers import match
from solver.sheets.writing.book import FILL, Entry
from solver.sheets.writing.inputs import Rows, exact_moment, extra_headers
from solver.sheets.writing.limits import cell_list
from solver.tables import UNIT_SIGNS, Batch, Plan

MOST_EXTRAS_ON_A_PAGE = 3


def _headers(shop: Shop, *titles: str) -> list[str]:
    """A title that ends in ~ is a duration's, and in @ a moment's."""
    unit = f" ({UNIT_SIGNS[shop.time_unit]})"
    return [title.replace("~", unit).replace("@", "" if shop.plan_start else unit) for title in titles]


def _marked(extras: Sequence[str], ours: Collection[str]) -> list[str]:
    """The headers of carried columns, set apart where they would be taken for ours."""
    return [OWN + header if header in ours else header for header in extras]


def readable_moment(shop: Shop, time: float) -> Entry:
    """Among dates, a moment beyond the calendar is written with its unit, as its column names none."""
    moment = shop.moment(time)
    return shop.span(time) if shop.plan_start and not isinstance(moment, datetime) else moment


def batch_rows(shop: Shop, plan: Plan) -> Rows:
    changes = dict(changeovers_of(shop, plan))
    rows: list[list[Entry]] = [
        [
            plan.label[batch],
            batch.oven,
            shop.recipe_of(batch) or None,
            readable_moment(shop, batch.start),
            readable_moment(shop, batch.end),
            batch.end - batch.start,
            changes[batch] or None,
            load_of(shop, batch),
            fill_of(shop, batch),
            sum(lateness(shop.lot[name], plan) > 0 for name in batch.lots) or None,
            cell_list(batch.lots),
        ]
        for batch in plan.batches
    ]
    titles = "Batch", "Oven", "Recipe", "Start@", "End@", "Length~", "Changeover~", "Load", FILL
    return _headers(shop, *titles, "Late lots", "Lots"), rows


def lot_rows(shop: Shop, plan: Plan, batches: Sequence[Batch] = ()) -> Rows:
    """Of these batches; by default of all."""
    extras, turns = extra_headers(shop), {step.lot: step.start for step in plan.finishing}
    rows: list[list[Entry]] = []
    for batch in batches or plan.batches:
        for lot in (shop.lot[name] for name in batch.lots):
            delay = lateness(lot, plan)
            row: list[Entry] = [lot.name, batch.oven, exact_moment(shop, batch.start), readable_moment(shop, batch.end)]
            row += [
                plan.label[batch],
                lot.recipe or None,
                lot.size,
                None if lot.due is None else readable_moment(shop, lot.due),
            ]
            row += [delay if delay > 0 else None, -delay if delay < 0 else None]
            if turns:
                row.append(exact_moment(shop, turns[lot.name]) if lot.name in turns else None)
            rows.append(row + [lot.extras.get(header) for header in extras])
    titles = ["Lot", "Oven", "Start@", "Out@", "Batch", "Recipe", "Size", "Due@", "Late by~", "Early by~"]
    headers = _headers(shop, *titles, *(["Finishing start@"] if turns else []))
    ours = {*headers, FILL, *(header for header in extras if any(match(header, column) for column in PLAN.columns))}
    return headers + _marked(extras, ours), rows


def load_rows(shop: Shop, plan: Plan, oven: str) -> Rows:
    """A batch's facts stand beside its first lot. The last column is for the operator's pen."""
    extras, changes = extra_headers(shop)[:MOST_EXTRAS_ON_A_PAGE], dict(changeovers_of(shop, plan))
    rows: list[list[Entry]] = []
    for number, batch in enumerate(plan.by_oven[oven], 1):
        times = readable_moment(shop, batch.start), readable_moment(shop, batch.end)
        facts: list[Entry] = [number, shop.recipe_of(batch) or None, changes[batch] or None, *times]
        for lot in (shop.lot[name] for name in batch.lots):
            due = None if lot.due is None else readable_moment(shop, lot.due)
            rows.append([*facts, lot.name, lot.size, due, *(lot.extras.get(header) for header in extras), None])
            facts = [None] * len(facts)
    titles = "Batch", "Recipe", "Changeover first~", "Start@", "End@", "Lot", "Size", "Due@"
    headers = _headers(shop, *titles)
    return [*headers, *_marked(extras, {*headers, FILL, "Loaded"}), "Loaded"], rows


def front_rows(result: Result, chosen: Plan) -> Rows:
    rows: list[list[Entry]] = [
        [*(plan.measures[name] for name in result.measures), trade_off(result, plan), "yes" if plan == chosen else None]
        for plan in result.plans
    ]
    titles = [measure_title(name, result.shop.time_unit) for name in result.measures]
    return [*titles, "Trade-off", "In this workbook"], rows


def finishing_rows(shop: Shop, plan: Plan) -> Rows:
    rows: list[list[Entry]] = []
    for turn, step in enumerate(plan.finishing, 1):
        batch, limit = plan.batch_of[step.lot], shop.lot[step.lot].max_wait
        latest = None if limit is None else readable_moment(shop, batch.end + limit)
        times = [
            readable_moment(shop, batch.end),
            readable_moment(shop, step.start),
            latest,
            readable_moment(shop, step.end),
        ]
        rows.append([turn, step.lot, plan.label[batch], *times, round(step.start - batch.end, 9), limit])
    titles = "Turn", "Lot", "Batch", "Out of oven@", "Start@", "Latest start@", "End@", "Wait~", "Max wait~"
    return _headers(shop, *titles), rows
