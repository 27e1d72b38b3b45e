"""Moves a file of saved work on to the present format, and keeps a copy that the earlier release can open.

The tables are the same in all formats, and the codec reads each stored text in the format that it names. So no row is
rewritten, and a damaged one cannot stand in the way.
"""

import os
import secrets
import shutil
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from solver.saved.codec import FORMAT


def format_of(db: sqlite3.Connection) -> int:
    """The format that the file is marked with; 0 for a new one."""
    return db.execute("PRAGMA user_version").fetchone()[0]


def migrate(db: sqlite3.Connection, path: Path) -> None:
    """Backs up the file that `db` has open, and marks it with the present format. The caller commits, or rolls back."""
    db.execute("BEGIN IMMEDIATE")
    version = format_of(db)
    if version >= FORMAT:  # another server came first
        return
    # This fails early on a read-only file. Until it is committed, the backup still sees the old mark.
    db.execute(f"PRAGMA user_version = {FORMAT}")
    _back_up(path, _backup_name(path, version))


def _back_up(path: Path, backup: Path) -> None:
    """Whole or not at all. SQLite makes the copy, since closing the file anywhere else would drop its locks."""
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with closing(sqlite3.connect(path)) as original, closing(sqlite3.connect(draft)) as copy:
            shutil.copymode(path, draft)
            original.backup(copy)
        draft.replace(backup)
    finally:
        draft.unlink(missing_ok=True)


def _backup_name(path: Path, version: int) -> Path:
    """Never that of an earlier backup."""
    stem = f"{path.stem}-format-{version}"
    names = (path.with_stem(stem if number == 1 else f"{stem} ({number})") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))
