"""How much a string of letters looks like a name or a word, for choosing among rival spellings."""

from functools import cache
from string import ascii_lowercase

from recognizer.lexicon.ngram import BOUNDARY, DATA, NATS_PER_COST, NGram

MODEL_FILE = DATA / "letters.zip"
SYMBOLS = {letter: symbol for symbol, letter in enumerate(ascii_lowercase, BOUNDARY + 1)}


def log_probability(letters: str) -> float:
    """The natural log of the probability that a word is `letters`. Case, and all but A to Z, are ignored."""
    return word_log_probability(_shipped_model(), letters)


def word_log_probability(model: NGram, letters: str) -> float:
    history, total = model.start, 0
    for symbol in (*(SYMBOLS[letter] for letter in letters.lower() if letter in SYMBOLS), BOUNDARY):
        cost, history = model.step(history, symbol)
        total += cost
    return -total * NATS_PER_COST


@cache
def _shipped_model() -> NGram:
    return NGram.load(MODEL_FILE)
