"""From uploaded files to a saved shop, by way of whatever has to be asked."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from pages.parts.frame import page
from pages.parts.review import Review
from pages.parts.state import open_shop, store
from pages.parts.text import literal
from pages.parts.trouble import readable_shop
from pages.parts.widgets import notices
from solver import InputError, Result, Shop
from solver.editing import unpinned
from solver.model import OBJECTIVES, prepared
from solver.saved import SavedShop
from solver.sheets import Reading, plan_of

TYPES = ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt"]
RECENT = 10  # shops that an uploaded plan may belong to


def upload() -> bool:
    """Whether files are waiting for the planner's answers."""
    number = st.session_state.setdefault("uploads", 0)
    label = "Your lots and ovens: one workbook, or a file for each table"
    if not (files := st.file_uploader(label, TYPES, accept_multiple_files=True, key=f"files{number}")):
        return False
    identity = [file.file_id for file in files]
    if st.session_state.get("review", ([], None))[0] != identity:
        st.session_state["review"] = identity, Review(identity[-1], [(file.name, file.getvalue()) for file in files])
    review: Review = st.session_state["review"][1]
    reading, name = review.reading, PurePath(files[0].name).stem
    result, broken = _plan(reading)
    if reading.shop and not broken and not review.needed:
        _open(name, reading.shop, result)

    review.show()
    notices(reading.notices)
    if broken:
        st.warning(
            "The plan in this workbook breaks rules:\n" + "".join(f"\n- {literal(rule)}" for rule in broken[:12])
        )
    with st.container(horizontal=True):
        label = "Open the shop without its plan" if broken else "Open this shop"
        pressed = st.button(label, type="primary", disabled=not reading.shop)
        retimed = _plan(reading, retime=True)[0] if broken else None
        if retimed and st.button("Keep its batches and their order, and re-time it"):
            pressed, result = True, retimed
    if pressed and reading.shop:
        review.remember()
        _open(name, reading.shop, result)
    return True


def _plan(reading: Reading, retime: bool = False) -> tuple[Result | None, list[str]]:
    try:
        return plan_of(reading, retime=retime) if reading.planned else None, []
    except InputError as error:
        return None, [*map(str, error.faults)]


def _open(name: str, shop: Shop, result: Result | None) -> None:
    """A plan joins the shop that it was exported from, so that it can be compared with the others."""
    saved = (result and _origin(result)) or store().add_shop(name, shop)
    open_shop(saved.id, store().add_plan(saved.id, saved.version, f"From {name}", result) if result else None)
    st.session_state["uploads"] += 1
    del st.session_state["review"]
    if result:
        st.switch_page(page("plan"))
    st.rerun()


def _origin(result: Result) -> SavedShop | None:
    def essence(shop: Shop | None) -> Shop | None:
        if shop is None:
            return None
        try:
            return unpinned(replace(prepared(shop, OBJECTIVES[result.objective])[0], objective=None))
        except InputError:
            return None

    wanted = essence(result.shop)
    return next((saved for saved in store().shops()[:RECENT] if essence(readable_shop(saved)) == wanted), None)
