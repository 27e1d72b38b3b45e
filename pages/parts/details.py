"""The tabs below a plan. Only the open one is drawn."""

from datetime import datetime

import streamlit as st

from pages.parts.request import submit
from pages.parts.state import open_shop, store
from pages.parts.text import literal
from pages.parts.widgets import chart, notices, table
from solver import InputError, Plan, Result
from solver.charts import closing_in, lots_over_time
from solver.checking import lateness
from solver.editing import Reasons, for_replanning
from solver.model import OBJECTIVES
from solver.saved import Job, SavedPlan
from solver.sheets import batch_rows, finishing_rows, lot_rows
from solver.tables import UNIT_SIGNS, count

MOST_REASONS = 500


def details(saved: SavedPlan | None, result: Result, plan: Plan, seconds: int) -> None:
    """A plan that is not saved has no Re-plan tab."""
    shop = result.shop
    views = {
        "Late lots": lambda: _late_lots(result, plan),
        "Batches": lambda: table(batch_rows(shop, plan)),
        "Lots": lambda: table(lot_rows(shop, plan)),
        "Lots over time": lambda: _lots_over_time(result, plan),
        "Station": lambda: table(finishing_rows(shop, plan)),
        "Search": lambda: search_history(result, "done"),
    }
    if saved:
        views["Re-plan"] = lambda: _replan(saved, result, plan, seconds)
    absent = {"Late lots": not plan.measures["late_lots"], "Station": not plan.finishing, "Search": not result.history}
    names = [name for name in views if not absent.get(name)]
    for tab, name in zip(st.tabs(names, key="details", on_change="rerun"), names, strict=True):
        if tab.open:
            with tab:
                views[name]()
    notices(result.notices)


def search_history(result: Result, key: str) -> None:
    for column, measure in zip(st.columns(len(result.measures)), result.measures, strict=True):
        with column:
            chart(closing_in(result, measure), f"history-{key}-{measure}", tools=False)


def _late_lots(result: Result, plan: Plan) -> None:
    shop, reasons = result.shop, Reasons(result.shop, plan)
    late = sorted(
        (lot for lot in shop.lots if lateness(lot, plan) > 0), key=lambda lot: -lot.weight * lateness(lot, plan)
    )
    headers = ["Lot", "Batch", f"Late by ({UNIT_SIGNS[shop.time_unit]})", "Why"]
    rows = [
        [lot.name, plan.label[plan.batch_of[lot.name]], lateness(lot, plan), reasons.why_late(lot)]
        for lot in late[:MOST_REASONS]
    ]
    table((headers, rows), wrap="Why")  # type: ignore[arg-type]
    if len(late) > MOST_REASONS:
        st.caption(f"The {MOST_REASONS} that weigh most, of {len(late):,}. Find any other lot to see its reason.")


def _lots_over_time(result: Result, plan: Plan) -> None:
    shop = result.shop
    groups = {"All lots": list(shop.lots), "Late lots": [lot for lot in shop.lots if lateness(lot, plan) > 0]}
    groups |= {f"In {oven}": [shop.lot[n] for batch in row for n in batch.lots] for oven, row in plan.by_oven.items()}
    group = st.selectbox("Show", [name for name, lots in groups.items() if lots], key="lots-shown", width=240)
    chart(lots_over_time(shop, plan, groups[group]), "lots")


def _replan(saved: SavedPlan, result: Result, plan: Plan, seconds: int) -> None:
    shop, shops = result.shop, {each.id: each for each in store().shops()}
    st.caption(
        f"What has started by then stays as it is, and so do pinned batches ({count(len(shop.pins), 'batch')}). "
        "The rest is planned anew, with the shop's latest lots, ovens and downtime."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first = shop.moment(shop.now)
        # Without a key a widget is reset whenever its default changes, and this one's default is the clock.
        key = f"replan-from-{saved.shop}-{first}"
        if isinstance(first, datetime):
            running = shop.now < shop.time_of(datetime.now()) < plan.measures["makespan"]
            moment: datetime | float = st.datetime_input(
                "Re-plan from", datetime.now() if running else first, first, key=key, width=250
            )
        else:
            moment = st.number_input(
                f"Re-plan from ({shop.time_unit})", float(first), 1e6, step=1.0, key=key, width=250
            )
        own = [*shops].index(saved.shop)
        target = shops[
            st.selectbox("On shop", shops, own, lambda id: shops[id].name, key=f"replan-on-{saved.shop}", width=280)
        ]
        pressed = st.button("Re-plan", type="primary")
    if pressed:
        try:
            pinned, start = for_replanning(result, plan, store().shop(target), moment)
        except InputError as error:
            st.error(literal(str(error)))
            return
        name = f"{OBJECTIVES[result.objective].title}, from {pinned.when(pinned.now)}"
        submit(Job(target.id, target.version, name, pinned, result.objective, seconds, {"start": start}))
        open_shop(target.id)
        st.rerun()
