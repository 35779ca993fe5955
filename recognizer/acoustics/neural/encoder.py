"""The encoder of Moonshine Tiny, with some of its inner layers laid open.

Its last layer is made for spelling words out. The layers before it say more of the sounds themselves, and when.
"""

import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.utterance import HOP
from recognizer.audio.samples import RATE, Samples
from recognizer.base.onnx import Wheel, open_session

_HINT = "run `pip install --force-reinstall --no-deps moonshine-voice==0.0.73`, or use `--model gaussian`"
MOONSHINE = Wheel("moonshine_voice", "assets/tiny-en", _HINT)
DIGEST = "94e90a4654fc45cdfedb77c4c08e1739f48862998e58fada384b25118134f221"  # SHA-256; our weights fit no other encoder
LAST = 6  # layer n is what comes out of n transformer blocks
WIDTH = 288  # numbers in a frame of one layer
STEP = 2 * HOP  # samples for each row that our network reads
LEVEL = 0.06  # root mean square at which the encoder hears everything
SILENCE_AROUND = RATE // 5  # samples added on each side: a word with no pause around it is encoded badly

_STRIDE, _FIRST_CENTRE = 384, 447  # samples: frame j is centred on _STRIDE * j + _FIRST_CENTRE
_MODEL, _GRAPH, _OUTPUTS = 1, 7, 6  # fields of InferenceSession, Model and Graph in onnxruntime's ort.fbs


class Encoded(NamedTuple):
    rows: np.ndarray  # [step, layer and number], at the middle of each STEP
    last: np.ndarray  # [frame, number]: the last layer as it came, which the pretrained decoder reads


class Encoder:
    def __init__(self, layers: Sequence[int]) -> None:
        self._layers = list(layers)
        inner = [layer for layer in layers if layer != LAST]
        self._outputs = [*inner, LAST]
        model = MOONSHINE.read("encoder_model.ort", DIGEST)
        self._session = open_session(_with_outputs(model, [_name(layer) for layer in self._outputs]))

    def encode(self, samples: Samples) -> Encoded:
        """The cost grows with the square of the length, so give it no more than some ten seconds."""
        centred = samples - samples.mean()
        sound = np.pad(centred * np.float32(LEVEL / (centred.std() + 1e-9)), SILENCE_AROUND)[None]
        inputs = {"input_values": sound, "attention_mask": np.ones(sound.shape, np.int64)}
        layers = dict(zip(self._outputs, self._session.run(None, inputs), strict=True))
        frames = np.concatenate([layers[layer][0] for layer in self._layers], axis=1)
        at = ((np.arange(len(samples) // STEP) + 0.5) * STEP + SILENCE_AROUND - _FIRST_CENTRE) / _STRIDE
        before, share = at.astype(int), (at % 1).astype(np.float32)[:, None]
        return Encoded(frames[before] * (1 - share) + frames[before + 1] * share, layers[LAST][0])


def _name(layer: int) -> str:
    return "last_hidden_state" if layer == LAST else f"/layers.{layer}/input_layernorm/LayerNormalization_output_0"


def _with_outputs(model: bytes, names: Sequence[str]) -> bytes:
    """The model with another list of outputs. It is a FlatBuffer, so the list is appended and then pointed to."""

    def follow(at: int) -> int:
        return at + int(struct.unpack_from("<I", model, at)[0])

    def field(table: int, number: int) -> int:
        fields = table - struct.unpack_from("<i", model, table)[0]
        return table + int(struct.unpack_from("<H", model, fields + 4 + 2 * number)[0])

    pointer = field(follow(field(follow(field(follow(0), _MODEL)), _GRAPH)), _OUTPUTS)
    padding = bytes(-len(model) % 4)
    offsets, strings = [], b""
    for number, name in enumerate(names):
        offsets.append(4 * (len(names) - number) + len(strings))
        strings += struct.pack("<I", len(name)) + name.encode() + bytes(4 - len(name) % 4)
    vector = struct.pack(f"<{1 + len(names)}I", len(names), *offsets)
    to_vector = struct.pack("<I", len(model) + len(padding) - pointer)
    whole = memoryview(model)
    return b"".join([whole[:pointer], to_vector, whole[pointer + 4 :], padding, vector, strings])
