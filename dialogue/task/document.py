"""Parses YAML into nodes that know their place. Every scalar stays the text that was typed, and no tag is acted on."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import yaml

from dialogue.files import clean, read_text
from dialogue.task.node import Node, Source, TaskError, quoted
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place

_PARSER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MOST_REPAIRS = 10
_CHARACTERS_PER_NODE = 20  # long text counts as several nodes, so that aliases cannot multiply it without bound
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_QUOTED_SCALAR = re.compile(
    r"""(^|[:-] |[,\[{])( *+)(?:"[^"]*+"|'[^']*+'|"""
    r"(?:\u201c([^\"\u201c\u201d]*+)\u201d|\u2018([^'\u2018]*?)\u2019)(?= *+(?:$|[,:\]}#])))"
)
_LINE = re.compile(r"(?P<lead> *(?:- +)+| *[\w-]+: +| *)(?P<text>.*?)(?: #.*)?")
_OPEN_QUOTE = re.compile(r""" *(?:-|[\w-]+:) +(?:'[^']*|"[^"]*)""")
# What follows unquoted text when its `#` was hardly meant to start a comment: `Combo #1`, `Suite # 4B`, `Press #`.
_NUMBER_SIGN = re.compile(r" +#\d| #(?:[^\s#]| \d\w*\s*$|\s*$)")
_REST_OF_SENTENCE = re.compile(r" # [a-z].*[.?!]\s*$")  # `Press # when you are done.`


def read_document(path: Path, faults: list[PhrasewiseError]) -> Node:
    """Returns a file's root node. Faults are added to `faults`; one that leaves it unreadable raises them all."""
    source = Source(path, read_text(path, limits.TASK_FILE_BYTES).split("\n"), faults)
    lines = [line if line.isascii() else _QUOTED_SCALAR.sub(_straight_quotes, line) for line in source.lines]
    for number, line in enumerate(lines):
        if control := _UNPRINTABLE.search(line):
            place = source.place(number, control.start())
            source.report(PhrasewiseError(f"a control character, U+{ord(control[0]):04X}", place, "delete it"))
            lines[number] = _UNPRINTABLE.sub(" ", line)
    for _ in range(_MOST_REPAIRS):
        try:
            return _Composer(source).compose("\n".join(lines))
        except yaml.MarkedYAMLError as error:
            if not _explain_and_repair(error, source, lines):
                break
        except (ValueError, OverflowError):  # from the pure-Python parser only
            raise PhrasewiseError("a \\U escape names no character", Place(str(path)), "type the character") from None
    raise TaskError(faults)


def _straight_quotes(scalar: re.Match[str]) -> str:
    """Straightens the quotes around a scalar, where a word processor has curled them."""
    lead, spaces, double, single = scalar.groups()
    if double is not None:
        return f'{lead}{spaces}"{double}"'
    return scalar[0] if single is None else f"{lead}{spaces}'{single}'"


@dataclass
class _Open:
    """A list or mapping whose end has not been read yet."""

    node: Node
    anchor: str | None
    size_before: int
    children: list[Node] = field(default_factory=list)


class _Composer:
    """Builds nodes from the parser's events, without recursion, counting what aliases would expand to."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.anchors: dict[str | None, tuple[Node, int]] = {}
        self.size = 0

    def compose(self, text: str) -> Node:
        stack = [_Open(Node(self.source, 0, 0, []), None, 0)]
        for event in yaml.parse(text, Loader=_PARSER):
            if isinstance(event, yaml.NodeEvent):
                stack.append(self._open(event))
                self._check_limits(stack)
            if isinstance(event, yaml.ScalarEvent | yaml.AliasEvent | yaml.CollectionEndEvent):
                node = self._close(stack.pop())
                stack[-1].children.append(node)
        documents = [node for node in stack[0].children if node.value]
        for extra in documents[1:]:
            extra.fail("a second YAML document starts here", "remove the `---` line above it")
        return documents[0] if documents else Node(self.source, 0, 0, "")

    def _open(self, event: yaml.NodeEvent) -> _Open:
        mark = event.start_mark
        assert mark is not None
        if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
            raise yaml.MarkedYAMLError(problem="a task file has no YAML tags", problem_mark=mark)  # type: ignore[arg-type]
        opened = _Open(Node(self.source, mark.line, mark.column, ""), event.anchor, self.size)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise yaml.MarkedYAMLError(problem=f"no anchor &{event.anchor} is defined", problem_mark=mark)  # type: ignore[arg-type]
            original, size = self.anchors[event.anchor]
            self.size += size
            return _Open(replace(original), None, opened.size_before)
        if isinstance(event, yaml.ScalarEvent):
            opened.node.value = event.value
            self._warn_if_cut_short(event, opened.node)
        else:
            opened.node.value = [] if isinstance(event, yaml.SequenceStartEvent) else {}
        self.size += 1 + len(opened.node.value) // _CHARACTERS_PER_NODE
        return opened

    def _warn_if_cut_short(self, event: yaml.ScalarEvent, node: Node) -> None:
        """YAML ends unquoted text at ` #`, and takes the rest of the line for a comment."""
        text, end = event.value, event.end_mark
        if event.style or not text or end is None or end.line >= len(self.source.lines):
            return
        rest = self.source.lines[end.line][end.column :]
        is_open_sentence = text[0].isupper() and text[-1] not in ".?!"
        if _NUMBER_SIGN.match(rest) or (is_open_sentence and _REST_OF_SENTENCE.match(rest)):
            hint = f"write {quoted(text + rest.rstrip())}; if it is a comment, put two spaces before # and one after"
            node.warn(f"YAML takes the # for the start of a comment, so this reads as '{text}'", hint)

    def _check_limits(self, stack: list[_Open]) -> None:
        if len(stack) > limits.YAML_DEPTH:
            stack[-1].node.fail(
                f"nesting is over the limit of {limits.YAML_DEPTH} levels", "close the brackets before it"
            )
        elif self.size > limits.YAML_NODES:
            cause = f"with its aliases expanded, the file is over the limit of {limits.YAML_NODES:,} values"
            stack[-2].node.fail(cause, "use fewer aliases, and keep long lists in a `values_file`")
        else:
            return
        raise TaskError(self.source.faults)

    def _close(self, opened: _Open) -> Node:
        node, children = opened.node, opened.children
        if children:
            node.value = children if isinstance(node.value, list) else _mapping(children[::2], children[1::2])
        if opened.anchor:
            self.anchors[opened.anchor] = node, self.size - opened.size_before
        return node


def _mapping(keys: list[Node], values: list[Node]) -> dict[str, Node]:
    own: dict[str, Node] = {}
    merged: dict[str, Node] = {}
    for key, value in zip(keys, values, strict=True):
        name = key.text()
        value.key = key
        if name == "<<":
            merged = {name: node for base in reversed(value.items()) for name, node in base.entries().items()}
        elif name in own:
            key.fail(
                f"'{name}' is given twice", f"merge it with the one on line {own[name].key.line + 1}, or rename it"
            )
        elif name:
            own[name] = value
    return merged | own


def _explain_and_repair(error: yaml.MarkedYAMLError, source: Source, lines: list[str]) -> bool:
    """Report a syntax error. Most come from text that needs quotes: then add them, so that reading can go on."""
    mark = error.problem_mark
    assert mark is not None
    last = min(mark.line, len(lines) - 1)
    first = min(error.context_mark.line, last) if error.context_mark else last
    place, cause = source.place(mark.line, mark.column), f"not valid YAML: {error.problem}"
    # A quote that is left open shows only at the next quote, which may be far below.
    suspects = [last, first, *(number for number in range(last, -1, -1) if _OPEN_QUOTE.fullmatch(lines[number]))]
    number = next((number for number in suspects if not _parses(lines[number])), None)
    if number is None:
        above = next((number for number in range(last - 1, -1, -1) if lines[number].split("#")[0].strip()), last)
        number = first if "expected ':'" in cause else above
        if re.search(r"^ *- |:( |$)", lines[number]):
            hint = "indent it like the lines that it belongs with, using spaces"
        else:
            place = source.place(number, len(lines[number]) - len(lines[number].lstrip()))
            cause, hint = "this line is neither a key nor an item", "write `key: value` or `- item`, with the space"
        source.report(PhrasewiseError(cause, place, hint))
        return False
    parts = _LINE.fullmatch(lines[number].rstrip())
    assert parts is not None
    lead, text = parts["lead"], parts["text"]
    start = source.place(number, len(lead))
    if text.startswith("\t"):
        fault = PhrasewiseError("YAML does not allow a tab here", start, "use spaces")
    elif not lead.strip() or _is_collection(text):
        hint = 'close every bracket, and put quotes around an item that has punctuation: ["[to] {city}", "*61"]'
        fault = PhrasewiseError(cause, place if number == mark.line else start, hint)
    else:
        if text.startswith(("'", '"')) and text.count(text[0]) == 1:
            cause, hint = "this quote is never closed", f"close it; if it is part of the text, write {quoted(text)}"
        else:
            cause = "this text needs quotes, or YAML reads its punctuation as syntax"
            hint = f"write {lead.lstrip()}{quoted(text)}"
        source.report(PhrasewiseError(cause, start, hint))
        lines[number] = lead + quoted(clean(text))
        return True
    source.report(fault)
    return False


def _is_collection(text: str) -> bool:
    """Whether the text is meant as a YAML list or mapping, not as a template."""
    unbalanced = text.count("[") + text.count("{") != text.count("]") + text.count("}")
    one_list = text.endswith("]") and ("," in text or text.count("[") == 1 or text.startswith(("[[", '["', "['")))
    return text.startswith(("[", "{")) and (unbalanced or ": " in text or (text.startswith("[") and one_list))


def _parses(line: str) -> bool:
    """Whether a line is valid on its own, and uses no alias or tag."""
    try:
        events = yaml.parse(line, Loader=_PARSER)
        return not any(isinstance(event, yaml.AliasEvent) or getattr(event, "tag", None) for event in events)
    except yaml.YAMLError:
        return False
