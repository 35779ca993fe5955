"""Keeps notes on telephone calls: the numbers that are given before a call, and whether it goes to a person after.

The workers share these notes as small files, so that a transfer does not depend on the database. A transfer, and the
end of a call that Twilio will ask about, are also written to the database, for the other servers and for later.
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
from typing import Any, Literal

from dialogue.serve import logs, metrics
from dialogue.storage import FormStore, SavedForm
from dialogue.storage.endings import has_ending, note_ending
from recognizer.base.errors import PhrasewiseError

KEPT_S = 600.0  # after a call
LONGEST_NUMBER = 128  # characters: it may be a SIP address
_SETTLING_S, _POLL_S = 1.0, 0.05  # for a call that has just been hung up to be noted as ended

Note = dict[str, Any]
Ending = Literal["transferred", "ended", "left"]


class Outcomes:
    """Keeps a note for each call, under the telephone system's id for it.

    Its `status` is `expected`, `open`, `transferred`, `ended` if we ended the call, or `left` if the far end did.
    """

    def __init__(self, folder: Path, store: FormStore) -> None:
        self._folder, self._store = folder, store

    def expect(self, id: str, numbers: Mapping[str, object]) -> None:
        if self._read(id).get("status") != "open":
            self._write(id, {"status": "expected", "call": plain_numbers(numbers)})

    def begin(self, id: str, way: str, numbers: Mapping[str, str]) -> dict[str, str]:
        """Notes that a call is open, and returns its id and numbers."""
        told = self._read(id)
        call = {"id": id, **(told["call"] if told.get("status") == "expected" else {}), **numbers}
        self._write(id, {"status": "open", "way": way, "worker": os.getpid(), "call": call})
        return call

    def note_slots(self, id: str, slots: Mapping[str, Any]) -> None:
        """Keeps the form so far outside this process, for the person who takes over if the worker dies."""
        if (note := self._read(id)).get("slots", {}) != slots:
            self._write(id, note | {"slots": slots})

    def end(self, id: str, status: Ending, slots: Mapping[str, Any], **more: str | None) -> None:
        """`more` has a transfer's `to` and `flow`."""
        details = {"slots": slots, **more} if status == "transferred" else {"slots": {}}
        self._write(id, self._read(id) | {"status": status, **details})

    def publish(self, id: str) -> None:
        """Writes how a call ended to the database, which may take seconds."""
        try:
            if (note := self._read(id)).get("status") == "ended":
                note_ending(self._store, id)
            else:
                self._store.note_transfer(id, _details(note))
        except PhrasewiseError as error:
            database_fault(error)

    def way_of(self, id: str) -> str | None:
        return self._read(id).get("way")

    async def transfer(self, id: str) -> Note | None:
        """Gives the `call` and its `slots` if it should go to a person, as one does whose worker has died.

        Raises if the call is not known here, and the database cannot be asked.
        """
        note = await self._settled(id)
        if note.get("status") in (None, "expected"):
            return await asyncio.to_thread(self._store.transfer, id)
        return _details(note) if _is_orphan(note) or note["status"] == "transferred" else None

    async def handover(self, id: str) -> Note | None:
        """Gives what `transfer` does, and any `forms` that the call saved: None if the database cannot be asked.

        A server that was killed whole has noted nothing. Its call is then found by a form that has not been sent.
        """
        details = await self.transfer(id)
        if details is None and self.way_of(id):
            return None
        try:
            forms = await asyncio.to_thread(self._store.forms_of_call, id)
        except PhrasewiseError as error:
            if details is None:
                raise
            database_fault(error)
            return _details(details) | {"forms": None}
        if details is None:
            if not any(form.delivery in ("pending", "unchecked") for form in forms):
                return None
            details = {"call": {"id": id}, "slots": forms[-1].slots}
        return _details(details) | ({"forms": list(map(_form_row, forms))} if forms else {})

    async def was_ended_by_us(self, id: str) -> bool:
        """False for a call that never reached a server. Raises if the database has to be asked, and cannot be."""
        status = (await self._settled(id)).get("status")
        return status == "ended" if status else await asyncio.to_thread(has_ending, self._store, id)

    def prune(self, longest_call_s: float) -> None:
        """Deletes old notes, and writes the calls of dead workers to the database as transfers."""
        for path in self._folder.iterdir():
            with suppress(OSError):
                note, age_s = _note_at(path), time.time() - path.stat().st_mtime
                if _is_orphan(note) and not path.suffix:
                    self.end(note["call"]["id"], "transferred", note.get("slots", {}))
                    self.publish(note["call"]["id"])
                elif age_s > KEPT_S + (longest_call_s if note.get("status") == "open" else 0):
                    path.unlink()

    async def _settled(self, id: str) -> Note:
        deadline = time.monotonic() + _SETTLING_S
        while (note := self._read(id)).get("status") == "open" and time.monotonic() < deadline:
            await asyncio.sleep(_POLL_S)
        return note

    def _path(self, id: str) -> Path:
        return self._folder / hashlib.sha256(id.lower().encode(errors="replace")).hexdigest()

    def _read(self, id: str) -> Note:
        return _note_at(self._path(id))

    def _write(self, id: str, note: Note) -> None:
        part = self._path(id).with_suffix(f".{os.getpid()}")
        try:
            part.write_text(json.dumps(note), encoding="ascii")
            part.replace(self._path(id))
        except OSError as error:
            logs.event("fault", logging.ERROR, message=f"a call's outcome cannot be noted: {error.strerror}")


def plain_numbers(told: Mapping[str, object]) -> dict[str, str]:
    """Picks out the `caller` and `called` numbers, which Twilio names `From` and `To`."""
    found = {"caller": told.get("caller") or told.get("From"), "called": told.get("called") or told.get("To")}
    return {k: v for k, v in found.items() if isinstance(v, str) and 0 < len(v) <= LONGEST_NUMBER and v.isprintable()}


def database_fault(error: PhrasewiseError) -> None:
    metrics.FAULTS.labels("database").inc()
    logs.event("fault", logging.ERROR, message=str(error))


def _details(note: Note) -> Note:
    more = {key: note[key] for key in ("to", "flow") if note.get(key)}
    return {"call": note.get("call", {}), "slots": note.get("slots", {}), **more}


def _form_row(form: SavedForm) -> Note:
    return {key: value for key, value in form._asdict().items() if key != "flow" or value}


def _note_at(path: Path) -> Note:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError):
        return {}


def _is_orphan(note: Note) -> bool:
    return note.get("status") == "open" and not _is_alive(note["worker"])


def _is_alive(process: int) -> bool:
    try:
        if os.name == "posix":  # elsewhere, any signal ends the process
            os.kill(process, 0)
    except OSError:
        return False
    return True
