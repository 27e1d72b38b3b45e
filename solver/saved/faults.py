"""What can go wrong with the file of saved work, in words that a planner can act on."""

import sqlite3
from pathlib import Path

from solver.tables import InputError

PRIMARY_CODE = 0xFF  # the low byte of SQLite's extended result code
LONGEST_CAUSE = 120  # characters; SQLite may quote a whole damaged row
ELSEWHERE = "or set OVENPLAN_DATA to another folder."
DAMAGED = f"the file is damaged. Put back a backup, {ELSEWHERE}"
READ_ONLY = f"the file or its folder is read-only. Allow writing to both, {ELSEWHERE}"
CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full. Free some space.",
    sqlite3.SQLITE_READONLY: READ_ONLY,
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
    sqlite3.SQLITE_BUSY: "another program has locked the file. Close that program.",
    sqlite3.SQLITE_IOERR: "the disk reports an error. Check that it is connected and has space.",
    sqlite3.SQLITE_CANTOPEN: f"its folder is missing, full or closed to you. Check the folder, {ELSEWHERE}",
}


class StoreError(InputError):
    """The saved work cannot be opened, read or changed. The message names the file and the cause."""

    def __init__(self, path: Path, action: str, cause: str) -> None:
        super().__init__(f"The saved work in {path} cannot be {action}: {cause}")
        self.cause = cause


class DeletedShopError(StoreError):
    """A plan has no shop left to be saved under."""


def store_error(path: Path, action: str, error: Exception) -> StoreError:
    """Puts an error of SQLite or of the system into words. `action` follows "cannot be"."""
    code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_OK)
    if code == sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY:
        return DeletedShopError(path, action, "the plan's shop was deleted.")
    if isinstance(error, UnicodeDecodeError):  # SQLite quoted damaged bytes in its own message
        return StoreError(path, action, DAMAGED)
    unknown = f"{str(error)[:LONGEST_CAUSE]}. Check the file, {ELSEWHERE}"
    return StoreError(path, action, CAUSES.get(code & PRIMARY_CODE, unknown))
