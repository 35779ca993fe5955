"""Typed text as a lattice of spoken words. It knows how tokens are said, and nothing of what they mean."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Container, Iterable, Iterator, Sequence, Set
from typing import NamedTuple, get_args

from dialogue.task.model import SlotType
from dialogue.understanding.typos import meant_words
from recognizer.lexicon.common import is_common
from recognizer.lexicon.normalize import letter_names, spoken_forms
from recognizer.lexicon.numbers import Words, cardinal, digit_by_digit, ordinal
from recognizer.search.lattice_parser import WordEdge

# Natural-log scores of taking a token in another than its plainest way.
COMMA = -0.1  # of a phrase that runs on over a comma or a hesitation
FULL_STOP = -2.5
VARIANT = -0.05  # of another way to read out a numeral
GUESS = -0.4  # of a plural for its singular, "14" for "the fourteenth", or a mended typo
FREE_WORD = -0.01  # of each word in free text, so that a phrase keeps the words that lead up to it
MOST_FORMS = 12  # of a numeral with signs in it
LONGEST_NUMBER = 15  # digits; longer ones are only said digit by digit

Types = frozenset[str]
PLAIN = "plain"  # the use of a word outside any slot
ANY: Types = frozenset([PLAIN, *get_args(SlotType)])
_LIST, _SPELLING, _CODE = frozenset(["list"]), frozenset(["spelling"]), frozenset(["code"])
_DIGITS, _AMOUNTS = frozenset(["digits", "code"]), frozenset(["number", "money", "duration"])
_SHARES = {0xBD: " 1/2", 0xBC: " 1/4", 0xBE: " 3/4"}
_SHARE_WORDS = {"1/2": ("a", "half"), "1/4": ("a", "quarter"), "3/4": ("three", "quarters")}
_GESTURES = {"\U0001f44d": "yes", "\U0001f44c": "yes", "\u2705": "yes", "\U0001f44e": "no", "\u274c": "no"}
_SIGNS = {":": "colon", "/": "slash", ".": "point"}
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_TOKEN = re.compile(
    r"""(?P<ordinal>[0-9]{1,4})(?:st|nd|rd|th)\b
      | (?P<numeral>(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:[:/.][0-9]+)*)
      | (?P<word>[^\W\d_]+(?:['"`\u2019][^\W\d_]+)*)
      | (?P<sign>\S)""",
    re.VERBOSE | re.IGNORECASE,
)
_THOUSANDS_APART = re.compile(r"(?<=[0-9] )[0-9]{3}(?![0-9:/.,-])")  # as in "1 234 567"
_SCALES = ("thousand", "million", "billion")
_HESITATION = re.compile("u+[hm]+|er+m?|ah+|hm+")
_LONGEST_CODE_WORD = 6  # letters
_LONGEST_ABBREVIATION = 4  # letters; a dot after a longer word ends a sentence


class Token(NamedTuple):
    """A word, numeral or sign, between two vertices of the lattice."""

    text: str
    source: int
    target: int
    matters: bool  # false for punctuation, which can be passed over at no cost
    at: int  # its first character in the text


class TextLattice(NamedTuple):
    """`serves` has, by source, target and word, the types of slot that an edge may fill."""

    text: str  # with compatibility characters replaced
    tokens: list[Token]
    edges: list[WordEdge]
    serves: dict[tuple[int, int, str], Types]
    final: int


class _Form(NamedTuple):
    words: Words
    serves: Types = ANY
    score: float = 0.0


def spell_out(
    text: str, vocabulary: Set[str] = frozenset(), as_letters: Container[int] = (), types: Container[str] = ()
) -> TextLattice:
    """Every way to say each token, and the words of `vocabulary` that it may be a typo for.

    The words at the indices `as_letters` spell their own letters. `types` are those of the task's slots.
    """
    text = unicodedata.normalize("NFKC", text.translate(_SHARES)).translate(_DASHES)
    matches = list(_TOKEN.finditer(text))
    starts = [match.start() for match in matches]
    stretches: list[tuple[int, int, Iterable[_Form]]] = []
    for index, match in enumerate(matches):
        forms = _forms(match, [before[0].lower() for before in matches[max(0, index - 2) : index]])
        meant = meant_words(match[0].lower(), vocabulary)
        forms += [_Form((word,), ANY - _SPELLING, GUESS) for word in sorted(meant)]
        if index in as_letters and match["word"]:
            forms = [
                *(f._replace(serves=f.serves - _SPELLING) for f in forms),
                _Form(_letters(match[0]), _SPELLING, GUESS),
            ]
        if "code" in types and match["word"] and _may_be_code(match):
            forms.append(_Form(_letters(match[0]), _CODE))
        if match["word"] and text[match.end() : match.end() + 2] == "- ":  # broken off: "July fif- sixteenth"
            forms.append(_Form((), score=COMMA))
        if not match["sign"]:
            forms.append(_Form(("anyword",)))
        if "text" in types and not match["sign"]:
            stretches.append((index, len(matches), [_Form(("anytext",), ANY, FREE_WORD * (len(matches) - index))]))
        stretches.append((index, index + 1, forms))
    # Values such as "WALL-E", "3D" and "10:30" are spoken as wholes, the way that their list is.
    for chunk in re.finditer(r"[$#]?[^\W_](?:\S*[^\W_])?", text):
        first, end = bisect_left(starts, chunk.start()), bisect_left(starts, chunk.end())
        if end - first > 1 or (end > first and matches[first]["numeral"]):
            score = (COMMA + VARIANT) * (end - first + 1)  # below the same words read token by token
            stretches.append((first, end, [_Form(words, _LIST | {PLAIN}, score) for words in spoken_forms(chunk[0])]))
    return _lattice(text, matches, stretches)


def _lattice(
    text: str, matches: Sequence[re.Match[str]], stretches: Iterable[tuple[int, int, Iterable[_Form]]]
) -> TextLattice:
    """Lays each form as a chain of edges. A vertex is first named (token before which it lies, chain, step)."""
    chains: dict[tuple[int, int, Words], _Form] = {}
    for first, end, forms in stretches:
        for form in forms:
            known = chains.setdefault((first, end, form.words), form)
            chains[first, end, form.words] = _Form(form.words, form.serves | known.serves, max(form.score, known.score))
    paths = [
        [(first, 0, 0), *((first, number, step) for step in range(1, len(words))), (end, 0, 0)]
        for number, (first, end, words) in enumerate(chains, 1)
    ]
    boundaries = [(index, 0, 0) for index in range(len(matches) + 1)]
    vertex = {name: n for n, name in enumerate(sorted({*boundaries, *(name for path in paths for name in path)}))}
    edges, serves = [], {}
    for path, form in zip(paths, chains.values(), strict=True):
        for step, word in enumerate(form.words or ("",)):
            source, target = vertex[path[step]], vertex[path[step + 1]]
            edges.append(WordEdge(source, target, word, 0.0 if step else form.score))
            serves[source, target, word] = form.serves
    tokens = [
        Token(match[0], vertex[index, 0, 0], vertex[index + 1, 0, 0], _matters(match), match.start())
        for index, match in enumerate(matches)
    ]
    return TextLattice(text, tokens, edges, serves, len(vertex) - 1)


def _forms(match: re.Match[str], before: Sequence[str]) -> list[_Form]:
    if match["ordinal"]:
        return [_Form(ordinal(int(match["ordinal"])))]
    if match["word"]:
        return list(_word_forms(match[0]))
    if match["sign"]:
        return _sign_forms(match, before[-1] if before else "")
    first, *rest = re.split("([:/.])", match[0])
    forms = _numeral_forms(first)
    for sign, digits in zip(rest[::2], rest[1::2], strict=True):
        joined = (
            _Form((*head.words, _SIGNS[sign], *tail.words), head.serves & tail.serves, head.score + tail.score)
            for head in forms
            for tail in _numeral_forms(digits)
        )
        forms = sorted((form for form in joined if form.serves), key=lambda form: -form.score)[:MOST_FORMS]
    if rest[:1] == ["."] and len(rest) == 2:
        heads = [form for form in _numeral_forms(first) if "number" in form.serves]
        forms += [_Form((*head.words, "point", *digit_by_digit(rest[1], "oh")), _AMOUNTS, VARIANT) for head in heads]
    if match[0] in _SHARE_WORDS:
        joint = ("and",) if before[-1:] and before[-1].isdigit() else ()
        forms.append(_Form((*joint, *_SHARE_WORDS[match[0]]), _AMOUNTS | _LIST, VARIANT))
    if _THOUSANDS_APART.match(match.string, match.start()) and before[-1:] and before[-1].isdigit():
        scale = _SCALES[min(len(_THOUSANDS_APART.findall(match.string, match.start())), len(_SCALES)) - 1]
        forms.append(_Form((scale, *(cardinal(int(first)) if int(first) else ())), _AMOUNTS, GUESS))
    ends_a_range = len(before) == 2 and before[0][0].isdigit() and before[1] in ("-", "to", "through", "until", "till")
    is_a_noun = before[-1:] == ["the"] and not re.match(r"[ -]*\w", match.string[match.end() :])  # "on the 21."
    if (ends_a_range or is_a_noun) and len(match[0]) <= 2:
        forms.append(_Form(ordinal(int(first)), frozenset(["date"]), GUESS))
    return forms


def _word_forms(written: str) -> Iterator[_Form]:
    word = written.lower()
    is_letter = len(set(word)) == 1 and len(word) <= 2
    for words in spoken_forms(written):
        yield _Form(words, ANY if is_letter or words == (word,) else ANY - _SPELLING - _CODE)
    yield _Form(("someword",), score=VARIANT)
    if _HESITATION.fullmatch(word):
        yield _Form((), score=COMMA)
    if word.endswith(("'s", "\u2019s")):
        yield from (_Form((word[:-2], *verb), ANY - _SPELLING, GUESS) for verb in ((), ("is",)))
    if len(word) > 3 and word.endswith("s"):
        for singular in {word[:-1].rstrip("'\u2019"), re.sub("ies$", "y", word)} - {word}:
            yield from (_Form(words, _LIST, GUESS) for words in spoken_forms(singular))


def _sign_forms(match: re.Match[str], before: str) -> list[_Form]:
    sign = match[0]
    if sign == "-":
        forms = [_Form(("dash",), score=VARIANT), _Form(("to",), score=GUESS)]
        if not before[-1:].isdigit():
            forms.append(_Form(()))
        return [*forms, _Form(("minus",))] if _is_minus(match) else forms
    if sign in _GESTURES:
        return [_Form((_GESTURES[sign],))]
    if sign == "@":
        return [_Form(("at",))]
    abbreviated = sign == "." and before.isalpha() and len(before) <= _LONGEST_ABBREVIATION
    abbreviated |= match.string[match.end() : match.end() + 1].isalpha()
    pause = _Form((), score=FULL_STOP if sign in ".?!;" and not abbreviated else COMMA)
    return [pause, *map(_Form, [("slash",)] if sign == "/" else spoken_forms(sign))]


def _matters(match: re.Match[str]) -> bool:
    return not match["sign"] or _is_minus(match) or match[0] in _GESTURES


def _may_be_code(match: re.Match[str]) -> bool:
    """Whether a word may be letters of a code: "KX", or the "kx" of "kx4217" and "kx 4217"."""
    text, word = match.string, match[0]
    touches = text[: match.start()][-1:].isdigit() or text[match.end() :].lstrip("-")[:1].isdigit()
    return len(word) <= _LONGEST_CODE_WORD and (word.isupper() or touches or not (len(word) > 1 and is_common(word)))


def _is_minus(match: re.Match[str]) -> bool:
    if match[0] != "-":
        return False
    before, after = match.string[: match.start()], match.string[match.end() :]
    return not before[-1:].strip() and (after if before.strip() else after.lstrip())[:1].isdigit()


def _numeral_forms(written: str) -> list[_Form]:
    """A digit string is read digit by digit only, since "one hundred twenty three" could also be 10023."""
    digits = written.replace(",", "")
    forms = [_Form(digit_by_digit(digits, "oh"), ANY - {PLAIN} if digits[0] == "0" and len(digits) == 2 else _DIGITS)]
    if len(digits) <= LONGEST_NUMBER:
        serves = _AMOUNTS if digits[0] == "0" and len(digits) > 1 else ANY - _DIGITS
        forms.append(_Form(cardinal(int(digits)), serves, VARIANT))
    if len(written) in (3, 4, 6, 8) and written == digits:
        pairs = [digits[max(0, end - 2) : end] for end in range(2 - len(digits) % 2, len(digits) + 1, 2)]
        said = (digit_by_digit(pair, "oh") if pair[0] == "0" else cardinal(int(pair)) for pair in pairs)
        forms.append(_Form(tuple(word for pair in said for word in pair), frozenset(["date", "time"]), VARIANT))
    return forms


def _letters(word: str) -> Words:
    if not word.isascii():
        from anyascii import anyascii

        word = anyascii(word)
    return letter_names(word)
