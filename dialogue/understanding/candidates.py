"""The phrases that a line of text may hold, as a lattice in which unknown words are the filler."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from dialogue.slots.value import Flaw
from dialogue.understanding.cues import Cue
from dialogue.understanding.fills import COMMAND, meaning_of, slot_name
from dialogue.understanding.phrases import Phrases
from dialogue.understanding.semantics import TurnSemantics
from dialogue.understanding.spelling_out import PLAIN, TextLattice, spell_out
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.network import Network
from recognizer.interface.meaning import Reading
from recognizer.search.lattice import Candidate, PhraseLattice
from recognizer.search.lattice_parser import parse_lattice

# Natural-log scores.
PHRASE = -1.2  # of each phrase, so that one long phrase beats its parts
SKIP = -6.0  # of an unknown word: more than a second value for a slot costs, so that every value is found
SKIP_LATER = -1e-4  # more for each word before it, so that of two overlapping phrases the later wins
PASS_OVER = -2.5  # of leaving out a vague value such as "next week", which is not to replace an exact one
TEXT_OUT_OF_TURN = -3.0  # of free text where yes or no is asked for
MOST_CANDIDATES = 600  # phrases in one line; the longest are kept
LONGEST_NAME = 5  # words, when it is typed and not spelled
LONGEST_ASIDE = 5  # words between a lead-in and its value: "return it (before my flight) on Monday"
FEWEST_LOOSE_LETTERS = 3  # that correct a spelled value without naming it

_PARTS_A_PHRASE = ("break", "contrast", "both", "refusal", "exclusion", "question", "condition", "aside")
_VAGUE = ("missing-date", "missing-hour", "missing-day")


def find_phrases(text: str, phrases: Phrases, semantics: TurnSemantics) -> tuple[TextLattice, list[Candidate]]:
    _check_length(text)
    types = {slot.type for slot in semantics.task.slots.values()}
    lattice = spell_out(text, phrases.vocabulary, types=types)
    found = _phrases(lattice, phrases.network, semantics)
    if "spelling" in types and not _is_spelled(found, semantics):
        lattice = spell_out(text, phrases.vocabulary, _loose_tokens(found, lattice, semantics), types)
        found = _phrases(lattice, phrases.network, semantics)
    found = _without_greedy_decoys(_without_clashes(found, semantics), semantics)
    return lattice, _with_text_in_turn(found, semantics)


def phrase_lattice(
    lattice: TextLattice, found: Sequence[Candidate], cues: Sequence[Cue], semantics: TurnSemantics
) -> PhraseLattice:
    candidates = [
        replace(phrase, skip_score=phrase.score + PASS_OVER)
        if _is_vague(semantics.readings(phrase.text)[0])
        else phrase
        for phrase in (*found, *_over_asides(found, lattice, cues, semantics))
    ]
    for index, token in enumerate(lattice.tokens):
        candidates.append(Candidate(token.source, token.target, (), SKIP + SKIP_LATER * index if token.matters else 0))
    return PhraseLattice(candidates, lattice.final)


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
            if slot := semantics.task.slots.get(slot_name(fill)):
                uses[fill.first : fill.end] = [slot.type] * (fill.end - fill.first)
        if any(not {phrase.words[f.first].start, phrase.words[f.end - 1].end} <= boundaries for f in reading.fills):
            return False
        serves = (lattice.serves[word.start, word.end, word.text] for word in phrase.words)
        return all(use in types for use, types in zip(uses, serves, strict=True))

    return [
        phrase
        for phrase in found[:MOST_CANDIDATES]
        if any(suits(phrase, reading) for reading in semantics.readings(phrase.text))
        and not _is_stray_spelling(phrase, lattice, semantics)
    ]


def _over_asides(
    found: Sequence[Candidate], lattice: TextLattice, cues: Sequence[Cue], semantics: TurnSemantics
) -> Iterator[Candidate]:
    """Phrases with other words in their middle. The part before those must be a filler in its own right."""
    filling = [phrase for phrase in found if _slots(phrase, semantics)]
    known = {vertex for phrase in found for vertex in range(phrase.source, phrase.target)}
    ends = [lattice.tokens[cue.first].source for cue in cues if cue.kind in _PARTS_A_PHRASE]
    ends += [token.source for token in lattice.tokens if token.text in ".?!;"]
    for lead in found:
        resumes = min((phrase.source for phrase in filling if phrase.source >= lead.target), default=lead.target)
        aside = [token for token in lattice.tokens if lead.target <= token.source < resumes]
        if not 0 < len(aside) <= LONGEST_ASIDE or semantics.readings(lead.text)[0].fills:
            continue
        if any(lead.source <= vertex < resumes for vertex in ends):
            continue
        skipped = SKIP * sum(token.matters and token.source not in known for token in aside)
        for rest in filling:
            if rest.source == resumes and semantics.readings(lead.text + rest.text):
                score = lead.score + rest.score - PHRASE + skipped
                yield Candidate(lead.source, rest.target, lead.words + rest.words, score)


def _without_clashes(found: list[Candidate], semantics: TurnSemantics) -> list[Candidate]:
    """At its own question, a value such as "cancel" wins over every command that holds the word."""
    lists = {name for name in semantics.asked if semantics.task.slots[name].type == "list"}
    own = [phrase for phrase in found if _slots(phrase, semantics) & lists]
    return [
        phrase
        for phrase in found
        if not any(fill.slot == COMMAND for fill in semantics.readings(phrase.text)[0].fills)
        or not any(phrase.source < value.target and value.source < phrase.target for value in own)
    ]


def _without_greedy_decoys(found: list[Candidate], semantics: TurnSemantics) -> list[Candidate]:
    """A decoy's wildcard stands for no word of a value: "a big one" has a size, and "with 1 pm" a time."""
    values = [
        range(phrase.words[fill.first].start, phrase.words[fill.end - 1].end)
        for phrase in found
        for fill in semantics.readings(phrase.text)[0].fills
        if fill.complete and (slot := semantics.task.slots.get(str(fill.slot))) and slot.type in ("list", "time")
    ]
    return [
        phrase
        for phrase in found
        if semantics.readings(phrase.text)[0].fills
        or not any(word.text == "someword" and word.start in value for word in phrase.words for value in values)
    ]


def _with_text_in_turn(found: list[Candidate], semantics: TurnSemantics) -> list[Candidate]:
    """Where yes or no is asked for, free text without its label can only follow a no."""
    if not semantics.context.confirming:
        return found
    after_no = min((p.target for p in found if not p.source and semantics.readings(p.text)[0].repair), default=None)

    def is_loose_text(phrase: Candidate) -> bool:
        fills = semantics.readings(phrase.text)[0].fills
        return "anytext" in phrase.text and bool(fills) and fills[0].first == 0

    return [
        replace(phrase, score=phrase.score + TEXT_OUT_OF_TURN) if is_loose_text(phrase) else phrase
        for phrase in found
        if not is_loose_text(phrase) or (after_no is not None and phrase.source >= after_no)
    ]


def _is_stray_spelling(phrase: Candidate, lattice: TextLattice, semantics: TurnSemantics) -> bool:
    """Whether letters are no name: the "I" of "I won't", or any that were not asked for and correct nothing."""
    fills = semantics.readings(phrase.text)[0].fills
    slot = semantics.task.slots.get(str(fills[0].slot)) if fills else None
    if not slot or slot.type not in ("spelling", "code") or fills[0].end - fills[0].first < len(phrase.words):
        return False
    words = [token for token in lattice.tokens if token.matters]
    if slot.name in semantics.own:
        return phrase.text in (("i.",), ("a.",)) and phrase.target <= words[-1].source
    letters = sum(len(token.text) == 1 and phrase.source <= token.source < phrase.target for token in words)
    return slot.name not in semantics.context.filled or letters < max(FEWEST_LOOSE_LETTERS, len(str(fills[0].value)))


def _slots(phrase: Candidate, semantics: TurnSemantics) -> set[str]:
    """The slots to which a phrase's usual reading gives whole values."""
    fills = semantics.readings(phrase.text)[0].fills
    return {slot_name(fill) for fill in fills if fill.complete and fill.slot in semantics.task.slots}


def _is_spelled(found: Sequence[Candidate], semantics: TurnSemantics) -> bool:
    """Whether the line spells something letter by letter, so that its other words are not the name itself."""
    return any(
        fill.end - fill.first > 1 and (slot := semantics.task.slots.get(str(fill.slot))) and slot.type == "spelling"
        for phrase in found
        for fill in semantics.readings(phrase.text)[0].fills
    )


def _loose_tokens(found: Sequence[Candidate], lattice: TextLattice, semantics: TurnSemantics) -> set[int]:
    """The tokens that may be a name typed as a word: all but fillers, commands and phrases such as "in Austin"."""
    taken = set[int]()
    for phrase in found:
        fills = semantics.readings(phrase.text)[0].fills
        whole_value = any(f.slot in semantics.task.slots and f.end - f.first == len(phrase.words) for f in fills)
        if not whole_value and "anytext" not in phrase.text:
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
