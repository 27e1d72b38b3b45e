"""How long 10,000 lots take to read and to export: python -m benchmarks.reading"""

import csv
import time
from dataclasses import replace
from datetime import datetime
from io import StringIO

from benchmarks.classes import CLASSES
from solver import read_shop, solve
from solver.sheets.columns import LOTS, OVENS
from solver.sheets.writing.book import Book
from solver.sheets.writing.export import plan_workbook
from solver.sheets.writing.inputs import add_shop, table_rows


def main() -> None:
    shop = replace(CLASSES["real-tardiness"].shop(10_000), plan_start=datetime(2027, 3, 1))
    book, texts = Book(), []
    add_shop(book, shop)
    for table in (LOTS, OVENS):
        (headers, rows), text = table_rows(shop, table), StringIO()
        csv.writer(text).writerows([headers, *rows])
        texts.append((f"{table.title}.csv", text.getvalue().encode()))
    workbook, result = ("shop.xlsx", book.content()), solve(shop, "weighted-tardiness", method="dispatch")
    for name, task in (
        ("Read .xlsx", lambda: read_shop(workbook)),
        ("Read .csv", lambda: read_shop(*texts)),
        ("Export the plan", lambda: plan_workbook(result, result.plan)),
    ):
        began = time.monotonic()
        task()
        print(f"{name}: {time.monotonic() - began:.1f} s")


if __name__ == "__main__":
    main()
