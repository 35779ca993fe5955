"""A grammar as its author wrote it, and its translation into context-free productions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.expression import Alt, Expr, Opt, Repeat, RuleRef, Seq, SlotRef, Tag, Word, walk
from recognizer.grammar.productions import CLOSE, Body, Mark, Productions
from recognizer.grammar.unification import Unifier


@dataclass(frozen=True, eq=False)
class Grammar:
    """`spell` maps a `Word`'s text to its spoken forms; without it, the text is lowered and split at spaces.

    Slots and rules that are given the same object share their productions.
    """

    start: Expr
    rules: Mapping[str, Expr] = field(default_factory=dict)
    slots: Mapping[str, Expr] = field(default_factory=dict)
    spell: Callable[[str], Sequence[tuple[str, ...]]] | None = None

    def forms(self, text: str) -> Sequence[tuple[str, ...]]:
        return self.spell(text) if self.spell else [tuple(text.lower().split())]

    def definition(self, reference: RuleRef | SlotRef) -> Expr:
        kind, known = ("rule", self.rules) if isinstance(reference, RuleRef) else ("slot", self.slots)
        if reference.name not in known:
            raise PhrasewiseError(f"there is no {kind} named '{reference.name}'")
        return known[reference.name]

    def templates(self) -> Iterator[Expr]:
        """The start, and each rule and slot that it reaches."""
        found = [self.start]
        seen = {id(self.start)}
        for template in found:
            yield template
            for part in walk(template):
                if isinstance(part, RuleRef | SlotRef) and id(target := self.definition(part)) not in seen:
                    seen.add(id(target))
                    found.append(target)


class ContextFree(NamedTuple):
    """The bodies of each nonterminal, none empty or useless. `empty` has the meanings of the empty sentence, if any."""

    bodies: Sequence[Sequence[Body]]
    empty: Sequence[Body]


def context_free(grammar: Grammar) -> ContextFree:
    """The productions of all that the start reaches."""
    productions = _Translator(grammar).translate()
    empty = productions.remove_empty_rules()
    productions.remove_useless_rules()
    return ContextFree(productions.bodies, empty)


class _Translator:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._unifier = Unifier(grammar.templates())
        self._productions = Productions()
        self._named: dict[tuple[int, tuple[tuple[str, str], ...]], int] = {}  # by template id and features
        self._loops: dict[Body, int] = {}
        self._undefined: list[tuple[int, Expr]] = []

    def translate(self) -> Productions:
        self._nonterminal(self._grammar.start)
        while self._undefined:
            nonterminal, template = self._undefined.pop()
            self._productions.define(nonterminal, self._alternatives(template))
        return self._productions

    def _nonterminal(self, template: Expr, features: tuple[tuple[str, str], ...] = ()) -> int:
        key = (id(template), features)
        if key not in self._named:
            self._named[key] = self._productions.declare()
            self._undefined.append((self._named[key], self._unifier.instance(template, dict(features))))
        return self._named[key]

    def _alternatives(self, part: Expr) -> list[Body]:
        match part:
            case Word(text):
                return list(self._grammar.forms(text))
            case Seq(items):
                return [tuple([element for item in items for element in self._body(item)])]
            case Alt(items):
                return [body for item in items for body in self._alternatives(item)]
            case Tag(key, value):
                return [(Mark(key, value),)]
            case RuleRef(_, features):
                return [(self._nonterminal(self._grammar.definition(part), features),)]
            case SlotRef(name):
                return [(Mark(name), self._nonterminal(self._grammar.definition(part)), CLOSE)]
            case Opt(item):
                return [*self._alternatives(item), ()]
            case Repeat(item, minimum):
                once = self._body(item)
                return [(*once * (minimum - 1), self._loop(once))] if minimum else [(self._loop(once),), ()]
        raise TypeError(f"not an expression: {part!r}")

    def _body(self, part: Expr) -> Body:
        return self._productions.either(self._alternatives(part))

    def _loop(self, once: Body) -> int:
        """One or more. Left recursion reduces after each round, so the stack does not grow and the network loops."""
        if once not in self._loops:
            loop = self._loops[once] = self._productions.declare()
            self._productions.define(loop, [once, (loop, *once)])
        return self._loops[once]
