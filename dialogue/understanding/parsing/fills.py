"""What a phrase can give. A fill's slot is one of the task's, by name, or one of the kinds here."""

from dataclasses import dataclass, field

from dialogue.slots.value import Flaw, Value
from recognizer.grammar.parses import Tags
from recognizer.interface.meaning import Fill

# The slots of the conversation itself. No template can spell a name with brackets.
COMMAND, ANSWER, CHOICE, ITEM = "(command)", "(answer)", "(choice)", "(item)"
LABEL = "(label)"  # its value is a slot that is named with no value: "change the date"
TAG = "(tag)"  # its value is that of a tag outside any slot, such as `{ask=where}`


@dataclass(frozen=True)
class Meaning:
    """The value of a `Fill`. Only `value` says which answer it is."""

    value: Value
    tags: Tags = field(default=(), compare=False)
    weak: bool = field(default=False, compare=False)  # its words often mean something else
    loose: bool = field(default=False, compare=False)  # it was said outside the designer's phrases
    limited: bool = field(default=False, compare=False)  # it was heard after a word such as "before", in no phrase
    contested: bool = field(default=False, compare=False)  # its words could fill another slot
    needs: frozenset[object] = field(default=frozenset(), compare=False)  # if any: the sentence must fill one of these

    def __str__(self) -> str:
        return f"({self.value.problem})" if isinstance(self.value, Flaw) else self.value


def meaning_of(fill: Fill) -> Meaning:
    assert isinstance(fill.value, Meaning)
    return fill.value
