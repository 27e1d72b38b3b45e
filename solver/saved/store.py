"""Shops and plans in SQLite. Every change is one transaction, so a killed server loses nothing saved."""

import hashlib
import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path

from platformdirs import user_data_path

from solver.model.faults import InputError
from solver.model.result import Result
from solver.model.shop import Shop
from solver.saved.codec import result_from, result_json, shop_from, shop_json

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


PLAN = "SELECT id, shop, version, name, made, previous FROM plans"


def data_folder() -> Path:
    return Path(os.environ.get("OVENPLAN_DATA") or user_data_path("ovenplan", appauthor=False))


class Store:
    def __init__(self, folder: Path) -> None:
        self.path = folder / "ovenplan.sqlite"
        self._content = lru_cache(maxsize=16)(self._load_content)
        self._result = lru_cache(maxsize=16)(lambda digest, text: result_from(text, self._content(digest)))
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with self._open() as db:
                if db.execute("PRAGMA user_version").fetchone()[0] > FORMAT:
                    raise InputError(f"A newer Ovenplan saved the work in {self.path}; update to open it.")
                db.executescript(SCHEMA)
        except (OSError, sqlite3.Error) as error:
            advice = "Set OVENPLAN_DATA to another folder."
            raise InputError(f"The saved work in {self.path} cannot be opened: {error}. {advice}") from error

    def shops(self) -> list[SavedShop]:
        """The newest first."""
        with self._open() as db:
            return [
                SavedShop(*row) for row in db.execute("SELECT id, name, version, digest FROM shops ORDER BY id DESC")
            ]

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
        """The newest first, without the steps on the way to an adjusted plan."""
        with self._open() as db:
            rows = db.execute(f"{PLAN} WHERE listed AND shop = coalesce(?, shop) ORDER BY id DESC", (shop,))
            return [SavedPlan(*row) for row in rows]

    def plan(self, plan: int) -> SavedPlan | None:
        with self._open() as db:
            row = db.execute(f"{PLAN} WHERE id = ?", (plan,)).fetchone()
        return SavedPlan(*row) if row else None

    def result(self, plan: int) -> Result | None:
        with self._open() as db:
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
        with self._open() as db:
            row = db.execute("SELECT value FROM memos WHERE key = ?", (key,)).fetchone()
        return row[0] if row else None

    def remember(self, key: str, value: str) -> None:
        with self._open() as db:
            db.execute("INSERT OR REPLACE INTO memos VALUES (?, ?)", (key, value))

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self.path, timeout=30)) as db, db:
            db.execute("PRAGMA foreign_keys = ON")
            yield db

    def _load_content(self, digest: str) -> Shop:
        with self._open() as db:
            return shop_from(db.execute("SELECT json FROM contents WHERE digest = ?", (digest,)).fetchone()[0])


def _keep(db: sqlite3.Connection, shop: Shop) -> str:
    text = shop_json(shop)
    digest = hashlib.sha256(text.encode()).hexdigest()
    db.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", (digest, text))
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
