"""Values that the recognizer is likely to confuse."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice, product
from typing import NamedTuple

from dialogue.task.model import Slot
from recognizer.lexicon.dictionary import PHONES
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.normalize import spoken_forms

_MOST_PRONUNCIATIONS = 4  # of one spoken form
_MOST_NEIGHBOURS = 8  # of one pronunciation, so that numbered values do not make the work quadratic
_SAME_TO_THE_EAR = {"AO": "AA", "IH": "AH"}
_CHARACTER = {phone: chr(ord("0") + number) for number, phone in enumerate(sorted(PHONES))}
_CHARACTER |= {phone: _CHARACTER[same] for phone, same in _SAME_TO_THE_EAR.items()}


class SoundAlike(NamedTuple):
    """Two values, each with the text (its own or an alias) that is `distance` phones from the other's."""

    distance: int
    value: str
    said: str
    other: str
    other_said: str


def sound_alikes(slots: Iterable[Slot], lexicon: Lexicon) -> list[SoundAlike]:
    """Pairs of different values that are the same in sound or one phone apart, the closest first.

    Two strings are one edit apart if deleting a character from one, or the same position from both, makes them equal.
    An index of those deletions finds the pairs in time linear in the number of values.
    """
    by_sound: dict[str, list[tuple[str, str]]] = defaultdict(list)
    texts = (
        (value, said)
        for slot in slots
        for value, aliases in slot.values.items()
        for said in (aliases if slot.templates else (value, *aliases))
    )
    for value, said in dict.fromkeys(texts):
        for sound in dict.fromkeys(_sounds(said, lexicon)):
            by_sound[sound].append((value, said))
    pairs: dict[frozenset[str], SoundAlike] = {}
    for distance, sound, other in chain(((0, sound, sound) for sound in by_sound), _one_apart(by_sound)):
        for first, second in product(by_sound[sound][:_MOST_NEIGHBOURS], by_sound[other][:_MOST_NEIGHBOURS]):
            if len(values := frozenset((first[0].casefold(), second[0].casefold()))) == 2:
                pairs.setdefault(values, SoundAlike(distance, *first, *second))
    return list(pairs.values())


def _sounds(text: str, lexicon: Lexicon) -> Iterator[str]:
    """The pronunciations of a text, with a character for each phone."""
    for words in spoken_forms(text):
        for pronunciation in islice(product(*map(lexicon.pronunciations, words)), _MOST_PRONUNCIATIONS):
            yield "".join([_CHARACTER.get(phone, "?") for phones in pronunciation for phone in phones])


def _one_apart(sounds: dict[str, list[tuple[str, str]]]) -> Iterator[tuple[int, str, str]]:
    remaining = list(sounds)
    for position in range(max(map(len, sounds), default=0)):
        remaining = [sound for sound in remaining if len(sound) > position]
        index: dict[str, list[str]] = defaultdict(list)
        for sound in remaining:
            shorter = sound[:position] + sound[position + 1 :]
            if shorter in sounds:
                yield 1, shorter, sound
            for other in index[shorter][-_MOST_NEIGHBOURS:]:
                yield 1, other, sound
            index[shorter].append(sound)
