"""From a task file to a `Task`, or to a `TaskError` that lists all its faults."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from dialogue.base.shipped import TASKS
from dialogue.base.suggest import suggest
from dialogue.task.conditions import Names
from dialogue.task.document import read_document
from dialogue.task.flows import read_flows, read_prompts
from dialogue.task.grammars import imported_rules, with_slots
from dialogue.task.includes import read_sections
from dialogue.task.limits import read_opening_hours, read_timezone
from dialogue.task.model import FLOW, MENU, OPEN, Constraint, Lookup, Slot, Step, Subtask, Task
from dialogue.task.node import Node, TaskError
from dialogue.task.questions import CUE_KINDS, read_question
from dialogue.task.requests import request_slot
from dialogue.task.slots import read_facts, read_slots
from dialogue.task.steps import StepReader, read_transfer
from dialogue.task.templates import Templates, check_name
from dialogue.task.units import implied_unit
from dialogue.task.wordings import unknown_names
from recognizer.base.errors import PhrasewiseError, Place
from recognizer.interface.settings import Settings
from recognizer.lexicon.dictionary import PHONES, parse_phones
from recognizer.lexicon.lexicon import overridden_word

TASK_FILE = "task.yaml"
RELATIONS: tuple[Literal["after", "differs_from"], ...] = ("after", "differs_from")
CONSTRAINT_KEYS = ("slots", *RELATIONS, "say")
SETTINGS = {"reject_below": (0, 1), "confirm_below": (0, 1), "phrase_threshold": (-1000, 1000)}


def load_task(name_or_path: str | os.PathLike[str]) -> Task:
    """A task from its file, from its folder, or by the name of a shipped one."""
    path = _find(os.fspath(name_or_path))
    faults: list[PhrasewiseError] = []
    root = read_document(path, faults)
    if not (root.value and isinstance(root.value, dict)):
        cause = "this is not a task: it has no `key: value` lines" if root.value else "the task file is empty"
        raise PhrasewiseError(cause, Place(str(path)), "`phrasewise new FILE` writes a small task to start from")
    task = _task(root)
    if faults:
        raise TaskError(faults)
    return task


def _find(name: str) -> Path:
    shipped = {path.parent.name: path for path in sorted(TASKS.glob(f"*/{TASK_FILE}"))}
    for path in (Path(name), Path(name, TASK_FILE), shipped.get(name), Path(f"{name}.yaml")):
        if path and os.path.exists(path) and not os.path.isdir(path):  # noqa: PTH110, PTH112 (these never raise)
            return path
    beside = [str(path) for path in Path(name).parent.glob("*.y*ml")] if len(name) < 200 else []
    hint = suggest(name, [*shipped, *beside], f"give a task file, or one of the shipped tasks: {', '.join(shipped)}")
    raise PhrasewiseError(f"there is no task '{name}'", hint=hint)


def _task(root: Node) -> Task:
    path = root.source.path
    top = read_sections(root)
    slot_nodes, rule_nodes = top["slots"].entries(), top["rules"].entries()
    for node in slot_nodes.values():
        check_name(node, "slot")
    imported = imported_rules(top["grammars"], rule_nodes)
    templates = Templates(rule_nodes, imported, slot_nodes)
    slots, hours = read_slots(slot_nodes, templates), read_opening_hours(top["open"])
    templates.rules |= {name: with_slots(rule, slots) for name, rule in imported.items() if name not in rule_nodes}
    names = Names(slots, _facts(top, slots))
    anywhere = templates.read(top["anywhere"])
    fillers = templates.read(top["fillers"], slotless="a filler")
    reader = StepReader(templates, names, anywhere, read_transfer(top["transfer"], names))
    questions = {name: read_question(node, templates) for name, node in top["questions"].entries().items()}
    cues = {kind: templates.read(node, slotless="a cue") for kind, node in top["cues"].fields(CUE_KINDS).items()}
    flows = read_flows(top, reader)
    templates.check_tags(slots, top["grammars"])
    steps = tuple(step for flow in flows.values() for step in flow.steps)
    spoken = {name: node for name, node in slot_nodes.items() if slots[name].type != "items"}
    templates.warn_of_unused(spoken, root, any(isinstance(step, Lookup) for step in steps))
    slots = _as_asked(slots, steps) | ({FLOW: request_slot(flows, templates, slots)} if MENU in flows else {})
    sources = dict.fromkeys(node.source for node in (*slot_nodes.values(), *rule_nodes.values(), root))
    task = Task(
        name=top["name"].text(required=False) or (path.resolve().parent.name if path.name == TASK_FILE else path.stem),
        path=path,
        slots=slots,
        steps=steps,
        flows=flows,
        flow=None if MENU in flows else "",
        facts=names.facts,
        hours=hours,
        rules=templates.rules,
        anywhere=anywhere,
        fillers=fillers,
        pronunciations={word: _pronunciations(node) for word, node in top["pronunciations"].entries().items()},
        prompts=read_prompts(top["prompts"]),
        constraints=tuple(_constraint(node, slots) for node in top["constraints"].items()),
        questions=questions,
        cues=cues,
        transfer=reader.transfer,
        settings=_settings(top["settings"]),
        greeting=top["greeting"].text() or None,
        timezone=read_timezone(top["timezone"]),
        sample_call=top["sample_call"].file(),
        places={key: node.place() for key, node in (*_placed_nodes(top), *reader.placed.items())},
        warnings=tuple(warning for source in sources for warning in source.warnings),
    )
    if task.has_flows or task.facts:
        for fault in unknown_names(task):
            root.source.report(fault)
    return task


def _facts(top: Mapping[str, Node], slots: Mapping[str, Slot]) -> dict[str, Slot]:
    nodes = top["facts"].entries()
    for name, node in nodes.items():
        if name in slots or (name == OPEN and top["open"]):
            node.key.fail(f"'{name}' is the name of a {'slot' if name in slots else 'fact'} already", "rename the fact")
    if top["open"] and OPEN in slots:
        top["open"].key.fail(f"this gives the fact '{OPEN}', which is the name of a slot", "rename the slot")
    return read_facts(nodes) | ({OPEN: Slot(OPEN, OPEN, "yes_no")} if top["open"] else {})


def _as_asked(slots: Mapping[str, Slot], steps: Sequence[Step]) -> dict[str, Slot]:
    """Adds what the steps imply: a list that identifies the caller is private, and a question may name a unit."""
    slots = dict(slots)
    for name in (name for step in steps if isinstance(step, Lookup) and step.whole for name in step.match):
        slots[name] = replace(slots[name], private=slots[name].private or slots[name].type == "list")
    for name, slot in slots.items():
        if slot.type == "number" and not (slot.unit or slot.group):
            prompts = [step.prompt for step in steps if isinstance(step, Subtask) and step.required == (name,)]
            slots[name] = replace(slot, unit=implied_unit(slot.label, prompts))
    return slots


def _constraint(node: Node, slots: Mapping[str, Slot]) -> Constraint:
    fields = node.fields(CONSTRAINT_KEYS, required=("slots",))
    faults = len(node.source.faults)
    given = [relation for relation in RELATIONS if fields[relation]]
    relation = given[0] if given else "after"
    own, others = fields["slots"].choices(slots, "slot"), fields[relation].choices(slots, "slot")
    types = [slots[slot].type for slot in own]
    if len(given) != 1:
        node.fail("a constraint needs either `after` or `differs_from`", "give one of them; write two for both")
    elif len(node.source.faults) == faults:
        if not own or types != [slots[slot].type for slot in others] or not set(own).isdisjoint(others):
            fields[relation].fail("these do not pair up with `slots`", "name as many other slots, of the same types")
        elif any(slots[slot].many or slots[slot].group or slots[slot].each for slot in (*own, *others)):
            fields[relation].key.fail("a constraint is between slots with one value each", "use a `check` hook")
        elif relation == "after" and not {"date", "month", "time", "number", "money"}.issuperset(types):
            fields[relation].key.fail("only dates, times and numbers have an order", "use `differs_from`")
    return Constraint(own, relation, others, fields["say"].text() or None)


def _pronunciations(node: Node) -> tuple[str, ...]:
    with node.key.catching():
        overridden_word(node.key.text())
    for item in node.items() or [node]:
        offset = 0
        for written in item.text().split():
            (phone,) = parse_phones(written)
            if phone not in PHONES:
                hint = f"put spaces between phones, and use these: {' '.join(sorted(PHONES))}"
                item.fail(f"'{written}' is not a phone", hint, offset)
                break
            offset += len(written) + 1
    return tuple(" ".join(parse_phones(item.text())) for item in node.items())


def _settings(node: Node) -> Settings:
    fields = node.fields(SETTINGS)
    given: dict[str, Any] = {key: fields[key].number(*SETTINGS[key]) for key in SETTINGS}
    settings = Settings(**{key: value for key, value in given.items() if value is not None})
    if None not in (given["reject_below"], given["confirm_below"]) and settings.reject_below > settings.confirm_below:
        fields["reject_below"].fail("reject_below is above confirm_below", "swap them")
    return settings


def _placed_nodes(top: Mapping[str, Node]) -> Iterator[tuple[str, Node]]:
    """What the dialogue manager and `check` examine further, under the keys of `Task.places`."""
    yield "greeting", top["greeting"]
    for section in ("prompts", "slots"):
        yield from ((f"{section}.{key}", node.key) for key, node in top[section].entries().items())
    for section in ("slots", "questions"):
        for examples in filter(None, (node.entries().get("examples") for node in top[section].entries().values())):
            for sentences in [examples] if section == "questions" else examples.entries().values():
                yield from ((f"examples.{item.text(required=False)}", item) for item in sentences.items())
    for number, node in enumerate(top["constraints"].items()):
        yield f"constraints.{number}", node.entries().get("say", node)
    yield "transfer", top["transfer"]
    yield from (
        (f"questions.{name}", node.entries().get("say", node)) for name, node in top["questions"].entries().items()
    )
