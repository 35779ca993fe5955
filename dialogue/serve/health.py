"""Finds out for `/health` whether a form could be saved now."""

import asyncio
import math
import time

from dialogue.serve.outcomes import database_fault
from dialogue.storage import FormStore
from dialogue.storage.sqlite import SQLite
from recognizer.base.errors import PhrasewiseError

_PROBE_S = 0.5  # between trials of the database, however often /health is asked
_SCAN_SHARE = 0.02  # of the time, that may go into reading a file's pages for damage


class DatabaseWatch:
    def __init__(self, store: FormStore) -> None:
        self._store, self._tried_at, self._scan_due = store, -math.inf, -math.inf
        self._trial: asyncio.Task[bool] | None = None

    async def works(self) -> bool:
        if not self._trial or (self._trial.done() and time.monotonic() - self._tried_at > _PROBE_S):
            self._trial, self._tried_at = asyncio.create_task(asyncio.to_thread(self._try)), time.monotonic()
        return await asyncio.shield(self._trial)

    def _try(self) -> bool:
        try:
            self._scan()
            self._store.probe()
        except PhrasewiseError as error:
            database_fault(error)
            return False
        return True

    def _scan(self) -> None:
        """Scans a SQLite file for damage, which a trial write could miss. A large file is scanned less often."""
        database = self._store.database
        if isinstance(database, SQLite) and database.exists() and time.monotonic() >= self._scan_due:
            began = time.thread_time()
            database.check_pages()
            self._scan_due = time.monotonic() + (time.thread_time() - began) / _SCAN_SHARE
