"""The sections `questions` and `cues`: what callers may say at any point of a call."""

from dialogue.task.examples import read_examples
from dialogue.task.model import FixedAnswer
from dialogue.task.node import Node
from dialogue.task.templates import Templates

QUESTION_KEYS = ("phrases", "examples", "say")
CUE_KINDS = ("request", "refusal", "question", "condition", "aside")


def read_question(node: Node, templates: Templates) -> FixedAnswer:
    has_examples = isinstance(node.value, dict) and "examples" in node.value
    fields = node.fields(QUESTION_KEYS, required=("say",) if has_examples else ("phrases", "say"))
    phrases = templates.read(fields["phrases"], slotless="a caller's question")
    return FixedAnswer(phrases, fields["say"].text(), read_examples(fields["examples"]))
