"""What a phrase means in a turn, and which phrases may stand together (Kawahara 1998, V-A).

Words that fit several slots go to the slot that was asked for. They go to another only if the rest of the sentence
calls for it: "March 7th to March 10th" at the question for the end date, or "Austin, not Boston".
"""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence, Set
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from dialogue.slots import types
from dialogue.slots.value import Flaw, Hints, Value, flaw
from dialogue.task.model import Slot, Task, as_list, holds
from dialogue.understanding import phrases as marks
from dialogue.understanding.context import Context
from dialogue.understanding.fills import (
    ANSWER,
    CHOICE,
    COMMAND,
    ITEM,
    Denied,
    Meaning,
    Mentioned,
    Tagged,
    meaning_of,
    slot_name,
    with_meaning,
)
from dialogue.understanding.phrases import Phrases
from recognizer.grammar.parses import Parse, Span, Tags
from recognizer.interface.meaning import Fill, Reading
from recognizer.lexicon.numbers import is_compound

# Natural-log priors.
FLAWED = -4.0  # of a partial or impossible value
UNASKED = -2.0  # of a value for a slot of another subtask
DENYING = -2.0  # of turning down a value that the form does not hold
OTHER_ROLE = -1.0  # of words that go to another slot than the one they usually fill
UNANSWERED = -4.0  # of denying or naming a slot while giving a value to another only
OUT_OF_ORDER = -2.0  # of a date before the one that it must follow
NO_ANSWER = -2.0  # of speech that leaves the question open
NO_CONFIRMATION = -7.0  # of speech that has neither yes nor no, nor anything else, when one of them was asked for
TYPED_WEIGHT = 0.25  # typed words are sure, so their priors only choose among readings of the same words
NOT_THE_END = -1.0  # of "a day later" for the first of two dates
IRREVOCABLE = ("cancel", "start-over", "yes")
_BY_TRANSCRIPT = ("spelling", "code", "text")  # types for which the transcript is a rival, or the only source
_TALK = {COMMAND: "command", ANSWER: "answer", CHOICE: "choice", ITEM: "item"}  # the tag that holds each one's value


class _Claim(IntEnum):
    """Who gets words that can be read in several ways; the lowest wins."""

    CONFIRMATION, ASKED, OWN, COMMAND, OTHER_SLOT, MENTION, PASSING_NO, FILLER = range(8)


class _Option(NamedTuple):
    claim: _Claim
    log_prior: float
    fills: tuple[Fill, ...]
    origin: str


class TurnSemantics:
    """The `Semantics` of one turn. Words that are not among its `phrases` are looked up in the `fallbacks`."""

    def __init__(self, context: Context, phrases: Phrases, *fallbacks: Phrases) -> None:
        self.task = phrases.task
        self.context = context
        self._phrases = (phrases, *fallbacks)
        self._typed = phrases.medium == "typed"
        self._weight = TYPED_WEIGHT if self._typed else 1.0
        subtask = phrases.subtask
        required = subtask.required if subtask else ()
        self.asked = {context.asking} if context.asking else {*phrases.scope.bare, *required}
        self.asked |= {member for name in self.asked for member in self.task.slots[name].each}
        self.own = {*phrases.scope.bare, *(subtask.slots if subtask else ())}
        self.wanted_by_asking = _wanted_by_asking(self.task, context)
        self._order = _slots_by_nearness(self.task, context)
        self.follows = _date_order(self.task)
        self.known = {name: value for name, value in context.filled.items() if isinstance(value, str)}
        self._hints = {name: self.hints(slot, self.known) for name, slot in self.task.slots.items()}
        self._readings: dict[tuple[tuple[str, ...], bool], Sequence[Reading]] = {}

    def readings(self, words: tuple[str, ...], refused: bool = False) -> Sequence[Reading]:
        """`refused` gives what the words mean after a cue such as "not"."""
        if (words, refused) not in self._readings:
            phrases = next((each for each in self._phrases if each.network.accepts(words)), None)
            parses = [p for p in phrases.parses(words) if not _splits_a_number(p, words)] if phrases else []
            self._readings[words, refused] = self._read(parses, len(words), refused)
        return self._readings[words, refused]

    def wants_transcript(self, fills: Sequence[Fill]) -> bool:
        said = {str(fill.value) for fill in fills if fill.slot == COMMAND or (fill.slot == ANSWER and not self.own)}
        slots = (self.task.slots.get(name) for name in (*self.asked, *map(slot_name, fills)))
        return not said.isdisjoint(IRREVOCABLE) or any(slot and slot.type in _BY_TRANSCRIPT for slot in slots)

    def may_be_unlisted(self, fill: Fill) -> bool:
        slot = self.task.slots.get(slot_name(fill))
        return bool(self.context.in_dialogue and slot and slot.type == "list")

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
        pointed_at = {kind.slot for kind in meanings if isinstance(kind, Denied | Mentioned)}
        total = UNANSWERED * len(pointed_at - meanings.keys()) if meanings.keys() & self.task.slots.keys() else 0.0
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
        earlier = self.follows.get(slot.name)
        return Hints(
            self.context.today,
            unfinished.parts if unfinished else {},
            self.known.get(slot.name),
            self.task.slots[earlier].label if earlier else None,
            values.get(earlier) if earlier else None,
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

    def _read(self, parses: Sequence[Parse], length: int, refused: bool) -> list[Reading]:
        options = [option for parse in parses if (option := self._option(parse, length, refused))]
        options.sort(key=lambda o: (o.claim, -o.log_prior, [self._order.get(slot_name(f), 0) for f in o.fills]))
        if not options:
            return []
        best = options[0]
        repair = any(option.origin == marks.REPAIR for option in options) or any(
            (fill.slot, meaning_of(fill).value) == (ANSWER, "no") for fill in best.fills
        )
        usual = {fill.slot for fill in best.fills}
        rivals, other_roles = [], []
        for option in options:
            if {fill.slot for fill in option.fills} == usual:
                rivals.append(option)
            elif usual <= self.task.slots.keys() and (fills := self._in_other_role(option, usual)):
                other_roles.append(
                    option._replace(fills=fills, log_prior=min(option.log_prior, best.log_prior) + OTHER_ROLE)
                )
        if other_roles:
            rivals = [o._replace(fills=tuple(with_meaning(fill, contested=True) for fill in o.fills)) for o in rivals]
        readings: dict[object, Reading] = {}
        for option in (*rivals, *other_roles):
            answer = tuple((fill.slot, fill.value) for fill in option.fills)
            readings.setdefault(answer, Reading(option.fills, self._weight * option.log_prior, repair))
        return list(readings.values())

    def _in_other_role(self, option: _Option, usual: set[Hashable]) -> tuple[Fill, ...]:
        """The fills of a less usual reading, marked with what the sentence must hold for it to count."""
        fills = []
        for fill in option.fills:
            if fill.slot not in self.task.slots or meaning_of(fill).weak:
                return ()
            if fill.slot not in usual:
                name = slot_name(fill)
                needs: set[Hashable] = {Denied(name), Mentioned(name)} if name in self.context.filled else set()
                if fill.slot not in self.context.filled and option.origin != marks.CORRECTION:
                    needs = usual
                if not needs:
                    return ()
                fill = with_meaning(fill, needs=frozenset(needs), contested=True)
            fills.append(fill)
        return tuple(fills)

    def _option(self, parse: Parse, length: int, refused: bool) -> _Option | None:
        tags = dict(parse.tags)
        origin = tags.get(marks.ORIGIN, "")
        log_prior = _log_prior(parse.tags) + sum(_log_prior(span.tags) for span in parse.spans)
        if origin in (marks.FILLER, marks.REPAIR):
            return _Option(_Claim.FILLER, log_prior, (), origin)
        if marks.MENTION in tags:
            if "weak" in tags and self.context.subtask and not self.context.confirming:
                return _Option(_Claim.FILLER, log_prior, (), origin)
            fill = Fill(Mentioned(tags[marks.MENTION]), Meaning("", weak="weak" in tags), 0, length)
            return _Option(_Claim.MENTION, log_prior, (fill,), origin)
        if not origin:
            return self._command(parse.spans[0], log_prior)
        fills = []
        for span in self._spans(parse, length):
            if not (found := self._fill(span, alone=(span.first, span.end) == (0, length))):
                return None
            fills.append(found)
            log_prior += self._value_log_prior(found)
        names = {fill.slot for fill in fills}
        claim = _Claim.ASKED if names & self.asked else _Claim.OWN if origin == marks.OWN else _Claim.OTHER_SLOT
        if marks.SWAP in tags:
            return self._swap(fills, log_prior)
        if marks.DENIAL in tags or refused:
            return self._denial(fills, claim, log_prior)
        if not self._typed and any(meaning_of(f).value in self.context.refused.get(slot_name(f), ()) for f in fills):
            return None
        if claim == _Claim.OTHER_SLOT and names & self.task.slots.keys() and self.context.subtask:
            log_prior += UNASKED
        return _Option(claim, log_prior, tuple(fills), origin)

    def _spans(self, parse: Parse, length: int) -> Iterator[Span]:
        """A phrase's slots, and its tags as slots that all its words say."""
        for key, value in parse.tags:
            if key not in (marks.ORIGIN, marks.DENIAL, marks.SWAP, "prior"):
                yield Span(key, 0, length, ((key, value),))
        yield from parse.spans

    def _fill(self, span: Span, alone: bool) -> Fill | None:
        if not (slot := self.task.slots.get(span.slot)):
            return Fill(Tagged(span.slot), Meaning(span.tags[0][1]), span.first, span.end)
        value = self.value(slot.name, span.tags, self.known, self._hints[slot.name])
        weak, needs = ("weak", "yes") in span.tags and alone, frozenset[object]()
        if value is None and slot.type == "date" and ("part", "day") in span.tags:  # "20 to 23 October"
            needs = frozenset(later for later, earlier in self.follows.items() if earlier == slot.name)
            value = flaw("missing-month") if needs and self._typed else None
        elif alone and slot.name not in self.own and (weak or slot.type in ("number", "digits")):
            weak = True
            if self.context.subtask or isinstance(value, Flaw):
                return None
        if value is None:
            return None
        meaning = Meaning(value, span.tags, weak, needs=needs)
        return Fill(slot.name, meaning, span.first, span.end, isinstance(value, str), slot.many or bool(slot.group))

    def _value_log_prior(self, fill: Fill) -> float:
        meaning, slot = meaning_of(fill), self.task.slots.get(slot_name(fill))
        total = FLAWED if isinstance(meaning.value, Flaw) else 0.0
        if ("from", "either") in meaning.tags and fill.slot in self.follows.values():
            total += NOT_THE_END
        if self._typed or not slot or _given(slot.name, meaning.tags):
            return total
        return total + types.log_prior(slot, meaning.tags, meaning.value, self.context.today)

    def _denial(self, fills: Sequence[Fill], claim: _Claim, log_prior: float) -> _Option:
        """A denial of Boston is about the slot that holds Boston, if one does."""
        values = [fill for fill in fills if fill.slot in self.task.slots and fill.complete]
        if any(self.holds(slot_name(fill), meaning_of(fill).value) for fill in values):
            claim = _Claim.CONFIRMATION
        else:
            log_prior += DENYING
        denied = tuple(Fill(Denied(slot_name(f)), Meaning(str(f.value)), f.first, f.end, several=True) for f in values)
        return _Option(claim, log_prior, denied, marks.DENIAL)

    def _swap(self, fills: Sequence[Fill], log_prior: float) -> _Option | None:
        old, new = fills
        denial = self._denial([old], _Claim.OTHER_SLOT, log_prior)
        return denial._replace(fills=(*denial.fills, new)) if denial.claim == _Claim.CONFIRMATION else None

    def _command(self, span: Span, log_prior: float) -> _Option:
        tags, context = dict(span.tags), self.context
        value = tags[_TALK[span.slot]]
        if span.slot == COMMAND or (span.slot == ITEM and not context.choosing):
            claim = _Claim.COMMAND
        elif span.slot != ITEM and (context.choosing or (context.confirming and span.slot == ANSWER)):
            claim = _Claim.CONFIRMATION
        elif value == "no":
            claim = _Claim.PASSING_NO
        else:
            return _Option(_Claim.FILLER, log_prior, (), "")
        fill = Fill(span.slot, Meaning(value, span.tags, "weak" in tags), span.first, span.end)
        return _Option(claim, log_prior, (fill,), "")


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
    position = list(task.subtasks).index(context.subtask) + 1 if context.subtask else 0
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


def _wanted_by_asking(task: Task, context: Context) -> set[str]:
    """The slots for which a question is the usual way to give a value: those of a menu, and of a look-up."""
    subtask = task.subtasks[context.subtask] if context.subtask else None
    if not subtask:
        return set()
    if task.looks_up(context.filled):
        return set(task.slots)
    return {name for when in task.conditions for name in when if name in subtask.slots and name not in context.filled}
