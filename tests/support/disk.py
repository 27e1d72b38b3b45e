"""Faults of the file of saved work, made so that SQLite itself meets them, whoever runs the tests."""

import sqlite3
import time
from contextlib import closing

import pytest

PAGE = 4096  # bytes
WRITE_VERSION = 18  # a byte of the header; SQLite only reads a file in which it is above 2


def set_read_only(path, read_only=True):
    with path.open("r+b") as file:
        file.seek(WRITE_VERSION)
        file.write(bytes([3 if read_only else 1]))


def fill_disk(patch):
    """The file cannot grow until the patch is undone."""
    connect = sqlite3.connect

    def cramped(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA max_page_count = 1")  # raised to the present size
        return db

    patch.setattr(sqlite3, "connect", cramped)


def overwrite_page(path, number, filler=b"\xff"):
    """Pages count from 0."""
    with path.open("r+b") as file:
        file.seek(number * PAGE)
        file.write(filler * PAGE)


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def wait_for(condition):
    for _ in range(9000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")
