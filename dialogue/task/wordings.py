"""The words that a task has for the system to say, and the names in them."""

from collections.abc import Iterator

from dialogue.base.suggest import suggest
from dialogue.task.model import (
    FLOW,
    Handover,
    Jump,
    Lookup,
    Message,
    Step,
    Subtask,
    Task,
    Transfer,
    owner_of,
    placeholders,
)
from recognizer.base.errors import PhrasewiseError


def wordings(task: Task) -> Iterator[tuple[str, str]]:
    """Each template outside `prompts` and the look-ups, after its key in `Task.places`."""
    yield "greeting", task.greeting or ""
    yield from (("transfer", text) for text in _of_transfer(task.transfer))
    for step in task.steps:
        key = f"subtasks.{step.name}.{'prompt' if isinstance(step, Subtask) else 'say'}"
        yield from ((key, text) for text in of_step(step))
    yield from ((f"questions.{name}", answer.say) for name, answer in task.questions.items())
    yield from ((f"constraints.{number}", each.say or "") for number, each in enumerate(task.constraints))


def of_step(step: Step) -> list[str]:
    if isinstance(step, Handover):
        return _of_transfer(step.transfer)
    return [step.say] if isinstance(step, Message | Jump) else [step.prompt] if isinstance(step, Subtask) else []


def names_used(step: Step) -> set[str]:
    """The slots and facts that a step says, or depends on."""
    texts = [answer.say for answer in step.answers] if isinstance(step, Lookup) else of_step(step)
    names = [*step.when, *(name for text in texts for name in placeholders(text))]
    if isinstance(step, Handover):
        names += [*step.transfer.when, *placeholders(step.transfer.to or "")]
    return set(map(owner_of, names))


def unknown_names(task: Task) -> Iterator[PhrasewiseError]:
    known = sayable(task)
    for key, text in wordings(task):
        for name in (name for name in placeholders(text) if name not in known):
            if name in task.named and name != FLOW:
                yield PhrasewiseError(f"{{{name}}} is private, so it is never said", task.places.get(key), "remove it")
            else:
                cause = f"there is no slot{' or fact' if task.facts else ''} {{{name}}}"
                yield PhrasewiseError(cause, task.places.get(key), suggest(name, known, "define it, or remove it"))


def sayable(task: Task) -> list[str]:
    """The names that a template may hold."""
    hidden = {name for name, each in task.named.items() if each.templates or (each.private and name not in task.slots)}
    return [name for name in task.named if name not in hidden]


def _of_transfer(transfer: Transfer | None) -> list[str]:
    return [transfer.say, transfer.otherwise] if transfer else []
