"""Lets a record be spoken of by its fields: each public field is heard as a slot of its own."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from dialogue.base.english import english, plural
from dialogue.task.builtin import builtin
from dialogue.task.model import Slot, Subtask, Task, Values
from recognizer.grammar.expression import Alt, Expr, Opt, Seq, SlotRef, Tag, Word, mapped
from recognizer.lexicon.numbers import ordinal

WORDED_TYPES = ("list", "name", "text")  # whose values are those that the records have
_HEARD_ALONE = (*WORDED_TYPES, "date", "time", "money", "month", "duration", "code", "digits", "phone")
HIGHEST_ORDINAL = 31
LONGEST_SPLIT = 6  # words of a value, for each of them to stand for it


def fields_of(slot: Slot) -> list[str]:
    """The fields that need no label before them. A bare number would be heard in "the second one"."""
    return [field.name for field in slot.fields.values() if not field.private and field.type in _HEARD_ALONE]


def with_field_slots(task: Task) -> Task:
    records = {name: slot for name, slot in task.slots.items() if slot.fields}
    if not records:
        return task
    slots = dict(task.slots)
    for slot in records.values():
        for key, field in slot.fields.items():
            if not field.private and field.type in WORDED_TYPES:
                found = (each[key] for each in slot.records.values() if key in each)
                slots[field.name] = replace(field, type="list", values=field.values or with_parts(found))
            elif not field.private and field.type in (*_HEARD_ALONE, "number"):
                slots[field.name] = field

    def heard(templates: Iterable[Expr]) -> tuple[Expr, ...]:
        def leaf(part: Expr) -> Expr:
            if not (isinstance(part, SlotRef) and (record := records.get(part.name))):
                return part
            return Alt((*map(SlotRef, fields_of(record)), *map(_with_its_label, _numbers_of(record))))

        return tuple(mapped(template, leaf) for template in templates)

    def widened(step: Subtask) -> Subtask:
        fields = [field for name in step.slots if name in records for field in fields_of(records[name])]
        fields += [field.name for name in step.slots if name in records for field in _numbers_of(records[name])]
        return replace(step, phrases=heard(step.phrases), sentences=heard(step.sentences), slots=(*step.slots, *fields))

    return replace(
        task,
        slots=slots,
        steps=tuple(widened(step) if isinstance(step, Subtask) else step for step in task.steps),
        opening=task.opening and widened(task.opening),
        rules=dict(zip(task.rules, heard(task.rules.values()), strict=True)),
        anywhere=heard(task.anywhere),
    )


def _numbers_of(slot: Slot) -> list[Slot]:
    return [field for field in slot.fields.values() if field.type == "number" and not field.private]


def _with_its_label(field: Slot) -> Expr:
    """As in "floor five", "five nights" and "the fifth floor"."""
    forms = dict.fromkeys((field.label, plural(field.label), field.label.removesuffix("s")))
    label, value = Alt(tuple(map(Word, forms))), SlotRef(field.name)
    ordinals = (Seq((Word(" ".join(ordinal(n))), Tag(field.name, str(n)))) for n in range(1, HIGHEST_ORDINAL + 1))
    by_rank = Seq((Opt(builtin("rank_lead")), Opt(builtin("article")), Alt(tuple(ordinals))))
    in_front = Seq((Alt((Seq((Opt(builtin("article")), value)), by_rank)), label, Opt(builtin("one"))))
    return Alt((in_front, Seq((label, value))))


def with_parts(values: Iterable[str]) -> Values:
    """Each value, and each word of it as a value of its own."""
    whole = dict.fromkeys(values, ())
    parts: dict[str, None] = {word: None for value in whole for word in words_of(value)}
    return {**dict.fromkeys(parts, ()), **whole}


def words_of(value: str) -> Sequence[str]:
    """The words of a longer value that may stand for it."""
    words = [word.strip(".,()") for word in value.split()]
    small = {*english()["function_words"].split(), *english()["never_names"].split()}
    return (
        [word for word in words if len(word) > 2 and word.lower() not in small]
        if 1 < len(words) <= LONGEST_SPLIT
        else []
    )


class Parts:
    """Finds the values of a field that a word is a part of."""

    def __init__(self, task: Task) -> None:
        self._task, self._wholes = task, dict[str, Mapping[str, set[str]]]()

    def values_with(self, field: str, said: str) -> frozenset[str]:
        if field not in self._wholes:
            wholes: dict[str, set[str]] = {}
            for value in self._task.slots[field].values:
                for word in words_of(value):
                    wholes.setdefault(word, set()).add(value)
            self._wholes[field] = wholes
        return frozenset({said, *self._wholes[field].get(said, ())})
