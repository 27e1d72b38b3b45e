"""Ask for a plan, watch it improve, read it and adjust it."""

from contextlib import suppress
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
from pages.parts.state import go_to, open_plan, open_unsaved, recall, recall_number, services, store
from pages.parts.trouble import read_result_or_report, read_shop_or_report, reported
from pages.parts.widgets import excel_button
from solver import Plan, Result
from solver.saved import Job, SavedPlan, StoreError
from solver.sheets import plan_workbook

enter()
saved = required_shop()
if shop := read_shop_or_report(saved):
    with st.sidebar:
        objective = ask_objective(saved, shop)
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            seconds = ask_seconds()
            pressed = st.button("Make a plan", type="primary")
        options = ask_advanced(shop, objective)
    if pressed:
        submit(Job(saved.id, saved.version, plan_name(objective, options["method"]), shop, objective, seconds, options))
else:  # its plans may still be readable, and can be improved
    with st.sidebar:
        seconds = ask_seconds()


def show_live(result: Result) -> None:
    overview(result, result.plan, "live")
    if result.seconds > 0.5:  # before that it would only delay the first plan
        search_history(result, "live")


@reported("Nothing was undone.")
def undo(current: SavedPlan) -> None:
    store().undo(current)
    go_to(plan=current.previous)


def picker(shown: SavedPlan | Job) -> None:
    """The shop's plans, with those that are not saved on top."""
    listed: list[SavedPlan | Job] = [*unsaved.values(), *plans.values()]
    choices = {label(each): each for each in listed}

    def picked() -> None:
        choice = choices.get(st.session_state["plan-picker"])
        if isinstance(choice, Job):
            open_unsaved(choice)
        elif choice:
            open_plan(choice.id)

    st.session_state["plan-picker"] = label(shown)
    st.selectbox("Plan", choices, key="plan-picker", on_change=picked, label_visibility="collapsed")


def label(plan: SavedPlan | Job) -> str:
    if isinstance(plan, Job):
        return f"{plan.name} · run {plan.number}, not saved"
    return f"{plan.name} · {datetime.fromisoformat(plan.made):%d %b %H:%M}"


def picked_plan(result: Result) -> Plan:
    """Of a front, the point that was clicked."""
    point = recall_number("point")
    return result.plans[point] if point is not None and point < len(result.plans) else result.plan


def can_undo(current: SavedPlan) -> bool:
    with suppress(StoreError):
        return bool(current.previous and store().plan(current.previous))
    return False


def toolbar(current: SavedPlan, result: Result, plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        picker(current)
        plan_menu(current)
        if can_undo(current):
            st.button("Undo", icon=":material/undo:", on_click=undo, args=(current,))
        if st.button("Keep improving", icon=":material/trending_down:", disabled=result.status == "optimal"):
            name, more = current.name.partition(", improved")[0] + ", improved", {"start": result, "seed": current.id}
            submit(Job(saved.id, current.version, name, result.shop, result.objective, seconds, more))
            st.rerun()
        excel_button("Download for Excel", partial(plan_workbook, result, plan), f"{saved.name} - {current.name}", True)
    if current.version != saved.version:
        st.warning("The shop was changed after this plan was made. Make a new plan, or use **Re-plan** below.")


def show_unsaved(job: Job, result: Result) -> None:
    plan = picked_plan(result)
    with st.container(horizontal=True, vertical_alignment="center"):
        picker(job)
        st.button("Discard", icon=":material/delete:", on_click=services().discard, args=(job,))
        excel_button("Download for Excel", partial(plan_workbook, result, plan), f"{saved.name} - {job.name}", True)
    overview(result, plan, f"unsaved{job.number}-{recall('point')}", on_point=lambda index: go_to(point=index))
    details(None, result, plan, seconds)


def show_saved(current: SavedPlan) -> None:
    with st.container():
        result = read_result_or_report(current)
    if result:
        show_plan(current, result)
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            picker(current)
            plan_menu(current)


def show_plan(current: SavedPlan, result: Result) -> None:
    point, lot = recall_number("point"), recall("lot")
    plan = picked_plan(result)
    batch = plan.batch_of.get(lot)
    toolbar(current, result, plan)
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
        if made.save_error:
            open_unsaved(made)
        elif made.plan:
            open_plan(made.plan)
unsaved = {job.number: job for job in services().unsaved() if job.shop_id == saved.id}
plans = {plan.id: plan for plan in store().plans(saved.id)}
current = plans.get(recall_number("plan") or 0) or next(iter(plans.values()), None)
held = unsaved.get(recall_number("unsaved") or 0) or (None if current else next(iter(unsaved.values()), None))
if jobs:
    with live:
        follow(jobs, show_live)
elif held and held.result:
    with still:
        show_unsaved(held, held.result)
elif current:
    go_to(plan=current.id, unsaved=None)
    with still:
        show_saved(current)
else:
    still.info("Choose what matters most on the left, and press **Make a plan**.")
