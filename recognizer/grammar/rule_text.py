"""The syntax that JSGF and the ABNF form of SRGS have in common: `name = a | /2/ (b [c] {tag});` and comments."""

import re
from abc import ABC, abstractmethod

from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.expression import VOID, Expr, Opt, Word, choice, sequence
from recognizer.grammar.imported import Imported, RuleFile

_BLANK = re.compile(r"(?:\s+|//[^\n]*|/\*.*?\*/)*+", re.DOTALL)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


class RuleTextReader(ABC):
    """A recursive-descent reader. A format supplies its header, declarations, rule names and repetition signs."""

    HEADER: str  # the pattern of the first line
    HEADER_EXAMPLE: str
    WORD: str  # the pattern of an unquoted word

    def __init__(self, text: str, file: str) -> None:
        self.file = RuleFile(text, file)
        self.offset = 0  # always past any blanks and comments
        self._advance(0)

    @abstractmethod
    def declaration(self) -> bool:
        """Reads one declaration, if one comes next."""

    @abstractmethod
    def rule_name(self) -> str | None:
        """Reads a rule's name, if one comes next."""

    @abstractmethod
    def suffixed(self, item: Expr) -> Expr | None:
        """Reads one sign that modifies the item before it, if one comes next."""

    def read(self) -> Imported:
        if not self.take(self.HEADER):
            raise self.expected(f"the header '{self.HEADER_EXAMPLE}'")
        while self.offset < len(self.file.text):
            if not self.declaration():
                self._rule()
        return self.file.finish()

    def take(self, pattern: str) -> re.Match[str] | None:
        """Moves past the pattern, if it comes next."""
        match = re.compile(pattern, re.DOTALL).match(self.file.text, self.offset)
        if match:
            self._advance(match.end())
        return match

    def expected(self, what: str) -> PhrasewiseError:
        rest = self.file.text[self.offset : self.offset + 20].split()
        found = f"'{rest[0]}'" if rest else "the end of the file"
        return self.file.error(f"expected {what}, but found {found}", self.offset)

    def _advance(self, offset: int) -> None:
        blank = _BLANK.match(self.file.text, offset)
        self.offset = blank.end() if blank else offset

    def _require(self, sign: str) -> None:
        if not self.take(re.escape(sign)):
            raise self.expected(f"'{sign}'")

    def _rule(self) -> None:
        scope = self.take(r"(public|private)\b")
        offset = self.offset
        name = self.rule_name()
        if name is None:
            raise self.expected("a rule")
        self._require("=")
        body = self._alternatives(";", 0)
        self.file.define(name, body, bool(scope and scope[0] == "public"), offset)

    def _alternatives(self, closer: str, depth: int) -> Expr:
        """Weights are read, but only a weight of zero has an effect: its alternative cannot be said."""
        self.file.check_depth(depth, self.offset)
        alternatives: list[Expr] = []
        while not alternatives or self.take(r"\|"):
            weight = self.take(r"/\s*([0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?[fF]?\s*/")
            items = []
            while item := self._item(depth):
                while suffixed := self.suffixed(item):
                    item = suffixed
                items.append(item)
            alternatives.append(VOID if weight and float(weight[1]) == 0 else sequence(items))
        self._require(closer)
        return choice(alternatives)

    def _item(self, depth: int) -> Expr | None:
        offset = self.offset
        if word := self.take(self.WORD):
            return Word(word[0])
        if name := self.rule_name():
            return self.file.reference(name, offset)
        if self.take(r"\("):
            return self._alternatives(")", depth + 1)
        if self.take(r"\["):
            return Opt(self._alternatives("]", depth + 1))
        if quoted := self.take(r'"((?:[^"\\]|\\.)*+)"'):
            return Word(_ESCAPE.sub(r"\1", quoted[1]))
        if tag := self.take(r"\{!\{(.*?)\}!\}") or self.take(r"\{((?:[^}\\]|\\.)*+)\}"):
            return self.file.tag(tag[1], offset)
        return None
