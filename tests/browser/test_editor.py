from datetime import date

from playwright.sync_api import expect

from solver import DayOff, read_shop
from solver.saved.store import Store
from tests.support.books import OVENS, ROOT, book
from tests.support.dashboard import press, settle, type_in_cell, upload


def saved_shop(server):
    store = Store(server.folder)
    return store.shop(store.shops()[0])


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def test_an_oversize_lot_is_split_and_a_further_capacity_added(page, server):
    page.goto(server.url)
    upload(page, book(Lots=[["Lot", "Oven time", "Size"], ["a", 1, 25]], Ovens=OVENS))
    press(page, "Split the lots that fit no oven")
    press(page, "Open this shop")
    expect(page.get_by_text("1 lot split into 3 parts")).to_be_visible()
    press(page, "Add a capacity")
    page.get_by_label("What else limits a batch?").fill("baskets")
    press(page, "Add the columns")
    type_in_cell(page, "edit-lots", "5", x=300)
    open_tab(page, "Ovens")
    type_in_cell(page, "edit-ovens", "4", x=230)
    press(page, "Save changes")
    shop = saved_shop(server)
    assert (shop.lots[0].split_size, shop.lots[0].amounts, shop.ovens[0].limits) == (10, {"Baskets": 5}, {"Baskets": 4})


def test_shifts_and_days_off_are_edited(page, server):
    page.goto(server.url)
    press(page, "Two-shift curing")
    open_tab(page, "Shifts")
    type_in_cell(page, "edit-shifts", "Mon-Sat", x=80)
    open_tab(page, "Days off")
    type_in_cell(page, "edit-days_off", "2027-03-05", x=80)
    press(page, "Save changes")
    shop = saved_shop(server)
    assert (shop.shifts[0].days, shop.days_off) == ((0, 1, 2, 3, 4, 5), (DayOff(date(2027, 3, 5)),))
    assert shop.ovens == read_shop(ROOT / "data" / "two-shift-curing.xlsx").ovens
