"""What the telephone system tells of a call before it, and asks after it: whether it should go on to a person.

The workers share these notes as small files, so that a transfer does not depend on the database. A transfer is also
written to the database, for the other servers and for later.
"""

import asyncio
import hashlib
import json
import logging
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from dialogue.serve import logs, metrics
from dialogue.storage import FormStore
from recognizer.base.errors import PhrasewiseError

KEPT_S = 600.0  # after a call
LONGEST_NUMBER = 128  # characters: it may be a SIP address
_SETTLING_S, _POLL_S = 1.0, 0.05  # for a call that has just been hung up to be noted as ended

Note = dict[str, Any]


class Outcomes:
    """A note has a `status`: `expected`, `open`, `ended` or `transferred`. Calls go by the telephone system's ids."""

    def __init__(self, folder: Path, store: FormStore) -> None:
        self._folder, self._store = folder, store

    def expect(self, id: str, numbers: Mapping[str, object]) -> None:
        if self._read(id).get("status") != "open":
            self._write(id, {"status": "expected", "call": plain_numbers(numbers)})

    def begin(self, id: str, way: str, numbers: Mapping[str, str]) -> dict[str, str]:
        """Returns what is known of the call."""
        told = self._read(id)
        call = {"id": id, **(told["call"] if told.get("status") == "expected" else {}), **numbers}
        self._write(id, {"status": "open", "way": way, "worker": os.getpid(), "call": call})
        return call

    def end(self, id: str, transferred: bool, slots: Mapping[str, Any]) -> None:
        status = {"status": "transferred", "slots": slots} if transferred else {"status": "ended"}
        self._write(id, self._read(id) | status)

    def publish(self, id: str) -> None:
        """Writes a transfer to the database, which may take seconds."""
        try:
            self._store.note_transfer(id, _details(self._read(id)))
        except PhrasewiseError as error:
            database_fault(error)

    def way_of(self, id: str) -> str | None:
        return self._read(id).get("way")

    async def transfer(self, id: str) -> Note | None:
        """The `call` and its `slots`, if it is to go to a person: as it is when its worker has died.

        Raises if it is not known here, and the database cannot be asked.
        """
        deadline = time.monotonic() + _SETTLING_S
        while (note := self._read(id)).get("status") == "open" and time.monotonic() < deadline:
            await asyncio.sleep(_POLL_S)
        if note.get("status") in (None, "expected"):
            return await asyncio.to_thread(self._store.transfer, id)
        is_orphan = note["status"] == "open" and not _is_alive(note["worker"])
        return _details(note) if is_orphan or note["status"] == "transferred" else None

    def prune(self, longest_call_s: float) -> None:
        for path in self._folder.iterdir():
            with suppress(OSError, ValueError):
                age_s = time.time() - path.stat().st_mtime
                if age_s > KEPT_S and (age_s > KEPT_S + longest_call_s or b'"open"' not in path.read_bytes()):
                    path.unlink()

    def _path(self, id: str) -> Path:
        return self._folder / hashlib.sha256(id.lower().encode(errors="replace")).hexdigest()

    def _read(self, id: str) -> Note:
        try:
            return dict(json.loads(self._path(id).read_bytes()))
        except (OSError, ValueError):
            return {}

    def _write(self, id: str, note: Note) -> None:
        part = self._path(id).with_suffix(f".{os.getpid()}")
        try:
            part.write_text(json.dumps(note), encoding="ascii")
            part.replace(self._path(id))
        except OSError as error:
            logs.event("fault", logging.ERROR, message=f"a call's outcome cannot be noted: {error.strerror}")


def plain_numbers(told: Mapping[str, object]) -> dict[str, str]:
    """`caller` and `called`, which Twilio names `From` and `To`."""
    found = {"caller": told.get("caller") or told.get("From"), "called": told.get("called") or told.get("To")}
    return {k: v for k, v in found.items() if isinstance(v, str) and 0 < len(v) <= LONGEST_NUMBER and v.isprintable()}


def database_fault(error: PhrasewiseError) -> None:
    metrics.FAULTS.labels("database").inc()
    logs.event("fault", logging.ERROR, message=str(error))


def _details(note: Note) -> Note:
    return {"call": note.get("call", {}), "slots": note.get("slots", {})}


def _is_alive(process: int) -> bool:
    try:
        if os.name == "posix":  # elsewhere, any signal ends the process
            os.kill(process, 0)
    except OSError:
        return False
    return True
