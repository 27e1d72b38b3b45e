from dataclasses import replace

import pytest

from solver import Batch, Changeover, Downtime, Finishing, InputError, Lot, Oven, Plan, Shop, check_plan
from solver.checking.measures import measured

SHOP = Shop(
    [
        Lot("a", 4, 3, max_oven_time=5, due=5, weight=2, recipe="x", finishing_time=2, max_wait=1),
        Lot("b", 5, 3, release=1, due=9, earliness_weight=3, recipe="x", ovens=("A",)),
        Lot("c", 6, 5, recipe="y", finishing_time=1),
    ],
    [Oven("A", 6, load_time=1, current_recipe="x"), Oven("B", 8, available_from=2)],
    [Downtime("A", 16, 20)],
    [Changeover("x", "y", 2)],
)
FIRST, SECOND = Batch("A", 1, 7, ("a", "b")), Batch("A", 9, 16, ("c",))
TURNS = Finishing("a", 8, 10), Finishing("c", 16, 17)


def test_a_plan_that_touches_every_limit_is_valid_and_measured():
    plan = Plan((FIRST, SECOND), TURNS)
    assert check_plan(SHOP, plan, "two-stage") == []
    measures = measured(SHOP, plan).measures
    assert (measures["makespan"], measures["total_completion"]) == (17, 2 * 7 + 7 + 16)
    assert (measures["weighted_tardiness"], measures["earliness_tardiness"]) == (2 * 2, 2 * 2 + 3 * 2)


@pytest.mark.parametrize(
    ("batches", "words"),
    [
        ([FIRST], "c is in 0 batches"),
        ([FIRST, SECOND, Batch("B", 2, 8, ("c",))], "c is in 2 batches"),
        ([FIRST, replace(SECOND, oven="Z")], "no oven Z"),
        ([FIRST, SECOND, Batch("B", 2, 3, ())], "is empty"),
        ([Batch("A", 0, 6, ("a", "b")), SECOND], "before lot b is released"),
        ([FIRST, Batch("A", 8, 15, ("c",))], "needs a changeover of 2 h"),
        ([FIRST, Batch("A", 10, 17, ("c",))], "overlaps the downtime"),
        ([FIRST, Batch("A", 21, 28, ("c",))], "overlaps the downtime"),
        ([FIRST, Batch("A", 9, 15, ("c",))], "must last 7 h"),
        ([FIRST, Batch("B", 1, 7, ("c",))], "not free until 2 h"),
        ([Batch("B", 2, 7, ("a", "b")), SECOND], "may only use A"),
        ([Batch("A", 1, 8, ("a", "b", "c"))], "over the oven's capacity"),
        ([Batch("A", 1, 7, ("b",)), Batch("B", 2, 8, ("a", "c"))], "mixes recipes"),
        ([Batch("A", 1, 7, ("b",)), Batch("B", 2, 8, ("a", "c"))], "Max oven time"),
    ],
)
def test_each_broken_rule_is_named(batches, words):
    assert words in " ".join(check_plan(SHOP, Plan(tuple(batches)), "makespan"))


@pytest.mark.parametrize(
    ("turns", "words"),
    [
        ([TURNS[0]], "c is finished 0 times"),
        ([Finishing("a", 9, 11), TURNS[1]], "over its Max wait"),
        ([Finishing("a", 6, 8), TURNS[1]], "before it leaves"),
        ([Finishing("a", 8, 9), TURNS[1]], "needs 2 h"),
        ([TURNS[0], Finishing("c", 9, 10)], "station is not free"),
    ],
)
def test_each_broken_rule_of_the_station_is_named(turns, words):
    assert words in " ".join(check_plan(SHOP, Plan((FIRST, SECOND), tuple(turns)), "two-stage"))


def test_a_shop_reports_all_its_faults_at_once():
    lots = [Lot("a", 0), Lot("a", 1, size=9), Lot("b", 2, max_oven_time=1, ovens=("Z",), due=float("nan"))]
    with pytest.raises(InputError) as refused:
        Shop(lots, [Oven("A", 5)], [Downtime("A", 3, 2)])
    assert {(fault.table, fault.row, fault.field) for fault in refused.value.faults} == {
        ("lots", 0, "oven_time"),
        ("lots", 1, "name"),
        ("lots", 1, "size"),
        ("lots", 2, "max_oven_time"),
        ("lots", 2, "ovens"),
        ("lots", 2, "due"),
        ("downtime", 0, "end"),
    }
