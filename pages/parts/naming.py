"""Renaming and deleting."""

from collections.abc import Callable

import streamlit as st

from pages.parts.state import store
from pages.parts.trouble import reported
from solver.saved import SavedPlan, SavedShop


def plan_menu(plan: SavedPlan) -> None:
    rename, delete = lambda name: store().rename_plan(plan, name), lambda: store().delete_plan(plan.id)
    _menu(f"plan{plan.id}", plan.name, rename, delete, "this plan")


def shop_menu(shop: SavedShop) -> None:
    rename, delete = lambda name: store().rename_shop(shop.id, name), lambda: store().delete_shop(shop.id)
    _menu(f"shop{shop.id}", shop.name, rename, delete, "this shop and all its plans")


def _menu(key: str, name: str, rename: Callable[[str], None], delete: Callable[[], None], what: str) -> None:
    key += name
    with st.popover("More", key=f"menu-{key}"):
        renamed = reported("The name stays.")(lambda: rename(st.session_state[f"name-{key}"]))
        st.text_input("Name", name, 80, key=f"name-{key}", on_change=renamed)
        sure = st.checkbox(f"I want to delete {what}", key=f"sure-{key}")
        deleted = reported("Nothing was deleted.")(delete)
        st.button("Delete", f"delete-{key}", icon=":material/delete:", disabled=not sure, on_click=deleted)
