"""From what the recognizer heard to what the turn meant."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import cast

from dialogue.slots.value import Flaw, Value
from dialogue.understanding.phrases import ANSWER, CHOICE, COMMAND, SAME_AS
from dialogue.understanding.result import LIKELY, Command, KeyPhrase, Status, Understanding, Unfinished
from dialogue.understanding.semantics import DENIED, MENTIONED, TAGGED, TurnSemantics, meaning_of
from recognizer.interface.recognition import Heard, Hypothesis, Recognition

BARE_LABEL_CONFIDENCE = 0.8  # the least at which a word such as "date" reopens its slot
TIE = 1e-6  # natural log: typed readings whose scores are this close are equally likely


def interpret(recognition: Recognition, semantics: TurnSemantics, typed: bool) -> Understanding:
    if recognition.silent or not recognition.hypotheses:
        return Understanding("silence" if recognition.silent else "rejected", typed=typed, recognition=recognition)
    best = recognition.hypotheses[0]
    heard = {h.fill.slot: h for h in best.heard if _counts(h)}
    periods = _periods(recognition.hypotheses) if typed else {}
    readings = [_values(hypothesis, semantics, periods) for hypothesis in recognition.hypotheses]
    slot_sets = [{slot: value for slot, value in values.items() if isinstance(value, str)} for values in readings]
    slots = slot_sets[0]
    unfinished = {
        slot: Unfinished(value.problem, dict(value.parts), heard[slot].confidence)
        for slot, value in readings[0].items()
        if isinstance(value, Flaw)
    }
    rivals = _rivals(recognition.hypotheses, slot_sets, typed)
    confidence = {slot: rivals[slot][0][1] if typed and slot in rivals else heard[slot].confidence for slot in slots}
    denied = _prefixed(DENIED, heard.values())
    mentioned = [slot for slot in _prefixed(MENTIONED, heard.values()) if slot not in readings[0]]
    tags = _prefixed(TAGGED, best.heard)
    if CHOICE in heard:
        tags["choice"] = str(heard[CHOICE].fill.value)
    command, sureness = _command(heard, semantics, bool(readings[0] or denied or mentioned or tags))
    status: Status = "rejected"
    if slots or command or denied or mentioned or tags:
        status = "understood"
    if unfinished and not slots:
        status = "partial"
    return Understanding(
        status,
        slots,
        confidence,
        unfinished,
        rivals,
        denied,
        mentioned,
        command,
        heard[CHOICE].confidence if CHOICE in heard else sureness,
        tags,
        [found for rank, found in enumerate(slot_sets) if found not in slot_sets[:rank]],
        [
            KeyPhrase(slot, " ".join(word.rstrip(".") for word in h.words), h.confidence, h.start_s, h.end_s)
            for slot, h in heard.items()
            if slot in readings[0]
        ],
        typed,
        recognition,
    )


def _periods(hypotheses: Sequence[Hypothesis]) -> dict[str, str]:
    """For each slot, a part of the day that was said apart from its hour: "in the morning, maybe 9", "3pm, no 4"."""
    fills = (each.fill for hypothesis in reversed(hypotheses) for each in hypothesis.heard)
    return {fill.slot: value for fill in fills for key, value in meaning_of(fill).tags if key == "period"}


def _counts(heard: Heard) -> bool:
    """A doubtful value is confirmed. What is acted on at once must be likely."""
    if heard.fill.slot.startswith(MENTIONED) and meaning_of(heard.fill).weak:
        return heard.confidence >= BARE_LABEL_CONFIDENCE
    return heard.confidence >= LIKELY or not heard.fill.slot.startswith((DENIED, MENTIONED, COMMAND, ANSWER))


def _values(hypothesis: Hypothesis, semantics: TurnSemantics, periods: Mapping[str, str]) -> dict[str, Value]:
    """Each slot's value, read again in the light of the others: "tonight at eight", "the 28th to the 3rd"."""
    task = semantics.task
    meanings = {each.fill.slot: meaning_of(each.fill) for each in hypothesis.heard if each.fill.slot in task.slots}
    values = {slot: meaning.value for slot, meaning in meanings.items()}
    said = {slot: dict(meaning.tags) for slot, meaning in meanings.items()}
    period = next((tags.get("period") for slot, tags in said.items() if task.slots[slot].type == "date"), None)
    # Only an end that names its month says in which month the start is.
    ends = {
        earlier: end
        for later, earlier in semantics.follows.items()
        if ("part", "month") in (meanings[later].tags if later in meanings else ())
        and isinstance(end := values[later], str)
    }
    known = dict(semantics.context.filled)
    for slot in sorted(meanings, key=lambda slot: (SAME_AS in said[slot], slot in semantics.follows)):
        hints = replace(semantics.hints(task.slots[slot], known), end=ends.get(slot), period=period)
        if isinstance(first := values[slot], Flaw) and first.problem == "missing-am-pm":
            hints = replace(hints, period=period or periods.get(slot))
        values[slot] = value = semantics.value(slot, meanings[slot].tags, known, hints) or values[slot]
        if isinstance(value, str):
            known[slot] = value
    return values


def _rivals(
    hypotheses: Sequence[Hypothesis], slot_sets: Sequence[Mapping[str, str]], typed: bool
) -> dict[str, list[tuple[str, float]]]:
    """Other values for the slots that were filled. Typed words have rivals only if they are ambiguous."""
    rivals = {}
    for slot, value in slot_sets[0].items():
        found: dict[str, float] = {}
        for hypothesis, slots in zip(hypotheses, slot_sets, strict=True):
            if slots.get(slot, value) != value and not (typed and hypothesis.score < hypotheses[0].score - TIE):
                found.setdefault(slots[slot], next(h.confidence for h in hypothesis.heard if h.fill.slot == slot))
        if typed:
            found = dict.fromkeys(found, 1 / (len(found) + 1))
        if found:
            rivals[slot] = sorted(found.items(), key=lambda rival: -rival[1])
    return rivals


def _prefixed(prefix: str, heard: Iterable[Heard]) -> dict[str, str]:
    return {h.fill.slot.removeprefix(prefix): str(h.fill.value) for h in heard if h.fill.slot.startswith(prefix)}


def _command(heard: Mapping[str, Heard], semantics: TurnSemantics, said_more: bool) -> tuple[Command | None, float]:
    """The turn's command. Beside values, "help me find" or the "no" of a repair is only a manner of speaking."""
    context = semantics.context
    said = {str(heard[slot].fill.value): heard[slot].confidence for slot in (COMMAND, ANSWER) if slot in heard}
    if "no" in said:
        said.pop("wait", None)
    if "yes" in said and COMMAND in heard and ("parting", "yes") in meaning_of(heard[COMMAND].fill).tags:
        del said["cancel"]  # "yes, thanks, goodbye"
    confirming = context.confirming or context.choosing
    for command, confidence in said.items():
        if not said_more or command == "start-over" or (confirming and command in ("yes", "no")):
            optional = context.subtask and semantics.task.subtasks[context.subtask].optional
            return cast(Command, "skip" if command == "no" and optional and not confirming else command), confidence
    return None, 0.0
