"""A task's pronunciations, in the phonetic markup that Piper reads."""

import re
from collections.abc import Mapping, Sequence

_WORD = re.compile(r"\w+(?:['-]\w+)*")
_HISSING, _VOICELESS = ("S", "Z", "SH", "ZH", "CH", "JH"), ("P", "T", "K", "F", "TH")
_SHORTEST_WITH_PLURAL = 4  # letters: "as" is not the plural of "a"
_VOWELS = {
    **{"AA": "\u0251\u02d0", "AE": "\xe6", "AH": "\u028c", "AO": "\u0254\u02d0", "AW": "a\u028a", "AY": "a\u026a"},
    **{"EH": "\u025b", "ER": "\u025c\u02d0", "EY": "e\u026a", "IH": "\u026a", "IY": "i\u02d0", "OW": "o\u028a"},
    **{"OY": "\u0254\u026a", "UH": "\u028a", "UW": "u\u02d0"},
}
_WEAK_VOWELS = {"AH": "\u0259", "ER": "\u025a", "IH": "\u026a"}
_CONSONANTS = {
    **{"CH": "t\u0283", "DH": "\xf0", "G": "\u0261", "HH": "h", "JH": "d\u0292", "NG": "\u014b", "R": "\u0279"},
    **{"SH": "\u0283", "TH": "\u03b8", "Y": "j", "ZH": "\u0292"},
}


def phones_in(text: str, pronunciations: Mapping[str, str]) -> dict[str, str]:
    """The phones of those words of `text` that `pronunciations` has, or has the stem of: "nguyen's" from "nguyen"."""
    words = {each for word in _WORD.findall(text.lower()) for each in (word, *word.split("-"))}
    return {word: phones for word in sorted(words) if (phones := _phones(word, pronunciations))}


def marked_up(text: str, phones: Mapping[str, str]) -> str:
    """`phones` has words in lower case. Any markup that the text brought with it is dropped."""

    def written(word: str) -> str:
        if word.lower() in phones:
            return f"[[{_in_ipa(phones[word.lower()].split())}]]"
        parts = word.split("-")
        return " ".join(map(written, parts)) if any(part.lower() in phones for part in parts) else word

    text = _WORD.sub(lambda word: written(word[0]), re.sub(r"[\[\]\x00-\x1f\x7f]", " ", text))
    return re.sub(r"]]([,.?!;:])", r"\1]]", text)  # or the mark would be lost


def _phones(word: str, pronunciations: Mapping[str, str]) -> str | None:
    if word in pronunciations:
        return pronunciations[word]
    plurals = [word.removesuffix(ending) for ending in ("s", "es") if len(word) - len(ending) >= _SHORTEST_WITH_PLURAL]
    for stem in (word.removesuffix("'s"), *plurals):
        if phones := pronunciations.get(stem):
            last = phones.split()[-1]
            if last in _HISSING:
                return f"{phones} IH Z"
            if word != f"{stem}es":
                return f"{phones} {'S' if last in _VOICELESS else 'Z'}"
    return None


def _in_ipa(phones: Sequence[str]) -> str:
    """A task gives no stress. It goes on the last full vowel before the last syllable, as it mostly does in English."""
    vowels = [n for n, phone in enumerate(phones) if phone in _VOWELS]
    full = [n for n in vowels if phones[n] not in _WEAK_VOWELS]
    stressed = next(iter([n for n in full if n != vowels[-1]][-1:] or full or vowels), None)
    return "".join(
        "\u02c8" + _VOWELS[phone] if n == stressed else (_VOWELS | _WEAK_VOWELS | _CONSONANTS).get(phone, phone.lower())
        for n, phone in enumerate(phones)
    )
