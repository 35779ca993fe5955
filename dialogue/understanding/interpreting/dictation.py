"""Spoken free text: which of several transcripts to offer, and where a word goes that the caller has spelled."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from difflib import SequenceMatcher

from dialogue.base.shipped import TASKS
from dialogue.understanding.result import Understanding
from recognizer.lexicon.normalize import can_be_said_alike, spoken_forms

RESPELLING = TASKS / "respelling.yaml"
LONGEST_STRETCH = 3  # words that one word may have been taken for
LEAST_LIKENESS = 0.25  # with less, the spelled word had been left out

Pronounce = Callable[[str], Sequence[Sequence[str]]]


def first_offer(texts: Iterable[str], refused: Collection[str]) -> str | None:
    """The first that the caller has not turned down; in figures, if one that sounds the same has them."""
    left = [text for text in texts if not any(can_be_said_alike(text, other) for other in refused)]
    alike = [text for text in left if text is left[0] or can_be_said_alike(text, left[0])]
    return max(alike, key=lambda text: any(map(str.isdigit, text)), default=None)


def spelled(understood: Understanding) -> str | None:
    """The word or number of a turn of the respelling task, unless the caller has said the whole text again."""
    marked = [text for text, slot in understood.transcript if slot]
    others = re.findall(r"[\w']+", " ".join(text for text, slot in understood.transcript if not slot).lower())
    others = [word for word in others if word != "it's"]
    is_spelled = "word" in understood.slots and "inferred" not in understood.confirm.get("word", ())
    if is_spelled and len(" ".join(marked).split()) > max(1, len(others)):
        return str(understood.slots["word"]).capitalize()
    return str(understood.slots["number"]) if list(understood.slots) == ["number"] and not others else None


def mended(text: str, word: str, pronounce: Pronounce) -> str:
    """`word` takes the place of the stretch that is most like it, in sound and in writing."""
    words = [found.span() for found in re.finditer(r"[\w']+", text)]

    def sounds(written: str) -> list[list[str]]:
        return [[phone for each in form for phone in pronounce(each)[0]] for form in spoken_forms(written)]

    wanted = sounds(word)

    def likeness(stretch: tuple[int, int]) -> float:
        old = text[slice(*stretch)]
        by_sound = max((_ratio(one, other) for one in sounds(old) for other in wanted), default=0.0)
        return by_sound if word.isdigit() else (2 * by_sound + _ratio(old.lower(), word.lower())) / 3

    stretches = [(start, end) for n, (start, _) in enumerate(words) for _, end in words[n : n + LONGEST_STRETCH]]
    start, end = max(stretches, key=likeness, default=(0, 0))
    if likeness((start, end)) < LEAST_LIKENESS:
        start = end = 0 if word.isdigit() else len(text)
    return f"{text[:start].rstrip(' ,-')} {word} {text[end:].lstrip(' ,-')}".strip()


def _ratio(one: Sequence[str], other: Sequence[str]) -> float:
    return SequenceMatcher(None, one, other, autojunk=False).ratio()
