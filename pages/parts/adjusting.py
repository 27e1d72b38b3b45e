"""The opened batch, and the changes that can be made to it by hand."""

from collections.abc import Callable

import streamlit as st

from pages.parts.state import go_to, store
from pages.parts.text import literal
from pages.parts.trouble import reported
from pages.parts.widgets import table
from solver import Batch, InputError, Plan, Result
from solver.checking import fill_of, lateness
from solver.editing import Reasons, move_lot, move_lots, pin, unpin
from solver.saved import SavedPlan
from solver.sheets import lot_rows


class BatchPanel:
    def __init__(self, saved: SavedPlan, result: Result, plan: Plan, lot: str) -> None:
        self.saved, self.result, self.plan, self.shop = saved, result, plan, result.shop
        self.lot, self.batch = lot, plan.batch_of[lot]
        self.key = f"{saved.id}-{plan.batches.index(self.batch)}"

    def show(self) -> None:
        shop, batch = self.shop, self.batch
        pinned, started = shop.lot[self.lot].pinned, batch.start < shop.now
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(literal(self._describe(batch)), anchor=False)
            toggle = st.button(
                "Unpin" if pinned else "Pin",
                icon=":material/keep:",
                disabled=started,
                help="A pinned batch stays as it is",
            )
            st.button("Close", type="tertiary", on_click=lambda: go_to(lot=None))
        if toggle:
            self._apply(lambda: (unpin if pinned else pin)(self.result, self.plan, batch))
        table(lot_rows(shop, self.plan, [batch]), without=("Oven", "Start", "Batch", "Recipe"))
        reasons = Reasons(shop, self.plan)
        for lot in [shop.lot[name] for name in batch.lots if lateness(shop.lot[name], self.plan) > 0][:8]:
            st.caption(literal(f"{lot.name} is late. {reasons.why_late(lot)}"))
        if pinned:
            st.caption("This batch has started." if started else "This batch is pinned. Unpin it to change it.")
        else:
            self._move_form()

    def _move_form(self) -> None:
        result, plan, batch, shop = self.result, self.plan, self.batch, self.shop
        what_column, oven_column, where_column, button_column = st.columns(
            [3, 2.4, 6, 1.3], vertical_alignment="bottom"
        )
        choices = [
            (self.lot,),
            *((name,) for name in batch.lots if name != self.lot),
            *[batch.lots] * (len(batch.lots) > 1),
        ]
        lots = what_column.selectbox(
            "Move",
            choices,
            format_func=lambda c: "The whole batch" if c[1:] else f"Lot {c[0]}",
            key=f"what{self.key}{self.lot}",
        )
        oven = oven_column.selectbox("To oven", shop.oven, [*shop.oven].index(batch.oven), key=f"oven{self.key}")
        row = plan.by_oven.get(oven, [])
        joins = [other for other in row if other != batch and not lots[1:]]
        joins.sort(key=lambda other: shop.recipe_of(other) != shop.recipe_of(batch))
        places = {f"Into {self._describe(other)}": (True, other) for other in joins}
        own = "As its own batch" if lots != batch.lots else "Run it"
        afters: dict[str, tuple[bool, Batch | None]] = {f"{own}, first": (False, None)}
        afters |= {f"{own}, after {self._describe(other)}": (False, other) for other in row if other.lots != lots}
        options = {**places, **afters}
        where = where_column.selectbox(
            "Where", options, None, placeholder="Choose a batch or a place", key=f"to{self.key}"
        )
        if button_column.button("Move it", type="primary", disabled=where is None) and where:
            join, target = options[where]
            if join and target:
                self._apply(lambda: move_lot(result, plan, lots[0], target), lots[0])
            else:
                self._apply(lambda: move_lots(result, plan, lots, oven, target), lots[0])

    def _describe(self, batch: Batch) -> str:
        shop = self.shop
        parts = (
            self.plan.label[batch],
            shop.recipe_of(batch),
            shop.when(batch.start),
            f"{fill_of(shop, batch):.0%} full",
        )
        return " · ".join(filter(None, parts))

    def _apply(self, change: Callable[[], Result], follow: str | None = None) -> None:
        saved = self.saved
        try:
            with st.spinner("Timing the plan"):
                result = change()
        except InputError as error:
            st.error(
                "That breaks a rule, so nothing was changed.\n"
                + "".join(f"\n- {literal(str(f))}" for f in error.faults[:5])
            )
            return
        name = saved.name if saved.previous else f"{saved.name}, adjusted"
        with reported("Nothing was changed."):
            adjusted = store().add_plan(saved.shop, saved.version, name, result, saved)
            go_to(plan=adjusted, point=None, lot=follow or self.lot)
            st.rerun()
