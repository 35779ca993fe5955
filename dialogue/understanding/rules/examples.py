"""Mentions by meaning: what the key-phrases leave unexplained is compared with a task's `examples`."""

import re
from collections.abc import Iterator, Sequence, Set
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from dialogue.base.english import english
from dialogue.task.model import Task
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.cues import ASKING, TOPIC, Cue
from dialogue.understanding.parsing.fills import ANSWER, COMMAND, Meaning
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.policy import heard_twice
from dialogue.understanding.rules.stance import CHATTY
from dialogue.understanding.words.terms import Terms, terms_in, with_terms
from dialogue.understanding.words.tokens import written
from recognizer.interface.settings import LIKELY, Settings

if TYPE_CHECKING:
    from recognizer.meaning.centres import Centres

MOST_BARE_VALUES = 100  # of a list, for those with no examples to be matched by their names alone
STEM = 5  # letters, by which two words count as forms of one
BY_WORDS = 0.9  # the probability that a turn is about the task, given only that its words are all in the examples
BY_NAME = 0.95  # and that it is this value, if they also make up one of its names
MOST_REFUSALS = 2  # in one turn, whose meaning is looked for


class Topic(NamedTuple):
    """A value of a slot; or, with no slot, the name of a fixed answer."""

    slot: str | None
    name: str


class Near(NamedTuple):
    topic: Topic
    probability: float
    example: str
    if_related: float  # its probability, given that the turn is about such things at all


class Examples:
    """The examples of one task. The sentence encoder is loaded when a turn first needs it."""

    def __init__(self, task: Task) -> None:
        self._names = {
            Topic(slot.name, value): (*([] if slot.templates else [value]), *aliases)
            for slot in task.slots.values()
            for value, aliases in slot.values.items()
            if value in slot.examples or (slot.examples and len(slot.values) <= MOST_BARE_VALUES)
        }
        self.sentences = {
            topic: (*names, *task.slots[str(topic.slot)].examples.get(topic.name, ()))
            for topic, names in self._names.items()
        }
        self.sentences |= {
            Topic(None, name): (name.replace("_", " "), *fixed.examples)
            for name, fixed in task.questions.items()
            if fixed.examples
        }
        self.topics, self.terms = list(self.sentences), terms_in(chain(*self.sentences.values()))
        self._written = {text for slot in task.slots.values() for texts in slot.examples.values() for text in texts}
        self._written.update(text for fixed in task.questions.values() for text in fixed.examples)

    @cached_property
    def centres(self) -> "Centres":
        from recognizer.meaning.centres import Centres

        return Centres(list(self.sentences.values()))

    def nearest(self, text: str, slot: str | None) -> list[Near]:
        """The likeliest two among a slot's values and the fixed answers."""
        among = self._rivals(slot)
        matches = self.centres.matches(text, among) if among else []
        return [
            Near(self.topics[match.number], match.probability, match.example, match.if_related) for match in matches
        ]

    def has_words(self, topic: Topic, needed: Set[str], others: Set[str]) -> bool:
        """Whether its sentences have all the `needed` stems, and one of these or the `others` is theirs alone."""
        own, rest = self._stems[topic], (stems for other, stems in self._stems.items() if other != topic)
        return needed <= own and bool(own.intersection(needed | others).difference(*rest))

    def is_named(self, topic: Topic, stems: Set[str]) -> bool:
        """Whether these are all the stems of a value, or of one of its aliases."""
        return any((own := _stems(name)) and own <= stems for name in self._names.get(topic, ()))

    @cached_property
    def _stems(self) -> dict[Topic, set[str]]:
        return {topic: _stems(" ".join(texts)) for topic, texts in self.sentences.items()}

    def strays(self) -> Iterator[tuple[Topic, str, Topic]]:
        """Each example that is closer to a rival than to the rest of its own topic, between the two."""
        for slot in dict.fromkeys(topic.slot for topic in self.topics):
            for number, sentence, other in self.centres.strays(self._rivals(slot)):
                if sentence in self._written:
                    yield self.topics[number], sentence, self.topics[other]

    def _rivals(self, slot: str | None) -> list[int]:
        return [n for n, topic in enumerate(self.topics) if topic.slot in (slot, None)]


def note_meanings(turn: ParsedTurn, examples: Examples, semantics: TurnSemantics, settings: Settings) -> None:
    """Adds a mention for each of the question's slots that has examples, and a cue for a fixed answer."""
    idle = {n for cue in turn.find(("small_word", "request", "thanks", "fixed_answer")) for n in cue.span}
    idle.update(n for clause in turn.clauses() if _is_routine(clause, turn, semantics.context) for n in clause)
    talk = {n for n in turn.words(turn.whole) if turn.tokens[n].kind != "numeral"} - turn.in_phrase - idle
    if not (talk or turn.mentions):  # "can you reserve that?"
        talk = {cue.span[-1] for cue in turn.find("request") if _stems(turn.tokens[cue.span[-1]].text)}
    if not (examples.topics and talk):
        return
    slots: list[str | None] = [
        slot.name for slot in semantics.task.slots.values() if slot.examples and slot.name in semantics.own
    ]
    unwanted = [range(cue.span.start, turn.after(cue.span).stop) for cue in turn.find("unwanted") if _holds(cue, turn)]
    wanted = [n for n in turn.whole if not any(n in stretch for stretch in unwanted)]
    text = _text(turn, wanted, examples.terms)
    details = {n for each in turn.values if each.slot and not each.slot.examples for n in each.phrase}
    gist = _text(turn, [n for n in wanted if n not in details], examples.terms)
    for slot in slots or [None]:
        refused = {}
        if slot:
            for stretch in unwanted[:MOST_REFUSALS]:
                best = examples.nearest(_text(turn, stretch, examples.terms), slot)[0]
                if best.topic.slot and best.probability >= LIKELY:
                    refused[best.topic] = _add(turn, best, stretch, semantics)
                    refused[best.topic].note("refused", True, "the-meaning-of-a-refusal")
        found = _nearest([text, gist], slot, examples) if not talk.isdisjoint(wanted) else []
        if found and not found[0].topic.slot and found[0].probability >= LIKELY:
            _note_fixed_answer(turn, found[0].topic.name, talk)
        elif found := [near for near in found if near.topic.slot and near.topic not in refused]:
            mention = _add(turn, found[0], range(wanted[0], wanted[-1] + 1), semantics)
            mention.rivals = [(near.topic.name, near.probability) for near in found[1:]]
            mention.probability = _by_its_words(found[0], turn, talk, examples)
            if _negates(text) and not _negates(found[0].example):  # the encoder hardly sees a "not"
                mention.note("refused", rule="a-negation-that-the-example-lacks")
            _weigh(mention, [each for each in turn.mentions if each.span.start in wanted], len(talk), settings)


def _nearest(wordings: Sequence[str], slot: str | None, examples: Examples) -> list[Near]:
    """The nearest examples to the whole turn, or to the turn without its other values if that is nearer to them."""
    whole, *others = (examples.nearest(text, slot) for text in dict.fromkeys(wordings))
    same = (found for found in others if found and found[0].topic == whole[0].topic)
    return max([whole, *same], key=lambda found: found[0].probability) if whole else []


def _stems(text: str) -> set[str]:
    """The stems of the content words."""
    small = {*english()["function_words"].split(), *english()["asking_words"].split()}
    words = re.findall(r"[a-z0-9]{3,}", re.sub(r"['\u2019]\w*", "", text.lower()))
    return {word.removesuffix("s")[:STEM] for word in words if word not in small}


def _by_its_words(near: Near, turn: ParsedTurn, talk: Set[int], examples: Examples) -> float:
    """The encoder makes little of a short request such as "please reserve it", though its words are plain.

    Words that are all in the examples show that the turn is about the task. They show that it is this very value only
    if they also make up one of its names: "a vacation request" does not ask for "the status of a vacation request".
    """
    commands = {n for each in turn.mentions if each.name == COMMAND and each.value != "help" for n in each.span}
    values = {n for each in turn.values if each.name != near.topic.slot for n in each.span}
    parts = ({*talk, *commands}, set(turn.words(turn.whole)) - values)
    needed, said = (_stems(" ".join(turn.tokens[n].text for n in each)) for each in parts)
    if not examples.has_words(near.topic, needed, said):
        return near.probability
    if examples.is_named(near.topic, said):
        return heard_twice(near.probability, BY_NAME)
    return near.if_related * heard_twice(near.probability / near.if_related, BY_WORDS)


def _is_routine(clause: range, turn: ParsedTurn, context: Context) -> bool:
    """Whether a clause only answers an offer, or "Anything else?"."""
    if context.offering:
        return bool(turn.find("browse", clause))
    is_closing = context.between_requests and turn.find(("closing", "thanks"), clause)
    return (
        bool(is_closing)
        and not turn.find((*ASKING, "request"), clause)
        and bool(turn.find("thanks", clause) or len(turn.unexplained(clause)) < CHATTY)
    )


def _holds(cue: Cue, turn: ParsedTurn) -> bool:
    """In "I don't want it anymore", the refusal is itself the reason for the call."""
    before = turn.before(cue.span)
    is_statement = "opens" in cue.tags and (turn.unexplained(before) or turn.follows("subject", cue.span))
    return not (is_statement or turn.find("any_longer", turn.clause(cue.span.start)))


def _negates(text: str) -> bool:
    return bool(re.search(english()["negation"], text.lower().replace("\u2019", "'")))


def _text(turn: ParsedTurn, tokens: Sequence[int], terms: Terms) -> str:
    """The turn's text without dates, names and the like, which say nothing of what it is about.

    Where the search and the transcriber heard different words, both are given: the encoder bears a stray word well.
    """
    idle = [each for each in turn.mentions if each.name == ANSWER or each.type in ("date", "time", "name", "digits")]
    left_out = {n for mention in idle for n in mention.span if not mention.meaning.weak}
    kept = [turn.tokens[n] for n in tokens if n not in left_out and turn.tokens[n].kind != "noise"]
    rivals = [
        each for each in turn.rival_tokens if any(o.start_s < each.end_s and each.start_s < o.end_s for o in kept)
    ]
    both = with_terms(sorted([*kept, *rivals], key=lambda token: token.start_s + token.end_s), terms)
    slight = {each for each in rivals if len(each.text) < 3 or each.text in english()["function_words"].split()}
    return written([token for token in both if token not in slight])


def _add(turn: ParsedTurn, near: Near, span: range, semantics: TurnSemantics) -> Mention:
    slot, value = semantics.task.slots[str(near.topic.slot)], near.topic.name
    mention = Mention(slot.name, slot, Meaning(value), value, (), span, span, near.probability, settled=True)
    mention.example = near.example
    turn.by_meaning.append(mention)
    return mention


def _note_fixed_answer(turn: ParsedTurn, name: str, talk: set[int]) -> None:
    """The values in a clause that asks it are answered with it. A clause that only gives values asks nothing."""
    for clause in (clause for clause in turn.clauses() if not talk.isdisjoint(clause)):
        values = [mention for mention in turn.values if mention.span.start in clause]
        if not values or turn.find(ASKING, clause) or turn.is_asked(clause.start):
            turn.add(Cue("fixed_answer", clause, {TOPIC: name}))
            for mention in values:
                mention.note("answered", True, "in-a-fixed-question")


def _weigh(meant: Mention, others: Sequence[Mention], talk: int, settings: Settings) -> None:
    """Sets a value that was found by its meaning against the other mentions, amid so many words of other `talk`."""
    assert meant.slot
    is_sure, is_likely = meant.probability >= settings.confirm_below, meant.probability >= LIKELY
    if not is_sure:
        is_unrelated = meant.probability < settings.reject_below
        meant.note("unrelated" if is_unrelated else "near-miss", is_unrelated, "far-from-the-examples")
    for other in others:
        if other.name == COMMAND and ("remark", "existing") in other.tags and is_likely:
            other.note("outweighed", True)  # "cancel my appointment" is no command where it is a request
        elif other.name == COMMAND or (other.name, other.value) == (ANSWER, "yes"):
            if not (is_sure or any(other.reasons.values())):
                meant.note("outweighed", True)
        elif other.name == meant.name and (other.value == meant.value or not meant.slot.many):
            _weigh_against_a_phrase(meant, other, talk, settings)


def _weigh_against_a_phrase(meant: Mention, phrase: Mention, talk: int, settings: Settings) -> None:
    """Where they agree, they bear each other out.

    Where they do not, a likely meaning comes first, since one value's name can stand in a request for another. The
    phrase is then offered too, unless the meaning is sure amid much talk.
    """
    assert meant.slot
    is_sure, is_likely = meant.probability >= settings.confirm_below, meant.probability >= LIKELY
    agrees, is_brief = phrase.value == meant.value, talk <= max(len(phrase.phrase), CHATTY) and not phrase.reasons
    if agrees and is_sure:
        phrase.probability = max(phrase.probability, meant.probability)
    if phrase.is_refused or phrase.reasons.get("corrected"):
        if agrees:
            meant.note("refused", rule="the-meaning-of-a-refused-value")
        if agrees and is_likely:
            phrase.note("outweighed", True)
    elif (is_brief and (agrees or not is_likely)) or not (is_likely or phrase.value in meant.slot.examples):
        meant.note("outweighed", True)
    elif agrees and is_likely and phrase.reasons.keys() <= {"unasked"} and phrase.probability >= settings.confirm_below:
        phrase.clear()
        meant.note("outweighed", True)
    else:
        phrase.note("outweighed", True)
        if not agrees and (is_brief or not is_sure):
            meant.rivals = [(phrase.value, meant.probability)]
