"""Forms in PostgreSQL, which several servers can share. They lie in a schema of their own."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from dialogue.storage.errors import DatabaseError
from recognizer.base.errors import Place

SCHEMA = "phrasewise"
TIMEOUT_S = 5  # to connect, and for each statement
_WRITERS_LOCK = 0x70687261  # any number that is ours

# A URL in which it is certain where the password starts and ends. In any other, libpq would take a piece of the
# password for a host, a port or an option, and its error would quote that piece.
_HOST = r"(?:[\w.%-]*|\[[\w:.%]+\])(?::\d*)?"
_URL = re.compile(
    r"(?P<scheme>\w+://)(?:(?P<user>[^:@/?]*)(?::(?![^@]*\?\w+=)[^@/]*)?@)?"
    rf"(?P<place>{_HOST}(?:,{_HOST})*(?:/[^@?]*|(?![^/]*@)))(?:\?.*)?"
)
_URL_HINT = (
    "write postgresql://USER:PASSWORD@HOST:PORT/NAME, with %25 for %, %40 for @, %2F for /, %3F for ?, %26 for & and "
    "%20 for a space; or leave the password out, and set PGPASSWORD"
)


class Postgres:
    serial = "BIGSERIAL"

    def __init__(self, url: str) -> None:
        malformed = DatabaseError("the database's address is not a valid URL", Place("--db"), _URL_HINT)
        if not (parts := _URL.fullmatch(url)):
            raise malformed
        self._url = url
        self.name = parts["scheme"] + (f"{parts['user']}@" if parts["user"] else "") + parts["place"]
        try:
            import psycopg
        except ImportError:
            hint = "install the `postgres` extra, or: pip install 'psycopg[binary]'"
            raise DatabaseError("PostgreSQL needs the psycopg package", Place("--db"), hint) from None
        try:
            psycopg.conninfo.conninfo_to_dict(url)
        except (psycopg.Error, UnicodeError):
            raise malformed from None  # libpq's own words quote the URL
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
        except (self._psycopg.Error, UnicodeError) as error:
            # The cause is said to the caller; the hint, with the server's own words, is for the operator.
            detail = " ".join(str(error).split())
            raise DatabaseError("the database cannot be reached or written", Place(self.name), detail) from None


class _Session:
    def __init__(self, connection: Any) -> None:
        self._connection = connection

    def execute(self, statement: str, parameters: tuple[Any, ...] = (), /) -> Iterable[tuple[Any, ...]]:
        cursor = self._connection.execute(statement.replace("?", "%s"), parameters or None)
        return cursor.fetchall() if cursor.description else ()
