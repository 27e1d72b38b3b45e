"""Faults of the saved work, shown as messages while the rest of the page goes on."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.parts.state import services, store
from pages.parts.text import literal
from solver import Result, Shop
from solver.saved import SavedPlan, SavedShop, StoreError
from solver.tables import count


@contextmanager
def reported(lead: str = "") -> Iterator[None]:
    """Ends the block with a message if the store fails.

    The frame puts this around every page. Callbacks and fragments run outside it, so they need it as a decorator.
    """
    try:
        yield
    except StoreError as error:
        st.error(literal(f"{lead} {error}".strip()))


def read_shop_or_report(saved: SavedShop) -> Shop | None:
    """The shop; or None, and a message."""
    with reported(f"{saved.name} cannot be shown."):
        return store().shop(saved)
    return None


def read_result_or_report(saved: SavedPlan) -> Result | None:
    """The plan's result; or None, with a message unless it was deleted."""
    with reported(f"{saved.name} cannot be shown."):
        return store().result(saved.id)
    return None


def readable_shop(saved: SavedShop) -> Shop | None:
    """For a look through shops that the planner did not ask for, where a damaged one is passed over."""
    try:
        return store().shop(saved)
    except StoreError:
        return None


def standing_warnings() -> None:
    """What every page says for as long as it is so."""
    if unsaved := services().unsaved():
        st.warning(
            f"**{count(len(unsaved), 'plan')} not saved.** {literal(unsaved[0].save_error or '')}  \n"
            "Saving is tried again while Ovenplan runs. To be safe, download from the list on the Plan page."
        )
    if warning := store().warning():
        st.warning(literal(warning))
