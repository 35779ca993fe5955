"""The decoder of Moonshine Tiny: it writes down speech that no grammar has foreseen, and scores a search's words.

It is good on ordinary talk, and poor on a task's own words and on very short clips.
"""

import math
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise, product
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.neural.encoder import MOONSHINE
from recognizer.acoustics.utterance import Draft, Written
from recognizer.base.onnx import Session, open_session

DIGEST = "cf524c4862d36e9e5ab032eddc73637efd822d70e868ac575cf1a46e1e4708a0"
TOKENS_DIGEST = "6884b35fd6377d4c4d32336a0bc152f36b64d1e45b6503683cdc238250a8472d"
START, END = 1, 2  # tokens
TOKENS_PER_FRAME, SPARE_TOKENS = 0.2, 4  # bound a transcript; spelled letters take two tokens each
MOST_REPEATS = 12  # tokens in a row that each repeat one just before them: the decoder is going round in a circle
DRAFTS, DRAFT_BEAM = 16, 10.0  # rival transcripts that are kept at each step, and the nats by which they may trail
HINT_GAINS = (3.0, 4.5)  # nats, for a token that begins a hinted word, and for one that goes on with it
MOST_GUESSED = 10  # tokens that are tried in one pass, each at about a fifteenth of the cost of a pass
_LAYERS, _HEADS, _HEAD_SIZE = 6, 8, 36
_CACHES = [".".join(parts) for parts in product(map(str, range(_LAYERS)), ("decoder", "encoder"), ("key", "value"))]
_WORD_START = "\u2581".encode()


class _Path(NamedTuple):
    tokens: tuple[int, ...]
    score: float
    row: int = 0  # that it came from, in the step before


class Decoder:
    def __init__(self) -> None:
        self._session = open_session(MOONSHINE.read("decoder_model_merged.ort", DIGEST))
        self._tokens = list(_entries(MOONSHINE.read("tokenizer.bin", TOKENS_DIGEST)))
        self._numbers = {piece: number for number, piece in enumerate(self._tokens)}  # the later of two is no byte
        self._hinted = lru_cache(16)(self._tokens_that_follow)
        self._marks = [self._numbers[mark.encode()] for mark in ".,?!;:-"]
        self._figures = [self._numbers[piece] for piece in (_WORD_START, *(str(n).encode() for n in range(10)))]

    def start(self, encoded: np.ndarray) -> "Steps":
        """Starts decoding the encoder's last layer [frame, number]."""
        return Steps(self._session, encoded)

    def write(self, steps: "Steps", hints: frozenset[str], guess: Sequence[str]) -> list[Written]:
        """The likeliest token at each step, as words with their punctuation. The words of `hints` are favoured.

        `guess` only saves time, by speculative decoding: where its words are the likeliest, one pass writes several.
        """
        words: list[list[tuple[int, float]]] = []
        forms = [word if at and word.partition("'")[0] != "i" else word.capitalize() for at, word in enumerate(guess)]
        guessed = [*(token for form in forms for token in self.tokens_of(form)), self._marks[0]]
        for token, log_probability in self._greedy(steps, self._hinted(hints), guessed):
            if self._tokens[token].startswith(_WORD_START) or not words:
                words.append([])
            words[-1].append((token, log_probability * (token not in self._marks)))
        return [
            Written(self._text(tokens), sum(scores), tokens) for tokens, scores in (zip(*w, strict=True) for w in words)
        ]

    def force(self, steps: "Steps", before: Sequence[int], words: Sequence[str], then: int) -> float:
        """The log-probability of `words` and the token `then`, after the tokens `before` that `steps` has been through.

        Capitals and punctuation are left free, and numbers that are given in words are not held against figures.
        """
        spelled = (min(self.tokens_of(word), self.tokens_of(word.capitalize()), key=len) for word in words)
        tokens = [*(token for word in spelled for token in word), then]
        logits = steps.after(len(before), [[START, *before][-1], *tokens[:-1]])
        odds = np.exp(logits - logits.max(axis=1, keepdims=True))
        if then == END:
            odds[-1, END] += odds[-1, self._marks].sum()
        total = 0.0
        for row, token in zip(odds, tokens, strict=True):
            piece = self._tokens[token].decode(errors="ignore")
            ways = {
                self._numbers.get(way.encode(), token) for way in (piece, piece.lower(), piece.title(), piece.upper())
            }
            row[[each for each in (*self._marks, *self._figures) if each not in ways]] = 0
            total += math.log((row[list(ways)].sum() + 1e-30) / (row.sum() + 1e-30))
        return total

    def tokens_of(self, word: str) -> list[int]:
        """Splits a word by byte-pair encoding. The pair whose token has the lowest number is joined first."""
        pieces = [_WORD_START, *(bytes([byte]) for byte in word.encode())]
        while pairs := [
            (self._numbers[a + b], n) for n, (a, b) in enumerate(pairwise(pieces)) if a + b in self._numbers
        ]:
            at = min(pairs)[1]
            pieces[at : at + 2] = [pieces[at] + pieces[at + 1]]
        return [self._numbers[piece] for piece in pieces]

    def drafts(self, encoded: np.ndarray) -> list[Draft]:
        """Rival transcripts from a beam search. Those that differ only in capitals and punctuation are one."""
        steps, live, done = self.start(encoded), [_Path((START,), 0.0)], dict[str, _Path]()
        for _ in range(steps.most_tokens):
            logits = steps.logits([path.tokens[-1] for path in live], [path.row for path in live])
            logits -= logits.max(axis=1, keepdims=True)
            logits -= np.log(np.exp(logits).sum(axis=1, keepdims=True))
            logits += np.array([[path.score] for path in live], np.float32)
            scores, longer = logits.ravel(), dict[str, _Path]()
            for best in sorted(np.argpartition(scores, -4 * DRAFTS)[-4 * DRAFTS :], key=lambda at: -scores[at]):
                row, token = divmod(int(best), logits.shape[1])
                if done and scores[best] < max(path.score for path in done.values()) - DRAFT_BEAM:
                    break
                path = _Path(live[row].tokens if token == END else (*live[row].tokens, token), float(scores[best]), row)
                paths, words = done if token == END else longer, _bare(self._text(path.tokens[1:]))
                if words in paths:
                    paths[words] = paths[words]._replace(score=float(np.logaddexp(paths[words].score, path.score)))
                elif token == END or len(longer) < DRAFTS:
                    paths[words] = path
            if not (live := list(longer.values())) or len(done) >= 2 * DRAFTS:
                break
        ranked = sorted((path for words, path in done.items() if words), key=lambda path: -path.score)
        return [Draft(self._text(path.tokens[1:]), path.score) for path in ranked]

    def _greedy(
        self, steps: "Steps", hinted: Mapping[tuple[int, ...], list[int]], guess: list[int]
    ) -> Iterator[tuple[int, float]]:
        tokens, repeats, word = [START], 0, tuple[int, ...]()
        ahead: list[tuple[int, np.ndarray]] = []  # guessed tokens, each with the logits that follow it
        for _ in range(steps.most_tokens):
            if not (ahead and ahead[0][0] == tokens[-1]):
                tried = [tokens[-1], *self._guessed_after(tokens, guess)]
                ahead = list(zip(tried, steps.read(len(tokens) - 1, tried), strict=True))
            logits = ahead.pop(0)[1]
            favoured = logits.copy() if hinted else logits
            for begun in {(), word} & hinted.keys():
                favoured[hinted[begun]] += HINT_GAINS[bool(begun)]
            token = int(favoured.argmax())
            word = (token,) if self._tokens[token].startswith(_WORD_START) else (*word, token)
            repeats = repeats + 1 if token in tokens[-3:] else 0
            if token == END or repeats > MOST_REPEATS:
                return
            tokens.append(token)
            yield token, -math.log(np.exp(logits - logits[token]).sum())

    def _guessed_after(self, tokens: list[int], guess: list[int]) -> list[int]:
        """What the guess has next. That is nothing while the transcript has left it.

        The start token has a pass of its own: its large values would coarsen the 8-bit rounding of the others.
        """
        pieces, at, is_following = [self._tokens[token].lower() for token in guess], 0, len(tokens) > 1
        for token in tokens[1:]:
            if token not in self._marks:
                near, piece = pieces[at : at + MOST_GUESSED], self._tokens[token].lower()
                is_following = piece in near
                at += near.index(piece) + 1 if is_following else 0
        return guess[at : at + MOST_GUESSED] if is_following else []

    def _tokens_that_follow(self, words: frozenset[str]) -> dict[tuple[int, ...], list[int]]:
        """The tokens that may follow each start of one of the words, the empty start too."""
        following = defaultdict[tuple[int, ...], set[int]](set)
        for tokens in (tuple(self.tokens_of(form)) for word in words for form in (word, word.capitalize())):
            for count, token in enumerate(tokens):
                following[tokens[:count]].add(token)
        return {start: sorted(each) for start, each in following.items()}

    def _text(self, tokens: Sequence[int]) -> str:
        pieces = b"".join(self._tokens[token] for token in tokens)
        return pieces.replace(_WORD_START, b" ").decode(errors="ignore").strip()


class Steps:
    """Runs the decoder on one piece of speech, and keeps what it has worked out for the tokens so far."""

    def __init__(self, session: Session, encoded: np.ndarray) -> None:
        self._session, self._started = session, False
        self.most_tokens = int(TOKENS_PER_FRAME * len(encoded)) + SPARE_TOKENS
        self._inputs = {f"past_key_values.{name}": np.zeros((1, _HEADS, 0, _HEAD_SIZE), np.float32) for name in _CACHES}
        self._inputs["encoder_hidden_states"] = encoded[None]
        self._inputs["encoder_attention_mask"] = np.ones((1, 1), np.int64)  # it is broadcast over the frames

    def logits(self, tokens: list[int], rows: list[int]) -> np.ndarray:
        """[row, token]. Each of `tokens` goes on from one of the `rows` of the step before."""
        inputs = {name: value[rows] if ".decoder." in name else value for name, value in self._inputs.items()}
        return self._run(inputs, np.array(tokens, np.int64)[:, None])[:, -1]

    def read(self, count: int, tokens: list[int]) -> np.ndarray:
        """[position, token], for `tokens` in place of all but the first `count` so far."""
        return np.asarray(self._run(self._first(count), np.array([tokens], np.int64))[0])

    def after(self, count: int, tokens: list[int]) -> np.ndarray:
        """As `read`, but nothing of this is kept."""
        inputs = self._first(count) | {"input_ids": np.array([tokens], np.int64), "use_cache_branch": np.array([True])}
        return np.asarray(self._session.run(["logits"], inputs)[0][0])

    def _first(self, count: int) -> dict[str, np.ndarray]:
        return {name: value[:, :, :count] if ".decoder." in name else value for name, value in self._inputs.items()}

    def _run(self, inputs: dict[str, np.ndarray], tokens: np.ndarray) -> np.ndarray:
        inputs = inputs | {"input_ids": tokens, "use_cache_branch": np.array([self._started])}
        logits, *caches = self._session.run(["logits", *(f"present.{name}" for name in _CACHES)], inputs)
        for name, cache in zip(_CACHES, caches, strict=True):
            if not self._started or "decoder" in name:  # those of the encoder are made once
                self._inputs[f"past_key_values.{name}"] = cache
        self._started = True
        return np.asarray(logits)


class Rescorer:
    """The `Transcription` of some pieces of speech, each with its words; those that have none yet are transcribed.

    It keeps the decoder's work on one piece only, which takes some megabytes; so ask about the words in their order.
    """

    def __init__(
        self,
        decoder: Decoder,
        pieces: Sequence[tuple[np.ndarray, list[Written]]],
        hints: frozenset[str],
        guess: Sequence[str],
    ) -> None:
        self._decoder, self._pieces, self._steps = decoder, pieces, dict[int, Steps]()
        for number, (encoded, written) in enumerate(pieces):
            if not written:
                self._steps = {number: decoder.start(encoded)}
                written.extend(decoder.write(self._steps[number], hints, () if number else guess))
        self.words = [word for _, written in pieces for word in written]
        self._starts = [0, *accumulate(len(written) for _, written in pieces)]

    def distance(self, first: int, end: int, others: Sequence[str]) -> float:
        """The first token after them is scored too, since it shows whether they fit what follows."""
        number = min(bisect_right(self._starts, first), len(self._pieces)) - 1
        (encoded, written), first, end = self._pieces[number], first - self._starts[number], end - self._starts[number]
        if number not in self._steps:
            self._steps = {number: self._decoder.start(encoded)}
            self._steps[number].read(0, [START, *(token for word in written for token in word.tokens)])
        before = [token for word in written[:first] for token in word.tokens]
        theirs = sum(word.log_probability for word in written[first:end])
        theirs += sum(word.log_probability / len(word.tokens) for word in written[end : end + 1])
        then = written[end].tokens[0] if end < len(written) else END
        return theirs - self._decoder.force(self._steps[number], before, others, then)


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
