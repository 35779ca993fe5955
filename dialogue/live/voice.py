"""Prompts as sound: the task's own recordings where it has them, otherwise a speech synthesizer's."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from dialogue.live.synthesizers import Synthesizer, installed_synthesizers, named_synthesizer
from dialogue.manager.events import Say
from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE, Samples
from recognizer.base.errors import PhrasewiseError

PIECES_KEPT = 128  # of those that were not made ahead
_BETWEEN_PIECES = re.compile(
    r"(?<=[a-z]{3}[.])\s+(?=[A-Z])|(?<=[?!:;])\s+|(?<=^OK,)\s+|(?<=^Sorry,)\s+|(?<=[\dM}][.])\s+"
)
_FAINT = 0.02  # of a piece's peak: the synthesizer's own silence
_LEAD_S, _TAIL_S = 0.04, 0.2  # of it that is kept


class Voice:
    """Makes a prompt piece by piece, so that its start can play while the rest is made. Threads may share one.

    `named` is what --voice takes. Without it, the installed synthesizers are tried in turn. A `shared` voice serves
    many calls, so it makes a reply's later pieces at a low priority: other callers are waiting for their first.
    """

    def __init__(self, named: str | None = None, shared: bool = False) -> None:
        self.synthesizers: list[Synthesizer] = [named_synthesizer(named)] if named else installed_synthesizers()
        self._shared = shared
        self._ahead: dict[str | Path, Samples] = {}
        self._recent = lru_cache(PIECES_KEPT)(self._made)

    def sounds(self, prompts: Sequence[Say]) -> Iterator[Samples]:
        """With no synthesizer, only the recorded prompts have any."""
        for number, piece in enumerate(self._pieces(prompts)):
            yield self._ahead[piece] if piece in self._ahead else self._recent(piece, self._shared and number > 0)

    def prepare(self, wordings: Iterable[str]) -> None:
        """Makes, and keeps for good, the pieces of these templates that have no placeholder."""
        for piece in (piece for wording in wordings for piece in pieces(wording)):
            if self.synthesizers and "{" not in piece and piece not in self._ahead:
                self._ahead[piece] = self._made(piece)

    def _pieces(self, prompts: Sequence[Say]) -> Iterator[str | Path]:
        for prompt in prompts:
            if prompt.recording:
                yield prompt.recording
            elif self.synthesizers:
                yield from pieces(prompt.text)

    def _made(self, piece: str | Path, can_wait: bool = False) -> Samples:
        if isinstance(piece, Path):
            return read_audio(piece)
        synthesizers = self.synthesizers
        for number, synthesizer in enumerate(synthesizers):
            try:
                sound = synthesizer.speak(piece, can_wait)
            except PhrasewiseError:
                if synthesizer is synthesizers[-1]:
                    raise
            else:
                self.synthesizers = synthesizers[number:]
                break
        loud = np.flatnonzero(np.abs(sound) >= _FAINT * np.abs(sound).max())
        return sound[max(loud[0] - round(_LEAD_S * RATE), 0) : loud[-1] + round(_TAIL_S * RATE)].copy()


def pieces(text: str) -> list[str]:
    """Sentences and the parts of long ones. An opening "OK," stands alone, so that a reply can start at once."""
    return [piece for piece in _BETWEEN_PIECES.split(text) if any(map(str.isalnum, piece))]
