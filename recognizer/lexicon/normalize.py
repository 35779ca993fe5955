"""Written text as the word sequences that a person might say for it.

List values, template words and typed tokens all pass through `spoken_forms`, and meet in the words it gives: lower-case
ASCII letters and apostrophes, or the name of a letter, "a." to "z.". Capitals and neighbouring words add or drop
readings, but the first reading of a token is always one that it also has alone and in any case. So a value that is
typed token by token, in any case, shares a form with the value as it is listed.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from recognizer.lexicon.numbers import Words, cardinal, digit_by_digit, in_pairs, ordinal

MAX_FORMS = 12
LONGEST_ACRONYM = 5  # letters
LONGEST_ACRONYM_AMID_CAPITALS = 3  # letters; in "STAR WARS" the capitals mean nothing
LONGEST_CARDINAL = 12  # digits
HUM = re.compile("[hm]{2,}|(u+[hm]+)(hu+h)?")  # "mhm", "umm", "uhhuh"

_SYMBOLS = {"&": "and", "+": "plus", "@": "at", "%": "percent", "=": "equals"}
_DIRECTIONS = {"N": "north", "S": "south", "E": "east", "W": "west"}
_DIRECTIONS |= {one + other: _DIRECTIONS[one] + _DIRECTIONS[other] for one in "NS" for other in "EW"}
_FRACTIONS = {"1/2": "a half", "1/3": "a third", "1/4": "a quarter", "2/3": "two thirds", "3/4": "three quarters"}
_TITLES_OR_STREETS = {"dr": ("doctor", "drive"), "st": ("saint", "street")}
_ABBREVIATIONS = {
    "apt": "apt|apartment",
    "ave": "avenue|ave",
    "blvd": "boulevard",
    "bros": "brothers|bros",
    "capt": "captain",
    "ctr": "center",
    "dept": "department",
    "etc": "et cetera",
    "ft": "fort|feet",
    "hwy": "highway",
    "inc": "inc|incorporated",
    "int'l": "international",
    "intl": "international",
    "jr": "junior",
    "lb": "pound|pounds",
    "lbs": "pounds",
    "ln": "lane",
    "lt": "lieutenant",
    "ltd": "limited",
    "mr": "mister",
    "mrs": "mrs|missus",
    "ms": "ms",
    "mt": "mount",
    "oz": "oz|ounce|ounces",
    "pkwy": "parkway",
    "prof": "professor|prof",
    "pt": "part|point",
    "rd": "road",
    "sgt": "sergeant",
    "sq": "square",
    "sr": "senior",
    "vol": "volume",
    "vs": "versus",
    "am": "am|a. m.",
    "pm": "p. m.|pm",
    "ok": "ok|okay",
}
_NEVER_ACRONYMS = re.compile("the|and|for|of|to|in|on|at|is|my|an|by|you")
_PRONOUNS = re.compile("it|he|she|that|what|who|where|when|how|there|here|let")
_ROMAN = re.compile("(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc")
_LOOKALIKE_LETTERS = str.maketrans("013457", "oieast")
_APOSTROPHES = dict.fromkeys(map(ord, "\u2018\u2019\u02bc\u00b4`"), "'")
_PIECE = re.compile(
    r"""(?P<clock>\d{1,2}:[0-5]\d(?!\d))
      | (?P<ordinal>\d{1,9})(?:st|nd|rd|th)(?![a-z])
      | (?P<decade>\d{1,3}0)'?s(?![a-z])
      | (?P<sign>^-|[$\#])?(?P<whole>[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+)(?:\.(?P<fraction>\d+))?
      | (?P<word>[a-z]+(?:'[a-z]+)*)
      | (?P<symbol>[&+@%=])""",
    re.VERBOSE | re.IGNORECASE,
)


class _Setting(NamedTuple):
    """Where a token stands in its text."""

    first: bool = True
    last: bool = True
    before_word: bool = False  # the next token starts with two letters
    amid_capitals: bool = False


def spoken_forms(text: str, aloud: bool = False) -> list[Words]:
    """The ways to say `text`, likeliest first and at most `MAX_FORMS`; none if it is all punctuation.

    `aloud` leaves out the form that only helps typed text to match: "L A" is typed "la", but is not said so.
    """
    tokens = _to_ascii(text).split()
    amid_capitals = len(tokens) > 1 and text.isupper()
    choices = []
    for index, token in enumerate(tokens):
        following = tokens[index + 1] if index + 1 < len(tokens) else ""
        before_word = len(following) > 1 and following[:2].isalpha()
        readings = _read_token(token, _Setting(index == 0, not following, before_word, amid_capitals))
        if token.lower() == "no." and following[:1].isdigit():
            readings = (*readings, ("number",))
        elif token.rstrip(".") in _DIRECTIONS and len(tokens) > 1 and not all(len(t.rstrip(".")) == 1 for t in tokens):
            readings = (*readings, (_DIRECTIONS[token.rstrip(".")],))
        elif token in _FRACTIONS:
            joined = ("and",) if index and tokens[index - 1].isdigit() else ()
            readings = (*readings, (*joined, *_FRACTIONS[token].split()))
        choices.append(readings)
    forms = _combine(choices)
    if not aloud and len(tokens) > 1 and all(len(token.rstrip(".")) == 1 and token[0].isalpha() for token in tokens):
        forms = [*forms[: MAX_FORMS - 1], ("".join(token[0] for token in tokens).lower(),)]
    return forms


def letter_names(letters: str) -> Words:
    """The words that spell `letters` aloud."""
    return tuple(f"{letter}." for letter in letters.lower() if letter.isalpha())


def _to_ascii(text: str) -> str:
    if not text.isascii():
        from anyascii import anyascii

        characters = []
        for character in unicodedata.normalize("NFC", text.translate(_APOSTROPHES)):
            category = unicodedata.category(character)
            if character.isascii() or category[0] in "LMN" or category in ("Pd", "Cf"):
                characters.append(anyascii(character))
            else:
                characters.append(" ")
        text = "".join(characters)
    return re.sub(r'(?<=[a-zA-Z])["`](?=[a-zA-Z])', "'", text)


def _combine(choices: Iterable[Sequence[Words]]) -> list[Words]:
    """One reading of each part in turn, preferring the forms that stray least from the first readings."""
    ranked: list[tuple[int, Words]] = [(0, ())]
    for readings in filter(None, choices):
        ranked = [(cost + rank, form + words) for cost, form in ranked for rank, words in enumerate(readings)]
        ranked.sort(key=lambda entry: entry[0])
        del ranked[MAX_FORMS:]
    return list(dict.fromkeys(form for _, form in ranked if form))


@lru_cache(maxsize=1 << 14)
def _read_token(token: str, setting: _Setting) -> tuple[Words, ...]:
    """The readings of a run of characters with no space in it."""
    pieces = list(_PIECE.finditer(token))
    if len(pieces) == 1 and (word := pieces[0]["word"]):
        if len(word) == 1 and token == f"{word.lower()}.":
            return ((token,),)
        return tuple(dict.fromkeys(_read_word(word, setting._replace(last=setting.last or token.endswith(":")))))
    words = [piece["word"] for piece in pieces if piece["word"]]
    if words and len(words) == len(pieces) and all(len(word) == 1 for word in words):  # "U.S.A.", "M*A*S*H"
        letters = "".join(words).lower()
        return (letter_names(letters), (letters,))
    forms = _combine(_read_piece(piece) for piece in pieces)
    if re.fullmatch(r"\W*[a-zA-Z]+-[a-zA-Z]+\W*", token):  # "Spider-Man" is also typed "spiderman"
        forms.append(("".join(words).lower(),))
    elif styled := re.fullmatch(r"\W*([a-z]+)(\d\d?)([a-z]{2,})\W*", token.lower()):
        forms = [*_read_styled(*styled.groups()), *forms]
    return tuple(forms)


def _read_piece(piece: re.Match[str]) -> list[Words]:
    if piece["word"]:
        return _read_word(piece["word"], _Setting())
    if piece["symbol"]:
        return [(_SYMBOLS[piece["symbol"]],)]
    if piece["clock"]:
        return _read_clock(*piece["clock"].split(":"))
    if piece["ordinal"]:
        return [ordinal(int(piece["ordinal"]))]
    if piece["decade"]:
        *head, last = _read_number(piece["decade"])[0]
        return [(*head, last[:-1] + "ies" if last.endswith("y") else last + "s")]
    forms = _read_number(piece["whole"])
    if fraction := piece["fraction"]:
        decimals = [("point", *digit_by_digit(fraction, zero)) for zero in ("zero", "oh")]
        as_clock_or_price = _read_clock(piece["whole"], fraction) if re.fullmatch(r"\d\d?\.\d\d", piece[0]) else []
        forms = _combine([forms, decimals]) + as_clock_or_price
    match piece["sign"]:
        case "$":
            return _in_cents(piece["whole"], fraction) + _combine([forms, [("dollars",), ("dollar",)]])
        case "#":
            return _combine([[("number",), ()], forms])
        case "-":
            return _combine([[("minus",)], forms])
    return forms


def _in_cents(dollars: str, fraction: str | None) -> list[Words]:
    if not fraction or len(fraction) != 2:
        return []
    whole, cents = (*_read_number(dollars)[0], "dollar" if dollars == "1" else "dollars"), cardinal(int(fraction))
    if not int(fraction):
        return [whole]
    ways = [(*whole, "and", *cents, "cents"), (*whole, *cents, "cents"), (*whole, *cents), (*whole[:-1], *cents)]
    return [(*cents, "cents")] if dollars == "0" else ways


def _read_word(written: str, setting: _Setting) -> list[Words]:
    word = written.lower()
    if len(word) == 1:
        return _read_letter(written, setting)
    alone = setting.first and setting.last
    forms: list[Words] = [(word,)]
    if word in _TITLES_OR_STREETS:
        title, street = _TITLES_OR_STREETS[word]
        forms = [(title,), (street,)] if setting.first == setting.last else [(title if setting.first else street,)]
    elif word in _ABBREVIATIONS:
        forms = [tuple(reading.split()) for reading in _ABBREVIATIONS[word].split("|")]
    elif word.endswith("'s") and len(word) > 3 and not _PRONOUNS.fullmatch(word[:-2]):
        forms.append((word[:-2] + "s",))  # typed without its apostrophe
    elif _ROMAN.fullmatch(word) and not word.strip("ivx"):
        forms = [*_read_roman(word, setting), *([(word,)] if word in ("vi", "xi") else [])]
    elif _ROMAN.fullmatch(word) and written.isupper() and not setting.first:
        forms += _read_roman(word, setting)
    elif len(word) <= LONGEST_ACRONYM and not re.search("[aeiouy']", word) and not HUM.fullmatch(word):
        return [letter_names(word), (word,)]
    elif re.fullmatch("(?:[A-Z][a-z]{2,}){2,}", written):  # "ShowPlace"
        forms.append(tuple(part.lower() for part in re.findall("[A-Z][a-z]+", written)))
    longest = LONGEST_ACRONYM_AMID_CAPITALS if setting.amid_capitals else LONGEST_ACRONYM
    if written.isupper() and word.isalpha() and len(word) <= longest and (alone or not _NEVER_ACRONYMS.fullmatch(word)):
        forms.append(letter_names(word))
    return forms


def _read_letter(written: str, setting: _Setting) -> list[Words]:
    letter = written.lower()
    forms = [letter_names(letter)]
    if letter in "ai":
        forms = [(letter,)] if setting.before_word else [(letter,), *forms]
    if written in "IVX" and setting.last and not setting.first:
        forms += _read_roman(letter, setting)
    return forms


def _read_roman(numeral: str, setting: _Setting) -> list[Words]:
    """Rocky II is "two", and Elizabeth II "the second"."""
    units = numeral.lstrip("xlc")
    n = 10 * _ROMAN_TENS.index(numeral.removesuffix(units)) + _ROMAN_UNITS.index(units)
    return [cardinal(n)] if setting.first else [cardinal(n), ("the", *ordinal(n))]


def _read_styled(before: str, digits: str, after: str) -> list[Words]:
    """Digits that stand for letters: of their own name in "Se7en", of the same shape in "M3GAN"."""
    name = "".join(cardinal(int(digits)))
    if name.startswith(before) and name.endswith(after):
        return [cardinal(int(digits))]
    word = before + digits.translate(_LOOKALIKE_LETTERS) + after
    return [(word,)] if word.isalpha() else []


def _read_number(written: str) -> list[Words]:
    digits = written.replace(",", "")
    one_by_one = [digit_by_digit(digits), digit_by_digit(digits, "oh")]
    if len(digits) > LONGEST_CARDINAL:
        return list(dict.fromkeys(one_by_one))
    n = int(digits)
    amounts = [cardinal(n), cardinal(n, with_and=True)]
    if n >= 100 and amounts[1][0] == "one":
        amounts.append(("a", *amounts[1][1:]))
    if digits.startswith("0"):
        forms = one_by_one + (amounts if len(digits) == 2 and n else [])
    elif n < 100 or "," in written:
        forms = amounts
    elif n >= 10_000:
        forms = amounts + one_by_one if n % 1000 == 0 else one_by_one + amounts[:1]
    elif n % 1000 == 0:
        forms = amounts + one_by_one
    elif 1100 <= n < 2100 and not 2000 < n < 2010:  # probably a year
        forms = [in_pairs(n), *amounts, *one_by_one]
    else:
        forms = [*amounts, in_pairs(n), *one_by_one]
    return list(dict.fromkeys(forms))


def _read_clock(hours: str, minutes: str) -> list[Words]:
    hour = int(hours)
    forms = [in_pairs(100 * hour + int(minutes))]
    if hours.startswith("0") and hour:
        forms.append(("oh", *forms[0]))
    if minutes == "00":
        on_the_hour = [(*cardinal(hour), "o'clock"), cardinal(hour)]
        return on_the_hour + forms[1:] if 1 <= hour <= 12 else forms + on_the_hour
    return forms


def can_be_said_alike(one: str, other: str) -> bool:
    """As "20 Park Avenue" and "Twenty park avenue" can."""
    return not set(spoken_forms(one)).isdisjoint(spoken_forms(other))
