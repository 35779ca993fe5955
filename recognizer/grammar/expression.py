"""The tree of a template. Templates, imported grammars and value lists all become these."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Word:
    """Literal text, never syntax. It may be several words; `Grammar.spell` says how it is spoken."""

    text: str


@dataclass(frozen=True)
class Seq:
    """The items in order. With none, it is the empty string."""

    items: tuple["Expr", ...]


@dataclass(frozen=True)
class Alt:
    """Any one of the items. With none, it cannot be said."""

    items: tuple["Expr", ...]


@dataclass(frozen=True)
class Opt:
    item: "Expr"


@dataclass(frozen=True)
class Repeat:
    """The item `minimum` times or more."""

    item: "Expr"
    minimum: int


@dataclass(frozen=True)
class RuleRef:
    """`<name feature=value ...>`. A value that starts with `?` is a variable. `offset` is its place in the template."""

    name: str
    features: tuple[tuple[str, str], ...] = ()
    offset: int = field(default=0, compare=False)


@dataclass(frozen=True)
class SlotRef:
    name: str
    offset: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Tag:
    """`{key=value}`: says nothing, and becomes part of the meaning."""

    key: str
    value: str
    offset: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Feature:
    """`<name=value>`: says nothing, and gives the rule in which it stands that feature."""

    name: str
    value: str


Expr = Word | Seq | Alt | Opt | Repeat | RuleRef | SlotRef | Tag | Feature

EMPTY = Seq(())
VOID = Alt(())


def sequence(items: Iterable[Expr]) -> Expr:
    """A `Seq`, or the item itself if there is only one."""
    found = tuple(items)
    return found[0] if len(found) == 1 else Seq(found)


def choice(items: Iterable[Expr]) -> Expr:
    """An `Alt`, or the item itself if there is only one."""
    found = tuple(items)
    return found[0] if len(found) == 1 else Alt(found)


def walk(expression: Expr) -> Iterator[Expr]:
    """The expression and all its parts, in written order. References are not followed."""
    pending = [expression]
    while pending:
        part = pending.pop()
        yield part
        if isinstance(part, Seq | Alt):
            pending.extend(reversed(part.items))
        elif isinstance(part, Opt | Repeat):
            pending.append(part.item)


def mapped(expression: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The expression with each word, reference, tag and feature changed."""
    if isinstance(expression, Seq | Alt):
        return type(expression)(tuple(mapped(item, change) for item in expression.items))
    if isinstance(expression, Opt | Repeat):
        return replace(expression, item=mapped(expression.item, change))
    return change(expression)
