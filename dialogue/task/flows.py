"""The `flows` section. A task with `subtasks` is read as a single flow."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from dialogue.task.examples import read_examples
from dialogue.task.model import FLOW, MENU, Flow, Jump, Lookup, Message, Step, Subtask
from dialogue.task.node import Node
from dialogue.task.requests import plain_label
from dialogue.task.steps import StepReader
from dialogue.task.templates import check_name
from recognizer.grammar.expression import SlotRef

FLOW_KEYS = ("label", "phrases", "examples", "needs", "save", "review", "subtasks", "lookup", "prompts")
MENU_SUBTASK = "menu"


def read_flows(top: Mapping[str, Node], reader: StepReader) -> dict[str, Flow]:
    if not top["flows"]:
        return {"": _single_flow(top, reader)}
    nodes = top["flows"].entries()
    if top["subtasks"]:
        top["subtasks"].key.fail("a task has either `subtasks` or `flows`", "move these subtasks into a flow")
    if FLOW in reader.names.all:
        node = (top["slots"].entries() | top["facts"].entries())[FLOW]
        node.key.fail(f"in a task with flows, '{FLOW}' names what the caller asks for", "choose another name")
    fields = {name: node.fields(FLOW_KEYS, required=("subtasks",)) for name, node in nodes.items()}
    uses = Counter([MENU_SUBTASK, *(step for each in fields.values() for step in each["subtasks"].entries())])
    flows = {name: _flow(nodes[name], fields[name], nodes, uses, reader) for name in nodes}
    flows = {name: replace(flow, needs=_all_needs(name, flows, fields[name]["needs"])) for name, flow in flows.items()}
    if not any(flow.phrases or flow.examples for flow in flows.values()):
        top["flows"].key.fail("no flow can be asked for", "give one `phrases` or `examples`")
    for lookup in reader.lookups(top["lookup"], ""):
        owners = [flow for flow in flows.values() if not flow.saves and _asks_for(flow, flows) >= lookup.match.keys()]
        flows |= {flow.name: replace(flow, steps=(*flow.steps, lookup)) for flow in owners}
        if not owners:
            top["lookup"].key.fail(
                "no flow ends in this look-up", "move `lookup` into the flow that asks for its slots"
            )
    for flow in flows.values():
        if any(isinstance(step, Lookup) for need in flow.needs for step in flows[need].steps):
            fields[flow.name]["needs"].fail(
                "a flow that ends in a look-up cannot be needed", "use a `check` hook there"
            )
    menu = Subtask(MENU_SUBTASK, "", (SlotRef(FLOW),), (FLOW,), (FLOW,), flow=MENU, is_open=True)
    flows = {MENU: Flow(MENU, (menu, Jump("", "", None, {}, MENU)), saves=False), **flows}
    return {name: replace(flow, steps=_with_queries(flow.steps)) for name, flow in flows.items()}


def read_prompts(node: Node) -> dict[str, tuple[str, ...]]:
    """An empty wording is allowed: it silences a prompt."""
    return {
        key: tuple(item.text(required=False) for item in wordings.items()) or ("",)
        for key, wordings in node.entries().items()
    }


def _single_flow(top: Mapping[str, Node], reader: StepReader) -> Flow:
    nodes = top["subtasks"].entries()
    steps = [reader.step(node, name, "", ()) for name, node in nodes.items()]
    if not nodes:
        top["subtasks"].key.fail("the task has no subtasks", "add `subtasks:`, each with a `prompt` and `phrases`")
    asks = any(isinstance(step, Subtask) for step in steps)
    for step, node in zip(steps, nodes.values(), strict=True):
        if isinstance(step, Subtask):
            break
        goes_on = (isinstance(step, Message) and not step.ends) or any(test.is_fact for test in step.when.values())
        if not (asks and goes_on):
            node.key.fail("the first subtask must ask something", "move this one down; `greeting` is said first")
    return Flow("", _with_queries((*steps, *reader.lookups(top["lookup"], ""))))


def _flow(
    node: Node, fields: Mapping[str, Node], flows: Mapping[str, Node], uses: Counter[str], reader: StepReader
) -> Flow:
    check_name(node, "flow")
    name, nodes = node.key.text(), fields["subtasks"].entries()
    if fields["subtasks"] and not nodes:
        fields["subtasks"].key.fail("the flow has no subtasks", "add a question, or a step with `say`")
    phrases, examples = reader.templates.read(fields["phrases"]), read_examples(fields["examples"])
    steps = [reader.step(each, f"{name}.{key}" if uses[key] > 1 else key, name, flows) for key, each in nodes.items()]
    reader.placed[f"flows.{name}"] = node.key
    reader.placed |= {f"flows.{name}.prompts.{key}": each.key for key, each in fields["prompts"].entries().items()}
    reader.placed |= {f"examples.{item.text(required=False)}": item for item in fields["examples"].items()}
    return Flow(
        name,
        (*steps, *reader.lookups(fields["lookup"], name)),
        fields["label"].text() or plain_label(phrases, examples, reader.templates.rules, reader.names.slots),
        phrases,
        examples,
        fields["needs"].choices(flows, "flow"),
        saves=fields["save"].flag() if fields["save"] else True,
        reviews=fields["review"].flag() if fields["review"] else True,
        prompts=read_prompts(fields["prompts"]),
    )


def _all_needs(name: str, flows: Mapping[str, Flow], node: Node) -> tuple[str, ...]:
    found: dict[str, None] = {}

    def visit(path: list[str]) -> None:
        for need in flows[path[-1]].needs:
            if need == name:
                node.fail(f"these flows need one another: {' -> '.join([*path, need])}", "remove one `needs`")
            elif need not in found and need not in path:
                visit([*path, need])
                found[need] = None

    visit([name])
    return tuple(found)


def _asks_for(flow: Flow, flows: Mapping[str, Flow]) -> set[str]:
    steps = (step for name in (*flow.needs, flow.name) for step in flows[name].steps)
    return {slot for step in steps if isinstance(step, Subtask) for slot in step.slots}


def _with_queries(steps: Sequence[Step]) -> tuple[Step, ...]:
    """Marks each question whose branch is sure to end in a look-up."""

    def marked() -> Iterator[Step]:
        lookups = [step for step in steps if isinstance(step, Lookup)]
        for step in steps:
            is_query = any(all(step.when.get(name) == test for name, test in each.when.items()) for each in lookups)
            yield replace(step, is_query=True) if is_query and isinstance(step, Subtask) else step

    return tuple(marked())
