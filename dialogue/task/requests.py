"""The slot that holds what a caller asks for. Its values are the flows, and its words are their phrases."""

from collections.abc import Mapping, Sequence

from dialogue.task.model import FLOW, Flow, Slot
from dialogue.task.templates import Templates
from recognizer.grammar.expression import (
    EMPTY,
    Alt,
    Expr,
    Opt,
    Repeat,
    RuleRef,
    Seq,
    SlotRef,
    Tag,
    Word,
    choice,
    mapped,
)

MOST_INLINE_VALUES = 200  # of a list, for its words to be listened for inside a request
_DEEPEST = 20  # rules within rules, that are followed for a label
_RULES_OF_TYPES = {"date": "date", "time": "time", "money": "money", "number": "number", "duration": "duration"}


def request_slot(flows: Mapping[str, Flow], templates: Templates, slots: Mapping[str, Slot]) -> Slot:
    wanted = {name: flow for name, flow in flows.items() if flow.phrases or flow.examples}
    plain = {name: [p for p in flow.phrases if not templates.slots_of([p])] for name, flow in wanted.items()}
    return Slot(
        FLOW,
        "request",
        values={
            name: tuple(dict.fromkeys([flow.label, *(_wording(p, templates.rules, slots) for p in plain[name])]))
            for name, flow in wanted.items()
        },
        examples={name: flow.examples for name, flow in wanted.items() if flow.examples},
        templates={name: _without_meaning(choice(flow.phrases), templates, slots) for name, flow in wanted.items()},
    )


def plain_label(
    phrases: Sequence[Expr], examples: Sequence[str], rules: Mapping[str, Expr], slots: Mapping[str, Slot]
) -> str:
    """The label of a flow that has no `label`: the words of its first phrase, or else its first example."""
    return next(filter(None, (*(_wording(phrase, rules, slots) for phrase in phrases), *examples)), "")


def _wording(part: Expr, rules: Mapping[str, Expr], slots: Mapping[str, Slot], depth: int = 0) -> str:
    """A template's first way of being said. Optional parts that hold no slot are kept."""
    match part:
        case Word(text):
            return text
        case Seq(items):
            return " ".join(filter(None, (_wording(item, rules, slots, depth) for item in items)))
        case Alt((item, *_)) | Repeat(item, _):
            return _wording(item, rules, slots, depth)
        case Opt(item):
            is_plain = mapped(item, lambda leaf: EMPTY if isinstance(leaf, SlotRef) else leaf) == item
            return _wording(item, rules, slots, depth) if is_plain else ""
        case RuleRef(name) if name in rules and depth < _DEEPEST:
            return _wording(rules[name], rules, slots, depth + 1)
        case SlotRef(name) if name in slots:
            return slots[name].label
    return ""


def _without_meaning(template: Expr, templates: Templates, slots: Mapping[str, Slot]) -> Expr:
    """A phrase whose slots keep their words and fill nothing. The flow reads them when it starts."""

    def plain(leaf: Expr) -> Expr:
        if isinstance(leaf, RuleRef) and leaf.name in templates.rules and templates.slots_of([leaf]):
            if (name := f"request {leaf.name}") not in templates.rules:
                templates.rules[name] = EMPTY  # the rule may refer to itself
                templates.rules[name] = mapped(templates.rules[leaf.name], plain)
            return RuleRef(name, leaf.features)
        if isinstance(leaf, SlotRef) and (slot := slots.get(leaf.name)):
            if slot.type in _RULES_OF_TYPES:
                return templates.borrowed(_RULES_OF_TYPES[slot.type])
            if slot.values and len(slot.values) <= MOST_INLINE_VALUES and not slot.private:
                return choice(Word(way) for value, aliases in slot.values.items() for way in (value, *aliases))
        return EMPTY if isinstance(leaf, SlotRef) or (isinstance(leaf, Tag) and leaf.key in slots) else leaf

    return mapped(template, plain)
