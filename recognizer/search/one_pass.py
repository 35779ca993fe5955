"""The frame-synchronous one-pass Viterbi beam search (Kita 1995, 2.4).

It sees only an array of scores [frame, senone], and leaves a trellis of every word end that survived the beam.
"""

from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import Topology
from recognizer.base.kernels import Index, lean_kernel, part
from recognizer.search import weights
from recognizer.search.graph import HMMS, Arrays, Graph, bit, grown, link_children, link_roots
from recognizer.search.tree import OPEN

BEAM = 170.0  # acoustic nats below the frame's best state
WORD_BEAM_SHARE = 0.65  # word ends have this much of the beam
MOST_ACTIVE = 1400  # HMMs; past it the beam narrows

WORD_END = np.dtype(
    [
        ("rights", "u8"),  # bit set of the phones that may follow
        ("score", "f4"),
        ("previous", "i4"),  # the word end before; entry 0 is the start of the utterance
        ("frame", "i4"),  # the first frame after the word
        ("node", "i4"),  # where the word leads
        ("branch", "i4"),  # its last branch
        ("phone", "i2"),  # its last phone, as a context
    ],
    align=True,
)
_FRAME, _SCORED, _ACTIVE, _ENDS, _EFFORT, _FLOOR, _WORD_FLOOR = range(7)  # the entries of `progress`
_DONE, _CROWDED = 0, -1


class Trellis(NamedTuple):
    ends: np.ndarray  # WORD_END, in order of time
    frames: int
    active_per_frame: float


class _Search(NamedTuple):
    active: np.ndarray  # int32: the HMMs in the beam
    ends: np.ndarray  # WORD_END
    progress: np.ndarray  # float64: all that the kernel needs to go on where it stopped
    bins: np.ndarray  # int64 [64]: room for a histogram of the scores
    beam: float
    word_share: float
    most_active: int
    phrase_weight: float


def search(graph: Graph, scores: np.ndarray, width: float = 1.0) -> Trellis:
    """`width` multiplies the beam."""
    beam, phrase_weight = BEAM * width, weights.PHRASE * weights.GRAMMAR_SCALE
    active, ends = np.zeros(len(graph.arrays.hmms), np.int32), np.zeros(1 << 14, WORD_END)
    most_active = int(min(MOST_ACTIVE * width**2, 1e9))
    state = _Search(
        active, ends, np.zeros(7), np.zeros(64, np.int64), beam, WORD_BEAM_SHARE, most_active, phrase_weight
    )
    try:
        while (need := _advance(graph.arrays, graph.topology, scores, state)) != _DONE:
            if need == _CROWDED:
                state = state._replace(ends=grown(state.ends))
            else:
                graph.supply(need)
            if len(state.active) < len(graph.arrays.hmms):
                state = state._replace(active=grown(state.active))
    finally:
        graph.arrays.hmms["active"][: graph.arrays.used[HMMS]] = False
    ends = state.ends[: int(state.progress[_ENDS])]
    return Trellis(ends, len(scores), state.progress[_EFFORT] / max(len(scores), 1))


@lean_kernel
def _advance(graph: Arrays, topology: Topology, scores: np.ndarray, state: _Search) -> int:
    """Search until the end, or until the graph or the trellis must grow; a later call goes on from there."""
    progress = state.progress
    if progress[_ENDS] == 0:
        need = link_roots(graph, topology, np.int64(0), topology.silence)
        if need:
            return need
        start = state.ends[0]
        start.rights, start.phone, start.previous = graph.nodes[0].first_phones, topology.silence, OPEN
        progress[_ENDS] = 1
        progress[_ACTIVE] = _start_words(
            graph, state.active, np.int64(0), state.ends, np.int64(0), np.int64(1), np.float64(-np.inf)
        )
    while progress[_FRAME] < len(scores):
        if not progress[_SCORED]:
            best = _score(
                graph.hmms, topology.moves, scores[int(progress[_FRAME])], state.active, int(progress[_ACTIVE])
            )
            progress[_FLOOR] = _floor(graph.hmms, state, best)
            progress[_WORD_FLOOR] = best - state.word_share * (best - progress[_FLOOR])
            progress[_EFFORT] += progress[_ACTIVE]
            progress[_SCORED] = 1
        need = _prepare(graph, topology, state)
        if need:
            return need
        _propagate(graph, topology, state)
        progress[_SCORED] = 0
        progress[_FRAME] += 1
    return _DONE


@part
def _score(hmms: np.ndarray, moves: np.ndarray, scores: np.ndarray, active: np.ndarray, count: int) -> np.float32:
    """One Viterbi step inside each active HMM. Returns the best score."""
    best = np.float32(-np.inf)
    for i in range(count):
        hmm = hmms[np.uint32(active[i])]
        phone = hmm.phone
        arriving, history = hmm.entry, hmm.entry_history
        hmm.entry = -np.inf
        for state in range(3):
            score, own_history = hmm.score[state], hmm.history[state]
            staying = score + moves[phone, state, 0]
            hmm.history[state] = history if arriving > staying else own_history
            hmm.score[state] = new = max(arriving, staying) + scores[hmm.senone[state]]
            best = max(best, new)
            arriving, history = score + moves[phone, state, 1], own_history
    return best


@part
def _floor(hmms: np.ndarray, state: _Search, best: np.float32) -> np.floating:
    """The lowest score in the beam, raised if that would keep too many HMMs."""
    count = int(state.progress[_ACTIVE])
    if count <= state.most_active:
        return best - state.beam
    bins = state.bins
    for n in range(len(bins)):
        bins[n] = 0
    for i in range(count):
        score = hmms[state.active[i]].score
        bins[int(min((best - max(score[0], score[1], score[2])) / state.beam * 63, 63))] += 1
    kept = 0
    for n in range(63):
        kept += bins[n]
        if kept > state.most_active:
            return best - state.beam * (n + 1) / 63
    return best - state.beam


@part
def _prepare(graph: Arrays, topology: Topology, state: _Search) -> int:
    """Grow the graph wherever a path is about to leave an HMM. Returns 0, or what is needed first."""
    hmms, branches, nodes, tables, active = graph.hmms, graph.branches, graph.nodes, graph.tables, state.active
    count, floor = int(state.progress[_ACTIVE]), state.progress[_FLOOR]
    word_floor = state.progress[_WORD_FLOOR]
    if state.progress[_ENDS] + 2 * count > len(state.ends):
        return _CROWDED
    for i in range(count):
        hmm = hmms[active[i]]
        if hmm.score[2] <= (word_floor if hmm.rights else floor):
            continue
        branch = branches[hmm.branch]
        need = 0
        if hmm.rights:
            target, left = np.int64(branch.target), np.int64(topology.context[hmm.phone])
            if tables[target, left] == OPEN:
                need = link_roots(graph, topology, target, left)
            if not need and nodes[target].ending > -np.inf and tables[graph.end, left] == OPEN:
                need = link_roots(graph, topology, graph.end, left)
        elif branch.links == OPEN:
            need = link_children(graph, topology, np.int64(hmm.branch))
        if need:
            return need
    return 0


@part
def _propagate(graph: Arrays, topology: Topology, state: _Search) -> None:
    """Prune, pass paths on to the next phones, record word ends and start the words that follow them."""
    hmms, branches, links, active, ends = graph.hmms, graph.branches, graph.links, state.active, state.ends
    progress, moves = state.progress, topology.moves
    floor, word_floor = progress[_FLOOR], progress[_WORD_FLOOR]
    count: Index = np.int64(0)
    for i in range(int(progress[_ACTIVE])):
        hmm = hmms[active[i]]
        hmm.active = max(hmm.score[0], hmm.score[1], hmm.score[2]) > floor
        active[count] = active[i]
        count += hmm.active
    first_end = n_ends = int(progress[_ENDS])
    for i in range(count):
        hmm = hmms[active[i]]
        leaving = hmm.score[2] + moves[hmm.phone, 2, 1]
        if leaving <= (word_floor if hmm.rights else floor):
            continue
        branch = branches[hmm.branch]
        if not hmm.rights:
            history = np.int64(hmm.history[2])
            for link in range(branch.links + 1, links[branch.links]):
                count = _enter(hmms[links[link]], links[link], active, count, np.float64(leaving), history, floor)
            continue
        target = graph.nodes[branch.target]
        pause = topology.context[hmm.phone] == topology.silence and branch.left == OPEN
        for ending in (False, True):
            if (pause or target.ending == -np.inf) if ending else not (target.goes_on or pause):
                continue
            end = ends[n_ends]
            end.node = graph.end if ending else branch.target
            end.score = leaving + (target.ending + state.phrase_weight if ending else 0.0)
            end.rights, end.previous, end.frame = hmm.rights, hmm.history[2], progress[_FRAME] + 1
            end.branch, end.phone = hmm.branch, topology.context[hmm.phone]
            n_ends += 1
    progress[_ENDS] = n_ends
    progress[_ACTIVE] = _start_words(graph, active, count, ends, first_end, n_ends, floor)


@part
def _start_words(
    graph: Arrays, active: np.ndarray, count: Index, ends: np.ndarray, first: Index, last: Index, floor: float
) -> Index:
    hmms, links = graph.hmms, graph.links
    for number in range(first, last):
        end = ends[number]
        table = graph.tables[end.node, end.phone]
        for phone in range(graph.tables.shape[1]):
            if end.rights & bit(phone):
                for link in range(links[table + phone], links[table + phone + 1]):
                    count = _enter(hmms[links[link]], links[link], active, count, np.float64(end.score), number, floor)
    return count


@part
def _enter(
    hmm: np.record, number: int, active: np.ndarray, count: Index, score: float, history: Index, floor: float
) -> Index:
    """Offer a path to an HMM for the next frame; paths that meet are merged. Returns the new number of active HMMs."""
    score += hmm.weight
    if score <= floor:
        return count
    if not hmm.active:
        hmm.active = True
        hmm.entry = hmm.score[0] = hmm.score[1] = hmm.score[2] = -np.inf
        active[count] = number
        count += 1
    if score > hmm.entry:
        hmm.entry, hmm.entry_history = score, history
    return count
