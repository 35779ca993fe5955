"""The database of forms as a SQLite file."""

import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from dialogue.storage.errors import DatabaseError
from recognizer.base.errors import Place
from recognizer.base.folders import user_folder

SCHEMA_VERSION = 1  # a table that older releases can do without does not raise it
LOCK_WAIT_S = 5.0  # for another process to finish writing
IN_MEMORY = ":memory:"  # as a path: SQLite's name for a database that is gone when it is closed
_LONGEST_SCAN_S = 1.0  # writers have to wait for it
_SCAN_STEPS = 10_000  # of SQLite's virtual machine, between looks at the clock

# A URL, or PostgreSQL's `host=... password=...`. As the name of a file, its password would be shown and stored.
_CONNECTION = re.compile(r"^\W*[\w+]{2,}:(?://|.*@)|password\s*=", re.IGNORECASE | re.DOTALL)

_FAULTS = {
    "SQLITE_BUSY": ("the database is locked by another program", "close that program and try again"),
    "SQLITE_FULL": ("the disk is full", "free some space and try again"),
    "SQLITE_READONLY": ("the database is read-only", "check its permissions, or choose another with --db"),
    "SQLITE_CANTOPEN": ("the database cannot be opened", "check its permissions, or choose another with --db"),
    "SQLITE_NOTADB": ("the file is not a database", "choose another with --db"),
    "SQLITE_CORRUPT": ("the database is damaged", "restore a backup, or choose another with --db"),
}


class SQLite:
    serial = "INTEGER"

    def __init__(self, path: Path | str | None) -> None:
        if _CONNECTION.search(str(path)):
            hint = "give a file, or an address that starts with postgresql://"
            raise DatabaseError("this is neither a file's name nor an address of PostgreSQL", Place("--db"), hint)
        self.path = Path(path).expanduser() if path else user_folder("data") / "forms.db"
        self.name = str(self.path)

    def exists(self) -> bool:
        return self.path.exists()

    @contextmanager
    def transaction(self, writing: bool) -> Iterator[tuple[sqlite3.Connection, set[str]]]:
        """Closing the connection rolls back whatever was not committed."""
        in_memory = self.name == IN_MEMORY
        try:
            if writing and not in_memory and not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch(mode=0o600)  # callers' details are for this user alone
            target = IN_MEMORY if in_memory else self.path.absolute()
            with closing(sqlite3.connect(target, timeout=LOCK_WAIT_S, isolation_level=None)) as db:
                db.execute("PRAGMA synchronous = EXTRA")
                db.execute("PRAGMA fullfsync = ON")  # without it, macOS leaves the write in the disk's own cache
                db.execute("PRAGMA secure_delete = ON")  # or what was deleted stays in the file
                db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                tables = self._tables(db)
                if writing and not tables:
                    db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
                yield db, tables
                db.execute("COMMIT")
        except sqlite3.Error as error:
            name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            raise self._error(*_FAULTS.get(name, (str(error), "check the disk, or use --db"))) from error
        except OSError as error:
            cause = f"the database cannot be made ({error.strerror})"
            raise self._error(cause, "check its folder, or choose another with --db") from error

    def check_pages(self) -> None:
        """Raises if the file is damaged. Of a very large one, it reads as much as it can in `_LONGEST_SCAN_S`."""
        with self.transaction(writing=False) as (db, _):
            deadline = time.monotonic() + _LONGEST_SCAN_S
            db.set_progress_handler(lambda: time.monotonic() > deadline, _SCAN_STEPS)
            try:
                if db.execute("PRAGMA quick_check(1)").fetchall() != [("ok",)]:
                    raise self._error(*_FAULTS["SQLITE_CORRUPT"])
            except sqlite3.OperationalError as error:
                if error.sqlite_errorname != "SQLITE_INTERRUPT":
                    raise
            db.set_progress_handler(None, 0)

    def _tables(self, db: sqlite3.Connection) -> set[str]:
        """Lists the tables. Raises if the file is another program's or a newer release's, so that it is not changed."""
        (version,) = db.execute("PRAGMA user_version").fetchone()
        tables = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
        if tables and not (version and "forms" in tables):
            raise self._error("the database belongs to another program", "choose another with --db")
        if version > SCHEMA_VERSION:
            raise self._error("the database was written by a newer phrasewise", "upgrade, or choose another with --db")
        return tables

    def _error(self, cause: str, hint: str) -> DatabaseError:
        return DatabaseError(cause, Place(self.name), hint)
