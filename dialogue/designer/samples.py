"""Sample sentences that show designers their own templates."""

from dialogue.slots.strings import example_code
from dialogue.task.model import TODAY, Slot, Subtask, Task
from recognizer.grammar.analysis import sample_sentences
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Expr, Word, choice
from recognizer.grammar.network import Network

_MOST_VALUES = 100  # of one list


def samples(task: Task, subtask: Subtask, count: int) -> list[str]:
    """A built-in type gets a few everyday values: a random walk through its grammar would mostly show its corners."""
    slots: dict[str, Expr] = {name: choice(map(Word, _some_values(slot))) for name, slot in task.slots.items()}
    grammar = Grammar(choice([*subtask.phrases, *subtask.sentences]), task.rules, slots, lambda text: [(text,)])
    return [" ".join(words) for words in sample_sentences(Network(grammar), count)]


def _some_values(slot: Slot) -> list[str]:
    match slot.type:
        case "date":
            past = slot.prefer == "past" or slot.last_day == TODAY
            return ["March 4th 1985", "the 20th of June 1962"] if past else ["tomorrow", "next Friday", "June 20th"]
        case "time":
            return [f"{end:%I:%M %p}".lstrip("0") for end in slot.hours[0]] if slot.hours else ["noon", "4:30 PM"]
        case "number":
            return [str(end) for end in (slot.min, slot.max) if end is not None] or ["3", "25"]
        case "digits":
            return [" ".join(("4155502938" * length)[:length]) for length in slot.length or (5,)]
        case "spelling":
            return [" ".join(("MORGAN" * length)[:length]) for length in slot.length or (6,)]
        case "money":
            return ["twelve dollars and fifty cents", "200 dollars"]
        case "duration":
            return ["45 minutes", "an hour and a half"]
        case "code":
            return [" ".join(example_code(slot.pattern or "AA9999"))]
        case "month":
            return ["September 2028", "oh nine twenty eight"]
        case "name":
            return ["Dana Wu", "Turner, T U R N E R"]
        case "text":
            return ["(any words)"]
        case "phone":
            return ["617-555-0142", "this number"]
        case "email":
            return ["dana.wu@example.com", "sam dot lee at example dot org"]
        case "address":
            return [f"{number} {street}" for number, street in zip((1420, 57), sorted(slot.streets), strict=False)] or [
                "1420 North Elm Street, apartment 4B",
                "PO Box 57",
            ]
        case "yes_no":
            return ["yes", "no"]
    if slot.fields:
        return [said for field in slot.fields.values() if not field.private for said in _some_values(field)] or [
            slot.label
        ]
    if slot.templates:
        return [way for ways in slot.values.values() for way in ways]
    values = list(slot.values.items())
    return [said for value, aliases in values[:: 1 + len(values) // _MOST_VALUES] for said in (value, *aliases)]
