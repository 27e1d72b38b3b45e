"""The made-up shops that open with one click."""

from pathlib import Path

import streamlit as st

from pages.parts.state import open_shop, store
from pages.parts.trouble import readable_shop
from solver import read_shop

FOLDER = Path(__file__).parents[2] / "data"
EXAMPLES = {
    "Burn-in floor": "120 lots on four ovens, with recipes and downtime.",
    "Heat treatment": "Two furnaces feed a press; no lot may wait over 2 hours.",
    "Curing oven": "One oven that should get 40 lots out quickly.",
    "One shipment": "36 lots that should all be out just in time.",
    "Rush orders": "Finish soon, or keep due dates? See the trade-off.",
}


def examples() -> bool:
    """Whether one was opened."""
    st.caption("Or open an example. Their data is made up.")
    for column, (name, about) in zip(st.columns(len(EXAMPLES)), EXAMPLES.items(), strict=True):
        with column.container(border=True, height="stretch"):
            opened = st.button(name, width="stretch")
            st.caption(about)
        if opened:
            shop = read_shop(FOLDER / f"{name.lower().replace(' ', '-')}.xlsx")
            same = (saved for saved in store().shops() if (saved.name, saved.version) == (name, 1))
            saved = next((saved for saved in same if readable_shop(saved) == shop), None)
            open_shop((saved or store().add_shop(name, shop)).id)
            return True
    return False
