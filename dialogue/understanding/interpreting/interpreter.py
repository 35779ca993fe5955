"""From a turn's mentions to its acts."""

from collections.abc import Iterator, Sequence
from typing import cast

from dialogue.slots.strings import is_short
from dialogue.slots.value import FRAGMENT, Flaw, Guess
from dialogue.task.model import SlotValue, as_list
from dialogue.understanding import acts, policy
from dialogue.understanding.acts import Act, Command, Inform, InformPartly, KeyPhrase, Outcome, Reason
from dialogue.understanding.interpreting.implied import with_implied_answer
from dialogue.understanding.interpreting.questions import questions, remarks, unlisted
from dialogue.understanding.interpreting.repairs import combined
from dialogue.understanding.interpreting.several import gathered
from dialogue.understanding.interpreting.wishes import find_wishes
from dialogue.understanding.parsing.fills import ANSWER, COMMAND, ITEM, LABEL, TAG
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.references import add_references
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.result import Status, Understanding
from dialogue.understanding.rules import roles
from dialogue.understanding.rules.agreement import change_requests
from dialogue.understanding.rules.examples import Examples
from dialogue.understanding.rules.stages import gather_evidence
from dialogue.understanding.words.names import respelled
from recognizer.interface.settings import Settings


def _gives_way(act: Act, wishes: Sequence[Act]) -> bool:
    """A field is never filled, and the words of a wish are no question that goes unanswered."""
    if isinstance(act, Inform | InformPartly | acts.Deny):
        is_excepted = any(
            isinstance(each, acts.Prefer) and each.wish.about == act.slot and not each.wish.values for each in wishes
        )
        return "." in act.slot or (isinstance(act, acts.Deny) and is_excepted)
    is_field_asked = any(isinstance(each, acts.Ask) for each in wishes)
    return bool(wishes) and (
        isinstance(act, acts.Unlisted) or (isinstance(act, acts.Ask) and (is_field_asked or not act.topic))
    )


class Interpreter:
    def __init__(self, turn: ParsedTurn, semantics: TurnSemantics, settings: Settings, typed: bool) -> None:
        self._turn, self._semantics, self._settings, self._typed = turn, semantics, settings, typed
        self._task, self._context = semantics.task, semantics.context

    def understanding(self, examples: Examples) -> Understanding:
        turn = self._turn
        add_references(turn, self._semantics)
        gather_evidence(turn, self._semantics, examples, self._settings)
        wishes = find_wishes(turn, self._semantics)
        found = [*self._values(), *self._others()]
        found = [*(act for act in found if not _gives_way(act, wishes)), *wishes]
        has_news = any(map(acts.is_news, found))
        if self._context.in_dialogue or self._context.confirming:
            found += self._command(has_news)
            found = with_implied_answer(found, turn, self._context)
        else:
            found = [act for act in found if not isinstance(act, acts.Reopen | acts.Waive | Command)]
        refused = {} if self._typed else self._context.refused
        return self._result([act for each in found if (act := policy.decided(each, self._settings, refused))])

    def _set_aside(self, mention: Mention) -> tuple[Reason, ...]:
        semantics, group = self._semantics, mention.slot and mention.slot.group
        asked = semantics.asked or semantics.own
        is_of_item = bool(group) and any(self._task.slots[name].group == group for name in asked)
        asked_for = semantics.is_open or mention.name in asked or is_of_item
        return policy.reasons_to_set_aside(mention.reasons, asked_for)

    def _kept(self) -> list[Mention]:
        return [mention for mention in (*self._turn.mentions, *self._turn.by_meaning) if not self._set_aside(mention)]

    def _values(self) -> Iterator[Act]:
        turn, semantics, singles = self._turn, self._semantics, dict[str, Mention]()
        kept = [mention for mention in self._kept() if mention.slot]
        for mention in (each for each in kept if not each.takes_several):
            old = singles.pop(mention.name, None)
            is_second = (
                old and (mention.is_value or old.value == mention.value == "no") and "limit" not in mention.reasons
            )
            singles[mention.name] = combined(old, mention, turn, semantics) if old and is_second else mention
        roles.read_together(list(singles.values()), self._semantics)
        yield from roles.past_midnight(list(singles.values()), self._semantics)
        several = [mention for mention in kept if mention.takes_several]
        for mention in (*singles.values(), *several):
            if isinstance(mention.value, Guess) or ("unsure", "yes") in mention.tags:
                mention.note("inferred", rule="a-guessed-reading")
            if mention.value == FRAGMENT:
                mention.note("in-passing", True, "a-fragment")
            elif isinstance(mention.value, Flaw):
                unfinished = acts.Unfinished(mention.value.problem, dict(mention.value.parts), mention.probability)
                yield InformPartly(mention.name, unfinished, tuple(mention.reasons), roles.link_of(mention, semantics))
            elif not mention.takes_several:
                yield self._inform(mention)
        for name, value, parts in gathered([each for each in several if isinstance(each.value, str)], turn, self._task):
            doubts = tuple(dict.fromkeys(reason for part in parts for reason in part.reasons))
            yield Inform(name, value, min(part.probability for part in parts), doubts)

    def _inform(self, mention: Mention) -> Inform:
        assert mention.slot
        begun, probability = self._context.unfinished.get(mention.name), mention.probability
        if begun and is_short(mention.slot, begun.parts):  # its first digits came in an earlier turn
            probability = min(probability, begun.confidence)
        if (
            begun
            and begun.problem == acts.MISSPELLED
            and mention.type == "name"
            and "written" not in dict(mention.tags)
        ):
            mention.settle(respelled(begun.parts.get("said", ""), str(mention.value)))
        rivals = {str(value): p for value, p in mention.rivals if isinstance(value, str) and value != mention.value}
        if probability in rivals.values() and not mention.reasons.keys() & {"inferred", "near-miss"}:
            mention.note("rival", rule="a-shared-alias")
        period = dict(mention.tags).get("period") if mention.type == "date" else None
        link = roles.link_of(mention, self._semantics)
        value, doubts = str(mention.value), tuple(mention.reasons)
        return Inform(mention.name, value, probability, doubts, tuple(rivals.items()), link, period, mention.position)

    def _others(self) -> Iterator[Act]:
        turn, kept = self._turn, self._kept()
        refused = [each for each in (*turn.values, *turn.by_meaning) if self._set_aside(each) == ("refused",)]
        yield from dict.fromkeys(acts.Deny(no.name, no.value) for no in refused if isinstance(no.value, str))
        yield from () if refused else self._substituted(kept)
        for mention in kept:
            if mention.name == TAG:
                yield acts.Tag(*mention.tags[0])
            elif mention.name == LABEL and ("lacked", "yes") in mention.tags:
                if mention.value in self._semantics.asked:
                    yield Command("skip", mention.probability, lacks=True)
            elif mention.name == LABEL and not any(other.name == mention.value for other in kept):
                yield (acts.Waive if ("waived", "yes") in mention.tags else acts.Reopen)(str(mention.value))
        if any(slot.each for slot in self._task.slots.values()):
            members = {each.span.start for each in kept if each.slot and each.slot.group and not each.slot.many}
            changes = any("change" in dict(each.tags) and not each.settled for each in kept)  # "one less"
            position = next((int(str(each.value)) for each in reversed(kept) if each.name == ITEM), None)
            amends, removes, adds = (bool(turn.find(kind)) for kind in ("amendment", "removal", "another"))
            definite = any(cue.span.stop in members for cue in turn.find("definite"))
            yield acts.Refer(position, amends or changes, removes, adds and not changes, definite)
        yield from dict.fromkeys((*questions(turn, kept), *remarks(turn, kept), *unlisted(turn, kept, self._semantics)))

    def _substituted(self, kept: Sequence[Mention]) -> Iterator[acts.Deny]:
        """In "olives instead", the last of a slot's several values gives way."""
        names = {each.name for each in kept if each.slot and each.slot.many and not each.slot.group}
        if self._turn.find("substitution"):
            for name in sorted(names):
                for last in as_list(self._context.filled.get(name, []))[-1:]:
                    yield from [acts.Deny(name, last)] * all(each.value != last for each in kept)

    def _command(self, has_news: bool) -> list[Command]:
        """The turn's one command. Beside values, "help me find" or the "no" of a repair is none."""
        last = {mention.name: mention for mention in self._kept()}
        said = {str(last[kind].value): last[kind] for kind in (COMMAND, ANSWER) if kind in last}
        if self._context.confirming and not has_news and (changes := change_requests(self._turn)):
            return [acts.Negate("no", self._turn.probability(changes[0].span))]
        if "no" in said:
            said.pop("wait", None)
        parts = any({("remark", "done"), ("parting", "yes")} & set(each.tags) for each in self._turn.mentions)
        if "yes" in said and "cancel" in said and ("parting", "yes") in said["cancel"].tags:  # "yes, thanks, goodbye"
            del said["cancel"]
        confirming, subtask = self._context.confirming, self._task.subtasks.get(self._context.subtask or "")
        for name, mention in said.items():
            remark, rest = dict(mention.tags).get("remark"), (mention.probability, tuple(mention.reasons))
            is_answer = name in ("yes", "no") and (confirming or remark == "done")
            if has_news and not is_answer and name not in ("start-over", "agent", "skip"):
                continue
            if name == "yes":
                return [acts.Affirm("yes", *rest, parts=parts, content=remark == "content")]
            if name == "no" and (confirming or has_news or not (subtask and subtask.optional)):
                return [acts.Negate("no", *rest, done=remark == "done")]
            return [
                Command(cast(acts.CommandName, "skip" if name == "no" else name), *rest, remark == "existing", parts)
            ]
        return []

    def _result(self, decided: Sequence[Act]) -> Understanding:
        turn, informs = self._turn, {act.slot: act for act in decided if isinstance(act, Inform)}
        phrases = [self._key_phrase(mention, informs) for mention in (*turn.mentions, *turn.by_meaning) if mention.slot]
        phrases = [phrase for phrase in phrases if "outweighed" not in phrase.reasons]
        slots: dict[str, SlotValue] = {slot: act.value for slot, act in informs.items()}
        partial = [act for act in decided if isinstance(act, InformPartly)]
        understood = any(map(acts.is_understood, decided))
        status: Status = "partial" if partial and not slots else "understood" if understood else "rejected"
        last = turn.words(turn.whole)[-1:]
        return Understanding(
            status,
            tuple(decided),
            self._typed,
            phrases,
            [slots, *(slots | {slot: rival} for slot, act in informs.items() for rival, _ in act.rivals)],
            () if self._typed else tuple(self._pieces()),
            goes_on=any([cue.span[-1]] == last for cue in turn.find("goes_on")),
            carries_on=bool(turn.find(("contrast", "both", "either", "amendment"), turn.whole[:1])),
            short=any(is_short(self._task.slots[act.slot], act.unfinished.parts) for act in partial),
            words=turn.written(turn.whole),
        )

    def _key_phrase(self, mention: Mention, informs: dict[str, Inform]) -> KeyPhrase:
        assert mention.slot
        act, reasons = informs.get(mention.slot.group or mention.name), self._set_aside(mention)
        if not self._typed and mention.value in self._context.refused.get(mention.name, ()):
            reasons += ("turned-down",)
        outcome: Outcome = "set aside" if reasons else "confirmed" if act and act.doubts else "taken"
        confidence = act.confidence if act and not reasons and not mention.takes_several else mention.probability
        reasons = reasons or (act.doubts if act else ())
        rules = tuple(rule for rule, reason in mention.rules.items() if reason is None or reason in reasons)
        text = self._turn.written(mention.span)
        return KeyPhrase(mention.name, text, confidence, outcome, reasons, mention.example, rules)

    def _pieces(self) -> Iterator[tuple[str, str | None]]:
        """The turn's words, with the slot that each stretch fills."""
        turn, at = self._turn, 0
        for span, name in [
            *((each.span, each.name) for each in self._kept() if not each.example),
            (turn.whole[turn.whole.stop :], None),
        ]:
            if span.start >= at:
                plain = turn.written(range(at, span.start))
                spaced = at > 0 and at in turn.whole and turn.tokens[at].spaced
                if gap := (" " if spaced else "") + plain + (" " if plain and span else ""):
                    yield gap, None
                if span:
                    yield turn.written(span), name
                at = span.stop
