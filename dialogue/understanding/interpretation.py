"""From the fills that were heard or read to what the turn meant."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import cast

from dialogue.slots.calendar import Shift
from dialogue.slots.dates import shift_in
from dialogue.slots.strings import is_short
from dialogue.slots.value import Flaw, Guess, Value
from dialogue.task.model import SlotValue, Task
from dialogue.understanding.fills import ANSWER, CHOICE, COMMAND, ITEM, Denied, Mentioned, Tagged, meaning_of
from dialogue.understanding.phrases import SAME_AS
from dialogue.understanding.reading import Read
from dialogue.understanding.result import (
    LIKELY,
    UNSURE,
    Command,
    KeyPhrase,
    Link,
    Remark,
    Status,
    Understanding,
    Unfinished,
)
from dialogue.understanding.semantics import TurnSemantics
from dialogue.understanding.several import gathered
from recognizer.interface.recognition import Heard, Hypothesis

BARE_LABEL_CONFIDENCE = 0.8  # the least at which a word such as "date" reopens its slot
TIE = 1e-6  # natural log: readings of a line whose scores are this close are equally likely


def interpret(read: Read, semantics: TurnSemantics, from_text: bool) -> Understanding:
    """`from_text` is false for the search's own hypotheses, whose rivals are other words and not other readings."""
    task, hypotheses = semantics.task, read.hypotheses
    counting = [each for each in hypotheses[0].heard if _counts(each)]
    heard = {each.fill.slot: each for each in counting}
    periods = _periods(hypotheses) if from_text else {}
    readings = [_values(hypothesis, semantics, periods) for hypothesis in hypotheses]
    several = [gathered(hypothesis.heard, task) for hypothesis in hypotheses]
    slot_sets: list[dict[str, SlotValue]] = [
        {slot: str(value) for slot, value in values.items() if isinstance(value, str)} | lists.slots
        for values, lists in zip(readings, several, strict=True)
    ]
    values, slots = readings[0] | several[0].flaws, slot_sets[0]
    unfinished = {
        slot: Unfinished(value.problem, dict(value.parts), heard[slot].confidence)
        for slot, value in values.items()
        if isinstance(value, Flaw)
    }
    confidence = {slot: _confidence(heard[slot], value) for slot, value in values.items() if slot in slots}
    rivals = _rivals(hypotheses, slot_sets, confidence, from_text)
    confidence |= {slot: min(confidence[slot], found[0][1]) for slot, found in rivals.items() if from_text}
    denied = _denied(counting)
    mentioned = [kind.slot for kind in heard if isinstance(kind, Mentioned) and kind.slot not in values]
    tags = {h.fill.slot.key: str(h.fill.value) for h in hypotheses[0].heard if isinstance(h.fill.slot, Tagged)}
    if CHOICE in heard:
        tags["choice"] = str(heard[CHOICE].fill.value)
    said_more = bool(values or slots or denied or mentioned or tags or ITEM in heard)
    command, sureness = _command(heard, semantics, said_more)
    if not (command or said_more) and "what-was-it" in read.remarks:
        command, sureness = "repeat", 1.0
    status: Status = "rejected"
    if slots or command or denied or mentioned or tags or read.topics or ITEM in heard:
        status = "understood"
    if unfinished and not slots:
        status = "partial"
    return Understanding(
        status=status,
        slots=slots,
        confidence=confidence | several[0].confidence,
        unfinished=unfinished,
        rivals=rivals,
        denied=denied,
        mentioned=mentioned,
        command=command,
        command_confidence=heard[CHOICE].confidence if CHOICE in heard else sureness,
        tags=tags,
        n_best=[found for rank, found in enumerate(slot_sets) if found not in slot_sets[:rank]],
        phrases=[_key_phrase(each, values) for each in counting if each.fill.slot in task.slots],
        links=dict(_links(counting, semantics)),
        item=int(str(heard[ITEM].fill.value)) if ITEM in heard else None,
        remarks=read.remarks | frozenset(_remarks(counting, unfinished, task)),
        topics=read.topics,
        unknown=read.unknown,
        asked_about=read.asked_about,
    )


def _confidence(heard: Heard, value: Value | None) -> float:
    return min(heard.confidence, UNSURE) if isinstance(value, Guess) else heard.confidence


def _key_phrase(heard: Heard, values: Mapping[str, Value]) -> KeyPhrase:
    slot, text = str(heard.fill.slot), " ".join(word.rstrip(".") for word in heard.words)
    return KeyPhrase(slot, text, _confidence(heard, values.get(slot)), heard.start_s, heard.end_s)


def _periods(hypotheses: Sequence[Hypothesis]) -> dict[str, str]:
    """For each slot, a part of the day that was said apart from its hour: "in the morning, maybe 9", "3pm, no 4"."""
    fills = (each.fill for hypothesis in reversed(hypotheses) for each in hypothesis.heard)
    return {str(fill.slot): value for fill in fills for key, value in meaning_of(fill).tags if key == "period"}


def _counts(heard: Heard) -> bool:
    """A doubtful value is confirmed. What is acted on at once must be likely."""
    kind = heard.fill.slot
    if isinstance(kind, Mentioned) and meaning_of(heard.fill).weak:
        return heard.confidence >= BARE_LABEL_CONFIDENCE
    return heard.confidence >= LIKELY or not (isinstance(kind, Denied | Mentioned) or kind in (COMMAND, ANSWER, ITEM))


def _values(hypothesis: Hypothesis, semantics: TurnSemantics, periods: Mapping[str, str]) -> dict[str, Value]:
    """Each single value, read again in the light of the others: "tonight at eight", "the 28th to the 3rd"."""
    task = semantics.task
    fills = [each.fill for each in hypothesis.heard if each.fill.slot in task.slots and not each.fill.several]
    meanings = {str(fill.slot): meaning_of(fill) for fill in fills}
    values = {slot: meaning.value for slot, meaning in meanings.items()}
    said = {slot: dict(meaning.tags) for slot, meaning in meanings.items()}
    dates = [slot for slot in said if task.slots[slot].type == "date"]
    times = [slot for slot in said if task.slots[slot].type == "time"]
    period = said[dates[0]].get("period") if dates else None
    # Only an end that names its month says in which month the start is.
    ends = {
        earlier: end
        for later, earlier in semantics.follows.items()
        if ("part", "month") in (meanings[later].tags if later in meanings else ())
        and isinstance(end := values[later], str)
    }
    known = dict(semantics.known)
    for slot in sorted(meanings, key=lambda slot: (SAME_AS in said[slot], slot in semantics.follows)):
        hints = replace(semantics.hints(task.slots[slot], known), end=ends.get(slot), period=period)
        if isinstance(first := values[slot], Flaw) and first.problem == "missing-am-pm":
            if slot == times[0] != times[-1] and len(dates) < 2 and isinstance(until := values[times[-1]], str):
                hints = replace(hints, until=until)
            else:
                hints = replace(hints, period=period or periods.get(slot))
        if not meanings[slot].settled:
            values[slot] = semantics.value(slot, meanings[slot].tags, known, hints) or values[slot]
        if isinstance(value := values[slot], str):
            known[slot] = value
    return {slot: value for slot, value in values.items() if isinstance(value, str) or value.problem != "missing-month"}


def _rivals(
    hypotheses: Sequence[Hypothesis],
    slot_sets: Sequence[Mapping[str, SlotValue]],
    filled: Iterable[str],
    from_text: bool,
) -> dict[str, list[tuple[str, float]]]:
    """Other values for the single slots that were filled. Known words have rivals only if they are ambiguous."""
    rivals = {}
    for slot in filled:
        found: dict[str, float] = {}
        for hypothesis, slots in zip(hypotheses, slot_sets, strict=True):
            own = next((each for each in hypothesis.heard if each.fill.slot == slot), None)
            if own and not (from_text and hypothesis.score < hypotheses[0].score - TIE):
                for other in (slots.get(slot), meaning_of(own.fill).rival):
                    if isinstance(other, str) and other != slot_sets[0][slot]:
                        found.setdefault(other, own.confidence)
        if from_text:
            found = dict.fromkeys(found, 1 / (len(found) + 1))
        if found:
            rivals[slot] = sorted(found.items(), key=lambda rival: -rival[1])
    return rivals


def _denied(heard: Iterable[Heard]) -> dict[str, SlotValue]:
    """A slot's value, or a list where several were turned down."""
    denied: dict[str, list[str]] = {}
    for fill in (each.fill for each in heard):
        if isinstance(fill.slot, Denied):
            denied.setdefault(fill.slot.slot, []).append(str(fill.value))
    return {slot: values if values[1:] else values[0] for slot, values in denied.items()}


def _links(heard: Iterable[Heard], semantics: TurnSemantics) -> Iterator[tuple[str, Link]]:
    for each in heard:
        slot, tags = str(each.fill.slot), meaning_of(each.fill).tags
        marks, shift = dict(tags), shift_in(tags)
        if SAME_AS in marks:
            yield slot, Link(marks[SAME_AS])
        elif (
            marks.get("from") == "other"
            and slot in semantics.follows
            and "weekday" not in marks
            and shift == Shift(days=shift.days)
        ):
            yield slot, Link(semantics.follows[slot], shift.days + int(marks.get("days", 0)))


def _remarks(heard: Iterable[Heard], unfinished: Mapping[str, Unfinished], task: Task) -> Iterator[Remark]:
    """Those that follow from the fills: the grammars give most of them as tags."""
    if any(is_short(task.slots[slot], each.parts) for slot, each in unfinished.items()):
        yield "short"
    for each in heard:
        yield from (cast(Remark, value) for key, value in meaning_of(each.fill).tags if key == "remark")


def _command(heard: Mapping[object, Heard], semantics: TurnSemantics, said_more: bool) -> tuple[Command | None, float]:
    """The turn's command. Beside values, "help me find" or the "no" of a repair is only a manner of speaking."""
    context = semantics.context
    said = {str(heard[slot].fill.value): heard[slot].confidence for slot in (COMMAND, ANSWER) if slot in heard}
    if "no" in said:
        said.pop("wait", None)
    if "yes" in said and COMMAND in heard and ("parting", "yes") in meaning_of(heard[COMMAND].fill).tags:
        del said["cancel"]  # "yes, thanks, goodbye"
    confirming = context.confirming or context.choosing
    for command, confidence in said.items():
        if not said_more or command in ("start-over", "agent") or (confirming and command in ("yes", "no")):
            optional = context.subtask and semantics.task.subtasks[context.subtask].optional
            return cast(Command, "skip" if command == "no" and optional and not confirming else command), confidence
    return None, 0.0
