"""The graph of triphone HMMs that the one-pass search walks, grown on demand (Kita 1995, 2.3; Moore et al. 1989).

It has two layers. Python adds a *node* for each node of the word network that a path is about to reach, with the tree
of *branches* that spells its words. The kernels then make an *HMM* for each branch and cross-word context that a path
enters, and list its successors in `links`. All of it is kept from one utterance to the next.

Node 0 is where a phrase starts. In a recurrent graph it is also where every phrase ends, the paper's merging state,
and holds the acoustic sink (Kawahara 1998, III-A); otherwise phrases end in node 1, which has only silence.
"""

import math
from collections.abc import Callable, MutableMapping, Sequence
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import Topology, triphone
from recognizer.base.kernels import Index, lean_kernel, part
from recognizer.interface.language import WordNetwork
from recognizer.search import weights
from recognizer.search.tree import BRANCH, OPEN, Tree, Unit, build_tree, make_unit

NODE = np.dtype(
    [
        ("branch", "i4"),  # the first of `roots` adjacent branches
        ("roots", "i4"),
        ("ending", "f4"),  # log-probability that the phrase ends here
        ("goes_on", "?"),  # whether any word leaves it
        ("first_phones", "u8"),  # bit set of the right contexts that a word into this node can have
    ],
    align=True,
)
HMM = np.dtype(
    [
        ("rights", "u8"),  # at a word's end, the bit set of right contexts that this HMM stands for
        ("score", "f4", 3),
        ("history", "i4", 3),  # the word end that each state's best path came from
        ("entry", "f4"),  # score and history offered for the next frame
        ("entry_history", "i4"),
        ("weight", "f4"),
        ("branch", "i4"),
        ("sibling", "i4"),  # an older HMM of the same branch
        ("senone", "u2", 3),
        ("phone", "u1"),
        ("active", "?"),
    ],
    align=True,
)
HMMS, LINKS, WANTED = range(3)  # the entries of `used`
FULL, WAITING = -2, -3  # why a kernel cannot go on: an array must grow, or Python must link the branch `used[WANTED]`

Trees = MutableMapping[tuple[tuple[str, ...], bool, bool], Tree]  # by words, and whether it is final or has the sink


class Arrays(NamedTuple):
    nodes: np.ndarray  # NODE
    branches: np.ndarray  # BRANCH
    hmms: np.ndarray  # HMM
    links: np.ndarray  # int32: runs of [end of the run, HMM...], and tables of where each first phone's run is
    tables: np.ndarray  # int32 [node, left context]: where in `links` its table is
    used: np.ndarray  # int64
    end: int  # the node in which phrases end


class Graph:
    def __init__(
        self,
        network: WordNetwork,
        pronounce: Callable[[str], Sequence[tuple[int, ...]]],
        topology: Topology,
        recurrent: bool,
        trees: Trees | None = None,
    ) -> None:
        """Graphs with the same pronunciations may share their `trees`."""
        self.topology = topology
        self.recurrent = recurrent
        self.network = network
        self._pronounce = pronounce
        self._units: dict[str, list[Unit]] = {}
        self._sink = {make_unit("", (topology.unknown,), topology): weights.SINK}
        self._pauses = {
            make_unit("", (phone,), topology): weights.SILENCE if phone == topology.silence else weights.NOISE
            for phone in np.flatnonzero(topology.context == topology.silence).tolist()
        }
        self._trees: Trees = {} if trees is None else trees
        self._nodes: list[tuple[int, Tree]] = []  # the network's node and the tree of each of ours
        self._numbers: dict[int, int] = {}
        self._branches = 0
        self.arrays = Arrays(
            np.zeros(64, NODE),
            np.zeros(1024, BRANCH),
            np.zeros(1 << 14, HMM),
            np.zeros(1 << 15, np.int32),
            np.zeros((64, topology.unknown + 1), np.int32),
            np.zeros(3, np.int64),
            0 if recurrent else 1,
        )
        self._add_node(network.start, list(network.arcs(network.start)), final=False, sink=recurrent)
        if not recurrent:
            self._add_node(OPEN, [], final=False, sink=False)

    @property
    def nbytes(self) -> int:
        """The memory in use, roughly: the trees are counted as one more copy of the branches."""
        used = self.arrays.used
        return int(used[HMMS] * HMM.itemsize + used[LINKS] * 4 + 2 * self._branches * BRANCH.itemsize)

    def unit(self, branch: int) -> Unit:
        """What a word's last branch has spelled."""
        record = self.arrays.branches[branch]
        return self._nodes[record["node"]][1].units[record["unit"]]

    def supply(self, need: int) -> None:
        """Do what a kernel has stopped for."""
        if need == FULL:
            self.arrays = self.arrays._replace(hmms=grown(self.arrays.hmms), links=grown(self.arrays.links))
            return
        branch = int(self.arrays.used[WANTED])
        source = self._nodes[self.arrays.branches[branch]["node"]][0]
        target = self.network.arcs(source)[self.unit(branch).text]
        if target not in self._numbers:
            words = list(self.network.arcs(target))
            self._numbers[target] = self._add_node(target, words, self.network.is_final(target), sink=False)
        self.arrays.branches[branch]["target"] = self._numbers[target]

    def _add_node(self, source: int, words: list[str], final: bool, sink: bool) -> int:
        key = (tuple(words), final, sink)
        tree = self._trees.get(key) or self._trees.setdefault(key, self._tree(words, final, sink))
        number, first = len(self._nodes), self._branches
        self._nodes.append((source, tree))
        self._branches += len(tree.branches)
        arrays = self.arrays
        if number == len(arrays.nodes):
            arrays = arrays._replace(nodes=grown(arrays.nodes), tables=grown(arrays.tables))
        while self._branches > len(arrays.branches):
            arrays = arrays._replace(branches=grown(arrays.branches))
        self.arrays = arrays
        ending = -math.inf if not final else weights.ENDING if words else 0.0
        arrays.nodes[number] = (first, tree.roots, ending * weights.GRAMMAR_SCALE, bool(words), 0)
        _plant(arrays, self.topology, number, tree.branches)
        return number

    def _tree(self, words: list[str], final: bool, sink: bool) -> Tree:
        for word in words:
            if word not in self._units:
                self._units[word] = [make_unit(word, phones, self.topology) for phones in self._pronounce(word)]
        others = self._pauses | self._sink if sink else self._pauses
        units = sorted([*others, *(unit for word in words for unit in self._units[word])])
        share = (weights.GOING_ON if final else 0.0) - math.log(max(len(words), 1)) + weights.WORD
        return build_tree(units, [share if unit.text else others[unit] for unit in units], weights.GRAMMAR_SCALE)


def grown(array: np.ndarray) -> np.ndarray:
    larger = np.zeros((2 * len(array), *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


@part
def bit(phone: Index) -> np.uint64:
    return np.uint64(1) << np.uint64(phone)


@lean_kernel
def _plant(graph: Arrays, topology: Topology, number: int, tree: np.ndarray) -> None:
    """Copy a tree into the graph for a new node. Pauses and the sink lead back to the node itself."""
    node = graph.nodes[number]
    for context in range(graph.tables.shape[1]):
        graph.tables[number, context] = OPEN
    for i in range(len(tree)):
        graph.branches[node.branch + i] = tree[i]
        branch = graph.branches[node.branch + i]
        branch.node = number
        branch.child += node.branch
        if i < node.roots:
            context = topology.context[branch.phone]
            node.first_phones |= bit(np.int64(context))
            if branch.unit != OPEN and (context == topology.silence or context == topology.unknown):
                branch.target = number
    if node.ending > -np.inf:
        node.first_phones |= graph.nodes[graph.end].first_phones


@part
def _hmm(graph: Arrays, branch_number: Index, senones: tuple[int, int, int], rights: np.uint64) -> int:
    """The branch's HMM with these senones and right contexts, made if it is new."""
    branch = graph.branches[branch_number]
    number = branch.hmm
    while number != OPEN:
        hmm = graph.hmms[number]
        if hmm.rights == rights and (hmm.senone[0], hmm.senone[1], hmm.senone[2]) == senones:
            return number
        number = hmm.sibling
    number = graph.used[HMMS]
    graph.used[HMMS] += 1
    hmm = graph.hmms[number]
    hmm.senone[0], hmm.senone[1], hmm.senone[2] = senones
    hmm.rights, hmm.phone, hmm.weight, hmm.branch = rights, branch.phone, branch.weight, branch_number
    hmm.sibling, branch.hmm = branch.hmm, number
    return number


@part
def _ready(graph: Arrays, topology: Topology, first: int, count: int) -> int:
    """0 if HMMs can be made for these branches, or else what is needed first."""
    room = 2 * (topology.unknown + 2) + count
    for number in range(first, first + count):
        if graph.branches[number].unit != OPEN:
            room += topology.unknown
            if graph.branches[number].target == OPEN:
                graph.used[WANTED] = number
                return WAITING
    return FULL if graph.used[HMMS] + room > len(graph.hmms) or graph.used[LINKS] + room > len(graph.links) else 0


@part
def _list_hmms(graph: Arrays, topology: Topology, number: Index, left: Index) -> None:
    """Append a branch's HMMs to `links`: at a word's end, one for each group of right contexts that sound alike."""
    branch = graph.branches[number]
    position, phone = np.int64(branch.position), np.int64(branch.phone)
    if branch.unit == OPEN:
        senones = triphone(topology, position, phone, left, np.int64(branch.right))
        graph.links[graph.used[LINKS]] = _hmm(graph, number, senones, np.uint64(0))
        graph.used[LINKS] += 1
        return
    remaining = graph.nodes[branch.target].first_phones
    for right in range(topology.unknown + 1):
        if remaining & bit(right):
            senones = triphone(topology, position, phone, left, right)
            rights = np.uint64(0)
            for other in range(right, topology.unknown + 1):
                if remaining & bit(other) and triphone(topology, position, phone, left, other) == senones:
                    rights |= bit(other)
            remaining &= ~rights
            graph.links[graph.used[LINKS]] = _hmm(graph, number, senones, rights)
            graph.used[LINKS] += 1


@part
def link_children(graph: Arrays, topology: Topology, number: Index) -> int:
    """List the HMMs that follow a branch inside its words. Returns 0, or what is needed first."""
    branch = graph.branches[number]
    need = _ready(graph, topology, branch.child, branch.children)
    if need == 0:
        branch.links = graph.used[LINKS]
        graph.used[LINKS] += 1
        for child in range(branch.child, branch.child + branch.children):
            _list_hmms(graph, topology, np.int64(child), np.int64(graph.branches[child].left))
        graph.links[branch.links] = graph.used[LINKS]
    return need


@part
def link_roots(graph: Arrays, topology: Topology, number: Index, left: Index) -> int:
    """List the HMMs that start a node's words after the phone `left`. Returns 0, or what is needed first.

    Those that start with phone p lie between `links[table + p]` and `links[table + p + 1]`.
    """
    if graph.tables[number, left] != OPEN:
        return 0
    node = graph.nodes[number]
    need = _ready(graph, topology, node.branch, node.roots)
    if need == 0:
        table = graph.tables[number, left] = graph.used[LINKS]
        graph.used[LINKS] += topology.unknown + 2
        root = np.int64(node.branch)
        for phone in range(topology.unknown + 2):
            graph.links[table + phone] = graph.used[LINKS]
            while root < node.branch + node.roots and topology.context[graph.branches[root].phone] == phone:
                _list_hmms(graph, topology, root, left)
                root += 1
    return need
