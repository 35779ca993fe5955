"""The `digits`, `code` and `spelling` types: strings that are said a character or a few at a time."""

import re
from collections.abc import Mapping
from datetime import date
from itertools import groupby, pairwise

from dialogue.base.english import english
from dialogue.slots.value import Flaw, Guess, Hints, Value, flaw
from dialogue.task.builtin import Medium, builtin
from dialogue.task.model import Slot
from dialogue.task.phone_numbers import NATIONAL_DIGITS
from recognizer.grammar.expression import Alt, Expr, Opt, Repeat, RuleRef, Seq, Tag, choice
from recognizer.grammar.parses import Tags

# Natural-log priors, for speech.
STYLE_CHANGE = {"digits": -2.5, "phone": -2.5, "code": 0.0, "spelling": -9.0, "name": -9.0}  # as from letters to words
LETTERS_WEIGHT = 1.4  # of the letter n-gram
PER_LETTER = 4.4  # gives back what the search charged for a letter, since the letter n-gram charges for it again

_COUNTED = ("digits", "code", "phone")
_GROUPS = {1: builtin("one_figure"), 2: builtin("two_figures"), 3: builtin("three_figures")}
_ZEROS = {2: builtin("two_zeros"), 3: builtin("three_zeros")}
_GAP = Opt(builtin("figure_gap"))
_TOLL_FREE = re.compile(r"18(\d)\1\d{7}")  # 1-800, 1-888 and so on
_LONG_DISTANCE = re.compile(r"1[2-9]\d\d[2-9]\d{6}")


def digits_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    """A digit string, and the rules that count its digits.

    Each count up to the longest length is a node of its own, so that the search keeps its best string of the right
    length even when a longer or shorter one sounds better. Other lengths are still heard, to be reported.
    """
    more = Alt((Seq((_GAP, Alt(tuple(_GROUPS.values())))), *_ZEROS.values()))
    if not slot.length:
        return Seq((Alt(tuple(_GROUPS.values())), Repeat(more, 0))), {}
    counted, rules = _counting(max(slot.length))
    if medium == "rigid":
        return choice(counted[count] for count in slot.length), rules
    too_long = Seq((choice(counted[1:][-len(_GROUPS) :]), Repeat(more, 1)))
    said = Alt((*counted[1:], too_long))
    return Seq((Opt(builtin("plus_sign")), said)) if medium == "typed" and may_be_a_phone(slot) else said, rules


def may_be_a_phone(slot: Slot) -> bool:
    return slot.type == "digits" and NATIONAL_DIGITS in slot.length and NATIONAL_DIGITS + 1 not in slot.length


def code_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    """The pattern is a path of its own, for the same reason. Any other mix is heard too, to be reported."""
    if not slot.pattern:
        return builtin("code"), {}
    counted, rules = _counting(len(slot.pattern))
    runs: list[Expr] = []
    for kind, run in groupby(_shape(slot.pattern)):
        size = len(list(run))
        runs += [*([_GAP] if runs else []), *([builtin("code_letter")] * size if kind == "A" else [counted[size]])]
    other = Seq((builtin("code"), Tag("prior", "-2")))
    return Seq(tuple(runs)) if medium == "rigid" else Alt((Seq(tuple(runs)), other)), rules


def _counting(most: int) -> tuple[list[RuleRef], dict[str, Expr]]:
    """A rule for each count of digits from 1 on."""
    counted = [RuleRef(f"{count} digits") for count in range(most + 1)]
    rules = {}
    for count in range(1, len(counted)):
        ways: list[Expr] = [_GROUPS[count]] if count in _GROUPS else []
        ways += [Seq((counted[count - size], _GAP, group)) for size, group in _GROUPS.items() if size < count]
        ways += [Seq((counted[count - size], zeros)) for size, zeros in _ZEROS.items() if size < count]
        rules[counted[count].name] = choice(ways)
    return counted, rules


def characters(tags: Tags) -> str:
    groups: list[tuple[str, int]] = []
    repeat = 1
    for key, value in tags:
        if key == "repeat":
            repeat = int(value)
        elif key == "undo":
            repeat = groups.pop()[1]
        elif key in ("d", "l"):
            groups.append((value, repeat))
            repeat = 1
    return "".join(group * times for group, times in groups)


def spelled_name(tags: Tags) -> str:
    """A letter is a capital at the start, and where the caller has called it one: "M, small C, capital K, A, Y"."""
    letters = list(characters(tags).capitalize())
    for n in (n for n, tag in enumerate(tags) if tag == ("case", "capital")):
        at = len(characters(tags[:n]))
        letters[at : at + 1] = "".join(letters[at : at + 1]).upper()
    return "".join(letters)


def read_string(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    """A string that is too short goes on from the one before it, unless it begins that anew."""
    text = characters(tags)
    if not text:  # a name that is written as a word, whose letters are filled in later
        return text
    if may_be_a_phone(slot) and len(text) == NATIONAL_DIGITS and text[0] == "1":  # "+1 415 555 013" lacks a digit
        is_a_phone = re.search(english()["phone_labels"], f"{slot.name} {slot.label}".lower())
        if ("plus", "yes") in tags or (is_a_phone and _LONG_DISTANCE.fullmatch(f"{text}0")):
            text = text[1:]
    alone, before = checked_string(slot, text), hints.earlier.get("said", "").replace(" ", "")
    if is_short(slot, hints.earlier) and not text.startswith(before):
        joined = checked_string(slot, before + text)
        if isinstance(joined, str):
            return joined if isinstance(alone, Flaw) else Guess(joined)
        if isinstance(alone, Flaw) and is_short(slot, dict(joined.parts)):
            return joined
    return None if text == "0" and ("zero", "oh") in tags else alone  # by itself, "oh" is an exclamation


def checked_string(slot: Slot, text: str) -> Value:
    lengths = lengths_of(slot)
    if may_be_a_phone(slot) and _LONG_DISTANCE.fullmatch(text):
        return text[1:] if _TOLL_FREE.fullmatch(text) else Guess(text[1:])
    if lengths and len(text) not in lengths:
        least, most = lengths[0], lengths[-1]
        is_range = len(lengths) == most - least + 1 > 2
        length = f"{least} to {most}" if is_range else " or ".join(map(str, lengths))
        return flaw("wrong-length", said=" ".join(text), count=len(text), length=length)
    return _in_pattern(slot.pattern, text) if slot.pattern else text


def lengths_of(slot: Slot) -> tuple[int, ...]:
    if slot.type == "phone":
        return (NATIONAL_DIGITS,)
    return (len(_shape(slot.pattern)),) if slot.pattern else slot.length


def is_short(slot: Slot, parts: Mapping[str, str]) -> bool:
    """Whether the parts of a flaw are those of a string that more characters could complete."""
    return slot.type in _COUNTED and 0 < int(parts.get("count", 0)) < max(lengths_of(slot), default=0)


def _shape(pattern: str) -> str:
    return re.sub("[^A9]", "", pattern)


def _in_pattern(pattern: str, text: str) -> Value:
    """The characters with the pattern's dashes. "Oh" is a letter or a digit by where it stands."""
    rest, value = list(text), ""
    for kind in pattern:
        value += rest.pop(0).translate(str.maketrans(*("0O" if kind == "A" else "O0"))) if kind in "A9" else kind
    if re.sub("[0-9]", "9", re.sub("[A-Z]", "A", value)) != pattern:
        return flaw("wrong-pattern", said=" ".join(text), example=" ".join(example_code(pattern)))
    return value


def example_code(pattern: str) -> str:
    signs = {"A": iter("KXRFL" * len(pattern)), "9": iter("4217963" * len(pattern))}
    return "".join(next(signs[kind]) for kind in _shape(pattern))


def string_log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    styles = (style for key, style in tags if key == "style")
    total = STYLE_CHANGE[slot.type] * sum(before != after for before, after in pairwise(styles))
    if slot.type in ("spelling", "name") and isinstance(value, str):
        total += letters_log_prior(value.upper()) + PER_LETTER * len(value)
    return total


def letters_log_prior(letters: str) -> float:
    from recognizer.lexicon.letters import log_probability

    return LETTERS_WEIGHT * log_probability(letters)


def say_string(slot: Slot, value: str, today: date) -> str:
    return ", ".join(" ".join(group) for group in re.split("[- ]", value))
