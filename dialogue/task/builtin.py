"""The rules of the built-in grammars in tasks/grammars. They share one set of names."""

from collections.abc import Callable
from functools import cache
from typing import Literal

import yaml

from dialogue.base.shipped import TASKS
from recognizer.grammar.expression import (
    EMPTY,
    VOID,
    Alt,
    Expr,
    Opt,
    Repeat,
    RuleRef,
    Seq,
    Tag,
    choice,
    sequence,
    walk,
)
from recognizer.grammar.template import parse_template

# What a network is for: typed text, key-phrase detection in speech, or the rigid sentence grammar.
Medium = Literal["typed", "spoken", "rigid"]

_ONLY: dict[str, tuple[Medium, ...]] = {"typed": ("typed",), "loose": ("typed", "spoken")}


def builtin(name: str) -> RuleRef:
    """A reference to a built-in rule. No template can spell a name with a space, so a task's rules never clash."""
    return RuleRef(f"built-in {name}")


@cache
def written_rules() -> dict[str, str]:
    """Each rule's template."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every scalar is text, and nothing is constructed
    files = [yaml.load(path.read_bytes(), loader) for path in sorted((TASKS / "grammars").glob("*.yaml"))]
    return {name: template for file in files for name, template in file["rules"].items()}


def builtin_rules(template: Expr, medium: Medium) -> dict[str, Expr]:
    """The built-in rules that a template reaches, without the alternatives that `{only=...}` keeps from a medium."""
    return _reached(template, "built-in ", lambda name: _rule(name, medium))


def borrowed_rules(name: str) -> dict[str, Expr]:
    """A built-in rule for a designer's use, with those that it needs: its words, and none of its meaning."""
    if name not in written_rules():
        return {}
    return {name: (reference := RuleRef(f"borrowed {name}"))} | _reached(reference, "borrowed ", _words_of)


def for_medium(template: Expr, medium: Medium) -> Expr:
    """A template without the alternatives that `{only=...}` keeps from this medium."""
    return _adapt(template, lambda leaf: _in_medium(leaf, medium))


@cache
def _rule(name: str, medium: Medium) -> Expr:
    return _adapt(
        _parsed(name), lambda leaf: builtin(leaf.name) if isinstance(leaf, RuleRef) else _in_medium(leaf, medium)
    )


def _words_of(name: str) -> Expr:
    def plain(leaf: Expr) -> Expr:
        if isinstance(leaf, Tag):
            return leaf if (leaf.key, leaf.value) == ("only", "typed") else EMPTY
        return RuleRef(f"borrowed {leaf.name}") if isinstance(leaf, RuleRef) else leaf

    return _adapt(_parsed(name), plain)


@cache
def _parsed(name: str) -> Expr:
    return parse_template(written_rules()[name])


def _reached(template: Expr, prefix: str, rule: Callable[[str], Expr]) -> dict[str, Expr]:
    found: dict[str, Expr] = {}
    pending = [template]
    while pending:
        for part in walk(pending.pop()):
            if isinstance(part, RuleRef) and part.name.startswith(prefix) and part.name not in found:
                found[part.name] = rule(part.name.removeprefix(prefix))
                pending.append(found[part.name])
    return found


def _in_medium(leaf: Expr, medium: Medium) -> Expr:
    if isinstance(leaf, Tag) and leaf.key == "only":
        return EMPTY if medium in _ONLY[leaf.value] else VOID
    return leaf


def _adapt(part: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The expression with each leaf changed, and without what can then not be said."""
    match part:
        case Seq(items):
            kept = [adapted for item in items if (adapted := _adapt(item, change)) is not EMPTY]
            return VOID if any(item is VOID for item in kept) else sequence(kept)
        case Alt(items):
            kept = [adapted for item in items if (adapted := _adapt(item, change)) is not VOID]
            return choice(kept) if kept else VOID
        case Opt(item):
            return EMPTY if (adapted := _adapt(item, change)) is VOID else Opt(adapted)
        case Repeat(item, minimum):
            return Repeat(_adapt(item, change), minimum)
    return change(part)
