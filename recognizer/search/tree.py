"""The tree of phones that spells the words leaving one node of the network."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import FIRST, INSIDE, LAST, Topology
from recognizer.base.kernels import lean_kernel

OPEN = -1  # a context or link that the search fills in
_END = 255

# One phone of a word, with the neighbours that the word itself gives it. Words share their branches up to the first
# phone whose neighbours differ. The last four fields belong to the search graph, which copies a tree for each node.
BRANCH = np.dtype(
    [
        ("phone", "i2"),
        ("left", "i2"),
        ("right", "i2"),
        ("position", "i1"),
        ("first_phone", "i1"),  # of the word, as a context
        ("weight", "f4"),  # log share of its parent's words that lie behind it
        ("child", "i4"),  # the first of `children` adjacent branches
        ("children", "i4"),
        ("unit", "i4"),  # at a word's last phone, which unit it ends
        ("node", "i4"),
        ("target", "i4"),  # at a word's last phone, the node that it leads to
        ("hmm", "i4"),  # the newest HMM made for this branch
        ("links", "i4"),  # where the HMMs that follow are listed
    ],
    align=True,
)


class Unit(NamedTuple):
    """One pronunciation of a word; silence, noise and the sink have no text. Units sort in the order of the tree."""

    spelling: bytes  # the first phone as a context, the phones, and 255
    text: str
    phones: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Tree:
    """The first `roots` branches start the words, in the order of their first phones."""

    units: Sequence[Unit]
    branches: np.ndarray
    roots: int


def make_unit(text: str, phones: tuple[int, ...], topology: Topology) -> Unit:
    return Unit(bytes((topology.context[phones[0]], *phones, _END)), text, phones)


def build_tree(units: Sequence[Unit], log_priors: Sequence[float], scale: float) -> Tree:
    """The units must be sorted. A path pays for its word along the branches, as fast as it rules other words out."""
    spellings = np.frombuffer(b"".join(unit.spelling for unit in units), np.uint8)
    starts = np.concatenate([[0], np.flatnonzero(spellings == _END) + 1])
    branches = np.zeros(len(spellings) - 2 * len(units), BRANCH)
    room = np.empty((len(branches), 3), np.int64), np.empty(len(branches))
    roots, size = _branch_out(spellings, starts, np.exp(log_priors), scale, branches, *room)
    return Tree(units, branches[:size], roots)


@lean_kernel
def _branch_out(
    spellings: np.ndarray,
    starts: np.ndarray,
    shares: np.ndarray,
    scale: float,
    branches: np.ndarray,
    behind: np.ndarray,
    share: np.ndarray,
) -> tuple[int, int]:
    """Fill `branches` breadth first. Returns the numbers of roots and of branches.

    `behind` gets each branch's first unit, the one after its last, and its depth; `share` the sum of their shares.
    """
    size = roots = 0
    parent = OPEN
    while parent < size:
        unit, last, depth, parent_share = 0, len(shares), 0, 1.0
        if parent != OPEN:
            unit, last, depth, parent_share = behind[parent, 0], behind[parent, 1], behind[parent, 2] + 1, share[parent]
        first_child = size
        while unit < last and (parent == OPEN or branches[parent].unit == OPEN):
            at = starts[unit] + 1 + depth
            phone, right = spellings[at], spellings[at + 1]
            branch = branches[size]
            branch.phone, branch.first_phone = phone, spellings[starts[unit]]
            branch.left = np.int64(spellings[at - 1]) if depth else OPEN
            branch.right, branch.unit = (OPEN, unit) if right == _END else (np.int64(right), OPEN)
            branch.position = (INSIDE if depth else FIRST) + (LAST if right == _END else INSIDE)
            branch.target = branch.hmm = branch.links = OPEN
            behind[size, 0], behind[size, 2], share[size] = unit, depth, shares[unit]
            unit += 1
            while unit < last and right != _END:
                if spellings[starts[unit] + 1 + depth] != phone or spellings[starts[unit] + 2 + depth] != right:
                    break
                share[size] += shares[unit]
                unit += 1
            behind[size, 1], branch.weight = unit, scale * np.log(share[size] / parent_share)
            size += 1
        if parent == OPEN:
            roots = size
        else:
            branches[parent].child, branches[parent].children = first_child, size - first_child
        parent += 1
    return roots, size
