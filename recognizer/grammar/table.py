"""The generalized LR(0) table (Kita 1990, section 2), whose item sets are made when first needed (Moore et al. 1989).

No conflict is resolved: a state may shift and also reduce by any number of productions. The table has no look-ahead,
because the recognizer asks it which words may come next.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from recognizer.grammar.productions import START, Body, Mark, Symbol


class Production(NamedTuple):
    head: int
    rank: int  # among its head's productions
    length: int  # in symbols: what a reduction pops
    body: Body


class State:
    """An item set. An item is an index into `Table.after_dot`, and moving its dot adds one."""

    def __init__(self, table: "Table", kernel: tuple[int, ...]) -> None:
        self._table = table
        self._kernel = kernel
        self._successors: dict[Symbol, State] = {}
        self.reductions = [after for item in kernel if isinstance(after := table.after_dot[item], Production)]
        self.shifts = len(self.reductions) < len(kernel)

    @cached_property
    def moves(self) -> Mapping[Symbol, Sequence[int]]:
        """For each symbol that may come next, the kernel of the state after it."""
        moves: dict[Symbol, tuple[int, ...]] = {}
        for item in self._kernel:
            if not isinstance(symbol := self._table.after_dot[item], Production):
                moves[symbol] = (*moves.get(symbol, ()), item + 1)
        predicted = [symbol for symbol in moves if isinstance(symbol, int)]
        for nonterminal in predicted:
            for symbol, items in self._table.openings(nonterminal).items():
                if symbol in moves:
                    moves[symbol] += items
                else:
                    moves[symbol] = items
                    if isinstance(symbol, int):
                        predicted.append(symbol)
        return moves

    @cached_property
    def words(self) -> Sequence[str]:
        return [symbol for symbol in self.moves if isinstance(symbol, str)]

    def goto(self, symbol: Symbol) -> "State":
        """The state after a shift of a word, or after a reduction to a nonterminal."""
        successor = self._successors.get(symbol)
        if successor is None:
            successor = self._successors[symbol] = self._table.state(tuple(sorted(self.moves[symbol])))
        return successor


class Table:
    """A reduction by `ACCEPT` is the table's accept action."""

    ACCEPT = Production(-1, 0, 1, (START,))

    def __init__(self, bodies: Sequence[Sequence[Body]]) -> None:
        self._bodies = bodies
        self._states: dict[tuple[int, ...], State] = {}
        self._openings: dict[int, Mapping[Symbol, tuple[int, ...]]] = {}
        # Each production's symbols and then the production itself, which is what follows the dot of a complete item.
        self.after_dot: list[Symbol | Production] = [START, self.ACCEPT]
        self.initial = self.state((0,))

    def state(self, kernel: tuple[int, ...]) -> State:
        if kernel not in self._states:
            self._states[kernel] = State(self, kernel)
        return self._states[kernel]

    def openings(self, nonterminal: int) -> Mapping[Symbol, tuple[int, ...]]:
        """The items of a nonterminal's productions with the dot after their first symbol, by that symbol."""
        if nonterminal not in self._openings:
            openings = defaultdict(list)
            for rank, body in enumerate(self._bodies[nonterminal]):
                symbols = [part for part in body if not isinstance(part, Mark)]
                openings[symbols[0]].append(len(self.after_dot) + 1)
                self.after_dot += [*symbols, Production(nonterminal, rank, len(symbols), body)]
            self._openings[nonterminal] = {symbol: tuple(items) for symbol, items in openings.items()}
        return self._openings[nonterminal]
