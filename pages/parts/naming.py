"""Renaming and deleting."""

from collections.abc import Callable

import streamlit as st

from pages.parts.state import store
from pages.parts.trouble import reported
from solver.saved import LONGEST_NAME, SavedPlan, SavedShop


def plan_menu(plan: SavedPlan) -> None:
    """The More menu of a plan."""
    _menu(
        f"plan{plan.id}",
        plan.name,
        rename=lambda name: store().rename_plan(plan, name),
        delete=lambda: store().delete_plan(plan.id),
        what="this plan",
    )


def shop_menu(shop: SavedShop) -> None:
    """The More menu of a shop."""
    _menu(
        f"shop{shop.id}",
        shop.name,
        rename=lambda name: store().rename_shop(shop.id, name),
        delete=lambda: store().delete_shop(shop.id),
        what="this shop and all its plans",
    )


def _menu(key: str, name: str, rename: Callable[[str], None], delete: Callable[[], None], what: str) -> None:
    key += name  # a new name resets the menu's widgets
    with st.popover("More", key=f"menu-{key}"):
        renamed = reported("The name stays.")(lambda: rename(st.session_state[f"name-{key}"]))
        st.text_input("Name", name, max_chars=LONGEST_NAME, key=f"name-{key}", on_change=renamed)
        sure = st.checkbox(f"I want to delete {what}", key=f"sure-{key}")
        deleted = reported("Nothing was deleted.")(delete)
        st.button("Delete", f"delete-{key}", icon=":material/delete:", disabled=not sure, on_click=deleted)
