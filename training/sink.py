"""Counts how often English uses each triphone, for the acoustic sink: `python -m training.sink`.

Words come from CMUdict, weighted by the unigrams of the language model that the pocketsphinx wheel ships.
"""

import struct

import numpy as np

from recognizer.acoustics.hmm import FIRST, INSIDE, LAST, load_phone_models
from recognizer.acoustics.sink import STEPS_PER_NAT, TRIPHONES
from recognizer.lexicon.dictionary import cmudict, model_folder

FLATTENING = 0.75  # power of a word's probability: callers say rare words more often than running text has them
PAUSE_SHARE = 0.2  # of the word boundaries
RAREST = 3e-7  # share below which a triphone is left out


def unigrams(data: bytes) -> dict[str, float]:
    """The word probabilities in a Sphinx binary trie."""
    order = data[19]
    size = struct.unpack_from("<I", data, 20)[0]
    table = np.frombuffer(data, "<f4", 3 * size, 24 + 4 * order + (2 * order - 3) * 4 * 65536)
    words = data.rstrip(b"\0").rsplit(b"\0", size)[-size:]
    return {word.decode(errors="replace"): 1.0001 ** float(p) for word, p in zip(words, table[::3], strict=True)}


def main() -> None:
    model = load_phone_models()
    n, silence = len(model.phones), model.topology.silence
    words = []
    for word, probability in unigrams((model_folder() / "en-us.lm.bin").read_bytes()).items():
        ways = cmudict().lookup(word)
        words += [([model.phones.index(p) for p in way], probability**FLATTENING / len(ways)) for way in ways]

    counts = np.zeros((4, n + 1, n + 1, n + 1))  # context n is the neighbouring word
    firsts, lasts = np.zeros(n), np.zeros(n)
    for phones, weight in words:
        firsts[phones[0]] += weight
        lasts[phones[-1]] += weight
        padded = [n, *phones, n]
        for i, phone in enumerate(phones):
            position = (FIRST if i == 0 else INSIDE) + (LAST if i == len(phones) - 1 else INSIDE)
            counts[position, phone, padded[i], padded[i + 2]] += weight
    for neighbours in (firsts, lasts):
        neighbours *= (1 - PAUSE_SHARE) / neighbours.sum()
        neighbours[silence] = PAUSE_SHARE
    counts[:, :, :n] += counts[:, :, n:] * lasts[:, None]
    counts[..., :n] += counts[..., n:] * firsts
    shares = counts[:, :n, :n, :n] / counts[:, :n, :n, :n].sum()
    codes = np.where(shares > RAREST, np.round(-STEPS_PER_NAT * np.log(shares + 1e-30)), 0).astype(np.uint8)
    np.savez_compressed(TRIPHONES, phones=np.array(model.phones), codes=codes)
    print(f"{np.count_nonzero(codes)} triphones from {len(words)} pronunciations")


if __name__ == "__main__":
    main()
