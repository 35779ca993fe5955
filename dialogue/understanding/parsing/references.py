"""Mentions that no phrase gives, since they rest on what the system has just said."""

from difflib import SequenceMatcher

from dialogue.understanding.parsing.fills import CHOICE, Meaning
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.words.normalization import ascii_letters

LEAST_LIKENESS = 0.7  # of a word to the name that it corrects


def add_references(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    _read_choices(turn, semantics)
    if semantics.context.confirming:
        _add_mended_names(turn, semantics)
    turn.values = [mention for mention in turn.mentions if mention.is_value]


def _read_choices(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """The words "the second one" are a mention of the second value that was read out."""
    context = semantics.context
    slot = semantics.task.slots.get(context.offered_for or context.asking or "")
    for mention in (each for each in turn.mentions if each.name == CHOICE):
        if slot and abs(position := int(str(mention.value))) <= len(context.offered):
            mention.name, mention.slot, mention.position = slot.name, slot, position
            mention.settle(context.offered[position - (position > 0)])


def _add_mended_names(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """After the read-back of Smith, the last word of "no, it's Smyth" is that name. If it was spoken, it is offered."""
    for name, held in semantics.known.items():
        slot = semantics.task.slots[name]
        if slot.type not in ("spelling", "name") or slot.private or any(each.name == name for each in turn.mentions):
            continue
        for n in filter(turn.is_name, turn.unexplained(turn.whole)):
            word, span = turn.tokens[n].text, range(n, n + 1)
            word = ascii_letters(word) if slot.type == "spelling" else word[0].upper() + word[1:]
            likeness, old = max(
                (SequenceMatcher(None, part.lower(), word.lower()).ratio(), part) for part in held.split()
            )
            if LEAST_LIKENESS <= likeness < 1:
                value = " ".join(word if part == old else part for part in held.split())
                mention = Mention(
                    name, slot, Meaning(value), value, (), span, span, turn.probability(span), settled=True
                )
                if mention.probability < 1:
                    mention.note("inferred", rule="a-name-like-the-one-read-back")
                turn.insert(mention)
                break
