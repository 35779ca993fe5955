"""Answers what a caller asks, or says that it cannot."""

from dataclasses import replace

from dialogue.manager import wishing
from dialogue.manager.form import Doubt
from dialogue.manager.question import Kind
from dialogue.manager.transitions.turn import Turn
from dialogue.task.model import MENU, Slot, owner_of
from dialogue.understanding import acts
from dialogue.understanding.acts import Ask, Remark
from recognizer.interface.settings import LIKELY

MOST_NAMED, MOST_OPTIONS = 8, 16  # values that are read out: after a miss, and when the caller asks for them
MOST_RECORDS = 6  # of which a field is told at once
_REMARKS = {Remark("local-time"): "local-time", Remark("secret"): "keep-secret"}


def reply(turn: Turn) -> None:
    state, heard, words = turn.state, turn.heard, turn.state.words
    remarks, unlisted = state.speech.remarks, heard.first(acts.Unlisted)
    options = next((ask for ask in heard.all(Ask) if ask.options), None)
    slot = state.task.slots[options.slot] if options and options.slot else words.list_asked_for(turn.question)
    remarks += [words.say_text(state.task.questions[name].say, f"question-{name}", "message") for name in heard.topics]
    told = [ask for ask in heard.all(Ask) if ask.field and _tell_field(turn, ask.field)]
    if unlisted and turn.question.subtask and turn.question.subtask.is_query:
        remarks.append(words.say("lookup-unknown", said=unlisted.said))
        return
    if unlisted:
        state.failures["not-offered"] += 1
        named = slot.name if slot and state.request.flow != MENU else None
        remarks.append(words.say("not-offered" if named else "not-offered-at-all", named, said=unlisted.said))
    values = (state.choices(slot.name).values or ()) if slot and not slot.private else ()
    if slot and 0 < len(values) <= (MOST_NAMED if unlisted else MOST_OPTIONS if options else 0):
        state.request.read_out[slot.name] = values
        remarks.append(words.choices(slot.name, values))
    elif unlisted and slot and state.failures["not-offered"] > 1:
        remarks.append(words.with_example("example", turn.question))
    elif turn.asks and not (unlisted or heard.topics or told or heard.all(acts.Opening)):
        remarks.append(words.say("cannot-answer"))
    remarks += [words.say(key) for remark, key in _REMARKS.items() if remark in heard.acts]


def _tell_field(turn: Turn, name: str) -> bool:
    """Tells a field of the record that the turn describes, or else of the offered or taken one. It takes none."""
    state, words = turn.state, turn.state.words
    slot, key = state.task.slots[owner_of(name)], name.partition(".")[2]
    ids, records = _records_meant(turn, slot), dict(state.choices(slot.name).records)
    records |= {str(state.form[slot.name].value): own} if (own := state.form[slot.name].record) else {}
    if not 0 < len(ids) <= MOST_RECORDS:
        return False
    for id in ids:
        value = words.part(slot.fields[key], records[id][key]) if key in records[id] else words.say("unknown").text
        fields = {"field": slot.fields[key].label, "value": value, "record": words.record(slot, records[id])}
        state.speech.remarks.append(
            words.say_as("message", "field-answers" if ids[1:] else "field-answer", slot.name, **fields)
        )
    rest = [act for act in turn.heard.acts if not _is_about(act, slot.name)]
    if len(rest) < len(turn.heard.acts):
        turn.heard = replace(turn.heard, acts=tuple(rest))
        if len(ids) == 1 and slot.name in turn.question.slots and slot.name not in state.form.slots:
            state.form.withdraw(wishing.standing_offer(state.form))
            state.form.update(slot.name, doubt=Doubt(ids[0], LIKELY, offer=((slot.name, ids[0]),)))
            state.question = turn.question._replace(kind=Kind.CONFIRM, slot=slot.name, field=None)
    return True


def _records_meant(turn: Turn, slot: Slot) -> list[str]:
    choices, held = turn.state.choices(slot.name), turn.state.form[slot.name]
    present = turn.heard.slots.get(slot.name) or (held.doubt.value if held.doubt else held.value)
    said = [act.wish for act in turn.heard.all(acts.Prefer) if owner_of(act.wish.about) == slot.name]
    if not said and present:
        return [str(present)]
    fitting = choices.suiting(slot, choices.values or (), said or held.search.wishes)
    return fitting[:1] if any(wish.order for wish in said) else fitting


def _is_about(act: acts.Act, slot: str) -> bool:
    return (isinstance(act, acts.Inform) and act.slot == slot) or (
        isinstance(act, acts.Prefer) and owner_of(act.wish.about) == slot
    )
