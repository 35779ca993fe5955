"""A network with gaps, and small networks that fill them. This is the idea of Kaldi's `GrammarFst`.

The large outer network is built once, with a placeholder word for each gap. Filling the gaps builds nothing ahead:
a node is the set of places that a word string reaches, and is made when an arc first leads to it.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice, product
from threading import Lock
from typing import NamedTuple

from recognizer.grammar.network import Arcs, Network
from recognizer.grammar.parses import MOST_PARSES, Parse, Span, Tags


class _Place(NamedTuple):
    """A node of the outer network; or one inside a gap, with the outer node that comes after that gap."""

    outer: int
    gap: str = ""
    inner: int = 0


class _Part(NamedTuple):
    """One word of the outer network, and the number of the spoken word that follows it."""

    word: str
    end: int
    meanings: Sequence[Tags] = ((),)


class SplicedNetwork:
    """`fillings` has a network for each placeholder. Its tags go to the slot in which the placeholder stands."""

    start = 0

    def __init__(self, outer: Network, fillings: Mapping[str, Network]) -> None:
        self._outer, self._fillings = outer, fillings
        self._places = [frozenset(self._at(outer.start))]
        self._nodes = {self._places[0]: self.start}
        self._arcs: dict[int, Arcs] = {}
        self._growing = Lock()

    @cached_property
    def words(self) -> frozenset[str]:
        return self._outer.words.difference(self._fillings).union(*(each.words for each in self._fillings.values()))

    def arcs(self, node: int) -> Mapping[str, int]:
        """The words that may come next, in alphabetical order."""
        if node not in self._arcs:
            words = set[str]().union(*map(self._arcs_at, self._places[node])).difference(self._fillings)
            self._arcs[node] = Arcs(self._follow, node, sorted(words))
        return self._arcs[node]

    def is_final(self, node: int) -> bool:
        return any(not place.gap and self._outer.is_final(place.outer) for place in self._places[node])

    def accepts(self, words: Iterable[str]) -> bool:
        node = self.start
        for word in words:
            if word not in self.arcs(node):
                return False
            node = self.arcs(node)[word]
        return self.is_final(node)

    def parses(self, words: Sequence[str]) -> list[Parse]:
        cuts = islice(self._cuts(words, 0, self._outer.start), MOST_PARSES)
        return list(dict.fromkeys(islice((parse for cut in cuts for parse in self._filled(cut)), MOST_PARSES)))

    def _at(self, outer: int) -> Iterator[_Place]:
        """An outer node, and the start of each gap that leaves it."""
        arcs = self._outer.arcs(outer)
        yield _Place(outer)
        yield from (_Place(arcs[gap], gap, each.start) for gap, each in self._fillings.items() if gap in arcs)

    def _arcs_at(self, place: _Place) -> Mapping[str, int]:
        return self._fillings[place.gap].arcs(place.inner) if place.gap else self._outer.arcs(place.outer)

    def _follow(self, node: int, word: str) -> int:
        reached: set[_Place] = set()
        for place in self._places[node]:
            if word not in (arcs := self._arcs_at(place)):
                continue
            if not place.gap:
                reached.update(self._at(arcs[word]))
                continue
            filling, inner = self._fillings[place.gap], arcs[word]
            if filling.arcs(inner):
                reached.add(place._replace(inner=inner))
            if filling.is_final(inner):
                reached.update(self._at(place.outer))
        with self._growing:
            if (places := frozenset(reached)) not in self._nodes:
                self._nodes[places] = len(self._places)
                self._places.append(places)
            return self._nodes[places]

    def _cuts(self, words: Sequence[str], first: int, node: int) -> Iterator[tuple[_Part, ...]]:
        """The ways to read the words from `first` on as the rest of an outer sentence."""
        if first == len(words):
            if self._outer.is_final(node):
                yield ()
            return
        arcs = self._outer.arcs(node)
        for part in self._parts(words, first, arcs):
            yield from ((part, *rest) for rest in self._cuts(words, part.end, arcs[part.word]))

    def _parts(self, words: Sequence[str], first: int, arcs: Mapping[str, int]) -> Iterator[_Part]:
        if words[first] in arcs:
            yield _Part(words[first], first + 1)
        for gap, filling in self._fillings.items():
            for end in range(first + 1, len(words) + 1):
                if gap in arcs and (parses := filling.parses(words[first:end])):
                    yield _Part(gap, end, [parse.tags for parse in parses])

    def _filled(self, cut: Sequence[_Part]) -> Iterator[Parse]:
        starts = [0, *(part.end for part in cut)]
        for parse in self._outer.parses([part.word for part in cut]):
            for meanings in product(*(part.meanings for part in cut)):
                spans = (
                    Span(slot, starts[first], starts[end], sum(meanings[first:end], tags))
                    for slot, first, end, tags in parse.spans
                )
                yield Parse(tuple(spans), parse.tags)


AnyNetwork = Network | SplicedNetwork
