"""Builds a subtask's networks: its key-phrases and fillers (Kawahara 1998, III-A), and its rigid sentence grammar."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from dialogue.slots.types import grammar_of
from dialogue.task.builtin import Medium, builtin, builtin_rules, for_medium, written_rules
from dialogue.task.model import Slot, Subtask, Task
from dialogue.understanding.context import Context
from dialogue.understanding.fills import ANSWER, CHOICE, COMMAND, ITEM
from recognizer.grammar.analysis import vocabulary
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt, Expr, Opt, Repeat, RuleRef, Seq, SlotRef, Tag, Word, choice, walk
from recognizer.grammar.network import Network
from recognizer.grammar.parses import Parse
from recognizer.lexicon.normalize import spoken_forms

# Tags of our own. No template can spell a name with brackets.
SAME_AS = "(same as)"  # inside a slot: its value is that of another slot
ORIGIN = "(origin)"  # on each phrase, with one of these values:
OWN, ANYWHERE, CORRECTION, FILLER, REPAIR = "own", "anywhere", "correction", "filler", "repair"
DENIAL = "(denial)"  # on a phrase whose values are being turned down
SWAP = "(swap)"  # on a phrase whose first value is being turned down for its second
MENTION = "(mention)"  # its value is a slot that the phrase names

PARSES_KEPT = 20_000  # word strings, for each network
_ARTICLE = Opt(Alt((Word("the"), Word("my"))))
_ANY_ARTICLE = Opt(Alt((Word("the"), Word("a"), Word("an"))))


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
        bare = {name for name in bare if not task.slots[name].each}
        return cls(context.subtask, in_dialogue, frozenset(bare))


class Phrases:
    """What can be said in one scope and medium. Its network is built when it is first used."""

    def __init__(self, task: Task, scope: Scope, medium: Medium) -> None:
        self.task = task
        self.scope = scope
        self.medium = medium
        self.subtask = task.subtasks[scope.subtask] if scope.subtask else None
        self.parses = lru_cache(PARSES_KEPT)(self._parses)

    @cached_property
    def network(self) -> Network:
        start = for_medium(self._sentence() if self.medium == "rigid" else self._phrase(), self.medium)
        slots = self._conversation()
        rules = {name: for_medium(rule, self.medium) for name, rule in self.task.rules.items()}
        for slot in self.slots_in([start]):
            said, more = grammar_of(slot, self.medium)
            others = [Seq((choice(ways), Tag(SAME_AS, other))) for other, ways in slot.same_as.items()]
            slots[slot.name] = choice([said, *(for_medium(other, self.medium) for other in others)])
            rules |= more
        rules |= builtin_rules(Seq((start, *slots.values(), *rules.values())), self.medium)
        return Network(Grammar(start, rules, slots, typed_forms if self.medium == "typed" else _aloud))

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
        if not self.scope.in_dialogue:
            return Alt(tuple(phrases))
        slots = self.task.slots.values()
        phrases += [*map(SlotRef, self._conversation()), _from(CORRECTION, map(_labelled, slots))]
        if self.medium == "typed":  # its letters are not misheard, so they need no label; its denials have cues
            phrases.append(_from(CORRECTION, (SlotRef(slot.name) for slot in slots if slot.type == "spelling")))
            phrases.append(
                _from(CORRECTION, (_swapped(slot) for slot in slots if slot.type in ("list", "date", "time")))
            )
        else:
            phrases.append(Seq((builtin("denial"), Opt(Alt((Word("a"), Word("an")))), Tag(DENIAL, ""), key)))
            many = Alt(tuple(SlotRef(slot.name) for slot in slots if slot.many))
            phrases.append(_from(CORRECTION, [Seq((builtin("taking_off"), _ARTICLE, many))]))
            phrases.append(_from(FILLER, (p for question in self.task.questions.values() for p in question.phrases)))
        return Alt(tuple(phrases))

    def _conversation(self) -> dict[str, Expr]:
        if not self.scope.in_dialogue:
            return {}
        slots: dict[str, Expr] = {
            COMMAND: builtin("command"),
            ANSWER: builtin("confirmation"),
            CHOICE: builtin("choice"),
        }
        if labels := [Word(slot.label) for slot in self.task.slots.values() if slot.each]:
            verb = [Opt(builtin("item_verb"))] if self.medium == "spoken" else []
            slots[ITEM] = Seq((*verb, builtin("which_item"), Alt((Word("one"), *labels))))
        return slots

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
        types: set[str] = {slot.type for slot in self.slots_in([keys])}
        if types & {"date", "time"} and not types & {"number", "money", "duration"}:
            types.add("count")
        names = [f"{name}_decoy" for name in sorted(types | ({"yes_no"} if self.scope.in_dialogue else set()))]
        return [builtin(name) for name in names if name in written_rules()]

    def _borrowed(self) -> list[Expr]:
        """The other subtasks' phrases. Loose letters and a loose yes would be heard anywhere, so need their label."""
        others: list[Subtask] = [subtask for subtask in self.task.subtasks.values() if subtask is not self.subtask]
        loose = {"spelling", "code", "text", "yes_no", *(["digits"] if self.subtask else [])}
        phrases = dict.fromkeys(phrase for subtask in others for phrase in subtask.phrases)
        return [p for p in phrases if not any(slot.type in loose or slot.secret for slot in self.slots_in([p]))]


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


def _swapped(slot: Slot) -> Expr:
    """In "change Tampa to Miami", the talk is of the slot that holds Tampa."""
    value, between = Seq((_ANY_ARTICLE, SlotRef(slot.name))), Alt((Word("to"), Word("for"), Word("with")))
    return Seq((builtin("swap"), Opt(Seq((Opt(Word("it")), Word("from")))), value, between, value, Tag(SWAP, "")))


@lru_cache(maxsize=1 << 16)
def typed_forms(text: str) -> list[tuple[str, ...]]:
    return [(text.lower(),)] if text in ("a", "i", "I") else spoken_forms(text)


@lru_cache(maxsize=1 << 16)
def _aloud(text: str) -> list[tuple[str, ...]]:
    return spoken_forms(text, aloud=True) if " " in text else typed_forms(text)
