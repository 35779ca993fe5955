"""The tree of phones that spells the words leaving one node of the network."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.model import FIRST, INSIDE, LAST

OPEN = -1  # a context or link that the search fills in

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
    """One pronunciation of a word. Silence, noise and the sink have no text, and a cost of their own."""

    text: str
    phones: tuple[int, ...]
    log_prior: float = 0.0


class Tree(NamedTuple):
    """The first `roots` branches start the words, in the order of their context phones."""

    units: Sequence[Unit]
    branches: np.ndarray
    roots: int


def build_tree(units: Sequence[Unit], context: Sequence[int]) -> Tree:
    """Weights are spread along the branches, so that a path pays for a word only as fast as it rules others out."""
    units = sorted(units, key=lambda unit: (context[unit.phones[0]], unit.phones, unit.text))
    shares = [math.exp(unit.log_prior) for unit in units]
    rows: list[list[float]] = []
    queue = [(OPEN, 0, 1.0, list(range(len(units))))]  # parent row, depth, its share, the units behind it
    roots = 0
    for parent, depth, parent_share, members in queue:
        first = len(rows)
        for (phone, right, unit), group in groupby(members, key=lambda i: _step(units[i].phones, depth, i)):
            behind = list(group)
            share = sum(shares[i] for i in behind)
            left = units[behind[0]].phones[depth - 1] if depth else OPEN
            position = (INSIDE if depth else FIRST) + (INSIDE if unit == OPEN else LAST)
            if unit == OPEN:
                queue.append((len(rows), depth + 1, share, behind))
            first_phone, weight = context[units[behind[0]].phones[0]], math.log(share / parent_share)
            rows.append([phone, left, right, position, first_phone, weight, 0, 0, unit, 0, OPEN, OPEN, OPEN])
        if parent == OPEN:
            roots = len(rows)
        else:
            rows[parent][6:8] = first, len(rows) - first
    return Tree(units, np.array([tuple(row) for row in rows], BRANCH), roots)


def _step(phones: tuple[int, ...], depth: int, unit: int) -> tuple[int, int, int]:
    return (phones[depth], OPEN, unit) if depth == len(phones) - 1 else (phones[depth], phones[depth + 1], OPEN)
