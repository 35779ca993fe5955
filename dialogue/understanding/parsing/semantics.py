"""What a phrase means in a turn, and which phrases may stand together (Kawahara 1998, V-A).

Words that fit several slots go to the slot that was asked for. They go to another only if the rest of the sentence
calls for it: "March 7th to March 10th" at the question for the end date.
"""

import math
from collections.abc import Hashable, Mapping, Sequence, Set
from dataclasses import replace
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from dialogue.slots import addresses, emails, lists, types
from dialogue.slots.conditions import holds
from dialogue.slots.value import FRAGMENT, Flaw, Hints, Value, flaw
from dialogue.task.model import OPENING, Slot, Task, as_list
from dialogue.understanding.context import Context
from dialogue.understanding.parsing import phrases as marks
from dialogue.understanding.parsing.fields import fields_of
from dialogue.understanding.parsing.fills import ANSWER, CHOICE, COMMAND, ITEM, LABEL, TAG, Meaning, meaning_of
from dialogue.understanding.parsing.phrases import Phrases
from recognizer.grammar.parses import Parse, Span, Tags
from recognizer.interface.meaning import Fill, Reading
from recognizer.lexicon.dictionary import is_near_a_known_word
from recognizer.lexicon.numbers import is_compound

# Natural-log priors.
FLAWED = -4.0  # of a partial or impossible value
UNASKED = -2.0  # of a value for a slot of another subtask
LOOSE_VALUE = -2.0  # of a value outside the designer's phrases
OTHER_ROLE = -1.0  # of words that go to another slot than the one they usually fill
OUT_OF_ORDER = -2.0  # of a date before the one that it must follow
NO_ANSWER = -2.0  # of speech that leaves the question open
NO_CONFIRMATION = -7.0  # of speech that has neither yes nor no, nor anything else, when one of them was asked for
TYPED_WEIGHT = 0.25  # typed words are sure, so their priors only choose among readings of the same words
NOT_ON_OFFER = -3.0  # of a spoken value that is on the task's list, and not on this caller's
BARE_PRICE = -3.0  # of a record's price that is said with no currency
NOT_THE_END = -1.0  # of "a day later" for the first of two dates
FEWEST_LOOSE_LETTERS = 3  # that correct a spelled value without naming it
LONG_LIST = 3.0  # the log of the number of values, about twenty, from which a list's length is evidence
IRREVOCABLE = ("cancel", "start-over", "yes")
DICTATED = ("name", "text", "email", "address")  # types whose words may come from the transcript alone
_BY_TRANSCRIPT = ("spelling", "code", *DICTATED)
_IS_WHOLE = {"address": addresses.is_whole, "email": emails.is_whole}
_TALK = {COMMAND: "command", ANSWER: "answer", CHOICE: "choice", ITEM: "item"}  # the tag that holds each one's value


class _Claim(IntEnum):
    """Who gets words that can be read in several ways; the lowest wins."""

    CONFIRMATION, ASKED, OWN, COMMAND, OTHER_SLOT, LABEL, PASSING_NO, FILLER, RANGE = range(9)


class _Option(NamedTuple):
    claim: _Claim
    log_prior: float
    fills: tuple[Fill, ...]
    origin: str


class TurnSemantics:
    """The `Semantics` of one turn. Words that are not among its `phrases` are looked up in the `fallbacks`.

    `asked` has the slots that the question asks for, and `own` also the others that its subtask hears. At a question
    that `is_open`, such as "How may I help you?", the caller may ask for anything.
    """

    def __init__(self, context: Context, phrases: Phrases, *fallbacks: Phrases, is_open: bool = False) -> None:
        self.task, self.context, self.is_open = phrases.task, context, is_open
        self.phrases, self._typed = (phrases, *fallbacks), phrases.medium == "typed"
        self._weight = TYPED_WEIGHT if self._typed else 1.0
        subtask = phrases.subtask
        required = subtask.required if subtask else ()
        self.is_query = bool(subtask and subtask.is_query)
        self.asked = {context.asking} if context.asking else {*phrases.scope.bare, *required}
        self.asked.update(context.offering)
        self.asked |= {
            part for name in self.asked for part in (*self.task.slots[name].each, *fields_of(self.task.slots[name]))
        }
        self.own = {*phrases.scope.bare, *(subtask.slots if subtask else ())}
        self.takes_dictation = any(
            s.examples or s.type in DICTATED for s in map(self.task.slots.__getitem__, self.asked)
        )
        self.needs_faint_words = context.final  # a faint "not" must not get lost
        self.has_missed = context.missed
        self._order = _slots_by_nearness(self.task, context)
        self.follows = _date_order(self.task)
        self.known = {name: value for name, value in context.filled.items() if isinstance(value, str)}
        self._readings: dict[tuple[str, ...], Sequence[Reading]] = {}

    def readings(self, words: tuple[str, ...]) -> Sequence[Reading]:
        if words not in self._readings:
            phrases = next((each for each in self.phrases if each.network.accepts(words)), None)
            parses = [p for p in phrases.parses(words) if not _splits_a_number(p, words)] if phrases else []
            self._readings[words] = self._read(parses, len(words))
        return self._readings[words]

    def is_own_filler(self, words: tuple[str, ...]) -> bool:
        """Whether the words are one of the designer's fillers, as opposed to a built-in one."""
        return any((marks.ORIGIN, marks.OWN_FILLER) in parse.tags for parse in self.phrases[0].parses(words))

    def wants_transcript(self, fills: Sequence[Fill]) -> bool:
        said = {str(fill.value) for fill in fills if fill.slot == COMMAND or (fill.slot == ANSWER and not self.own)}
        slots = (self.task.slots.get(name) for name in (*self.asked, *(str(fill.slot) for fill in fills)))
        said |= {str(fill.value) for fill in fills if self.context.final}
        return not said.isdisjoint(IRREVOCABLE) or any(
            slot and (slot.examples or slot.type in _BY_TRANSCRIPT) for slot in slots
        )

    def worth_a_question(self, fill: Fill, may_be_other_speech: bool) -> bool:
        """A command is not asked about, and a value with examples is better found by the meaning of the transcript."""
        if not (slot := self.task.slots.get(str(fill.slot))):
            return fill.slot not in (COMMAND, LABEL, ITEM)
        return not slot.examples and (slot.name in self.asked or not may_be_other_speech)

    def is_a_yes(self, fill: Fill) -> bool:
        return fill.slot == ANSWER and meaning_of(fill).value == "yes"

    def is_ruled_out(self, slot: Hashable, value: str) -> bool:
        name, context = str(slot), self.context
        is_listed = name in self.task.slots and value in self.task.slots[name].values
        return value in context.refused.get(name, ()) or (is_listed and value not in context.lists.get(name, [value]))

    def evidence(self, fill: Fill) -> dict[str, float]:
        """A value that comes again at a confirmation is not `repeated`: it may be a correction, misheard as before."""
        slot = self.task.slots.get(str(fill.slot))
        is_expected = slot.name in self.own or self.is_open if slot else fill.slot == ANSWER and self.context.confirming
        is_spelled = bool(slot and slot.type in ("spelling", "name") and fill.complete)
        is_known = slot and (self.holds(slot.name, meaning_of(fill).value) or str(fill.value) in self.context.offered)
        return {
            "asked": float(bool(slot and slot.name in self.asked)),
            "unasked": float(not is_expected),
            "unasked_talk": float(not (is_expected or slot)),
            "repeated": float(bool(is_known) and not self.context.confirming),
            "flawed": float(not fill.complete),
            "proper_name": float(bool(slot and slot.type == "list" and lists.is_a_name(str(fill.value)))),
            "listed": float(bool(slot and slot.type == "list")),
            "long_list": max(math.log(len(slot.values)) - LONG_LIST, 0.0) if slot and slot.values else 0.0,
            "misspelled": float(is_spelled and is_near_a_known_word(str(fill.value))),
        }

    def holds(self, slot: str, value: Value) -> bool:
        """Whether the form has this value for the slot, perhaps among several or in an item."""
        group, filled = self.task.slots[slot].group, self.context.filled
        places = [item.get(slot, []) for item in as_list(filled.get(group, []))] if group else [filled.get(slot, [])]
        return any(value in as_list(place) for place in places)

    def log_prior(self, fills: Sequence[Fill]) -> float:
        meanings = {fill.slot: meaning_of(fill) for fill in fills}
        certain = {slot for slot, meaning in meanings.items() if not meaning.contested}
        if any(meaning.needs and not meaning.needs & certain for meaning in meanings.values()):
            return -math.inf
        total = 0.0
        for later, earlier in self.follows.items():
            if later in meanings and earlier in meanings:
                start = meanings[earlier].value
                end = self.value(later, meanings[later].tags, {earlier: start} if isinstance(start, str) else {})
                if isinstance(start, str) and isinstance(end, str) and end < start:
                    total += OUT_OF_ORDER
        return self._weight * total + (0.0 if self._typed else self._open_question(meanings.keys()))

    def hints(self, slot: Slot, values: Mapping[str, str]) -> Hints:
        """What helps to read a slot when the other slots have these values."""
        unfinished = self.context.unfinished.get(slot.name)
        earlier, items = self.follows.get(slot.name), as_list(self.context.filled.get(slot.group or "", []))
        return Hints(
            self.context.today,
            unfinished.parts if unfinished else {},
            items[-1].get(slot.name) if items and slot.type == "number" else self.known.get(slot.name),
            self.task.slots[earlier].label if earlier else None,
            values.get(earlier) if earlier else None,
            caller=self.context.caller,
        )

    def value(self, name: str, tags: Tags, values: Mapping[str, str], hints: Hints | None = None) -> Value | None:
        """The value that a slot's tags come to when the other slots have these values."""
        slot = self.task.slots[name]
        key, other = tags[-1]
        if key == marks.SAME_AS:
            return values.get(other) or flaw("missing-reference", other=self.task.slots[other].label)
        if _given(name, tags):
            return other
        return types.read(slot, tags, hints or self.hints(slot, values))

    def _open_question(self, said: Set[Hashable]) -> float:
        """The prior that gives the expected answer the benefit of the doubt."""
        if self.context.confirming:
            return 0.0 if said & {ANSWER, CHOICE} else NO_ANSWER if said else NO_CONFIRMATION
        is_open = any(name not in said and name not in self.context.filled for name in self.asked)
        return NO_ANSWER if is_open and COMMAND not in said else 0.0

    def _read(self, parses: Sequence[Parse], length: int) -> list[Reading]:
        options = [option for parse in parses if (option := self._option(parse, length))]
        options.sort(key=lambda o: (o.claim, -o.log_prior, [self._order.get(str(f.slot), 0) for f in o.fills]))
        if not options:
            return []
        usual, likeliest = {fill.slot for fill in options[0].fills}, options[0].log_prior
        rivals = [option for option in options if {fill.slot for fill in option.fills} == usual]
        others = [o for o in options if o not in rivals and o.fills and usual <= self.task.slots.keys()]
        others = [o for o in others if all(f.slot in self.task.slots and not meaning_of(f).weak for f in o.fills)]
        readings: dict[object, Reading] = {}
        for option in (*rivals, *(o for o in others if o.origin in (marks.OWN, marks.ANYWHERE))):
            fills = tuple(_contested(fill, usual) if others else fill for fill in option.fills)
            if all(fill.slot in usual or fill.slot not in self.context.filled for fill in fills):
                log_prior = option.log_prior if option in rivals else min(option.log_prior, likeliest) + OTHER_ROLE
                readings.setdefault(tuple(fill[:2] for fill in fills), Reading(fills, self._weight * log_prior))
        return list(readings.values())

    def _option(self, parse: Parse, length: int) -> _Option | None:
        tags = dict(parse.tags)
        origin = tags.get(marks.ORIGIN, "")
        log_prior = _log_prior(parse.tags) + sum(_log_prior(span.tags) for span in parse.spans)
        is_idle_label = LABEL in tags and "weak" in tags and self.context.subtask and not self.context.confirming
        if origin in (marks.FILLER, marks.OWN_FILLER) or is_idle_label:
            return _Option(_Claim.FILLER, log_prior, (), origin)
        if LABEL in tags and "." in tags[LABEL]:
            return None
        if LABEL in tags and self.is_open and tags[LABEL] not in self.context.filled and "waived" not in tags:
            return None  # "change the address" may be the request itself
        if LABEL in tags:
            fill = Fill(LABEL, Meaning(tags[LABEL], parse.tags, "weak" in tags), 0, length, several=True)
            return _Option(_Claim.LABEL, log_prior, (fill,), origin)
        if not origin:
            return self._command(parse.spans[0], log_prior)
        tagged = [Span(key, 0, length, ((key, tag),)) for key, tag in parse.tags if key not in (marks.ORIGIN, "prior")]
        fills = []
        for span in (*tagged, *parse.spans):
            if not (found := self._fill(span, (span.first, span.end) == (0, length), origin == marks.LOOSE)):
                return None
            fills.append(
                found._replace(value=replace(meaning_of(found), limited=True)) if origin == marks.LIMIT else found
            )
            log_prior += self._value_log_prior(found)
        names = {fill.slot for fill in fills}
        claim = _Claim.ASKED if names & self.asked else _Claim.OWN if origin == marks.OWN else _Claim.OTHER_SLOT
        may_open_a_range = claim == _Claim.ASKED and names <= set(self.follows.values())  # "3 to 6 October"
        if origin == marks.LIMIT and len(fills) > 1:
            claim = _Claim.RANGE
        elif any(meaning_of(fill).value == FRAGMENT for fill in fills) and not may_open_a_range:
            claim = _Claim.LABEL
        elif claim == _Claim.OTHER_SLOT and names & self.task.slots.keys() and self.context.subtask:
            log_prior += UNASKED
        return _Option(claim, log_prior + LOOSE_VALUE * (origin == marks.LOOSE), tuple(fills), origin)

    def _fill(self, span: Span, alone: bool, loose: bool) -> Fill | None:
        """`alone` is whether the value is all of its phrase."""
        if not (slot := self.task.slots.get(span.slot)):
            return Fill(TAG, Meaning(span.tags[0][1], span.tags), span.first, span.end, several=True)
        value, tags = self.value(slot.name, span.tags, self.known), dict(span.tags)
        names_itself = "in" in tags or ("change" in tags and self.hints(slot, {}).current is not None)  # "two nights"
        if value is None or (value == FRAGMENT and not self._typed) or (alone and "needs" in tags and not names_itself):
            return None
        if alone and slot.type == "spelling" and slot.name not in self.own and span.end < FEWEST_LOOSE_LETTERS:
            return None  # "p m" is no name
        if slot.type in _IS_WHOLE and not _IS_WHOLE[slot.type](span.tags) and not self._takes_a_part(slot, tags, alone):
            return None
        if slot.type == "name":
            return self._name_fill(slot, span, value, alone, loose)
        loose &= bool(slot.group) or [n for n in self.asked if self.task.slots[n].type == slot.type] != [slot.name]
        weak = alone and (loose or "weak" in tags) and not names_itself
        if alone and not names_itself and (loose or slot.name not in self.own):
            if loose and not self._is_the_only_one(slot):
                return None
            weak |= slot.type in ("number", "digits") or (slot.type == "phone" and isinstance(value, Flaw))
            if weak and ((self.context.subtask and not loose) or isinstance(value, Flaw)):
                return None
        meaning = Meaning(value, span.tags, weak, loose)
        return Fill(slot.name, meaning, span.first, span.end, isinstance(value, str), slot.many or bool(slot.group))

    def _takes_a_part(self, slot: Slot, tags: Mapping[str, str], alone: bool) -> bool:
        """Away from its own question, a part of an address only mends one; the parser looks for the "no" before it."""
        if slot.name in self.asked or marks.SAME_AS in tags or slot.name in tags:
            return True
        return self._typed and (slot.name in self.known or (not alone and bool({"said", "listed"} & tags.keys())))

    def _name_fill(self, slot: Slot, span: Span, value: Value, alone: bool, loose: bool) -> Fill | None:
        """Where no phrase and no question calls for a name, only a full one is taken for it."""
        if loose and not (("written", "full") in span.tags and self._is_the_only_one(slot)):
            return None
        if alone and "written" not in dict(span.tags) and slot.name not in self.own | self.context.filled.keys():
            return None
        return Fill(slot.name, Meaning(value, span.tags, loose=loose), span.first, span.end, several=True)

    def _is_the_only_one(self, slot: Slot) -> bool:
        """Whether a bare amount or name can be for no other slot, at a question that would take it."""
        amounts = [each for each in self.task.slots.values() if each.type == slot.type]
        return self.is_open and amounts == [slot] and not slot.group and slot.name not in self.context.filled

    def _value_log_prior(self, fill: Fill) -> float:
        meaning, slot = meaning_of(fill), self.task.slots.get(str(fill.slot))
        total = FLAWED if isinstance(meaning.value, Flaw) else 0.0
        if ("from", "either") in meaning.tags and fill.slot in self.follows.values():
            total += NOT_THE_END
        if slot and "." in slot.name and slot.type == "money" and meaning.weak:
            total += BARE_PRICE
        if self._typed or not slot or _given(slot.name, meaning.tags):
            return total
        if meaning.value not in self.context.lists.get(slot.name, [meaning.value]):
            total += NOT_ON_OFFER
        return total + types.log_prior(slot, meaning.tags, meaning.value, self.context.today)

    def _command(self, span: Span, log_prior: float) -> _Option | None:
        tags, context = dict(span.tags), self.context
        value = tags[_TALK[span.slot]]
        if span.slot == COMMAND or (span.slot == ITEM and not context.offered):
            claim = _Claim.COMMAND
        elif context.offered if span.slot == CHOICE else span.slot == ANSWER and context.confirming:
            claim = _Claim.CONFIRMATION
        elif span.slot == CHOICE and self._typed:
            return None
        elif "does" in tags and self.is_open:
            return None  # "make the reservation" says what the call is about
        elif value == "no":
            claim = _Claim.PASSING_NO
        else:
            return _Option(_Claim.FILLER, log_prior, (), "")
        fill = Fill(span.slot, Meaning(value, span.tags, "weak" in tags), span.first, span.end)
        return _Option(claim, log_prior, (fill,), "")


def _contested(fill: Fill, usual: set[Hashable]) -> Fill:
    """In another role than its `usual` one, a value counts only if the sentence fills that too."""
    return fill._replace(
        value=replace(meaning_of(fill), contested=True, needs=frozenset(() if fill.slot in usual else usual))
    )


def _given(slot: str, tags: Tags) -> bool:
    """Whether the value comes from a tag such as {size=large}, and not from the slot's own grammar."""
    return len(tags) == 1 and tags[0][0] == slot


def _splits_a_number(parse: Parse, words: Sequence[str]) -> bool:
    """In "to twenty third October" there is no hour twenty."""
    return any(a.end == b.first > 0 and is_compound(*words[a.end - 1 : a.end + 1]) for a, b in pairwise(parse.spans))


def _log_prior(tags: Tags) -> float:
    return sum(float(value) for key, value in tags if key == "prior")


def _slots_by_nearness(task: Task, context: Context) -> dict[str, int]:
    """Ranks the slots: those asked before, latest first, as a correction is of them; then the rest, in order.

    Those of the branches that the call is not in come last.
    """
    subtasks = list(task.subtasks.values())
    position = list(task.subtasks).index(str(context.subtask)) + 1 if context.subtask not in (None, OPENING) else 0
    nearest = sorted(
        [*reversed(subtasks[:position]), *subtasks[position:]], key=lambda s: not holds(s.when, context.filled)
    )
    names = [name for subtask in nearest for name in subtask.required or subtask.slots]
    return {name: rank for rank, name in enumerate(dict.fromkeys([*names, *task.slots]))}


def _date_order(task: Task) -> dict[str, str]:
    """For each date slot that must come after another, that other."""
    return {
        later: earlier
        for constraint in task.constraints
        if constraint.relation == "after"
        for later, earlier in zip(constraint.slots, constraint.others, strict=True)
        if task.slots[later].type == "date"
    }
