"""The shared tree-structured stack, and the LR parser's moves on it (Kita 1995, sections 2.2 and 2.3).

Each entry exists once, so two stacks with the same content are the same object: that is LR path merging. Stacks that
ambiguity leaves with the same state on top share that entry too, which then has several parents. A strict tree would
double with every ambiguous word under right recursion.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.table import Production, State, Table


class Entry:
    """The top of a stack. The root has no parents."""

    __slots__ = ("_ancestors", "parents", "state")

    def __init__(self, state: State, parents: frozenset["Entry"]) -> None:
        self.state = state
        self.parents = parents
        self._ancestors: tuple[Collection[Entry], ...] = ((self,), parents)

    def ancestors(self, distance: int) -> Collection["Entry"]:
        while len(self._ancestors) <= distance:
            self._ancestors += (tuple({below for entry in self._ancestors[-1] for below in entry.parents}),)
        return self._ancestors[distance]


class Configuration(NamedTuple):
    """The stacks that can shift once every reduction is done, and whether one of the reductions accepted."""

    tops: frozenset[Entry]
    accepts: bool


Push = tuple[State, Entry]  # a state on top of a stack


class _Outcome(NamedTuple):
    ready: Sequence[Push]
    accepts: bool
    reductions: Sequence[Production]


class SharedStack:
    def __init__(self, table: Table) -> None:
        self.root = Entry(table.initial, frozenset())
        self._entries: dict[tuple[State, frozenset[Entry]], Entry] = {}
        self._outcomes: dict[frozenset[tuple[int, Entry]], _Outcome] = {}
        self._size = 0

    def shift(self, tops: Iterable[Entry], word: str) -> tuple[Configuration, Sequence[Production]]:
        """Shifts a word on each stack that can, then reduces. Also returns the productions that it reduced by."""
        pushes = [(top.state.goto(word), top) for top in tops if word in top.state.moves]
        reductions = [production for state, _ in pushes for production in state.reductions]
        # All the words that end an item of one list uncover the same stacks, so the rest is worked out once for them.
        uncovered = frozenset(pair for push in pushes for pair in _uncover(*push))
        if uncovered not in self._outcomes:
            self._outcomes[uncovered] = _reduce(uncovered)
            self._grow(len(uncovered) + len(self._outcomes[uncovered].ready))
        outcome = self._outcomes[uncovered]
        parents = defaultdict(list)
        for state, parent in (*pushes, *outcome.ready):
            if state.shifts:
                parents[state].append(parent)
        ready = frozenset(self._entry(state, frozenset(below)) for state, below in parents.items())
        return Configuration(ready, outcome.accepts), [*reductions, *outcome.reductions]

    def _entry(self, state: State, parents: frozenset[Entry]) -> Entry:
        entry = self._entries.get((state, parents))
        if entry is None:
            self._grow(len(parents))
            entry = self._entries[state, parents] = Entry(state, parents)
        return entry

    def _grow(self, links: int) -> None:
        self._size += links
        if self._size > limits.NETWORK_STACK_NODES:
            raise PhrasewiseError(
                f"the grammar's network has grown past {limits.NETWORK_STACK_NODES:,} stack nodes",
                hint="write repetition with * or +, not with rules that contain themselves",
            )


def _uncover(state: State, parent: Entry) -> Iterable[tuple[int, Entry]]:
    """For each reduction in a state: its nonterminal, and each stack that is left when its symbols are popped."""
    for production in state.reductions:
        for base in parent.ancestors(production.length - 1):
            yield production.head, base


def _reduce(uncovered: Collection[tuple[int, Entry]]) -> _Outcome:
    """The paper's REDUCE, repeated until nothing is new. No pair is visited twice, which ends cyclic rules."""
    pending, seen = list(uncovered), set(uncovered)
    pushes = []
    accepts = False
    for head, base in pending:
        if head == Table.ACCEPT.head:
            accepts = True
            continue
        state = base.state.goto(head)
        pushes.append((state, base))
        for pair in _uncover(state, base):
            if pair not in seen:
                seen.add(pair)
                pending.append(pair)
    reductions = [production for state in {state for state, _ in pushes} for production in state.reductions]
    return _Outcome([push for push in pushes if push[0].shifts], accepts, reductions)
