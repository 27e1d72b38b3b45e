"""Shifts, further limits, the recipe book, parts, costs and unplanned lots in the plain model and its checker."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest
from hypothesis import given

from solver import (
    Batch,
    Changeover,
    DayOff,
    Downtime,
    Finishing,
    InputError,
    Lot,
    Oven,
    PartPin,
    Plan,
    Recipe,
    Shift,
    Shop,
    Unplanned,
    check_plan,
    solve,
)
from solver.checking.measures import costs_of, measured
from tests.support import brute
from tests.support.shops import real_shop, seeds

MONDAY = datetime(2027, 3, 1, 6)
WEEKDAYS = (0, 1, 2, 3, 4)
TWO_SHIFTS = [Shift(time(6), time(14), WEEKDAYS), Shift(time(14), time(22), WEEKDAYS)]  # hours 0 to 16 of each day


def staffed_shop(*lots, oven=None, **more):
    return Shop(lots, [oven or Oven("A", 10)], plan_start=MONDAY, shifts=TWO_SHIFTS, **more)


def broken(shop, start, end, objective="makespan"):
    return " ".join(check_plan(shop, Plan((Batch("A", start, end, tuple(shop.lot)),)), objective))


@given(seeds)
def test_staffed_time_against_going_through_the_hours(seed):
    shop = real_shop(seed, 2)
    for owner in (None, *shop.oven):
        staffing = shop.staffing(owner)
        for hour in range(-5, 200, 3):
            assert staffing.covers(hour, hour + 4) == brute.staffed(shop, owner, hour, hour + 4)
            later = next(each for each in range(hour, 999) if brute.staffed(shop, owner, each, each))
            assert staffing.next_staffed(hour) == later


@pytest.mark.parametrize(
    ("lot", "oven", "start", "end", "words"),
    [
        ({}, {}, 16, 24, ""),  # loaded at the very end of the shift, and out in the morning
        ({}, {}, 4 * 24 + 15, 7 * 24, ""),  # over the weekend
        ({}, {"attended": True}, 5, 11, ""),  # shifts that touch are one stretch
        ({}, {}, 12, 18, "nobody is there until Tue 02 Mar 06:00"),
        ({}, {}, 18, 24, "starts when nobody is there"),
        ({}, {"attended": True}, 12, 24, "must be attended"),
        ({"max_oven_time": 11}, {}, 12, 24, "in for 12 h, over its Max oven time of 11 h"),
        ({"max_oven_time": 11}, {"load_time": 1}, 12, 24, ""),
        ({"load_by": 4}, {}, 5, 11, "must be loaded, by Mon 01 Mar 10:00"),
        ({}, {"available_until": 20}, 12, 24, "available only until"),
    ],
)
def test_each_rule_on_time_is_named(lot, oven, start, end, words):
    message = broken(staffed_shop(Lot("a", 6, **lot), oven=Oven("A", 10, **oven)), start, end)
    assert words in message and bool(words) == bool(message)


@pytest.mark.parametrize(
    ("oven", "recipe", "words"),
    [
        ({"max_lots": 2, "limits": {"Baskets": 5, "Cure temperature": 180}}, Recipe("x", capacity=4), ""),
        ({"max_lots": 1}, Recipe("x"), "Max lots of 1"),
        ({"limits": {"Baskets": 4}}, Recipe("x"), "needs 5 of Baskets"),
        ({"limits": {"Cure temperature": 170}}, Recipe("x"), "lot b, whose Cure temperature of 180"),
        ({}, Recipe("x", capacity=3), "capacity of 3 for this recipe"),
        ({}, Recipe("x", "B"), "does not run"),
    ],
)
def test_each_rule_on_a_load_is_named(oven, recipe, words):
    lots = [
        Lot("a", 1, 2, recipe="x", amounts={"Baskets": 2, "Cure temperature": 150}),
        Lot("b", 1, 2, recipe="x", amounts={"Baskets": 3, "Cure temperature": 180}),
    ]
    message = broken(Shop(lots, [Oven("A", 10, **oven), Oven("B", 10)], recipes=[recipe]), 0, 1)
    assert words in message and bool(words) == bool(message)


def test_nothing_runs_across_a_downtime_of_no_length_and_a_turn_needs_one_stretch():
    shop = Shop([Lot("a", 2)], [Oven("A", 1)], [Downtime("A", 3, 3)])
    assert [bool(broken(shop, start, start + 2)) for start in (1, 2, 3)] == [False, True, False]
    shop = staffed_shop(Lot("a", 2, finishing_time=3))
    plans = [Plan((Batch("A", 0, 2, ("a",)),), (Finishing("a", start, start + 3),)) for start in (13, 14)]
    assert [len(check_plan(shop, plan, "two-stage")) for plan in plans] == [0, 1]


def test_an_ovens_row_goes_over_the_general_one_cell_by_cell_and_a_lots_own_time_over_both():
    lots = [Lot("book", recipe="x"), Lot("own", 1, recipe="x")]
    book = [Recipe("x", None, 5, 4), Recipe("x", "B", 7)]
    shop = Shop(lots, [Oven("A", 9), Oven("B", 9)], recipes=book)
    assert [shop.oven_time(lot, oven) for lot in lots for oven in "AB"] == [5, 7, 1, 1]
    assert [shop.capacity(recipe, "B") for recipe in "xy"] == [4, 9]


def test_the_most_exact_changeover_wins_and_a_wildcard_is_for_other_recipes():
    rows = [Changeover("any", "*", 1), Changeover("*", "y", 2), Changeover("x", "*", 3), Changeover("x", "z", 4)]
    shop = Shop([Lot(name, 1, recipe=name) for name in "xyz"], [Oven("A", 1)], (), rows)
    assert [shop.changeover(*pair) for pair in ("yz", "zy", "xy", "xz", "xx")] == [1, 2, 3, 4, 0]
    assert shop.changeover(None, "y") == 0
    named = replace(shop, lots=[*shop.lots, Lot("odd", 1, recipe="any")])
    assert (named.changeover("y", "z"), named.changeover("any", "z")) == (0, 1)


def test_parts_share_weights_fee_and_amounts_and_the_order_is_done_with_its_last():
    amounts = {"Baskets": 5, "Power": 2.5, "Temperature": 180}
    order = Lot("a", 2, 25, due=3, weight=5, late_fee=50, split_size=10, amounts=amounts)
    shop = Shop([order], [Oven("A", 20, running_cost=3)])
    assert [(part.name, part.size, part.weight, part.late_fee) for part in shop.parts] == [
        ("a/1", 10, 2, 20),
        ("a/2", 10, 2, 20),
        ("a/3", 5, 1, 10),
    ]
    assert shop.lot["a/3"].amounts == {"Baskets": 1, "Power": 0.5, "Temperature": 180}
    result = solve(shop, "running-cost", work=20)
    assert [batch.lots for batch in result.plan.batches] == [("a/1", "a/2"), ("a/3",)]
    assert costs_of(shop, result.plan) == (12, 0, 10, 1)
    assert [result.plan.measures[name] for name in ("running_cost", "late_lots", "tardiness")] == [23, 1, 1]
    assert result.shop.lots == (order,)


@pytest.mark.parametrize(
    ("lot", "more", "spot", "words"),
    [
        ({"size": 1e6, "split_size": 1}, {}, ("lots", "split_size"), "1,000,000 parts"),
        ({"size": 30, "split_size": 15}, {}, ("lots", "split_size"), "smaller Split size"),
        ({"size": 30}, {}, ("lots", "size"), "--oversize split"),
        ({"amounts": {"Baskets": 9}}, {}, ("lots", "amounts.Baskets"), "--oversize split"),
        ({"amounts": {"Baskets": -1}}, {}, ("lots", "amounts.Baskets"), "0 or more"),
        ({"oven_time": None}, {}, ("lots", "oven_time"), "Recipes gives none"),
        ({"ovens": ("A",)}, {"recipes": [Recipe("x", "B")]}, ("lots", "recipe"), "runs only in B"),
        ({}, {"recipes": [Recipe("x"), Recipe("x", "Z")]}, ("recipes", "oven"), "no oven 'Z'"),
        ({}, {"recipes": [Recipe("x", None, 1), Recipe("x", None, 2)]}, ("recipes", "name"), "two different rows"),
        ({}, {"shifts": TWO_SHIFTS}, ("shifts", "start"), "need a Plan start"),
        ({}, {"shifts": [Shift(time(6), time(7), ())], "plan_start": MONDAY}, ("shifts", "days"), "Monday"),
        ({}, {"days_off": [DayOff(date(2027, 3, 1))]}, ("days_off", "day"), "need a Plan start"),
        ({}, {"part_pins": [PartPin("a/1", "A", 0)]}, ("part_pins", "part"), "No lot is split"),
    ],
)
def test_bad_input_names_its_field(lot, more, spot, words):
    ovens = [Oven(name, 10, limits={"Baskets": 4}) for name in "AB"]
    with pytest.raises(InputError, match=words) as refused:
        Shop([replace(Lot("a", 1, recipe="x"), **lot)], ovens, **more)
    assert [(fault.table, fault.field) for fault in refused.value.faults] == [spot]


def test_a_lot_is_planned_or_listed_as_unplanned_and_measures_leave_it_out():
    shop = Shop([Lot("a", 2, due=1), Lot("b", 9, due=1)], [Oven("A", 1)])
    plan = Plan((Batch("A", 0, 2, ("a",)),), unplanned=(Unplanned("b", "no room"),))
    assert check_plan(shop, plan, "makespan") == []
    assert measured(shop, plan).measures["weighted_tardiness"] == 1
    assert (
        "second time" in check_plan(shop, replace(plan, unplanned=(*plan.unplanned, Unplanned("a", ""))), "makespan")[0]
    )


def test_a_lot_without_a_place_costs_only_itself_and_its_reason_says_how_sure_that_is():
    lots = [
        Lot("long", 17),
        Lot("past", 1, release=17, load_by=20),
        Lot("x", 2, 10, load_by=1),
        Lot("y", 3, 10, load_by=1),
    ]
    result = solve(staffed_shop(*lots, oven=Oven("A", 10, attended=True)), "makespan", work=10)
    assert (result.status, result.bounds, result.value()) == ("partial", {"makespan": 0}, 2)
    reasons = {entry.lot: entry.reason for entry in result.plan.unplanned}
    assert reasons["long"].startswith("No plan can hold it") and "for all its 17 h" in reasons["long"]
    assert reasons["past"].endswith("cannot go in before Tue 02 Mar 06:00.")
    assert reasons["y"].startswith("No plan was found that holds it")
    nothing = solve(staffed_shop(lots[1]), "makespan")
    assert (nothing.status, nothing.plan.batches) == ("partial", ())


def test_a_start_is_put_off_so_that_the_lots_do_not_wait_too_long_for_the_morning():
    shop = staffed_shop(Lot("a", 6, release=11, max_oven_time=9), days_off=[DayOff(date(2027, 3, 3))])
    assert solve(shop, "makespan", work=5).plan.batches == (Batch("A", 15, 24, ("a",)),)
    tuesday = replace(shop, lots=[replace(shop.lots[0], release=35)])
    assert solve(tuesday, "makespan", work=5).plan.batches == (Batch("A", 72, 78, ("a",)),)


def test_a_far_horizon_in_minutes_needs_no_long_list_of_shifts():
    shop = staffed_shop(Lot("a", 361, release=999_000), time_unit="minutes")
    (batch,) = solve(shop, "makespan", work=5).plan.batches
    assert batch.start == shop.staffing("A").next_staffed(999_000)
