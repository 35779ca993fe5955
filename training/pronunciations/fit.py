"""Fit the shipped grapheme-to-phoneme and letter models on CMUdict: `python -m training.pronunciations.fit`.

One word in twenty is held out from both, and the errors on those words are printed.
"""

import math
import re
import time
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from recognizer.lexicon import g2p, letters
from recognizer.lexicon.dictionary import Phones, cmudict
from recognizer.lexicon.guess import guess
from recognizer.lexicon.ngram import NGram
from training.pronunciations.graphones import align
from training.pronunciations.kneser_ney import fit_trie

Words = Mapping[str, Sequence[Phones]]

HELD_OUT_ONE_IN = 20
GRAPHONES = 254  # the commonest; with the boundary they must fit a byte
G2P_ORDER = 8
G2P_NGRAMS = 700_000
LETTER_ORDER = 5
LETTER_NGRAMS = 80_000


def split_dictionary() -> tuple[Words, Words]:
    """The words to fit on and the words held out, with their pronunciations."""
    fitted: dict[str, list[Phones]] = defaultdict(list)
    held_out: dict[str, list[Phones]] = defaultdict(list)
    for word, phones in cmudict().entries():
        if re.fullmatch("[a-z][a-z']+", word):
            (fitted if zlib.crc32(word.encode()) % HELD_OUT_ONE_IN else held_out)[word].append(phones)
    return dict(fitted), dict(held_out)


def fit_graphones(words: Words) -> NGram:
    alignments = align([(word, phones) for word, pronunciations in words.items() for phones in pronunciations])
    spellings = [[" ".join((letter, *phones)) for letter, phones in reversed(graphones)] for graphones in alignments]
    counts = Counter(name for spelling in spellings for name in spelling)
    common = {name for name, _ in counts.most_common(GRAPHONES)}
    spellings = [spelling for spelling in spellings if spelling and common.issuperset(spelling)]
    names = ["", *sorted({name for spelling in spellings for name in spelling})]
    symbols = {name: symbol for symbol, name in enumerate(names)}
    sequences = (bytes(symbols[name] for name in spelling) for spelling in spellings)
    return NGram(names, fit_trie(sequences, G2P_ORDER, G2P_NGRAMS))


def fit_letters(words: Iterable[str]) -> NGram:
    sequences = (bytes(letters.SYMBOLS[letter] for letter in word) for word in words if word.isalpha())
    return NGram(["", *letters.SYMBOLS], fit_trie(sequences, LETTER_ORDER, LETTER_NGRAMS))


def error_rates(pronounce: Callable[[str], Sequence[Phones]], words: Words) -> tuple[float, float, float]:
    """Word and phone error of the first guess, against the nearest listed pronunciation; word error of all guesses."""
    wrong_words = wrong_phones = phones = all_wrong = 0
    for word, listed in words.items():
        guesses = pronounce(word)
        distance, length = min((_edit_distance(guesses[0], right), len(right)) for right in listed)
        wrong_words += distance > 0
        wrong_phones += distance
        phones += length
        all_wrong += set(guesses).isdisjoint(listed)
    return wrong_words / len(words), wrong_phones / phones, all_wrong / len(words)


def _edit_distance(one: Phones, other: Phones) -> int:
    row = list(range(len(other) + 1))
    for i, phone in enumerate(one, 1):
        above, row = row, [i]
        for j, other_phone in enumerate(other):
            row.append(min(above[j] + (phone != other_phone), above[j + 1] + 1, row[j] + 1))
    return row[-1]


def main() -> None:
    fitted, held_out = split_dictionary()
    print(f"fitting on {len(fitted)} words; {len(held_out)} are held out")

    letter_model = fit_letters(fitted)
    letter_model.save(letters.MODEL_FILE)
    plain = [word for word in held_out if word.isalpha()]
    nats = -sum(letters.word_log_probability(letter_model, word) for word in plain)
    print(f"letters: perplexity {math.exp(nats / sum(len(word) + 1 for word in plain)):.2f}")

    fit_graphones(fitted).save(g2p.MODEL_FILE)
    model = g2p.shipped_model()

    def lookup(word: str) -> tuple[Phones, ...]:
        return () if word in held_out else cmudict().lookup(word)

    guessers: dict[str, Callable[[str], Sequence[Phones]]] = {
        "the model alone": lambda word: [model.pronounce(word)[0][0]],
        "as the lexicon guesses": lambda word: guess(word, lookup, model),
    }
    for name, pronounce in guessers.items():
        started = time.process_time()
        word_error, phone_error, all_wrong = error_rates(pronounce, held_out)
        milliseconds = 1000 * (time.process_time() - started) / len(held_out)
        print(
            f"{name}: word error {word_error:.1%}, phone error {phone_error:.1%},"
            f" no guess right {all_wrong:.1%}, {milliseconds:.1f} ms a word"
        )


if __name__ == "__main__":
    main()
