"""Stores confirmed forms and transferred calls, in SQL that SQLite and PostgreSQL both take."""

import json
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Literal, NamedTuple, Protocol

from dialogue.storage.errors import DatabaseError
from dialogue.storage.sqlite import SQLite
from dialogue.task.model import Slots
from recognizer.base.errors import Place

TRANSFERS_KEPT = timedelta(days=1)
_PROBE_KEYS = 256  # random keys in a row that tests the database: more than a page
CODE_LENGTH = 6
CODE_CHARACTERS = "AFHKLQRWXY34679"  # none looks or sounds much like another, and no code reads as a formula

# How far a form has come towards the owner's system: `none` where there is no `submit` hook.
Delivery = Literal["none", "unchecked", "pending", "sent"]

_TABLES = {
    "forms": (
        "id {serial} PRIMARY KEY, code TEXT NOT NULL UNIQUE, task TEXT NOT NULL, saved_at TEXT NOT NULL, "
        "slots TEXT NOT NULL"
    ),
    "transfers": "call_id TEXT PRIMARY KEY, ended_at TEXT NOT NULL",
    "handovers": "call_id TEXT PRIMARY KEY, details TEXT NOT NULL",
    "deliveries": "code TEXT PRIMARY KEY, form_key TEXT NOT NULL UNIQUE, delivery TEXT NOT NULL, their_code TEXT",
    "call_forms": "call_id TEXT NOT NULL, code TEXT NOT NULL, PRIMARY KEY (call_id, code)",
    "form_flows": "code TEXT PRIMARY KEY, flow TEXT NOT NULL",
    "endings": "call_id TEXT PRIMARY KEY, ended_at TEXT NOT NULL",
}


class Transaction(Protocol):
    """A database transaction, which is committed unless its block raises. Parameters are written `?`."""

    def execute(self, statement: str, parameters: tuple[Any, ...] = (), /) -> Iterable[tuple[Any, ...]]: ...


class Database(Protocol):
    name: str  # for messages; it holds no password
    serial: str  # the type of a column that numbers the rows

    def exists(self) -> bool: ...

    def transaction(self, writing: bool) -> AbstractContextManager[tuple[Transaction, set[str]]]:
        """Opens a transaction, and gives it with the names of the existing tables. Only one may write at a time."""


class SavedForm(NamedTuple):
    code: str
    task: str
    saved_at: str  # ISO 8601, UTC
    slots: Slots
    key: str | None = None
    delivery: Delivery = "none"
    their_code: str | None = None  # from the `submit` hook
    flow: str | None = None  # in a task with flows


class FormStore:
    """Holds no connection between calls, so any thread or process may use it at any time."""

    def __init__(self, where: Path | str | None = None) -> None:
        self.database: Database
        if str(where).startswith(("postgresql://", "postgres://")):
            from dialogue.storage.postgres import Postgres

            self.database = Postgres(str(where))
        else:
            self.database = SQLite(where)

    def prepare(self) -> None:
        """Makes the tables, or raises what saving would."""
        with self.writing():
            pass

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Opens a transaction in which every table exists, even if an earlier release made the database."""
        with self.database.transaction(writing=True) as (db, tables):
            for table in (table for table in _TABLES if table not in tables):
                db.execute(f"CREATE TABLE {table} ({_TABLES[table].format(serial=self.database.serial)})")
            yield db

    def save(
        self,
        task: str,
        slots: Slots,
        key: str | None = None,
        delivery: Delivery = "none",
        call_id: str | None = None,
        flow: str | None = None,
    ) -> str:
        """Stores a form, and returns its confirmation code. Saving under the same `key` again updates that form.

        `call_id` is the telephone system's id for the call, by which `forms_of_call` finds the form.
        """
        key = key or new_key()
        with self.writing() as db:
            for (code,) in db.execute("SELECT code FROM deliveries WHERE form_key = ?", (key,)):
                db.execute("UPDATE forms SET slots = ? WHERE code = ?", (json.dumps(dict(slots)), code))
                db.execute("UPDATE deliveries SET delivery = ? WHERE code = ?", (delivery, code))
                return str(code)
            code = _new_code()
            while list(db.execute("SELECT 1 FROM forms WHERE code = ?", (code,))):
                code = _new_code()
            row = (code, task, datetime.now(UTC).isoformat(timespec="seconds"), json.dumps(dict(slots)))
            db.execute("INSERT INTO forms (code, task, saved_at, slots) VALUES (?, ?, ?, ?)", row)
            db.execute("INSERT INTO deliveries (code, form_key, delivery) VALUES (?, ?, ?)", (code, key, delivery))
            if flow:
                db.execute("INSERT INTO form_flows (code, flow) VALUES (?, ?)", (code, flow))
            if call_id:
                db.execute("INSERT INTO call_forms (call_id, code) VALUES (?, ?)", (call_id.lower(), code))
        return code

    def mark_sent(self, code: str, their_code: str | None) -> None:
        with self.database.transaction(writing=True) as (db, _):
            db.execute("UPDATE deliveries SET delivery = 'sent', their_code = ? WHERE code = ?", (their_code, code))

    def forms(self) -> list[SavedForm]:
        """Every form, oldest first."""
        if not self.database.exists():
            return []
        with self.database.transaction(writing=False) as (db, tables):
            rows = list(db.execute("SELECT code, task, saved_at, slots FROM forms ORDER BY id")) if tables else []
            more = (
                db.execute("SELECT code, form_key, delivery, their_code FROM deliveries")
                if "deliveries" in tables
                else ()
            )
            deliveries = {code: rest for code, *rest in more}
            flows = _flows(db, tables)
        return self._decoded(((*row, *deliveries.get(row[0], ())) for row in rows), flows)

    def forms_of_call(self, call_id: str) -> list[SavedForm]:
        """The forms that a telephone call saved within the last day, oldest first."""
        query = (
            "SELECT code, task, saved_at, slots, form_key, delivery, their_code FROM call_forms "
            "JOIN forms USING (code) JOIN deliveries USING (code) WHERE call_id = ? AND saved_at >= ? ORDER BY id"
        )
        wanted = (call_id.lower(), (datetime.now(UTC) - TRANSFERS_KEPT).isoformat())
        with self.database.transaction(writing=False) as (db, tables):
            rows = list(db.execute(query, wanted)) if "call_forms" in tables else []
            flows = _flows(db, tables, [row[0] for row in rows])
        return self._decoded(rows, flows)

    def _decoded(self, rows: Iterable[tuple[Any, ...]], flows: Mapping[str, str]) -> list[SavedForm]:
        try:
            return [
                SavedForm(code, task, at, json.loads(slots), *rest)._replace(flow=flows.get(code))
                for code, task, at, slots, *rest in rows
            ]
        except json.JSONDecodeError as error:
            hint = "restore a backup, or choose another with --db"
            raise DatabaseError("the database is damaged", Place(self.database.name), hint) from error

    def forget(self, before: datetime, dry_run: bool = False) -> tuple[int, list[str]]:
        """Deletes old forms and transfers. Returns how many forms, and the codes of those kept to be sent."""
        if not self.database.exists():
            return 0, []
        with self.writing() as db:
            old, moment = "SELECT code FROM forms WHERE saved_at < ?", (before.astimezone(UTC).isoformat(),)
            unsent = "SELECT code FROM deliveries WHERE delivery IN ('pending', 'unchecked')"
            waiting = [code for (code,) in db.execute(f"{old} AND code IN ({unsent}) ORDER BY id", moment)]
            count = len(list(db.execute(old, moment))) - len(waiting)
            if not dry_run:
                db.execute(f"DELETE FROM forms WHERE saved_at < ? AND code NOT IN ({unsent})", moment)
                for table in ("deliveries", "call_forms", "form_flows"):
                    db.execute(f"DELETE FROM {table} WHERE code NOT IN (SELECT code FROM forms)")
                _drop_transfers(db, before)
        return count, waiting

    def note_transfer(self, call_id: str, details: Mapping[str, Any] | None = None) -> None:
        """Records that a call should go to a person, so that any server can say so when the telephone system asks."""
        now = datetime.now(UTC)
        with self.writing() as db:
            _drop_transfers(db, now - TRANSFERS_KEPT, call_id)
            db.execute("INSERT INTO transfers (call_id, ended_at) VALUES (?, ?)", (call_id, now.isoformat()))
            db.execute("INSERT INTO handovers (call_id, details) VALUES (?, ?)", (call_id, json.dumps(details or {})))

    def transfer(self, call_id: str) -> dict[str, Any] | None:
        """The details of a call that was transferred within the last day."""
        wanted = (call_id, (datetime.now(UTC) - TRANSFERS_KEPT).isoformat())
        with self.database.transaction(writing=False) as (db, tables):
            query = "SELECT 1 FROM transfers WHERE call_id = ? AND ended_at >= ?"
            if not ("transfers" in tables and list(db.execute(query, wanted))):
                return None
            query = "SELECT details FROM handovers WHERE call_id = ?"
            rows = list(db.execute(query, (call_id,))) if "handovers" in tables else []
        return dict(json.loads(rows[0][0])) if rows else {}

    def probe(self) -> None:
        """Makes a trial write, and raises what saving a form would. A read would not notice a full disk."""
        with self.writing() as db:
            db.execute("INSERT INTO handovers (call_id, details) VALUES (?, ?)", (new_key(), new_key() * _PROBE_KEYS))
            _drop_transfers(db, datetime.now(UTC) - TRANSFERS_KEPT)


def _flows(db: Transaction, tables: set[str], codes: list[str] | None = None) -> dict[str, str]:
    """The flow of each of these forms, or of all forms. A database of an earlier release has none."""
    if "form_flows" not in tables:
        return {}
    query = "SELECT code, flow FROM form_flows"
    rows = (
        db.execute(query)
        if codes is None
        else [row for code in codes for row in db.execute(f"{query} WHERE code = ?", (code,))]
    )
    return {str(code): str(flow) for code, flow in rows}


def _drop_transfers(db: Transaction, before: datetime, call_id: str = "") -> None:
    db.execute("DELETE FROM transfers WHERE call_id = ? OR ended_at < ?", (call_id, before.astimezone(UTC).isoformat()))
    db.execute("DELETE FROM handovers WHERE call_id NOT IN (SELECT call_id FROM transfers)")


def new_key() -> str:
    """Makes an idempotency key for a confirmed form, so that saving or sending it again does no harm."""
    return secrets.token_hex(16)


def _new_code() -> str:
    return "".join(secrets.choice(CODE_CHARACTERS) for _ in range(CODE_LENGTH))
