"""Speaks with a Piper model, which stays loaded in a process of its own and is replaced if it dies or freezes."""

import json
import logging
import os
import struct
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import IO

import numpy as np
import psutil

from dialogue.live.pronouncing import marked_up
from dialogue.live.reading import read_aloud
from recognizer.audio.samples import Resampler, Samples, joined
from recognizer.base.errors import PhrasewiseError

LEVEL = 0.6  # of full scale, for the peaks
SLOW_PACE = 0.8
FROZEN_S = 1.5  # without any work on a request. Twice this, and a caller has another voice or a person.
TIMEOUT_S = 60.0  # with work: it gives way to all other work, and the first answer waits for the model to load
REST_S = 10.0  # after a failure, in which requests fail at once, so that callers do not wait for it one after another

_WATCH_S = 0.25
_HEADER = struct.Struct("<II")
_log = logging.getLogger("phrasewise")


def has_piper() -> bool:
    return find_spec("piper") is not None


class NeuralVoice:
    """Threads may share one. Speech that `can_wait` gives way to any other."""

    name = "piper"

    def __init__(self, model: Path) -> None:
        self.command = (sys.executable, "-P", str(Path(__file__).with_name("piper_process.py")), str(model.absolute()))
        self._running: _Process | None = None
        self._turn = threading.Condition()
        self._is_busy, self._urgent = False, 0
        self._failure, self._rests_until = "", 0.0

    def warm_up(self) -> None:
        """Starts to load the model, and does not wait for it."""
        with self._turn, suppress(OSError):
            self._running = self._running or _Process(self.command)

    def speak(self, text: str, can_wait: bool = False) -> Samples:
        return self.recite(read_aloud(text), can_wait, {}, False)

    def recite(self, text: str, can_wait: bool, pronunciations: Mapping[str, str], slow: bool) -> Samples:
        """`pronunciations` has the phones of words in lower case."""
        text = marked_up(text, pronunciations)
        with self._turn:
            self._urgent += not can_wait
            self._turn.wait_for(lambda: not (self._is_busy or (can_wait and self._urgent)))
            self._is_busy, self._urgent = True, self._urgent - (not can_wait)
        try:
            return self._answer(json.dumps({"text": text, "pace": SLOW_PACE if slow else 1.0}).encode() + b"\n")
        finally:
            with self._turn:
                self._is_busy = False
                self._turn.notify_all()

    def _answer(self, request: bytes) -> Samples:
        if time.monotonic() >= self._rests_until:
            for is_last_try in (False, True):
                try:
                    self._running = self._running or _Process(self.command)
                    return self._running.answer(request)
                except (OSError, EOFError) as error:
                    complaint = self._running.end() if self._running else ""
                    self._failure = str(error) if isinstance(error, TimeoutError) else complaint or str(error)
                    self._running = None
                if not is_last_try:
                    _log.warning("the speech synthesizer, piper, is started again: %s", self._failure)
            self._rests_until = time.monotonic() + REST_S
        raise PhrasewiseError(f"the speech synthesizer, piper, failed: {self._failure}")


class _Process:
    def __init__(self, command: Sequence[str]) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the process)
        group = 0 if os.name == "posix" else None  # a Ctrl-C is for us, and the calls may go on after it
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._errors, process_group=group)
        self.end = weakref.finalize(self, _end, self._process, self._errors)
        self._killed_for = ""

    def answer(self, request: bytes) -> Samples:
        assert self._process.stdin and self._process.stdout
        answered = threading.Event()
        threading.Thread(target=self._watch, args=[answered], daemon=True).start()
        try:
            self._process.stdin.write(request)
            self._process.stdin.flush()
            header = self._process.stdout.read(_HEADER.size)
            rate, size = _HEADER.unpack(header) if len(header) == _HEADER.size else (0, 0)
            if not rate or len(sound := self._process.stdout.read(size)) < size:
                raise TimeoutError(self._killed_for) if self._killed_for else EOFError("it ended")
        finally:
            answered.set()
        resampler = Resampler(rate)
        return joined([resampler.feed(np.float32(LEVEL) * np.frombuffer(sound, "<f4")), resampler.finish()])

    def _watch(self, answered: threading.Event) -> None:
        """Kills the process if it does no work. The clock alone cannot tell that from being slow on a busy machine."""
        began, worked_s, idle_s = time.monotonic(), -1.0, 0.0
        while not answered.wait(_WATCH_S):
            before_s, (worked_s, wants_a_core) = worked_s, _work_of(self._process.pid)
            idle_s = 0.0 if wants_a_core or worked_s > before_s >= 0 else idle_s + _WATCH_S
            if idle_s >= FROZEN_S or time.monotonic() - began > TIMEOUT_S:
                self._killed_for = "it froze" if idle_s >= FROZEN_S else f"it took more than {TIMEOUT_S:.0f} s"
                self._process.kill()
                return


def _work_of(pid: int) -> tuple[float, bool]:
    """The CPU time of a process, and whether it waits for a core, which only Linux tells."""
    try:
        process = psutil.Process(pid)
        family = [process, *process.children()] if sys.platform == "win32" else [process]  # a venv's is a launcher
        seconds = sum(sum(each.cpu_times()[:2]) for each in family)
        return seconds, sys.platform == "linux" and process.status() == psutil.STATUS_RUNNING
    except psutil.Error:
        return 0.0, True  # where the system does not tell, only the clock is left


def _end(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> str:
    """Returns the last thing that it complained of."""
    with suppress(OSError), process:
        process.kill()
    with errors:
        errors.seek(0)
        return "".join(errors.read().decode(errors="replace").strip().splitlines()[-1:])
