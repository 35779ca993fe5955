"""The entries of `subtasks`: questions, messages, jumps and transfers; and the look-ups that follow them."""

import re
from collections.abc import Collection, Mapping
from dataclasses import fields as dataclass_fields
from dataclasses import replace

from dialogue.task.conditions import Names, read_condition
from dialogue.task.lookup import read_lookup
from dialogue.task.model import Handover, Jump, Listening, Lookup, Message, Slot, Step, Subtask, Transfer, owner_of
from dialogue.task.node import Node
from dialogue.task.templates import Templates
from recognizer.base import limits
from recognizer.grammar.expression import Expr

SUBTASK_KEYS = (
    *("prompt", "phrases", "fillers", "sentences", "required", "example", "optional", "listen", "when", "hint", "open"),
)
STATEMENT_KEYS = ("say", "end", "go", "transfer", "to", "otherwise", "when")
TRANSFER_KEYS = ("say", "to", "when", "otherwise")
LISTEN_KEYS = tuple(field.name for field in dataclass_fields(Listening))
_SHORTEST_WAIT_S = 0.1
_NUMBER = re.compile(r"\+?[\d*#]{1,20}")
_SIP_ADDRESS = re.compile(r"sips?:[\w.+%@:;=\[\]-]{1,250}", re.ASCII)


class StepReader:
    """`transfer` is the task's own. `placed` collects where the steps were written, for `Task.places`."""

    def __init__(
        self, templates: Templates, names: Names, anywhere: tuple[Expr, ...], transfer: Transfer | None
    ) -> None:
        self.templates, self.names, self.transfer, self._anywhere = templates, names, transfer, anywhere
        self.placed: dict[str, Node] = {}
        self._lookups = 0

    def step(self, node: Node, name: str, flow: str, flows: Collection[str]) -> Step:
        keys = node.value if isinstance(node.value, dict) else {}
        self.placed |= {f"subtasks.{name}.{key}": keys.get(key, node) for key in ("prompt", "example", "when", "say")}
        if "phrases" in keys or keys.keys().isdisjoint(("say", "go", "transfer")):
            return self._subtask(node, name, flow)
        fields = node.fields(STATEMENT_KEYS)
        when = read_condition(fields["when"], self.names)
        for key, other in (("say", "transfer"), ("go", "transfer"), ("end", "transfer"), ("end", "go")):
            if fields[key] and fields[other]:
                hint = "`transfer` holds the words to say" if key == "say" else f"`{other}` ends the flow by itself"
                fields[key].key.fail(f"a branch ends with either `{key}` or `{other}`", hint)
        if fields["transfer"]:
            return Handover(name, self._own_transfer(fields), when, flow)
        for key in (key for key in ("to", "otherwise") if fields[key]):
            fields[key].key.fail(f"`{key}` belongs to a transfer", "add `transfer:`, with the words to say")
        if fields["go"]:
            if not flows:
                fields["go"].key.fail("`go` leaves for another flow, and this task has none", "write it with `flows`")
            return Jump(name, fields["say"].text(), fields["go"].choice(flows, "flow") if flows else "", when, flow)
        return Message(name, fields["say"].text(), fields["end"].flag() if fields["end"] else not flow, when, flow)

    def lookups(self, node: Node, flow: str) -> list[Lookup]:
        found = []
        for item in node.items() or ([node] if node else []):
            name, self._lookups = f"lookup.{self._lookups}", self._lookups + 1
            self.placed[f"{name}.when"] = item.entries().get("when", item)
            answers = item.entries()["answers"].items() if "answers" in item.entries() else []
            self.placed |= {f"{name}.answers.{number}": answer for number, answer in enumerate(answers)}
            if lookup := read_lookup(item, self.names, self.templates.tags()):
                found.append(replace(lookup, name=name, flow=flow))
        return found

    def _own_transfer(self, fields: Mapping[str, Node]) -> Transfer:
        """A step's transfer. With no `to` and no `when` of its own, it goes where and when the task's does."""
        own, usual = read_transfer(fields["transfer"], self.names) or Transfer(""), self.transfer or Transfer("")
        own = replace(
            own, to=own.to or _target(fields["to"], self.names), otherwise=own.otherwise or fields["otherwise"].text()
        )
        when = own.when or ({} if own.to else usual.when)
        return Transfer(own.say or usual.say, own.to or usual.to, when, own.otherwise or usual.otherwise)

    def _subtask(self, node: Node, name: str, flow: str) -> Subtask:
        templates, slots = self.templates, self.names.slots
        fields = node.fields(SUBTASK_KEYS, required=("prompt", "phrases"))
        faults = len(node.source.faults)
        phrases, sentences = templates.read(fields["phrases"]), templates.read(fields["sentences"])
        if fields["phrases"] and not phrases:
            fields["phrases"].key.fail("the subtask has no phrases", 'list what callers say, such as "[to] {city}"')
        own = templates.slots_of(phrases)
        if len(node.source.faults) == faults and phrases:
            heard = with_groups(templates.slots_of([*phrases, *sentences, *self._anywhere]), slots)
            for item in fields["required"].items():
                if (slot := item.text()) in slots and slot not in heard:
                    item.fail(f"'{slot}' is required, but no phrase here fills it", f"add {{{slot}}} to `phrases`")
        waits = {
            key: wait.number(_SHORTEST_WAIT_S, limits.AUDIO_SECONDS)
            for key, wait in fields["listen"].fields(LISTEN_KEYS).items()
        }
        prompt, hint = fields["prompt"].text(), fields["hint"].text(required=False)
        return Subtask(
            name=name,
            prompt=f"{prompt} {hint}".strip(),
            phrases=phrases,
            slots=with_groups(own, slots),
            required=fields["required"].choices(slots, "slot") if fields["required"] else own,
            fillers=templates.read(fields["fillers"], slotless="a filler"),
            sentences=sentences,
            example=fields["example"].text() or None,
            optional=fields["optional"].flag(),
            listen=Listening(**{key: seconds for key, seconds in waits.items() if seconds is not None}),
            when=read_condition(fields["when"], self.names),
            flow=flow,
            hint=hint if fields["hint"] else hint_in(prompt),
            is_open=fields["open"].flag() if fields["open"] else None,
        )


def hint_in(prompt: str) -> str:
    """What follows the last question of a prompt, as in "Your member number? It has six digits."."""
    _, mark, hint = prompt.rpartition("? ")
    return hint if mark and not hint.endswith("?") and hint.count("[") == hint.count("]") else ""


def with_groups(names: tuple[str, ...], slots: Mapping[str, Slot]) -> tuple[str, ...]:
    """A phrase that fills a slot of an item fills the slot of those items too."""
    return (*names, *dict.fromkeys(filter(None, (slots[name].group for name in names))))


def read_transfer(node: Node, names: Names) -> Transfer | None:
    if not isinstance(node.value, dict):
        return Transfer(text) if (text := node.text()) else None
    fields = node.fields(TRANSFER_KEYS)
    when = read_condition(fields["when"], names)
    return Transfer(fields["say"].text(), _target(fields["to"], names), when, fields["otherwise"].text())


def dialable(text: str) -> str | None:
    """A telephone number without its punctuation, or a SIP address; None for anything else."""
    number = re.sub(r"[ ().-]", "", text)
    return number if _NUMBER.fullmatch(number) else text if _SIP_ADDRESS.fullmatch(text) else None


def _target(node: Node, names: Names) -> str | None:
    """Only the owner says where a call may go, so a slot that holds the caller's words is refused."""
    is_braced = isinstance(node.value, dict) and len(node.value) == 1  # YAML reads a bare {name} as a mapping
    if not (text := next(iter(node.entries())) if is_braced else node.text()):
        return None
    name = text.removeprefix("{").removesuffix("}")
    if name in names.all and (owner_of(name) in names.facts or "." in name) and not names.all[name].fields:
        return f"{{{name}}}"
    if name in names.all:
        node.fail(f"a call cannot go to '{name}'", "name a fact or a record's field that holds a number")
    elif not dialable(text):
        node.fail(
            f"'{text}' is no number, SIP address, fact or field", 'write it like "+16175550100", or sip:desk@host'
        )
    return dialable(text)
