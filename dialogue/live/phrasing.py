"""How a prompt's text is cut up to be spoken, and which of its parts are the task's own, and so may be kept."""

import re
from collections.abc import Container, Iterator
from itertools import groupby, product
from string import ascii_uppercase, digits
from typing import NamedTuple

from dialogue.base.english import plural
from dialogue.live.reading import read_aloud
from dialogue.manager.script import Script
from dialogue.slots.calendar import MONTHS, WEEKDAYS, nth
from dialogue.task.wordings import wordings

MOST_PREPARED_VALUES = 500  # of a task's lists; the others are kept when they are first spoken
LONGEST_FRAGMENT = 40  # words
_BETWEEN_PIECES = re.compile(
    r"(?<=[a-z]{3}[.])\s+(?=[A-Z])|(?<=[?!:;])\s+|(?<=^OK,)\s+|(?<=^Sorry,)\s+|(?<=[\dM}\]][.])\s+"
)
_CHARACTERS = re.compile(r"(?<![\w':$.,-])[A-Z\d](?:,? [A-Z\d](?![\w':]|[.,]\d)){2,}")  # "4 2 1 7", "K X, 4 2"
_MONEY = re.compile(r"\d[\d,]* (?:dollars?|cents?)\b")
_SLOW = re.compile(rf"((?:{_CHARACTERS.pattern}|{_MONEY.pattern})[,.?!;:]?)")
_ENDINGS = {".": ".", "!": ".", "?": "?", ",": ",", ";": ",", ":": ","}


class Fragment(NamedTuple):
    """Words that are synthesized together. They end in a full stop, a question mark, a comma, or nothing."""

    words: str
    ending: str = ""
    slow: bool = False

    @classmethod
    def of(cls, text: str, slow: bool = False) -> "Fragment":
        text = text.strip().lstrip(",.;: ")
        words = text.rstrip('"').rstrip("".join(_ENDINGS))
        return cls(words.replace('"', ""), _ENDINGS.get(text.rstrip('"')[len(words) :][-1:], ""), slow)


def pieces(text: str) -> list[str]:
    """Sentences and the parts of long ones. An opening "OK," stands alone, so that a reply can start at once."""
    grouped = _CHARACTERS.sub(lambda run: ", ".join(map(_in_groups, run[0].split(", "))), text)
    return [piece for piece in _BETWEEN_PIECES.split(grouped) if any(map(str.isalnum, piece))]


def _in_groups(spaced: str) -> str:
    """As people read them out: 617, 555, 0142."""
    characters, groups = spaced.split(), []
    while characters:
        size = 4 if len(characters) % 4 == 0 else 3
        groups.append(" ".join(characters[:size]))
        characters = characters[size:]
    return ", ".join(groups)


def slow_fragments(piece: str) -> Iterator[Fragment]:
    """Each amount of money, and each character of a code or a spelling, is a slow fragment of its own."""
    for number, part in enumerate(_SLOW.split(piece)):
        parts = part.split() if number % 2 and not _MONEY.match(part) else [part]
        yield from (Fragment.of(each, bool(number % 2)) for each in parts if any(map(str.isalnum, each)))


def with_clear_letters(text: str) -> str:
    """Respells letters for a system's synthesizer, which reads "A" as the article and "AM" as the verb."""
    text = _CHARACTERS.sub(lambda run: run[0].replace("A ", "A, "), text)
    return re.sub(r"(?<=[a-z] )AM\b", "A-M", text)


class Repertoire:
    """What a task can say that holds nothing of any caller's: its wording, its lists, and bits of dates and times."""

    def __init__(self, script: Script | None = None, as_written: Container[str] = ()) -> None:
        """All of it is kept as `read_aloud` gives it, since that is how prompts come to be split."""
        wordings = [read_aloud(wording, as_written) for wording in _wordings(script)] if script else []
        parts = [re.split(r"\{[^{}]*\}|[\[\]]", piece) for wording in wordings for piece in pieces(wording)]
        self.fixed_pieces = list(dict.fromkeys(part[0] for part in parts if len(part) == 1))
        self.values = [read_aloud(value, as_written) for value in dict.fromkeys(_values(script))] if script else []
        self._fixed = dict.fromkeys(each for part in parts for text in part for each in slow_fragments(text))
        self._bits = [read_aloud(bit, as_written) for bit in dict.fromkeys(_bits(script))] if script else []
        self._times = list(_times(script)) if script else []
        self._wording = {fragment.words for fragment in self._fixed}
        self._known = {*self._wording, *self._bits, *self._times, *(Fragment.of(value).words for value in self.values)}

    def __contains__(self, fragment: Fragment) -> bool:
        return len(fragment.words) == 1 if fragment.slow else fragment.words in self._known

    def fragments(self) -> Iterator[Fragment]:
        """The pieces of prompts that are worth making ahead, the most needed first."""
        yield from self._fixed
        yield from map(Fragment, self._times)  # "AM" or "PM" ends them
        for ending in (",", ".", "", "?"):
            yield from (Fragment.of(words + ending) for words in self.values[:MOST_PREPARED_VALUES])
            yield from (Fragment(words, ending) for words in self._bits)
            yield from (Fragment(character, ending, True) for character in digits + ascii_uppercase)

    def split(self, whole: Fragment) -> Iterator[Fragment]:
        """Into the longest fragments that it has. Other words stay together with the single known words beside them."""
        words, found = whole.words.split(), []
        while words and not whole.slow:
            sizes = range(min(len(words), LONGEST_FRAGMENT), 0, -1)
            size = next((n for n in sizes if Fragment.of(" ".join(words[:n])) in self), 1)
            found.append(" ".join(words[:size]))
            words = words[size:]
        parts: list[str] = []
        for is_wording, run in groupby(found, lambda text: Fragment.of(text).words in self._wording):
            texts = list(run)
            parts += texts if is_wording or all(Fragment.of(text) in self for text in texts) else [" ".join(texts)]
        yield from map(Fragment.of, parts[:-1])
        yield Fragment.of(parts[-1])._replace(ending=whole.ending) if parts else whole


def _wordings(script: Script) -> Iterator[str]:
    task = script.task
    yield from (text for _, text in wordings(task) if text)
    yield from script.prompts.wordings
    yield from (subtask.example for subtask in task.subtasks.values() if subtask.example)
    yield from (text for lookup in task.lookups for answer in lookup.answers for text in (answer.say, answer.show))


def _values(script: Script) -> Iterator[str]:
    slots = (slot for slot in script.task.named.values() if not slot.private)
    return (ways[0] if slot.templates else value for slot in slots for value, ways in slot.values.items())


def _bits(script: Script) -> Iterator[str]:
    slots = script.task.named.values()
    types = {slot.type for slot in slots}
    for slot in slots:
        yield slot.label
        if slot.each:
            yield plural(slot.label)
    if types & {"date", "month"}:
        year = script.task.now().year
        yield from (*WEEKDAYS, *MONTHS, *map(nth, range(1, 32)), *map(str, range(year, year + 2)))
    if "time" in types:
        yield from ("AM", "PM")
    yield from map(str, range(13)) if types & {"number", "items"} else ()
    yield from ("yes", "no") if "yes_no" in types else ()


def _times(script: Script) -> Iterator[str]:
    if any(slot.type == "time" for slot in script.task.slots.values()):
        for hour, minute in product(range(1, 13), range(0, 60, 15)):
            yield read_aloud(f"{hour}:{minute:02} AM").removesuffix(" AM")
