"""Keeps calls as field data: clips, a manifest whose labels are what was understood, and how each call ended."""

import json
import os
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from dialogue.call.loop import Exchange
from dialogue.call.recorded import written_state
from dialogue.manager.events import End, Say
from dialogue.task.model import Task
from recognizer.base.errors import PhrasewiseError, Place

MANIFEST, CALLS = "manifest.jsonl", "calls.jsonl"


def new_call_id() -> str:
    return f"{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(4)}"


def prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / MANIFEST).touch(mode=0o600)
    except OSError as error:
        hint = "give --record a folder that you may write in"
        raise PhrasewiseError(f"cannot record here: {error.strerror}", Place(str(folder)), hint) from None


class Recorder:
    """Records one call. Any number of calls and processes may share a folder.

    The call matters more than its recording, so a fault in writing is only given to `report`.
    """

    def __init__(self, folder: Path, task: Task, call: str, report: Callable[[PhrasewiseError], None]) -> None:
        self._folder, self._task, self._call, self._report = folder, task, call, report
        self._started = datetime.now().astimezone()
        self._turns = 0

    def say(self, prompt: Say) -> None:
        pass

    def heard(self, exchange: Exchange) -> None:
        """Of a turn that may hold a secret, only its place in the call and its status are kept."""
        self._turns += 1
        id, context, understanding = f"{self._call}-{self._turns:02}", exchange.context, exchange.understanding
        row = understanding.row(id) | {"today": context.today.isoformat(), "speaker": self._call}
        row |= {"question": exchange.question, "asked_again": exchange.asked_again}
        if context.subtask:
            row["subtask"] = context.subtask
        if exchange.flow:
            row["flow"] = exchange.flow
        if understanding.command:
            row["command"] = understanding.command
        if understanding.hidden:
            row["secret"] = True
        elif exchange.sound is None:
            row["keys" if exchange.keyed else "text"] = exchange.line
        else:
            row["audio"] = f"{id}.wav"
        self._write(MANIFEST, row | {"state": written_state(context, self._task)}, exchange)

    def end(self, end: End) -> None:
        row: dict[str, Any] = {
            "call": self._call,
            "task": self._task.name,
            "started": self._started.isoformat(timespec="seconds"),
        }
        seconds = round((datetime.now().astimezone() - self._started).total_seconds(), 1)
        if self._task.has_flows:
            row["forms"] = end.forms
        self._write(CALLS, row | {"seconds": seconds, "turns": self._turns, "status": end.status, "slots": end.slots})

    def _write(self, name: str, row: dict[str, Any], exchange: Exchange | None = None) -> None:
        clip = self._folder / row["audio"] if exchange and exchange.sound is not None else None
        try:
            if clip and exchange and exchange.sound is not None:
                from recognizer.audio.files import write_audio

                clip.touch(mode=0o600)
                write_audio(clip, exchange.sound)
            with locked(self._folder):
                _append(self._folder / name, f"{json.dumps(row)}\n".encode())
        except OSError as error:
            with suppress(OSError):
                clip.unlink() if clip else None
            self._report(PhrasewiseError(f"this turn was not recorded: {error.strerror}", Place(str(self._folder))))


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Writers take turns, in any process. Windows has no such lock."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # on a file system without locks
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield
    finally:
        os.close(handle)


def _append(path: Path, line: bytes) -> None:
    """All of it, or nothing. After half a row from a process that was killed, it starts a line of its own."""
    with open(path, "ab+", buffering=0, opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(size - 1, 0))
        line = line if file.read(1) in (b"", b"\n") else b"\n" + line
        try:
            while line:
                line = line[file.write(line) :]
        except OSError:
            file.truncate(size)
            raise
