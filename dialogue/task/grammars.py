"""The `grammars` section: rules from JSGF and SRGS files."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from dialogue.files import read_text
from dialogue.task.model import Slot, likeness
from dialogue.task.node import Node
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.expression import Expr, RuleRef, Tag, mapped
from recognizer.grammar.imported import VALUE_OF, Imported


def imported_rules(grammars: Node, own: Mapping[str, Node]) -> dict[str, Expr]:
    """A file's root has the name of the file. A private rule keeps its name too, unless anything else has that."""
    rules: dict[str, Expr] = {}
    public: dict[str, Expr] = {}
    roots: dict[str, Expr] = {}
    private: list[tuple[str, Expr]] = []
    for number, item in enumerate(grammars.items()):
        if (path := item.file()) is None:
            continue
        with item.catching():
            grammar, prefix = _import(path), f"grammar {number} "  # no template can spell a name with a space
            rules |= {prefix + name: _prefixed(rule, prefix) for name, rule in grammar.rules.items()}
            roots.setdefault(path.stem, RuleRef(prefix + grammar.root))
            private += [(name, RuleRef(prefix + name)) for name in grammar.rules if name not in grammar.public]
            for name in grammar.public:
                if name in own:
                    own[name].key.fail(f"{path.name} has a rule <{name}> too", "rename one of them")
                elif name in public:
                    item.fail(f"an earlier grammar has a rule <{name}> too", "rename one of them")
                public[name] = RuleRef(prefix + name)
    counts = Counter(name for name, _ in private)
    return rules | {name: rule for name, rule in private if counts[name] == 1} | roots | public


def with_slots(rule: Expr, slots: Mapping[str, Slot]) -> Expr:
    """A constant with no key fills the slot named like its rule, or else the one list that has that value."""

    def keyed(part: Expr) -> Expr:
        if not (isinstance(part, Tag) and part.key.startswith(VALUE_OF)):
            return part
        name = part.key.removeprefix(VALUE_OF)
        candidates = [slots[name]] if name in slots else slots.values()
        found = [(s.name, value) for s in candidates for value in s.values if likeness(value) == likeness(part.value)]
        return Tag(*found[0], part.offset) if len(found) == 1 else replace(part, key=name)

    return mapped(rule, keyed)


def _prefixed(rule: Expr, prefix: str) -> Expr:
    return mapped(rule, lambda part: replace(part, name=prefix + part.name) if isinstance(part, RuleRef) else part)


def _import(path: Path) -> Imported:
    from recognizer.grammar.jsgf import read_jsgf
    from recognizer.grammar.srgs import read_srgs

    text = read_text(path, limits.TASK_FILE_BYTES)
    start = text.lstrip()[:5].upper()
    if start == "#ABNF" or (start.startswith("<") and path.suffix.lower() not in (".jsgf", ".gram")):
        return read_srgs(text, str(path))
    if start == "#JSGF" or path.suffix.lower() in (".jsgf", ".gram"):
        return read_jsgf(text, str(path))
    raise PhrasewiseError(f"{path} is neither JSGF nor SRGS", hint="it must start with #JSGF, #ABNF or <")
