"""Confirmed forms, in SQLite. A form is on the disk, in one transaction, before `save` returns its code."""

import json
import secrets
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from recognizer.base.errors import PhrasewiseError, Place
from recognizer.base.folders import user_folder

SCHEMA_VERSION = 1
LOCK_WAIT_S = 5.0  # for another process to finish writing
IN_MEMORY = ":memory:"  # as a path: SQLite's name for a database that is gone when it is closed
CODE_LENGTH = 6
CODE_CHARACTERS = "AFHKLQRWXY34679"  # none looks or sounds much like another, and no code reads as a formula

_SCHEMA = """CREATE TABLE forms (
    id INTEGER PRIMARY KEY,
    code TEXT NOT NULL UNIQUE,
    task TEXT NOT NULL,
    saved_at TEXT NOT NULL,
    slots TEXT NOT NULL
)"""
_FAULTS = {
    "SQLITE_BUSY": ("the database is locked by another program", "close that program and try again"),
    "SQLITE_FULL": ("the disk is full", "free some space and try again"),
    "SQLITE_READONLY": ("the database is read-only", "check its permissions, or choose another with --db"),
    "SQLITE_CANTOPEN": ("the database cannot be opened", "check its permissions, or choose another with --db"),
    "SQLITE_NOTADB": ("the file is not a database", "choose another with --db"),
    "SQLITE_CORRUPT": ("the database is damaged", "restore a backup, or choose another with --db"),
}


class SavedForm(NamedTuple):
    code: str
    task: str
    saved_at: str  # ISO 8601, UTC
    slots: Mapping[str, str]


class FormStore:
    """Holds no connection between calls, so any thread or process may use it at any time."""

    def __init__(self, path: Path | str | None = None) -> None:
        self.path = Path(path).expanduser() if path else user_folder("data") / "forms.db"

    def save(self, task: str, slots: Mapping[str, str]) -> str:
        """Store a form, and return its confirmation code."""
        with self._connection(create=True) as db:
            db.execute("BEGIN IMMEDIATE")
            if not self._has_schema(db):
                db.execute(_SCHEMA)
                db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
            code = _new_code()
            while db.execute("SELECT 1 FROM forms WHERE code = ?", (code,)).fetchone():
                code = _new_code()
            now = datetime.now(UTC).isoformat(timespec="seconds")
            row = (code, task, now, json.dumps(dict(slots)))
            db.execute("INSERT INTO forms (code, task, saved_at, slots) VALUES (?, ?, ?, ?)", row)
            db.execute("COMMIT")
        return code

    def forms(self) -> list[SavedForm]:
        """Every form, oldest first."""
        if not self.path.exists():
            return []
        with self._connection(create=False) as db:
            db.execute("BEGIN")
            if not self._has_schema(db):
                return []
            rows = db.execute("SELECT code, task, saved_at, slots FROM forms ORDER BY id")
            return [SavedForm(code, task, saved_at, json.loads(slots)) for code, task, saved_at, slots in rows]

    def _has_schema(self, db: sqlite3.Connection) -> bool:
        """False for an empty database. One that is not ours to read is refused, and never written to."""
        (version,) = db.execute("PRAGMA user_version").fetchone()
        tables = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
        if tables and not (version and "forms" in tables):
            raise self._error("the database belongs to another program", "choose another with --db")
        if version > SCHEMA_VERSION:
            raise self._error("the database was written by a newer phrasewise", "upgrade, or choose another with --db")
        return bool(tables)

    @contextmanager
    def _connection(self, create: bool) -> Iterator[sqlite3.Connection]:
        """Closing it rolls back whatever was not committed."""
        in_memory = str(self.path) == IN_MEMORY
        try:
            if create and not in_memory and not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch(mode=0o600)  # callers' details are for this user alone
            target = IN_MEMORY if in_memory else self.path.absolute()
            with closing(sqlite3.connect(target, timeout=LOCK_WAIT_S, isolation_level=None)) as db:
                db.execute("PRAGMA synchronous = EXTRA")
                yield db
        except sqlite3.Error as error:
            name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            raise self._error(*_FAULTS.get(name, (str(error), "check the disk, or use --db"))) from error
        except json.JSONDecodeError as error:
            raise self._error(*_FAULTS["SQLITE_CORRUPT"]) from error
        except OSError as error:
            cause = f"the database cannot be made ({error.strerror})"
            raise self._error(cause, "check its folder, or choose another with --db") from error

    def _error(self, cause: str, hint: str) -> PhrasewiseError:
        return PhrasewiseError(cause, Place(str(self.path)), hint)


def _new_code() -> str:
    return "".join(secrets.choice(CODE_CHARACTERS) for _ in range(CODE_LENGTH))
