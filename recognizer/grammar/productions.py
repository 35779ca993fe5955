"""Context-free productions, and the passes that put them in the form that the LR table needs.

A word is a `str` and a nonterminal an `int`. A body also holds marks, which say nothing and carry the meaning.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from itertools import islice, product
from typing import NamedTuple

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError

START = 0
MEANINGS_OF_NOTHING = 8  # kept for one nonterminal; a cycle of tags would give endlessly many


class Mark(NamedTuple):
    """A tag, or with no `value` a slot's edge: `key` is the slot's name where it opens and empty where it closes."""

    key: str
    value: str | None = None


CLOSE = Mark("")
Symbol = str | int
Body = tuple[Symbol | Mark, ...]


class Productions:
    """The bodies of each nonterminal. Nonterminal `START` derives the language."""

    def __init__(self) -> None:
        self.bodies: list[tuple[Body, ...]] = []
        self._shared: dict[tuple[Body, ...], int] = {}
        self._count = 0

    def declare(self) -> int:
        """A new nonterminal, to be defined later."""
        self.bodies.append(())
        return len(self.bodies) - 1

    def define(self, nonterminal: int, bodies: Iterable[Body]) -> None:
        self._count -= len(self.bodies[nonterminal])
        self.bodies[nonterminal] = tuple(dict.fromkeys(bodies))
        self._count += len(self.bodies[nonterminal])
        if self._count > limits.GRAMMAR_PRODUCTIONS:
            raise PhrasewiseError(
                f"the grammar has more than {limits.GRAMMAR_PRODUCTIONS:,} productions",
                hint="shorten its lists, or divide them among subtasks",
            )

    def either(self, bodies: Iterable[Body]) -> Body:
        """One body that stands for any of these. Equal choices share a nonterminal, and so their LR states."""
        choices = tuple(dict.fromkeys(bodies))
        if len(choices) == 1:
            return choices[0]
        if choices not in self._shared:
            self._shared[choices] = self.declare()
            self.define(self._shared[choices], choices)
        return (self._shared[choices],)

    def remove_empty_rules(self) -> list[Body]:
        """Makes every body say at least one word, and returns the meanings of the empty sentence, if it is one.

        An LR parser that reduces empty rules can push for ever on hidden left recursion. Without them, every stack
        entry covers a word.
        """
        empty = self._empty_meanings()
        self._shared.clear()
        for nonterminal, bodies in enumerate(self.bodies[:]):
            self.define(nonterminal, [variant for body in bodies for variant in self._spoken_variants(body, empty)])
        return empty.get(START, [])

    def remove_useless_rules(self) -> None:
        """Drops what derives no sentence or cannot be reached, so that no path of the network is a dead end."""
        productive = self._productive()
        kept: dict[int, tuple[Body, ...]] = {}
        pending = [START]
        while pending:
            if (nonterminal := pending.pop()) not in kept:
                kept[nonterminal] = tuple(b for b in self.bodies[nonterminal] if productive.issuperset(nonterminals(b)))
                pending.extend(symbol for body in kept[nonterminal] for symbol in nonterminals(body))
        self.bodies = [kept.get(nonterminal, ()) for nonterminal in range(len(self.bodies))]

    def _empty_meanings(self) -> dict[int, list[Body]]:
        """For each nonterminal that can say nothing, the strings of marks that it then leaves."""
        wordless = [
            (head, body) for head, bodies in enumerate(self.bodies) for body in bodies if str not in map(type, body)
        ]
        users = defaultdict(list)
        for head, body in wordless:
            for symbol in set(nonterminals(body)):
                users[symbol].append((head, body))
        empty: dict[int, list[Body]] = {}
        pending = deque(wordless)
        while pending:
            head, body = pending.popleft()
            options = [empty.get(part, []) if isinstance(part, int) else [(part,)] for part in body]
            for parts in islice(product(*options), MEANINGS_OF_NOTHING):
                known = empty.setdefault(head, [])
                marks = _bounded(tuple(mark for part in parts for mark in part))
                if marks not in known and len(known) < MEANINGS_OF_NOTHING:
                    known.append(marks)
                    pending.extend(users[head])
        return empty

    def _spoken_variants(self, body: Body, empty: dict[int, list[Body]]) -> list[Body]:
        """The ways to say a body with at least one word.

        The variants so far are folded into one nonterminal before each further symbol. This keeps n optional parts at
        about 3n productions and not 2**n, and lets the LR paths merge as soon as they have passed one.
        """
        if not any(symbol in empty for symbol in nonterminals(body)):
            return [] if all(isinstance(part, Mark) for part in body) else [body]
        spoken: list[Body] = []
        silent: list[Body] = [()]
        for part in body:
            if isinstance(part, Mark):
                spoken = [(*prefix, part) for prefix in spoken]
                silent = [(*prefix, part) for prefix in silent]
                continue
            folded = [self.either(spoken)] if spoken else []
            skips = empty.get(part, []) if isinstance(part, int) else []
            spoken = [(*prefix, part) for prefix in folded + silent]
            spoken += [prefix + marks for prefix in folded for marks in skips]
            silent = list(dict.fromkeys(prefix + marks for prefix in silent for marks in skips))[:MEANINGS_OF_NOTHING]
        return spoken

    def _productive(self) -> set[int]:
        users: dict[int, list[tuple[int, set[int]]]] = defaultdict(list)
        pending = []
        for head, bodies in enumerate(self.bodies):
            for body in bodies:
                missing = set(nonterminals(body))
                for symbol in missing:
                    users[symbol].append((head, missing))
                if not missing:
                    pending.append(head)
        productive = set()
        while pending:
            productive.add(symbol := pending.pop())
            for head, missing in users.pop(symbol, ()):
                missing.remove(symbol)
                if not missing:
                    pending.append(head)
        return productive


def nonterminals(body: Body) -> list[int]:
    return [part for part in body if isinstance(part, int)]


def _bounded(marks: Body) -> Body:
    if len(marks) > limits.TAGS_WITHOUT_WORDS:
        raise PhrasewiseError(
            f"a rule gives more than {limits.TAGS_WITHOUT_WORDS:,} tags without saying a word",
            hint="look for rules that hold only tags and repeat one another",
        )
    return marks
