"""Prompts as sound: the task's own recordings where it has them, otherwise a speech synthesizer's."""

import logging
import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from weakref import WeakValueDictionary

import numpy as np

from dialogue.live.neural_voice import NeuralVoice
from dialogue.live.phrasing import (
    MOST_PREPARED_VALUES,
    Fragment,
    Repertoire,
    pieces,
    slow_fragments,
    with_clear_letters,
)
from dialogue.live.pronouncing import phones_in
from dialogue.live.reading import read_aloud
from dialogue.live.sound_cache import SoundCache
from dialogue.live.synthesizers import AnySynthesizer, chosen_synthesizers
from dialogue.manager.events import Say
from dialogue.manager.script import Script
from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE, Samples, joined
from recognizer.base.errors import PhrasewiseError

FRAGMENTS_KEPT = 512  # in memory, of those that were not made ahead
_EDITION = 2  # of the way from a fragment to its sound: what an earlier one kept on disk is not used
_FAINT = 0.02  # of a piece's peak: the synthesizer's own silence
_LEAD_S, _TAIL_S = 0.04, 0.2  # of it that is kept
_NEURAL_TAIL_S = 0.05
_PAUSES_S = {"": 0.0, ",": 0.12, ".": 0.25, "?": 0.25}  # after a fragment of the neural voice
_SLOW_PAUSES_S = _PAUSES_S | {"": 0.05, ",": 0.35}

_log = logging.getLogger("phrasewise")


class Voice:
    """Makes a prompt piece by piece, so that its start can play while the rest is made. Threads may share one.

    `named` is what --voice takes. Without it, the installed synthesizers are tried in turn. A `shared` voice serves
    many calls. It makes a prompt's later pieces at a low priority, since other callers are waiting for their first; and
    it puts the neural voice's sentences together from fragments that it has kept.
    """

    def __init__(self, named: str | None = None, shared: bool = False) -> None:
        self.synthesizers: list[AnySynthesizer] = chosen_synthesizers(named)
        self._shared, self._disk = shared, SoundCache()
        self._learn(None)

    def for_task(self, script: Script) -> "Voice":
        """A voice with the same synthesizers and a task's pronunciations. The task's own wording is kept on disk."""
        voice = copy(self)
        voice._learn(script)
        if self.synthesizers and isinstance(neural := self.synthesizers[0], NeuralVoice):
            neural.warm_up()
        return voice

    def sounds(self, prompts: Sequence[Say]) -> Iterator[Samples]:
        """The sound of the prompts, in pieces. With no synthesizer, only the recorded prompts have any."""
        can_wait = False
        for prompt in prompts:
            if (recorded := self._recording(prompt.recording)) is not None:
                yield recorded
                can_wait = self._shared
                continue
            for part in (part for piece in self._pieces(prompt.text) for part in self._parts(piece)):
                yield joined([self._spoken(fragment, can_wait) for fragment in part])
                can_wait = self._shared

    def prepare(self, wordings: Iterable[str]) -> None:
        """Makes, and keeps in memory for good, the pieces of these templates that have no placeholder."""
        fixed = [piece for wording in wordings for piece in self._pieces(wording) if "{" not in piece]
        for fragment in (each for piece in fixed for part in self._parts(piece) for each in part):
            self._ahead[fragment] = self._spoken(fragment, False)

    def fill_cache(self) -> None:
        """Puts on disk whatever of the task's repertoire is not there yet."""
        repertoire = self._repertoire
        whole = [*repertoire.fixed_pieces, *(f"{value}." for value in repertoire.values[:MOST_PREPARED_VALUES])]
        for fragment in repertoire.fragments() if self._is_neural else map(Fragment, whole):
            if self.synthesizers and self._key(fragment) not in self._disk:
                self._made(fragment, True)

    @property
    def _is_neural(self) -> bool:
        return bool(self.synthesizers) and isinstance(self.synthesizers[0], NeuralVoice)

    def _learn(self, script: Script | None) -> None:
        given = script.task.pronunciations if script else {}
        self._pronunciations = {word.lower(): ways[0] for word, ways in given.items() if ways}
        self._repertoire = Repertoire(script, self._pronunciations)
        self._public_pieces = set(self._repertoire.fixed_pieces)
        self._ahead: dict[Fragment, Samples] = {}
        self._recent: dict[Fragment, Samples] = {}
        self._making = WeakValueDictionary[tuple[Fragment, bool], threading.Semaphore]()
        self._recorded = lru_cache(FRAGMENTS_KEPT)(read_audio)

    def _recording(self, path: Path | None) -> Samples | None:
        """One that has been damaged since the task was checked gives way to the synthesizer, if there is one."""
        try:
            return self._recorded(path) if path else None
        except PhrasewiseError as error:
            if not self.synthesizers:
                raise
            _log.warning("the recording %s is not played: %s", path, error.cause)
            return None

    def _pieces(self, text: str) -> list[str]:
        return pieces(read_aloud(text, self._pronunciations)) if self.synthesizers else []

    def _parts(self, piece: str) -> list[list[Fragment]]:
        """The fragments of each stretch of sound. Those that are at hand go together, and do not wait for others."""
        if not self._is_neural:
            return [[Fragment(piece)]]
        fragments = list(slow_fragments(piece))
        if self._shared:
            fragments = [each for fragment in fragments for each in self._repertoire.split(fragment)]
        return [list(run) for _, run in groupby(fragments, self._repertoire.__contains__)]

    def _spoken(self, fragment: Fragment, can_wait: bool) -> Samples:
        if (sound := self._ahead.get(fragment)) is None:
            with self._making.setdefault((fragment, can_wait), threading.Semaphore()):  # many calls may want it at once
                if (sound := self._recent.pop(fragment, None)) is None:
                    sound = self._made(fragment, can_wait)
                self._recent[fragment] = sound
            for oldest in list(self._recent)[:-FRAGMENTS_KEPT]:
                self._recent.pop(oldest, None)
        return sound

    def _made(self, fragment: Fragment, can_wait: bool) -> Samples:
        own = fragment if self._is_neural else Fragment.of(fragment.words)
        is_public = own in self._repertoire or fragment.words in self._public_pieces
        if is_public and (sound := self._disk.get(self._key(fragment))) is not None:
            return sound
        synthesizers = self.synthesizers
        for number, synthesizer in enumerate(synthesizers):
            try:
                sound = self._synthesized(synthesizer, fragment, can_wait)
            except PhrasewiseError as error:
                if synthesizer is synthesizers[-1]:
                    raise
                _log.warning("%s; trying %s", error.cause, synthesizers[number + 1].name)
            else:
                self.synthesizers = synthesizers[number:]
                if is_public:
                    self._disk.put(self._key(fragment), sound)
                return sound
        return joined([])

    def _synthesized(self, synthesizer: AnySynthesizer, fragment: Fragment, can_wait: bool) -> Samples:
        if not isinstance(synthesizer, NeuralVoice):
            return _trimmed(synthesizer.speak(with_clear_letters(fragment.words + fragment.ending), can_wait), _TAIL_S)
        is_character = len(fragment.words) == 1 and fragment.ending != "?"  # it is clearest as a sentence of its own
        text = fragment.words + ("." if is_character else fragment.ending or ",")
        sound = _trimmed(synthesizer.recite(text, can_wait, self._phones(fragment), fragment.slow), _NEURAL_TAIL_S)
        return np.pad(sound, (0, round(RATE * (_SLOW_PAUSES_S if fragment.slow else _PAUSES_S)[fragment.ending])))

    def _phones(self, fragment: Fragment) -> dict[str, str]:
        if fragment.slow and fragment.words == "A":
            return {"a": "EY"}
        return phones_in(fragment.words, self._pronunciations)

    def _key(self, fragment: Fragment) -> str:
        return repr((_EDITION, _identity(self.synthesizers[0].command), fragment, self._phones(fragment)))


@lru_cache
def _identity(command: tuple[str, ...]) -> object:
    """It changes with the command, and with any file that it names, such as a model or a script."""
    files = [os.stat(word) for word in command if os.path.isfile(word)]  # noqa: PTH113, PTH116 (these never raise)
    return command, [(file.st_size, file.st_mtime_ns) for file in files]


def _trimmed(sound: Samples, tail_s: float) -> Samples:
    if not len(sound):
        return sound
    loud = np.flatnonzero(np.abs(sound) >= _FAINT * np.abs(sound).max())
    return sound[max(loud[0] - round(_LEAD_S * RATE), 0) : loud[-1] + round(tail_s * RATE)].copy()
