"""Plans side by side."""

import math
from contextlib import suppress
from functools import partial

import streamlit as st

from pages.parts import comparing
from pages.parts.frame import enter, page, required_shop
from pages.parts.request import ask_objective, ask_seconds, plan_name, submit
from pages.parts.running import ended, follow, jobs_of
from pages.parts.state import go_to, recall, store
from pages.parts.trouble import read_result_or_report, read_shop_or_report
from pages.parts.widgets import excel_button
from solver import Shop, methods_for
from solver.editing import Candidate, with_best_bounds
from solver.saved import Job, SavedPlan, StoreError
from solver.sheets import comparison_workbook

MOST = 4

enter()
saved = required_shop()


def ask_for_runs(shop: Shop) -> None:
    objective, seconds = ask_objective(saved, shop, with_advice=False), ask_seconds()
    methods = sorted(methods_for(shop, objective), key=lambda method: method != "dispatch")
    if st.button("Run every method", type="primary", width="stretch"):
        for method in methods:
            submit(
                Job(saved.id, saved.version, plan_name(objective, method), shop, objective, seconds, {"method": method})
            )
        go_to(plans="new")
    st.caption(f"{len(methods)} methods fit this shop. One of them plans as by hand, as the baseline.")


if shop := read_shop_or_report(saved):
    with st.sidebar:
        ask_for_runs(shop)
shops = {each.id: each for each in store().shops()}
plans = {
    plan.id: plan for plan in sorted(store().plans(), key=lambda plan: plan.shop != saved.id) if plan.shop in shops
}
with st.container():
    jobs = jobs_of(saved.id)
    made = [job.plan for job in ended(saved.id) if job.plan]
    if made and recall("plans").startswith("new"):
        go_to(plans=",".join([recall("plans"), *map(str, made)]))
    if jobs:
        follow(jobs)


def label(plan: SavedPlan) -> str:
    return plan.name if plan.shop == saved.id else f"{shops[plan.shop].name}: {plan.name}"


def candidate(plan: SavedPlan) -> Candidate | None:
    if not (result := read_result_or_report(plan)):
        return None
    basis = f"{shops[plan.shop].name}, version {plan.version}"
    if result.shop.pins or result.shop.replan_from is not None:
        basis += f", {len(result.shop.pins)} pinned, from {result.shop.when(result.shop.now)}"
    return Candidate(label(plan), result, result.plan, basis)


def value_of(plan: int) -> float:
    """A plan that cannot be read ranks last."""
    with suppress(StoreError):
        if result := store().result(plan):
            return result.value()
    return math.inf


def chosen_plans() -> list[int]:
    """After a run of every method: the baseline, and the best of the others."""
    ids = [int(id) for id in recall("plans").split(",") if id.isdecimal() and len(id) < 15 and int(id) in plans]
    if not recall("plans"):
        ids = sorted([id for id, plan in plans.items() if plan.shop == saved.id][:2])
    ids = [*dict.fromkeys(ids)]
    if len(ids) > MOST:
        ids[1:] = sorted(ids[1:], key=value_of)
    return ids[:MOST]


st.session_state["compared"] = chosen = chosen_plans()
if len(plans) < 2:
    st.info("There is nothing to compare yet. Make two plans, or press **Run every method** on the left.")
    st.page_link(page("plan"), label="Make a plan")
    st.stop()

picker, download = st.columns([4, 1.1], vertical_alignment="bottom")
picker.multiselect(
    "Plans to compare",
    plans,
    format_func=lambda id: label(plans[id]),
    max_selections=MOST,
    key="compared",
    select_all=False,
    on_change=lambda: go_to(plans=",".join(map(str, st.session_state["compared"])) or "none"),
)
candidates = with_best_bounds([each for id in chosen if (each := candidate(plans[id]))])
if len(candidates) < max(2, len(chosen)):
    st.info("Pick two to four plans. Plans of a what-if, or of any other shop, are in the list too.")
    st.stop()
if len({each.result.shop.time_unit for each in candidates}) > 1:
    st.info("These plans count time in different units. Give their shops the same Time unit, and plan again.")
    st.stop()

with download:
    excel_button("Download for Excel", partial(comparison_workbook, candidates), f"{saved.name} comparison")
differ = len({each.basis for each in candidates}) > 1
if differ:
    st.warning("These plans were made on different versions of the shop, so they do not solve the same task.")
comparing.cards([plans[id] for id in chosen], candidates, differ)
views = {
    "Measures": comparing.measures,
    "Gantt charts": comparing.charts,
    "Makespan against tardiness": comparing.trade_offs,
    "Lots that moved": comparing.moved_lots,
}
for tab, view in zip(st.tabs([*views], key="views", on_change="rerun"), views.values(), strict=True):
    if tab.open:
        with tab:
            view(candidates)
