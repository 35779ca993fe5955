"""Whole numbers as US English words."""

Words = tuple[str, ...]

_SMALL = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"),
    *("eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = ((10**12, "trillion"), (10**9, "billion"), (10**6, "million"), (1000, "thousand"), (100, "hundred"))
_IRREGULAR_ORDINALS = {
    "one": "first",
    "two": "second",
    "three": "third",
    "five": "fifth",
    "eight": "eighth",
    "nine": "ninth",
    "twelve": "twelfth",
}


def cardinal(n: int, with_and: bool = False) -> Words:
    """105 is "one hundred five", or "one hundred and five"."""
    if n < 0:
        return ("minus", *cardinal(-n, with_and))
    for size, name in _SCALES:
        if n >= size:
            count, rest = divmod(n, size)
            joint = ("and",) if with_and and 0 < rest < 100 else ()
            return (*cardinal(count, with_and), name, *joint, *(cardinal(rest, with_and) if rest else ()))
    if n < 20:
        return (_SMALL[n],)
    return (_TENS[n // 10 - 2], *(cardinal(n % 10) if n % 10 else ()))


def ordinal(n: int) -> Words:
    """21 is "twenty first"."""
    *head, last = cardinal(n)
    return (*head, _IRREGULAR_ORDINALS.get(last) or (last[:-1] + "ieth" if last.endswith("y") else last + "th"))


def is_compound(first: str, second: str) -> bool:
    """Whether two words are one number, as "twenty third" is."""
    return first in _TENS and any((second,) in (cardinal(n), ordinal(n)) for n in range(1, 10))


def digit_by_digit(digits: str, zero: str = "zero") -> Words:
    """021 is "zero two one", or "oh two one"."""
    return tuple(zero if digit == "0" else _SMALL[int(digit)] for digit in digits)


def in_pairs(n: int) -> Words:
    """As years, rooms and clock times are read: 1917 is "nineteen seventeen", 905 "nine oh five"."""
    high, low = divmod(n, 100)
    if low == 0:
        return (*cardinal(high), "hundred")
    return (*cardinal(high), *(("oh",) if low < 10 else ()), *cardinal(low))
