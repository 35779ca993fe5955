"""The word network that the LR parser generates on demand (Kita 1995, section 2.3).

A node is the set of stacks that can shift once all reductions are done. The paper's empty transitions are thus gone,
the network is deterministic, and word strings that leave the same stacks meet in one node (section 2.1).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from threading import Lock

from recognizer.grammar.cfg import Grammar, context_free
from recognizer.grammar.parses import Parse, parses_of_nothing, trace_back
from recognizer.grammar.productions import Body
from recognizer.grammar.stack import Configuration, SharedStack
from recognizer.grammar.table import Table


class Network:
    """Nodes are numbered from 0 as they are made, and are kept. Every node lies on the path of some sentence."""

    start = 0

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.productions = context_free(grammar)
        self.table = Table(self.productions.bodies)
        self._stack = SharedStack(self.table)
        self._configurations = [Configuration(frozenset([self._stack.root]), bool(self.productions.empty))]
        self._nodes = {self._configurations[0]: self.start}
        self._arcs: dict[int, Arcs] = {}
        self._reduced: dict[tuple[int, str], Mapping[int, Sequence[Body]]] = {}
        self._growing = Lock()  # dialogues on several threads may share a network

    @cached_property
    def words(self) -> frozenset[str]:
        """Every word of some sentence."""
        parts = (part for bodies in self.productions.bodies for body in bodies for part in body)
        return frozenset(part for part in parts if isinstance(part, str))

    def arcs(self, node: int) -> Mapping[str, int]:
        """The words that may come next, in alphabetical order."""
        if node not in self._arcs:
            with self._growing:
                words = sorted(word for top in self._configurations[node].tops for word in top.state.words)
            self._arcs[node] = Arcs(self._follow, node, words)
        return self._arcs[node]

    def is_final(self, node: int) -> bool:
        return self._configurations[node].accepts

    def accepts(self, words: Iterable[str]) -> bool:
        return self.path(words) is not None

    def parses(self, words: Sequence[str]) -> list[Parse]:
        """The distinct meanings of a word string, up to `MOST_PARSES`; none if it is no sentence."""
        path = self.path(words)
        if path is None:
            return []
        if not words:
            return parses_of_nothing(self.productions.empty)
        return trace_back(words, [self._reductions(node, word) for node, word in zip(path, words, strict=False)])

    def _follow(self, node: int, word: str) -> int:
        with self._growing:
            configuration, _ = self._stack.shift(self._configurations[node].tops, word)
            if configuration not in self._nodes:
                self._nodes[configuration] = len(self._configurations)
                self._configurations.append(configuration)
            return self._nodes[configuration]

    def path(self, words: Iterable[str]) -> list[int] | None:
        """The nodes that a sentence passes, from the start to a final one; None if it is no sentence."""
        path = [self.start]
        for word in words:
            arcs = self.arcs(path[-1])
            if word not in arcs:
                return None
            path.append(arcs[word])
        return path if self.is_final(path[-1]) else None

    def _reductions(self, node: int, word: str) -> Mapping[int, Sequence[Body]]:
        """The bodies reduced on an arc, by nonterminal and in the grammar's order."""
        if (node, word) not in self._reduced:
            with self._growing:
                _, productions = self._stack.shift(self._configurations[node].tops, word)
            reduced: dict[int, list[Body]] = {}
            for production in sorted(set(productions)):
                reduced.setdefault(production.head, []).append(production.body)
            self._reduced[node, word] = reduced
        return self._reduced[node, word]


class Arcs(Mapping[str, int]):
    """The arcs that leave a node. `follow` is asked for a word's target when it is first looked up."""

    def __init__(self, follow: Callable[[int, str], int], node: int, words: Iterable[str]) -> None:
        self._follow = follow
        self._node = node
        self._targets: dict[str, int | None] = dict.fromkeys(words)

    def __getitem__(self, word: str) -> int:
        target = self._targets[word]
        if target is None:
            target = self._targets[word] = self._follow(self._node, word)
        return target

    def __contains__(self, word: object) -> bool:
        return word in self._targets

    def __iter__(self) -> Iterator[str]:
        return iter(self._targets)

    def __len__(self) -> int:
        return len(self._targets)
