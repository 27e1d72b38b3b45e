"""What the reader made of uploaded files, open to the planner's answers and corrections."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.state import store
from pages.parts.text import literal
from solver import Fault, ReadOptions
from solver.saved import StoreError
from solver.sheets import EXACT, LOTS, NO_OVENS, PRIORITY, SETTINGS, Found, Question, key, read_files
from solver.tables import count

NOT_USED = "Not used"
TYPED_OVENS = "Ovens typed in.csv"
MOST_FAULTS = 300


class Review:
    def __init__(self, name: str, files: list[tuple[str, bytes]]) -> None:
        self.name, self.files, self.options, self.rounds = name, files, ReadOptions(), 0
        self.reading = read_files(files, self.options)
        self._memos = [(f"columns {[*map(key, f.headers.values())]}", f.table.title) for f in self.reading.tables]
        for memo, _ in self._memos:
            if kept := _remembered(memo):
                priority = kept["priority"] or self.options.priority
                self._read(columns={**self.options.columns, **kept["columns"]}, priority=priority)
        self.needed = bool(self.rounds) or not self.reading.shop or not all(map(_is_plain, self.reading.tables))

    def remember(self) -> None:
        """For the next file with the same headers."""
        for memo, table in self._memos:
            priority = self.options.priority if table == LOTS.title else None
            columns = {
                name: title
                for name, title in self.options.columns.items()
                if table == LOTS.title or name.startswith(table + "!")
            }
            if columns or priority:
                try:
                    store().remember(memo, json.dumps({"columns": columns, "priority": priority}))
                except StoreError as error:
                    st.toast(literal(f"Your choice of columns is not remembered. {error}"), duration="long")

    def show(self) -> None:
        reading = self.reading
        for question in reading.questions:
            self._ask(question)
        if NO_OVENS in reading.faults:
            self._ask_ovens()
        if faults := [fault for fault in reading.faults if fault != NO_OVENS]:
            self._mend(faults)
        if tables := [found for found in reading.tables if found.table is not SETTINGS]:
            with st.expander("Which column is taken for what", expanded=not all(map(_is_plain, tables))):
                for number, found in enumerate(tables):
                    self._columns(found, number)
        if self.rounds:
            st.button("Take back my answers", type="tertiary", icon=":material/undo:", on_click=self._forget)

    def _read(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)
        self.reading, self.rounds = read_files(self.files, self.options), self.rounds + 1

    def _forget(self) -> None:
        self.options, self.files = ReadOptions(), [file for file in self.files if file[0] != TYPED_OVENS]
        self._read()

    def _answer(self, option: str, value: str) -> None:
        self.options = self.options.answered(option, value)
        self._read()

    def _ask(self, question: Question) -> None:
        with st.container(border=True):
            st.markdown(f"**{literal(question.text)}** ({literal(question.place)})")
            with st.container(horizontal=True):
                for value, meaning in question.choices.items():
                    label = literal(meaning[:1].upper() + meaning[1:])
                    st.button(label, f"{question.option}{value}", on_click=self._answer, args=(question.option, value))

    def _ask_ovens(self) -> None:
        with st.container(border=True):
            st.markdown("**Which ovens do you have?** The files hold only lots. Capacity is in the unit of their Size.")
            first = pd.DataFrame({"Oven": ["Oven 1"], "Capacity": pd.Series([None], dtype=float)})
            ovens = st.data_editor(
                first, num_rows="dynamic", hide_index=True, key=f"ovens{self.name}", width=420, placeholder=""
            ).dropna()
            if st.button("Use these ovens", disabled=ovens.empty):
                self.files = [*self.files, (TYPED_OVENS, ovens.to_csv(index=False).encode())]
                self._read()
                st.rerun()

    def _mend(self, faults: list[Fault]) -> None:
        cells = [fault for fault in faults if fault.row][:MOST_FAULTS]
        if others := [fault for fault in faults if not fault.row]:
            # The command line's remedies do not apply here.
            st.error("\n".join(f"- {literal(str(fault).partition(' If one of them')[0])}" for fault in others[:20]))
        if not cells:
            return
        st.error(f"{count(sum(bool(fault.row) for fault in faults), 'cell')} to mend. Your file is not changed.")
        rows = [{"Cell": fault.place, "Fault": fault.message, "Correct it to": None} for fault in cells]
        formats = {
            "Fault": st.column_config.TextColumn(width="large"),
            "Correct it to": st.column_config.TextColumn(help="A dash empties an optional number or date"),
        }
        frame = pd.DataFrame(rows, dtype="string")
        mended = st.data_editor(
            frame,
            disabled=["Cell", "Fault"],
            hide_index=True,
            column_config=formats,
            row_height=64,
            placeholder="",
            key=f"faults{self.name}{self.rounds}",
        ).dropna()
        corrections = {**self.options.corrections, **dict(zip(mended["Cell"], mended["Correct it to"], strict=True))}
        lots = [fault.place for fault in faults if fault.table == LOTS.field and fault.place not in {*mended["Cell"]}]
        with st.container(horizontal=True):
            if st.button("Apply the corrections", disabled=mended.empty):
                self._read(corrections=corrections)
                st.rerun()
            if lots and st.button("Plan without these lots", help="The plan and its export list them as left out"):
                self._read(corrections=corrections, leave_out=[*self.options.leave_out, *lots])
                st.rerun()

    def _columns(self, found: Found, number: int) -> None:
        st.caption(f"{found.table.title}, from {literal(found.sheet.title)}")
        taken = {index: column.title for column, index in found.taken.items()}
        with st.container(horizontal=True):
            for index, header in [*found.headers.items()][:40]:
                titles = [NOT_USED, *(column.title for column in found.table.columns)]
                titles += [PRIORITY.title] * (taken.get(index) == PRIORITY.title)
                box = f"column{self.name}-{self.rounds}-{number}-{index}"
                arguments = found, header, box
                st.selectbox(
                    literal(header),
                    titles,
                    titles.index(taken.get(index, NOT_USED)),
                    key=box,
                    width=165,
                    on_change=self._choose,
                    args=arguments,
                )

    def _choose(self, found: Found, header: str, box: str) -> None:
        title = "" if st.session_state[box] == NOT_USED else st.session_state[box]
        prefix = found.table.title + "!"
        rivals = {
            name
            for name, other in self.options.columns.items()
            if other == title != "" and (name.startswith(prefix) or "!" not in name)
        }
        kept = {name: other for name, other in self.options.columns.items() if name not in rivals}
        self._read(columns={**kept, prefix + header: title})


def _remembered(memo: str) -> dict[str, Any]:
    """Choices that cannot be read are asked for again."""
    with suppress(StoreError, json.JSONDecodeError):
        return json.loads(store().memo(memo) or "{}")
    return {}


def _is_plain(found: Found) -> bool:
    """Whether every header is one of ours, to the letter."""
    exact = sum(claims[0][1].strength == EXACT for claims in found.claims.values())
    return found.sheet.ours or exact == len(found.headers)
