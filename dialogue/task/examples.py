"""The key `examples`: whole sentences that mean a value of a list, or that ask for a fixed answer."""

from dialogue.base.suggest import suggest
from dialogue.task.model import Values, likeness
from dialogue.task.node import Node
from recognizer.base import limits

MOST_EXAMPLES = 100  # of one value or answer
MOST_IN_A_SLOT = 5000
LONGEST_EXAMPLE = limits.TYPED_CHARACTERS  # whatever a caller can type may serve as an example


def read_examples(node: Node) -> tuple[str, ...]:
    items = node.items()
    if node and not items:
        node.key.fail("no example is given here", "write a sentence that a caller might say, or remove the key")
    elif len(items) > MOST_EXAMPLES:
        cause = f"there are {len(items):,} examples here; the limit is {MOST_EXAMPLES}"
        items[MOST_EXAMPLES].fail(cause, "five to ten that differ from one another are enough")
    for item in items:
        if not any(map(str.isalnum, text := item.text(required=False))):
            item.fail("this example is empty", "write a sentence that a caller might say, or remove it")
        elif len(text) > LONGEST_EXAMPLE:
            item.fail(f"this example has {len(text):,} characters; the limit is {LONGEST_EXAMPLE:,}", "shorten it")
    return tuple(dict.fromkeys(item.text(required=False) for item in items))


def read_value_examples(node: Node, values: Values) -> dict[str, tuple[str, ...]]:
    if node and not (node.value and isinstance(node.value, dict)):
        first = next(iter(values), "VALUE")
        node.key.fail("`examples` needs the value that they mean", f"write `{first}: [a sentence, another]` under it")
        return {}
    spelled, examples = {likeness(value): value for value in values}, dict[str, tuple[str, ...]]()
    for name, sentences in node.entries().items():
        if value := spelled.get(likeness(name)):
            examples[value] = examples.get(value, ()) + read_examples(sentences)
        elif values:
            sentences.key.fail(f"'{name}' is not a value of this slot", suggest(name, values, "add it to `values`"))
    if (count := sum(map(len, examples.values()))) > MOST_IN_A_SLOT:
        node.key.fail(f"this slot has {count:,} examples; the limit is {MOST_IN_A_SLOT:,}", "keep five to ten a value")
    return examples
