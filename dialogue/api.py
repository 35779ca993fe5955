"""A dialogue for another program: text or audio goes in, actions come out. It joins the understander, the manager and
the form store, and the terminal is built on it."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from dialogue.manager.events import Checked, Consult, End, Event, HangUp, Heard, Hook, Listen, Save, Say, Start
from dialogue.manager.manager import Manager
from dialogue.manager.question import Kind, Question
from dialogue.manager.script import Script
from dialogue.owner import delivery
from dialogue.owner.hooks import Hooks
from dialogue.slots.types import say
from dialogue.storage import FormStore, new_key
from dialogue.task.loader import load_task
from dialogue.task.model import Listening, Slot, Task
from dialogue.task.wordings import unknown_names
from dialogue.turns import Answered, Turns
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.keypad import check_keys, keying
from dialogue.understanding.result import Understanding
from dialogue.understanding.secrets import Secrets
from dialogue.understanding.understander import Understander
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError

if TYPE_CHECKING:
    from dialogue.live.keypad import Keypad
    from dialogue.live.listener import Listener
    from recognizer.audio.samples import Resampler, Samples

Actions = list[Heard | Say | Listen | End]

HOLD_S = 90.0  # of silence that is waited for after "hold on"
_COMMANDS = ("help", "repeat", "go back", "start over", "cancel")


class Service:
    """A loaded task, for any number of dialogues in any number of threads. Services share the acoustic model."""

    def __init__(
        self,
        task: Task | Path | str,
        model: Path | str | None = None,
        dictionary: Path | str | None = None,
        hooks: object = None,
    ) -> None:
        self._model = Path(model) if model else None
        self._dictionary = Path(dictionary) if dictionary else None
        self._lock = threading.Lock()
        self._load(task if isinstance(task, Task) else load_task(str(task)))
        for fault in unknown_names(self.task):  # an error in `check`; but a task file of an earlier release must open
            delivery.log.warning("%s", fault)
        self.hooks = Hooks.of(hooks, self.task)

    @property
    def task(self) -> Task:
        return self.script.task

    def set_values(self, slot: str, values: Iterable[str] | Mapping[str, Iterable[str]]) -> None:
        """Replace a slot's list. Running dialogues hear the new one from their next turn, and keep what they have."""
        with self._lock:
            self._load(self.task.with_values(slot, values))

    def _load(self, task: Task) -> None:
        self.script, self.understander = Script(task), Understander(task, self._model, self._dictionary)


class Dialogue:
    """One call, for one thread at a time. Each method returns the actions that follow, ending in `Listen` or `End`."""

    def __init__(
        self,
        service: Service,
        today: date | None = None,
        db: Path | str | None = None,
        hooks: object = None,
        keypad: bool = False,
        call: Mapping[str, str] | None = None,
    ) -> None:
        self._service = service
        own = Hooks.of(hooks, service.task) or service.hooks
        self._hooks = own and own.for_call(dict(call or {}))
        self._today, self._secrets = _checked_day(today), Secrets(service.task)
        self._caller = (call or {}).get("caller")
        self._unheard: tuple[Say, ...] = ()
        consulted: list[Hook] = [hook for hook in get_args(Hook) if self._hooks and hook in self._hooks]
        self._manager = Manager(service.script, self._day(), consulted, keypad)
        self._store, self._keys = FormStore(db), defaultdict[int, str](new_key)  # a key for each request
        self._understanders = service.understander, service.understander.for_call()
        self._stream: tuple[float, Resampler, Listener] | None = None
        self.last_turn: Answered | None = None
        self._turns = Turns(lambda: self.understander)

    def start(self) -> Actions:
        """The greeting and the first question."""
        return self._handle(Start(self._now()))

    def text(self, text: str) -> Actions:
        """A typed turn; an empty one is silence."""
        return self.hear(self.understand(text))

    def clip(self, samples: Any, rate: float = 16000) -> Actions:
        """A whole turn of speech, or of the keypad's tones."""
        from dialogue.live.tones import ToneDetector
        from recognizer.audio.samples import joined

        resampler = _resampler(rate)
        sound = joined([resampler.feed(_as_array(samples)), resampler.finish()])
        keys, _ = ToneDetector().feed(sound)
        return self.keys(keys) if keys else self.hear(self.understand(sound))

    def audio(self, chunk: Any, rate: float = 16000) -> Actions:
        """The next piece of a live stream. There are no actions until the caller's turn has ended."""
        if not self._stream or self._stream[0] != rate:
            self._stream = rate, _resampler(rate), self.listener()
        _, resampler, listener = self._stream
        sound = self._keypad.hear(resampler.feed(_as_array(chunk)))
        if self._keypad.in_use:
            return self.press("")
        understanding = listener.feed(sound)
        return self.hear(understanding) if understanding else []

    def keys(self, keys: str) -> Actions:
        """A whole turn on the keypad, such as "4217#"."""
        return self.hear(self.understander.keys(keys, self.context))

    def press(self, key: str) -> Actions:
        """One key, beside a live stream. There are no actions until the entry has ended."""
        check_keys(key)
        for each in key:
            self._keypad.press(each)
        keys = self._keypad.entry(self.most_keys)
        return [] if keys is None else self.keys(keys)

    def interrupted(self, unheard: Iterable[Say]) -> None:
        """The coming turn began before these prompts had been played to their end.

        A yes in it does not count, and it may be the rest of the turn before.
        """
        self._unheard = tuple(unheard)
        if self._stream and self._unheard:
            self._stream[2].decode_again()

    def hang_up(self) -> Actions:
        """End the call where it stands."""
        return self._handle(HangUp())

    # What follows serves the terminal and the server, and is no part of the public API.

    @property
    def task(self) -> Task:
        """The part of the task that the present request can hear and say."""
        return self._service.script.view(self._manager.state.request.flow)

    @property
    def understander(self) -> Understander:
        """This call's own, which is made anew when the service's lists have been replaced."""
        if self._understanders[0] is not (shared := self._service.understander):
            self._understanders = shared, shared.for_call()
        return self._understanders[1]

    @property
    def context(self) -> Context:
        return replace(self._manager.context, today=self._day(), caller=self._caller)

    @property
    def question(self) -> Question:
        return self._manager.question

    @property
    def most_keys(self) -> int | None:
        """The number of keys after which an entry on the keypad is complete."""
        how = keying(self.task, self.context)
        return how.length if how else None

    @cached_property
    def _keypad(self) -> Keypad:
        from dialogue.live.keypad import Keypad

        return Keypad()

    def listener(self, understand: Callable[[Samples], Understanding] | None = None) -> Listener:
        """Makes the listener for the coming turn."""
        from dialogue.live.listener import Listener, wanted_slots

        wanted = wanted_slots(self.task, self.context)
        return Listener(understand or self.understand, self.listening, wanted, self._is_irreversible)

    @property
    def listening(self) -> Listening:
        """The timeouts of the coming turn. Letters or digits of no fixed length may always go on after a pause."""
        kind, subtask, *_ = self._manager.question
        listening, slots = (subtask.listen, subtask.required or subtask.slots) if subtask else (Listening(), ())
        open_ended = any(_is_open_ended(self.task.slots[slot]) for slot in slots)
        if kind is Kind.ASK and open_ended and listening.complete_s == Listening.complete_s:
            listening = replace(listening, complete_s=listening.incomplete_s)
        return (
            replace(listening, silence_s=max(listening.silence_s, HOLD_S)) if self._manager.state.on_hold else listening
        )

    def suggestions(self) -> list[str]:
        """What the caller might type now."""
        kind, subtask, *_ = self._manager.question
        task = self.task
        slots = [task.slots[slot] for slot in (subtask.slots if subtask else task.slots)]
        lists = self.context.lists
        words = [
            say(slot, value, self._day())
            for slot in slots
            if not slot.private
            for value in lists.get(slot.name, slot.values)
        ]
        if kind is not Kind.ASK or any(slot.type == "yes_no" for slot in slots):
            words += ["yes", "no"]
        if subtask is None:
            words += [slot.label for slot in slots]
        return list(dict.fromkeys([*words, *(["skip"] if self._manager.question.skippable else []), *_COMMANDS]))

    def understand(self, said: Samples | str, at_once: bool | None = None) -> Understanding:
        """What audio or text would mean as the coming turn. Nothing changes until it is given to `hear`.

        `at_once` is whether it began right after the last turn, where the line can tell.
        """
        may_resume = bool(self._unheard) if at_once is None else at_once
        return self._turns.understand(said, self.context, may_resume and not self._manager.state.end, bool(at_once))

    def hear(self, understanding: Understanding) -> Actions:
        unheard, self._unheard = self._unheard, ()
        if resumed := self._turns.resumed_by(understanding):
            self._manager.step_back(resumed.state)
            unheard = resumed.unheard
        self.last_turn = Answered(self.context, self.question, self._turns.source_of(understanding))
        self._turns.take(understanding, self._manager.saved_state(), self.context, unheard)
        screened = self._screened(understanding)
        self._secrets.remember(screened, self._manager.question.slots)
        return [Heard(self._secrets.shown(screened)), *self._handle(Heard(screened, unheard, self._now()))]

    def _is_irreversible(self, heard: Understanding) -> bool:
        return self._manager.is_irreversible(Heard(heard, (), self._now()))

    def shown(self, heard: Understanding) -> Understanding:
        return self._secrets.shown(self._screened(heard))

    def prompt(self, key: str) -> Say:
        """One that the line says of its own accord."""
        return self._manager.state.words.say(key)

    @property
    def is_idle(self) -> bool:
        """Whether all that the caller has asked for has been dealt with."""
        return self._manager.state.is_idle

    def _screened(self, heard: Understanding) -> Understanding:
        return self._secrets.screened(heard, self.context, self._manager.question.slots)

    def _now(self) -> datetime | None:
        """The time in the task's time zone. A call that was given only a day has no clock."""
        task, given = self._service.task, self._today
        if isinstance(given, datetime):
            return (
                given.astimezone(task.timezone)
                if given.tzinfo and task.timezone
                else given.replace(tzinfo=given.tzinfo or task.timezone)
            )
        return None if given else task.now()

    def _day(self) -> date:
        return now.date() if (now := self._now()) else self._today or date.today()

    def _handle(self, event: Event) -> Actions:
        self._stream = None
        while True:
            self._manager.state.script = self._service.script
            *said, last = self._manager.handle(event)
            if isinstance(last, Consult):
                event = delivery.consult(self._hooks, self._service.task, last)
                if isinstance(event, Checked) and event.objection:
                    self._turns.note_objection(event.slot)
            elif isinstance(last, Save):
                self._turns.forget()
                event = delivery.save(self._store, self._hooks, self._service.task, last, self._keys[last.request])
            else:
                return [action for action in (*said, last) if isinstance(action, Say | Listen | End)]


def _is_open_ended(slot: Slot) -> bool:
    of_any_length = slot.type in ("digits", "spelling", "code") and len(slot.length) != 1 and not slot.pattern
    return (
        of_any_length
        or slot.type in ("text", "name", "email", "address")
        or bool(slot.examples)
        or slot.many
        or bool(slot.each or slot.group)
    )


def _checked_day(today: date | None) -> date | None:
    if today is not None and not isinstance(today, date):
        raise PhrasewiseError(f"`today` must be a date, not {today!r}", hint="write datetime.date(2027, 3, 4)")
    return today


def _resampler(rate: float) -> Resampler:
    from recognizer.audio.samples import Resampler

    if not limits.AUDIO_RATES_HZ.start <= rate < limits.AUDIO_RATES_HZ.stop:
        raise PhrasewiseError(f"{rate} is not a sample rate for speech", hint="give it in hertz, such as 8000 or 44100")
    return Resampler(rate)


def _as_array(audio: Any) -> Any:
    import numpy as np

    if isinstance(audio, bytes | bytearray):
        if len(audio) % 2:
            raise PhrasewiseError("audio bytes must be whole 16-bit samples", hint="cut the stream at even offsets")
        return np.frombuffer(audio, "<i2")
    array = np.asarray(audio)
    if array.ndim not in (1, 2) or not (array.dtype.kind == "f" or array.dtype in (np.int16, np.int32)):
        hint = "give floats, int16 or int32, shaped [frames] or [frames, channels]"
        raise PhrasewiseError(f"an array of {array.dtype} shaped {list(array.shape)} is not audio", hint=hint)
    return array
