"""The `number`, `money` and `duration` types: from the tags of their grammars to an amount in a range."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from fractions import Fraction

from dialogue.base.english import plural
from dialogue.slots.value import Guess, Hints, Value, flaw, outside
from dialogue.task.builtin import Medium, builtin
from dialogue.task.model import Slot
from dialogue.task.units import PERSON, known_units
from recognizer.grammar.expression import Alt, Expr, Opt, Seq, Tag, Word
from recognizer.grammar.parses import Tags

_UNITS = {"day": 24 * 60, "hour": 60, "minute": 1}  # in minutes
_DURATION = re.compile(r"P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?)?")


def amount_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    """An amount. It may have a unit, or be a change to the amount that the slot has: "two more nights".

    The search listens for the plainest ways only. A caller who says another is understood through the transcript.
    """
    plain = builtin(slot.type)
    if medium == "rigid":
        return plain, {}
    if slot.group:
        return Alt((plain, Seq((plain, builtin("more_or_less"))))), {}
    noun: Expr = builtin("dollars") if slot.type == "money" else Word(slot.label)
    ways: list[Expr] = [plain]
    if slot.unit:
        alike = {slot.unit, *(unit for unit in known_units().values() if unit.measure == slot.unit.measure)}
        noun = Alt(tuple(Seq((Word(word), Tag("in", unit.name))) for unit in sorted(alike) for word in unit.words))
        ways.append(Seq((plain if slot.unit.name == PERSON else Alt((plain, builtin("a_or_an"))), noun)))
    if medium == "spoken":
        return Alt((*ways, Seq((plain, builtin("more_or_less"))))), {}
    if slot.type == "number":
        ways.append(builtin("party" if slot.unit and slot.unit.name == PERSON else "company"))
    counted = Alt(tuple(ways))
    changes: list[Expr] = [Seq((builtin("add_or_take"), counted)), Seq((counted, builtin("more_or_less")))]
    changes.append(Seq((builtin("knock"), counted, builtin("off"))))
    changes.append(Seq((Opt(builtin("add_or_take")), plain, builtin("more_or_less"), noun)))
    if slot.type == "number" and (slot.min or 0) <= 0:
        changes += [builtin("none_at_all"), Seq((builtin("not_any"), Opt(noun)))]
    return Alt((counted, *changes)), {}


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
    """Another unit than the slot's is converted if that gives a number that the slot can hold."""
    said_in = known_units().get(dict(tags).get("in", ""))
    factor = said_in.size / slot.unit.size if said_in and slot.unit else 1

    def checked(number: Fraction) -> Value:
        if (number * 10**slot.decimals).denominator == 1:
            return outside(slot, number, _plain) or _plain(number)
        if slot.unit and factor != 1:
            return flaw("wrong-unit", unit=plural(slot.unit.name))
        return flaw("too-precise", decimals=slot.decimals) if slot.decimals else flaw("not-whole")

    value = _changed(amount(tags) * factor, tags, Fraction(hints.current) if hints.current else None, checked)
    return Guess(value) if isinstance(value, str) and factor != 1 else value


def say_number(slot: Slot, value: str, today: date) -> str:
    """A long one has commas, by which the voice tells it from a zip code."""
    return f"{Decimal(value):,f}" if re.fullmatch(r"-?\d{5,}", value) else value


def read_money(slot: Slot, tags: Tags, hints: Hints) -> Value:
    def checked(dollars: Fraction) -> Value:
        if (dollars * 100).denominator > 1:
            return flaw("too-precise", decimals=2)
        return outside(slot, dollars, _spoken_money) or f"{_decimal(dollars):.2f}"

    return _changed(amount(tags), tags, Fraction(hints.current) if hints.current else None, checked)


def say_money(slot: Slot, value: str, today: date) -> str:
    return _spoken_money(Fraction(value))


def read_duration(slot: Slot, tags: Tags, hints: Hints) -> Value:
    def checked(minutes: Fraction) -> Value:
        days, hours, rest = _in_units(minutes)
        clock = (f"{hours}H" if hours else "") + (f"{rest}M" if rest or not minutes else "")
        return outside(slot, minutes, _spoken_duration) or "P" + (f"{days}D" if days else "") + (clock and f"T{clock}")

    return _changed(Fraction(round(amount(tags))), tags, _minutes(hints.current) if hints.current else None, checked)


def say_duration(slot: Slot, value: str, today: date) -> str:
    return _spoken_duration(_minutes(value))


def minutes_in(duration: str) -> float:
    return float(_minutes(duration))


def _changed(said: Fraction, tags: Tags, current: Fraction | None, checked: Callable[[Fraction], Value]) -> Value:
    """Applies "two more" or "ten less" to the current amount. With none, "add two" may just mean two."""
    sign = int(dict(tags).get("change", 0))
    if not sign:
        return checked(said)
    total = (current or 0) + sign * said
    if total < 0 <= (current or 0):
        return flaw("unclear")
    value = checked(total)
    return Guess(value) if current is None and isinstance(value, str) else value


def _minutes(duration: str) -> Fraction:
    parts = found.groups("0") if (found := _DURATION.fullmatch(duration)) else ()
    return Fraction(sum(int(n) * size for n, size in zip(parts, _UNITS.values(), strict=False)))


def _decimal(number: Fraction) -> Decimal:
    return Decimal(number.numerator) / number.denominator


def _plain(number: Fraction) -> str:
    return f"{_decimal(number):f}"


def _spoken_money(dollars: Fraction) -> str:
    if dollars < 0:
        return f"minus {_spoken_money(-dollars)}"
    whole, cents = divmod(int(dollars * 100), 100)
    parts = [_counted(whole, "dollar")] if whole or not cents else []
    if cents:
        parts.append(_counted(cents, "cent"))
    return " and ".join(parts)


def _in_units(minutes: Fraction) -> tuple[int, int, int]:
    days, rest = divmod(int(minutes), _UNITS["day"])
    return days, *divmod(rest, _UNITS["hour"])


def _spoken_duration(minutes: Fraction) -> str:
    parts = [_counted(n, unit) for n, unit in zip(_in_units(minutes), _UNITS, strict=True) if n]
    return " and ".join(parts) or "0 minutes"


def _counted(count: int, unit: str) -> str:
    return f"{count:,} {unit}{'' if count == 1 else 's'}"
