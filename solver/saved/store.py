"""Shops and plans in SQLite. Every change is one transaction, so a killed server loses nothing saved.

Opening and reading never write. Whatever goes wrong with the file is raised as a `StoreError`.
"""

import hashlib
import os
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from platformdirs import user_data_path

from solver.model import Result, Shop
from solver.saved.codec import result_from, result_json, shop_from, shop_json
from solver.saved.faults import DAMAGED, READ_ONLY, StoreError, store_error
from solver.tables import InputError

FORMAT = 1
SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS contents (digest TEXT PRIMARY KEY, json TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS shops (
    id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, version INTEGER NOT NULL, digest TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS plans (
    id INTEGER PRIMARY KEY AUTOINCREMENT, shop INTEGER NOT NULL REFERENCES shops ON DELETE CASCADE,
    version INTEGER NOT NULL, name TEXT NOT NULL, made TEXT NOT NULL, previous INTEGER,
    listed INTEGER NOT NULL DEFAULT 1, digest TEXT NOT NULL, json TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS memos (key TEXT PRIMARY KEY, value TEXT NOT NULL);
PRAGMA user_version = {FORMAT};
COMMIT;
"""


@dataclass(frozen=True)
class SavedShop:
    id: int
    name: str
    version: int  # counts its edits
    digest: str


@dataclass(frozen=True)
class SavedPlan:
    id: int
    shop: int
    version: int  # of the shop, when the plan was made
    name: str
    made: str
    previous: int | None  # the plan that it was adjusted from by hand


Saved = TypeVar("Saved", SavedShop, SavedPlan)

SHOP = "SELECT id, name, version, digest FROM shops"
PLAN = "SELECT id, shop, version, name, made, previous FROM plans"
SECONDS_TO_WAIT_FOR_A_LOCK = 30
# SQLite checks how its pages link up, but not what a row holds. These come of decoding a damaged one.
GARBLED = (ValueError, TypeError, LookupError, AttributeError)


def data_folder() -> Path:
    return Path(os.environ.get("OVENPLAN_DATA") or user_data_path("ovenplan", appauthor=False))


class Store:
    def __init__(self, folder: Path) -> None:
        self.path = folder / "ovenplan.sqlite"
        self._content = lru_cache(maxsize=16)(self._load_content)
        self._result = lru_cache(maxsize=16)(lambda digest, text: result_from(text, self._content(digest)))
        with self._open("opened") as db:
            version = db.execute("PRAGMA user_version").fetchone()[0]
            if version > FORMAT:
                raise InputError(f"A newer Ovenplan saved the work in {self.path}; update to open it.")
            if version < FORMAT:
                db.executescript(SCHEMA)

    def warning(self) -> str | None:
        """Why the lists of shops and plans are incomplete, or why nothing can be saved."""
        try:
            self._rows(_saved_shop, SHOP)
            self._rows(_saved_plan, PLAN)
        except StoreError as error:
            return f"Shops or plans may be missing. {error}"
        if not (os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK)):
            return f"You can view, plan and download. {StoreError(self.path, 'changed', READ_ONLY)}"
        return None

    def shops(self) -> list[SavedShop]:
        """The newest first. Of a damaged file, those that can be read."""
        return self._listing("shops", _saved_shop, f"{SHOP} WHERE TRUE")

    def shop(self, saved: SavedShop) -> Shop:
        return self._content(saved.digest)

    def add_shop(self, name: str, shop: Shop) -> SavedShop:
        with self._open() as db:
            digest = _keep(db, shop)
            name = _unused(name, db.execute("SELECT name FROM shops"))
            row = db.execute("INSERT INTO shops (name, version, digest) VALUES (?, 1, ?)", (name, digest))
            return SavedShop(row.lastrowid or 0, name, 1, digest)

    def edit_shop(self, saved: SavedShop, shop: Shop) -> SavedShop:
        """The next version; or a copy, if someone else has changed or deleted the shop meanwhile."""
        with self._open() as db:
            digest = _keep(db, shop)
            query = "UPDATE shops SET version = version + 1, digest = ? WHERE id = ? AND version = ?"
            if db.execute(query, (digest, saved.id, saved.version)).rowcount:
                return SavedShop(saved.id, saved.name, saved.version + 1, digest)
        return self.add_shop(saved.name, shop)

    def rename_shop(self, shop: int, name: str) -> None:
        with self._open() as db:
            name = _unused(name, db.execute("SELECT name FROM shops WHERE id != ?", (shop,)).fetchall())
            db.execute("UPDATE shops SET name = ? WHERE id = ?", (name, shop))

    def delete_shop(self, shop: int) -> None:
        with self._open() as db:
            db.execute("DELETE FROM shops WHERE id = ?", (shop,))
            _sweep(db)

    def plans(self, shop: int | None = None) -> list[SavedPlan]:
        """The newest first, without the steps on the way to an adjusted plan, and any that are lost to damage."""
        return self._listing("plans", _saved_plan, f"{PLAN} WHERE listed AND shop = coalesce(?, shop)", shop)

    def plan(self, plan: int) -> SavedPlan | None:
        return next(iter(self._rows(_saved_plan, f"{PLAN} WHERE id = ?", plan)), None)

    def result(self, plan: int) -> Result | None:
        with self._reading() as db:
            row = db.execute("SELECT digest, json FROM plans WHERE id = ?", (plan,)).fetchone()
            return self._result(*row) if row else None

    def add_plan(self, shop: int, version: int, name: str, result: Result, previous: SavedPlan | None = None) -> int:
        """A further adjustment takes the place of the last in the list; the plan it all began with stays."""
        with self._open() as db:
            digest = _keep(db, result.shop)
            if previous and previous.previous:
                db.execute("UPDATE plans SET listed = 0 WHERE id = ?", (previous.id,))
            name = _unused(name, db.execute("SELECT name FROM plans WHERE listed AND shop = ?", (shop,)))
            made = datetime.now().isoformat(" ", "minutes")
            values = shop, version, name, made, previous.id if previous else None, digest, result_json(result)
            query = "INSERT INTO plans (shop, version, name, made, previous, digest, json) VALUES (?,?,?,?,?,?,?)"
            return db.execute(query, values).lastrowid or 0

    def update_plan(self, plan: int, result: Result) -> None:
        with self._open() as db:
            db.execute("UPDATE plans SET json = ? WHERE id = ?", (result_json(result), plan))

    def undo(self, plan: SavedPlan) -> None:
        with self._open() as db:
            db.execute("UPDATE plans SET listed = (id = ?) WHERE id IN (?, ?)", (plan.previous, plan.previous, plan.id))

    def rename_plan(self, plan: SavedPlan, name: str) -> None:
        with self._open() as db:
            others = db.execute("SELECT name FROM plans WHERE listed AND shop = ? AND id != ?", (plan.shop, plan.id))
            db.execute("UPDATE plans SET name = ? WHERE id = ?", (_unused(name, others), plan.id))

    def delete_plan(self, plan: int) -> None:
        with self._open() as db:
            db.execute("DELETE FROM plans WHERE id = ?", (plan,))
            _sweep(db)

    def memo(self, key: str) -> str | None:
        with self._reading() as db:
            row = db.execute("SELECT value FROM memos WHERE key = ?", (key,)).fetchone()
        return row[0] if row else None

    def remember(self, key: str, value: str) -> None:
        with self._open() as db:
            db.execute("INSERT OR REPLACE INTO memos VALUES (?, ?)", (key, value))

    @contextmanager
    def _open(self, action: str = "changed") -> Iterator[sqlite3.Connection]:
        """One transaction. `action` says in an error what could not be done."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=SECONDS_TO_WAIT_FOR_A_LOCK)) as db, db:
                # Python's own decoding would fail with the whole of a damaged row in its message.
                db.text_factory = bytes.decode
                db.execute("PRAGMA foreign_keys = ON")
                yield db
        except (OSError, sqlite3.Error, UnicodeDecodeError) as error:
            raise store_error(self.path, action, error) from error

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        try:
            with self._open("read") as db:
                yield db
        except StoreError:
            raise
        except GARBLED as error:
            raise StoreError(self.path, "read", DAMAGED) from error

    def _rows(self, make: Callable[..., Saved], query: str, *values: Any) -> list[Saved]:
        with self._reading() as db:
            return [make(*row) for row in db.execute(query, values)]

    def _listing(self, table: str, make: Callable[..., Saved], query: str, *values: Any) -> list[Saved]:
        """A scan ends at the first damaged page, but a look-up by id still reaches the rows on all the others."""
        try:
            return self._rows(make, f"{query} ORDER BY id DESC", *values)
        except StoreError as error:
            if error.cause != DAMAGED:
                raise
        found = []
        with self._reading() as db:
            (last,) = db.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = ?", (table,)).fetchone()
            for number in range(last or 0, 0, -1):
                with suppress(sqlite3.DatabaseError, *GARBLED):
                    found += [make(*row) for row in db.execute(f"{query} AND id = ?", (*values, number))]
        return found

    def _load_content(self, digest: str) -> Shop:
        with self._reading() as db:
            (text,) = db.execute("SELECT json FROM contents WHERE digest = ?", (digest,)).fetchone()
            if _digest(text) != digest:
                raise StoreError(self.path, "read", DAMAGED)
            return shop_from(text)


def _saved_shop(id: int, name: str, version: int, digest: str) -> SavedShop:
    """Raises one of `GARBLED` if the row is not a shop's."""
    return SavedShop(id, str(name), int(version), digest)


def _saved_plan(id: int, shop: int, version: int, name: str, made: str, previous: int | None) -> SavedPlan:
    """Raises one of `GARBLED` if the row is not a plan's."""
    datetime.fromisoformat(made)
    return SavedPlan(id, int(shop), int(version), str(name), made, previous)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _keep(db: sqlite3.Connection, shop: Shop) -> str:
    """Stores the shop once. A stored copy that differs is garbled, and is mended."""
    text = shop_json(shop)
    digest = _digest(text)
    mend = "ON CONFLICT (digest) DO UPDATE SET json = excluded.json WHERE json != excluded.json"
    db.execute(f"INSERT INTO contents VALUES (?, ?) {mend}", (digest, text))
    return digest


def _sweep(db: sqlite3.Connection) -> None:
    """Deletes the steps that no undo can reach, and the contents that nothing refers to."""
    unreached = "NOT listed AND id NOT IN (SELECT previous FROM plans WHERE previous IS NOT NULL)"
    while db.execute(f"DELETE FROM plans WHERE {unreached}").rowcount:
        pass
    db.execute("DELETE FROM contents WHERE digest NOT IN (SELECT digest FROM shops UNION SELECT digest FROM plans)")


def _unused(name: str, rows: Iterable[tuple[str]]) -> str:
    taken, name = {row[0] for row in rows}, name.strip()[:80] or "Unnamed"
    numbered = (f"{name} ({copy})" for copy in range(2, len(taken) + 3))
    return name if name not in taken else next(other for other in numbered if other not in taken)
