"""The records of an unfinished run, kept on disk so that it can resume."""

import contextlib
import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import TextIO

from dialogue.base.console import print_note
from dialogue.evaluation.plan import Plan
from dialogue.evaluation.records import Record, Sample
from recognizer.base.cache import cache_dir


class Journal:
    """One line a record: a checksum, a space and JSON.

    The checksum covers the record, the plan (with the program's version), the whole manifest, and the size and time
    of the audio file. So a line that is cut short, damaged, or left by any other run is simply never used.
    """

    def __init__(self, plan: Plan, samples: Sequence[Sample], results: Path | None) -> None:
        self._run = _digest(plan.fingerprint, *samples)
        beside_results = results and (results.is_file() or not results.exists())  # not beside a device or a pipe
        self.path = (
            Path(f"{results}.partial") if beside_results else cache_dir() / "evaluations" / f"{self._run}.partial"
        )
        self._samples = {sample.id: sample for sample in samples}
        self._stream: TextIO | None = None
        self.writable = True

    def recover(self) -> dict[str, Record]:
        """The records that an interrupted run of the same work left, by sample id."""
        records = {}
        with contextlib.suppress(OSError), self.path.open(encoding="ascii", errors="replace") as stream:
            for line in stream:
                checksum, _, text = line.rstrip("\n").partition(" ")
                with contextlib.suppress(ValueError, LookupError, TypeError, RecursionError):
                    record = json.loads(text)
                    sample = self._samples[record["outcomes"][0]["row"]["id"]]
                    if checksum == self._checksum(sample, text):
                        records[sample.id] = record
        return records

    def add(self, sample: Sample, record: Record) -> None:
        """Appends a record, unless it is an error, whose cause may have been mended by the time the run resumes."""
        if not self.writable or record["outcomes"][0]["row"]["status"] == "error":
            return
        text = json.dumps(record)
        try:
            if not self._stream:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self._stream = self.path.open("a", encoding="ascii")
            self._stream.write(f"\n{self._checksum(sample, text)} {text}")  # The line before may have been cut short.
            self._stream.flush()
        except OSError as error:
            self.writable = False
            print_note(f"This run cannot be resumed if it stops: {self.path}: {error.strerror}")

    def close(self) -> None:
        if self._stream:
            with contextlib.suppress(OSError):
                self._stream.close()

    def discard(self) -> None:
        """Called when the run has delivered everything, so that the next one starts afresh."""
        with contextlib.suppress(OSError):
            self.path.unlink()

    def _checksum(self, sample: Sample, text: str) -> str:
        audio = None
        if sample.audio:
            with contextlib.suppress(OSError, ValueError):
                status = sample.audio.stat()
                audio = status.st_size, status.st_mtime_ns
        return _digest(self._run, audio, text)


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]
