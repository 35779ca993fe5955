"""The HMM-LR search: the predictive LR parser drives the phone HMMs, one phone at a time (Kita 1990, section 4).

A cell is a partial parse with a probability array: the log-probability, for each frame, that its phones end there.
Each round verifies every phone that the parser predicts after each cell, and keeps the best cells (4.3). The parser's
stack is the graph's node, so predictions, triphones and priors are those of the one-pass search.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import Topology
from recognizer.base.kernels import kernel
from recognizer.search import weights
from recognizer.search.graph import Arrays, Graph, link_children, link_roots
from recognizer.search.lattice import Word, best_distinct
from recognizer.search.n_best import N_BEST, Path
from recognizer.search.tree import OPEN

CELLS = 200  # kept in each round
THRESHOLD = 200.0  # acoustic nats below a round's best cell, and below the best end point of one array
DURATION_WEIGHT = 3.0  # acoustic nats for each squared log ratio of a state's duration to its mean
LONGEST_STATE = 64  # frames; a longer stay pays no more than this


class Cell(NamedTuple):
    """`array[i]` is for phones that end before frame `first + i`, the last of them having begun at `begun[i]`."""

    parent: "Cell | None"
    hmm: int  # of its last phone
    text: tuple[str, ...]  # the words that it has finished
    first: int
    array: np.ndarray
    begun: np.ndarray


def search(
    graph: Graph, scores: np.ndarray, width: float = 1.0, duration_control: bool = True
) -> tuple[list[Path], float]:
    """The N best sentences, and the mean number of HMMs computed for a frame. `width` multiplies the beam."""
    return _Search(graph, scores, width, duration_control).run()


def duration_penalties(topology: Topology) -> np.ndarray:
    """[phone, state, frames spent in it], from a log-normal distribution (Kita 1990, 5.2). Pauses may last any time.

    The model comes without its training data, so a state's mean duration is the one that its transitions imply.
    """
    log_means = -topology.moves[:, :, 1:]
    penalties = -DURATION_WEIGHT * (np.log(np.maximum(np.arange(LONGEST_STATE + 1), 1)) - log_means) ** 2
    penalties[topology.context == topology.silence] = 0
    return penalties


class _Search:
    def __init__(self, graph: Graph, scores: np.ndarray, width: float, duration_control: bool) -> None:
        self.graph = graph
        self.scores = scores
        self.cells = max(1, int(min(CELLS * width**2, 1e9)))
        self.threshold = THRESHOLD * width
        self.penalties = duration_penalties(graph.topology) * duration_control
        self.computed = 0  # HMM frames
        self.best: dict[tuple[int, tuple[str, ...]], tuple[int, np.ndarray]] = {}  # arrays by last HMM and words
        self.predictions: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def run(self) -> tuple[list[Path], float]:
        cells = [Cell(None, OPEN, (), 0, np.zeros(1), np.zeros(1, np.int64))]
        accepted: list[Path] = []
        while cells:
            cells = self._ramify(cells, accepted[0].score - self.threshold if accepted else -np.inf)
            accepted = best_distinct([*accepted, *filter(None, map(self._accept, cells))], N_BEST)
        return accepted, self.computed / max(len(self.scores), 1)

    def _ramify(self, cells: list[Cell], floor: float) -> list[Cell]:
        """Steps 2 and 3 of the paper. A new cell's merit is the highest value in its array."""
        graph, moves = self.graph, self.graph.topology.moves
        predicted = [self._predict(cell.hmm) for cell in cells]
        hmms = graph.arrays.hmms
        rated = [
            _rate(self.scores, moves, self.penalties, hmms, *phones, cell.first, cell.array, self.threshold)
            for cell, phones in zip(cells, predicted, strict=True)
        ]
        self.computed += sum(computed for _, computed in rated)
        merits = np.concatenate([merits for merits, _ in rated])
        parents = np.repeat(np.arange(len(cells)), [len(numbers) for numbers, _ in predicted])
        numbers, priors = (np.concatenate(column) for column in zip(*predicted, strict=True))
        floor = max(floor, merits.max(initial=-np.inf) - self.threshold)
        kept: list[Cell] = []
        for i in np.argsort(-merits, kind="stable"):
            if len(kept) == self.cells or merits[i] <= floor:
                break
            parent, number = cells[parents[i]], int(numbers[i])
            first, array, begun = _verify(
                self.scores, moves, self.penalties, hmms, number, parent.first, parent.array + priors[i], self.threshold
            )
            word = graph.unit(hmms["branch"][number]).text if hmms["rights"][number] else ""
            cell = Cell(parent, number, (*parent.text, word) if word else parent.text, first, array, begun)
            if self._is_news(cell):
                kept.append(cell)
        return kept

    def _is_news(self, cell: Cell) -> bool:
        """Clears the end points at which the same words have done as well with other pauses or pronunciations."""
        key = cell.hmm, cell.text
        first, known = self.best.get(key, (cell.first, cell.array[:0]))
        self.best[key] = _outdo(first, known, cell.first, cell.array)
        return bool(cell.array.max() > -np.inf)

    def _predict(self, number: int) -> tuple[np.ndarray, np.ndarray]:
        """The HMMs that may follow one, and the prior of each."""
        if number not in self.predictions:
            pairs = list(self._successors(number))
            numbers = np.array([successor for successor, _ in pairs], np.int64)
            priors = np.array([prior for _, prior in pairs]) + self.graph.arrays.hmms["weight"][numbers]
            self.predictions[number] = numbers, priors
        return self.predictions[number]

    def _successors(self, number: int) -> Iterator[tuple[int, float]]:
        graph, topology = self.graph, self.graph.topology
        if number == OPEN:
            yield from ((root, 0.0) for root in self._roots(0, topology.silence, ~0))
            return
        hmm = graph.arrays.hmms[number]
        branch, rights = int(hmm["branch"]), int(hmm["rights"])
        if rights:
            for node, prior in self._nodes_after(number):
                yield from ((root, prior) for root in self._roots(node, int(topology.context[hmm["phone"]]), rights))
            return
        while graph.arrays.branches["links"][branch] == OPEN:
            if need := _link_children(graph.arrays, topology, branch):
                graph.supply(need)
        run, links = graph.arrays.branches["links"][branch], graph.arrays.links
        yield from ((child, 0.0) for child in links[run + 1 : links[run]].tolist())

    def _nodes_after(self, number: int) -> Iterator[tuple[int, float]]:
        """Where the last HMM of a word leads: on in the sentence, or to its end at a price."""
        arrays = self.graph.arrays
        branch = arrays.hmms["branch"][number]
        target = int(arrays.branches["target"][branch])
        is_pause = not self.graph.unit(branch).text
        if is_pause or arrays.nodes["goes_on"][target]:
            yield target, 0.0
        if not is_pause and (ending := float(arrays.nodes["ending"][target])) > -np.inf:
            yield arrays.end, ending + weights.PHRASE * weights.GRAMMAR_SCALE

    def _roots(self, node: int, left: int, rights: int) -> list[int]:
        graph = self.graph
        while need := _link_roots(graph.arrays, graph.topology, node, left):
            graph.supply(need)
        table, links = graph.arrays.tables[node, left], graph.arrays.links
        phones = [phone for phone in range(graph.topology.unknown + 1) if rights >> phone & 1]
        return [root for phone in phones for root in links[links[table + phone] : links[table + phone + 1]].tolist()]

    def _accept(self, cell: Cell) -> Path | None:
        """Step 5: the cell's sentence, if the parser accepts it and it reaches the end of the speech."""
        arrays, frames = self.graph.arrays, len(self.scores)
        if cell.first + len(cell.array) <= frames or cell.array[-1] == -np.inf:
            return None
        if int(arrays.hmms["rights"][cell.hmm]) >> self.graph.topology.silence & 1:
            for node, prior in self._nodes_after(cell.hmm):
                if node == arrays.end:
                    return Path(float(cell.array[-1]) + prior, self._words(cell))
        return None

    def _words(self, cell: Cell) -> tuple[Word, ...]:
        """Traces an accepted cell back to find the times of its words."""
        graph, topology = self.graph, self.graph.topology
        words = []
        end, right = len(self.scores), topology.silence
        while cell.parent:
            unit, start = graph.unit(graph.arrays.hmms["branch"][cell.hmm]), end
            for _ in unit.phones:
                start, cell = int(cell.begun[start - cell.first]), cell.parent or cell
            left = int(topology.context[graph.arrays.hmms["phone"][cell.hmm]]) if cell.parent else topology.silence
            if unit.text:
                words.append(Word(unit.text, start, end, unit.phones, left, right))
            end, right = start, int(topology.context[unit.phones[0]])
        return tuple(reversed(words))


@kernel
def _verify(
    scores: np.ndarray,
    moves: np.ndarray,
    penalties: np.ndarray,
    hmms: np.ndarray,
    number: int,
    first: int,
    array: np.ndarray,
    threshold: float,
) -> tuple[int, np.ndarray, np.ndarray]:
    """The phone verifier: the array after one more phone, as `Cell.first`, `Cell.array` and `Cell.begun`."""
    senones, phone = hmms[number].senone, hmms[number].phone
    ends, begun = np.empty(len(scores) - first), np.empty(len(scores) - first, np.int64)
    score, start, stayed = np.full(3, -np.inf), np.zeros(3, np.int64), np.zeros(3, np.int64)
    best, count = -np.inf, 0
    for t in range(first, len(scores)):
        arriving, origin = array[count] if count < len(array) else -np.inf, t
        for state in range(3):
            staying, own_start = score[state] + moves[phone, state, 0], start[state]
            leaving = score[state] + moves[phone, state, 1] + penalties[phone, state, stayed[state]]
            if arriving > staying:
                start[state], stayed[state] = origin, 1
            else:
                stayed[state] = min(stayed[state] + 1, LONGEST_STATE)
            score[state] = max(arriving, staying) + scores[t, senones[state]]
            arriving, origin = leaving, own_start
        ends[count], begun[count] = score[2] + moves[phone, 2, 1] + penalties[phone, 2, stayed[2]], start[2]
        best = max(best, ends[count])
        count += 1
        if count >= len(array) and max(score[0], score[1], score[2]) < best - threshold:
            break
    low = 0
    while low < count and ends[low] <= best - threshold:
        low += 1
    while low < count and ends[count - 1] <= best - threshold:
        count -= 1
    return first + 1 + low, ends[low:count].copy(), begun[low:count].copy()


@kernel
def _rate(
    scores: np.ndarray,
    moves: np.ndarray,
    penalties: np.ndarray,
    hmms: np.ndarray,
    numbers: np.ndarray,
    priors: np.ndarray,
    first: int,
    array: np.ndarray,
    threshold: float,
) -> tuple[np.ndarray, int]:
    """The merit of a cell after each of these phones, and the number of frames that their arrays hold."""
    merits, frames = np.full(len(numbers), -np.inf), 0
    for i in range(len(numbers)):
        ends = _verify(scores, moves, penalties, hmms, numbers[i], first, array, threshold)[1]
        frames += len(ends)
        if len(ends):
            merits[i] = ends.max() + priors[i]
    return merits, frames


@kernel
def _outdo(known_first: int, known: np.ndarray, first: int, array: np.ndarray) -> tuple[int, np.ndarray]:
    """Sets `array` to -inf wherever `known` is as good. Returns the better of the two at each frame."""
    low = min(known_first, first)
    best = np.full(max(known_first + len(known), first + len(array)) - low, -np.inf)
    for i in range(len(known)):
        best[known_first - low + i] = known[i]
    for i in range(len(array)):
        if array[i] > best[first - low + i]:
            best[first - low + i] = array[i]
        else:
            array[i] = -np.inf
    return low, best


@kernel
def _link_children(graph: Arrays, topology: Topology, branch: int) -> int:
    return link_children(graph, topology, branch)


@kernel
def _link_roots(graph: Arrays, topology: Topology, node: int, left: int) -> int:
    return link_roots(graph, topology, node, left)
