"""How likely the part of an email address before its at sign is: most are names, initials, words and a number."""

import re
from collections.abc import Iterator
from functools import lru_cache
from string import ascii_lowercase

from dialogue.base.english import english
from recognizer.lexicon.common import is_common, is_person_name

# Natural-log priors.
NAME = -9.0
WORD = -11.0
INITIAL = -5.5
SHORT = -3.0  # more for a name or a word of two letters, since most such pairs would be one
OTHER = -4.0  # of any other letters, beside what the letter n-gram says of them
FURTHER_PART = -2.0  # of a third and each later name or word in a row
SIGN, DIGIT = -1.0, -2.3
INNER_NUMBER = -5.0  # of a number that letters follow
PIECE = re.compile(r"[a-z]+|\d+|.")


def log_prior(mailbox: str) -> float:
    total = INNER_NUMBER * len(re.findall(r"\d[a-z]", mailbox))
    for piece in PIECE.findall(mailbox):
        total += DIGIT * len(piece) if piece.isdigit() else words_of(piece)[0] if piece.isalpha() else SIGN
    return total


@lru_cache(maxsize=4096)
def words_of(letters: str, known_only: bool = False) -> tuple[float, tuple[str, ...]]:
    """The likeliest way to cut letters into words, with its log-prior: "jsmith" is "j" and "smith"."""
    from recognizer.lexicon.letters import log_probability

    def prior(word: str) -> float:
        if len(word) == 1:
            return INITIAL
        if is_person_name(word) or is_common(word):
            return (NAME if is_person_name(word) else WORD) + SHORT * (len(word) == 2)
        is_at_an_end = letters.startswith(word) or letters.endswith(word)
        return OTHER + log_probability(word) if is_at_an_end and not known_only else -1000.0

    best: list[tuple[float, tuple[str, ...]]] = [(0.0, ())]
    for end in range(1, len(letters) + 1):
        best.append(
            max(
                (score + prior(letters[start:end]) + FURTHER_PART * (len(words) > 1), (*words, letters[start:end]))
                for start, (score, words) in enumerate(best)
            )
        )
    return best[-1]


def likelier_neighbours(mailbox: str, count: int) -> list[str]:
    """Mailboxes with one letter left out, added, or changed for one that sounds like it, which then are names."""
    found = {}
    for run in re.finditer("[a-z]{3,24}", mailbox):
        own = words_of(run[0])[0]
        for letters, cost in _edits(run[0]):
            if (gain := words_of(letters, known_only=True)[0] - own) > 0:
                found[mailbox[: run.start()] + letters + mailbox[run.end() :]] = gain + cost
    return sorted(found, key=lambda each: (-found[each], each))[:count]


def _edits(letters: str) -> Iterator[tuple[str, float]]:
    """Each with a log-prior by which it is ranked."""
    for n in range(len(letters) + 1):
        yield from ((letters[:n] + other + letters[n:], -4.0) for other in ascii_lowercase)
    for n, letter in enumerate(letters):
        yield letters[:n] + letters[n + 1 :], -2.0
        alike = {other for group in english()["letters_alike"] if letter in group for other in group}
        yield from ((letters[:n] + other + letters[n + 1 :], 0.0) for other in sorted(alike))
