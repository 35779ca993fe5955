"""The `number`, `money` and `duration` types: from the tags of their grammars to an amount in a range."""

import re
from datetime import date
from decimal import Decimal
from fractions import Fraction

from dialogue.slots.value import Hints, Value, flaw, outside
from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags

_UNITS = {"day": 24 * 60, "hour": 60, "minute": 1}  # in minutes
_DURATION = re.compile(r"P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?)?")


def amount(tags: Tags) -> Fraction:
    """See tasks/grammars/numbers.yaml. A `unit` multiplies all since the last one, as "hours" or "cents" does."""
    done = total = group = Fraction(0)
    place = scale = Fraction(1)
    for key, value in tags:
        if key == "n":
            group += int(value)
        elif key == "times":
            group *= int(value)
        elif key == "d":  # after the point
            for digit in value:
                place /= 10
                group += int(digit) * place
        elif key == "share":
            group += Fraction(value)
        elif key == "share_more":  # of the scale or unit before it
            done += Fraction(value) * scale
        elif key == "scale":
            total, group, place, scale = total + group * int(value), Fraction(0), Fraction(1), Fraction(value)
        elif key == "unit":
            done, scale = done + (total + group) * Fraction(value), Fraction(value)
            total, group, place = Fraction(0), Fraction(0), Fraction(1)
    return (done + total + group) * (-1 if ("sign", "minus") in tags else 1)


def read_number(slot: Slot, tags: Tags, hints: Hints) -> Value:
    number = amount(tags)
    if (number * 10**slot.decimals).denominator > 1:
        return flaw("too-precise", decimals=slot.decimals) if slot.decimals else flaw("not-whole")
    return outside(slot, number, _plain) or _plain(number)


def read_money(slot: Slot, tags: Tags, hints: Hints) -> Value:
    dollars = amount(tags)
    if (dollars * 100).denominator > 1:
        return flaw("too-precise", decimals=2)
    return outside(slot, dollars, _spoken_money) or f"{_decimal(dollars):.2f}"


def say_money(slot: Slot, value: str, today: date) -> str:
    return _spoken_money(Fraction(value))


def read_duration(slot: Slot, tags: Tags, hints: Hints) -> Value:
    minutes = Fraction(round(amount(tags)))
    days, hours, rest = _in_units(minutes)
    clock = (f"{hours}H" if hours else "") + (f"{rest}M" if rest or not minutes else "")
    return outside(slot, minutes, _spoken_duration) or "P" + (f"{days}D" if days else "") + (clock and f"T{clock}")


def say_duration(slot: Slot, value: str, today: date) -> str:
    parts = found.groups("0") if (found := _DURATION.fullmatch(value)) else ()
    return _spoken_duration(Fraction(sum(int(n) * size for n, size in zip(parts, _UNITS.values(), strict=False))))


def _decimal(number: Fraction) -> Decimal:
    return Decimal(number.numerator) / number.denominator


def _plain(number: Fraction) -> str:
    return f"{_decimal(number):f}"


def _spoken_money(dollars: Fraction) -> str:
    whole, cents = divmod(int(dollars * 100), 100)
    parts = [_counted(whole, "dollar")] * bool(whole or not cents) + [_counted(cents, "cent")] * bool(cents)
    return " and ".join(parts)


def _in_units(minutes: Fraction) -> tuple[int, int, int]:
    days, rest = divmod(int(minutes), _UNITS["day"])
    return days, *divmod(rest, _UNITS["hour"])


def _spoken_duration(minutes: Fraction) -> str:
    parts = [_counted(n, unit) for n, unit in zip(_in_units(minutes), _UNITS, strict=True) if n]
    return " and ".join(parts) or "0 minutes"


def _counted(count: int, unit: str) -> str:
    return f"{count:,} {unit}{'' if count == 1 else 's'}"
