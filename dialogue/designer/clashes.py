"""A task's own words that callers also use as commands."""

from collections.abc import Iterator
from datetime import date
from functools import cache

from dialogue.task.builtin import builtin, builtin_rules
from dialogue.task.model import Subtask
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.phrases import typed_forms
from dialogue.understanding.understander import Understander
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.network import Network

_MOST_WORDS = 4  # of a command that is tried


def clashes(subtask: Subtask, understander: Understander, today: date) -> Iterator[PhrasewiseError]:
    task, context = understander.task, Context(subtask.name, today)
    network, seen = understander.language(context).phrases, set[str]()
    lists = {name for name, slot in task.slots.items() if slot.type == "list"}
    for words, command in _commands():
        parses = network.parses(words) if command not in seen else []
        if not any(lists & {*dict(parse.tags), *(span.slot for span in parse.spans)} for parse in parses):
            continue
        heard = understander.text(" ".join(words), context)
        if slots := [slot for slot in heard.slots if task.slots[slot].type in ("list", "items")]:
            seen.add(command)
            cause = f"'{' '.join(words)}' fills the slot '{slots[0]}', and is also the command '{command}'"
            hint = (
                "at this question it fills the slot, and elsewhere it is the command; if that is not meant, reword it"
            )
            yield PhrasewiseError(cause, task.places.get(f"subtasks.{subtask.name}.prompt"), hint)


@cache
def _commands() -> list[tuple[tuple[str, ...], str]]:
    """Their wordings, shortest first."""
    network = Network(Grammar(builtin("command"), builtin_rules(builtin("command"), "typed"), {}, typed_forms))
    level: list[tuple[tuple[str, ...], int]] = [((), network.start)]
    found = []
    for _ in range(_MOST_WORDS):
        level = [((*words, word), target) for words, node in level for word, target in network.arcs(node).items()]
        found += [
            (words, dict(network.parses(words)[0].tags)["command"]) for words, node in level if network.is_final(node)
        ]
    return found
