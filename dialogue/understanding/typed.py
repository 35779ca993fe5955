"""Typed text through the phrase network and the sentence decoder, with unknown words as the filler."""

from collections.abc import Sequence
from dataclasses import replace

from dialogue.slots.value import Flaw
from dialogue.understanding.phrases import ANSWER, COMMAND
from dialogue.understanding.semantics import DENIED, TurnSemantics, meaning_of
from dialogue.understanding.spelling_out import PLAIN, TextLattice, spell_out
from recognizer import limits
from recognizer.errors import PhrasewiseError
from recognizer.grammar.network import Network
from recognizer.lattice import Candidate, PhraseLattice
from recognizer.meaning import Fill, Reading
from recognizer.recognition import Recognition
from recognizer.search.lattice_parser import parse_lattice
from recognizer.sentence import sure_hypotheses

# Natural-log scores.
PHRASE = -0.5  # of each phrase, so that one long phrase beats its parts
SKIP = -4.0  # of an unknown word: more than a second value for a slot costs, so that the last value said wins
SKIP_LATER = -1e-4  # more for each word before it, so that of two overlapping phrases the later wins
PASS_OVER = -2.5  # of leaving out a vague value such as "next week", which is not to replace an exact one
MOST_CANDIDATES = 600  # phrases in one line; the longest are kept
UNKNOWN_WORDS = 2  # from this many on, a word such as "right" or "help" is part of some other sentence

_VAGUE = ("missing-date", "missing-hour", "missing-day")
_NEGATIONS = ("not", "never", "n't", "n\u2019t", "dont", "isnt", "cannot")


def recognize_text(text: str, network: Network, semantics: TurnSemantics, n_best: int) -> Recognition:
    lattice = _spell_out(text)
    if not text.strip():
        return Recognition(silent=True)
    found = _phrases(lattice, network, semantics)
    if any(slot.type == "spelling" for slot in semantics.task.slots.values()) and not _is_spelled(found, semantics):
        lattice = spell_out(text, as_letters=_loose_tokens(found, lattice, semantics))
        found = _phrases(lattice, network, semantics)
    candidates = [
        replace(phrase, skip_score=phrase.score + PASS_OVER)
        if _is_vague(semantics.readings(phrase.text)[0])
        else phrase
        for phrase in _believable(found, lattice, semantics)
    ]
    for index, token in enumerate(lattice.tokens):
        candidates.append(Candidate(token.source, token.target, (), SKIP + SKIP_LATER * index if token.matters else 0))
    return Recognition(sure_hypotheses(PhraseLattice(candidates, lattice.final), semantics, n_best))


def accepts_text(text: str, network: Network) -> bool:
    """Whether the whole text is one sentence of the network."""
    lattice = _spell_out(text)
    words = [token for token in lattice.tokens if token.matters]
    return bool(words) and any(
        phrase.source <= words[0].source and phrase.target >= words[-1].target
        for phrase in parse_lattice(network, lattice.edges, lattice.final, 0.0)
    )


def _spell_out(text: str) -> TextLattice:
    if len(text) > limits.TYPED_CHARACTERS:
        raise PhrasewiseError(
            f"the line has {len(text):,} characters; the limit is {limits.TYPED_CHARACTERS:,}",
            hint="say it in fewer words",
        )
    return spell_out(text)


def _phrases(lattice: TextLattice, network: Network, semantics: TurnSemantics) -> list[Candidate]:
    """The phrases that are made of whole tokens, each read in a way that suits the slot it fills."""
    boundaries = {token.source for token in lattice.tokens} | {lattice.final}
    found = parse_lattice(network, lattice.edges, lattice.final, PHRASE)
    found = [phrase for phrase in found if phrase.source in boundaries and phrase.target in boundaries]
    found.sort(key=lambda phrase: (phrase.source - phrase.target, -phrase.score))

    def suits(phrase: Candidate, reading: Reading) -> bool:
        uses = [PLAIN] * len(phrase.words)
        for fill in reading.fills:
            if slot := semantics.task.slots.get(fill.slot.removeprefix(DENIED)):
                uses[fill.first : fill.end] = [slot.type] * (fill.end - fill.first)
        serves = (lattice.serves[word.start, word.end, word.text] for word in phrase.words)
        return all(use in types for use, types in zip(uses, serves, strict=True))

    return [
        phrase
        for phrase in found[:MOST_CANDIDATES]
        if any(suits(phrase, reading) for reading in semantics.readings(phrase.text))
    ]


def _believable(found: Sequence[Candidate], lattice: TextLattice, semantics: TurnSemantics) -> list[Candidate]:
    """Leaves out phrases that are part of something else: "two kids", "I can't say yes"."""
    known = {vertex for phrase in found for vertex in range(phrase.source, phrase.target)}
    unknown = {
        token.source: token.text.lower() for token in lattice.tokens if token.matters and token.source not in known
    }

    def is_believable(phrase: Candidate, fill: Fill) -> bool:
        slot = semantics.task.slots.get(fill.slot)
        weak = meaning_of(fill).weak
        if fill.slot in (COMMAND, ANSWER) or (slot and slot.type == "yes_no"):
            negated = any(vertex < phrase.source and word.endswith(_NEGATIONS) for vertex, word in unknown.items())
            return not (negated and str(fill.value) != "no") and not (weak and len(unknown) >= UNKNOWN_WORDS)
        return not (weak and phrase.target in unknown)

    return [p for p in found if all(is_believable(p, fill) for fill in semantics.readings(p.text)[0].fills)]


def _is_spelled(found: Sequence[Candidate], semantics: TurnSemantics) -> bool:
    """Whether the line spells something letter by letter, so that its other words are not the name itself."""
    return any(
        fill.end - fill.first > 1 and (slot := semantics.task.slots.get(fill.slot)) and slot.type == "spelling"
        for phrase in found
        for fill in semantics.readings(phrase.text)[0].fills
    )


def _loose_tokens(found: Sequence[Candidate], lattice: TextLattice, semantics: TurnSemantics) -> set[int]:
    """The tokens that may be a name typed as a word: all but fillers, commands and phrases such as "in Austin"."""
    taken = set[int]()
    for phrase in found:
        fills = semantics.readings(phrase.text)[0].fills
        if not any(f.slot in semantics.task.slots and f.end - f.first == len(phrase.words) for f in fills):
            taken.update(range(phrase.source, phrase.target))
    return {index for index, token in enumerate(lattice.tokens) if token.source not in taken}


def _is_vague(reading: Reading) -> bool:
    values = [meaning_of(fill).value for fill in reading.fills]
    return bool(values) and all(isinstance(value, Flaw) and value.problem in _VAGUE for value in values)
