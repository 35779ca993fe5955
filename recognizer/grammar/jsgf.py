"""Reads the JSpeech Grammar Format."""

from recognizer.grammar.expression import Expr
from recognizer.grammar.imported import Imported
from recognizer.grammar.rule_text import RuleTextReader
from recognizer.grammar.template import repeated


def read_jsgf(text: str, file: str) -> Imported:
    """The rules of a JSGF grammar. `file` names it in errors."""
    return _JsgfReader(text, file).read()


class _JsgfReader(RuleTextReader):
    HEADER = r"(?i)#JSGF\b[^;\n]*;"
    HEADER_EXAMPLE = "#JSGF V1.0;"
    WORD = r'[^\s;=|*+<>()\[\]{}/"]+'

    _grammar_name = ""

    def declaration(self) -> bool:
        if imported := self.take(r"import\s*(<[^<>\s]*>)?"):
            raise self.file.external(f"import {imported[1] or ''}".strip(), imported.start())
        if named := self.take(r"grammar\s+([^\s;]+)\s*;"):
            self._grammar_name = named[1]
        return bool(named)

    def rule_name(self) -> str | None:
        match = self.take(r"<([^<>\s]+)>")
        if not match:
            return None
        grammar, _, name = match[1].rpartition(".")
        if not name or grammar not in ("", self._grammar_name, self._grammar_name.rpartition(".")[2]):
            raise self.file.external(f"the reference {match[0]} to another grammar", match.start())
        return name

    def suffixed(self, item: Expr) -> Expr | None:
        sign = self.take(r"[*+]")
        return repeated(item, 1 if sign[0] == "+" else 0) if sign else None
