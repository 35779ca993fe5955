"""The `number` type: from the tags of tasks/grammars/numbers.yaml to a whole number in a range."""

from dialogue.slots.value import Hints, Value, flaw
from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags


def read_number(slot: Slot, tags: Tags, hints: Hints) -> Value:
    total = group = 0
    in_fraction = False
    for key, value in tags:
        match key:
            case "part":
                in_fraction = True
            case "n" if in_fraction:
                return flaw("not-whole")
            case "n":
                group += int(value)
            case "times":
                group *= int(value)
            case "scale":
                total, group = total + group * int(value), 0
    number = -(total + group) if ("sign", "minus") in tags else total + group
    too_small = slot.min is not None and number < slot.min
    if not too_small and not (slot.max is not None and number > slot.max):
        return str(number)
    problem = "out-of-range" if None not in (slot.min, slot.max) else "too-small" if too_small else "too-large"
    return flaw(problem, said=number, min=slot.min, max=slot.max)
