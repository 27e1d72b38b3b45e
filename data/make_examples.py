"""Writes the template and the example workbooks. All their data is made up: python -m data.make_examples"""

import random
from datetime import datetime
from itertools import permutations
from pathlib import Path

from solver import Changeover, Downtime, Lot, Oven, Shop
from solver.sheets.writing.book import Book
from solver.sheets.writing.inputs import add_shop
from solver.sheets.writing.template import template_workbook

MONDAY = datetime(2027, 3, 1, 6)


def burn_in_floor(draw: random.Random) -> Shop:
    """A week on four ovens. Sizes are boards."""
    recipes = {
        "125 °C dynamic": (12, 16),
        "125 °C static": (8, 10, 12),
        "150 °C stress": (6, 8),
        "85 °C soak": (20, 24),
    }
    lots = []
    for number in range(120):
        recipe = draw.choices(list(recipes), (4, 3, 2, 1))[0]
        time, release = draw.choice(recipes[recipe]), draw.choice((0, 0, 0, 8, 16, 24, 32, 48, 56, 72))
        lots.append(
            Lot(
                f"B{4100 + number}",
                time,
                size=draw.randint(4, 20),
                max_oven_time=time + 2 if recipe == "150 °C stress" else None,
                release=release,
                due=8 * ((release + time + draw.randint(12, 52)) // 8),
                weight=draw.choices((1, 2, 5), (6, 3, 1))[0],
                recipe=recipe,
                ovens=("Oven 1", "Oven 2") if recipe == "150 °C stress" else (),
                extras={"Part": f"{draw.choice(('MCU', 'PMIC', 'SRAM', 'ADC'))}-{draw.randint(10, 99)}"},
            )
        )
    ovens = [
        Oven("Oven 1", 64, 1, 0, "150 °C stress"),
        Oven("Oven 2", 48, 1, 2, "125 °C static"),
        Oven("Oven 3", 48, 1, 0, "125 °C dynamic"),
        Oven("Oven 4", 32, 0.5, 5, "85 °C soak"),
    ]
    heat = {recipe: int(recipe.split()[0]) for recipe in recipes}
    changes = [
        Changeover(a, b, 2 if heat[a] > heat[b] else 1 if heat[a] < heat[b] else 0.5) for a, b in permutations(heat, 2)
    ]
    return Shop(
        lots,
        ovens,
        [Downtime("Oven 2", 50, 58), Downtime("Oven 4", 74, 86)],
        changes,
        MONDAY,
        objective="weighted-tardiness",
    )


def heat_treatment(draw: random.Random) -> Shop:
    """Two furnaces, then a press that must take each lot within two hours. Sizes are kilograms."""
    recipes = {"Harden 850 °C": (3, 3.5, 4), "Carburise 930 °C": (6, 7), "Solution 540 °C": (2, 2.5)}
    lots = []
    for number in range(45):
        recipe = draw.choice(list(recipes))
        part = draw.choice(("Gear", "Shaft", "Ring", "Bracket"))
        size, press = 10 * draw.randint(8, 32), draw.choice((0.25, 0.5, 0.75, 1))
        time = draw.choice(recipes[recipe])
        lots.append(
            Lot(f"H-{701 + number}", time, size, recipe=recipe, finishing_time=press, max_wait=2, extras={"Part": part})
        )
    ovens = [Oven("Furnace A", 900, 0.5), Oven("Furnace B", 600, 0.5)]
    changes = [Changeover(a, b, 1 if "Solution" in a + b else 0.5) for a, b in permutations(recipes, 2)]
    return Shop(lots, ovens, (), changes, MONDAY, objective="two-stage")


def curing_oven(draw: random.Random) -> Shop:
    lots = [Lot(f"C{number:03}", 5 * draw.randint(3, 24), draw.randint(1, 8)) for number in range(1, 41)]
    return Shop(lots, [Oven("Curing oven", 16)], plan_start=MONDAY, time_unit="minutes", objective="total-completion")


def one_shipment(draw: random.Random) -> Shop:
    lots = [Lot(f"W{number:03}", draw.randint(2, 12), draw.randint(4, 24), due=106) for number in range(1, 37)]
    return Shop(lots, [Oven("Wafer oven", 40)], plan_start=MONDAY, objective="earliness-tardiness")


def rush_orders(draw: random.Random) -> Shop:
    lots = []
    for number in range(1, 17):
        time, release = draw.randint(4, 24), draw.randint(0, 24)
        due = release + time + draw.randint(4, 30)
        lots.append(
            Lot(f"R{number:02}", time, draw.randint(3, 24), release=release, due=due, weight=draw.randint(1, 9))
        )
    return Shop(lots, [Oven("Test oven", 40)], plan_start=MONDAY, objective="makespan-tardiness")


EXAMPLES = {
    "burn-in-floor": burn_in_floor,
    "heat-treatment": heat_treatment,
    "curing-oven": curing_oven,
    "one-shipment": one_shipment,
    "rush-orders": rush_orders,
}


def main() -> None:
    folder = Path(__file__).parent
    (folder / "template.xlsx").write_bytes(template_workbook())
    for name, make in EXAMPLES.items():
        book = Book()
        add_shop(book, make(random.Random(name)))
        book.table("Guide", ["About this example"], [["All data in this workbook is made up."]])
        (folder / f"{name}.xlsx").write_bytes(book.content())


if __name__ == "__main__":
    main()
