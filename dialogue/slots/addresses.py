"""The `address` type: a house number, a street and perhaps a unit; or a post office box.

A part that is said alone completes the address that was begun, or mends the one that the slot has.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from dialogue.base.english import english
from dialogue.slots.streets import full_words, streets_of
from dialogue.slots.value import Flaw, Guess, Hints, Value, flaw
from dialogue.task.builtin import Medium, builtin
from dialogue.task.model import Slot
from recognizer.grammar.expression import Alt, Expr, Opt, RuleRef, Seq, Tag, Word, choice
from recognizer.grammar.parses import Tags

PART_LOG_PRIOR = -1.5  # of a part of an address by itself
UNLISTED_LOG_PRIOR = -1.0
MOST_STREETS_NAMED = 4
_WRITTEN = re.compile(r"(?:(\d[\d-]*[A-Z]?(?: 1/2)?) )?(.*?)(?:, (.*))?", re.DOTALL)


class Address(NamedTuple):
    """A post office box stands in the place of the street, and has no number."""

    number: str = ""
    street: str = ""
    unit: str = ""

    @classmethod
    def of(cls, value: Value) -> "Address":
        if isinstance(value, Flaw):
            return cls.begun(dict(value.parts))
        found = _WRITTEN.fullmatch(value)
        assert found
        return cls(*found.groups(""))

    @classmethod
    def begun(cls, parts: Mapping[str, str]) -> "Address":
        return cls(*(parts.get(name, "") for name in cls._fields))

    def __str__(self) -> str:
        return ", ".join(filter(None, (f"{self.number} {self.street}".strip(), self.unit)))


def address_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    """The search hears listed streets only. The name of any other comes from the transcript."""
    number, units = builtin("house_number"), builtin("units_after_street")
    direction, suffix = _words("directions"), _words("street_suffixes")
    ways = [streets_of(slot.streets).grammar()] if slot.streets else []
    if medium == "typed":
        named = Alt((Seq((builtin("street_name"), suffix)), builtin("street_without_suffix")))
        ways.append(Seq((Opt(direction), named, Opt(direction), Tag("prior", str(UNLISTED_LOG_PRIOR)))))
    said: list[Expr] = [builtin("po_box")]
    parts: list[Expr] = [Seq((Opt(builtin("house_number_lead")), number)), builtin("address_unit")]
    if not ways:
        return choice(said), {}
    rule = RuleRef(f"street of {slot.name}")
    street = Seq((Tag("part", "street"), rule, Opt(units)))
    said.append(Seq((number, street)))
    parts.append(street)
    if medium == "typed":
        parts.append(Seq((Tag("part", "detail"), Alt((direction, suffix)))))
    if medium != "rigid":
        said.append(Seq((Alt(tuple(parts)), Tag("prior", str(PART_LOG_PRIOR)))))
    return choice(said), {rule.name: choice(ways)}


def _words(kind: str) -> Expr:
    return Alt(tuple(Seq((Word(word.lower()), Tag("said", word))) for word in english()[kind]))


def parts_of(tags: Tags) -> list[tuple[str, Tags]]:
    """Each part that was said, with its tags."""
    starts = [n for n, (key, _) in enumerate(tags) if key == "part"]
    return [(tags[start][1], tags[start + 1 : end]) for start, end in zip(starts, [*starts[1:], None], strict=False)]


def is_whole(tags: Tags) -> bool:
    """Whether the words can be nothing but an address, wherever they stand."""
    names = {name for name, _ in parts_of(tags)}
    return "box" in names or ({"number", "street"} <= names and not {"short", "suffix"} & dict(tags).keys())


def read_address(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    parts = parts_of(tags)
    said, base = dict(parts), Address.begun(hints.earlier)
    if "box" in said:
        return f"{english()['po_box']} {_characters(said['box'])}"
    if not any(base):
        base = Address.of(hints.earlier.get("said") or hints.current or "")
    if ("suffix", "none") in tags and not ("number" in said or (base.number and not base.street)):
        return None
    number = _characters(said["number"]) if "number" in said else base.number
    street = _street(said["street"]) if "street" in said else base.street
    if "detail" in said and not (street := _with_detail(base.street, dict(said["detail"])["said"])):
        return None
    is_another = {"number", "street"} <= said.keys() and base.street not in ("", street) and number != base.number
    unit = ", ".join(_unit(each) for name, each in parts if name == "unit") or ("" if is_another else base.unit)
    if street.startswith(english()["po_box"]):
        street = ""
    value = checked_address(slot, Address(number, street, unit))
    return Guess(value) if isinstance(value, str) and ("short", "direction") in tags else value


def checked_address(slot: Slot, address: Address) -> Value:
    if not address.street:
        return flaw("missing-street", **address._asdict())
    if slot.streets and address.street not in slot.streets:
        meant = streets_of(slot.streets).named_by(address.street)
        if not meant:
            return flaw("unlisted-street", said=address.street)
        if meant[1:]:
            first, last = ", ".join(meant[:MOST_STREETS_NAMED][:-1]), meant[:MOST_STREETS_NAMED][-1]
            return flaw("missing-which-street", first=first, last=last, **address._asdict())
        address = address._replace(street=meant[0])
    return str(address) if address.number else flaw("missing-house-number", **address._asdict())


def _characters(tags: Tags) -> str:
    """The figures and letters of a number: "1420", "4B"."""
    text, total, part, repeat = "", 0, 0, 1
    for key, value in (*tags, ("l", "")):
        if key == "n":
            part += int(value)
        elif key == "times":
            total, part = total + part * int(value), 0
        elif key == "repeat":
            repeat = int(value)
        elif key in ("d", "l", "half"):
            text += str(total + part or "") + (" 1/2" if key == "half" else value * repeat)
            total, part, repeat = 0, 0, 1
    return text


def _unit(tags: Tags) -> str:
    kind = dict(tags)["kind"]
    return ("#" if kind == "No" else f"{kind} ") + _characters(tags)


def _street(tags: Tags) -> str:
    if listed := dict(tags).get("listed"):
        return listed.title()
    words: list[str] = []
    start = 0
    for n, (key, value) in enumerate((*tags, ("said", ""))):
        if key == "said":
            figures = _characters(tags[start:n])
            words += [_ordinal(int(figures)) if figures and value in english()["street_suffixes"] else figures, value]
            start = n + 1
    return " ".join(filter(None, words))


def _ordinal(number: int) -> str:
    endings = english()["ordinal_endings"]
    return f"{number}{endings.get(str(number % 100)) or endings.get(str(number % 10)) or endings['0']}"


def _with_detail(street: str, word: str) -> str:
    """The street with another suffix or direction: "no, Avenue"."""
    words, is_suffix = street.split(), word in english()["street_suffixes"]
    known = full_words("street_suffixes" if is_suffix else "directions")
    places = [n for n, each in enumerate(words) if each.lower().rstrip(".") in known and words[1:]]
    if places:
        words[places[-1 if is_suffix else 0]] = word
    elif words:
        words.insert(len(words) if is_suffix else 0, word)
    return " ".join(words)
