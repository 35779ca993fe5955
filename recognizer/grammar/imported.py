"""What the JSGF and SRGS readers share: the rules read so far, their checks, and errors with a place."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place
from recognizer.grammar.expression import EMPTY, VOID, Expr, Opt, Repeat, RuleRef, Tag, choice, mapped, sequence
from recognizer.grammar.tags import statements

SPECIAL_RULES: Mapping[str, Expr] = {"NULL": EMPTY, "VOID": VOID}
VALUE_OF = "(value of) "  # with a rule's name, the key of a constant that the grammar gives no key

_COUNT = re.compile(r"\s*([0-9]{1,9})\s*(?:(-)\s*([0-9]{0,9})\s*)?")


class Imported(NamedTuple):
    """The rules of a file, and the name of its main one."""

    rules: Mapping[str, Expr]
    root: str
    public: Sequence[str]


class RuleFile:
    """A grammar file that is being read. Every `offset` counts characters of its text."""

    def __init__(self, text: str, file: str) -> None:
        self.text = text
        self._file = file
        self._rules: dict[str, Expr] = {}
        self._repeated: dict[str, Expr] = {}
        self._references: list[RuleRef] = []
        self._public: list[str] = []
        self._handed_on: list[tuple[str, str | None]] = []  # in the rule that is being read: a rule, and to which key
        self._takers: dict[str, tuple[str, str | None]] = {}  # for each such rule: the rule that takes it, and the key
        self.root: RuleRef | None = None

    def error(self, cause: str, offset: int, hint: str | None = None) -> PhrasewiseError:
        first = self.text.rfind("\n", 0, offset) + 1
        source = self.text[first:].partition("\n")[0]
        place = Place(self._file, self.text.count("\n", 0, offset) + 1, offset - first + 1, source)
        return PhrasewiseError(cause, place, hint)

    def unsupported(self, part: str, offset: int, hint: str = "remove it") -> PhrasewiseError:
        return self.error(f"{part} is not supported", offset, hint)

    def external(self, part: str, offset: int) -> PhrasewiseError:
        return self.unsupported(part, offset, "copy the rules that it needs into this file")

    def check_depth(self, depth: int, offset: int) -> None:
        if depth > limits.TEMPLATE_DEPTH:
            raise self.error(f"parts are nested more than {limits.TEMPLATE_DEPTH} deep", offset, "move one into a rule")

    def check_language(self, language: str, offset: int) -> None:
        if not re.match(r"en\b", language.replace("_", "-"), re.IGNORECASE):
            raise self.unsupported(f"language '{language}'", offset, "the recognizer knows only English")

    def check_mode(self, mode: str, offset: int) -> None:
        if mode != "voice":
            raise self.unsupported(f"mode '{mode}'", offset, "use a voice grammar")

    def define(self, name: str, body: Expr, public: bool, offset: int) -> None:
        if name in self._rules or name in SPECIAL_RULES:
            raise self.error(f"the rule '{name}' is already defined", offset, "rename it")
        self._rules[name] = body
        while self._handed_on:
            rule, key = self._handed_on.pop()
            if key and self._takers.get(rule, ("", None))[1] not in (None, key):
                hint = "give each key a rule of its own"
                raise self.unsupported(f"handing the value of '{rule}' on to two keys", offset, hint)
            self._takers[rule] = name, key
        if public:
            self._public.append(name)

    def reference(self, name: str, offset: int) -> Expr:
        if name == "GARBAGE":
            raise self.unsupported("GARBAGE", offset, "remove it: key-phrases are found amid any other speech")
        if name in SPECIAL_RULES:
            return SPECIAL_RULES[name]
        self._references.append(RuleRef(name, offset=offset))
        return self._references[-1]

    def tag(self, content: str, offset: int) -> Expr:
        found = statements(content)
        if found is None:
            part = f"the semantic tag '{' '.join(content.split())[:40]}'"
            raise self.unsupported(part, offset, 'scripts are not run: give a constant, as in out="tea" or drink=tea')
        for key, constant, rule in found:
            if constant is None and (rule or self._references):
                self._handed_on.append((rule or self._references[-1].name, key))
        own = f"{VALUE_OF}{len(self._rules)}"  # the rule is named when it has been read
        return sequence(Tag(key or own, constant, offset) for key, constant, _ in found if constant is not None)

    def counted(self, item: Expr, count: str, offset: int) -> Expr:
        """SRGS repetition: `count` is `n`, `m-n` or `m-`."""
        match = _COUNT.fullmatch(count)
        if not match or int(match[1]) > int(match[3] or match[1]):
            raise self.error(f"cannot read the repeat count '{count}'", offset, "write n, m-n or m-, with m up to n")
        least, most = int(match[1]), int(match[3] or match[1])
        if most > limits.REPEAT_COUNT:
            raise self.error(f"a repeat count is over {limits.REPEAT_COUNT}", offset, "leave it open: 1-")
        # The copies refer to one rule, so that counts inside counts add up and do not multiply.
        once = RuleRef(f"{self._file} repeat {len(self._repeated) + 1}")
        self._repeated[once.name] = item
        if match[2] and not match[3]:
            return Repeat(once, least)
        return sequence([once] * least + [Opt(once)] * (most - least))

    def finish(self) -> Imported:
        """The root is the declared one, or else any public rule, or else the first rule."""
        if not self._rules:
            raise self.error("the grammar has no rules", 0)
        for reference in [*self._references, *filter(None, [self.root])]:
            if reference.name not in self._rules:
                close = get_close_matches(reference.name, self._rules, 1)
                hint = f"did you mean '{close[0]}'?" if close else "define it in this file"
                raise self.error(f"there is no rule named '{reference.name}'", reference.offset, hint)
        roots = [self.root.name] if self.root else self._public or list(self._rules)[:1]
        keys = {f"{VALUE_OF}{number}": self._key_of(name) for number, name in enumerate(self._rules)}

        def keyed(part: Expr) -> Expr:
            return replace(part, key=keys.get(part.key, part.key)) if isinstance(part, Tag) else part

        rules = {name: mapped(body, keyed) for name, body in (self._rules | self._repeated).items()}
        if len(roots) > 1:
            rules[root := f"{self._file} root"] = choice(map(RuleRef, roots))
            return Imported(rules, root, self._public)
        return Imported(rules, roots[0], self._public)

    def _key_of(self, rule: str) -> str:
        """The key that a rule's value is handed on to, or else the last rule that takes it as its own."""
        seen = set()
        while rule not in seen and rule in self._takers:
            seen.add(rule)
            rule, key = self._takers[rule]
            if key:
                return key
        return f"{VALUE_OF}{rule}"
