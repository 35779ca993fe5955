"""Which phrases of a typed line are meant as they stand. For speech, that is the verifier's job."""

from collections.abc import Sequence

from dialogue.understanding.phrases import ANSWER, COMMAND
from dialogue.understanding.semantics import MENTIONED, TurnSemantics, meaning_of
from dialogue.understanding.spelling_out import TextLattice
from recognizer.interface.meaning import Fill
from recognizer.search.lattice import Candidate

UNKNOWN_WORDS = 2  # from this many on, a word such as "right" or "help" is part of some other sentence
FEWEST_LOOSE_LETTERS = 3  # that correct a spelled value without naming it

_NEGATIONS = ("not", "never", "n't", "n\u2019t", "dont", "isnt", "cannot")
_AFTER_NEGATION = ("want", "wanna", "need", "mean", "say", "to")
_REFUSALS = ("no", "nope", "nah", "nothing")


def believable(found: Sequence[Candidate], lattice: TextLattice, semantics: TurnSemantics) -> list[Candidate]:
    """Leaves out phrases that are part of something else: "two kids", "I can't say yes", "what was the date?"."""
    known = {vertex for phrase in found for vertex in range(phrase.source, phrase.target)}
    unknown = {
        token.source: token.text.lower() for token in lattice.tokens if token.matters and token.source not in known
    }
    is_question = lattice.tokens[-1].text == "?"

    def is_believable(phrase: Candidate, fill: Fill) -> bool:
        slot = semantics.task.slots.get(fill.slot)
        weak = meaning_of(fill).weak
        if fill.slot.startswith(MENTIONED) and weak and is_question:
            return False
        if fill.slot not in (COMMAND, ANSWER) and not (slot and slot.type == "yes_no"):
            return not (weak and phrase.target in unknown)
        if weak and len(unknown) >= UNKNOWN_WORDS:
            return False
        before = [token.text.lower() for token in lattice.tokens if token.source < phrase.source]
        if weak and str(fill.value) == "yes" and (is_question or any(word in _REFUSALS for word in before)):
            return False  # "no thanks, it's fine as it is"
        governing = next((word for word in reversed(before) if word not in _AFTER_NEGATION), "")
        earlier = [governing, *(word for vertex, word in unknown.items() if vertex < phrase.source)]
        return str(fill.value) == "no" or not any(word.endswith(_NEGATIONS) for word in earlier)

    return [p for p in found if all(is_believable(p, fill) for fill in semantics.readings(p.text)[0].fills)]


def is_stray_spelling(phrase: Candidate, lattice: TextLattice, semantics: TurnSemantics) -> bool:
    """Whether letters are no name: the "I" of "I won't", or any that were not asked for and correct nothing."""
    fills = semantics.readings(phrase.text)[0].fills
    slot = semantics.task.slots.get(fills[0].slot) if fills else None
    if not slot or slot.type != "spelling" or fills[0].end - fills[0].first < len(phrase.words):
        return False
    words = [token for token in lattice.tokens if token.matters]
    if slot.name in semantics.own:
        return phrase.text in (("i.",), ("a.",)) and phrase.target <= words[-1].source
    letters = sum(len(token.text) == 1 and phrase.source <= token.source < phrase.target for token in words)
    return slot.name not in semantics.context.filled or letters < max(FEWEST_LOOSE_LETTERS, len(str(fills[0].value)))
