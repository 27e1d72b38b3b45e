"""Ask for a plan, watch it improve, read it and adjust it."""

from datetime import datetime
from functools import partial

import streamlit as st

from pages.parts.adjusting import BatchPanel
from pages.parts.details import details, search_history
from pages.parts.frame import enter, required_shop
from pages.parts.naming import plan_menu
from pages.parts.overview import overview
from pages.parts.request import ask_advanced, ask_objective, ask_seconds, plan_name, submit
from pages.parts.running import ended, follow, jobs_of
from pages.parts.state import go_to, open_plan, recall, recall_number, store
from pages.parts.widgets import excel_button
from solver import Plan, Result
from solver.saved.jobs import Job
from solver.saved.store import SavedPlan
from solver.sheets.export import plan_workbook

enter()
saved = required_shop()
shop = store().shop(saved)
with st.sidebar:
    objective = ask_objective(saved, shop)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        seconds = ask_seconds()
        pressed = st.button("Make a plan", type="primary")
    options = ask_advanced(shop, objective)
if pressed:
    submit(Job(saved.id, saved.version, plan_name(objective, options["method"]), shop, objective, seconds, options))


def show_live(result: Result) -> None:
    overview(result, result.plan, "live")
    if result.seconds > 0.5:  # before that it would only delay the first plan
        search_history(result, "live")


def undo(current: SavedPlan) -> None:
    store().undo(current)
    go_to(plan=current.previous)


def toolbar(plans: dict[int, SavedPlan], current: SavedPlan, result: Result, plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.session_state["plan-picker"] = current.id
        st.selectbox(
            "Plan",
            plans,
            format_func=lambda id: f"{plans[id].name} · {datetime.fromisoformat(plans[id].made):%d %b %H:%M}",
            key="plan-picker",
            on_change=lambda: open_plan(st.session_state["plan-picker"]),
            label_visibility="collapsed",
        )
        plan_menu(current)
        if current.previous and store().plan(current.previous):
            st.button("Undo", icon=":material/undo:", on_click=undo, args=(current,))
        if st.button("Keep improving", icon=":material/trending_down:", disabled=result.status == "optimal"):
            name, more = current.name.partition(", improved")[0] + ", improved", {"start": result, "seed": current.id}
            submit(Job(saved.id, current.version, name, result.shop, result.objective, seconds, more))
            st.rerun()
        excel_button("Download for Excel", partial(plan_workbook, result, plan), f"{saved.name} - {current.name}", True)
    if current.version != saved.version:
        st.warning("The shop was changed after this plan was made. Make a new plan, or use **Re-plan** below.")


def show_plan(plans: dict[int, SavedPlan], current: SavedPlan, result: Result) -> None:
    point, lot = recall_number("point"), recall("lot")
    plan = result.plans[point] if point is not None and point < len(result.plans) else result.plan
    batch = plan.batch_of.get(lot)
    toolbar(plans, current, result, plan)
    overview(
        result,
        plan,
        f"{current.id}-{point}",
        marked=[batch] if batch else [],
        on_batch=lambda index: go_to(lot=plan.batches[index].lots[0]),
        on_point=lambda index: go_to(point=index),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.session_state["finder"] = lot if batch else None
        st.selectbox(
            "Find a lot",
            result.shop.lot,
            None,
            key="finder",
            placeholder="Find a lot",
            icon=":material/search:",
            on_change=lambda: go_to(lot=st.session_state["finder"]),
            label_visibility="collapsed",
            width=260,
        )
        st.caption("Or click a batch to open it, move its lots, or pin it.")
    with st.container():
        if batch:
            with st.container(border=True):
                BatchPanel(current, result, plan, lot).show()
    details(current, result, plan, seconds)


# Each state has a place of its own, so that nothing of one lingers in the other while a page is redrawn.
messages, live, still = st.container(), st.container(), st.container()
jobs = jobs_of(saved.id)
with messages:
    for made in ended(saved.id):
        open_plan(made)
plans = {plan.id: plan for plan in store().plans(saved.id)}
current = plans.get(recall_number("plan") or 0) or next(iter(plans.values()), None)
if jobs:
    with live:
        follow(jobs, show_live)
elif current and (result := store().result(current.id)):
    go_to(plan=current.id)
    with still:
        show_plan(plans, current, result)
else:
    still.info("Choose what matters most on the left, and press **Make a plan**.")
