"""Writes a grammar as JSGF, so that the peer decodes the same language. Tags, which say nothing, are left out."""

from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt, Expr, Opt, Repeat, RuleRef, Seq, SlotRef, Word
from recognizer.grammar.unification import Unifier

NULL, VOID = "<NULL>", "<VOID>"


def to_jsgf(grammar: Grammar) -> str:
    """The public rule is `<r0>`. Words are in their spoken forms, and features are already applied."""
    unifier = Unifier(grammar.templates())
    rules = [unifier.instance(grammar.start, {})]
    numbers: dict[tuple[int, tuple[tuple[str, str], ...]], int] = {}
    void: set[int] = set()

    def written(part: Expr) -> str:
        match part:
            case Word(text):
                return _either([" ".join(form) or NULL for form in grammar.forms(text)])
            case Seq(items):
                parts = [each for each in map(written, items) if each != NULL]
                return VOID if VOID in parts else " ".join(parts) or NULL
            case Alt(items):
                return _either(list(map(written, items)))
            case Opt(item):
                return _either([written(item), NULL])
            case Repeat(item, minimum):
                once = written(item)
                more = once if once in (NULL, VOID) else " ".join([*[once] * (minimum - 1), f"({once})+"])
                return more if minimum else _either([more, NULL])
            case RuleRef() | SlotRef():
                template, features = grammar.definition(part), part.features if isinstance(part, RuleRef) else ()
                if (id(template), features) not in numbers:
                    numbers[id(template), features] = len(rules)
                    rules.append(unifier.instance(template, dict(features)))
                number = numbers[id(template), features]
                return VOID if number in void else f"<r{number}>"
        return NULL

    # PocketSphinx hears nothing at all in a grammar that holds <VOID>, so rules that cannot be said are taken out.
    while True:
        bodies = list(map(written, rules))
        found = {number for number, body in enumerate(bodies) if body == VOID}
        if found == void:
            break
        void = found
    lines = [f"<r{number}> = {body};" for number, body in enumerate(bodies) if number == 0 or number not in void]
    return "#JSGF V1.0;\ngrammar task;\npublic " + "\n".join(lines) + "\n"


def _either(choices: list[str]) -> str:
    said = [each for each in dict.fromkeys(choices) if each not in (NULL, VOID)]
    if not said:
        return NULL if NULL in choices else VOID
    if NULL in choices:
        return f"[{' | '.join(said)}]"
    return said[0] if len(said) == 1 else f"({' | '.join(said)})"
