"""A shop with shifts, baskets, costs and split orders, and a plan for it that is made by hand."""

from dataclasses import replace
from datetime import datetime, time

from solver import Batch, Changeover, Lot, Oven, Plan, Recipe, Result, Shift, Shop, Unplanned, check_plan
from solver.checking.measures import measured
from solver.model.claims import settled
from solver.model.objectives import OBJECTIVES

TOO_LATE = "No plan can hold it: its Load by lies before the first shift."
NO_ROOM = "No plan was found that holds it."

SHOP = Shop(
    lots=[
        Lot("Spar", size=60, due=5, recipe="Epoxy", amounts={"Baskets": 2, "Temperature": 180}, load_by=2),
        Lot("Rib", size=30, due=4, recipe="Epoxy", amounts={"Baskets": 1, "Temperature": 120}, late_fee=50),
        Lot("Skin", size=250, due=20, weight=5, recipe="Phenolic", split_size=100, extras={"Customer": "Ash"}),
        Lot("Stale", size=10, recipe="Epoxy", load_by=-1),
    ],
    ovens=[
        Oven("Big", 100, load_time=1, max_lots=3, limits={"Baskets": 4, "Temperature": 200}, running_cost=10),
        Oven("Small", 50),
    ],
    changeovers=[Changeover("*", "Phenolic", 2, cost=30)],
    recipes=[Recipe("Epoxy", oven_time=4), Recipe("Phenolic", oven_time=5)],
    shifts=[Shift(time(6), time(22), days=(0, 1, 2, 3, 4))],
    plan_start=datetime(2027, 3, 5, 6),  # a Friday
)
# The third batch of the oven Big is done at hour 19, on Friday night, and comes out on Monday.
PLAN = Plan(
    batches=(
        Batch("Big", 0, 5, ("Spar", "Rib")),
        Batch("Small", 0, 5, ("Skin/3",)),
        Batch("Big", 7, 13, ("Skin/1",)),
        Batch("Big", 13, 72, ("Skin/2",)),
    ),
    unplanned=(Unplanned("Stale", TOO_LATE),),
)
NOTHING_PLANNED = Plan((), unplanned=tuple(Unplanned(name, NO_ROOM) for name in SHOP.lot))
LACKS_A_PART = replace(PLAN, batches=PLAN.batches[:-1], unplanned=(*PLAN.unplanned, Unplanned("Skin/2", NO_ROOM)))


def result_of(plan=PLAN, objective="running-cost", shop=SHOP):
    assert check_plan(shop, plan, objective) == []
    bounds = dict.fromkeys(OBJECTIVES[objective].measures, 0)
    return settled(Result(shop, objective, "hand", "feasible", 0, (measured(shop, plan),), bounds))
