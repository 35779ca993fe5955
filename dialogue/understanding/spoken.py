"""A spoken turn as a line of text, which is then read as a typed one is. The search keeps its say on the values."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from dialogue.task.model import Task
from dialogue.understanding.fills import ANSWER, COMMAND, meaning_of
from dialogue.understanding.reading import Read
from dialogue.understanding.result import Understanding
from recognizer.base import limits
from recognizer.interface.meaning import Fill
from recognizer.interface.recognition import UNVERIFIED, Heard, Recognition, Spoken
from recognizer.lexicon.dictionary import is_near_a_known_word

AGREED = 0.97  # in a command whose every word both the search and the transcript have
EVEN_ODDS = 0.5


class SpokenLine:
    """The `Source` of a turn's words."""

    def __init__(self, recognition: Recognition, words: Sequence[Spoken]) -> None:
        written = [f"{_written(word)}{word.mark} " for word in words]
        self._ends = [end for end in accumulate(map(len, written)) if end <= limits.TYPED_CHARACTERS]
        self._words = words[: len(self._ends)]
        self._verified = recognition.hypotheses[0].heard
        self.text = "".join(written[: len(self._ends)]).rstrip()

    def sureness(self, start: int, end: int) -> float:
        return min(word.confidence for word in self._between(start, end))

    def heard(self, fill: Fill, start: int, end: int) -> Heard:
        words = self._between(start, end)
        near = [each for each in self._verified if any(_holds(each, word) for word in words)]
        is_talk = fill.slot in (COMMAND, ANSWER) or str(fill.value) in ("yes", "no")
        same = [each.confidence for each in (self._verified if is_talk else near) if _same(each.fill, fill)]
        by_word = [min((e.confidence for e in near if _holds(e, w)), default=None) for w in words]
        unverified = [
            min(w.confidence, AGREED if is_talk else UNVERIFIED)
            for w, c in zip(words, by_word, strict=True)
            if c is None
        ]
        confidence = min([*unverified, *(each for each in by_word if each is not None)])
        if same:
            confidence = max(same) if is_talk or len(near) == 1 else min(each.confidence for each in near)
        return Heard(fill, tuple(word.text for word in words), confidence, words[0].start_s, words[-1].end_s)

    def pieces(self, read: Read) -> Iterator[tuple[str, str | None]]:
        """The line, with the slot that each stretch fills."""
        at = 0
        for start, end, slot in sorted(read.marks, key=lambda mark: mark[:2]):
            if start >= at:
                yield from ([(self.text[at:start], None)] if start > at else [])
                yield self.text[start:end], str(slot)
                at = end
        yield from ([(self.text[at:], None)] if self.text[at:] else [])

    def _between(self, start: int, end: int) -> list[Spoken]:
        starts = [0, *self._ends]
        return [
            word
            for word, first, last in zip(self._words, starts, self._ends, strict=False)
            if first < end and start < last
        ]


def against_the_odds(read: Read, task: Task, own: Collection[str]) -> Read:
    """A doubtful value of a slot that the question is not about is less likely still. And G R E E M is never sure."""

    def weighed(heard: Heard) -> Heard:
        slot, confidence = task.slots.get(str(heard.fill.slot)), heard.confidence
        if slot and slot.name not in own:
            confidence *= min(confidence / EVEN_ODDS, 1.0)
        by_letter = slot and slot.type == "spelling" and all(len(word.rstrip(".")) == 1 for word in heard.words)
        if by_letter and is_near_a_known_word(str(heard.fill.value)):
            confidence = min(confidence, UNVERIFIED)
        return replace(heard, confidence=confidence)

    return read._replace(hypotheses=[replace(each, heard=tuple(map(weighed, each.heard))) for each in read.hypotheses])


def verified(read: Read, least: float, refused: Mapping[str, Collection[str]], free: Collection[str]) -> Read:
    """Without the fills that are too doubtful to ask about, and the values that the caller has turned down.

    The slots of `free` text keep theirs, since another transcript may take its place.
    """

    def stands(heard: Heard) -> bool:
        slot = str(heard.fill.slot)
        return slot in free or (heard.confidence >= least and str(heard.fill.value) not in refused.get(slot, ()))

    kept = [replace(each, heard=tuple(filter(stands, each.heard))) for each in read.hypotheses]
    slots = {heard.fill.slot for heard in kept[0].heard}
    return read._replace(hypotheses=kept, marks=[mark for mark in read.marks if mark[2] in slots])


def with_rivals(understood: Understanding, searched: Understanding) -> Understanding:
    """The other values that the search heard, where the two agree on the first."""
    agreed = {
        slot: rivals for slot, rivals in searched.rivals.items() if understood.slots.get(slot) == searched.slots[slot]
    }
    n_best = [understood.slots, *(slots for slots in searched.n_best if slots != understood.slots)]
    return replace(understood, rivals=agreed | dict(understood.rivals), n_best=n_best[: max(len(searched.n_best), 1)])


def _written(word: Spoken) -> str:
    if word.text.endswith(".") or word.text == "i":
        return word.text.rstrip(".").upper()
    return word.text.capitalize() if word.capital else word.text


def _holds(heard: Heard, word: Spoken) -> bool:
    return heard.start_s <= (word.start_s + word.end_s) / 2 <= heard.end_s


def _same(one: Fill, other: Fill) -> bool:
    return one.complete and meaning_of(one).value == meaning_of(other).value
