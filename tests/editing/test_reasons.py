"""Why a lot is late in a shop with shifts, parts and deadlines."""

import random
from datetime import date, time

import pytest
from hypothesis import given

from solver import Batch, DayOff, Downtime, Lot, Oven, Plan, Shift, check_plan
from solver.editing.reasons import Reasons
from solver.editing.soonest import soonest_batch
from tests.support.by_hand import OVEN, day_shop, plan_of
from tests.support.shops import seeds

ATTENDED = Oven("A", 2, attended=True)


@pytest.mark.parametrize(
    ("lots", "oven", "starts", "words"),
    [
        (
            [Lot("x", 2, release=10, due=20)],
            OVEN,
            [(72, "x")],
            "It waited for Monday's shift: nobody was there to load it at Fri 05 Mar 16:00.",
        ),
        (
            [Lot("x", 10, due=20)],
            OVEN,
            [(0, "x")],
            "It was done on time, at Fri 05 Mar 16:00, but nobody was there to unload it until Mon 08 Mar 06:00.",
        ),
        (
            [Lot("x", 3, due=20), Lot("y", 6)],
            OVEN,
            [(0, "y"), (6, "x")],
            "It was done on time, at Fri 05 Mar 15:00, but nobody was there to unload it until Mon 08 Mar 06:00.",
        ),
        (
            [Lot("x", 3, max_oven_time=5, due=20), Lot("y", 6)],
            OVEN,
            [(0, "y"), (72, "x")],
            "It was put off until Mon 08 Mar 06:00: loaded sooner, it would have stayed in past its Max oven time of "
            "5 h, with nobody there to unload it.",
        ),
        (
            [Lot("x", 18, release=72, due=91), Lot("y", 1, max_oven_time=20)],
            OVEN,
            [(76, "x", "y")],
            "It was put off until Mon 08 Mar 10:00: loaded sooner, lot y would have stayed in past its Max oven time",
        ),
        (
            [Lot("x", 3, due=20), Lot("y", 6)],
            ATTENDED,
            [(0, "y"), (72, "x")],
            "It waited for Monday's shift: A must be attended, and its 3 h were too long for the rest of the shift at "
            "Fri 05 Mar 12:00.",
        ),
        (
            [Lot("x", 2, release=10, due=20)],
            OVEN,
            [(96, "x")],
            "Even alone, the shifts let it be out no sooner than Mon 08 Mar 08:00.",
        ),
        (
            [Lot("x", 10, due=9)],
            OVEN,
            [(0, "x")],
            "It could not be on time even alone: the soonest it can be out is Mon",
        ),
        ([Lot("x", 2, due=20), Lot("y", 10)], OVEN, [(0, "x", "y")], "It went in on time, but shares its batch with"),
        (
            [Lot("x", 2, due=20), Lot("y", 10)],
            OVEN,
            [(0, "y"), (72, "x")],
            "Until it was due, its ovens were busy with A #1, or had nobody there.",
        ),
        ([Lot("x", 2, due=20)], OVEN, [(72 + 24, "x")], "It runs in A #1. A is idle for long enough"),
        (
            [Lot("x", 2, 4, due=3, split_size=2)],
            OVEN,
            [(0, "x/2"), (2, "x/1")],
            "Its last part is x/1. Until it was due, its ovens were busy with A #1.",
        ),
        ([Lot("x", 2, 4, due=1, split_size=2)], OVEN, [(0, "x/1")], "Its last planned part is x/1. It could not"),
    ],
)
def test_a_late_lot_gets_its_true_reason(lots, oven, starts, words):
    shop = day_shop(lots, oven)
    plan = plan_of(shop, *(("A", *start) for start in starts))
    assert Reasons(shop, plan).why_late(lots[0]).startswith(words)


def test_an_idle_oven_that_a_deadline_rules_out_is_not_blamed():
    lots = [Lot("x", 2, due=3), Lot("y", 2)]
    shop = day_shop(lots, OVEN, Oven("B", 1, available_until=1))
    assert "busy with A #1." in Reasons(shop, plan_of(shop, ("A", 0, "y"), ("A", 2, "x"))).why_late(lots[0])
    lots = [Lot("x", 2, due=6, load_by=2), Lot("y", 2)]
    shop = day_shop(lots, Oven("A", 1, load_time=5), Oven("B", 1, available_from=3))
    assert "soonest it can be out is Fri 05 Mar 13:00" in Reasons(shop, plan_of(shop, ("A", 0, "x"))).why_late(lots[0])


@given(seed=seeds)
def test_the_soonest_start_is_the_first_that_the_checker_allows(seed):
    draw = random.Random(seed)
    shifts = [
        Shift(time(draw.randrange(24)), time(draw.randrange(24)), tuple(draw.sample(range(7), draw.randint(1, 7))))
        for _ in range(draw.randint(1, 2))
    ]
    cycle = draw.randint(1, 20)
    lot = Lot("x", cycle, max_oven_time=draw.choice((None, cycle + draw.randint(0, 6))), release=draw.randint(0, 60))
    stops = [(start, start + draw.choice((0, 3, 20))) for start in draw.sample(range(120), 3)]
    shop = day_shop(
        [lot],
        Oven("A", 1, load_time=draw.randint(0, 1), attended=draw.random() < 0.3),
        shifts=shifts,
        days_off=[DayOff(date(2027, 3, draw.randint(5, 12)))],
        downtime=[Downtime("A", *stop) for stop in stops],
    )
    tries = (Batch("A", start, shop.batch_end("A", start, ["x"]), ("x",)) for start in range(600))
    first = next((batch for batch in tries if not check_plan(shop, Plan((batch,)), "makespan")), None)
    assert soonest_batch(shop, "A", ("x",), lot.release, stops) == first
