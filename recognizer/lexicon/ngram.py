"""A back-off n-gram model over at most 256 symbols, stored as a trie of bytes so that it loads without parsing."""

import json
import zipfile
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from recognizer.base.errors import PhrasewiseError, Place

DATA = Path(__file__).with_name("data")
FORMAT_VERSION = 1
BOUNDARY = 0  # the symbol before and after every sequence
ROOT = 0  # the node of the empty history
NATS_PER_COST = 0.125  # a cost is a negative log probability in these units, to fit a byte


class Trie(NamedTuple):
    """One byte a node in each array. A node is an n-gram; they are ordered by length, then by their symbols.

    With each n-gram, the trie holds the n-grams that lack its first or its last symbol.
    """

    symbol: bytes  # the last of the n-gram
    cost: bytes  # of that symbol after the others
    backoff: bytes  # the cost of forgetting the n-gram's first symbol when it is the history
    children: bytes  # how many n-grams extend it by one symbol


class NGram:
    """`names[i]` is what symbol i stands for. A history is the node of its longest known suffix."""

    def __init__(self, names: Sequence[str], trie: Trie) -> None:
        self.names = names
        self._trie = trie
        self._first_child = array("I", accumulate(trie.children, initial=1))
        self._suffixes = dict.fromkeys(range(1, self._first_child[1]), ROOT)
        self.start = self._child(ROOT, BOUNDARY)

    @classmethod
    def load(cls, path: Path) -> "NGram":
        try:
            with zipfile.ZipFile(path) as archive:
                header = json.loads(archive.read("header.json"))
                if header["version"] != FORMAT_VERSION:
                    raise ValueError(f"it has format version {header['version']}, not {FORMAT_VERSION}")
                return cls(header["names"], Trie(*map(archive.read, Trie._fields)))
        except (OSError, KeyError, ValueError, zipfile.BadZipFile) as error:
            raise PhrasewiseError(
                f"cannot load the model: {error}", Place(str(path)), "reinstall phrasewise"
            ) from error

    def save(self, path: Path) -> None:
        header = json.dumps({"version": FORMAT_VERSION, "names": self.names}).encode()
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in {"header.json": header, **self._trie._asdict()}.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 9)  # no date: fits are repeatable

    def successors(self, history: int, symbols: range, most: float = float("inf")) -> Iterator[tuple[int, int, int]]:
        """(symbol, its cost, the history after it) for each of `symbols` that costs no more than `most`."""
        symbol_of, cost_of, backoff_of, _ = self._trie
        seen = set()
        backoff = 0
        while backoff <= most:
            end = self._first_child[history + 1]
            node = bisect_left(symbol_of, symbols.start, self._first_child[history], end)
            while node < end and (symbol := symbol_of[node]) < symbols.stop:
                if symbol not in seen:
                    seen.add(symbol)
                    if (cost := backoff + cost_of[node]) <= most:
                        yield symbol, cost, node
                node += 1
            if history == ROOT or len(seen) == len(symbols):
                return
            backoff += backoff_of[history]
            history = self._suffix(history)

    def step(self, history: int, symbol: int) -> tuple[int, int]:
        """The cost of `symbol` after `history`, and the history after it."""
        return next(self.successors(history, range(symbol, symbol + 1)))[1:]

    def _child(self, node: int, symbol: int) -> int:
        return self._trie.symbol.index(symbol, self._first_child[node], self._first_child[node + 1])

    def _suffix(self, node: int) -> int:
        """The node of the same n-gram without its first symbol."""
        if node not in self._suffixes:
            parent = bisect_right(self._first_child, node) - 1
            self._suffixes[node] = self._child(self._suffix(parent), self._trie.symbol[node])
        return self._suffixes[node]
