"""Ask for a plan, watch it improve, read it and adjust it."""

from contextlib import suppress
from datetime import datetime
from functools import partial

import streamlit as st

from pages.parts.adjusting import LotPanel
from pages.parts.details import details, search_history
from pages.parts.frame import enter, required_shop
from pages.parts.naming import plan_menu
from pages.parts.overview import overview
from pages.parts.request import ask_advanced, ask_objective, ask_seconds, plan_name, submit
from pages.parts.running import ended, follow, jobs_of
from pages.parts.state import go_to, open_plan, open_unsaved, recall, recall_number, services, store
from pages.parts.trouble import read_result_or_report, read_shop_or_report, reported
from pages.parts.widgets import excel_button
from solver import Batch, Plan, Result, Shop
from solver.editing import batches_of, last_part
from solver.saved import Job, SavedPlan, SavedShop, StoreError
from solver.sheets import plan_workbook

SECONDS_BEFORE_HISTORY = 0.5  # any sooner, drawing the search's history would only delay the first plan
FINDER_WIDTH = 260  # pixels


def ask_for_run(saved: SavedShop) -> int:
    """The sidebar, which queues a run when asked. Returns the chosen time budget, in seconds."""
    shop = read_shop_or_report(saved)
    with st.sidebar:
        if not shop:  # its plans may still be readable, and can be improved
            return ask_seconds()
        objective = ask_objective(saved, shop)
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            seconds = ask_seconds()
            pressed = st.button("Make a plan", type="primary")
        options = ask_advanced(shop, objective)
    if pressed:
        name = plan_name(objective, options["method"])
        submit(Job(saved.id, saved.version, name, shop, objective, seconds, options))
    return seconds


def show_live(result: Result) -> None:
    """The best plan of a run that is under way."""
    overview(result, result.plan, "live")
    if result.seconds > SECONDS_BEFORE_HISTORY:
        search_history(result, "live")


@reported("Nothing was undone.")
def undo(current: SavedPlan) -> None:
    """Goes back to the plan that this one was adjusted from."""
    store().undo(current)
    go_to(plan=current.previous)


def can_undo(current: SavedPlan) -> bool:
    """Whether the plan was adjusted from one that is still there."""
    with suppress(StoreError):
        return bool(current.previous and store().plan(current.previous))
    return False


def label(plan: SavedPlan | Job) -> str:
    """A plan's entry in the picker."""
    if isinstance(plan, Job):
        return f"{plan.name} · run {plan.number}, not saved"
    return f"{plan.name} · {datetime.fromisoformat(plan.made):%d %b %H:%M}"


def picked_plan(result: Result) -> Plan:
    """Of a front, the point that was clicked; else the result's own choice."""
    point = recall_number("point")
    return result.plans[point] if point is not None and point < len(result.plans) else result.plan


def opened_part(shop: Shop, plan: Plan, name: str) -> str | None:
    """The lot or part that the address names. For a lot that is split, it is an unplanned part, or else the last."""
    if name in shop.lot:
        return name
    if name not in shop.parts_of:
        return None
    parts = shop.parts_of[name]
    unplanned = (part.name for part in parts if part.name not in plan.batch_of)
    return next(unplanned, None) or last_part(shop, plan, shop.order_of[parts[0].name]).name


def marked_batches(shop: Shop, plan: Plan, name: str) -> list[Batch]:
    """All batches of the lot that the address names, or the one of the part that it names."""
    if name in shop.parts_of:
        return batches_of(shop, plan, shop.order_of[shop.parts_of[name][0].name])
    return [plan.batch_of[name]] if name in plan.batch_of else []


def lot_finder(shop: Shop, plan: Plan, part: str | None) -> None:
    """A search box that opens a lot's batch, and for a lot that is split a list of its parts."""
    order = shop.order_of[part].name if part else None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.session_state["finder"] = order
        st.selectbox(
            "Find a lot",
            shop.parts_of,
            None,
            key="finder",
            placeholder="Find a lot",
            icon=":material/search:",
            on_change=lambda: go_to(lot=st.session_state["finder"]),
            label_visibility="collapsed",
            width=FINDER_WIDTH,
        )
        if order and part and order != part:
            part_picker(plan, [each.name for each in shop.parts_of[order]], part)
        hint = "Or click a batch to open it, move its lots, or pin it." if plan.batches else ""
        st.caption(hint + (" Find an unplanned lot to place it by hand." if plan.unplanned else ""))


def part_picker(plan: Plan, parts: list[str], opened: str) -> None:
    """The parts of one lot, each with its batch."""

    def with_batch(name: str) -> str:
        return f"{name} · {plan.label[plan.batch_of[name]] if name in plan.batch_of else 'unplanned'}"

    choices = {with_batch(name): name for name in parts}
    st.session_state["part-picker"] = with_batch(opened)
    st.selectbox(
        "Part",
        choices,
        key="part-picker",
        on_change=lambda: go_to(lot=choices.get(st.session_state["part-picker"])),
        label_visibility="collapsed",
        width=FINDER_WIDTH,
    )


class FinishedPlans:
    """A shop's plans, one of which is shown. `seconds` is the budget for improving or re-planning it."""

    def __init__(self, shop: SavedShop, seconds: int) -> None:
        self.shop = shop
        self.seconds = seconds
        self.unsaved = {job.number: job for job in services().unsaved() if job.shop_id == shop.id}
        self.saved = {plan.id: plan for plan in store().plans(shop.id)}
        # The address names the plan to show. Failing that it is the newest, and a saved one goes before an unsaved one.
        self.current = self.saved.get(recall_number("plan") or 0) or next(iter(self.saved.values()), None)
        self.current_unsaved = self.unsaved.get(recall_number("unsaved") or 0)
        if not self.current_unsaved and not self.current:
            self.current_unsaved = next(iter(self.unsaved.values()), None)

    def show(self) -> None:
        """Draws the current plan, or says how to make the first."""
        if self.current_unsaved and self.current_unsaved.result:
            self._show_unsaved(self.current_unsaved, self.current_unsaved.result)
        elif self.current:
            go_to(plan=self.current.id, unsaved=None)
            self._show_saved(self.current)
        else:
            st.info("Choose what matters most on the left, and press **Make a plan**.")

    def _show_unsaved(self, job: Job, result: Result) -> None:
        plan = picked_plan(result)
        with st.container(horizontal=True, vertical_alignment="center"):
            self._picker(job)
            st.button("Discard", icon=":material/delete:", on_click=services().discard, args=(job,))
            self._download(job.name, result, plan)
        overview(result, plan, f"unsaved{job.number}-{recall('point')}", on_point=lambda index: go_to(point=index))
        details(None, result, plan, self.seconds)

    def _show_saved(self, current: SavedPlan) -> None:
        with st.container():
            result = read_result_or_report(current)
        if not result:
            with st.container(horizontal=True, vertical_alignment="center"):
                self._picker(current)
                plan_menu(current)
            return
        plan = picked_plan(result)
        lot = recall("lot")
        part = opened_part(result.shop, plan, lot)
        self._toolbar(current, result, plan)
        overview(
            result,
            plan,
            f"{current.id}-{recall_number('point')}",
            marked=marked_batches(result.shop, plan, lot),
            on_batch=lambda index: go_to(lot=plan.batches[index].lots[0]),
            on_point=lambda index: go_to(point=index),
        )
        lot_finder(result.shop, plan, part)
        with st.container():
            if part:
                with st.container(border=True):
                    LotPanel(current, result, plan, part).show()
        details(current, result, plan, self.seconds)

    def _toolbar(self, current: SavedPlan, result: Result, plan: Plan) -> None:
        with st.container(horizontal=True, vertical_alignment="center"):
            self._picker(current)
            plan_menu(current)
            if can_undo(current):
                st.button("Undo", icon=":material/undo:", on_click=undo, args=(current,))
            if st.button("Keep improving", icon=":material/trending_down:", disabled=result.status == "optimal"):
                name = current.name.partition(", improved")[0] + ", improved"
                options = {"start": result, "seed": current.id}
                submit(Job(self.shop.id, current.version, name, result.shop, result.objective, self.seconds, options))
                st.rerun()
            self._download(current.name, result, plan)
        if current.version != self.shop.version:
            st.warning("The shop was changed after this plan was made. Make a new plan, or use **Re-plan** below.")

    def _picker(self, shown: SavedPlan | Job) -> None:
        """The shop's plans, with those that are not saved on top."""
        listed: list[SavedPlan | Job] = [*self.unsaved.values(), *self.saved.values()]
        choices = {label(each): each for each in listed}

        def picked() -> None:
            choice = choices.get(st.session_state["plan-picker"])
            if isinstance(choice, Job):
                open_unsaved(choice)
            elif choice:
                open_plan(choice.id)

        st.session_state["plan-picker"] = label(shown)
        st.selectbox("Plan", choices, key="plan-picker", on_change=picked, label_visibility="collapsed")

    def _download(self, name: str, result: Result, plan: Plan) -> None:
        workbook = partial(plan_workbook, result, plan)
        excel_button("Download for Excel", workbook, f"{self.shop.name} - {name}", primary=True)


def show_page() -> None:
    """The sidebar, and beside it the run that is under way or else a finished plan."""
    saved = required_shop()
    seconds = ask_for_run(saved)
    # Each state has a place of its own, so that nothing of one lingers in the other while the page is redrawn.
    messages = st.container()
    running = st.container()
    finished = st.container()
    jobs = jobs_of(saved.id)
    with messages:
        for job in ended(saved.id):
            if job.save_error:
                open_unsaved(job)
            elif job.plan:
                open_plan(job.plan)
    plans = FinishedPlans(saved, seconds)
    if jobs:
        with running:
            follow(jobs, show_live)
    else:
        with finished:
            plans.show()


enter()
show_page()
