"""Small pieces that several pages show."""

from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.parts.text import file_name, literal
from solver.sheets import FILL, Entry, Rows

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
TOOLS = {
    "displaylogo": False,
    "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d", "toImage"]],
}


def chart(figure: go.Figure, key: str, on_click: Callable[[int], None] | None = None, tools: bool = True) -> None:
    """`on_click` gets the index that the clicked mark carries."""
    config: dict[str, Any] = TOOLS if tools else {"displayModeBar": False}

    def clicked() -> None:
        marks = [point["customdata"] for point in st.session_state[key].selection.points if "customdata" in point]
        if on_click and marks and (index := int(marks[0]["0"] if isinstance(marks[0], dict) else marks[0][0])) >= 0:
            on_click(index)

    if on_click:
        st.plotly_chart(figure, key=key, config=config, on_select=clicked, selection_mode="points")
    else:
        st.plotly_chart(figure, key=key, config=config)


def column_names(headers: Sequence[str]) -> list[str]:
    """The headers, padded with spaces until they differ from each other and from Streamlit's `_index` and `_pos:0`."""
    names: dict[str, None] = {}
    for header in headers:
        name = " " + header if header.startswith("_") else header
        while name in names:
            name += " "
        names[name] = None
    return [*names]


def table(content: Rows, without: Collection[str] = (), wrap: str = "") -> None:
    """Without the columns that are empty. The column `wrap` gets two lines."""
    headers, rows = content
    columns: dict[str, Any] = {}
    formats: dict[str, Any] = {}
    for index, header in enumerate(column_names(headers)):
        entries = [_without_zone(row[index]) for row in rows]
        kinds = {float if isinstance(entry, int) else type(entry) for entry in entries if entry is not None}
        if kinds and header.partition(" (")[0] not in without:
            columns[header] = entries if len(kinds) == 1 else [None if e is None else str(e) for e in entries]
        if kinds == {datetime}:
            formats[header] = st.column_config.DatetimeColumn(format="ddd D MMM HH:mm")
        elif kinds == {float} and header == FILL:
            formats[header] = st.column_config.ProgressColumn("Fill", format="percent", min_value=0, max_value=1)
            columns[header] = [round(entry, 2) for entry in columns[header]]
        elif kinds == {float}:
            formats[header] = st.column_config.NumberColumn(format="localized")
    if wrap:
        formats[wrap] = st.column_config.TextColumn(width="large")
    st.dataframe(
        pd.DataFrame(columns), hide_index=True, column_config=formats, placeholder="", row_height=64 if wrap else None
    )


def _without_zone(entry: Entry) -> Entry:
    return entry.replace(tzinfo=None) if isinstance(entry, datetime) else entry


def notices(texts: Sequence[str], expanded: bool = False) -> None:
    if texts:
        with st.expander(f"Notices ({len(texts)})", icon=":material/info:", expanded=expanded):
            st.markdown("\n".join(f"- {literal(text)}" for text in texts))


def excel_button(label: str, make: Callable[[], bytes], name: str, primary: bool = False) -> None:
    st.download_button(
        label,
        make,
        file_name(name),
        XLSX,
        on_click="ignore",
        icon=":material/download:",
        type="primary" if primary else "secondary",
    )
