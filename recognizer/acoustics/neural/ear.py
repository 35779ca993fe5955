"""From samples to state scores, by networks.

    spectrum -> gate -> the steps that hold speech -> pretrained encoder -+
        +-----------------------------------------------------------------+-> network -> states -> scores

A *step* is 20 ms, which is two frames. `training/gate` and `training/acoustic` make the files in `data/`.
"""

import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import load_phone_models
from recognizer.acoustics.neural import encoder
from recognizer.acoustics.neural.decoder import Decoder, Rescorer
from recognizer.acoustics.neural.encoder import STEP, Encoded, Encoder
from recognizer.acoustics.neural.pieces import LEAST_STEPS, SETTLED_STEPS, speech_steps, split
from recognizer.acoustics.neural.spectrum import levelled, mel_energies, voice_levels
from recognizer.acoustics.sink import Sink, SinkSettings
from recognizer.acoustics.utterance import HOP, SILENCE, Draft, Utterance, Written
from recognizer.audio.samples import Samples
from recognizer.base.errors import PhrasewiseError, Place
from recognizer.base.onnx import open_session

SHIPPED = Path(__file__).with_name("data")
GATE = SHIPPED / "gate.onnx"
SINK = SinkSettings(prior_scale=2.0, beam=35.0, per_frame=2.6)
_FRAMES = STEP // HOP


class Piece(NamedTuple):
    """Steps of the audio that were encoded together."""

    steps: np.ndarray
    encoded: Encoded
    written: list[Written]  # once a transcript has been asked for


class Encodings(NamedTuple):
    pieces: tuple[Piece, ...]
    hidden: np.ndarray  # [frame, number]: the network's last layer, before any adaptation


class NeuralEar:
    """`transform` [number and 1, number] is what adaptation adds to the network's last layer."""

    def __init__(self, folder: Path = SHIPPED, transform: np.ndarray | None = None) -> None:
        with np.load(folder / "facts.npz") as stored:
            self.facts = dict(stored)
        if self.facts["encoder"] != encoder.DIGEST:
            raise PhrasewiseError("these networks were trained for another encoder", Place(str(folder)))
        self.folder, self.transform = folder, transform
        self.hmms = load_phone_models()
        self._sink = Sink(self.hmms, SINK)
        self._encoder = Encoder(self.facts["layers"].tolist())
        self._decoder: Decoder | None = None  # loaded when it is first needed
        self._loading = threading.Lock()
        self._gate = open_session(GATE)
        self._network, self._states = (open_session(folder / f"{name}.onnx") for name in ("network", "states"))
        if transform is not None and transform.shape[1] != self._states.get_inputs()[0].shape[1]:
            raise ValueError("the transform does not fit the network")

    def phone_distances(self) -> np.ndarray:
        confusion = self.facts["confusion"]
        return np.asarray(-(confusion + confusion.T))

    def warm_up(self) -> Utterance:
        scores = np.random.default_rng(0).normal(-10, 4, (20, self.hmms.n_senones + 1)).astype(np.float32)
        return Utterance(scores, np.arange(len(scores)), self._sink.normalize(scores))

    def listen(self, samples: Samples, earlier: Utterance | None = None) -> Utterance:
        energies = mel_energies(samples)
        if len(energies) < LEAST_STEPS or not energies.any():
            return SILENCE
        log_odds = self._gate.run(None, {"spectrum": levelled(energies)})[0]
        pieces = _settled(earlier, len(energies))
        wanted = speech_steps(log_odds)
        sound = samples[: len(energies) * STEP].reshape(-1, STEP)
        for steps in split(wanted[wanted > pieces[-1].steps[-1]] if pieces else wanted, log_odds):
            pieces.append(Piece(steps, self._encoder.encode(sound[steps].ravel()), []))
        if not pieces:
            return SILENCE
        steps = np.concatenate([piece.steps for piece in pieces])
        rows = np.concatenate([piece.encoded.rows for piece in pieces])
        hidden = self._network.run(None, {"spectrum": levelled(energies[steps]), "encoded": rows})[0]
        scores = self.state_scores(hidden if self.transform is None else transformed(hidden, self.transform))
        speech = self._sink.normalize(scores)
        frames = (_FRAMES * steps[:, None] + np.arange(_FRAMES)).ravel()
        levels, caller = (each[frames // _FRAMES] for each in (voice_levels(energies), log_odds))
        return Utterance(scores, frames, speech, Encodings(tuple(pieces), hidden), levels, caller)

    def transcribe(
        self, utterance: Utterance, hints: frozenset[str] = frozenset(), guess: Sequence[str] = ()
    ) -> Rescorer:
        pieces = utterance.features.pieces if utterance.features else ()
        return Rescorer(self._loaded_decoder(), [(piece.encoded.last, piece.written) for piece in pieces], hints, guess)

    def drafts(self, utterance: Utterance) -> list[Draft]:
        """Rival transcripts. There are none for speech of several pieces, which would take too long."""
        pieces = utterance.features.pieces if utterance.features else []
        return self._loaded_decoder().drafts(pieces[0].encoded.last) if len(pieces) == 1 else []

    def _loaded_decoder(self) -> Decoder:
        with self._loading:
            self._decoder = self._decoder or Decoder()
            return self._decoder

    def state_scores(self, hidden: np.ndarray) -> np.ndarray:
        """[frame, senone + 1], an affine function of the last layer."""
        return np.asarray(self._states.run(None, {"hidden": hidden})[0])


def transformed(hidden: np.ndarray, transform: np.ndarray) -> np.ndarray:
    """Applies an adaptation. It uses `einsum`, since a matrix product would start the host's BLAS threads."""
    return np.asarray(hidden + np.einsum("ti,ij->tj", hidden, transform[:-1]) + transform[-1], np.float32)


def _settled(earlier: Utterance | None, steps: int) -> list[Piece]:
    """The pieces that need not be encoded again. A short last one gains from hearing what follows it."""
    pieces = [p for p in earlier.features.pieces if p.steps[-1] < steps] if earlier and earlier.features else []
    return pieces[:-1] if pieces and len(pieces[-1].steps) < SETTLED_STEPS else pieces
