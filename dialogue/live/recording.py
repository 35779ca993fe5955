"""Keeps the turns of calls as field data: clips, and a manifest whose labels are what was understood."""

import json
import secrets
from datetime import datetime
from pathlib import Path
from typing import Any

from dialogue.understanding.context import Context
from dialogue.understanding.result import Understanding
from recognizer.audio.files import write_audio
from recognizer.audio.samples import Samples
from recognizer.base.errors import PhrasewiseError, Place

MANIFEST = "manifest.jsonl"


class Recorder:
    """Records one call. Any number of calls may share a folder: each adds its rows to the one manifest."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._call = f"{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(2)}"
        self._turns = 0
        try:
            folder.mkdir(parents=True, exist_ok=True)
            (folder / MANIFEST).open("a").close()
        except OSError as error:
            hint = "give --record a folder that you may write in"
            raise PhrasewiseError(f"cannot record here: {error.strerror}", Place(str(folder)), hint) from None

    def add(self, context: Context, said: str | Samples, understanding: Understanding) -> None:
        """One turn, typed or spoken. It is on the disk when this returns."""
        self._turns += 1
        id = f"{self._call}-{self._turns:02}"
        row: dict[str, Any] = understanding.row(id) | {"today": context.today.isoformat(), "speaker": self._call}
        if context.subtask:
            row["subtask"] = context.subtask
        if understanding.command:
            row["command"] = understanding.command
        try:
            if isinstance(said, str):
                row["text"] = said
            else:
                row["audio"] = f"{id}.wav"
                write_audio(self._folder / row["audio"], said)
            with (self._folder / MANIFEST).open("a", encoding="utf-8") as manifest:
                manifest.write(json.dumps(row) + "\n")
        except OSError as error:
            raise PhrasewiseError(f"this turn was not recorded: {error.strerror}", Place(str(self._folder))) from None
