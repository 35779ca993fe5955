"""The decoder of Moonshine Tiny: it writes down speech that no grammar has foreseen.

It is good on ordinary talk, and poor on a task's own words and on very short clips.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from onnxruntime import InferenceSession

from recognizer.acoustics.neural.runtime import open_session, read_pretrained
from recognizer.acoustics.utterance import Draft, Written

DIGEST = "cf524c4862d36e9e5ab032eddc73637efd822d70e868ac575cf1a46e1e4708a0"
TOKENS_DIGEST = "6884b35fd6377d4c4d32336a0bc152f36b64d1e45b6503683cdc238250a8472d"
START, END = 1, 2  # tokens
TOKENS_PER_FRAME, SPARE_TOKENS = 0.2, 4  # bound a transcript; spelled letters take two tokens each
MOST_REPEATS = 12  # tokens in a row that each repeat one just before them: the decoder is going round in a circle
DRAFTS, DRAFT_BEAM = 16, 10.0  # rival transcripts that are kept at each step, and the nats by which they may trail
_LAYERS, _HEADS, _HEAD_SIZE = 6, 8, 36
_CACHES = [".".join(parts) for parts in product(map(str, range(_LAYERS)), ("decoder", "encoder"), ("key", "value"))]
_WORD_START = "\u2581".encode()


class _Path(NamedTuple):
    tokens: tuple[int, ...]
    score: float
    row: int = 0  # that it came from, in the step before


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

    def drafts(self, encoded: np.ndarray) -> list[Draft]:
        """By a beam search. Transcripts that differ only in capitals and punctuation are one."""
        steps, live, done = _Steps(self._session, encoded), [_Path((START,), 0.0)], dict[str, _Path]()
        for _ in range(_most_tokens(encoded)):
            logits = steps.logits([path.tokens[-1] for path in live], [path.row for path in live])
            logits -= logits.max(axis=1, keepdims=True)
            logits -= np.log(np.exp(logits).sum(axis=1, keepdims=True))
            logits += np.array([[path.score] for path in live], np.float32)
            scores, longer = logits.ravel(), dict[str, _Path]()
            for best in sorted(np.argpartition(scores, -4 * DRAFTS)[-4 * DRAFTS :], key=lambda at: -scores[at]):
                row, token = divmod(int(best), logits.shape[1])
                if done and scores[best] < max(path.score for path in done.values()) - DRAFT_BEAM:
                    break
                path = _Path(live[row].tokens + (token,) * (token != END), float(scores[best]), row)
                paths, words = done if token == END else longer, _bare(self._text(path))
                if words in paths:
                    paths[words] = paths[words]._replace(score=float(np.logaddexp(paths[words].score, path.score)))
                elif token == END or len(longer) < DRAFTS:
                    paths[words] = path
            if not (live := list(longer.values())) or len(done) >= 2 * DRAFTS:
                break
        ranked = sorted((path for words, path in done.items() if words), key=lambda path: -path.score)
        return [Draft(self._text(path), path.score) for path in ranked]

    def _greedy(self, encoded: np.ndarray) -> Iterator[tuple[int, float]]:
        steps, tokens, repeats = _Steps(self._session, encoded), [START], 0
        for _ in range(_most_tokens(encoded)):
            logits = steps.logits(tokens[-1:], [0])[0]
            token = int(logits.argmax())
            repeats = repeats + 1 if token in tokens[-3:] else 0
            if token == END or repeats > MOST_REPEATS:
                return
            tokens.append(token)
            yield token, float(1 / np.exp(logits - logits[token]).sum())

    def _text(self, path: _Path) -> str:
        pieces = b"".join(self._tokens[token] for token in path.tokens[1:])
        return pieces.replace(_WORD_START, b" ").decode(errors="ignore").strip()


class _Steps:
    """Runs the decoder a token at a time, for one or more rows of tokens."""

    def __init__(self, session: InferenceSession, encoded: np.ndarray) -> None:
        self._session, self._started = session, False
        self._inputs = {f"past_key_values.{name}": np.zeros((1, _HEADS, 0, _HEAD_SIZE), np.float32) for name in _CACHES}
        self._inputs["encoder_hidden_states"] = encoded[None]
        self._inputs["encoder_attention_mask"] = np.ones((1, 1), np.int64)  # it is broadcast over the frames

    def logits(self, tokens: list[int], rows: list[int]) -> np.ndarray:
        """[row, token]. Each of `tokens` goes on from one of the `rows` of the step before."""
        inputs = {name: value[rows] if ".decoder." in name else value for name, value in self._inputs.items()}
        inputs |= {"input_ids": np.array(tokens, np.int64)[:, None], "use_cache_branch": np.array([self._started])}
        logits, *caches = self._session.run(["logits", *(f"present.{name}" for name in _CACHES)], inputs)
        for name, cache in zip(_CACHES, caches, strict=True):
            if not self._started or "decoder" in name:  # those of the encoder are made once
                self._inputs[f"past_key_values.{name}"] = cache
        self._started = True
        return np.asarray(logits[:, -1])


def _most_tokens(encoded: np.ndarray) -> int:
    return int(TOKENS_PER_FRAME * len(encoded)) + SPARE_TOKENS


def _bare(text: str) -> str:
    return re.sub(r"[^\w ]", "", text.lower().replace("-", " ")).strip()


def _entries(data: bytes) -> Iterator[bytes]:
    """Each token follows its length, which takes a second byte from 128 on."""
    at = 0
    while at < len(data):
        length, at = data[at], at + 1
        if length >= 128:
            length, at = length - 128 + 128 * data[at], at + 1
        yield data[at : at + length]
        at += length
