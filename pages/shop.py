"""Bring in a shop, and see it as it was understood."""

import streamlit as st

from pages.parts.examples import examples
from pages.parts.frame import enter, page
from pages.parts.state import shop_picker, store
from pages.parts.text import literal
from pages.parts.upload import upload
from pages.parts.widgets import excel_button, notices, table
from solver.model.words import count
from solver.sheets.columns import TABLES
from solver.sheets.inputs import table_rows
from solver.sheets.template import template_workbook

enter()
saved = shop_picker()
with st.sidebar:
    st.caption("A shop is your lots and ovens. Start from your own spreadsheet, or fill in the template.")
    excel_button("Download the template", template_workbook, "Ovenplan template")

if not saved:
    st.title("Plan your ovens")
with st.expander("Open another shop", icon=":material/upload:") if saved else st.container():
    if upload() or examples():
        st.rerun()

if saved:
    shop = store().shop(saved)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(literal(saved.name), anchor=False)
        if st.button("Plan this shop", type="primary", icon=":material/arrow_forward:", icon_position="right"):
            st.switch_page(page("plan"))
    recipes = count(len({lot.recipe for lot in shop.lots}), "recipe")
    st.caption(
        f"{count(len(shop.lots), 'lot')}, {count(len(shop.ovens), 'oven')}, {recipes}. Times are in {shop.time_unit}."
    )
    notices(shop.notices, expanded=True)
    for tab, kind in zip(st.tabs([kind.title for kind in TABLES]), TABLES, strict=True):
        with tab:
            table(table_rows(shop, kind))
