"""Forms in PostgreSQL, which several servers can share. They lie in a schema of their own."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from recognizer.base.errors import PhrasewiseError, Place

SCHEMA = "phrasewise"
TIMEOUT_S = 5  # to connect, and for each statement
_WRITERS_LOCK = 0x70687261  # any number that is ours


class Postgres:
    serial = "BIGSERIAL"

    def __init__(self, url: str) -> None:
        self._url = url
        self.name = re.sub(r"(//[^/:@]*):.*@", r"\1@", url).partition("?")[0]
        try:
            import psycopg
        except ImportError:
            hint = "install the `postgres` extra, or: pip install 'psycopg[binary]'"
            raise PhrasewiseError("PostgreSQL needs the psycopg package", Place(self.name), hint) from None
        self._psycopg = psycopg

    def exists(self) -> bool:
        return True

    @contextmanager
    def transaction(self, writing: bool) -> Iterator[tuple["_Session", set[str]]]:
        try:
            with self._psycopg.connect(self._url, connect_timeout=TIMEOUT_S, tcp_user_timeout=1000 * TIMEOUT_S) as db:
                db.execute(f"SET LOCAL statement_timeout = {1000 * TIMEOUT_S}")
                db.execute(f"SET LOCAL idle_in_transaction_session_timeout = {1000 * TIMEOUT_S}")
                if writing:
                    db.execute("SELECT pg_advisory_xact_lock(%s)", (_WRITERS_LOCK,))
                    if not db.execute("SELECT 1 FROM pg_namespace WHERE nspname = %s", (SCHEMA,)).fetchone():
                        db.execute(f"CREATE SCHEMA {SCHEMA}")
                db.execute(f"SET LOCAL search_path = {SCHEMA}")
                tables = db.execute("SELECT tablename FROM pg_tables WHERE schemaname = %s", (SCHEMA,))
                yield _Session(db), {name for (name,) in tables}
        except self._psycopg.Error as error:
            # The cause is said to the caller; the hint, with the server's own words, is for the operator.
            detail = " ".join(str(error).replace(self._url, self.name).split())
            raise PhrasewiseError("the database cannot be reached or written", Place(self.name), detail) from None


class _Session:
    def __init__(self, connection: Any) -> None:
        self._connection = connection

    def execute(self, statement: str, parameters: tuple[Any, ...] = (), /) -> Iterable[tuple[Any, ...]]:
        cursor = self._connection.execute(statement.replace("?", "%s"), parameters or None)
        return cursor.fetchall() if cursor.description else ()
