"""Plays a test conversation, typed or in a synthetic voice, and finds where it first goes astray."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from dialogue.api import Actions, Dialogue, Service
from dialogue.designer.conversations import Conversation, Step
from dialogue.manager.events import End, Heard, SavedForm, Say
from dialogue.manager.question import Kind
from dialogue.slots.types import as_text
from dialogue.storage.sqlite import IN_MEMORY
from dialogue.understanding.acts import Command, Deny, Inform, Opening, Prefer
from dialogue.understanding.parsing.keypad import is_keyed
from dialogue.understanding.result import HIDDEN, Understanding
from recognizer.base.errors import Place
from recognizer.lexicon.normalize import can_be_said_alike

if TYPE_CHECKING:
    from dialogue.live.synthesizers import AnySynthesizer

MOST_EXTRA_TURNS = 4  # for one step, where the system wants to be sure of what was spoken
PAUSE_S = 0.5  # on each side of a spoken turn, as a live one has
_ABOUT_A_COMMAND = {Kind.TRANSFER: "agent", Kind.CANCEL: "cancel", Kind.START_OVER: "start-over"}
_MISSES = ("no-match", "unsure", "not-offered", "not-offered-at-all", "objection", "cannot-skip", "not-available")


@dataclass
class Moment:
    """What the caller did, and what the system said to it."""

    place: Place
    caller: str
    system: str
    slots: Mapping[str, Any]
    suspicion: str = ""  # why it may be the cause of a failure
    fault: str = ""  # an expectation that it does not meet


@dataclass
class Result:
    conversation: Conversation
    moments: list[Moment] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    astray: int | None = None  # the first moment at fault

    def row(self) -> dict[str, Any]:
        row = {"name": self.conversation.name, "passed": not self.faults, "faults": self.faults}
        return (
            row if self.astray is None else row | {"turn": self.astray, "place": str(self.moments[self.astray].place)}
        )

    def lines(self) -> Iterator[str]:
        yield f"{'FAIL' if self.faults else 'ok  '}  {self.conversation.name}"
        for number, moment in enumerate(self.moments[: self.astray + 1] if self.astray is not None else ()):
            if number:
                yield f"   {'>>' if number == self.astray else '  '} caller: {moment.caller}"
            yield f"      system: {moment.system}"
        if self.astray is not None:
            moment = self.moments[self.astray]
            yield f"      {moment.place}: astray at turn {self.astray}: {moment.fault or moment.suspicion}"
            yield from (f"      {fault}" for fault in self.faults if fault != moment.fault)


class Rehearsal:
    """Nothing is saved. With a `synthesizer`, the caller also confirms what was heard rightly but not surely."""

    def __init__(
        self,
        service: Service,
        conversation: Conversation,
        today: date,
        call: Mapping[str, str],
        synthesizer: "AnySynthesizer | None",
    ) -> None:
        self._dialogue = Dialogue(
            service, conversation.today or today, IN_MEMORY, keypad=True, call={**call, **conversation.call}
        )
        self._task, self._synthesizer = service.task, synthesizer
        self._result = Result(conversation)
        self._end: End | None = None

    def play(self) -> Result:
        conversation, result = self._result.conversation, self._result
        self._note(conversation.place, "", self._dialogue.start())
        for step in conversation.steps:
            if self._end:
                result.moments[-1].fault = f"the call ended here, as {self._end.status}, with turns left to take"
            else:
                self._take(step)
            if result.moments[-1].fault:
                result.faults.append(result.moments[-1].fault)
                break
        else:
            self._judge_the_end()
        if result.faults:
            result.astray = next(
                n
                for n, moment in enumerate(result.moments)
                if moment.fault or moment.suspicion or moment is result.moments[-1]
            )
            result.moments[result.astray].suspicion = (
                result.moments[result.astray].suspicion or "the turns ran out here"
            )
        return result

    def _take(self, step: Step) -> None:
        dialogue, first = self._dialogue, len(self._result.moments)
        if step.audio:
            from recognizer.audio.files import read_audio

            self._note(step.place, f"@{step.audio.name}", dialogue.clip(read_audio(step.audio)))
        elif step.keys or is_keyed(step.say, dialogue.task, dialogue.context):
            self._note(step.place, step.keys or step.say, dialogue.keys(step.keys or step.say))
        elif self._synthesizer and step.say:
            self._speak(step, self._synthesizer)
        else:
            self._note(step.place, step.say, dialogue.text(step.say))
        moments = self._result.moments[first:]
        moments[-1].fault = next(self._differences(step.slots or {}, moments[-1].slots), "")
        if step.reply.casefold() not in " ".join(moment.system for moment in moments).casefold():
            moments[-1].fault = moments[-1].fault or f'the reply should have had "{step.reply}"'
        if (step.slots or step.reply) and not moments[-1].fault:
            moments[-1].suspicion = ""

    def _speak(self, step: Step, synthesizer: "AnySynthesizer") -> None:
        import numpy as np

        from dialogue.live.reading import read_aloud
        from recognizer.audio.samples import RATE

        dialogue, text = self._dialogue, step.say
        meant = dialogue.understander.text(text, dialogue.context)
        sure = {
            slot for slot, confidence in meant.confidence.items() if confidence >= self._task.settings.confirm_below
        }
        for extra in range(1 + MOST_EXTRA_TURNS):
            typed = dialogue.shown(dialogue.understander.text(text, dialogue.context) if extra else meant)
            actions = dialogue.clip(np.pad(synthesizer.speak(read_aloud(text)), round(PAUSE_S * RATE)))
            moment, (kind, _, slot, *_) = self._note(step.place, text, actions), dialogue.question
            heard = next(action.understanding for action in actions if isinstance(action, Heard))
            if not self._agree(heard, typed):
                moment.suspicion = f'it was heard as "{HIDDEN if heard.hidden else heard.said}"'
                return
            keys = [action.key.partition(".")[0] for action in actions if isinstance(action, Say)]
            is_command_in_doubt = kind in _ABOUT_A_COMMAND and any(not each.doubts for each in typed.all(Command))
            if (kind is Kind.CONFIRM and (slot in sure or _came_faintly(heard, typed))) or (
                is_command_in_doubt and _ABOUT_A_COMMAND[kind] == typed.command
            ):
                text = "yes, that's right"
            elif kind is Kind.CHOOSE and slot in sure:
                text = "the first one"
            elif "once-more" not in keys and ("unsure" not in keys or any(each.doubts for each in typed.all(Command))):
                return
            moment.suspicion = ""

    def _note(self, place: Place, said: str, actions: Actions) -> Moment:
        prompts, last = [action for action in actions if isinstance(action, Say)], actions[-1]
        assert not isinstance(last, Say | Heard)
        heard = next((action.understanding for action in actions if isinstance(action, Heard)), None)
        moment = Moment(
            place,
            HIDDEN if heard and heard.hidden else said or "(silence)",
            " ".join(p.text for p in prompts),
            last.slots,
        )
        if any(prompt.key.partition(".")[0] in _MISSES for prompt in prompts) or (heard and heard.status == "rejected"):
            moment.suspicion = "the answer was not taken"
        self._end = last if isinstance(last, End) else None
        self._result.moments.append(moment)
        return moment

    def _judge_the_end(self) -> None:
        conversation, moments, faults = self._result.conversation, self._result.moments, self._result.faults
        end = self._end or self._dialogue.hang_up()[-1]
        assert isinstance(end, End)
        if conversation.status not in (None, end.status):
            faults.append(f"the call ended as {end.status}, not {conversation.status}")
        if conversation.to not in (None, end.to):
            faults.append(f"the call went to {end.to or 'no number'}, not {conversation.to}")
        if conversation.forms is not None:
            faults += self._differences_of_forms(conversation.forms, end.forms)
        if conversation.slots is not None:
            for slot, value in {**dict.fromkeys(self._task.public(end.slots), ""), **conversation.slots}.items():
                for difference in self._differences({slot: value}, end.slots):
                    faults.append(difference)
                    settled = [m for before, m in pairwise(moments) if before.slots.get(slot) != m.slots.get(slot)]
                    if settled:
                        settled[-1].fault = settled[-1].fault or difference

    def _differences_of_forms(
        self, expected: Sequence[tuple[str | None, Mapping[str, Any] | None]], forms: Sequence[SavedForm]
    ) -> Iterator[str]:
        if len(forms) != len(expected):
            yield f"{len(forms)} form{' was' if len(forms) == 1 else 's were'} saved, not {len(expected)}"
        for number, ((flow, slots), form) in enumerate(zip(expected, forms, strict=False), 1):
            if flow not in (None, form.flow):
                yield f"form {number} is of the flow {form.flow}, not {flow}"
            yield from (f"in form {number}, {each}" for each in self._differences(slots or {}, form.slots))

    def _differences(self, expected: Mapping[str, Any], slots: Mapping[str, Any]) -> Iterator[str]:
        for slot, value in expected.items():
            if not self._is_same(slot, found := slots.get(slot, ""), value):
                shown = [
                    HIDDEN if self._task.slots[slot].secret and each else as_text(each) or "empty"
                    for each in (found, value)
                ]
                yield f"{slot} is {shown[0]}, not {shown[1]}"

    def _agree(self, heard: Understanding, typed: Understanding) -> bool:
        gists = [(each.slots.keys(), each.command, each.topics, each.all(Deny), each.status) for each in (heard, typed)]
        return gists[0] == gists[1] and all(self._is_same(s, v, typed.slots[s]) for s, v in heard.slots.items())

    def _is_same(self, name: str, found: object, expected: object) -> bool:
        """Free text that was spoken may be written in any way that sounds the same: "12 Elm" as "Twelve elm"."""
        slot = self._task.slots.get(name)
        if found != expected and self._synthesizer and slot and slot.type in ("text", "name"):
            return can_be_said_alike(str(found), str(expected))
        return found == expected


def _came_faintly(heard: Understanding, typed: Understanding) -> bool:
    """Whether the values and wishes that came with a request are right, and are in doubt only when spoken."""
    spoken, written = (
        [act for opening in each.all(Opening) for act in opening.acts if isinstance(act, Inform | Prefer)]
        for each in (heard, typed)
    )
    gists = [[a.wish if isinstance(a, Prefer) else (a.slot, a.value) for a in acts] for acts in (spoken, written)]
    return gists[0] == gists[1] and any(act.doubts for act in spoken) and not any(act.doubts for act in written)
