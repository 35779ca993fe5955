"""Builds a subtask's networks: its key-phrases and fillers (Kawahara 1998, III-A), and its rigid sentence grammar."""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from dialogue.slots.grammars import Medium, builtin, builtin_rules, for_medium
from dialogue.slots.types import grammar_of
from dialogue.task.model import Slot, Subtask, Task
from dialogue.understanding.context import Context
from recognizer.grammar.analysis import vocabulary
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt, Expr, Opt, Repeat, RuleRef, Seq, SlotRef, Tag, Word, choice, walk
from recognizer.grammar.network import Network
from recognizer.grammar.parses import Parse
from recognizer.lexicon.normalize import spoken_forms

# Slots and tags of our own. No template can spell a name with brackets.
COMMAND, ANSWER, CHOICE = "(command)", "(answer)", "(choice)"
SAME_AS = "(same as)"  # a tag inside a slot: its value is that of another slot
ORIGIN = "(origin)"  # a tag on each phrase, with one of these values:
OWN, ANYWHERE, CORRECTION, FILLER, REPAIR = "own", "anywhere", "correction", "filler", "repair"
DENIAL = "(denial)"  # a tag on a phrase whose values are being turned down
MENTION = "(mention)"  # a tag whose value is a slot that the phrase names

PARSES_KEPT = 20_000  # word strings, for each network
_CONVERSATION = {COMMAND: builtin("command"), ANSWER: builtin("confirmation"), CHOICE: builtin("choice")}
_ARTICLE = Opt(Alt((Word("the"), Word("my"))))


class Scope(NamedTuple):
    """The part of a context that decides what can be said. `bare` slots may be said with no phrase around them."""

    subtask: str | None
    in_dialogue: bool
    bare: frozenset[str]

    @classmethod
    def of(cls, task: Task, context: Context) -> "Scope":
        bare = {*context.unfinished, *([context.asking] if context.asking else [])}
        in_dialogue = context.in_dialogue or context.confirming or context.choosing
        if in_dialogue and context.subtask and len(required := task.subtasks[context.subtask].required) == 1:
            bare.update(required)
        return cls(context.subtask, in_dialogue, frozenset(bare))


class Phrases:
    """What can be said in one scope and medium. Its network is built when it is first used."""

    def __init__(self, task: Task, scope: Scope, medium: Medium) -> None:
        self.task = task
        self.scope = scope
        self.medium = medium
        self.subtask = task.subtasks[scope.subtask] if scope.subtask else None
        self.parses = lru_cache(PARSES_KEPT)(self._parses)
        self._rules = {name: for_medium(rule, medium) for name, rule in task.rules.items()}
        for file in ("numbers", "conversation", *(["yes_no"] if scope.in_dialogue else [])):
            self._rules |= builtin_rules(file, medium)

    @cached_property
    def network(self) -> Network:
        start = for_medium(self._sentence() if self.medium == "rigid" else self._phrase(), self.medium)
        slots = dict[str, Expr](_CONVERSATION)
        rules = dict(self._rules)
        for slot in self.slots_in([start]):
            said, more = grammar_of(slot, self.medium)
            others = [Seq((choice(ways), Tag(SAME_AS, other))) for other, ways in slot.same_as.items()]
            slots[slot.name] = choice([said, *(for_medium(other, self.medium) for other in others)])
            rules |= more
        return Network(Grammar(start, rules, slots, _typed if self.medium == "typed" else _aloud))

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        return frozenset(vocabulary(self.network))

    def slots_in(self, templates: Iterable[Expr]) -> list[Slot]:
        """The task's slots that these templates reach, also by way of its rules."""
        reached: set[Expr] = set()
        pending = list(templates)
        while pending:
            for part in walk(pending.pop()):
                if isinstance(part, RuleRef | SlotRef) and part not in reached:
                    reached.add(part)
                    if isinstance(part, RuleRef) and part.name in self.task.rules:
                        pending.append(self.task.rules[part.name])
        return [slot for name, slot in self.task.slots.items() if SlotRef(name) in reached]

    def _parses(self, words: tuple[str, ...]) -> list[Parse]:
        return self.network.parses(words)

    def _phrase(self) -> Expr:
        """One key-phrase, filler or typical sentence."""
        subtask = self.subtask
        own = [*(subtask.phrases if subtask else ()), *map(SlotRef, sorted(self.scope.bare))]
        keys = [_from(OWN, own), _from(ANYWHERE, self.task.anywhere)]
        if self.scope.in_dialogue:
            keys.append(_from(CORRECTION, self._borrowed()))
        key = Alt(tuple(keys))
        phrases = [key, _from(OWN, subtask.sentences if subtask else ()), _from(REPAIR, [builtin("repair")])]
        phrases.append(_from(FILLER, [*self._fillers(), builtin("filler"), *self._decoys(key)]))
        if self.scope.in_dialogue or self.medium == "typed":
            phrases.append(Seq((builtin("denial"), Opt(Alt((Word("a"), Word("an")))), Tag(DENIAL, ""), key)))
        if self.medium == "typed":
            phrases.append(Seq((Tag(DENIAL, ""), key, builtin("will_not_do"))))
        if self.scope.in_dialogue:
            phrases += map(SlotRef, _CONVERSATION)
            phrases.append(_from(CORRECTION, map(_labelled, self.task.slots.values())))
        if self.scope.in_dialogue and self.medium == "typed":  # typed letters are not misheard, so need no label
            spelled = (name for name, slot in self.task.slots.items() if slot.type == "spelling")
            phrases.append(_from(CORRECTION, map(SlotRef, spelled)))
        return Alt(tuple(phrases))

    def _sentence(self) -> Expr:
        """The subtask's `sentences` or, if it has none, its phrases in any order among its fillers."""
        subtask = self.subtask
        if subtask and subtask.sentences:
            return _from(OWN, subtask.sentences)
        keys = choice([*(subtask.phrases if subtask else ()), *self.task.anywhere])
        fillers = Repeat(choice(self._fillers()), 0)
        phrase = Seq((keys, fillers))
        return _from(OWN, [Seq((fillers, Repeat(phrase, 1) if len(self.slots_in([keys])) > 1 else phrase))])

    def _fillers(self) -> list[Expr]:
        return [*(self.subtask.fillers if self.subtask else ()), *self.task.fillers]

    def _decoys(self, keys: Expr) -> list[Expr]:
        """Everyday phrases that hold a value's words without meaning it, such as "one moment" and "may I"."""
        types = {slot.type for slot in self.slots_in([keys])} - {"list"}
        decoys = [
            builtin(f"{name}_decoy") for name in sorted(types | ({"yes_no"} if self.scope.in_dialogue else set()))
        ]
        return [*decoys, *([builtin("count_decoy")] if types & {"date", "time"} and "number" not in types else [])]

    def _borrowed(self) -> list[Expr]:
        """The other subtasks' phrases. Loose letters and a loose yes would be heard anywhere, so need their label."""
        others: list[Subtask] = [subtask for subtask in self.task.subtasks.values() if subtask is not self.subtask]
        loose = {"spelling", "yes_no", *(["digits"] if self.subtask else [])}
        phrases = dict.fromkeys(phrase for subtask in others for phrase in subtask.phrases)
        return [phrase for phrase in phrases if not any(slot.type in loose for slot in self.slots_in([phrase]))]


def _from(origin: str, templates: Iterable[Expr]) -> Expr:
    return Seq((Alt(tuple(templates)), Tag(ORIGIN, origin)))


def _labelled(slot: Slot) -> Expr:
    """A slot called by its label, or by the label's last word: "change the date", "the pickup date is Friday"."""
    names = dict.fromkeys((slot.label, slot.name.replace("_", " "), *slot.label.split()[-1:]))
    label = Seq((_ARTICLE, Alt(tuple(map(Word, names)))))
    mention = Alt((Seq((builtin("change"), label)), Seq((label, builtin("is_wrong")))))
    return Alt(
        (
            Seq((Opt(builtin("set")), label, builtin("is"), SlotRef(slot.name))),
            Seq((Alt((mention, Seq((label, Tag("weak", "yes"))))), Tag(MENTION, slot.name))),
        )
    )


@lru_cache(maxsize=1 << 16)
def _typed(text: str) -> list[tuple[str, ...]]:
    return [(text.lower(),)] if text in ("a", "i", "I") else spoken_forms(text)


def _aloud(text: str) -> list[tuple[str, ...]]:
    """The spoken forms, without those that only help typed text to match: "L A" is typed "la", but not said so."""
    forms = _typed(text)
    return forms[:-1] if re.fullmatch(r"[A-Za-z]\.?( [A-Za-z]\.?)+", text) else forms
