"""From uploaded files to a saved shop, by way of whatever has to be asked."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pages.parts.frame import page
from pages.parts.review import Review
from pages.parts.state import open_shop, store
from pages.parts.text import bullets
from pages.parts.trouble import readable_shop
from pages.parts.widgets import notices
from solver import InputError, Result, Shop
from solver.editing import unpinned
from solver.model import OBJECTIVES, prepared
from solver.saved import SavedShop
from solver.sheets import Reading, plan_of

FILE_TYPES = ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt"]
RECENT_SHOPS = 10  # so many are searched for the one that an uploaded plan belongs to
MOST_BROKEN_RULES = 12


def upload() -> bool:
    """Shows the uploader, and returns whether files are waiting for the planner's answers."""
    number = st.session_state.setdefault("uploads", 0)
    label = "Your lots and ovens: one workbook, or a file for each table"
    files = st.file_uploader(label, FILE_TYPES, accept_multiple_files=True, key=f"files{number}")
    if not files:
        return False
    review = _review_of(files)
    reading = review.reading
    name = PurePath(files[0].name).stem
    result, broken = _plan(reading)
    if reading.shop and not broken and not review.needed:
        _open(name, reading.shop, result)

    review.show()
    notices(reading.notices)
    if broken:
        st.warning("The plan in this workbook breaks rules:\n\n" + bullets(broken[:MOST_BROKEN_RULES]))
    with st.container(horizontal=True):
        label = "Open the shop without its plan" if broken else "Open this shop"
        pressed = st.button(label, type="primary", disabled=not reading.shop)
        retimed = _plan(reading, retime=True)[0] if broken else None
        if retimed and st.button("Keep its batches and their order, and re-time it"):
            pressed = True
            result = retimed
    if pressed and reading.shop:
        review.remember()
        _open(name, reading.shop, result)
    return True


def _review_of(files: list[UploadedFile]) -> Review:
    """The review lasts from one rerun to the next, for as long as the files are the same."""
    file_ids = [file.file_id for file in files]
    reviewed_ids, review = st.session_state.get("review", ([], None))
    if reviewed_ids != file_ids:
        review = Review(file_ids[-1], [(file.name, file.getvalue()) for file in files])
        st.session_state["review"] = (file_ids, review)
    return review


def _plan(reading: Reading, retime: bool = False) -> tuple[Result | None, list[str]]:
    """The plan in the files, if they hold a sound one, and the rules that it breaks."""
    if not reading.planned:
        return None, []
    try:
        return plan_of(reading, retime=retime), []
    except InputError as error:
        return None, [str(fault) for fault in error.faults]


def _open(name: str, shop: Shop, result: Result | None) -> None:
    """A plan joins the shop that it was exported from, so that it can be compared with the others."""
    saved = (result and _origin(result)) or store().add_shop(name, shop)
    plan = store().add_plan(saved.id, saved.version, f"From {name}", result) if result else None
    open_shop(saved.id, plan)
    st.session_state["uploads"] += 1  # a new key empties the uploader
    del st.session_state["review"]
    if result:
        st.switch_page(page("plan"))
    st.rerun()


def _origin(result: Result) -> SavedShop | None:
    """The recent shop that is the same as the result's, apart from pins and the objective."""

    def comparable(shop: Shop | None) -> Shop | None:
        if shop is None:
            return None
        try:
            as_planned, _ = prepared(shop, OBJECTIVES[result.objective])
            return unpinned(replace(as_planned, objective=None))
        except InputError:
            return None

    wanted = comparable(result.shop)
    return next((saved for saved in store().shops()[:RECENT_SHOPS] if comparable(readable_shop(saved)) == wanted), None)
