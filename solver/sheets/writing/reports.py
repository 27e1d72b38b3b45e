"""A plan as tables, for the export and the screen alike. A column for a rule is there only if the shop uses it."""

from collections.abc import Collection, Sequence
from datetime import datetime
from math import fsum

from solver.checking import (
    batch_costs,
    changeovers_of,
    fill_of,
    lateness,
    load_of,
    measure_title,
    order_lateness,
    order_out,
)
from solver.editing import batches_of
from solver.model import Result, Shop, has_costs, trade_off
from solver.sheets.columns import OWN, PLAN
from solver.sheets.headers import matches
from solver.sheets.writing.book import FILL, Entry
from solver.sheets.writing.costs import cost_titles
from solver.sheets.writing.inputs import Rows, duration_header, exact_moment, extra_headers, moment_header
from solver.sheets.writing.limits import cell_list
from solver.sheets.writing.orders import by_order, is_split, joint_name
from solver.tables import Batch, Lot, Oven, Plan, adds_up

Columns = dict[str, list[Entry]]  # by title, from left to right

MOST_EXTRAS_ON_A_PAGE = 3  # the planner's own columns in a load list, which is printed
WAIT_DECIMALS = 9  # hides the rounding error of a difference
WHY_UNPLANNED = "Why unplanned"
# The columns whose headers may need the time unit.
DURATIONS = ("Length", "Wait to unload", "Changeover", "Changeover first", "Late by", "Early by", "Wait", "Max wait")
MOMENTS = ("Start", "End", "Out", "Due", "Load by", "Finishing start", "Out of oven", "Latest start", "First start")


def readable_moment(shop: Shop, time: float | None) -> Entry:
    """A moment as a cell. Among dates, one beyond the calendar is text with its unit, as its column names none."""
    if time is None:
        return None
    moment = shop.moment(time)
    return shop.span(time) if shop.plan_start and not isinstance(moment, datetime) else moment


def cycle_end(shop: Shop, batch: Batch) -> float:
    """When the batch is done. It may stay in its oven for longer, until someone is there."""
    return batch.end - shop.unloading_wait(batch)


def batch_rows(shop: Shop, plan: Plan) -> Rows:
    """A row for each batch. Its Length is its cycle, without any wait to be unloaded."""
    batches = plan.batches
    changeovers = dict(changeovers_of(shop, plan))
    columns: Columns = {
        "Batch": [plan.label[batch] for batch in batches],
        "Oven": [batch.oven for batch in batches],
        "Recipe": [shop.recipe_of(batch) or None for batch in batches],
        "Start": [readable_moment(shop, batch.start) for batch in batches],
        "Cycle done": [readable_moment(shop, cycle_end(shop, batch)) for batch in batches],
        "End": [readable_moment(shop, batch.end) for batch in batches],
        "Length": [cycle_end(shop, batch) - batch.start for batch in batches],
        "Wait to unload": [shop.unloading_wait(batch) or None for batch in batches],
        "Changeover": [changeovers[batch] or None for batch in batches],
        "Load": [load_of(shop, batch) for batch in batches],
        FILL: [fill_of(shop, batch) for batch in batches],
        **_capacity_columns(shop, batches),
        **_cost_columns(shop, plan),
        "Late lots": [_late_orders(shop, plan, batch) or None for batch in batches],
        "Lots": [cell_list([joint_name(*order) for order in by_order(shop, batch.lots).items()]) for batch in batches],
    }
    if not (shop.shifts or shop.days_off):
        del columns["Cycle done"], columns["Wait to unload"]
    return _as_rows(shop, columns)


def _late_orders(shop: Shop, plan: Plan, batch: Batch) -> int:
    return len(by_order(shop, (name for name in batch.lots if lateness(shop.lot[name], plan) > 0)))


def _capacity_columns(shop: Shop, batches: Sequence[Batch]) -> Columns:
    """What each batch uses of each further capacity, beside its oven's limit."""
    ovens = [shop.oven[batch.oven] for batch in batches]
    columns: Columns = {}
    if any(oven.max_lots is not None for oven in shop.ovens):
        columns["Lot count"] = [len(batch.lots) for batch in batches]
        columns["Max lots"] = [oven.max_lots for oven in ovens]
    for name in _further_capacities(shop.ovens):
        columns[f"{name} used"] = [_amount([shop.lot[lot] for lot in batch.lots], name) for batch in batches]
        columns[f"Max {name}"] = [oven.limits.get(name) for oven in ovens]
    return columns


def _further_capacities(ovens: Sequence[Oven]) -> list[str]:
    return list(dict.fromkeys(name for oven in ovens for name in oven.limits if adds_up(name)))


def _amount(lots: Sequence[Lot], name: str) -> float | None:
    return fsum(lot.amounts.get(name, 0) for lot in lots) or None


def _cost_columns(shop: Shop, plan: Plan) -> Columns:
    if not has_costs(shop):
        return {}
    costs = batch_costs(shop, plan)
    columns: Columns = {"Cost": [fsum(costs[batch]) for batch in plan.batches]}
    parts = cost_titles(shop)
    if len(parts) > 1:
        for part, title in parts.items():
            columns[title] = [getattr(costs[batch], part) or None for batch in plan.batches]
    return columns


def lot_rows(shop: Shop, plan: Plan, batches: Sequence[Batch] = ()) -> Rows:
    """A row for each lot or part of these batches; by default for all, and the unplanned ones first.

    Starts are exact, as the reader takes them back.
    """
    reasons = {} if batches else {entry.lot: entry.reason for entry in plan.unplanned}
    names = [*reasons, *(name for batch in batches or plan.batches for name in batch.lots)]
    lots = [shop.lot[name] for name in names]
    homes = [plan.batch_of.get(name) for name in names]
    columns: Columns = {
        "Lot": [*names],
        "Oven": [batch.oven if batch else None for batch in homes],
        "Start": [exact_moment(shop, batch.start) if batch else None for batch in homes],
        "Out": [readable_moment(shop, batch.end) if batch else None for batch in homes],
        "Batch": [plan.label[batch] if batch else None for batch in homes],
    }
    if is_split(shop):
        columns["Order"] = [shop.order_of[name].name for name in names]
    columns["Recipe"] = [lot.recipe or None for lot in lots]
    columns["Size"] = [lot.size for lot in lots]
    if any(lot.load_by is not None for lot in shop.lots):
        columns["Load by"] = [readable_moment(shop, lot.load_by) for lot in lots]
    columns |= _due_columns(shop, lots, [lateness(lot, plan) for lot in lots])
    if plan.finishing:
        starts = {step.lot: exact_moment(shop, step.start) for step in plan.finishing}
        columns["Finishing start"] = [starts.get(name) for name in names]
    if reasons:
        columns[WHY_UNPLANNED] = [reasons.get(name) for name in names]

    headers, rows = _as_rows(shop, columns)
    extras = extra_headers(shop)
    for row, lot in zip(rows, lots, strict=True):
        row += [lot.extras.get(header) for header in extras]
    ours = {*headers, FILL, *(header for header in extras if matches(header, PLAN.columns))}
    return headers + _marked(extras, ours), rows


def order_rows(shop: Shop, plan: Plan) -> Rows:
    """A row for each order that is split. It is out when its last part is, and never while a part is unplanned."""
    orders = [order for order in shop.lots if len(shop.parts_of[order.name]) > 1]
    lacking = by_order(shop, (entry.lot for entry in plan.unplanned))
    orders.sort(key=lambda order: order.name not in lacking)
    batches = [batches_of(shop, plan, order) for order in orders]
    outs = [None if order.name in lacking else order_out(shop, plan, order) for order in orders]
    delays = []
    for order in orders:
        delay = order_lateness(shop, plan, order)
        delays.append(max(0, delay) if order.name in lacking else delay)  # what is not whole is not early
    columns: Columns = {
        "Order": [order.name for order in orders],
        "Size": [order.size for order in orders],
        "Parts": [len(shop.parts_of[order.name]) for order in orders],
        "Unplanned parts": [len(lacking.get(order.name, ())) or None for order in orders],
        "First start": [readable_moment(shop, own[0].start) if own else None for own in batches],
        "Out": [readable_moment(shop, out) for out in outs],
        **_due_columns(shop, orders, delays),
        "Batches": [cell_list([plan.label[batch] for batch in own]) or None for own in batches],
    }
    if not any(columns["Unplanned parts"]):
        del columns["Unplanned parts"]
    return _as_rows(shop, columns)


def _due_columns(shop: Shop, lots: Sequence[Lot], delays: Sequence[float]) -> Columns:
    return {
        "Due": [readable_moment(shop, lot.due) for lot in lots],
        "Late by": [delay if delay > 0 else None for delay in delays],
        "Early by": [-delay if delay < 0 else None for delay in delays],
    }


def load_rows(shop: Shop, plan: Plan, oven: str) -> Rows:
    """An oven's load list. A batch's facts stand beside its first lot; the last column is for the operator's pen."""
    extras = extra_headers(shop)[:MOST_EXTRAS_ON_A_PAGE]
    capacities = _further_capacities([shop.oven[oven]])
    changeovers = dict(changeovers_of(shop, plan))
    batches = plan.by_oven.get(oven, [])
    may_wait = not shop.staffing(oven).always
    has_load_by = any(shop.lot[name].load_by is not None for batch in batches for name in batch.lots)
    rows: list[list[Entry]] = []
    for number, batch in enumerate(batches, 1):
        moments = (batch.start, cycle_end(shop, batch), batch.end) if may_wait else (batch.start, batch.end)
        facts: list[Entry] = [number, shop.recipe_of(batch) or None, changeovers[batch] or None]
        facts += [readable_moment(shop, time) for time in moments]
        for order, parts in by_order(shop, batch.lots).items():
            lot = parts[0]
            row: list[Entry] = [*facts, joint_name(order, parts), fsum(part.size for part in parts)]
            row += [_amount(parts, name) for name in capacities]
            if has_load_by:
                row.append(readable_moment(shop, lot.load_by))
            row.append(readable_moment(shop, lot.due))
            rows.append([*row, *(lot.extras.get(header) for header in extras), None])
            facts = [None] * len(facts)
    ends = ("Cycle done", "Unload") if may_wait else ("End",)
    limits = ("Load by", "Due") if has_load_by else ("Due",)
    amounts = [f"{name} used" for name in capacities]
    headers = _headers(shop, "Batch", "Recipe", "Changeover first", "Start", *ends, "Lot", "Size", *amounts, *limits)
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


def _as_rows(shop: Shop, columns: Columns) -> Rows:
    return _headers(shop, *columns), [list(row) for row in zip(*columns.values(), strict=True)]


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
