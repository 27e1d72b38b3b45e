"""What surrounds every page."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from pages.parts.state import services, shop_picker
from pages.parts.text import literal
from pages.parts.trouble import reported, standing_warnings
from solver import InputError
from solver.saved import SavedShop

FOLDER = Path(__file__).parents[1]
PAGES = {"shop": ":material/factory:", "plan": ":material/view_timeline:", "compare": ":material/compare_arrows:"}


def page(name: str) -> StreamlitPage:
    return st.Page(
        FOLDER / f"{name}.py",
        title=name.capitalize(),
        icon=PAGES[name],
        default=name == "shop",
        url_path="home" if name == "shop" else name,
    )


def navigate() -> None:
    st.set_page_config(page_title="Ovenplan", page_icon=str(FOLDER / "parts" / "icon.svg"), layout="wide")
    st.logo(FOLDER / "parts" / "logo.svg", size="large")
    alias = st.Page(FOLDER / "shop.py", title="Shop", visibility="hidden")  # the default page has no /shop
    current = st.navigation([*map(page, PAGES), alias], position="top")
    try:
        services()
    except InputError as error:
        st.error(literal(str(error)))
        st.stop()
    st.session_state["framed"] = True
    with st.container():
        standing_warnings()
    with reported():
        current.run()


def enter() -> None:
    """On a fresh server Streamlit runs a linked page without app.py. Once it has seen a navigation, it stops."""
    if not st.session_state.get("framed"):
        navigate()
        st.stop()


def required_shop() -> SavedShop:
    if not (saved := shop_picker()):
        st.info("There is no shop yet.")
        st.page_link(page("shop"), label="Open a shop")
        st.stop()
    return saved
