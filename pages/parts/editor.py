"""A shop's tables, open to edits."""

from datetime import datetime
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.state import open_shop, store
from pages.parts.text import bullets
from pages.parts.trouble import reported
from pages.parts.widgets import MOMENT_FORMAT, column_names
from solver import Shop
from solver.saved import SavedShop
from solver.sheets import TABLES, Column, Table, edited, shown, table_rows

MOST_FAULTS = 30
TABLE_HEIGHT = 350  # pixels
MOMENT_STEP = 60  # seconds


@st.fragment
@reported("Not saved yet.")
def editor(latest: SavedShop) -> None:
    """A tab for each of the shop's tables, and the buttons to save or discard the edits."""
    # Edits refer to the version that they began on, whatever another tab has saved since.
    saved, shop = st.session_state.setdefault("editing", (latest, None))
    if saved.id != latest.id or not _edits(saved):
        saved = latest
        shop = store().shop(latest)
        st.session_state["editing"] = (saved, shop)
    for tab, table in zip(st.tabs([table.title for table in TABLES]), TABLES, strict=True):
        with tab:
            _table_editor(shop, table, _key(saved, table))
    edits = _edits(saved)
    with st.container(horizontal=True, vertical_alignment="center"):
        save = st.button("Save changes", type="primary", disabled=not edits)
        copy = st.button("Save as a what-if", disabled=not edits, help="A copy with these changes; this shop stays")
        if st.button("Discard", type="tertiary", disabled=not edits):
            _start_again()
        st.caption("Not saved yet." if edits else "Change a cell, or add a row: a rush lot, an oven, downtime.")
    if save or copy:
        reading = edited(shop, edits, column_names)
        if reading.shop:
            open_shop(_save(saved, reading.shop, as_what_if=copy).id)
            _start_again()
        faults = [*map(str, reading.faults), *(question.text + " Retype it." for question in reading.questions)]
        st.error("Not saved yet:\n\n" + bullets(faults[:MOST_FAULTS]))


def _save(saved: SavedShop, shop: Shop, as_what_if: bool) -> SavedShop:
    if as_what_if:
        return store().add_shop(f"{saved.name}, what-if", shop)
    kept = store().edit_shop(saved, shop)
    if kept.id != saved.id:
        st.toast("Someone else changed this shop meanwhile, so yours is saved as a copy.", duration="long")
    return kept


def _key(saved: SavedShop, table: Table) -> str:
    return f"edit-{table.field}-{saved.id}-{saved.version}-{st.session_state.get('discards', 0)}"


def _edits(saved: SavedShop) -> dict[str, Any]:
    states = {table.title: st.session_state.get(_key(saved, table), {}) for table in TABLES}
    return {title: state for title, state in states.items() if any(state.values())}


def _start_again() -> None:
    """Drops the edits by giving the table editors new keys, and reruns the page."""
    st.session_state["discards"] = st.session_state.get("discards", 0) + 1
    st.rerun()


def _table_editor(shop: Shop, table: Table, key: str) -> None:
    headers, rows = table_rows(shop, table, every_column=True)
    known = {column.title: column for column in table.columns}
    columns = {}
    formats = {}
    for index, name in enumerate(column_names(headers)):
        columns[name], formats[name] = _column(shop, known.get(name), [row[index] for row in rows])
    st.data_editor(
        pd.DataFrame(columns),
        key=key,
        num_rows="dynamic",
        hide_index=True,
        column_config=formats,
        placeholder="",
        height=TABLE_HEIGHT,
    )


def _column(shop: Shop, column: Column | None, entries: list[Any]) -> tuple[pd.Series, Any]:
    """The column's values, and its Streamlit format. `column` is None for one of the user's own."""
    kind = column.kind if column else "any"
    meaning = column.meaning if column else "Your own column; it goes into the export."
    given = [entry for entry in entries if entry is not None]
    if kind == "moment" and shop.plan_start and all(isinstance(entry, datetime) for entry in given):
        form = st.column_config.DatetimeColumn(help=meaning, format=MOMENT_FORMAT, step=MOMENT_STEP)
        return pd.Series(entries, dtype="datetime64[ms]"), form
    if kind in ("amount", "duration") or (kind == "moment" and not shop.plan_start):
        return pd.Series(entries, dtype=float), st.column_config.NumberColumn(help=meaning)
    texts = [None if entry is None else shown(entry) for entry in entries]
    return pd.Series(texts, dtype="string"), st.column_config.TextColumn(help=meaning)
