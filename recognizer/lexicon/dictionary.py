"""A Sphinx-format pronouncing dictionary: lines of `word P H O N E S`, with `word(2)` for an alternative."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place

Phones = tuple[str, ...]

VOWELS = frozenset(("AA", "AE", "AH", "AO", "AW", "AY", "EH", "ER", "EY", "IH", "IY", "OW", "OY", "UH", "UW"))
PHONES = VOWELS | {*"BDFGKLMNPRSTVWYZ", "CH", "DH", "HH", "JH", "NG", "SH", "TH", "ZH"}

_FORMAT_HINT = "a dictionary is a text file with a word and its phones on each line, such as `hello HH AH L OW`"
_ALIKE = ("mn", "fs", "bd", "bv", "bp", "dt", "pt", "cz", "vz", "jk")  # letters, by their names


class Dictionary:
    """Keeps the file's lines sorted and parses only those that are asked for, so that it opens at once."""

    def __init__(self, path: Path) -> None:
        place = Place(str(path))
        try:
            with path.open("rb") as file:
                data = file.read(limits.TEXT_FILE_BYTES + 1)
        except OSError as error:
            raise PhrasewiseError(f"cannot read the dictionary: {error.strerror}", place, _FORMAT_HINT) from error
        if len(data) > limits.TEXT_FILE_BYTES:
            raise PhrasewiseError(f"the dictionary is over the limit of {limits.TEXT_FILE_BYTES >> 20} MB", place)
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            data = data.decode("utf-16", "replace").encode()
        data = data.removeprefix(b"\xef\xbb\xbf").lower().replace(b"\t", b" ")
        if b"\0" in data or not re.search(rb"(?m)^[a-z]\S* +[a-z]", data):
            raise PhrasewiseError("this is not a pronouncing dictionary", place, _FORMAT_HINT)
        self._lines = sorted(data.splitlines())

    def lookup(self, word: str) -> tuple[Phones, ...]:
        """The pronunciations of a lower-case word, the main one first; none if it is not listed."""
        key = word.encode()
        first = bisect_left(self._lines, key + b" ")
        end = bisect_left(self._lines, key + b")", first)  # between the two lie `word(2)`, but also `word's`
        lines = (line for line in self._lines[first:end] if line[len(key)] in b" (")
        return tuple(dict.fromkeys(phones for _, phones in map(_parse_line, lines) if phones))

    def entries(self) -> Iterator[tuple[str, Phones]]:
        """Every word with each of its pronunciations."""
        return (entry for entry in map(_parse_line, self._lines) if entry[1])


def model_folder() -> Path:
    """Where the pocketsphinx wheel keeps its US English dictionary and acoustic model."""
    package = find_spec("pocketsphinx")
    if package is None or package.origin is None:
        raise PhrasewiseError("the speech model and its dictionary are missing", hint="run `pip install pocketsphinx`")
    return Path(package.origin).parent / "model" / "en-us"


@cache
def cmudict() -> Dictionary:
    return Dictionary(model_folder() / "cmudict-en-us.dict")


def is_near_a_known_word(letters: str) -> bool:
    """Whether they are no word or name, and would be one with a letter that sounds much the same in place of one."""
    word = letters.lower()
    alike = ((n, other) for n, letter in enumerate(word) for pair in _ALIKE if letter in pair for other in pair)
    return not cmudict().lookup(word) and any(cmudict().lookup(word[:n] + other + word[n + 1 :]) for n, other in alike)


def parse_phones(text: str) -> Phones:
    """Phones as they are written, in any case and with or without CMUdict's stress digits."""
    return tuple(phone.rstrip("012") for phone in text.upper().split())


def _parse_line(line: bytes) -> tuple[str, Phones]:
    word, _, phones = line.decode(errors="replace").partition(" ")
    return word.partition("(")[0], parse_phones(phones.partition("#")[0])
