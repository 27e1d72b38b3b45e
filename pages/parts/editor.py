"""A shop's tables, open to edits."""

from datetime import datetime
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.state import open_shop, store
from pages.parts.text import literal
from pages.parts.trouble import reported
from pages.parts.widgets import column_names
from solver import Shop
from solver.saved import SavedShop
from solver.sheets import TABLES, Column, Table, edited, shown, table_rows


@st.fragment
@reported("Not saved yet.")
def editor(latest: SavedShop) -> None:
    # Edits refer to the version that they began on, whatever another tab has saved since.
    saved, shop = st.session_state.setdefault("editing", (latest, None))
    if saved.id != latest.id or not _edits(saved):
        saved, shop = st.session_state["editing"] = latest, store().shop(latest)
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
            kept = (
                store().add_shop(f"{saved.name}, what-if", reading.shop)
                if copy
                else store().edit_shop(saved, reading.shop)
            )
            if save and kept.id != saved.id:
                st.toast("Someone else changed this shop meanwhile, so yours is saved as a copy.", duration="long")
            open_shop(kept.id)
            _start_again()
        faults = [*map(str, reading.faults), *(question.text + " Retype it." for question in reading.questions)]
        st.error("Not saved yet:\n" + "".join(f"\n- {literal(fault)}" for fault in faults[:30]))


def _key(saved: SavedShop, table: Table) -> str:
    return f"edit-{table.field}-{saved.id}-{saved.version}-{st.session_state.get('discards', 0)}"


def _edits(saved: SavedShop) -> dict[str, Any]:
    states = {table.title: st.session_state.get(_key(saved, table), {}) for table in TABLES}
    return {title: state for title, state in states.items() if any(state.values())}


def _start_again() -> None:
    st.session_state["discards"] = st.session_state.get("discards", 0) + 1
    st.rerun()


def _table_editor(shop: Shop, table: Table, key: str) -> None:
    headers, rows = table_rows(shop, table, every_column=True)
    known = {column.title: column for column in table.columns}
    columns, formats = {}, {}
    for index, name in enumerate(column_names(headers)):
        columns[name], formats[name] = _column(shop, known.get(name), [row[index] for row in rows])
    st.data_editor(
        pd.DataFrame(columns),
        key=key,
        num_rows="dynamic",
        hide_index=True,
        column_config=formats,
        placeholder="",
        height=350,
    )


def _column(shop: Shop, column: Column | None, entries: list[Any]) -> tuple[pd.Series, Any]:
    kind, meaning = (column.kind, column.meaning) if column else ("any", "Your own column; it goes into the export.")
    given = [entry for entry in entries if entry is not None]
    if kind == "moment" and shop.plan_start and all(isinstance(entry, datetime) for entry in given):
        form = st.column_config.DatetimeColumn(help=meaning, format="ddd D MMM HH:mm", step=60)
        return pd.Series(entries, dtype="datetime64[ms]"), form
    if kind in ("amount", "duration") or (kind == "moment" and not shop.plan_start):
        return pd.Series(entries, dtype=float), st.column_config.NumberColumn(help=meaning)
    texts = [None if entry is None else shown(entry) for entry in entries]
    return pd.Series(texts, dtype="string"), st.column_config.TextColumn(help=meaning)
