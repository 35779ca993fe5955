"""Files of test conversations: reading them, and adding a call to one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, NamedTuple, get_args

import yaml

from dialogue.call.loop import Exchange
from dialogue.manager.events import End, Outcome, Say
from dialogue.task.document import read_document
from dialogue.task.loader import TASK_FILE
from dialogue.task.model import Task
from dialogue.task.node import Node, TaskError
from dialogue.understanding.parsing.keypad import KEYS
from dialogue.understanding.result import HIDDEN
from recognizer.base.errors import PhrasewiseError, Place

CONVERSATION_KEYS = ("name", "today", "call", "needs_hooks", "turns", "slots", "forms", "status", "to")
TURN_KEYS = ("say", "keys", "audio", "slots", "reply")


class Step(NamedTuple):
    """A turn of the caller, and what must hold after it."""

    place: Place
    say: str = ""
    keys: str = ""
    audio: Path | None = None
    slots: Mapping[str, Any] | None = None  # some of the form's; an empty text for one that must not be filled
    reply: str = ""  # a part of what the system says


class Conversation(NamedTuple):
    name: str
    place: Place
    steps: Sequence[Step]
    today: date | None
    needs_hooks: bool
    slots: Mapping[str, Any] | None  # the whole form at the end, in which a secret may be left out
    status: str | None
    call: Mapping[str, str]  # what hooks get as `form.call`
    forms: Sequence[tuple[str | None, Mapping[str, Any] | None]] | None  # the flow and the slots of each saved form
    to: str | None


def usual_file(task: Task) -> Path:
    return task.path.with_name("tests.yaml" if task.path.name == TASK_FILE else f"{task.path.stem}.tests.yaml")


def read_conversations(path: Path, task: Task) -> list[Conversation]:
    faults: list[PhrasewiseError] = []
    root = read_document(path, faults)
    if not (root.value and isinstance(root.value, list)):
        hint = "start each with `- name:`, and give it `turns`, `slots` and `status`"
        raise PhrasewiseError("this is not a list of conversations", Place(str(path)), hint)
    conversations = [_conversation(node, number, task) for number, node in enumerate(root.items(), 1)]
    if faults:
        raise TaskError(faults)
    return conversations


def _conversation(node: Node, number: int, task: Task) -> Conversation:
    fields = node.fields(CONVERSATION_KEYS, required=("turns",))
    steps, today = [_step(turn, task) for turn in fields["turns"].items()], None
    if not (
        any(fields[key] for key in ("slots", "status", "forms", "to"))
        or any(step.slots or step.reply for step in steps)
    ):
        node.fail("this conversation expects nothing", "give it `slots` or `status`")
    try:
        written = fields["today"].text()
        today = (datetime if ":" in written else date).fromisoformat(written) if written else None
    except ValueError:
        fields["today"].fail("this is not a date", "write it like 2027-03-04, or 2027-03-04 18:30")
    name, status = (
        fields["name"].text() or f"conversation {number}",
        fields["status"].choice(get_args(Outcome), "status"),
    )
    forms = [_form(item, task) for item in fields["forms"].items()] if fields["forms"] else None
    return Conversation(
        name,
        node.place(),
        steps,
        today,
        fields["needs_hooks"].flag(),
        _slots(fields["slots"], task),
        status,
        _call(fields["call"]),
        forms,
        fields["to"].text() or None,
    )


def _call(node: Node) -> dict[str, str]:
    """A number alone is the caller's."""
    if isinstance(node.value, str):
        return {"caller": node.text()}
    return {key: value.text() for key, value in node.entries().items()}


def _form(node: Node, task: Task) -> tuple[str | None, dict[str, Any] | None]:
    fields = (
        node.fields(("flow", "slots"))
        if isinstance(node.value, dict)
        else {"flow": node, "slots": replace(node, value=None)}
    )
    return fields["flow"].choice(task.flows, "flow"), _slots(fields["slots"], task)


def _step(node: Node, task: Task) -> Step:
    if not isinstance(node.value, dict):
        return Step(node.place(), _said(node))
    fields = node.fields(TURN_KEYS)
    if sum(bool(fields[key]) for key in ("say", "keys", "audio")) != 1:
        node.fail("a turn needs one of `say`, `keys` and `audio`", "put quotes around a turn that has a colon")
    if set(fields["keys"].text()) - set(KEYS):
        fields["keys"].fail("these are not keys", 'write them like "4217#", in quotes')
    slots = _slots(fields["slots"], task)
    return Step(
        node.place(), _said(fields["say"]), fields["keys"].text(), fields["audio"].file(), slots, fields["reply"].text()
    )


def _said(node: Node) -> str:
    if (text := node.text(required=False)) == HIDDEN:
        node.fail("this turn held a secret, and was not saved", "write a made-up one in its place")
    return text


def _slots(node: Node, task: Task) -> dict[str, Any] | None:
    return (
        {name: _plain(value) for name, value in node.entries().items() if value.key.choice(task.slots, "slot")}
        if node
        else None
    )


def _plain(node: Node) -> Any:
    if isinstance(node.value, dict):
        return {key: _plain(value) for key, value in node.value.items()}
    return [*map(_plain, node.value)] if isinstance(node.value, list) else node.text(required=False)


class ConversationWriter:
    """Adds a call to a file of conversations when it ends. A spoken turn is written as its transcript."""

    def __init__(
        self,
        path: Path,
        task: Task,
        today: date,
        needs_hooks: bool,
        call: Mapping[str, str],
        note: Callable[[object], None],
    ) -> None:
        self._path, self._note = path, note
        self._head: dict[str, object] = {"name": f"call of {datetime.now():%Y-%m-%d %H.%M}"}
        self._head["today"] = f"{today:%Y-%m-%d %H:%M}" if isinstance(today, datetime) else today
        self._head |= {"call": dict(call)} if call else {}
        self._head |= {"needs_hooks": True} if needs_hooks else {}
        self._turns: list[object] = []
        if path.is_file() and path.stat().st_size and not isinstance(read_document(path, []).value, list):
            raise PhrasewiseError("this is not a file of conversations", Place(str(path)), f"name {usual_file(task)}")
        path.open("a").close()

    def say(self, prompt: Say) -> None:
        pass

    def heard(self, exchange: Exchange) -> None:
        understanding = exchange.understanding
        if understanding.hidden:
            self._turns.append(HIDDEN)
        elif exchange.keyed:
            self._turns.append({"keys": exchange.line})
        elif exchange.sound is None:
            self._turns.append(exchange.line)
        else:
            words = "".join(text for text, _ in understanding.transcript)
            self._turns.append(
                words or " ".join(phrase.text for phrase in understanding.phrases) or understanding.command or ""
            )

    def end(self, end: End) -> None:
        conversation = self._head | {"turns": self._turns, "slots": dict(end.slots), "status": end.status}
        if forms := [{"flow": form.flow, "slots": dict(form.slots)} for form in end.forms if form.flow]:
            conversation["forms"] = forms
        with self._path.open("a", encoding="utf-8") as file:
            file.write(
                ("\n" if file.tell() else "") + yaml.safe_dump([conversation], sort_keys=False, allow_unicode=True)
            )
        secret = f" Write a made-up value where it says {HIDDEN}." if HIDDEN in self._turns else ""
        self._note(f"The call was added to {self._path}.{secret}")
