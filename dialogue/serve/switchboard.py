"""Takes one worker's calls, whichever way they come in, and holds each to the limits."""

import asyncio
import contextvars
import logging
import threading
import time
import traceback
from collections.abc import AsyncIterator, Iterator, MutableSequence
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Protocol

from dialogue.api import Dialogue, Service
from dialogue.call.loop import Call
from dialogue.call.recording import Recorder, new_call_id
from dialogue.live.voice import Voice
from dialogue.serve import logs, metrics
from dialogue.serve.caller import Journal, RemoteCaller, Screen, report
from dialogue.serve.channel import Channel, Outgoing
from dialogue.serve.settings import STALLED_S, Settings
from dialogue.serve.waiting import within
from dialogue.storage import FormStore
from recognizer.base.errors import PhrasewiseError

_BURST, _BURST_S = 100, 0.02  # so many messages take at least this long, so that a flood leaves time for other calls
_WATCH_S = 0.25


class Malformed(Exception):
    """The far end has broken its protocol. The text never quotes what it sent."""


class Way(Protocol):
    """One connection, once it has said what it is."""

    name: str
    their_id: str | None  # the telephone system's name for the call; None for a browser
    has_marks: bool
    speaks: bool  # whether prompts are to be sent as sound

    def messages(self, channel: Channel) -> AsyncIterator[None]:
        """Gives the channel each message, and then yields. It ends when the far end hangs up."""

    async def send(self, item: Outgoing) -> None: ...

    async def finish(self, status: str) -> None:
        """Tells the far end that the call is over."""


class Switchboard:
    """`counts` has each worker's number of calls. A worker writes only its own, at `number`."""

    def __init__(
        self, settings: Settings, service: Service, voice: Voice, counts: MutableSequence[int], number: int
    ) -> None:
        self.settings, self.store = settings, FormStore(settings.db)
        self.draining = False
        self.channels: set[Channel] = set()
        self._service, self._voice, self._counts, self._number = service, voice, counts, number

    @property
    def active(self) -> int:
        """In all workers."""
        return sum(self._counts)

    @property
    def is_busier(self) -> bool:
        """Than some other worker."""
        return self._counts[self._number] > min(self._counts)

    @property
    def refusal(self) -> str | None:
        """Why no call can be taken now."""
        return "stopping" if self.draining else "full" if self.active >= self.settings.most_calls else None

    @contextmanager
    def seat(self) -> Iterator[str | None]:
        """Keeps a place for a call, or gives the reason why there is none."""
        self._counts[self._number] += 1  # before looking, so that two workers cannot both take the last
        try:
            reason = "stopping" if self.draining else "full" if self.active > self.settings.most_calls else None
            if not reason:
                yield None
        finally:
            self._counts[self._number] -= 1
        if reason:
            refused(reason)
            yield reason

    async def hold(self, way: Way) -> None:
        """Runs a call to its end. Whatever happens on the connection, a form that is being saved is waited for."""
        loop, outgoing, call = asyncio.get_running_loop(), asyncio.Queue[Outgoing | str](), new_call_id()
        logs.current_call.set(call)
        logs.event("call-started", way=way.name, their_id=way.their_id)

        def send(item: Outgoing | str) -> None:
            loop.call_soon_threadsafe(outgoing.put_nowait, item)

        channel = Channel(send, way.has_marks, is_telephone=way.their_id is not None)
        journal, finished = Journal(channel), loop.create_future()
        today = self.settings.today or date.today()
        dialogue = Dialogue(self._service, today, self.settings.db, keypad=True)
        voice = self._voice if way.speaks else None
        caller = RemoteCaller(dialogue, self._service.script, channel, voice, self.settings.barge_in)

        def converse() -> None:
            status, code = self._converse(way, call, Call(dialogue, [journal]), caller, channel)
            send(status)
            loop.call_soon_threadsafe(finished.set_result, (status, code))

        self.channels.add(channel)
        threading.Thread(target=contextvars.copy_context().run, args=[converse], daemon=True).start()
        try:
            reason = await self._carry(way, channel, outgoing)
        finally:
            channel.end()
            status, code = await asyncio.shield(finished)
            self.channels.discard(channel)
        metrics.CALLS.labels(way.name, status).inc()
        seconds = round(time.monotonic() - channel.started, 1)
        logs.event("call-ended", status=status, code=code, turns=journal.turns, seconds=seconds, reason=reason)
        if reason:
            with suppress(OSError, TimeoutError):
                await within(way.finish(reason), 1)

    def _converse(
        self, way: Way, name: str, call: Call, caller: RemoteCaller, channel: Channel
    ) -> tuple[str, str | None]:
        """On the call's own thread. Returns its status and confirmation code."""
        try:
            if way.their_id is None:
                caller.screen = Screen(channel, self._service.script, call.dialogue.context.today)
                call.views.append(caller.screen)
            if self.settings.record:
                call.views.append(Recorder(self.settings.record, self._service.task, name, report))
            end = call.run(caller)
            if end.status == "transferred" and way.their_id:
                self.store.note_transfer(way.their_id)
            return end.status, end.code
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            unforeseen = (
                f"{type(error).__name__} in {Path(frame.filename).name}:{frame.lineno}"  # its text may be the caller's
            )
            logs.event("fault", logging.ERROR, message=str(error) if isinstance(error, PhrasewiseError) else unforeseen)
            return "error", None

    async def _carry(self, way: Way, channel: Channel, outgoing: "asyncio.Queue[Outgoing | str]") -> str | None:
        """Moves messages both ways. Returns why the connection was given up, if it was."""
        heard_at = time.monotonic()

        async def read() -> str | None:
            nonlocal heard_at
            count, burst_began = 0, heard_at
            async for _ in way.messages(channel):
                heard_at, count = time.monotonic(), count + 1
                if count % _BURST == 0:
                    await asyncio.sleep(max(burst_began + _BURST_S - heard_at, 0))
                    burst_began = time.monotonic()
                while channel.is_flooded:
                    heard_at = await asyncio.sleep(_BURST_S, time.monotonic())
            return None

        async def write() -> str | None:
            while not isinstance(item := await outgoing.get(), str):
                await within(way.send(item), STALLED_S)
            await within(way.finish(item), STALLED_S)
            return None

        async def watch() -> str | None:
            while time.monotonic() - heard_at < self.settings.idle_s:
                await asyncio.sleep(_WATCH_S)
                if time.monotonic() - channel.started > self.settings.longest_call_s and not (
                    channel.expired or channel.ended
                ):
                    logs.event("call-too-long")
                    channel.end(expired=True)
            return "idle"

        tasks = [asyncio.create_task(work()) for work in (read, write, watch)]
        try:
            return await next(asyncio.as_completed(tasks))
        except (Malformed, OSError) as error:
            metrics.FAULTS.labels("connection").inc()
            return (
                f"malformed: {error}"
                if isinstance(error, Malformed)
                else "stalled"
                if isinstance(error, TimeoutError)
                else "lost"
            )
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)


def refused(reason: str) -> None:
    metrics.REFUSED.labels(reason).inc()
    logs.event("refused", logging.WARNING, reason=reason)
