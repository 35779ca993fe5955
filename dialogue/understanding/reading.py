"""Reads a whole turn, typed or transcribed.

The sentence decoder first cuts the line into phrases. The words around each then decide whether it is meant, and the
line is decoded again without those that are not. Last, each value is held against its neighbours.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, Protocol

from dialogue.slots.value import Flaw
from dialogue.understanding.candidates import find_phrases, phrase_lattice
from dialogue.understanding.commands import stance_of_talk
from dialogue.understanding.cues import CueFinder
from dialogue.understanding.fills import Denied, meaning_of, with_meaning
from dialogue.understanding.line import Line, Spot
from dialogue.understanding.phrases import Phrases
from dialogue.understanding.remarks import asked_about, remarks, unknown_answer
from dialogue.understanding.result import UNSURE, Remark
from dialogue.understanding.semantics import TurnSemantics
from dialogue.understanding.stance import Stance, stance_of
from dialogue.understanding.wholeness import Whole, is_amended, whole_value
from recognizer.interface.meaning import Fill, Reading
from recognizer.interface.recognition import Heard, Hypothesis
from recognizer.search.lattice import Candidate
from recognizer.sentence import Sentence, decode


class Source(Protocol):
    """How the line came to be. Stretches are counted in its characters."""

    def sureness(self, start: int, end: int) -> float:
        """That these were the words."""

    def heard(self, fill: Fill, start: int, end: int) -> Heard:
        """The fill with its words, their times, and the confidence in them."""


class Typed(NamedTuple):
    text: str

    def sureness(self, start: int, end: int) -> float:
        return 1.0

    def heard(self, fill: Fill, start: int, end: int) -> Heard:
        return Heard(fill, tuple(self.text[start:end].split()), 1.0)


class Read(NamedTuple):
    hypotheses: Sequence[Hypothesis]  # best first
    remarks: frozenset[Remark] = frozenset()
    topics: tuple[str, ...] = ()  # of the task's `questions`
    unknown: str | None = None
    marks: Sequence[tuple[int, int, Hashable]] = ()  # the characters of each fill that counts, and its slot
    asked_about: str | None = None


def read_turn(
    text: str, phrases: Phrases, finder: CueFinder, semantics: TurnSemantics, source: Source | None = None
) -> Read:
    words, found = find_phrases(text, phrases, semantics)
    source = source or Typed(words.text)
    cues = finder.find(words)
    lattice = phrase_lattice(words, found, cues, semantics)
    vertices = [*(token.source for token in words.tokens), words.final]
    after_from = {vertices[cue.end] for cue in cues if cue.kind == "range_start"}
    before_to = {vertices[cue.first] for cue in cues if cue.kind == "range"}
    quantities = [(vertices[cue.first], vertices[cue.end]) for cue in cues if cue.kind == "quantity"]

    def fits(fill: Fill, candidate: Candidate) -> bool:
        """After "from", "ten to two" is two times; a bare 20 is a day only in "20 to 23 October"; "2-4pm" is no day."""
        meaning, slot = meaning_of(fill), semantics.task.slots.get(str(fill.slot))
        start, end = candidate.words[fill.first].start, candidate.words[fill.end - 1].end
        if slot and slot.type == "date" and any(first <= start and end < last for first, last in quantities):
            return False
        if isinstance(meaning.value, Flaw) and meaning.value.problem == "missing-month":
            return end in before_to
        return not (("or_range", "yes") in meaning.tags and start in after_from)

    def plainly(candidate: Candidate) -> Sequence[Reading]:
        return [r for r in semantics.readings(candidate.text) if all(fits(fill, candidate) for fill in r.fills)]

    count = semantics.task.settings.n_best
    sentences = decode(lattice, semantics, count, readings=plainly) or [Sentence(0.0)]
    line = Line(semantics.task, words, cues, sentences[0], source.sureness)
    stances = _stances(line, semantics)

    def as_meant(candidate: Candidate) -> Sequence[Reading]:
        tokens, readings = line.place(candidate.words), plainly(candidate)
        said = {stances[token] for token in tokens if token in stances}
        if Stance.IDLE in said:
            return [Reading(repair=readings[0].repair)] if readings and said == {Stance.IDLE} else []
        return semantics.readings(candidate.text, refused=True) if Stance.REFUSED in said else readings

    if {Stance.IDLE, Stance.REFUSED} & set(stances.values()):
        sentences = decode(lattice, semantics, count, readings=as_meant) or [Sentence(0.0)]
    wholes = [list(_wholes(line.spots_of(sentence), line, semantics)) for sentence in sentences]

    def heard(whole: Whole) -> Heard:
        each = source.heard(whole.fill, *line.characters(whole.tokens))
        doubtful = whole.doubtful or any(stances.get(token) is Stance.UNSURE for token in whole.tokens)
        return Heard(each.fill, each.words, min(each.confidence, UNSURE if doubtful else 1.0), each.start_s, each.end_s)

    kept = line.spots_of(sentences[0])
    hedged = any(stances.get(spot.tokens.start) is Stance.UNSURE for spot in kept if not spot.is_value)
    noted = {*remarks(line, kept)} if line.words(line.whole) else set()
    if hedged:
        noted.add("hedged")
    return Read(
        [Hypothesis(tuple(map(heard, each)), sentence.score) for each, sentence in zip(wholes, sentences, strict=True)],
        frozenset(noted),
        tuple(dict.fromkeys(cue.topic for cue in line.find("fixed_answer", line.whole))),
        unknown_answer(line, kept, semantics),
        [(*line.characters(whole.tokens), whole.fill.slot) for whole in wholes[0]],
        asked_about(line),
    )


def _stances(line: Line, semantics: TurnSemantics) -> dict[int, Stance]:
    """By token. The values of one phrase stand or fall together."""
    stances: dict[int, Stance] = {}
    by_phrase: dict[range, Stance] = {}
    for spot in line.spots:
        if spot.is_value:
            swapped = any(isinstance(other.fill.slot, Denied) and other.phrase == spot.phrase for other in line.spots)
            stance = stance_of(spot, line, semantics)
            if swapped and stance is Stance.REFUSED:
                stance = Stance.WANTED
            if by_phrase.setdefault(spot.phrase, stance) in (Stance.IDLE, Stance.REFUSED) or stance in (
                Stance.IDLE,
                Stance.REFUSED,
            ):
                stance = by_phrase[spot.phrase] if by_phrase[spot.phrase] is not Stance.WANTED else Stance.UNSURE
        else:
            stance = stance_of_talk(spot, line)
        if spot.is_value or stance is not Stance.WANTED:
            stances |= {token: stance for token in spot.tokens if spot.is_value or token not in stances}
    for spot in line.spots:  # the "no" of "no olives" is no answer
        if not spot.is_value and str(spot.fill.value) == "no" and not spot.slot:
            rest = range(spot.tokens.stop, line.clause(spot.tokens[-1]).stop)
            if any(stances.get(token) is Stance.REFUSED for token in rest):
                stances |= dict.fromkeys(spot.tokens, Stance.IDLE)
    return stances


def _wholes(spots: Sequence[Spot], line: Line, semantics: TurnSemantics) -> Iterator[Whole]:
    """One for each slot that takes one value, and one for each value of the others; in order."""
    by_slot: dict[Hashable, list[Spot]] = defaultdict(list)
    for spot in spots:
        by_slot[spot.fill.slot].append(spot)
    end = 0
    for spot in spots:
        if spot.is_value and spot.fill.several:
            between = range(end, spot.tokens.start)
            whole = whole_value([spot], line, semantics)
            opens = bool(line.find("another", range(end, spot.tokens.start + 1)))
            amends = is_amended(between, line)
            yield whole._replace(fill=with_meaning(whole.fill, opens_item=opens, amends=amends))
        elif spot is by_slot[spot.fill.slot][-1] and spot.is_value:
            yield whole_value(by_slot[spot.fill.slot], line, semantics)
        elif spot is by_slot[spot.fill.slot][-1] or spot.fill.several:
            yield Whole(spot.fill, spot.tokens)
        end = spot.tokens.stop if spot.fill.several else end
