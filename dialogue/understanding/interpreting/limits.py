"""Reads a value as a wish: a limit, a range, an exception, or something that is said of a record."""

import calendar
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from dialogue.slots import types
from dialogue.slots.calendar import MONTHS
from dialogue.slots.dates import SPANS
from dialogue.slots.times import both_readings, minutes_of
from dialogue.slots.value import Flaw, Value
from dialogue.slots.wishes import STRICT, Wish
from dialogue.task.model import ORDERED_TYPES, Slot, owner_of
from dialogue.understanding.parsing.cues import REFUSING, Cue
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics

DAYTIME = (7 * 60, 19 * 60 - 1)  # minutes: where a slot has no hours, "after three" is taken to lie within these
LONGEST_LEAD = 3  # small words between a limit and its value: "before about the 20th"


def longest(cues: Sequence[Cue]) -> list[Cue]:
    """Leaves out each one that a longer one overlaps."""
    return [cue for cue in cues if not any(len(o.span) > len(cue.span) and set(o.span) & set(cue.span) for o in cues)]


def ends_in_a_pronoun(mention: Mention, turn: ParsedTurn) -> bool:
    """In "that one" and "the morning one", there is no hour."""
    is_possible = len(mention.span) == 1 or mention.type == "time"
    ends = {cue.span[-1] for cue in turn.find("pronoun_one")}
    if len(mention.span) == 1 and any(each.span.stop == mention.span.start for each in turn.values if "." in each.name):
        ends |= {cue.span[-1] for cue in turn.find("pointer")}  # "the three o'clock one"
    return is_possible and mention.span[-1] in ends


def bare_weekday(mention: Mention) -> int | None:
    """The weekday, from 0, where a day is named by that alone."""
    tags = {key: value for key, value in mention.tags if key not in ("prior", "weak")}
    return int(tags["weekday"]) if mention.type == "date" and tags.keys() == {"weekday"} else None


def wishes_of_values(turn: ParsedTurn, semantics: TurnSemantics) -> Iterator[tuple[Wish, list[Mention]]]:
    """Each with the mentions that it takes the place of. A vague one leaves its mention as it is."""
    values = [
        each
        for each in turn.values
        if each.slot and not (each.takes_several or each.slot.private or each.slot.prefer == "past" or each.position)
        if not any(each.reasons.get(reason) for reason in ("corrected", "answered", "not-heard-well"))
        if not ends_in_a_pronoun(each, turn)
    ]
    while values:
        mention, *values = values
        reader = _Reader(mention, turn, semantics)
        if reader.is_field and any(_corrects(other, mention, turn) for other in values):
            mention.note("corrected", True)
        elif values and (both := reader.with_next(values[0])):
            yield both, [mention, values.pop(0)]
        elif wish := reader.wish():
            yield wish, [] if wish.vague and "." not in wish.about else [mention]


def _corrects(later: Mention, earlier: Mention, turn: ParsedTurn) -> bool:
    """As in "Friday, no, Tuesday" and "Emma, no wait, the Melville". In "Friday at 11, no, at 3", Friday stands."""
    has_its_own = any(each.name == later.name and each.span.start < later.span.start for each in turn.values)
    is_about_it = later.name == earlier.name or (owner_of(later.name) == owner_of(earlier.name) and not has_its_own)
    is_rival = is_about_it and not (later.is_refused or earlier.is_refused or ends_in_a_pronoun(later, turn))
    return is_rival and turn.is_amendment(range(earlier.span.stop, later.span.start))


class _Reader:
    def __init__(self, mention: Mention, turn: ParsedTurn, semantics: TurnSemantics) -> None:
        assert mention.slot
        self.mention, self.slot, self.turn, self.semantics = mention, mention.slot, turn, semantics
        self.is_field, self.before = "." in mention.name, turn.before(mention.span)
        self.has_candidates = self.is_field or mention.name in semantics.context.diaries
        self.value = self._unrestricted()
        self.ends = self._ends() if self.slot.type in ORDERED_TYPES else None

    def wish(self) -> Wish | None:
        name, is_engaged = self.mention.name, self._is_engaged()
        if self.is_field and str(self.value).lower() == self.semantics.task.slots[owner_of(name)].label.lower():
            return None  # in "the biggest room", that word is no part of the name "Oak Room"
        if self._is_what_was_booked():
            self.mention.clear()
            self.mention.note("inferred")
            return self._naming(negated=False)
        if self.ends and (limit := self._limit(is_engaged)):
            side, strict = limit
            start, end = self.ends
            return (
                Wish(name, low=end + STRICT if strict else start)
                if side > 0
                else Wish(name, high=start - STRICT if strict else end)
            )
        is_refused = self.mention.is_refused or is_engaged
        if self.ends and isinstance(self.value, Flaw) and self.value.problem != "missing-am-pm":
            is_plain = is_refused or (bool(self._parts_of_a_span()) and not self.is_field and self.has_candidates)
            return Wish(name, *self.ends, negated=is_refused, vague=not is_plain)
        if not (self.is_field or (is_refused and self.has_candidates)):
            return None
        if (
            self.is_field
            and self.mention.meaning.weak
            and (self.slot.type not in ("time", "date") or self.turn.unexplained(self.turn.whole))
        ):
            return None  # a bare number says nothing of a record
        return self._naming(is_refused)

    def _naming(self, negated: bool) -> Wish | None:
        name = self.mention.name
        if weekday := self._weekday():
            return Wish(name, weekdays=weekday, negated=negated)
        return Wish(name, values=named, negated=negated) if (named := self._named()) else None

    def _is_what_was_booked(self) -> bool:
        """In "I can't make Friday, so move it", Friday names the record. At an offer, the same words rule it out."""
        if not (self.is_field and self.slot.type in ("date", "time") and self._named()):
            return False
        is_limited = self.turn.find(("limit", "limit_after_value"), self.turn.clause(self.mention.span.start))
        return bool(self.turn.find("cannot_keep", self.before)) and not (self.semantics.context.offering or is_limited)

    def _gives_way_to_a_new_value(self) -> bool:
        """In "move it from Tuesday to Thursday", the "from" is no limit."""
        later = (each for each in self.turn.values if each.span.start > self.mention.span.start)
        return self.is_field and any(each.type == self.slot.type and "." not in each.name for each in later)

    def with_next(self, other: Mention) -> Wish | None:
        """A range, as in "between two and four"; or, where there are candidates, "Monday or Tuesday"."""
        turn, between, name = self.turn, range(self.mention.span.stop, other.span.start), self.mention.name
        if other.name != name or turn.unexplained(between)[1:] or len(turn.words(between)) > LONGEST_LEAD:
            return None
        second, is_engaged = _Reader(other, turn, self.semantics), self._is_engaged()
        is_between = any(
            turn.written(cue.span).lower() == "between" for cue in turn.find("range_start", self.before[-3:])
        )
        is_range = (is_between and turn.find("both", between)) or (turn.find("range", between) and self.has_candidates)
        if is_range and self.ends and second.ends and not turn.find("replacement", self.before):
            low, high = self.ends[0], second.ends[1]
            high += 12 * 60 if self.slot.type == "time" and high < low else 7 if second._weekday() and high < low else 0
            return Wish(name, low, high, negated=is_engaged or self.mention.is_refused) if low <= high else None
        if turn.find("either", between) and self.has_candidates and self._named() and second._named():
            if self._limit(is_engaged) or self.mention.is_refused or is_engaged:
                return None
            days = self._weekday() | second._weekday() if self._weekday() and second._weekday() else frozenset[int]()
            return Wish(name, weekdays=days) if days else Wish(name, values=self._named() | second._named())
        return None

    def _limit(self, is_engaged: bool) -> tuple[int, bool] | None:
        """The side on which the wanted values lie, and whether this one is left out."""
        turn, mention, span = self.turn, self.mention, self.mention.span
        near = range(max(self.before.start, span.start - LONGEST_LEAD - 4), span.start)
        leads = [cue for cue in longest(turn.find("limit", near)) if cue.span.stop <= span.start]
        is_searched = self.has_candidates and not self._gives_way_to_a_new_value()
        leads = [cue for cue in leads if self._governs(cue) and (is_engaged or is_searched or "plain" not in cue.tags)]
        if leads:
            cue = leads[-1]
            is_denied = any(each.span.stop <= cue.span.start for each in self._refusals())
            is_turned = is_engaged or is_denied or self._is_refused_beyond(cue)
            if not is_turned or turn.written(cue.span).lower().startswith("no"):
                return int(cue.tags["side"]), "strict" in cue.tags
            return -int(cue.tags["side"]), "strict" not in cue.tags and not (
                (is_denied and "lasts" in cue.tags and not is_engaged) or self._cannot()
            )
        after = [
            cue for cue in turn.find("limit_after_value", range(span.stop, span.stop + 2)) if self._ends_its_phrase(cue)
        ]
        later = [other for other in turn.values if other.span.start > span.start and other.type == mention.type]
        if self.slot.type in ("date", "time") and not later and self._is_the_last_moment():
            after += turn.find("limit_by_reference", range(span.stop, turn.whole.stop))
        if self.has_candidates and self.slot.type in ("date", "time") and not is_engaged and self._is_the_last_moment():
            after += turn.find("limiting_reason", self.before)
        return (int(after[0].tags["side"]), "strict" in after[0].tags) if after else None

    def _refusals(self) -> list[Cue]:
        """Those before it in its clause. In "any day but Thursday after three", the exception ends with Thursday."""
        last = max((each.span.start for each in self.turn.values if each.span.start in self.before), default=-1)
        cues = self.turn.find(REFUSING, self.before)
        return [cue for cue in cues if cue.kind != "exclusion" or cue.span.start > last]

    def _is_refused_beyond(self, limit: Cue) -> bool:
        """Whether something else refuses the value than an earlier exception, or the limit itself: "cheaper than"."""
        cues = self.turn.find(REFUSING, self.before)
        is_explained = any(set(cue.span) & set(limit.span) for cue in cues) or cues != self._refusals()
        return self.mention.is_refused and not is_explained

    def _cannot(self) -> bool:
        """In "I can't come until three", three will do."""
        return any(self.turn.find("refusal", cue.span) for cue in self.turn.find("engaged", self.before))

    def _governs(self, cue: Cue) -> bool:
        """The words of the designer's own phrase mean the value itself."""
        turn, mention = self.turn, self.mention
        between = range(cue.span.stop, mention.span.start)
        is_designers = cue.span[-1] in mention.phrase and not mention.meaning.limited and not self._is_engaged()
        has_value = any(other.span.start in between for other in turn.values)
        return not (
            is_designers or has_value or turn.unexplained(between)[1:] or len(turn.words(between)) > LONGEST_LEAD
        )

    def _ends_its_phrase(self, cue: Cue) -> bool:
        return not any(other.span.start in (cue.span.stop, cue.span.stop + 1) for other in self.turn.values)

    def _is_the_last_moment(self) -> bool:
        """Of "Friday at three", a limit is about the time."""
        after = self.turn.after(self.mention.span)
        return self.slot.type == "time" or not any(o.type == "time" and o.span.start in after for o in self.turn.values)

    def _is_engaged(self) -> bool:
        """In "I'm busy on Friday until three", that is said of the time alone."""
        is_of_time = self.slot.type in ("date", "time") and self._is_the_last_moment()
        cues = self.turn.find("engaged", self.before) if is_of_time else []
        return bool(cues) and not self.turn.find("request", range(cues[-1].span.stop, self.mention.span.start))

    def _unrestricted(self) -> Value | None:
        """A limit may lie outside the hours or on a closed day."""
        mention, slot = self.mention, self.slot
        if slot.type not in ORDERED_TYPES or isinstance(mention.value, str):
            return mention.value
        return types.read(_without_limits(slot), mention.tags, self.semantics.hints(slot, self.semantics.known))

    def _named(self) -> frozenset[str]:
        """The values that its words may stand for."""
        value, tags = self.value, dict(self.mention.tags)
        if isinstance(value, Flaw):
            return frozenset(both_readings(dict(value.parts)["time"]) if value.problem == "missing-am-pm" else ())
        if value and self.is_field and self.slot.type == "list":
            said = [value, *(str(rival) for rival, _ in self.mention.rivals)]
            return frozenset().union(
                *(self.semantics.phrases[0].parts.values_with(self.slot.name, each) for each in said)
            )
        if value and self.is_field and self.slot.type == "date" and tags.get("part") in ("day", "month"):
            return frozenset(f"{int(value[:4]) - back}{value[4:]}" for back in (0, 1))  # a record may lie in the past
        return frozenset([value] if value else [])

    def _weekday(self) -> frozenset[int]:
        weekday = bare_weekday(self.mention)
        return frozenset(() if weekday is None else [weekday])

    def _ends(self) -> tuple[float, float] | None:
        """The ranks at which what was named begins and ends."""
        value, today = self.value, self.semantics.context.today
        if not isinstance(value, Flaw):
            return None if value is None else (types.rank(self.slot, value),) * 2
        parts = dict(value.parts)
        if value.problem == "missing-am-pm":
            opens, closes = (
                (minutes_of(f"{end:%H:%M}") for end in (self.slot.hours[0][0], self.slot.hours[-1][1]))
                if self.slot.hours
                else DAYTIME
            )
            at = min(map(minutes_of, both_readings(parts["time"])), key=lambda m: max(opens - m, m - closes, 0))
            return at, at
        if value.problem == "missing-date" and (
            span := [key for key, words in SPANS.items() if words == parts.get("span")]
        ):
            monday = today + timedelta(7 * span[0][0] - today.weekday())
            return self._narrowed(monday.toordinal() + (5 if span[0][1] else 0), monday.toordinal() + 6)
        if value.problem == "missing-day":
            month = MONTHS.index(parts["month"]) + 1
            year = int(parts.get("year") or today.year + (month < today.month))
            first = date(year, month, 1).toordinal()
            return self._narrowed(first, first + calendar.monthrange(year, month)[1] - 1)
        return None

    def _parts_of_a_span(self) -> list[Cue]:
        cues = self.turn.find("part_of_a_span", self.before[-4:])
        return [cue for cue in cues if cue.span.stop >= self.mention.span.start - 1]

    def _narrowed(self, first: int, last: int) -> tuple[float, float]:
        """Narrows a range to its first or last days, if it is said with "early" or "late"."""
        cues, days = self._parts_of_a_span(), math.ceil((last - first + 1) / 3)
        if not cues:
            return first, last
        return (first, first + days - 1) if cues[-1].tags["part"] == "first" else (last - days, last)


def _without_limits(slot: Slot) -> Slot:
    return replace(
        slot, first_day=None, last_day=None, weekdays=Slot.weekdays, closed=(), hours=(), step=1, min=None, max=None
    )
