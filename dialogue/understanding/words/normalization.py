"""Text normalization: tokens as a lattice of spoken words. It knows how they are said, not what they mean."""

import re
from collections.abc import Container, Iterator, Sequence, Set
from itertools import pairwise, product, takewhile
from typing import NamedTuple, get_args

from dialogue.base.english import english
from dialogue.task.model import SlotType
from dialogue.understanding.words.tokens import Token, written
from dialogue.understanding.words.variants import ListWords, mended_typos
from recognizer.lexicon.common import is_common
from recognizer.lexicon.normalize import letter_names, spoken_forms
from recognizer.lexicon.numbers import Words, cardinal, digit_by_digit, ordinal
from recognizer.search.lattice_parser import WordEdge

# Natural-log scores of taking a token in another than its plainest way.
COMMA = -0.1  # of a phrase that runs on over a comma or a hesitation
FULL_STOP = -2.5
VARIANT = -0.05  # of another way to read out a numeral
GUESS = -0.4  # of a plural for its singular, "14" for "the fourteenth", or a mended typo
MOST_FORMS = 12  # of a numeral with signs in it
LONGEST_NUMBER = 15  # digits; longer ones are only said digit by digit
LONGEST_CODE_WORD = 6  # letters
LONGEST_ABBREVIATION = 4  # letters; a dot after a longer word ends a sentence

Types = frozenset[str]
PLAIN = "plain"  # the use of a word outside any slot
ANY: Types = frozenset([PLAIN, *get_args(SlotType)])
_LIST, _SPELLING, _CODE = frozenset(["list", "address"]), frozenset(["spelling", "name"]), frozenset(["code"])
_DIGITS, _AMOUNTS = (
    frozenset(["digits", "code", "phone", "email", "address"]),
    frozenset(["number", "money", "duration"]),
)
_MONEY = frozenset(["money"])


class Form(NamedTuple):
    """One way to say a token."""

    words: Words
    serves: Types = ANY  # the types of slot that it may fill
    score: float = 0.0
    doubtful: bool = False  # the caller may have meant another word


class TextLattice(NamedTuple):
    tokens: Sequence[Token]
    vertices: list[int]  # the one before each token, and the last
    edges: list[WordEdge]
    forms: dict[tuple[int, int, str], Form]  # that of each edge, by its source, target and word


class Vocabulary(NamedTuple):
    """What a task makes of words: all that it knows, those of its lists, and the types of its slots."""

    words: Set[str] = frozenset()
    lists: ListWords = ListWords(())
    types: Container[str] = ()


def normalize(tokens: Sequence[Token], vocabulary: Vocabulary) -> TextLattice:
    """Lays each form as a chain of edges. A vertex is first named (token before which it lies, chain, step)."""
    chains: dict[tuple[int, int, Words], Form] = {}
    for first, end, form in _stretches(tokens, vocabulary):
        known = chains.setdefault((first, end, form.words), form)
        serves, score = form.serves | known.serves, max(form.score, known.score)
        chains[first, end, form.words] = known._replace(serves=serves, score=score)
    paths = [
        [(first, 0, 0), *((first, number, step) for step in range(1, len(words))), (end, 0, 0)]
        for number, (first, end, words) in enumerate(chains, 1)
    ]
    boundaries = [(index, 0, 0) for index in range(len(tokens) + 1)]
    vertex = {name: n for n, name in enumerate(sorted({*boundaries, *(name for path in paths for name in path)}))}
    edges, forms = [], {}
    for path, form in zip(paths, chains.values(), strict=True):
        for step, word in enumerate(form.words or ("",)):
            source, target = vertex[path[step]], vertex[path[step + 1]]
            edges.append(WordEdge(source, target, word, 0.0 if step else form.score))
            forms[source, target, word] = form
    return TextLattice(tokens, [vertex[name] for name in boundaries], edges, forms)


def _stretches(tokens: Sequence[Token], vocabulary: Vocabulary) -> Iterator[tuple[int, int, Form]]:
    for n, token in enumerate(tokens):
        forms = _word_forms if token.kind == "word" else _sign_forms if token.kind == "sign" else _number_forms
        yield from ((n, n + 1, form) for form in (forms(tokens, n, vocabulary) if token.kind != "noise" else ()))
        if token.kind != "sign":
            yield n, n + 1, Form(("anyword",))
        if n and tokens[n - 1].text == "$" and token.kind == "numeral":
            amounts = (form for form in _number_forms(tokens, n, vocabulary) if "money" in form.serves)
            yield from ((n - 1, n + 1, Form((*form.words, "dollars"), _MONEY, form.score)) for form in amounts)
        if n and (joined := (tokens[n - 1].text + token.text).lower()) in vocabulary.lists.words:  # "sea food"
            yield n - 1, n + 1, Form((joined,), _LIST, GUESS, True)
    # Values such as "WALL-E", "3D" and "10:30" are spoken as wholes, the way that their list is.
    for start, stop in pairwise([*(n for n, token in enumerate(tokens) if token.spaced), len(tokens)]):
        if inner := [n for n in range(start, stop) if tokens[n].kind != "sign"]:
            first, end = inner[0] - (inner[0] > start and tokens[inner[0] - 1].text in "$#"), inner[-1] + 1
            score = (COMMA + VARIANT) * (end - first + 1)  # below the same words read token by token
            if end - first > 1 or tokens[first].kind == "numeral":
                for words in spoken_forms(written(tokens[first:end])):
                    yield first, end, Form(words, _LIST | {PLAIN}, score)


def _word_forms(tokens: Sequence[Token], n: int, vocabulary: Vocabulary) -> Iterator[Form]:
    text, word, after = tokens[n].text, tokens[n].text.lower(), written(tokens[n : n + 3])[len(tokens[n].text) :]
    is_letter = len(set(word)) == 1 and len(word) <= 2
    for words in spoken_forms(text):
        yield Form(words, ANY if is_letter or words == (word,) else ANY - _SPELLING - _CODE)
    yield Form(("someword",), score=VARIANT)
    if "spelling" in vocabulary.types and len(word) > 1:
        yield Form(("anyname",))
    if re.fullmatch(english()["hesitation"], word) or after.startswith("- "):  # or broken off: "July fif- sixteenth"
        yield Form((), score=COMMA)
    if word.endswith(("'s", "\u2019s")):
        yield from (Form((word[:-2], *verb), ANY - _SPELLING, GUESS) for verb in ((), ("is",)))
    if len(word) > 3 and word.endswith("s"):
        for singular in sorted({word[:-1].rstrip("'\u2019"), re.sub("ies$", "y", word)} - {word}):
            yield from (Form(words, _LIST, GUESS) for words in spoken_forms(singular))
    typos, same = mended_typos(word, vocabulary.words), vocabulary.lists.same_as(word)
    yield from (Form((meant,), ANY - _SPELLING, GUESS) for meant in sorted(typos))
    yield from (Form((meant,), _LIST, GUESS) for meant in sorted(same))
    if not (typos or same or word in vocabulary.words):
        yield from (Form((meant,), _LIST, 2 * GUESS, True) for meant in sorted(vocabulary.lists.near(word)))
    if (
        "name" in vocabulary.types
        and n
        and tokens[n - 1].text.lower() in english()["before_letters"]
        and len(word) <= 3
    ):
        yield Form(letter_names(re.sub("['\u2019]?s$", "", text)), _SPELLING, GUESS)  # "with a PH", "with two Ls"
    beside_digits = after.lstrip("-")[:1].isdigit() or (not tokens[n].spaced and tokens[n - 1].kind == "numeral")
    is_code = text.isupper() or beside_digits or len(word) == 1 or (tokens[n].probability == 1 and not is_common(word))
    if "code" in vocabulary.types and len(word) <= LONGEST_CODE_WORD and is_code:  # "KX", "kx4217" and "kx 4217"
        yield Form(letter_names(ascii_letters(word)), _CODE)


def _sign_forms(tokens: Sequence[Token], n: int, vocabulary: Vocabulary) -> Iterator[Form]:
    sign, before = tokens[n].text, tokens[n - 1].text if n else ""
    if sign == "-":
        yield from (Form(("dash",), score=VARIANT), Form(("to",), score=GUESS))
        if not before[-1:].isdigit():
            yield Form(())
        if not tokens[n].is_punctuation:
            yield Form(("minus",))
    elif word := english()["gestures"].get(sign) or (sign == "@" and english()["signs"][sign]):
        yield Form((word,))
    else:
        yield Form((), score=FULL_STOP if ends_sentence(tokens, n) else COMMA)
        yield from map(Form, [(english()["signs"][sign],)] if sign == "/" else spoken_forms(sign))


def ends_sentence(tokens: Sequence[Token], n: int) -> bool:
    """Whether a token is a full stop, a question mark or the like, and cannot be the dot of an abbreviation."""
    before, runs_on = tokens[n - 1].text if n else "", n + 1 < len(tokens) and not tokens[n + 1].spaced
    is_abbreviation = tokens[n].text == "." and before.isalpha() and len(before) <= LONGEST_ABBREVIATION
    return tokens[n].text in ".?!;" and not is_abbreviation and not (runs_on and tokens[n + 1].kind == "word")


def _number_forms(tokens: Sequence[Token], n: int, vocabulary: Vocabulary) -> Iterator[Form]:
    text, before = tokens[n].text, [token.text.lower() for token in tokens[max(0, n - 2) : n]]
    if tokens[n].kind == "ordinal":
        yield Form(ordinal(int(text[:-2])))
        return
    first, *rest = re.split("([:/.])", text)
    forms = _numeral_forms(first)
    for sign, digits in zip(rest[::2], rest[1::2], strict=True):
        word, pairs = english()["signs"][sign], product(forms, _numeral_forms(digits))
        joined = (Form((*a.words, word, *b.words), a.serves & b.serves, a.score + b.score) for a, b in pairs)
        forms = sorted((form for form in joined if form.serves), key=lambda form: -form.score)[:MOST_FORMS]
    yield from forms
    if rest[:1] == ["."] and len(rest) == 2:
        for head in (form for form in _numeral_forms(first) if "number" in form.serves):
            yield Form((*head.words, "point", *digit_by_digit(rest[1], "oh")), _AMOUNTS, VARIANT)
    follows_digits = bool(before) and before[-1].isdigit()
    if text in english()["fractions"]:
        yield Form((*["and"] * follows_digits, *english()["fractions"][text].split()), _AMOUNTS | _LIST, VARIANT)
    groups = len(list(takewhile(lambda token: token.spaced and re.fullmatch(r"\d{3}", token.text), tokens[n : n + 3])))
    if groups and follows_digits:  # "1 234 567"
        yield Form((english()["scales"][groups - 1], *(cardinal(int(text)) if int(text) else ())), _AMOUNTS, GUESS)
    ends_a_range = len(before) == 2 and before[0][0].isdigit() and before[1] in english()["range_words"]
    is_a_noun = before[-1:] == ["the"] and not re.match(r"[ -]*\w", written(tokens[n : n + 3])[len(text) :])
    if (ends_a_range or is_a_noun) and len(text) <= 2:  # "August 10-14" and "on the 21."
        yield Form(ordinal(int(first)), frozenset(["date"]), GUESS)


def _numeral_forms(numeral: str) -> list[Form]:
    """A digit string is read digit by digit only, since "one hundred twenty three" could also be 10023."""
    digits = numeral.replace(",", "")
    forms = [Form(digit_by_digit(digits, "oh"), ANY - {PLAIN} if digits[0] == "0" and len(digits) == 2 else _DIGITS)]
    if len(digits) <= LONGEST_NUMBER:
        serves = _AMOUNTS if digits[0] == "0" and len(digits) > 1 else ANY - _DIGITS
        forms.append(Form(cardinal(int(digits)), serves, VARIANT))
    if len(numeral) in (3, 4, 6, 8) and numeral == digits:
        pairs = [digits[max(0, end - 2) : end] for end in range(2 - len(digits) % 2, len(digits) + 1, 2)]
        said = (digit_by_digit(pair, "oh") if pair[0] == "0" else cardinal(int(pair)) for pair in pairs)
        forms.append(Form(tuple(word for pair in said for word in pair), frozenset(["date", "month", "time"]), VARIANT))
    return forms


def ascii_letters(text: str) -> str:
    if not text.isascii():
        from anyascii import anyascii

        text = anyascii(text)
    return re.sub("[^A-Z]", "", text.upper())
