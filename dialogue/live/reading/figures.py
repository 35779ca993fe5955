"""Reads amounts, measures, ranges, codes and signs."""

import re

from dialogue.live.reading.rules import (
    PLAIN_WORDS,
    WORDS,
    Found,
    after,
    any_of,
    as_label,
    before,
    full_stop,
    is_name,
    listed,
    rule,
    spaced,
    word_after,
    word_before,
)

_AMOUNT = r"(?:\d{1,3}(?:,\d{3}){1,5}(?!\d)|\d{1,15}(?!\d))(?:\.\d+)?|\.\d+"
_START, _END = r"(?<![\w.,])", r"(?!\w|[.,]\d)"  # of a number that is whole, and no part of a word
_CURRENCY, _SCALE = any_of(WORDS["currencies"]), any_of(WORDS["scales"])
_UNITS = WORDS["units"]
_COUNTED, _BEFORE_AMOUNTS, _BEFORE_CODES = listed("counted"), listed("before_an_amount"), listed("before_a_code")
_EMERGENCY, _YEARS = "911", range(1900, 2100)


@rule(
    rf"(?P<minus>(?<![^ (])-)?(?:US)?(?P<currency>{_CURRENCY}) ?(?P<inner>-)?(?P<amount>{_AMOUNT})"
    rf"(?: ?- ?{_CURRENCY}?(?P<most>{_AMOUNT})(?![%:]| ?[ap]m))?(?: ?(?P<scale>{_SCALE})\b)?(?: (?:USD|dollars)\b)?"
)
def money(found: Found) -> str:
    """ "$4.95" is "4 dollars and 95 cents", in the words of a money slot."""
    one, many, *small = WORDS["currencies"][found["currency"]]
    if word_before(found).lower() in ("a", "an") and word_after(found):  # "a $5 fee"
        many = one

    def said(amount: str) -> str:
        whole, _, fraction = amount.replace(",", "").partition(".")
        if found["scale"]:
            return f"{_decimal(amount)} {WORDS['scales'][found['scale']]} {many}"
        if len(fraction) > 2:
            return f"{_decimal(amount)} {many}"
        units, cents = int(whole or 0), int(fraction.ljust(2, "0"))
        parts = [f"{units:,} {one if units == 1 else many}"] if units or not cents else []
        if cents:
            parts.append(f"{cents} {small[0] if cents == 1 else small[1]}")
        return " and ".join(parts)

    sign = "minus " if found["minus"] or found["inner"] else ""
    if not found["most"]:
        return sign + said(found["amount"])
    least = said(found["amount"]) if "." in found["amount"] + found["most"] else found["amount"]
    return f"{sign}{least} to {said(found['most'])}"


@rule(rf"{_START}(?:(?P<least>{_AMOUNT})-)?(?P<amount>{_AMOUNT}|\d/\d)[ -]?(?P<unit>{any_of(_UNITS)})(?![\w'])\.?")
def measure(found: Found) -> str:
    """ "12 oz" is "12 ounces", and "a 12 oz cup" is "a 12 ounce cup"."""
    amount, (one, many) = found["amount"], _UNITS[found["unit"]]
    describes = word_before(found).lower() in ("a", "an") or found[0].rstrip(".").endswith(f"-{found['unit']}")
    unit = one if amount == "1" or "/" in amount or describes else many
    least = f"{_decimal(found['least'])} to " if found["least"] else ""
    if "/" in amount:
        if amount not in WORDS["fractions"]:
            return f"{amount} {many}{full_stop(found)}"
        amount, unit = _fraction(found, amount), many if word_before(found).isdigit() else one
    return f"{least}{_decimal(amount)} {unit}{full_stop(found)}"


@rule(rf"(?<![\w/]){any_of(WORDS['fractions'])}(?![\w/])|[½¼¾]")
def fraction(found: Found) -> str:
    return _fraction(found, found[0])


@rule(rf"(?<![\w.,/:-])(?P<least>{_AMOUNT})-(?P<most>{_AMOUNT})(?![\w/:-]|[.,]\d)")
def number_range(found: Found) -> str | None:
    """ "3-5" is "3 to 5". One that does not rise, or has a leading zero, is a code."""
    ends = found["least"], found["most"]
    least, most = (float(end.replace(",", "")) for end in ends)
    if least in _YEARS and most in _YEARS:
        return " to ".join(map(as_label, ends))
    if any(re.match(r"0\d", end) for end in ends) or (most > 9 and _follows_code_word(found)):
        return None
    is_round = least % 50 == most % 50 == 0
    if max(least, most) <= 12 or (least < most and (most < 1000 or is_round or _is_quantity(found))):
        return " to ".join(map(_decimal, ends))
    return None


@rule(rf"(?<![\w.,-])(?=[A-Z-]{{0,20}}\d)[A-Z\d]+(?:-[A-Z\d]+)*{_END}")
def code(found: Found) -> str | None:
    """ "KX4217" and "60614-1234" are spelled. "B12", "COVID-19" and "42ND" are not."""
    text = found[0]
    if text.isdigit() or len(text) < 5 or re.fullmatch(r"\d+(ST|ND|RD|TH|S|-[A-Z]{3,})|[A-Z]{4,}-?\d\d?", text):
        return None
    if sum(map(str.isdigit, text)) < 2 and not _follows_code_word(found):
        return None
    return ", ".join(map(spaced, text.split("-")))


@rule(rf"{_START}(?:\d{{3,}}|0\d|\.\d+){_END}")
def bare_number(found: Found) -> str | None:
    """A long number is said digit by digit, as a zip code is, unless its neighbours show that it is a quantity."""
    digits = found[0]
    if digits.startswith("."):
        return _decimal(digits)
    if digits.startswith("0") or len(digits) > 9:
        return spaced(digits)
    if _is_quantity(found):
        return _decimal(digits)
    if _follows_code_word(found) or digits == _EMERGENCY:
        return spaced(digits)
    if len(digits) > 4:
        return spaced(digits) if int(digits) % 1000 else _decimal(digits)
    if int(digits) in _YEARS or (len(digits) == 4 and is_name(word_after(found))):  # "1420 Broadway"
        return as_label(digits)
    return None


@rule(
    rf"(?P<minus>(?<![^ (])-(?=\.?\d))|(?P<number>#(?= ?\d))|(?<=\w) ?/ ?(?P<per>{any_of(WORDS['per'])})\b"
    rf"|(?<=\d)(?P<more>\+)(?!\d)|(?<= )[@+=](?= )|&"
)
def sign(found: Found) -> str | None:
    if found["per"]:
        is_rate = re.search(r"\d(?: ?[A-Za-z]+)?$", before(found))
        return f" per {WORDS['per'][found['per']]}" if is_rate else None
    if found["number"]:
        return "" if word_before(found).lower() == "number" else "number "
    return "minus " if found["minus"] else " plus" if found["more"] else f" {WORDS['signs'][found[0]]} "


def _decimal(amount: str) -> str:
    """Commas show a synthesizer, and a later reader, that a long number is a quantity."""
    if amount.isdigit() and len(amount) > 4:
        return f"{int(amount):,}"
    return f"point {spaced(amount)}" if amount.startswith(".") else amount


def _fraction(found: Found, written: str) -> str:
    return ("and " if word_before(found).isdigit() else "") + WORDS["fractions"][written]


def _is_quantity(found: Found) -> bool:
    following = word_after(found)
    is_plural = following.islower() and following.endswith("s") and following not in PLAIN_WORDS
    if following in _COUNTED or (is_plural and not _follows_code_word(found)) or after(found).startswith("%"):
        return True
    return _cue(found) in _BEFORE_AMOUNTS


def _follows_code_word(found: Found) -> bool:
    return _cue(found) in _BEFORE_CODES and word_before(found) != "of"


def _cue(found: Found) -> str:
    """The word that says what a number is: "code" in "your code is 1234"."""
    cue = re.search(r"(\w+)(?: is| was| of| in| with|:)? ?#?$", before(found))
    return cue[1].lower() if cue else ""
