"""Pronunciations for any word: a task's own, else a dictionary's, else a guess."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from recognizer.base.errors import PhrasewiseError
from recognizer.lexicon.common import is_common
from recognizer.lexicon.dictionary import Dictionary, Phones, cmudict, parse_phones
from recognizer.lexicon.g2p import Sounds, shipped_model
from recognizer.lexicon.guess import guess
from recognizer.lexicon.normalize import spoken_forms


class Lexicon:
    """Words are those of `spoken_forms`.

    `overrides` maps a word as it is written ("Amélie") to its pronunciations, each a string of phones ("AA M EY L IY").
    CMUdict supplies the words that the user's own `dictionary` lacks.
    """

    def __init__(self, dictionary: Path | None = None, overrides: Mapping[str, Sequence[str]] | None = None) -> None:
        self._dictionary = Dictionary(dictionary) if dictionary else None
        self._overrides = {
            overridden_word(written): tuple(map(parse_phones, pronunciations))
            for written, pronunciations in (overrides or {}).items()
        }
        self._found: dict[str, tuple[Phones, ...]] = {}
        self._sounds: dict[str, list[Sounds]] = {}

    def pronunciations(self, word: str) -> tuple[Phones, ...]:
        """One or more ways to say `word`, the likeliest first."""
        if word not in self._found:
            self._found[word] = self._listed(word) or guess(word, self._entries, shipped_model())
        return self._found[word]

    def sounds(self, word: str) -> list[Sounds]:
        """The places of a word in a name, with all that may be said in each. Only a rare word is said in many ways."""
        if word not in self._sounds:
            is_fixed = word in self._overrides or is_common(word) or not word.replace("'", "").isalpha()
            loose = [] if is_fixed else shipped_model().sounds(word)
            self._sounds[word] = loose or [[(phones, 0.0) for phones in self.pronunciations(word)]]
        return self._sounds[word]

    def is_guessed(self, word: str) -> bool:
        return not self._listed(word)

    def _listed(self, word: str) -> tuple[Phones, ...]:
        """A possessive that has lost its apostrophe ("waynes") sounds as it does with it."""
        return self._entries(word) or (self._entries(f"{word[:-1]}'s") if word.endswith("s") and word[3:] else ())

    def _entries(self, word: str) -> tuple[Phones, ...]:
        if word in self._overrides:
            return self._overrides[word]
        return (self._dictionary.lookup(word) if self._dictionary else ()) or cmudict().lookup(word)


def overridden_word(written: str) -> str:
    """The word of `spoken_forms` to which a pronunciation given for `written` applies."""
    for form in spoken_forms(written):
        if len(form) == 1:
            return form[0]
    raise PhrasewiseError(
        f"a pronunciation is for one word, and {written!r} is not said as one",
        hint="give each word its own pronunciation, or list another way to say the value",
    )
