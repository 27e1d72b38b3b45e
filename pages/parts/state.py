"""What a tab is looking at. It lives in the address too, so that a refresh or a link brings it back."""

import threading

import streamlit as st

from solver.saved import Job, Jobs, SavedShop, Store, data_folder, warm_up


@st.cache_resource(show_spinner=False)
def services() -> Jobs:
    jobs = Jobs(Store(data_folder()))
    threading.Thread(target=warm_up, args=(lambda: bool(jobs.active()),), daemon=True).start()
    return jobs


def store() -> Store:
    return services().store


def recall(name: str) -> str:
    value = st.session_state.setdefault(f"at.{name}", st.query_params.get(name, ""))
    if value and st.query_params.get(name) != value:
        st.query_params[name] = value
    return value


def recall_number(name: str) -> int | None:
    value = recall(name)
    return int(value) if value.isdecimal() and len(value) < 15 else None


def go_to(**places: object) -> None:
    for name, value in places.items():
        st.session_state[f"at.{name}"] = "" if value is None else str(value)
        if value is None:
            st.query_params.pop(name, None)
        else:
            st.query_params[name] = str(value)


def open_shop(shop: int | None, plan: int | None = None) -> None:
    go_to(shop=shop, plans=None, opening=None)
    open_plan(plan)


def open_plan(plan: int | None) -> None:
    go_to(plan=plan, unsaved=None, point=None, lot=None)


def open_unsaved(job: Job) -> None:
    """Once it is saved, the page shows it under its id, or as the newest plan."""
    open_plan(job.plan)
    go_to(unsaved=job.number)


def shop_picker() -> SavedShop | None:
    """The tab's shop, with a list of the others in the sidebar."""
    shops = {shop.id: shop for shop in store().shops()}
    if not shops:
        return None
    current = recall_number("shop")
    if current is None or current not in shops:
        current = next(iter(shops))
        go_to(shop=current)
    st.session_state["shop-picker"] = current
    st.sidebar.selectbox(
        "Shop",
        shops,
        format_func=lambda id: shops[id].name,
        key="shop-picker",
        on_change=lambda: open_shop(st.session_state["shop-picker"]),
    )
    return shops[current]
