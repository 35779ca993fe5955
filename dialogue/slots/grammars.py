"""Loads the built-in grammars of tasks/grammars, and fits templates to a medium."""

from collections.abc import Callable
from functools import cache
from typing import Literal

from dialogue.base.shipped import TASKS
from dialogue.task.loader import load_rules
from recognizer.grammar.expression import EMPTY, VOID, Alt, Expr, Opt, Repeat, RuleRef, Seq, Tag, choice, sequence

# What a network is for: typed text, key-phrase detection in speech, or the rigid sentence grammar.
Medium = Literal["typed", "spoken", "rigid"]

_ONLY: dict[str, tuple[Medium, ...]] = {"typed": ("typed",), "loose": ("typed", "spoken")}


def builtin(name: str) -> RuleRef:
    """A reference to a built-in rule. No template can spell a name with a space, so a task's rules never clash."""
    return RuleRef(f"built-in {name}")


@cache
def builtin_rules(file: str, medium: Medium) -> dict[str, Expr]:
    """The rules of one file, without the alternatives that `{only=...}` keeps from this medium."""
    return {
        builtin(name).name: _adapt(rule, medium, lambda ref: builtin(ref.name)) for name, rule in _written(file).items()
    }


def for_medium(template: Expr, medium: Medium) -> Expr:
    """A task's template, without the alternatives that `{only=...}` keeps from this medium."""
    return _adapt(template, medium, lambda ref: ref)


@cache
def _written(file: str) -> dict[str, Expr]:
    return dict(load_rules(TASKS / "grammars" / f"{file}.yaml"))


def _adapt(part: Expr, medium: Medium, refer: Callable[[RuleRef], RuleRef]) -> Expr:
    match part:
        case Tag("only", value):
            return EMPTY if medium in _ONLY[value] else VOID
        case RuleRef():
            return refer(part)
        case Seq(items):
            kept = [adapted for item in items if (adapted := _adapt(item, medium, refer)) is not EMPTY]
            return VOID if any(item is VOID for item in kept) else sequence(kept)
        case Alt(items):
            return choice(adapted for item in items if (adapted := _adapt(item, medium, refer)) is not VOID)
        case Opt(item):
            return EMPTY if (adapted := _adapt(item, medium, refer)) is VOID else Opt(adapted)
        case Repeat(item, minimum):
            return Repeat(_adapt(item, medium, refer), minimum)
    return part
