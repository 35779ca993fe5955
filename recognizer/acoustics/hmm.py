"""The triphone HMMs, which every acoustic model scores and every search walks.

Index spaces: a *phone* indexes `phones`; as a context, `len(phones)` stands for an unknown phone. A *senone* is a
tied state and a column of the score array; those of one phone are adjacent.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.acoustics import sphinx
from recognizer.base.errors import PhrasewiseError, Place
from recognizer.base.kernels import Index, lean_kernel, part
from recognizer.lexicon.dictionary import model_folder

INSIDE, FIRST, LAST, ALONE = range(4)  # a phone's position in its word


class Topology(NamedTuple):
    """What the kernels know of the model. The last phone is the unknown one, which the acoustic sink speaks."""

    triphones: np.ndarray  # int32 [position, phone, left, right]: a row of `senones`
    senones: np.ndarray  # int16 [rows, state]; row p is phone p out of context
    moves: np.ndarray  # float32 [phone, state, (stay, leave)]: log-probabilities
    context: np.ndarray  # int32 [phone]: what its neighbours hear it as; noises count as silence
    silence: int
    unknown: int


@dataclass(frozen=True, eq=False)
class PhoneModels:
    """The phones and their tied states. They say nothing of how a state sounds: that is an `Ear`'s knowledge."""

    phones: tuple[str, ...]
    topology: Topology
    first_senone: np.ndarray  # [phone + 1]
    file_order: np.ndarray  # [senone]: its number in the model's files

    @property
    def n_senones(self) -> int:
        return int(self.first_senone[-1])

    @property
    def pauses(self) -> np.ndarray:
        """Silence and the noises."""
        return np.flatnonzero(self.topology.context == self.topology.silence)

    @property
    def phone_of(self) -> np.ndarray:
        """[senone]: the phone that it belongs to."""
        return np.repeat(np.arange(len(self.phones)), np.diff(self.first_senone))

    @property
    def plain_of(self) -> np.ndarray:
        """[senone]: the state that it is a variant of, as 3 * phone + state."""
        state = np.zeros(self.n_senones + 1, np.int64)
        state[self.topology.senones] = np.arange(3)
        return 3 * self.phone_of + state[:-1]


def default_folder() -> Path:
    """The US English model that the pocketsphinx wheel ships."""
    return model_folder() / "en-us"


def load_phone_models(folder: Path | None = None) -> PhoneModels:
    """Loads the HMMs from a Sphinx model's folder."""
    folder = folder or default_folder()
    definition = sphinx.read(folder / "mdef", sphinx.definition)
    moves = sphinx.read(folder / "transition_matrices", sphinx.transitions)
    phones = definition.phones
    if len(phones) != len(moves) or "SIL" not in phones:
        raise misfit(folder)
    owner = np.zeros(definition.senones.max() + 1, np.int32)
    owner[definition.senones] = definition.triphones[:, 1:2]
    order = np.argsort(owner, kind="stable")
    senones = np.argsort(order).astype(np.int16)[definition.senones]
    first_senone = np.searchsorted(owner[order], np.arange(len(phones) + 1))
    return PhoneModels(tuple(phones), _topology(definition, senones, moves, len(order)), first_senone, order)


def misfit(folder: Path) -> PhrasewiseError:
    return PhrasewiseError("the model's files do not fit together as one codebook a phone", Place(str(folder)))


def _topology(definition: sphinx.Definition, senones: np.ndarray, moves: np.ndarray, sink_column: int) -> Topology:
    n = len(definition.phones)
    exact = np.full((4, n + 1, n, n), -1, np.int32)
    position, phone, left, right = definition.triphones[n:].T
    exact[position, phone, left, right] = np.arange(n, len(senones)) + 1
    triphones = exact
    for other in (INSIDE, FIRST, LAST, ALONE):  # a missing triphone is taken from another word position
        triphones = np.where(triphones < 0, exact[other], triphones)
    triphones = np.where(triphones < 0, np.arange(n + 1, dtype=np.int32)[:, None, None], triphones)
    silence = definition.phones.index("SIL")
    context = [silence if name.startswith("+") else phone for phone, name in enumerate(definition.phones)]
    return Topology(
        np.ascontiguousarray(triphones),
        np.insert(senones, n, sink_column, axis=0),
        np.concatenate([moves, np.zeros((1, 3, 2))]).astype(np.float32),
        np.array([*context, n], np.int32),
        silence,
        n,
    )


@part
def triphone(topology: Topology, position: Index, phone: Index, left: Index, right: Index) -> tuple[int, int, int]:
    """The senones of a phone in context. The state next to an unknown phone is the context-independent one."""
    before = topology.silence if left == topology.unknown else left
    after = topology.silence if right == topology.unknown else right
    row = topology.triphones[position, phone, before, after]
    return (
        topology.senones[phone if left == topology.unknown else row, 0],
        topology.senones[row, 1],
        topology.senones[phone if right == topology.unknown else row, 2],
    )


def word_senones(topology: Topology, phones: tuple[int, ...], left: int, right: int) -> np.ndarray:
    """The senones [phone, state] of a word between two context phones."""
    senones = np.empty((len(phones), 3), np.int64)
    _word_senones(topology, np.array((left, *phones, right)), senones)
    return senones


@lean_kernel
def _word_senones(topology: Topology, padded: np.ndarray, senones: np.ndarray) -> None:
    n = len(senones)
    for i in range(n):
        position = (FIRST if i == 0 else INSIDE) + (LAST if i == n - 1 else INSIDE)
        senones[i, 0], senones[i, 1], senones[i, 2] = triphone(
            topology, position, padded[i + 1], padded[i], padded[i + 2]
        )
