"""Typed text through the phrase network and the sentence decoder, with unknown words as the filler."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product

from dialogue.slots.value import Flaw
from dialogue.understanding.belief import believable, is_stray_spelling
from dialogue.understanding.phrases import Phrases
from dialogue.understanding.semantics import DENIED, TurnSemantics, meaning_of
from dialogue.understanding.spelling_out import PLAIN, TextLattice, spell_out
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.network import Network
from recognizer.interface.meaning import Reading
from recognizer.interface.recognition import Recognition
from recognizer.search.lattice import Candidate, PhraseLattice
from recognizer.search.lattice_parser import parse_lattice
from recognizer.sentence import sure_hypotheses

# Natural-log scores.
PHRASE = -0.5  # of each phrase, so that one long phrase beats its parts
SKIP = -4.0  # of an unknown word: more than a second value for a slot costs, so that the last value said wins
SKIP_LATER = -1e-4  # more for each word before it, so that of two overlapping phrases the later wins
PASS_OVER = -2.5  # of leaving out a vague value such as "next week", which is not to replace an exact one
MOST_CANDIDATES = 600  # phrases in one line; the longest are kept
LONGEST_NAME = 5  # words, when it is typed and not spelled
LONGEST_ASIDE = 5  # words between a lead-in and its value: "return it (before my flight) on Monday"

_ENDS_A_CLAUSE = (".", "?", "!", ";", "and", "but", "then", "so")
_VAGUE = ("missing-date", "missing-hour", "missing-day")


def recognize_text(text: str, phrases: Phrases, semantics: TurnSemantics, n_best: int) -> Recognition:
    _check_length(text)
    if not text.strip():
        return Recognition(silent=True)
    lattice = spell_out(text, phrases.vocabulary)
    found = _phrases(lattice, phrases.network, semantics)
    if any(slot.type == "spelling" for slot in semantics.task.slots.values()) and not _is_spelled(found, semantics):
        lattice = spell_out(text, phrases.vocabulary, _loose_tokens(found, lattice, semantics))
        found = _phrases(lattice, phrases.network, semantics)
    found = believable(found, lattice, semantics)
    found += [*_over_asides(found, lattice, semantics), *_either_or(found, lattice, semantics)]
    candidates = [
        replace(phrase, skip_score=phrase.score + PASS_OVER)
        if _is_vague(semantics.readings(phrase.text)[0])
        else phrase
        for phrase in found
    ]
    for index, token in enumerate(lattice.tokens):
        candidates.append(Candidate(token.source, token.target, (), SKIP + SKIP_LATER * index if token.matters else 0))
    return Recognition(sure_hypotheses(PhraseLattice(candidates, lattice.final), semantics, n_best))


def accepts_text(text: str, network: Network) -> bool:
    """Whether the whole text is one sentence of the network."""
    _check_length(text)
    lattice = spell_out(text)
    words = [token for token in lattice.tokens if token.matters]
    return bool(words) and any(
        phrase.source <= words[0].source and phrase.target >= words[-1].target
        for phrase in parse_lattice(network, lattice.edges, lattice.final, 0.0)
    )


def _check_length(text: str) -> None:
    if len(text) > limits.TYPED_CHARACTERS:
        raise PhrasewiseError(
            f"the line has {len(text):,} characters; the limit is {limits.TYPED_CHARACTERS:,}",
            hint="say it in fewer words",
        )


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
        and not is_stray_spelling(phrase, lattice, semantics)
    ]


def _over_asides(found: Sequence[Candidate], lattice: TextLattice, semantics: TurnSemantics) -> Iterator[Candidate]:
    """Phrases with other words in their middle. The part before those must be a filler in its own right."""
    filling = [phrase for phrase in found if _slots(phrase, semantics)]
    known = {vertex for phrase in found for vertex in range(phrase.source, phrase.target)}
    for lead in found:
        resumes = min((phrase.source for phrase in filling if phrase.source >= lead.target), default=lead.target)
        aside = [token for token in lattice.tokens if lead.target <= token.source < resumes]
        if not 0 < len(aside) <= LONGEST_ASIDE or semantics.readings(lead.text)[0].fills:
            continue
        if any(word in _ENDS_A_CLAUSE for word in (*lead.text, *(token.text.lower() for token in aside))):
            continue
        skipped = SKIP * sum(token.matters and token.source not in known for token in aside)
        for rest in filling:
            if rest.source == resumes and semantics.readings(lead.text + rest.text):
                score = lead.score + rest.score - PHRASE + skipped
                yield Candidate(lead.source, rest.target, lead.words + rest.words, score)


def _either_or(found: Sequence[Candidate], lattice: TextLattice, semantics: TurnSemantics) -> Iterator[Candidate]:
    """Each side of "Monday or Tuesday" as a reading of the whole. They tie, so the caller is asked which."""
    for word in (token for token in lattice.tokens if token.text.lower() == "or"):
        sides = product((p for p in found if p.target == word.source), (p for p in found if p.source == word.target))
        for left, right in sides:
            if len(slots := _slots(left, semantics)) == 1 and slots == _slots(right, semantics):
                priors = [semantics.readings(side.text)[0].log_prior for side in (left, right)]
                score = left.score + right.score + sum(priors)
                for side, prior in zip((left, right), priors, strict=True):
                    yield Candidate(left.source, right.target, side.words, score - prior)


def _slots(phrase: Candidate, semantics: TurnSemantics) -> set[str]:
    """The slots to which a phrase's usual reading gives whole values."""
    fills = semantics.readings(phrase.text)[0].fills
    return {fill.slot for fill in fills if fill.complete and fill.slot in semantics.task.slots}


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
    loose = set[int]()
    for is_taken, group in groupby(enumerate(lattice.tokens), lambda item: item[1].source in taken):
        run = dict(group)
        if not is_taken and sum(len(token.text) > 1 for token in run.values()) <= LONGEST_NAME:
            loose.update(run)
    return loose


def _is_vague(reading: Reading) -> bool:
    values = [meaning_of(fill).value for fill in reading.fills]
    return bool(values) and all(isinstance(value, Flaw) and value.problem in _VAGUE for value in values)
