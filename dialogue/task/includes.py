"""A task that is spread over files: those that it includes."""

from dataclasses import replace
from pathlib import Path

from dialogue.task.document import read_document
from dialogue.task.node import Node, TaskError
from recognizer.base import limits

VERSION = 1
MAPPINGS = (
    "slots",
    "facts",
    "rules",
    "subtasks",
    "flows",
    "pronunciations",
    "prompts",
    "settings",
    "questions",
    "cues",
)
LISTS = ("anywhere", "fillers", "constraints", "grammars")
SINGLES = ("name", "version", "include", "greeting", "sample_call", "lookup", "transfer", "open", "timezone")
KEYS = (*SINGLES, *MAPPINGS, *LISTS)


def read_sections(root: Node) -> dict[str, Node]:
    """The top-level keys of a file and of all that it includes. Lists are joined; for a name, the last file wins."""
    sections = dict.fromkeys(KEYS, replace(root, value=None))
    for fields in _with_includes(root, [], set()):
        for key, node in fields.items():
            if node and key in MAPPINGS and isinstance(node.value, dict):
                sections[key] = _holding(node, sections[key].entries() | node.entries())
            elif node and key in LISTS:
                sections[key] = _holding(node, sections[key].items() + node.items())
            elif node.value or (node and not sections[key]):
                sections[key] = node
    return sections


def _holding(node: Node, value: list[Node] | dict[str, Node]) -> Node:
    merged = replace(node, value=value)
    merged.key = node.key
    return merged


def _with_includes(root: Node, chain: list[Path], seen: set[Path]) -> list[dict[str, Node]]:
    """The fields of each file, after those of the files that it includes."""
    version = root.entries().get("version")
    if version and (number := version.integer(1, 999) or VERSION) > VERSION:
        cause = f"this file is for version {number} of the task format, and this phrasewise reads version {VERSION}"
        version.fail(cause, "upgrade phrasewise; `version` is not the version of your own task")
        raise TaskError(root.source.faults)
    fields = root.fields(KEYS)
    chain = [*chain, root.source.path.resolve()]
    files = []
    for item in fields["include"].items():
        if (path := item.file()) is None:
            continue
        if path.resolve() in chain:
            cycle = " -> ".join(link.name for link in [*chain, path])
            item.fail(f"the files include one another: {cycle}", "remove one `include`")
        elif len(seen) >= limits.INCLUDED_FILES:
            item.fail(
                f"the task includes more than {limits.INCLUDED_FILES} files, which is the limit", "join some of them"
            )
        elif path.resolve() not in seen:
            seen.add(path.resolve())
            with item.catching():
                files += _with_includes(read_document(path, root.source.faults), chain, seen)
    return [*files, fields]
