"""A value is the whole expression, or it is not taken; and a slot that takes one value is not given two."""

from collections.abc import Sequence
from typing import NamedTuple

from dialogue.slots.strings import characters, checked_string, is_short
from dialogue.slots.value import Flaw, Guess, Value, flaw
from dialogue.understanding.cues import Cue
from dialogue.understanding.fills import ANSWER, Meaning, meaning_of, with_meaning
from dialogue.understanding.line import Line, Spot
from dialogue.understanding.semantics import TurnSemantics
from recognizer.grammar.parses import Tags
from recognizer.interface.meaning import Fill

CLEARLY_HEARD = 0.7  # the confidence in a transcribed word, below which it is more likely a slip of the transcriber
LONGEST_LINK = 3  # words between two values that are listed together
_AMOUNTS = ("number", "money", "duration")
_STRINGS = ("digits", "code", "spelling")


class Whole(NamedTuple):
    """What a value comes to among its neighbours."""

    fill: Fill
    tokens: range
    doubtful: bool = False

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.fill)


def whole_value(spots: Sequence[Spot], line: Line, semantics: TurnSemantics) -> Whole:
    """Of all that a turn says for one slot, in order."""
    whole = _alone(spots[0], line, spots)
    for spot in spots[1:]:
        whole = _followed_by(whole, _alone(spot, line, spots), spot, line, semantics)
    return whole


def is_amended(between: range, line: Line) -> bool:
    """Whether the caller takes back what was said before these tokens."""
    says_no = any(spot.fill.slot == ANSWER and spot.tokens.start in between for spot in line.spots)
    cues = [cue for cue in line.all_cues if cue.first in between]
    return says_no or any(cue.kind == "amendment" or "or_repair" in cue.tags for cue in cues)


def _settled(whole: Whole, value: Value, tokens: range | None = None) -> Whole:
    return Whole(with_meaning(whole.fill, value=value, settled=True), tokens or whole.tokens, whole.doubtful)


def _alone(spot: Spot, line: Line, own: Sequence[Spot]) -> Whole:
    assert spot.slot
    whole = Whole(spot.fill, spot.tokens)
    if spot.slot.type == "text":
        first = line.place([next(word for word in spot.said.words if word.text == "anytext")]).start
        return _settled(whole, Guess(line.written(range(first, spot.tokens.stop)).rstrip(" .,")))
    taken = {n for other in line.spots if other.is_value and other.slot != spot.slot for n in other.tokens}
    taken.update(
        n for cue in line.cues if cue.kind == "quantity" and not _overlap(cue.tokens, spot.tokens) for n in cue.tokens
    )
    taken.update(n for other in own if other is not spot for n in other.tokens)
    joints = [cue for cue in line.cues if cue.kind == f"{spot.slot.type}_joint" and _is_torn(cue, spot, line, taken)]
    if spot.slot.type == "list":
        return _listed(whole, spot, joints, line)
    if joints or _is_glued(spot.tokens, line) or (spot.slot.type == "spelling" and _is_full_name(spot, line)):
        return _settled(whole, flaw("unclear"))
    is_bare_day = spot.slot.type == "date" and len(spot.tokens) == 1 and ("part", "day") in whole.meaning.tags
    return whole._replace(doubtful=(spot.slot.type in _AMOUNTS or is_bare_day) and _has_odd_neighbour(spot, line))


def _has_odd_neighbour(spot: Spot, line: Line) -> bool:
    """A rare word or a name beside a value may well be a part of it."""
    beside = [range(n, n + 1) for n in (spot.tokens.start - 1, spot.tokens.stop) if n in line.whole]
    odd = [word for word in beside if line.unexplained(word) and line.is_name(word.start)]
    return any(line.sureness(word) > CLEARLY_HEARD and not line.find("unit_sign", word) for word in odd)


def _runs_into_garble(spot: Spot, line: Line) -> bool:
    """Speech that follows a value with no break, and that nothing could make out, may be the rest of it."""
    after = range(spot.tokens.stop, spot.tokens.stop + 1)
    is_loose = after.start in line.whole and bool(line.words(after)) and not line.in_phrase(after.start)
    return is_loose and line.sureness(after) < CLEARLY_HEARD


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _is_torn(joint: Cue, spot: Spot, line: Line, taken: set[int]) -> bool:
    """Whether a joint lies partly in the value, and partly in words that nothing else accounts for."""
    outside = [n for n in line.words(joint.tokens) if n not in spot.tokens]
    telling = [n for n in outside if n not in joint.wild or joint.kind == "list_joint"]
    accounted = all(any(n in other.phrase for other in line.spots) for n in telling)
    if accounted or not _overlap(joint.tokens, spot.tokens) or not taken.isdisjoint(outside):
        return False
    over_comma = any(line.tokens[n].text == "," for n in joint.tokens if n not in spot.tokens)
    clause = line.clause(outside[-1])
    rest = range(joint.end, clause.stop) if outside[-1] >= spot.tokens.stop else range(clause.start, joint.first)
    return not ((over_comma or "last" in joint.tags) and line.unexplained(rest))


def _is_glued(tokens: range, line: Line) -> bool:
    """Whether the value is a piece of one written word, as in "44B92" and "pat@example.com"."""
    start, end = line.characters(tokens)
    units = {n for cue in line.cues if cue.kind == "unit_sign" for n in cue.tokens}
    for neighbour, touching in ((tokens.start - 1, line.text[:start][-1:]), (tokens.stop, line.text[end : end + 1])):
        is_sign = touching in ("@", "_", "^", "%", "*")
        if is_sign or (touching.isalnum() and neighbour not in units and not line.in_phrase(neighbour)):
            return True
    return "@" in line.text[start:end]


def _is_full_name(spot: Spot, line: Line) -> bool:
    """Two words that were typed for one spelled name."""
    words = [n for n in line.words(spot.tokens) if len(line.tokens[n].text) > 1]
    spelled_out = all(word.text.endswith(".") for word in spot.said.words)
    apart = [n for n in words[:-1] if line.text[line.characters(range(n, n + 1))[1]] == " "]
    return spelled_out and any(not line.find("name_particle", range(n, n + 1)) for n in apart)


def _listed(whole: Whole, spot: Spot, joints: Sequence[Cue], line: Line) -> Whole:
    """A list that has Miami and Speed has neither "Miami Ohio" nor "Speed 2"."""
    assert spot.slot
    value, doubtful = str(spot.fill.value), False
    for joint in joints:
        both = range(min(joint.first, spot.tokens.start), max(joint.end, spot.tokens.stop))
        follows = joint.end > spot.tokens.stop
        is_state = any(cue.tokens == spot.tokens for cue in line.find("state", spot.tokens))
        lies_elsewhere = any(alias.lower().startswith(f"{value.lower()} ") for alias in spot.slot.values.get(value, ()))
        is_another = ("last" in joint.tags or lies_elsewhere) if follows else is_state and line.is_name(joint.first)
        if is_another and not spot.fill.several:
            return _settled(whole, flaw("not-offered", said=line.written(both)), both)
        doubtful |= follows or "prefix" in joint.tags
    return whole._replace(doubtful=doubtful or _has_odd_neighbour(spot, line) or _runs_into_garble(spot, line))


def _followed_by(old: Whole, new: Whole, spot: Spot, line: Line, semantics: TurnSemantics) -> Whole:
    assert spot.slot
    kind, between = spot.slot.type, range(old.tokens.stop, new.tokens.start)
    both, before = range(old.tokens.start, new.tokens.stop), old.meaning
    if kind == "date":
        new = _in_month_of(before.tags, new, semantics)
    unknown, hesitates = line.unexplained(between), bool(line.find("hesitation", between))
    if is_amended(between, line):
        return new
    if kind in _STRINGS and not unknown and not line.find("either", between):
        return _joined(old, new, spot, both, line) or (
            new if hesitates or before == new.meaning else new._replace(doubtful=True)
        )
    if before == new.meaning and not (kind in _AMOUNTS and line.words(between)):
        return new
    if line.find("either", between) and old.fill.complete and new.fill.complete:
        return Whole(with_meaning(new.fill, rival=str(before)), new.tokens, True)
    listed = line.find(("both", "range"), between) and not unknown and len(line.words(between)) <= LONGEST_LINK
    if listed or (kind in _AMOUNTS and line.words(between) and not hesitates):
        return _settled(new, flaw("several"), both)
    if kind in (*_AMOUNTS, *_STRINGS) or (
        kind == "time" and not line.words(between) and old.fill.complete == new.fill.complete
    ):
        return new._replace(doubtful=True) if hesitates else _settled(new, flaw("unclear"), both)
    if not old.fill.complete:
        return new._replace(doubtful=new.doubtful or (kind == "date" and ("part", "month") not in new.meaning.tags))
    if hesitates and not unknown:
        return new
    if isinstance(new.meaning.value, Flaw) and line.words(between):
        return old._replace(doubtful=True)
    return Whole(with_meaning(new.fill, rival=str(before)), new.tokens, True)


def _joined(old: Whole, new: Whole, spot: Spot, both: range, line: Line) -> Whole | None:
    """Groups of one string: "415 then 555 then 0123". A second that begins as the first did starts it anew."""
    assert spot.slot
    first, second = characters(old.meaning.tags), characters(new.meaning.tags)
    value = old.meaning.value
    goes_on = is_short(spot.slot, dict(value.parts)) if isinstance(value, Flaw) else not spot.slot.length
    if not goes_on or second.startswith(first):
        return new if second.startswith(first) else None
    joined = checked_string(spot.slot, first + second)
    if isinstance(joined, Flaw) and new.fill.complete and spot.slot.length:
        return None
    fill = with_meaning(new.fill, value=joined, tags=old.meaning.tags + new.meaning.tags, settled=True)
    may_be_two = isinstance(value, str) and spot.slot.type != "spelling" and " " in line.written(both)
    return Whole(fill, both, old.doubtful or may_be_two)


def _in_month_of(before: Tags, new: Whole, semantics: TurnSemantics) -> Whole:
    """A day that follows another date is in its month: "July fifth, uh, sixteenth"."""
    tags = new.meaning.tags
    parts = {value for key, value in tags if key == "part"}
    if (
        parts != {"day"}
        or ("part", "month") not in before
        or any(key == "months" for key, _ in tags)
        or new.meaning.settled
    ):
        return new
    at = before.index(("part", "month"))
    tags = (*before[at : at + 1], next(tag for tag in before[at:] if tag[0] == "n"), *tags)
    value = semantics.value(str(new.fill.slot), tags, semantics.known)
    return new._replace(fill=with_meaning(new.fill, value=value, tags=tags)) if value else new
