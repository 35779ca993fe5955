"""Finds the numbers in a text, however they are written or said: "4,217", "4 2 1 7", "forty two seventeen"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dialogue.base.english import english
from recognizer.lexicon.numbers import cardinal, ordinal

_VALUES = {cardinal(n)[0]: n for n in (*range(20), *range(20, 100, 10))} | dict.fromkeys(english()["zeros"], 0)
_SCALES = {cardinal(n)[1]: n for n in (100, 1000, 10**6)}
_REPEATS: dict[str, int] = english()["repeats"]
_WORD = rf"\d+|\b(?:{'|'.join([*_VALUES, *_SCALES, *_REPEATS])})\b"
_RUN = re.compile(rf"(?:{_WORD})(?:(?:[\s,_-]|\band\b|\b(?:{english()['hesitation']})\b)*(?:{_WORD}))*+", re.IGNORECASE)
_SAID, _SCALE = "|".join(sorted({*_VALUES} - {*english()["zeros"]})), "|".join(_SCALES)
_ORDINALS = "|".join(ordinal(n)[0] for n in range(1, 10))
_SAID_NUMBER = re.compile(
    rf"(?i)\b(?:{_SAID})\b(?:[ -](?:{_SCALE})\b(?:,?(?: and)? (?:{_SAID})\b)?|[ -](?:oh )*(?:{_SAID})\b)*"
)


class Figures(NamedTuple):
    start: int
    end: int
    readings: frozenset[str]  # as digits


def figures(text: str) -> Iterator[Figures]:
    for run in _RUN.finditer(text):
        words = re.findall(_WORD, run[0].lower())
        yield Figures(*run.span(), frozenset(filter(None, (_in_a_row(words), _as_one_number(words)))))


def is_number_word(word: str) -> bool:
    return word.lower() in _SCALES or (word.lower() in _VALUES and word.lower() not in english()["zeros"])


def in_figures(text: str) -> str:
    """Writes numbers as people do: "fifty seven Lake Drive" is "57 Lake Drive". A lone "one" stays."""

    def written(run: re.Match[str]) -> str:
        words = re.findall(_WORD, run[0].lower())
        before, after, clock = text[: run.start()], text[run.end() :], english()["clock_words"]
        if words == [cardinal(1)[0]] and not re.match(r" [A-Z][a-z]", after):
            return run[0]
        if _VALUES.get(words[-1], 0) >= 20 and re.match(rf"(?i)[ -]({_ORDINALS})\b", after):  # "forty second"
            return run[0]
        digits = _as_one_number(words) or _in_a_row(words)
        is_a_time = re.match(rf"(?i) ({clock['after']})", after) or (
            re.search(rf"(?i)\b({clock['before']}) $", before) and not re.match(r" [A-Z][a-z]", after)
        )
        if is_a_time and _SCALES.keys().isdisjoint(words) and re.fullmatch(r"(1[0-2]|[1-9])[0-5]\d", digits):
            return f"{digits[:-2]}:{digits[-2:]}"
        return digits

    return _SAID_NUMBER.sub(written, text)


def _in_a_row(words: Sequence[str]) -> str:
    digits, times, is_open = "", 1, False
    for word in words:
        value = _VALUES.get(word)
        if value is not None and is_open and 0 < value < 10:  # "forty two"
            digits = digits[:-1] + str(value)
        elif word in _SCALES:
            digits += str(_SCALES[word])[1:]
        elif word not in _REPEATS:
            digits += (word if value is None else str(value)) * times
        times, is_open = _REPEATS.get(word, 1), value is not None and value >= 20
    return digits


def _as_one_number(words: Sequence[str]) -> str:
    if _SCALES.keys().isdisjoint(words) or len(words) > 12:
        return ""
    total = part = 0
    for word in words:
        scale = _SCALES.get(word, 1)
        part = (part or 1) * scale if scale > 1 else part + _VALUES.get(word, 0)
        total, part = (total + part, 0) if scale > 100 else (total, part)
    return str(total + part)
