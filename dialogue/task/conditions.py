"""The key `when`."""

from collections.abc import Mapping
from typing import NamedTuple

from dialogue.base.suggest import suggest
from dialogue.task import limits
from dialogue.task.model import ORDERED_TYPES, Condition, DayLimit, Slot, Test, likeness, owner_of, with_fields
from dialogue.task.node import Node
from dialogue.task.records import written_value
from dialogue.task.templates import value_fault

TEST_KEYS = ("above", "below", "not", "known")


class Names(NamedTuple):
    slots: Mapping[str, Slot]
    facts: Mapping[str, Slot]

    @property
    def all(self) -> Mapping[str, Slot]:
        return with_fields({**self.slots, **self.facts})


def read_condition(node: Node, names: Names) -> Condition:
    condition, known = {}, names.all if node else {}
    for name, wanted in node.entries().items():
        if wanted.key.choice(known, "slot or fact" if names.facts else "slot"):
            condition[name] = _test(wanted, known[name], owner_of(name) in names.facts)
    return condition


def _test(node: Node, slot: Slot, is_fact: bool) -> Test:
    fields = node.fields(TEST_KEYS) if isinstance(node.value, dict) else {}
    only_presence = fields and node.entries().keys() == {"known"}
    is_opaque = slot.type == "items" or (slot.type == "text" and not is_fact) or (slot.fields and is_fact)
    if slot.secret or slot.group or (is_opaque and not only_presence):
        node.key.fail(f"a branch cannot depend on '{slot.name}'", "name a slot that is no secret, text or item")
    elif not node.value:
        node.key.fail(f"no value is named for '{slot.name}'", f"write `{slot.name}: VALUE`, or a list of values")
    if not fields:
        return Test(slot, is_fact, tuple(_value(item, slot) for item in node.items()))
    unless = tuple(_value(item, slot) for item in fields["not"].items())
    known = fields["known"].flag() if fields["known"] else None
    return Test(slot, is_fact, (), unless, _bound(fields["above"], slot), _bound(fields["below"], slot), known)


def _bound(node: Node, slot: Slot) -> str | DayLimit | None:
    if not node:
        return None
    if slot.type not in ORDERED_TYPES:
        node.key.fail(f"the values of '{slot.name}' have no order", "only dates, times and amounts have one")
        return None
    if slot.type == "duration" and not node.text().startswith("P"):
        return f"PT{limits.minutes(node) or 0}M"
    if slot.type in ("number", "money"):
        return str(limits.amount(node) or 0)
    return limits.day_limit(node) if slot.type == "date" else _value(node, slot)


def _value(node: Node, slot: Slot) -> str:
    text = node.text()
    if slot.values:
        text = next((value for value in slot.values if likeness(value) == likeness(text)), text)
        if text not in slot.values:
            node.fail(f"'{text}' is not a value of the slot '{slot.name}'", suggest(text, slot.values))
    elif slot.type in ("yes_no", "money"):
        text = written_value(text, slot) or text
    if hint := value_fault(text, slot):
        node.fail(f"'{text}' is not a value of the slot '{slot.name}'", hint)
    return text
