"""Ask for a plan, watch it improve, and read it."""

from functools import partial

import streamlit as st

from pages.parts.frame import enter, page
from pages.parts.overview import overview
from pages.parts.request import ask_advanced, ask_objective, ask_seconds, plan_name, submit
from pages.parts.running import ended, follow, jobs_of
from pages.parts.state import go_to, open_plan, recall_number, shop_picker, store
from pages.parts.widgets import excel_button, notices, table
from solver.saved.jobs import Job
from solver.sheets.export import plan_workbook
from solver.sheets.reports import batch_rows, lot_rows

enter()
saved = shop_picker()
if not saved:
    st.info("There is no shop to plan yet.")
    st.page_link(page("shop"), label="Open a shop")
    st.stop()

shop = store().shop(saved)
with st.sidebar:
    objective = ask_objective(saved, shop)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        seconds = ask_seconds()
        pressed = st.button("Make a plan", type="primary")
    options = ask_advanced(shop, objective)
if pressed:
    submit(Job(saved.id, saved.version, plan_name(objective, options["method"]), shop, objective, seconds, options))

jobs = jobs_of(saved.id)
for made in ended(saved.id):
    open_plan(made)
plans = store().plans(saved.id)
if jobs:
    follow(jobs, lambda result: overview(result, result.plan, "live"))
elif plans and (result := store().result(recall_number("plan") or plans[0].id)):
    point = recall_number("point")
    plan = result.plan if point is None else result.plans[point]
    excel_button("Download for Excel", partial(plan_workbook, result, plan), saved.name, primary=True)
    overview(result, plan, "plan", on_point=lambda index: go_to(point=index))
    batches, lots = st.tabs(["Batches", "Lots"])
    with batches:
        table(batch_rows(result.shop, plan))
    with lots:
        table(lot_rows(result.shop, plan))
    notices(result.notices)
else:
    st.info("Choose what matters most on the left, and press **Make a plan**.")
