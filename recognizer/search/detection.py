"""The backward pass, which turns the trellis into a lattice of phrase candidates (Kawahara 1998, III-B).

The forward scores are an exact heuristic, so a stack search from the end of the utterance meets the candidates in the
order of their best complete paths. A hypothesis that reaches a merging state where an earlier one has been gives up
its phrase and is dropped, since it could only repeat what that one finds.
"""

import heapq
from typing import NamedTuple

import numpy as np

from recognizer.base.kernels import lean_kernel
from recognizer.search import weights
from recognizer.search.graph import Graph, bit
from recognizer.search.lattice import Candidate, PhraseLattice, Word
from recognizer.search.one_pass import Trellis
from recognizer.search.tree import OPEN

LATTICE_BEAM = 9.0  # nats of prior below the best path
EXTENSIONS_PER_FRAME = 4
CANDIDATES_PER_FRAME = 0.4
LEAST_SHORTFALL = 2.0  # acoustic nats, of a word end that lost in the forward pass only through its context


class WordGraph(NamedTuple):
    """The part of the trellis near the best path. A vertex is a word end and the phone after it; 0 is the last."""

    vertices: list[list[int]]  # word end, following phone
    edges: list[list[int]]  # target vertex, source vertex, word end
    shortfalls: list[float]  # of each edge against the best one into its target


def word_graph(graph: Graph, trellis: Trellis, beam: float) -> WordGraph | None:
    """The graph of words, or None if no complete path survived. `beam` is in acoustic nats."""
    ends, silence = trellis.ends, graph.topology.silence
    last = np.flatnonzero(ends["frame"] == trellis.frames)
    last = last[(ends["node"][last] == graph.arrays.end) & (ends["rights"][last] & np.uint64(1 << silence) > 0)]
    if not len(last) or not trellis.frames:
        return None
    final = int(last[ends["score"][last].argmax()])
    vertices, edges, shortfalls = _prune(ends, graph.arrays.branches, final, silence, beam, LEAST_SHORTFALL)
    return WordGraph(vertices.tolist(), edges.tolist(), shortfalls.tolist())


def detect(graph: Graph, trellis: Trellis, sink: np.ndarray | None, beam: float = LATTICE_BEAM) -> PhraseLattice:
    """`sink[t]` is the acoustic sink's score of the first t frames, where a phrase may be skipped at that price."""
    scale = weights.GRAMMAR_SCALE
    words = word_graph(graph, trellis, beam * scale)
    if words is None:
        return PhraseLattice([], 1)
    at = trellis.ends[[end for end, _ in words.vertices]]
    frames, forward = at["frame"].tolist(), at["score"].tolist()
    merging = np.isin(at["node"], (0, graph.arrays.end)).tolist()
    lefts, branches = at["phone"].tolist(), trellis.ends["branch"]
    arriving: list[list[tuple[float, int, int]]] = [[] for _ in frames]
    for (target, source, end), shortfall in zip(words.edges, words.shortfalls, strict=True):
        arriving[target].append((shortfall, source, end))

    found: list[tuple[int, int, tuple[Word, ...], float]] = []
    # shortfall of the whole path, newest first among equals, vertex, the phrase's end, its shortfall and words so far
    stack: list[tuple[float, int, int, int, float, tuple[Word, ...]]] = [(0.0, 0, 0, 0, 0.0, ())]
    seen: set[tuple[int, int, tuple[str, ...]]] = set()
    marked = {0}
    pushed, level = 0, 0.0
    budget = trellis.frames + 200
    while stack:
        total, _, vertex, finish, own, phrase = heapq.heappop(stack)
        spent = len(seen) > EXTENSIONS_PER_FRAME * budget or len(found) > CANDIDATES_PER_FRAME * budget
        if total > level and spent:
            break
        level = total
        if (state := (vertex, finish, tuple(word.text for word in phrase))) in seen:
            continue
        seen.add(state)
        if merging[vertex] and vertex != finish:
            found.append((vertex, finish, phrase, own))
            if vertex in marked:
                continue
            marked.add(vertex)
            finish, own, phrase = vertex, 0.0, ()
        for shortfall, source, end in arriving[vertex]:
            if total + shortfall <= beam * scale:
                unit = graph.unit(branches[end])
                context = lefts[source], words.vertices[vertex][1]
                word = (Word(unit.text, frames[source], frames[vertex], unit.phones, *context),) if unit.text else ()
                pushed -= 1
                heapq.heappush(stack, (total + shortfall, pushed, source, finish, own + shortfall, word + phrase))

    number = {vertex: n for n, vertex in enumerate(sorted(marked, key=lambda vertex: frames[vertex]))}
    number.update({vertex: 0 for vertex in marked if frames[vertex] == 0})
    candidates = []
    for source, target, phrase, shortfall in found:
        best = forward[target] - forward[source]
        skip = None
        if phrase and sink is not None:
            skip = weights.skip_score(float(sink[frames[target]] - sink[frames[source]]), best)
        candidates.append(Candidate(number[source], number[target], phrase, (best - shortfall) / scale, skip))
    return PhraseLattice(candidates, number[0])


def _prune(
    ends: np.ndarray, branches: np.ndarray, final: int, silence: int, beam: float, least_shortfall: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Walk the trellis backwards and keep the word ends on paths within `beam` of the best."""
    room = len(ends) + 4096
    kept = np.empty((room + 1, 2), np.int64), np.empty((4 * room, 3), np.int64), np.empty(4 * room)
    lists = np.full(ends[final]["frame"] + 1, OPEN), np.full(room + 1, OPEN)  # of each frame's vertices
    vertices, edges = _walk_back(ends, branches, final, silence, beam, least_shortfall, kept, lists, np.zeros(room + 1))
    return kept[0][:vertices], kept[1][:edges], kept[2][:edges]


@lean_kernel
def _walk_back(
    ends: np.ndarray,
    branches: np.ndarray,
    final: int,
    silence: int,
    beam: float,
    least_shortfall: float,
    kept: tuple[np.ndarray, np.ndarray, np.ndarray],
    lists: tuple[np.ndarray, np.ndarray],
    slack: np.ndarray,
) -> tuple[int, int]:
    (vertices, edges, shortfalls), (newest, older), room = kept, lists, len(slack) - 1
    vertices[0, 0], vertices[0, 1], newest[ends[final].frame] = final, silence, 0
    n_vertices, n_edges = 1, 0
    for number in range(len(ends) - 1, 0, -1):
        end = ends[number]
        target = newest[end.frame]
        while target != OPEN:
            chosen = ends[vertices[target, 0]]
            is_chosen = number == vertices[target, 0]
            shortfall = 0.0 if is_chosen else max(chosen.score - end.score, least_shortfall)
            fits = chosen.node == end.node and end.rights & bit(vertices[target, 1])
            has_room = n_vertices < room // 2 and n_edges < 3 * room
            if fits and slack[target] + shortfall <= beam and (has_room or (is_chosen and slack[target] == 0)):
                frame, phone = ends[end.previous].frame, branches[end.branch].first_phone
                source = newest[frame]
                while source != OPEN and not (vertices[source, 0] == end.previous and vertices[source, 1] == phone):
                    source = older[source]
                if source == OPEN:
                    source, n_vertices = n_vertices, n_vertices + 1
                    vertices[source, 0], vertices[source, 1], slack[source] = end.previous, phone, np.inf
                    older[source], newest[frame] = newest[frame], source
                slack[source] = min(slack[source], slack[target] + shortfall)
                edges[n_edges, 0], edges[n_edges, 1], edges[n_edges, 2] = target, source, number
                shortfalls[n_edges] = shortfall
                n_edges += 1
            target = older[target]
    return n_vertices, n_edges
