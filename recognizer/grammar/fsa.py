"""The finite-state approximation of an LR table (Kita 1995, section 4.1).

The stack is forgotten: a reduction to X becomes an empty transition to every state that is entered by X, whatever
lay below. The automaton accepts all of the grammar's sentences, and others that leave a rule by the wrong door.
"""

from collections import defaultdict
from collections.abc import Mapping

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.network import Arcs, Network
from recognizer.grammar.table import State, Table


class Approximation:
    """A word network like the one that it approximates. A node is a set of LR states, made when first reached."""

    start = 0

    def __init__(self, network: Network) -> None:
        table = Table(network.productions.bodies)
        self._entered_by = _goto_targets(table)
        self._subsets = [(frozenset([table.initial]), network.is_final(network.start))]
        self._nodes = {self._subsets[0]: self.start}
        self._arcs: dict[int, Arcs] = {}

    def arcs(self, node: int) -> Mapping[str, int]:
        if node not in self._arcs:
            words = sorted(word for state in self._subsets[node][0] for word in state.words)
            self._arcs[node] = Arcs(self._follow, node, words)
        return self._arcs[node]

    def is_final(self, node: int) -> bool:
        return self._subsets[node][1]

    def _follow(self, node: int, word: str) -> int:
        """Shifts the word, and takes every empty transition after it."""
        states = [state.goto(word) for state in self._subsets[node][0] if word in state.moves]
        reduced = set()
        for state in states:
            for production in state.reductions:
                if production.head not in reduced:
                    reduced.add(production.head)
                    states += self._entered_by[production.head]
        subset = frozenset(state for state in states if state.shifts), Table.ACCEPT.head in reduced
        if subset not in self._nodes:
            self._nodes[subset] = len(self._subsets)
            self._subsets.append(subset)
        return self._nodes[subset]


def _goto_targets(table: Table) -> Mapping[int, set[State]]:
    """Makes the whole canonical collection of item sets, and lists by nonterminal the states that it enters."""
    targets = defaultdict(set)
    states, seen = [table.initial], {table.initial}
    for state in states:
        for symbol in state.moves:
            successor = state.goto(symbol)
            if isinstance(symbol, int):
                targets[symbol].add(successor)
            if successor not in seen:
                seen.add(successor)
                states.append(successor)
        if len(states) > limits.GRAMMAR_PRODUCTIONS:
            raise PhrasewiseError(
                f"the grammar's LR table has more than {limits.GRAMMAR_PRODUCTIONS:,} states",
                hint="use a method other than fsa, which alone needs the whole table",
            )
    return targets
