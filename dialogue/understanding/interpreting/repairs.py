"""Two values for a slot that takes one: a correction, two groups of one string, a choice, or a muddle."""

from dialogue.slots import addresses, emails
from dialogue.slots.phones import checked_phone
from dialogue.slots.strings import characters, checked_string, is_short
from dialogue.slots.value import FRAGMENT, Flaw, Guess, Hints, Value, flaw
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.phrases import AMOUNTS
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.words.names import respelled, spelled_part
from recognizer.grammar.parses import Tags
from recognizer.interface.settings import Settings

LONGEST_LINK = 3  # words between two values that are listed together
FEWEST_LETTERS = 2  # with no more, they are no further part of a name
_STRINGS = ("digits", "code", "spelling", "phone")


def combined(old: Mention, new: Mention, turn: ParsedTurn, semantics: TurnSemantics) -> Mention:
    """The one mention that stands for both. One that the caller has corrected is noted as such."""
    between, kind = range(old.span.stop, new.span.start), new.type
    words, unknown, hesitates = turn.words(between), turn.unexplained(between), bool(turn.find("hesitation", between))
    is_listed = turn.find(("both", "range"), between) and not unknown and len(words) <= LONGEST_LINK
    _complete(new, old, semantics)
    if kind == "name":
        return _one_name(old, new, turn)
    if kind in ("address", "email") and not turn.find("either", between) and _mend_part(new, old, semantics):
        return new
    if kind == "phone" and not (unknown or turn.is_amendment(between)) and _join_phone(new, old, semantics):
        return new
    if turn.is_amendment(between) or (hesitates and not unknown and kind not in (*_STRINGS, *AMOUNTS)):
        old.note("corrected", old.value != new.value)
        _mend_tail(new, old)
    elif kind in _STRINGS and kind != "phone" and not unknown and not turn.find("either", between):
        if not _join(old, new, turn) and not hesitates and old.value != new.value:
            new.note("part")
    elif old.value == new.value and not (kind in AMOUNTS and turn.find("both", between)):
        return min(new, old, key=lambda mention: (len(mention.reasons), -mention.probability))
    elif turn.find("either", between) and isinstance(old.value, str) and isinstance(new.value, str):
        return _rivals(old, new)
    elif kind in AMOUNTS and bool(old.meaning.loose) != bool(new.meaning.loose) and not turn.find("both", between):
        return _doubted(new if old.meaning.loose else old)
    elif is_listed or (kind in AMOUNTS and words and not hesitates):
        new.settle(flaw("several"))
    elif kind in (*AMOUNTS, *_STRINGS) or (kind == "time" and not words and type(old.value) is type(new.value)):
        new.note("part") if hesitates else new.settle(flaw("unclear"))
    elif isinstance(old.value, Flaw):
        return _doubted(new) if kind == "date" and ("part", "month") not in new.tags else new
    elif isinstance(new.value, Flaw):
        return _doubted(old) if words else new
    else:
        return _rivals(old, new)
    return new


def _one_name(old: Mention, new: Mention, turn: ParsedTurn) -> Mention:
    """Its parts, as in "Dana, last name Wu"; its spelling; or two names."""
    between = range(old.span.stop, new.span.start)
    said, spelled = sorted((old, new), key=lambda mention: "written" not in dict(mention.tags))
    if "written" in dict(said.tags) and "written" not in dict(spelled.tags):
        is_a_part = spelled_part(str(said.value).split(), str(spelled.value).upper())
        if not is_a_part and len(str(spelled.value)) <= FEWEST_LETTERS:  # "Smith with a Y"
            return _doubted(said)
        value = respelled(str(said.value), str(spelled.value))
    elif turn.is_amendment(between):
        old.note("corrected", old.value != new.value)
        return new
    elif set(str(old.value).split()) < set(str(new.value).split()) or (
        ("written", "maybe") in old.tags and old.phrase == old.span
    ):
        return new
    elif set(str(new.value).split()) <= set(str(old.value).split()) or (
        ("written", "maybe") in new.tags and new.phrase == new.span
    ):
        return old
    elif turn.unexplained(between) or turn.find("either", between) or " " in str(new.value):
        return (
            max(new, old, key=lambda each: not each.meaning.loose)
            if old.meaning.loose != new.meaning.loose
            else _rivals(old, new)
        )
    else:
        value = f"{old.value} {new.value}"
        said.reasons |= spelled.reasons | ({"part": False} if turn.find("both", between) else {})
    said.span, said.probability = range(old.span.start, new.span.stop), min(old.probability, new.probability)
    said.settle(value)
    return said


def _mend_part(new: Mention, old: Mention, semantics: TurnSemantics) -> bool:
    """The later words are only a part of an address: "1430 Elm Street, no, 1420", "dana at gmail, that's D A N A"."""
    assert new.slot
    if (addresses if new.type == "address" else emails).is_whole(new.tags) or not (hints := _after(old, semantics)):
        return False
    return _settle_both(new, old, semantics.value(new.name, new.tags, {}, hints))


def _join_phone(new: Mention, old: Mention, semantics: TurnSemantics) -> bool:
    """Groups of one number: "617, and then 555 0142", "555 0142, area code 617"."""
    if isinstance(old.value, str) or isinstance(new.value, str) or not (hints := _after(old, semantics)):
        return False
    return _settle_both(new, old, semantics.value(new.name, new.tags, {}, hints))


def _after(old: Mention, semantics: TurnSemantics) -> Hints | None:
    """What the slot would have, if the earlier words had been a turn of their own."""
    today = semantics.context.today
    if isinstance(old.value, str):
        return Hints(today, current=old.value)
    return Hints(today, dict(old.value.parts)) if old.value.problem.startswith(("missing-", "wrong-length")) else None


def _settle_both(new: Mention, old: Mention, value: Value | None) -> bool:
    if value is not None:
        new.reasons, new.span = old.reasons | new.reasons, range(old.span.start, new.span.stop)
        new.probability = min(old.probability, new.probability)
        new.settle(value)
    return value is not None


def _doubted(mention: Mention) -> Mention:
    mention.note("part")
    return mention


def _rivals(old: Mention, new: Mention) -> Mention:
    """The later is offered first, unless it is in doubt and the earlier was heard better."""
    first, second = sorted((new, old), key=lambda mention: -min(mention.probability, Settings.confirm_below))
    first.rivals = [(second.value, second.probability), *first.rivals]
    first.note("rival")
    return first


def _complete(new: Mention, old: Mention, semantics: TurnSemantics) -> None:
    """A date or time keeps the parts that its correction leaves out: "July fifth, uh, sixteenth", "7 am, no, pm"."""
    if new.type not in ("date", "month", "time") or new.settled:
        return
    had, has = _parts(old.tags), _parts(new.tags)
    is_relative = any(key not in ("part", "n", "period", "prior", "weak", "lone", "clock") for key, _ in new.tags)
    if "hour" in has:
        had = {} if "period" in has or ("clock", "24") in new.tags else {"period": had.get("period", ())}
    elif new.type == "date" and "month" not in had:
        return
    if has and not is_relative and had.keys() - has.keys():
        new.tags = tuple(tag for tags in (had | has).values() for tag in tags)
        new.value = semantics.value(new.name, new.tags, semantics.known) or FRAGMENT


def _parts(tags: Tags) -> dict[str, Tags]:
    """The tags of the month, the day, the hour and so on."""
    parts: dict[str, Tags] = {}
    part = ""
    for key, value in tags:
        part = value if key == "part" else part
        if key in ("part", "n", "period", "before"):
            name = "period" if key == "period" else part.removeprefix("short_")
            parts[name] = (*(parts.get(name, ()) if key != "part" else ()), (key, value))
    return parts


def _mend_tail(new: Mention, old: Mention) -> None:
    """A shorter correction may be for the end alone: "4 4 7 1, I mean 2", "two hundred fifty, sorry, sixty"."""
    assert new.slot
    if new.type in _STRINGS:
        whole, tail = characters(old.tags), characters(new.tags)
        starts_anew = len(tail) >= len(whole) or (len(tail) > 2 and tail[:2] == whole[:2])
        if starts_anew or ((new.slot.length or new.type == "phone") and isinstance(new.value, str)):
            return
        at = whole.rfind(tail[0], -len(tail) - 1) if len(tail) > 1 else -1
        is_broken_off = new.type == "spelling" or isinstance(old.value, Flaw)  # at its first wrong character
        text = whole[: at if at > 0 else -1 if is_broken_off else -len(tail)] + tail
        mended = checked_phone(text) if new.type == "phone" else checked_string(new.slot, text)
    elif new.type in ("number", "money") and isinstance(old.value, str) and isinstance(new.value, str):
        whole, tail = (value.partition(".")[0] for value in (old.value, new.value))
        if isinstance(old.value, Guess) and len(new.span) < len(old.span):  # "two fifty" was itself unclear
            new.note("part")
        if not (len(whole) > max(len(tail), 2) and whole[-len(tail) :].strip("0")) or "change" in dict(new.tags):
            return
        mended = whole[: -len(tail)] + new.value
    else:
        return
    if isinstance(mended, str):
        new.rivals = [(new.value, new.probability)] if len(tail) > 1 else []
        new.probability = min(old.probability, new.probability)
        new.settle(mended)
        new.note("inferred")


def _join(old: Mention, new: Mention, turn: ParsedTurn) -> bool:
    """Groups of one string: "415 then 555 then 0123". A second that begins as the first did starts it anew."""
    assert new.slot
    first, second = characters(old.tags), characters(new.tags)
    goes_on = is_short(new.slot, dict(old.value.parts)) if isinstance(old.value, Flaw) else not new.slot.length
    if not goes_on or second.startswith(first):
        return second.startswith(first)
    joined = checked_string(new.slot, first + second)
    if isinstance(joined, Flaw) and isinstance(new.value, str) and new.slot.length:
        return False
    if (
        isinstance(old.value, str) and new.type != "spelling" and turn.tokens[new.span.start].spaced
    ):  # they may be two strings
        new.note("part")
    new.tags, new.reasons = old.tags + new.tags, old.reasons | new.reasons
    new.span = range(old.span.start, new.span.stop)
    new.probability = min(old.probability, new.probability)
    new.settle(joined)
    return True
