"""From uploaded files to a saved shop."""

from pathlib import PurePath

import streamlit as st

from pages.parts.state import open_shop, store
from pages.parts.widgets import notices, table
from solver import ReadOptions
from solver.sheets.reader import read_files


def upload() -> bool:
    """Whether a shop was opened."""
    uploads = st.session_state.setdefault("uploads", 0)
    files = st.file_uploader(
        "Workbook with lots and ovens", type=["xlsx"], accept_multiple_files=True, key=f"files{uploads}"
    )
    if not files:
        return False
    reading = read_files([(file.name, file.getvalue()) for file in files], ReadOptions())
    if reading.shop:
        open_shop(store().add_shop(PurePath(files[0].name).stem, reading.shop).id)
        st.session_state["uploads"] += 1
        return True
    faults = [*(question.as_fault() for question in reading.questions), *reading.faults]
    st.error("Mend these in the workbook, and upload it again.")
    table((["Place", "Fault"], [[fault.place, fault.message] for fault in faults]))
    notices(reading.notices)
    return False
