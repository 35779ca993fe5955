"""The decoder of Moonshine Tiny, run greedily: it writes down speech that no grammar has foreseen.

It is good on ordinary talk, and poor on a task's own words and on very short clips.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from recognizer.acoustics.neural.runtime import open_session, read_pretrained
from recognizer.acoustics.utterance import Written

DIGEST = "cf524c4862d36e9e5ab032eddc73637efd822d70e868ac575cf1a46e1e4708a0"
TOKENS_DIGEST = "6884b35fd6377d4c4d32336a0bc152f36b64d1e45b6503683cdc238250a8472d"
START, END = 1, 2  # tokens
TOKENS_PER_FRAME, SPARE_TOKENS = 0.2, 4  # bound a transcript; spelled letters take two tokens each
MOST_REPEATS = 12  # tokens in a row that each repeat one just before them: the decoder is going round in a circle
_LAYERS, _HEADS, _HEAD_SIZE = 6, 8, 36
_CACHES = [".".join(parts) for parts in product(map(str, range(_LAYERS)), ("decoder", "encoder"), ("key", "value"))]
_WORD_START = "\u2581".encode()


class Decoder:
    def __init__(self) -> None:
        self._session = open_session(read_pretrained("decoder_model_merged.ort", DIGEST))
        self._tokens = list(_entries(read_pretrained("tokenizer.bin", TOKENS_DIGEST)))

    def write(self, encoded: np.ndarray) -> list[Written]:
        """The words in the encoder's last layer [frame, number], with their punctuation."""
        words: list[tuple[bytes, float]] = []
        for token, probability in self._greedy(encoded):
            piece = self._tokens[token]
            if piece.startswith(_WORD_START) or not words:
                words.append((b"", 1.0))
            counts = any(chr(byte).isalnum() for byte in piece.replace(_WORD_START, b""))
            words[-1] = words[-1][0] + piece.replace(_WORD_START, b""), words[-1][1] * (probability if counts else 1)
        return [Written(text.decode(errors="ignore"), probability) for text, probability in words if text.strip()]

    def _greedy(self, encoded: np.ndarray) -> Iterator[tuple[int, float]]:
        inputs = {f"past_key_values.{name}": np.zeros((1, _HEADS, 0, _HEAD_SIZE), np.float32) for name in _CACHES}
        inputs["encoder_hidden_states"] = encoded[None]
        inputs["encoder_attention_mask"] = np.ones((1, 1), np.int64)  # it is broadcast over the frames
        names = ["logits", *(f"present.{name}" for name in _CACHES)]
        tokens, repeats = [START], 0
        for step in range(int(TOKENS_PER_FRAME * len(encoded)) + SPARE_TOKENS):
            inputs["input_ids"], inputs["use_cache_branch"] = np.array([tokens[-1:]], np.int64), np.array([step > 0])
            logits, *caches = self._session.run(names, inputs)
            for name, cache in zip(_CACHES, caches, strict=True):
                if not step or "decoder" in name:  # those of the encoder are made once
                    inputs[f"past_key_values.{name}"] = cache
            token = int(logits[0, -1].argmax())
            repeats = repeats + 1 if token in tokens[-3:] else 0
            if token == END or repeats > MOST_REPEATS:
                return
            tokens.append(token)
            yield token, float(1 / np.exp(logits[0, -1] - logits[0, -1, token]).sum())


def _entries(data: bytes) -> Iterator[bytes]:
    """Each token follows its length, which takes a second byte from 128 on."""
    at = 0
    while at < len(data):
        length, at = data[at], at + 1
        if length >= 128:
            length, at = length - 128 + 128 * data[at], at + 1
        yield data[at : at + length]
        at += length
