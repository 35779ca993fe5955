"""The `phone` type: a telephone number in E.164 form. One with no country code is of the United States' plan."""

import re
from dataclasses import replace
from datetime import date

from dialogue.slots.strings import characters, digits_grammar, string_log_prior
from dialogue.slots.value import Flaw, Guess, Hints, Value, flaw
from dialogue.task.builtin import Medium, builtin
from dialogue.task.model import Slot
from dialogue.task.phone_numbers import NATIONAL_DIGITS, phone_number, written_number
from recognizer.grammar.expression import Alt, Expr, Opt, Seq
from recognizer.grammar.parses import Tags

LOCAL_DIGITS = 7  # of a number without its area code
LOCAL_LOG_PRIOR = 3.5  # gives such a number back most of what a partial value is charged, since people do say it
NO_AREA_CODE = "missing-area-code"
_ABROAD = "011"  # is dialed before a country code


def phone_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    digits, rules = digits_grammar(replace(slot, length=(NATIONAL_DIGITS,)), medium)
    return Alt((Seq((Opt(builtin("phone_prefix")), digits)), builtin("own_number"))), rules


def read_phone(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    """Digits that make no number by themselves go on from those of the turn before, or are their area code."""
    if ("own", "yes") in tags:
        return phone_number(hints.caller or "") or flaw("no-caller-number")
    digits = ("+" if ("plus", "yes") in tags else "") + characters(tags)
    alone, before = checked_phone(digits), hints.earlier.get("said", "").replace(" ", "")
    if before and isinstance(alone, Flaw) and not (len(before) > 2 and _national(digits).startswith(before)):
        is_area_code = "count" not in hints.earlier
        if len(before + _national(digits)) == NATIONAL_DIGITS and is_area_code:
            return checked_phone(digits + before)
        if len(before + digits) <= NATIONAL_DIGITS and not is_area_code:
            return checked_phone(before + digits, may_be_local=False)
    if digits == "0" and ("zero", "oh") in tags:  # by itself, "oh" is an exclamation
        return None
    return Guess(alone) if isinstance(alone, str) and digits.startswith(_ABROAD) else alone


def checked_phone(digits: str, may_be_local: bool = True) -> Value:
    """`digits` may begin with a plus sign, or with the 1 of a long-distance call."""
    if re.match(rf"\+[^1]|{_ABROAD}", digits):
        return phone_number(digits) or flaw("no-such-number", said=" ".join(digits.lstrip("+")))
    national = _national(digits) or "1"
    said = " ".join(national)
    if len(national) == LOCAL_DIGITS and national == digits and may_be_local:
        return flaw(NO_AREA_CODE, said=said)
    if len(national) != NATIONAL_DIGITS:
        return flaw("wrong-length", said=said, count=len(national), length=NATIONAL_DIGITS)
    return phone_number(f"+1{national}") or flaw("no-such-number", said=said)


def phone_log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    is_local = isinstance(value, Flaw) and value.problem == NO_AREA_CODE
    return string_log_prior(slot, tags, value, today) + LOCAL_LOG_PRIOR * is_local


def say_phone(slot: Slot, value: str, today: date) -> str:
    return written_number(value)


def _national(digits: str) -> str:
    """No area code begins with 1, so a leading one is never a part of the number."""
    return digits.removeprefix("+").removeprefix("1")
