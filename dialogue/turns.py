"""Understands a call's turns, and keeps the last one, since the caller may go on with it after a pause."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from dialogue.manager.events import Say
from dialogue.manager.question import Question
from dialogue.manager.state import State
from dialogue.understanding import continuation
from dialogue.understanding.context import Context
from dialogue.understanding.result import Understanding
from dialogue.understanding.understander import Understander
from recognizer.base import limits

if TYPE_CHECKING:
    from recognizer.acoustics.utterance import Utterance
    from recognizer.audio.samples import Samples

    Source = Samples | str


class Answered(NamedTuple):
    """What a turn was heard as an answer to, and its audio or text."""

    context: Context
    question: Question
    source: Source | None


@dataclass
class Stretch:
    """A turn that has been taken, with all that is needed to take it again."""

    source: Source
    heard: Understanding
    state: State  # before it
    context: Context
    unheard: tuple[Say, ...]
    objected: set[str] = field(default_factory=set)  # slots whose values a hook refused


class _Reading(NamedTuple):
    source: Source
    heard: Understanding
    resumes: bool


class Turns:
    def __init__(self, understander: Callable[[], Understander]) -> None:
        self._understander = understander
        self._last: Stretch | None = None
        self._reading: _Reading | None = None  # of the coming turn, as far as it has been spoken
        self._scores: dict[bool, tuple[Samples, Utterance]] = {}  # of that turn: alone, and after the last one

    def understand(self, source: Source, context: Context, may_resume: bool, at_once: bool) -> Understanding:
        """As a turn of its own or, if it `may_resume` the last one and seems to, together with that."""
        alone, last = self._read(source, context, False), self._last
        self._reading = _Reading(source, alone, False)
        if last and may_resume and continuation.may_go_on(alone) and (both := _joined(last.source, source)) is not None:
            whole, task = self._read(both, last.context, True), self._understander().task
            repeats_a_fault = any(whole.slots.get(slot) == last.heard.slots.get(slot) for slot in last.objected)
            if not repeats_a_fault and continuation.goes_on(task, last.heard, alone, whole, at_once):
                self._reading = _Reading(both, whole, True)
        return self._reading.heard

    def resumed_by(self, heard: Understanding) -> Stretch | None:
        """The turn that this understanding takes the place of."""
        return self._last if self._reading and self._reading.heard is heard and self._reading.resumes else None

    def source_of(self, heard: Understanding) -> Source | None:
        return self._reading.source if self._reading and self._reading.heard is heard else None

    def take(self, heard: Understanding, state: State, context: Context, unheard: tuple[Say, ...]) -> None:
        source = None if heard.status == "silence" else self.source_of(heard)
        self._last = None if source is None else Stretch(source, heard, state, context, unheard)
        self._reading, self._scores = None, {}

    def note_objection(self, slot: str) -> None:
        if self._last:
            self._last.objected.add(slot)

    def forget(self) -> None:
        """The last turn led to a step that cannot be undone."""
        self._last = None

    def _read(self, source: Source, context: Context, is_joined: bool) -> Understanding:
        understander = self._understander()
        if isinstance(source, str):
            return understander.text(source, context)
        so_far, earlier = self._scores.get(is_joined, (source[:0], None))
        is_longer = source[: len(so_far)].tobytes() == so_far.tobytes()
        self._scores[is_joined] = source, understander.listen(source, earlier if is_longer else None)
        return understander.utterance(self._scores[is_joined][1], context)


def _joined(first: Source, second: Source) -> Source | None:
    """Two stretches as one. It is None for text with speech, and for more than one turn may hold."""
    if isinstance(first, str) or isinstance(second, str):
        is_text = isinstance(first, str) and isinstance(second, str)
        return f"{first} {second}" if is_text and len(first) + len(second) < limits.TYPED_CHARACTERS else None
    from recognizer.audio.samples import RATE, joined

    return joined([first, second]) if len(first) + len(second) <= limits.AUDIO_SECONDS * RATE else None
