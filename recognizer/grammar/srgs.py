"""Reads the W3C Speech Recognition Grammar Specification, in its XML and ABNF forms."""

import re
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NoReturn
from xml.parsers import expat

from recognizer.grammar.expression import Expr, RuleRef, Word, choice, sequence
from recognizer.grammar.imported import Imported, RuleFile
from recognizer.grammar.rule_text import RuleTextReader

_EXPANSIONS = {"item", "one-of", "ruleref", "token", "tag"}
_CHILDREN = {
    "": {"grammar"},
    "grammar": {"rule", "meta", "metadata"},
    "rule": {*_EXPANSIONS, "example"},
    "item": _EXPANSIONS,
    "one-of": {"item"},
}
_COMMENTARY = {"meta", "metadata", "example"}
_TOKEN = re.compile(r'"([^"]+)"|([^\s"]+)')


def read_srgs(text: str, file: str) -> Imported:
    """The rules of an SRGS grammar in either form. `file` names it in errors."""
    reader = _XmlReader if text.lstrip().startswith("<") else _AbnfReader
    return reader(text, file).read()


def _local_rule(file: RuleFile, uri: str, offset: int) -> str:
    if not uri.startswith("#") or uri == "#":
        raise file.external(f"the reference '{uri}' to another grammar", offset)
    return uri[1:]


def _refuse_lexicon(file: RuleFile, offset: int) -> NoReturn:
    raise file.unsupported("lexicon", offset, "give the words under `pronunciations` in the task file")


class _AbnfReader(RuleTextReader):
    HEADER = r"#ABNF\b[^;\n]*;"
    HEADER_EXAMPLE = "#ABNF 1.0;"
    WORD = r'[^\s;=|*+?<>()\[\]{}/"$!]+'

    def declaration(self) -> bool:
        offset = self.offset
        if self.take(r"lexicon\b"):
            _refuse_lexicon(self.file, offset)
        elif self.take(r"\{"):
            raise self.file.unsupported("a semantic tag outside a rule", offset)
        elif language := self.take(r"language\s+([\w-]+)\s*;"):
            self.file.check_language(language[1], offset)
        elif mode := self.take(r"mode\s+(\w+)\s*;"):
            self.file.check_mode(mode[1], offset)
        elif root := self.take(r"root\s+\$([\w.-]+)\s*;"):
            self.file.root = RuleRef(root[1], offset=root.start(1))
        else:
            self.take(r"""(?:tag-format|base|meta|http-equiv)\b(?:[^;"'<]|"[^"]*"|'[^']*'|<[^>]*>)*+;""")
        return self.offset > offset

    def rule_name(self) -> str | None:
        if uri := self.take(r"\$<([^<>]*)>"):
            return _local_rule(self.file, uri[1], uri.start())
        name = self.take(r"\$([\w.-]+)")
        return name[1] if name else None

    def suffixed(self, item: Expr) -> Expr | None:
        if count := self.take(r"<([^<>/]*)(?:/[^<>/]*/\s*)?>"):
            return self.file.counted(item, count[1], count.start())
        if language := self.take(r"!([\w-]+)"):
            self.file.check_language(language[1], language.start())
            return item
        return None


@dataclass
class _Element:
    name: str
    attributes: dict[str, str]
    offset: int
    items: list[Expr] = field(default_factory=list)
    text: list[str] = field(default_factory=list)  # since its last child


class _XmlReader:
    """Builds each expression as its element closes. Nothing that the file points to is ever fetched."""

    def __init__(self, text: str, file: str) -> None:
        self._file = RuleFile(text, file)
        self._line_offsets = [0, *accumulate(len(line) for line in re.split(r"(?<=\n)|(?<=\r)(?!\n)", text))]
        self._open = [_Element("", {}, 0)]
        self._commentary_depth = 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        self._parser.EntityDeclHandler = self._parser.SkippedEntityHandler = self._entity

    def read(self) -> Imported:
        try:
            self._parser.Parse(self._file.text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            raise self._file.error(f"broken XML: {expat.ErrorString(error.code)}", self._offset()) from None
        return self._file.finish()

    def _offset(self) -> int:
        return self._line_offsets[self._parser.CurrentLineNumber - 1] + self._parser.CurrentColumnNumber

    def _entity(self, name: str, *_: object) -> NoReturn:
        raise self._file.unsupported(f"the XML entity '{name}'", self._offset(), "write its text in its place")

    def _characters(self, text: str) -> None:
        if not self._commentary_depth:
            self._open[-1].text.append(text)

    def _start(self, qualified_name: str, attributes: dict[str, str]) -> None:
        name, parent, offset = qualified_name.rpartition(":")[2], self._open[-1], self._offset()
        if not self._commentary_depth and name not in _CHILDREN.get(parent.name, ()):
            if name == "lexicon":
                _refuse_lexicon(self._file, offset)
            raise self._file.unsupported(
                f"<{name}> in {f'<{parent.name}>' if parent.name else 'place of <grammar>'}", offset
            )
        if self._commentary_depth or name in _COMMENTARY:
            self._commentary_depth += 1
            return
        self._file.check_depth(len(self._open), offset)
        self._file.check_language(attributes.get("xml:lang", "en"), offset)
        self._take_words(parent)
        self._open.append(_Element(name, attributes, offset))

    def _end(self, _: str) -> None:
        if self._commentary_depth:
            self._commentary_depth -= 1
            return
        element = self._open.pop()
        if element.name not in ("token", "tag"):
            self._take_words(element)
        attributes, offset = element.attributes, element.offset
        if element.name == "grammar":
            self._file.check_mode(attributes.get("mode", "voice"), offset)
            if "root" in attributes:
                self._file.root = RuleRef(attributes["root"], offset=offset)
        elif element.name == "rule":
            public = attributes.get("scope") == "public"
            self._file.define(self._attribute(element, "id"), sequence(element.items), public, offset)
        else:
            self._open[-1].items.append(self._expansion(element))

    def _expansion(self, element: _Element) -> Expr:
        attributes, offset = element.attributes, element.offset
        match element.name:
            case "token":
                return Word(" ".join("".join(element.text).split()))
            case "tag":
                return self._file.tag("".join(element.text), offset)
            case "one-of":
                return choice(element.items)
            case "ruleref":
                name = attributes.get("special") or _local_rule(self._file, self._attribute(element, "uri"), offset)
                return self._file.reference(name, offset)
        item = sequence(element.items)
        return self._file.counted(item, attributes["repeat"], offset) if "repeat" in attributes else item

    def _attribute(self, element: _Element, name: str) -> str:
        if not element.attributes.get(name):
            raise self._file.error(f"<{element.name}> has no '{name}'", element.offset, f'add {name}="..."')
        return element.attributes[name]

    def _take_words(self, element: _Element) -> None:
        words = [Word(quoted or plain) for quoted, plain in _TOKEN.findall("".join(element.text))]
        element.text.clear()
        if words and element.name not in ("rule", "item"):
            raise self._file.error(f"<{element.name}> cannot hold words", element.offset, "put them in an <item>")
        element.items += words
