"""Builds a subtask's networks: its key-phrases and fillers (Kawahara 1998, III-A), and its rigid sentence grammar."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from dialogue.base.english import english, plural
from dialogue.slots.lists import said_names, short_forms
from dialogue.slots.types import grammar_of
from dialogue.task.builtin import Medium, builtin, builtin_rules, for_medium, written_rules
from dialogue.task.model import Slot, Subtask, Task
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.fields import Parts, fields_of
from dialogue.understanding.parsing.fills import ANSWER, CHOICE, COMMAND, ITEM, LABEL
from dialogue.understanding.words.normalization import Vocabulary
from dialogue.understanding.words.terms import terms_in
from dialogue.understanding.words.variants import ListWords
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import VOID, Alt, Expr, Opt, Repeat, RuleRef, Seq, SlotRef, Tag, Word, choice, walk
from recognizer.grammar.network import Network
from recognizer.grammar.parses import Parse
from recognizer.grammar.spliced import AnyNetwork
from recognizer.interface.language import Name
from recognizer.lexicon.normalize import spoken_forms

# Tags of our own. No template can spell a name with brackets.
SAME_AS = "(same as)"  # inside a slot: its value is that of another slot
ORIGIN = "(origin)"  # on each phrase, with one of these values:
OWN, ANYWHERE, CORRECTION, FILLER = "own", "anywhere", "correction", "filler"
OWN_FILLER = "own filler"  # one of the designer's, in typed text
LOOSE = "loose"  # a value outside the designer's phrases
LIMIT = "limit"  # a time after a word such as "before"

_GAP = "(gap for "  # begins a placeholder

AMOUNTS = ("number", "money", "duration")
LIMIT_LOG_PRIOR = -0.5  # so that a designer's phrase with the same words comes first
MOST_EXAMPLE_WORDS = 1000  # that are listened for; the commonest
SHORT_LIST = 30  # values
PARSES_KEPT = 20_000  # word strings, for each network


class Scope(NamedTuple):
    """The part of a context that decides what can be said. `bare` slots may be said with no phrase around them."""

    subtask: str | None
    in_dialogue: bool
    bare: frozenset[str]
    reach: frozenset[str] | None = None  # the subtasks that are listened for, if not all
    wishes: bool = False  # the question is for a diary or a record, so wishes are usual answers

    @classmethod
    def of(cls, task: Task, context: Context, reach: frozenset[str] | None = None) -> "Scope":
        bare = {*context.unfinished, *context.offering, *([context.asking] if context.asking else [])}
        in_dialogue = context.in_dialogue or context.confirming or context.choosing
        if in_dialogue and context.subtask and len(required := task.subtasks[context.subtask].required) == 1:
            bare.update(required)
        wishes = any(name in context.diaries or task.slots[name].fields for name in bare)
        bare = {each for name in bare if not task.slots[name].each for each in fields_of(task.slots[name]) or [name]}
        return cls(context.subtask, in_dialogue, frozenset(bare), reach if in_dialogue else None, wishes)


class Phrases:
    """What can be said in one scope and medium. Its network is built when it is first used.

    The slots that are `gaps` have a placeholder for their values, so that each call can put its own there.
    """

    def __init__(self, task: Task, scope: Scope, medium: Medium, gaps: Collection[str] = ()) -> None:
        self.task, self._gaps = task, gaps
        self.scope = scope
        self.medium = medium
        self.subtask = task.subtasks[scope.subtask] if scope.subtask else None
        self._subtasks = [each for each in task.subtasks.values() if scope.reach is None or each.name in scope.reach]
        self.parses = lru_cache(PARSES_KEPT)(self._parses)

    @cached_property
    def network(self) -> AnyNetwork:
        return self.whole_network

    @cached_property
    def whole_network(self) -> Network:
        start = for_medium(self._sentence() if self.medium == "rigid" else self._phrase(), self.medium)
        slots = self._conversation()
        rules = {name: for_medium(rule, self.medium) for name, rule in self.task.rules.items()}
        for slot in self.slots_in([start]):
            said, more = (
                (Word(placeholder(slot.name)), {}) if slot.name in self._gaps else grammar_of(slot, self.medium)
            )
            others: list[Expr] = [Seq((choice(ways), Tag(SAME_AS, other))) for other, ways in slot.same_as.items()]
            if slot.type == "list" and slot.name not in self._gaps:
                others += short_forms(slot, self.medium, self._asks_for(slot), self._listed)
            slots[slot.name] = choice([said, *(for_medium(other, self.medium) for other in others)])
            rules |= more
        rules |= builtin_rules(Seq((start, *slots.values(), *rules.values())), self.medium)
        return Network(Grammar(start, rules, slots, speller(self.medium)))

    def _asks_for(self, slot: Slot) -> bool:
        return slot.name in self.scope.bare or slot in self._required

    @cached_property
    def _listed(self) -> frozenset[str]:
        """The ways to say the values of all lists, in lower case."""
        lists = (slot.values for slot in self.task.slots.values())
        return frozenset(way.lower() for each in lists for value, aliases in each.items() for way in (value, *aliases))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        slots = self._slots
        ways = (way for slot in slots for value, aliases in slot.values.items() for way in (value, *aliases))
        return Vocabulary(self.network.words, ListWords(ways), {slot.type for slot in slots})

    @cached_property
    def _slots(self) -> list[Slot]:
        """The slots within reach."""
        heard, askers = {name for subtask in self._subtasks for name in subtask.slots}, self.task.askers
        heard |= {slot.name for slot in self.slots_in(self.task.anywhere)} | self.scope.bare
        return [
            s for s in self.task.slots.values() if self.scope.reach is None or s.name in heard or not askers[s.name]
        ]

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
        names = {part.name for part in reached if isinstance(part, SlotRef)}
        return [slot for name, slot in self.task.slots.items() if name in names]

    def _parses(self, words: tuple[str, ...]) -> list[Parse]:
        return self.network.parses(words)

    def _phrase(self) -> Expr:
        """One key-phrase, filler or typical sentence."""
        subtask = self.subtask
        own = [*(subtask.phrases if subtask else ()), *map(SlotRef, sorted(self.scope.bare))]
        keys = [_from(OWN, own), _from(ANYWHERE, self.task.anywhere)]
        if self.scope.in_dialogue:
            keys.append(_from(CORRECTION, self._borrowed()))
        key, typed = Alt(tuple(keys)), self.medium == "typed"
        fillers = [*(() if typed else self._fillers()), builtin("filler"), builtin("repair"), *self._decoys(key)]
        phrases = [key, _from(OWN, subtask.sentences if subtask else ()), *map(SlotRef, self._conversation())]
        slots = self._slots if self.scope.in_dialogue else self.slots_in([key])
        if typed or self.scope.in_dialogue:
            phrases.append(_from(CORRECTION, (_labelled(slot) for slot in slots if not slot.templates)))
            phrases.append(_from(OWN, map(self._counted, dict.fromkeys(s.group for s in slots if s.group))))
        if typed:  # the search would mishear these too often
            phrases.append(_from(OWN_FILLER, self._fillers()))
            phrases.append(_from(CORRECTION, (SlotRef(slot.name) for slot in slots if slot.type == "spelling")))
            phrases.append(_from(CORRECTION, map(_introduced, self._names(slots))))
            phrases.append(_from(LOOSE, (SlotRef(slot.name) for slot in slots if slot.type in (*AMOUNTS, "name"))))
        elif self.scope.in_dialogue:
            many = Alt(tuple(SlotRef(slot.name) for slot in slots if slot.many))
            phrases.append(_from(CORRECTION, [Seq((builtin("leaving_out"), Opt(builtin("article")), many))]))
            fillers += [builtin("denial"), *(p for question in self.task.questions.values() for p in question.phrases)]
        if self.scope.in_dialogue:
            phrases.append(_from(LIMIT, self._limits(slots)))
            is_offered = any(slot.type in ("date", "time") and slot.prefer != "past" for slot in slots)
            if not typed and self.scope.wishes:  # the tag has the words verified, so that they outrank the transcript
                phrases.append(_from(LIMIT, [Seq((builtin("spoken_wish"), Tag("wish", "yes")))]))
            elif not typed and (is_offered or any(slot.fields for slot in slots)):
                fillers.append(builtin("wish_words"))
        if self.example_words and not typed:
            words = [*sorted(self.example_words), *terms_in(self._examples), *english()["function_words"].split()]
            fillers += map(Word, words)
        return Alt((*phrases, _from(FILLER, fillers)))

    @cached_property
    def example_words(self) -> frozenset[str]:
        """The words of the question's examples. The search listens for them, and the transcriber is told of them."""
        return _telling_words(self._examples)

    @property
    def _examples(self) -> list[str]:
        return [text for slot in self._required for each in slot.examples.values() for text in each]

    @cached_property
    def hints(self) -> frozenset[str]:
        """The words that the transcriber favours. They include lists that take several values, as one may be missed."""
        slots = (self.task.slots[name] for name in (self.subtask.slots if self.subtask else ()))
        return self.example_words | _list_words(slot for slot in slots if slot.many)

    @cached_property
    def answers(self) -> frozenset[str]:
        """Further hints, for a turn in which the search has found no answer."""
        return _list_words(self._required)

    @cached_property
    def names(self) -> tuple[Name, ...]:
        """The listed names that a caller may speak of. Outside a dialogue, nobody could confirm a loose match."""
        found: dict[tuple[str, ...], Name] = {}
        lists = (slot for slot in self._slots if slot.type == "list" and self.scope.in_dialogue)
        for slot in sorted(lists, key=lambda slot: not self._asks_for(slot)):
            for way, value in said_names(slot, is_asked_for := self._asks_for(slot)).items():
                for words in filter(None, _aloud(way)[:1]):
                    found.setdefault(words, Name(words, slot.name, value, is_asked_for))
        return tuple(found.values())

    @property
    def _required(self) -> list[Slot]:
        return [self.task.slots[name] for name in (self.subtask.required if self.subtask else ())]

    def _limits(self, slots: Iterable[Slot]) -> Iterator[Expr]:
        """A bare hour is heard only at its own question, unless a word such as "after" leads up to it."""
        prior, link = Tag("prior", str(LIMIT_LOG_PRIOR)), Alt((builtin("both"), builtin("range")))
        is_rich = self.medium == "typed" or self.scope.wishes
        lead = Seq((builtin("any_limit_lead" if is_rich else "limit_lead"), prior))
        times = [slot.name for slot in slots if slot.type == "time" and not slot.group]
        yield from (Seq((lead, SlotRef(name))) for name in times)
        if is_rich and sum("." not in name for name in times) < 2:  # with two slots, "from ten to two" fills both
            yield from (Seq((lead, SlotRef(name), link, SlotRef(name))) for name in times)

    @cached_property
    def parts(self) -> Parts:
        return Parts(self.task)

    def _names(self, slots: Iterable[Slot]) -> list[Slot]:
        """The slots that "my name is" may fill: the subtask's own, or else the only one."""
        names = [slot for slot in slots if slot.type == "name"]
        own = [slot for slot in names if self.subtask and slot.name in self.subtask.slots]
        return own or (names if len(names) == 1 else [])

    def _counted(self, name: str) -> Expr:
        """A count before any of an item's values and its label, as in "three bacon and onion pizzas"."""
        group = self.task.slots[name]
        values = Alt(tuple(SlotRef(each) for each in group.each if self.task.slots[each].type == "list"))
        between = Repeat(Seq((Opt(builtin("both")), values)), 0)
        own_rule = [RuleRef(group.label)] if group.label in self.task.rules else []
        noun = Alt((Word(group.label), Word(plural(group.label)), *own_rule))
        return Seq((SlotRef(group.count), values, between, noun)) if group.count else VOID

    def _conversation(self) -> dict[str, Expr]:
        if not (self.scope.in_dialogue or self.medium == "typed"):
            return {}
        rules = {COMMAND: "command", ANSWER: "confirmation", CHOICE: "choice"}
        slots: dict[str, Expr] = {slot: builtin(rule) for slot, rule in rules.items()}
        if labels := [Word(slot.label) for slot in self.task.slots.values() if slot.each]:
            verb = [Opt(builtin("item_verb"))] if self.medium == "spoken" else []
            slots[ITEM] = Seq((*verb, builtin("which_item"), Alt((builtin("one"), *labels))))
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
        others: list[Subtask] = [subtask for subtask in self._subtasks if subtask is not self.subtask]
        loose = {"spelling", "code", "name", "yes_no", *(["digits"] if self.subtask else [])}
        loose |= set() if self.medium == "typed" else {"text", "email", *(["phone"] if self.subtask else [])}
        phrases = dict.fromkeys(phrase for subtask in others for phrase in subtask.phrases)
        return [p for p in phrases if not any(slot.type in loose or slot.secret for slot in self.slots_in([p]))]


def _list_words(slots: Iterable[Slot]) -> frozenset[str]:
    """The words of short lists. Names are left out, or an unlisted one would be written as a listed one."""
    lists = [slot.values for slot in slots if len(slot.values) <= SHORT_LIST]
    ways = (way for each in lists for value, aliases in each.items() for way in (value, *aliases))
    return _telling_words(way for way in ways if way.islower())


def _telling_words(texts: Iterable[str]) -> frozenset[str]:
    counts = Counter(re.findall(r"[a-z][a-z']{2,}", " ".join(texts).lower())).most_common(MOST_EXAMPLE_WORDS)
    return frozenset(word for word, _ in counts).difference(english()["function_words"].split())


def _from(origin: str, templates: Iterable[Expr]) -> Expr:
    return Seq((Alt(tuple(templates)), Tag(ORIGIN, origin)))


def _introduced(slot: Slot) -> Expr:
    name = SlotRef(slot.name)
    return Alt((Seq((builtin("name_lead"), name)), Seq((name, builtin("name_tail")))))


def _labelled(slot: Slot) -> Expr:
    """A slot called by its label, or by the label's last word: "change the date", "the pickup date is Friday"."""
    names = dict.fromkeys((slot.label, slot.name.replace("_", " "), *slot.label.split()[-1:]))
    label, weak = Seq((Opt(builtin("article")), Alt(tuple(map(Word, names))))), Tag("weak", "yes")
    any_value = Seq((builtin("no_preference"), Alt(tuple(map(Word, {**names, slot.label.split()[0]: None})))))
    named = [Seq((builtin("change"), label)), Seq((label, builtin("is_wrong"))), Seq((label, weak))]
    named.append(Seq((any_value, Tag("waived", "yes"), Tag("only", "typed"))))
    named.append(Seq((builtin("lacks"), label, Tag("lacked", "yes"), Tag("only", "typed"))))
    given: Expr = Seq((Opt(builtin("set")), label, builtin("is"), SlotRef(slot.name)))
    if slot.secret:  # "PIN 4217", "4217 is my PIN"
        given = Alt((given, Seq((label, SlotRef(slot.name))), Seq((SlotRef(slot.name), builtin("is"), label))))
    return Alt((given, Seq((Alt(tuple(named)), Tag(LABEL, slot.name)))))


def placeholder(slot: str) -> str:
    return f"{_GAP}{slot})"


def speller(medium: Medium) -> Callable[[str], list[tuple[str, ...]]]:
    """Gives the ways to say a text of a grammar."""
    forms = typed_forms if medium == "typed" else _aloud
    return lambda text: [(text,)] if text.startswith(_GAP) else forms(text)


@lru_cache(maxsize=1 << 16)
def typed_forms(text: str) -> list[tuple[str, ...]]:
    return [(text.lower(),)] if text in ("a", "i", "I") else spoken_forms(text)


@lru_cache(maxsize=1 << 16)
def _aloud(text: str) -> list[tuple[str, ...]]:
    return spoken_forms(text, aloud=True) if " " in text else typed_forms(text)
