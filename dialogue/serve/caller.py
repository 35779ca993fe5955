"""A served call as the shared loop sees it: a caller at the far end of a channel, and the journal that logs it."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import copy_context

from dialogue.api import Dialogue
from dialogue.call.loop import Exchange, Turn
from dialogue.call.speech import SpeakingCaller
from dialogue.live.line import Line
from dialogue.live.voice import Voice
from dialogue.manager.events import End, Listen, Say
from dialogue.serve import logs, metrics
from dialogue.serve.channel import Channel, RemotePlayback
from dialogue.serve.screen import Screen
from dialogue.serve.turn_queue import TurnQueue
from dialogue.task.model import Slots
from dialogue.understanding.result import Understanding
from recognizer.audio.samples import RATE, Samples
from recognizer.base.errors import PhrasewiseError

_SLOW_S, _STILL_SLOW_S = 1.0, 3.0  # of silence, before "One moment" is said, and said again
_COST = 0.03  # seconds of recognition for a second of speech, roughly
_FAULTS = {"hook-failed": "hook", "saved-for-later": "hook", "save-failed": "save"}  # by the prompt that tells of it


class RemoteCaller(SpeakingCaller):
    def __init__(
        self, dialogue: Dialogue, channel: Channel, voice: Voice | None, barge_in: bool, queue: TurnQueue
    ) -> None:
        super().__init__(dialogue, Line(channel, self._play, voice, barge_in, self._voice_failed, is_local=False))
        self.line.leave, channel.on_key = channel.wake, self.line.keypad.press
        channel.lull_s = lambda: self.line.lull_s
        self._channel, self._queue = channel, queue
        self.screen: Screen | None = None
        self.on_question: Callable[[Listen], None] = lambda listen: None
        self._answered_at: float | None = None

    def turn(self, prompts: Sequence[Say], listen: Listen) -> Turn | None:
        channel = self._channel
        self.on_question(listen)
        while True:
            channel.wake.clear()
            if channel.expired:
                self._say(self.dialogue.prompt("time-up"))
            if channel.ended or channel.expired:
                return None
            if channel.lines:
                return Turn(channel.lines.popleft().strip())
            if turn := self.speak(prompts, lambda: time.monotonic() < channel.typing_until):
                self._answered_at = channel.end_turn(len(turn.listener.rest) / RATE if turn.listener else 0.0)
                return turn
            prompts = ()

    def refuse(self, error: PhrasewiseError) -> None:
        if not self.screen:
            raise error
        self._channel.send({"type": "note", "text": error.cause})

    def understand(self, samples: Samples) -> Understanding:
        listener, unread_s = self.line.listener, self._channel.now_s - self._channel.read_s
        due_in_s = listener.least_left_s(self.dialogue.context.final) - unread_s if listener else 0.0
        with self._queue.serving(due_in_s, _COST * len(samples) / RATE):
            return super().understand(samples)

    @contextmanager
    def working(self) -> Iterator[None]:
        """If the owner's systems take long, another thread asks the caller to wait."""
        done, prompt = threading.Event(), self.dialogue.prompt("one-moment")

        def reassure() -> None:
            wait_s = _SLOW_S
            while not done.wait(wait_s) and not self._channel.ended:
                with suppress(PhrasewiseError):  # the call's own thread will meet it
                    self._say(prompt)
                wait_s = _STILL_SLOW_S

        thread = threading.Thread(target=copy_context().run, args=[reassure], daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    def _voice_failed(self, error: PhrasewiseError) -> None:
        """Ends a telephone call, whose caller would hear nothing. On the page, the prompts can still be read."""
        if not self.screen:
            raise error
        report(error)

    def _say(self, prompt: Say) -> None:
        if self.screen:
            self.screen.say(prompt)
            self.screen.show_prompts()
        self.line.say([prompt])

    def _play(self, sound: Samples) -> RemotePlayback:
        if self._answered_at is not None:
            metrics.REPLY.observe(time.monotonic() - self._answered_at)
            self._answered_at = None
        return RemotePlayback(self._channel, sound)


def report(error: PhrasewiseError) -> None:
    logs.event("fault", logging.WARNING, message=error.cause)


class Journal:
    """Logs and counts a call."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self.turns = 0
        self.slots: Slots = {}  # as the call left them, without the secrets
        self.to: str | None = None
        self.flow: str | None = None

    def say(self, prompt: Say) -> None:
        if kind := _FAULTS.get(prompt.key.partition(".")[0]):
            metrics.FAULTS.labels(kind).inc()

    def heard(self, exchange: Exchange) -> None:
        self.turns += 1
        heard, question = exchange.understanding, exchange.question
        metrics.TURNS.labels(question, heard.status).inc()
        if exchange.asked_again:
            metrics.REPROMPTS.labels(question).inc()
        audio_s = round(self._channel.turn_end_s, 3)
        logs.event(
            "turn",
            question=question,
            status=heard.status,
            slots=list(heard.slots),
            command=heard.command,
            audio_s=audio_s,
            flow=exchange.flow,
        )

    def end(self, end: End) -> None:
        self.slots, self.to, self.flow = end.unsaved or end.slots, end.to, end.flow
        for flow in end.begun:
            metrics.REQUESTS.labels(flow).inc()
        for form in end.forms:
            metrics.FORMS.labels(form.flow or "").inc()
