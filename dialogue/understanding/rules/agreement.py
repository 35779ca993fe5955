"""Whether all of a turn is accounted for, as it must be before a step that cannot be undone.

The ways to object are endless, so this lists what is allowed beside a yes: the words that people use in plain yeses and
thanks, the words of the question, a value that was read back, and a question for information. All else is left over.
"""

import json
import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from dialogue.base.english import english
from dialogue.task.model import as_list
from dialogue.understanding.parsing.cues import REFUSING, Cue
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.words.variants import mended_typos

YESES_FILE = Path(__file__).with_name("yeses.json")  # written by training/yeses.py
EDGE = "|"  # stands in a pair of words for the start or the end of a clause

# Common words can be strung into an objection, as in "I don't need it". So these cues are never part of a yes.
_RESERVATIONS = (*REFUSING, "rejection", "amendment", "contrast", "condition", "hedge", "aside", "veiled_request")


class Lexicon(NamedTuple):
    """`words` count wherever they stand. Any other word needs one of the `pairs`."""

    words: frozenset[str]
    pairs: frozenset[tuple[str, ...]]

    def __or__(self, other: "Lexicon") -> "Lexicon":
        return Lexicon(self.words | other.words, self.pairs | other.pairs)


def bare(word: str) -> str:
    """A word in lower case and with no apostrophe, which people often leave out."""
    return re.sub(r"\W", "", word.lower())


def left_over(turn: ParsedTurn, semantics: TurnSemantics, answers: Collection[Mention]) -> list[int]:
    """The tokens that nothing accounts for, given the mentions that make up the answer itself."""
    held = [mention for mention in turn.values if _is_heeded(mention, semantics) and not _is_adrift(mention, turn)]
    answered = {n for mention in answers for n in mention.phrase} - turn.wild
    covered = answered.union(*(mention.phrase for mention in held), *(cue.span for cue in turn.find("neutral_yes")))
    objections = [cue.span for cue in turn.find(_RESERVATIONS) if not covered.issuperset(cue.span)]
    objections += [mention.span for mention in turn.values if mention not in held and not mention.meaning.weak]
    objections += [cue.span for cue in change_requests(turn)]
    if _names_a_later_day(semantics):
        objections += [cue.span for cue in turn.find("at_once")]
    covered.update(_in_questions(turn), *(cue.span for cue in turn.find("hesitation")))
    covered.update(*(range(cue.span.start, turn.after(cue.span).stop) for cue in turn.find("thanks_for")))
    covered.update(*(cue.span for cue in turn.find("misheard_yes", turn.whole[:1])))
    lexicon, named = _lexicon(semantics), label_words(semantics)
    covered.update(n for n in turn.wild if bare(turn.tokens[n].text) in named)
    left = {n for span in objections for n in span}
    for clause in turn.clauses():
        is_thanks = turn.find(("thanks", "neutral_yes"), clause)
        left.update(_unknown(turn, clause, covered, lexicon | _learned("thanks") if is_thanks else lexicon))
    return sorted(left)


def change_requests(turn: ParsedTurn) -> list[Cue]:
    """Such as "please correct it". In "correct it is", a second yes begins within the cue, which is then none."""
    yeses = {mention.phrase.start for mention in turn.mentions if mention.value == "yes" and len(mention.phrase) > 1}
    return [cue for cue in turn.find("change_request") if yeses.isdisjoint(cue.span[1:])]


def is_the_request(word: str, semantics: TurnSemantics) -> bool:
    """Whether the form itself asks for what this command word says, as a cancellation does for "cancel"."""
    task, filled = semantics.task, semantics.context.filled
    questions = [
        subtask.prompt
        for subtask in task.subtasks.values()
        if any(name in filled and task.slots[name].type != "yes_no" for name in subtask.slots)
        and not any(way.lower().startswith(word) for name in subtask.slots for way in _ways(name, None, semantics))
    ]
    flow = task.flows[task.flow or ""]
    names = [
        task.name,
        flow.name,
        flow.label,
        *(way for name in filled for way in _ways(name, as_list(filled[name]), semantics)),
    ]
    return any(asks_to(word, text) for text in questions) or any(name.lower().startswith(word) for name in names)


def asks_to(word: str, prompt: str) -> bool:
    """Whether a question in the prompt holds the word, as "Shall I cancel it?" does."""
    return bool(re.search(rf"(?i)\b{re.escape(word)}\b[^.!?]*\?", prompt))


def _names_a_later_day(semantics: TurnSemantics) -> bool:
    days = (value for name, value in semantics.known.items() if semantics.task.slots[name].type == "date")
    return any(day > semantics.context.today.isoformat() for day in days)


def _ways(slot: str, values: Iterable[object] | None, semantics: TurnSemantics) -> Iterator[str]:
    """The ways to say these values of a list, or all of its values."""
    listed = semantics.task.slots[slot].values
    for value in listed if values is None else (value for value in values if isinstance(value, str)):
        if value in listed:
            yield from (value, *listed[value])


def _is_heeded(mention: Mention, semantics: TurnSemantics) -> bool:
    """Whether the value was surely heard, and the form has it already or is about to take it for an empty slot.

    In a question, it may be any slot's: "where does it stop in Reno?"
    """
    if mention.is_refused or mention.probability < semantics.task.settings.confirm_below:
        return False
    if mention.reasons.get("question") and mention.value in semantics.known.values():
        return True
    is_empty = mention.name not in semantics.context.filled and not mention.takes_several
    return semantics.holds(mention.name, mention.value) or (is_empty and not mention.reasons)


def _is_adrift(mention: Mention, turn: ParsedTurn) -> bool:
    """Whether it is a bare number amid other talk, which may be the form's time and mean a day: "back on the ten"."""
    return mention.meaning.weak and bool(turn.unexplained(turn.clause(mention.span.start)))


def _in_questions(turn: ParsedTurn) -> Iterator[int]:
    """Each question for information runs to the end of its sentence, or to a request in it."""
    asking = {cue.span.start for cue in turn.find(("query", "question", "enquiry", "request"))}
    wishes = [cue.span for cue in turn.find("request")]
    for cue in turn.find(("information_question", "fixed_answer")):
        if any(bare(turn.tokens[n].text) in english()["function_words"].split() for n in cue.wild):
            continue  # "what I want is gas"
        is_a_wish = any(wish.start == cue.span.start and len(wish) >= len(cue.span) for wish in wishes)
        if cue.kind == "fixed_answer" or (cue.span.start in asking and not is_a_wish) or "anywhere" in cue.tags:
            later = [wish.start for wish in wishes if wish.start >= cue.span.stop]
            opening = turn.before(cue.span) if cue.kind == "fixed_answer" else cue.span
            start = min([cue.span.start, *(n for n in opening if n in asking)])
            yield from range(start, min([turn.sentence(cue.span.start).stop, *later]))


def _unknown(turn: ParsedTurn, clause: range, covered: Collection[int], lexicon: Lexicon) -> Iterator[int]:
    """A function word passes unless it ends its clause. Any other word that is not free needs a known neighbour."""
    tokens = turn.words(clause)
    words = [EDGE, *(_meant(turn.tokens[n].text, lexicon) for n in tokens), EDGE]
    for token, before, word, after in zip(tokens, words, words[1:], words[2:], strict=False):
        is_small = word in _function_words() and after != EDGE
        seen = [pair for pair in ((before, word), (word, after)) if pair in lexicon.pairs]
        is_paired = len(seen) == 2 or any(EDGE not in pair for pair in seen)
        if not (token in covered or word in lexicon.words or is_small or is_paired):
            yield token


def _meant(text: str, lexicon: Lexicon) -> str:
    """The word, with one slip of the keys mended."""
    return min(mended_typos(bare(text), lexicon.words), default=bare(text))


def _lexicon(semantics: TurnSemantics) -> Lexicon:
    """The words of a yes, with those of the question and of the form's values, which the caller may say back.

    Labels are left out, since "yes, with insurance" may ask for what the form lacks. So are numbers.
    """
    context = semantics.context
    ways = [way for name, value in context.filled.items() for way in _ways(name, as_list(value), semantics)]
    ways += [each.prompt for each in semantics.task.subtasks.values() if asks_to("cancel", each.prompt)]
    ways += [semantics.task.subtasks[context.subtask].prompt] if context.subtask and not context.confirming else []
    sentences = [
        [bare(word) for word in text.split()] for text in re.split("[,.!?;:]", ". ".join([context.said, *ways]))
    ]
    labels = {bare(word) for slot in semantics.task.slots.values() for word in slot.label.split()}
    labels -= {bare(word) for way in ways for word in way.split()}
    own = {word for sentence in sentences for word in sentence if word.isalpha() and len(word) > 2}
    pairs = {pair for sentence in sentences for pair in pairwise(sentence) if labels.isdisjoint(pair)}
    return _learned("yes") | Lexicon(
        frozenset(own - labels - set(english()["function_words"].split())), frozenset(pairs)
    )


def label_words(semantics: TurnSemantics) -> set[str]:
    """The words that name the slots that have a value, which may be approved by name: "that time is fine"."""
    filled = [semantics.task.slots[name] for name, value in semantics.context.filled.items() if value not in ("no", [])]
    return {bare(word) for slot in filled for word in (*slot.label.split(), slot.type)}


@cache
def _function_words() -> frozenset[str]:
    """The function words that people use in a yes."""
    used = {word for pair in _learned("yes").pairs for word in pair}
    return frozenset(used.intersection([*english()["function_words"].split(), *english()["contractions"].split()]))


@cache
def _learned(kind: str) -> Lexicon:
    fitted = json.loads(YESES_FILE.read_text(encoding="utf-8"))[kind]
    words = frozenset([*fitted["words"].split(), *english()["agreeing_words"].split()])
    return Lexicon(words, frozenset(tuple(pair.split()) for pair in fitted["pairs"].split(",")))
