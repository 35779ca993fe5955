"""Finds a turn's wishes, its calls for another offer, and its questions about a record."""

from collections.abc import Iterator, Sequence

from dialogue.slots.wishes import Wish
from dialogue.task.model import OPENING, Slot, owner_of
from dialogue.understanding.acts import Act, Ask, Browse, Prefer, Reason
from dialogue.understanding.interpreting.limits import longest, wishes_of_values
from dialogue.understanding.interpreting.rereading import reread, whole_values
from dialogue.understanding.parsing.cues import ASKING, REFUSING, Cue
from dialogue.understanding.parsing.fills import ANSWER, CHOICE, COMMAND, LABEL
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics
from recognizer.interface.settings import LIKELY

_OFFERED_TYPES = ("list", "date", "time", "month", "number")  # for which "any" leads to an offer


def find_wishes(turn: ParsedTurn, semantics: TurnSemantics) -> list[Act]:
    """Notes `limit` on each mention that is a wish and no value."""
    if not semantics.context.in_dialogue:
        return []
    reread(turn, semantics)
    return _Wishes(turn, semantics).acts()


class _Wishes:
    def __init__(self, turn: ParsedTurn, semantics: TurnSemantics) -> None:
        self._turn, self._semantics, self._context, self._task = turn, semantics, semantics.context, semantics.task
        self._subtask = semantics.phrases[0].subtask
        self._whole = whole_values(turn)
        self._valued = {each.name for each in self._whole if not any(each.reasons.values())}

    def acts(self) -> list[Act]:
        found: list[Act] = list(self._of_values())
        cues = longest(
            [
                cue
                for cue in self._turn.find(("wish", "browse", "not_a_wish", "limit", "limit_after_value"))
                if self._stands(cue)
            ]
        )
        if not self._semantics.is_query:
            found += filter(None, (self._browse(cue) for cue in cues if cue.kind == "browse"))
        wishes = [Prefer(wish) for cue in cues if cue.kind == "wish" and (wish := self._of_cue(cue, found))]
        found = self._sharpened([*found, *wishes, *self._indifference(found)])
        found = found or self._call_for_an_offer()
        moves = sorted(
            (act for act in found if isinstance(act, Browse)), key=lambda act: (not act.direction, not act.type)
        )
        found = [act for act in found if not isinstance(act, Browse)] + list(moves[:1])
        return [*found, *self._field_questions(found)]

    def _of_values(self) -> Iterator[Prefer]:
        for wish, mentions in wishes_of_values(self._turn, self._semantics):
            if "." in wish.about and self._is_chat(mentions[0], wish):
                continue
            unsure = any(
                each.probability < self._task.settings.confirm_below or "inferred" in each.reasons for each in mentions
            )
            unsure |= "." in wish.about and any(map(self._is_only_asked_about, mentions))
            for mention in mentions:
                self._valued.discard(mention.name)
                if not wish.negated or wish.is_range or not mention.is_refused:
                    mention.reasons = {"limit": False}
            doubts: tuple[Reason, ...] = ("not-heard-well",) if unsure else ()
            yield Prefer(wish, doubts)

    def _is_only_asked_about(self, mention: Mention) -> bool:
        """Where no read-back follows, "is Sarah in today?" must not put the caller through to her."""
        turn, flow = self._turn, self._task.flows[self._task.flow or ""]
        if (flow.saves and flow.reviews and not flow.hands_over) or self._context.subtask == OPENING:
            return False
        clause = turn.clause(mention.span.start)
        return clause.start in turn.questions and not turn.find(("request", "polite_request"), clause)

    def _is_chat(self, mention: Mention, wish: Wish) -> bool:
        is_asked_for = owner_of(wish.about) in self._semantics.asked or self._semantics.is_open
        return bool(
            mention.reasons.get("in-passing") or (not is_asked_for and mention.reasons.keys() & {"aside", "unasked"})
        )

    def _stands(self, cue: Cue) -> bool:
        """Whether a wish counts.

        It does not inside a whole value, as in "ten in the morning", or a designer's phrase.
        """
        turn = self._turn
        owners = [each for each in self._whole if cue.span[-1] in each.phrase]
        is_of_a_day = all(each.type == "date" and "period" in dict(each.tags) for each in owners)
        governed = turn.find(("fixed_answer", "aside", "condition"), turn.clause(cue.span.start))
        return is_of_a_day and not governed and turn.probability(cue.span) >= LIKELY / 2

    def _of_cue(self, cue: Cue, found: Sequence[Act]) -> Wish | None:
        tags, turn = cue.tags, self._turn
        if not (slot := self._target(tags.get("type"), "order" in tags)) or slot.name in self._valued:
            return None
        if "any" in tags:
            return None if self._is_skippable else Wish(slot.name)
        if "order" in tags:
            return Wish(slot.name, order=int(tags["order"]))
        before, after = turn.before(cue.span), turn.after(cue.span)
        refusals = turn.find((*REFUSING, "engaged"), before)
        is_refused = bool(
            turn.find("rejection", after) or [c for c in turn.find("refusal", after) if "of_subject" in c.tags]
        )
        is_refused |= any("or_repair" not in each.tags or each.span.stop == cue.span.start for each in refusals)
        if "same" in tags:
            is_searched = slot.name in self._context.diaries and "." not in slot.name
            is_meant = is_searched and (is_refused or tags["same"] == "yes")
            for label in (each for each in turn.mentions if each.name == LABEL and each.span[-1] in cue.span):
                if is_meant or self._context.offering:
                    label.note("in-passing", True)  # "that time works" asks for no change
            return Wish(slot.name, same=True, negated=is_refused) if is_meant else None
        if (
            slot.name not in self._context.diaries
            and "." not in slot.name
            and turn.unexplained(turn.clause(cue.span.start))
        ):
            return None
        if "within" in tags:
            today = self._context.today.toordinal()
            return Wish(slot.name, today, today + int(tags["within"]), negated=is_refused)
        if "days" in tags:
            return Wish(slot.name, weekdays=frozenset(map(int, tags["days"])), negated=is_refused, vague=not is_refused)
        if any(isinstance(act, Prefer) and act.wish.about == slot.name and act.wish.values for act in found):
            return None
        low, high = float(tags.get("from", 0)), float(tags.get("to", 24 * 60))
        return Wish(slot.name, low, high, negated=is_refused, vague=not is_refused)

    def _sharpened(self, found: list[Act]) -> list[Act]:
        """In "any time next week", the "any" only asks for an offer within the other wishes."""
        wishes = [act.wish for act in found if isinstance(act, Prefer)]
        narrow = {wish.about for wish in wishes if wish != Wish(wish.about)}
        return [
            Prefer(Wish(act.wish.about, order=1))
            if isinstance(act, Prefer)
            and act.wish == Wish(act.wish.about)
            and act.wish.about in narrow
            and self._is_ordered(act.wish)
            and not any(wish.order for wish in wishes)
            else act
            for act in dict.fromkeys(found)
        ]

    def _call_for_an_offer(self) -> list[Act]:
        """At the question for a day or a time in a diary, "what do you have?" is answered with an offer."""
        turn, context = self._turn, self._context
        if context.asking not in context.diaries or context.confirming or turn.values or turn.find("fixed_answer"):
            return []
        is_asked = any(turn.find("enquiry", each) and turn.find("query", each) for each in turn.clauses())
        strays = [n for n in turn.unexplained(turn.whole) if not turn.find("diary_word", range(n, n + 1))]
        return [Prefer(Wish(str(context.asking)))] if is_asked and not (strays or context.offered) else []

    def _is_ordered(self, wish: Wish) -> bool:
        return self._task.slots[wish.about].type == "time"

    def _indifference(self, found: Sequence[Act]) -> Iterator[Prefer]:
        """At a question that cannot be skipped, "whatever you have" and "any day" leave the choice to the system."""
        for mention in self._turn.mentions:
            is_waived = mention.name == LABEL and ("waived", "yes") in mention.tags
            if not (is_waived or (mention.name == COMMAND and ("any", "yes") in mention.tags)) or any(
                mention.reasons.values()
            ):
                continue
            if any(isinstance(act, Browse) for act in found):
                mention.note("in-passing", True)  # "anything later?"
                continue
            slot = self._task.slots[str(mention.value)] if is_waived else self._target(None, False)
            askers = self._task.askers[slot.name] if slot else []
            is_required = any(slot and slot.name in each.required and not each.optional for each in askers)
            if (
                slot
                and is_required
                and slot.type in _OFFERED_TYPES
                and not (slot.many or slot.private or slot.templates)
            ):
                mention.note("in-passing", True)
                if slot.name not in self._valued and not self._turn.find("wish", mention.phrase):
                    yield Prefer(Wish(slot.name))

    @property
    def _is_skippable(self) -> bool:
        return bool(self._subtask and self._subtask.optional and not self._context.offering)

    def _target(self, kind: str | None, is_order: bool) -> Slot | None:
        """The slot or field of that type which is offered or asked for; or else one that is still open, or filled."""
        context, task = self._context, self._task
        asked = [
            *context.offering,
            *([context.asking] if context.asking else self._subtask.required if self._subtask else ()),
        ]
        still_open = [name for name in task.slot_order if name not in context.filled and "." not in name]
        kinds = [kind] if kind else ["date", "time"] if is_order or not asked else []
        for name in (*asked, *still_open, *reversed([name for name in task.slot_order if name in context.filled])):
            slot = task.slots[name]
            if slot.private or slot.many or slot.group or slot.prefer == "past" or slot.templates:
                continue
            if not kinds:
                return slot
            is_rival = (
                bool(slot.fields) and name not in asked and any(task.slots[each].type in kinds for each in still_open)
            )
            parts = (
                [] if is_rival else [task.slots[each.name] for each in slot.fields.values() if each.name in task.slots]
            )
            for wanted in kinds:
                for each in (slot, *parts):
                    if (
                        each.type == wanted
                        and (kind or each.name not in self._valued)
                        and (each is not slot or wanted in ("date", "time") or name in asked)
                    ):
                        return each
        return None

    def _browse(self, cue: Cue) -> Browse | None:
        """With no offer standing, the words must be all that their clause says."""
        turn, context, tags = self._turn, self._context, cue.tags
        if "of_times" in tags and not (context.offered and context.asking and self._task.date_of(context.asking)):
            return None  # "none of those" asks for another day only where the times of one were read out
        if tags.get("type") == "money":
            is_priced = any("money" in self._field_types(name) for name in (*context.filled, *self._semantics.asked))
            if not is_priced or (not context.offering and turn.values):
                return None
        elif not context.offering:
            clause = turn.clause(cue.span.start)
            is_busy = any(
                each.name not in (ANSWER, CHOICE)
                and each.span.start in clause
                and each.value != "more"
                and not (each.name == COMMAND and each.meaning.weak)
                for each in turn.mentions
            )
            strays = [
                n
                for n in turn.unexplained(clause)
                if n not in cue.span and not turn.find("vague_thing", range(n, n + 1))
            ]
            has_moments = any(
                self._task.slots[name].type in ("date", "time")
                for name in (*context.filled, *self._semantics.asked)
                if name in self._task.slots
            )
            has_choices = context.asking in context.diaries or bool(self._field_types(context.asking or ""))
            is_of_choices = "of_offers" in tags and has_choices and "type" not in tags
            is_of_a_value = has_moments and ("of_offers" not in tags or ("type" in tags and bool(context.diaries)))
            if is_busy or strays or not (is_of_choices or is_of_a_value):
                return None
        elif any(cue.span.start in each.phrase for each in turn.values if not any(each.reasons.values())):
            return None
        is_refused = any(
            each.span.stop >= cue.span.start - 1 and "or_repair" not in each.tags
            for each in turn.find(REFUSING, turn.before(cue.span))
        )
        is_refused &= not turn.is_asked(cue.span.start)  # "nothing sooner?"
        if is_refused and "of_offers" in tags:
            return None  # "I don't need anything else"
        return Browse(
            int(tags.get("side", 0)) * (-1 if is_refused else 1), int(tags.get("minutes", 0)), tags.get("type")
        )

    def _field_types(self, name: str) -> set[str]:
        """The types of a record's public fields."""
        fields = self._task.slots[name].fields.values() if name in self._task.slots else ()
        return {field.type for field in fields if not field.private}

    def _field_questions(self, found: Sequence[Act]) -> Iterator[Ask]:
        """About a record that is asked for, offered or taken: by a field's label, or by its type."""
        turn, context = self._turn, self._context
        names = dict.fromkeys([*context.offering, *sorted(self._semantics.asked), *reversed(list(context.filled))])
        records = [self._task.slots[name] for name in names if self._task.slots[name].fields]
        if not records or not (turn.find(ASKING) or turn.questions or any(token.text == "?" for token in turn.tokens)):
            return
        is_in_focus = records[0].name in {*context.offering, *self._semantics.asked}
        if (turn.find("fixed_answer") and not is_in_focus) or any(isinstance(act, Browse) for act in found):
            return
        words = f" {' '.join(turn.tokens[n].text.lower() for n in turn.words(turn.whole))} "
        public = [field for field in records[0].fields.values() if not field.private]
        said = {
            act.wish.about
            for act in found
            if isinstance(act, Prefer) and (act.wish.picks or self._task.slots[act.wish.about].type != "money")
        }
        by_label = [field for field in public if f" {field.label.lower()} " in words]
        kinds = {cue.tags["type"] for cue in longest(turn.find("field_question"))}
        is_searching = any(isinstance(act, Prefer) and "." not in act.wish.about for act in found)
        by_type = [
            next((field for field in public if field.type == kind), None) for kind in sorted(kinds) if not is_searching
        ]
        yield from (Ask(field=field.name) for field in by_label or by_type if field and field.name not in said)
