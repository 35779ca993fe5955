"""The sentence encoder all-MiniLM-L6-v2, with 8-bit weights. The cosine of two vectors says how alike they mean."""

import hashlib
import json
import os
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numpy as np

from recognizer.base.cache import cache_dir
from recognizer.base.onnx import Wheel, open_session

FILES = Wheel("recognizer", "meaning/data", "install phrasewise again")  # made by `training.sentence_encoder`
DIGESTS = {
    "network.onnx": "812106031f986722ec07ebe973017fc942b0ca44258a0e1a2122c494402aeee8",
    "words.npy": "e29dcc844284ddf074c472bf5bf64f715f9ebd5ec1d51eb88f5a822a123f428c",
    "words.txt": "07eced375cec144d27c900241f3e339478dec958f92fddbc551f295c992038a3",
}
WIDTH = 384  # numbers in a vector
MOST_TOKENS = 128  # of a sentence; the model was trained on no longer ones
LONGEST_WORD = 100  # characters
FILES_KEPT = 64  # of vectors in the cache folder

_loading = threading.Lock()


class SentenceEncoder:
    def __init__(self) -> None:
        from tokenizers import Tokenizer, models, normalizers, pre_tokenizers

        self._session = open_session(_checked("network.onnx"), small=True)
        self._numbers = {piece: number for number, piece in enumerate(_checked("words.txt").decode().split())}
        tokenizer = Tokenizer(models.WordPiece(self._numbers, max_input_chars_per_word=LONGEST_WORD))
        tokenizer.normalizer, tokenizer.pre_tokenizer = normalizers.BertNormalizer(), pre_tokenizers.BertPreTokenizer()
        self._tokenizer = tokenizer.compile()
        _checked("words.npy")
        self._table = np.load(FILES.path("words.npy"), mmap_mode="r")

    def tokens(self, text: str) -> list[int]:
        """Splits text by BERT's WordPiece: no capitals, accents or invisible characters, and each sign apart."""
        pieces = self._tokenizer.encode(text.encode(errors="ignore").decode()).ids  # it refuses a lone surrogate
        return [self._numbers["[CLS]"], *pieces[: MOST_TOKENS - 2], self._numbers["[SEP]"]]

    def vector(self, text: str) -> np.ndarray:
        """The text's embedding, which has a length of 1."""
        rows = self._table[self.tokens(text)]
        (mean,) = self._session.run(None, {"words": rows["levels"] * rows["scale"][:, None]})
        return np.asarray(mean / np.linalg.norm(mean))


def _checked(name: str) -> bytes:
    return FILES.read(name, DIGESTS[name])


def sentence_encoder() -> SentenceEncoder:
    """It is loaded once, however many threads ask for it at the same time."""
    with _loading:
        return _loaded()


_loaded = cache(SentenceEncoder)


def cached_vectors(texts: Sequence[str]) -> np.ndarray:
    """[text, number], for a task's own sentences. The cache is never needed, so a fault in it is passed over."""
    name = hashlib.sha256(json.dumps([DIGESTS, *texts]).encode()).hexdigest()[:32]
    path = cache_dir() / "sentences" / f"{name}.f32"
    with suppress(OSError, ValueError):
        stored = np.fromfile(path, "<f4").reshape(len(texts), WIDTH)
        if np.allclose(np.linalg.norm(stored, axis=1), 1, atol=1e-3):
            return stored
    vectors = np.array([sentence_encoder().vector(text) for text in texts], "<f4")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        vectors.tofile(part := path.with_suffix(f".{os.getpid()}"))
        part.replace(path)
        for old in sorted(path.parent.iterdir(), key=lambda each: -each.stat().st_mtime)[FILES_KEPT:]:
            old.unlink()
    return vectors
