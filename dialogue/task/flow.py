"""The keys that make a task more than one list of questions: `when`, endings and fixed answers."""

from collections.abc import Mapping

from dialogue.base.suggest import suggest
from dialogue.task.examples import read_examples
from dialogue.task.model import Condition, Ending, FixedAnswer, Slot, likeness
from dialogue.task.node import Node
from dialogue.task.templates import Templates, value_fault

ENDING_KEYS = ("say", "transfer", "when")
QUESTION_KEYS = ("phrases", "examples", "say")
CUE_KINDS = ("request", "refusal", "question", "condition", "aside")
_TRUTH = {"true": "yes", "false": "no"}


def read_condition(node: Node, slots: Mapping[str, Slot]) -> Condition:
    condition = {}
    for name, wanted in node.entries().items():
        if not wanted.key.choice(slots, "slot"):
            continue
        slot = slots[name]
        if slot.secret or slot.group or slot.type in ("items", "text"):
            wanted.key.fail(f"a branch cannot depend on '{name}'", "name a slot that is no secret, text or item")
        elif not wanted.items():
            wanted.key.fail(f"no value is named for '{name}'", f"write `{name}: VALUE`, or a list of values")
        condition[name] = tuple(_value(item, slot) for item in wanted.items())
    return condition


def is_ending(node: Node) -> bool:
    """Whether an entry of `subtasks` tells the caller something, in place of asking."""
    keys = node.value if isinstance(node.value, dict) else {}
    return ("say" in keys or "transfer" in keys) and "phrases" not in keys


def read_ending(node: Node, slots: Mapping[str, Slot], place: int) -> Ending:
    fields = node.fields(ENDING_KEYS)
    if fields["say"] and fields["transfer"]:
        fields["say"].key.fail("a branch ends with either `say` or `transfer`", "`transfer` holds the words to say")
    if not place:
        node.key.fail("the first subtask must ask something", "move this one down; `greeting` is said first")
    say = (fields["say"] or fields["transfer"]).text()
    return Ending(node.key.text(), say, bool(fields["transfer"]), read_condition(fields["when"], slots), place)


def read_question(node: Node, templates: Templates) -> FixedAnswer:
    has_examples = isinstance(node.value, dict) and "examples" in node.value
    fields = node.fields(QUESTION_KEYS, required=("say",) if has_examples else ("phrases", "say"))
    phrases = templates.read(fields["phrases"], slotless="a caller's question")
    return FixedAnswer(phrases, fields["say"].text(), read_examples(fields["examples"]))


def _value(node: Node, slot: Slot) -> str:
    text = node.text()
    if slot.type == "yes_no":
        text = _TRUTH.get(text.lower(), text.lower())
    elif slot.values:
        text = next((value for value in slot.values if likeness(value) == likeness(text)), text)
        if text not in slot.values:
            node.fail(f"'{text}' is not a value of the slot '{slot.name}'", suggest(text, slot.values))
    if hint := value_fault(text, slot):
        node.fail(f"'{text}' is not a value of the slot '{slot.name}'", hint)
    return text
