"""Takes one worker's calls, whichever way they come in, and enforces the limits on each."""

import asyncio
import contextvars
import logging
import threading
import time
import traceback
from collections.abc import AsyncIterator, Iterator, Mapping, MutableSequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Protocol

from dialogue.api import Dialogue
from dialogue.call.loop import Call, View
from dialogue.call.recording import Recorder, new_call_id
from dialogue.owner.delivery import Origin, origin
from dialogue.serve import logs, metrics
from dialogue.serve.caller import Journal, RemoteCaller, report
from dialogue.serve.channel import Channel, Outgoing
from dialogue.serve.editions import Edition
from dialogue.serve.outcomes import Ending, Outcomes
from dialogue.serve.screen import Screen
from dialogue.serve.settings import STALLED_S, Settings
from dialogue.serve.turn_queue import TurnQueue
from dialogue.serve.waiting import within
from dialogue.storage import FormStore
from recognizer.base.errors import PhrasewiseError

_BURST, _BURST_S = 100, 0.02  # so many messages take at least this long, so that a flood leaves time for other calls
_WATCH_S = 0.5
_PUBLISH_S = 1.0  # that the end of a call waits for the database
_IDLE_WARNING_S = 60.0  # before a typed call is ended for being idle; at most half of the wait


class Malformed(Exception):
    """The far end has broken its protocol. The text never quotes what it sent."""


class Way(Protocol):
    """One call's connection, from a browser, Asterisk or Twilio, after its opening message has been read."""

    name: str
    their_id: str | None  # the telephone system's name for the call; None for a browser
    numbers: Mapping[str, str]  # `caller` and `called`, if the connection itself gives them
    speaks: bool  # whether prompts are to be sent as sound
    announces_hang_up: bool  # if not, a connection that is lost may just be a caller who has hung up

    def messages(self, channel: Channel) -> AsyncIterator[None]:
        """Gives the channel each message, and then yields. It ends when the far end hangs up."""

    async def send(self, item: Outgoing) -> None: ...

    async def finish(self, status: str) -> None:
        """Tells the far end that the call is over."""


class Switchboard:
    """Runs a worker's calls. All workers share `counts`, their numbers of calls; this one writes only at `number`."""

    def __init__(self, settings: Settings, edition: Edition, counts: MutableSequence[int], number: int) -> None:
        self.settings, self.store = settings, FormStore(settings.db)
        self.draining = False
        self.channels: set[Channel] = set()
        self.outcomes = Outcomes(settings.notes, self.store)
        self.edition = edition  # for the calls to come
        self.cut_off = False  # the calls in progress have been ended by the operator
        self._counts, self._number, self._queue = counts, number, TurnQueue()

    @property
    def active(self) -> int:
        """The number of calls in progress in all workers."""
        return sum(self._counts)

    @property
    def is_busier(self) -> bool:
        """Whether this worker is falling behind, or some other has fewer calls."""
        return self._counts[self._number] > min(self._counts) or self._queue.is_behind

    @property
    def refusal(self) -> str | None:
        """Why no call can be taken now."""
        return self._refusal(self.active + 1)

    def _refusal(self, calls: int) -> str | None:
        """A worker that is falling behind is full too, whatever the limit."""
        is_full = calls > self.settings.most_calls or self._queue.is_behind
        return "stopping" if self.draining else "full" if is_full else None

    @contextmanager
    def seat(self) -> Iterator[str | None]:
        """Keeps a place for a call, or gives the reason why there is none."""
        self._counts[self._number] += 1  # before looking, so that two workers cannot both take the last
        try:
            if not (reason := self._refusal(self.active)):
                yield None
        finally:
            self._counts[self._number] -= 1
        if reason:
            refused(reason)
            yield reason

    async def turn_away(self, way: Way, reason: str) -> None:
        """Ends a call that cannot be taken, and notes that it should go to a person."""
        if way.their_id:
            self.outcomes.begin(way.their_id, way.name, way.numbers)
            self.outcomes.end(way.their_id, "transferred", {})
        await way.finish(reason)

    async def hold(self, way: Way) -> None:
        """Runs a call to its end. Whatever happens on the connection, a form that is being saved is waited for."""
        loop, outgoing, call = asyncio.get_running_loop(), asyncio.Queue[Outgoing | str](), new_call_id()
        logs.current_call.set(call)
        logs.event("call-started", way=way.name, their_id=way.their_id)

        def send(item: Outgoing | str) -> None:
            loop.call_soon_threadsafe(outgoing.put_nowait, item)

        channel = Channel(send, is_telephone=way.their_id is not None)
        journal, finished = Journal(channel), loop.create_future()
        service, voice = self.edition
        facts = self.outcomes.begin(way.their_id, way.name, way.numbers) if way.their_id else {"id": call}
        dialogue = Dialogue(service, self.settings.today, self.settings.db, keypad=True, call=facts)
        caller = RemoteCaller(dialogue, channel, voice if way.speaks else None, self.settings.barge_in, self._queue)
        if their_id := way.their_id:
            caller.on_question = lambda listen: self.outcomes.note_slots(their_id, service.task.public(listen.slots))
        else:
            caller.screen = Screen(channel, service.script, dialogue.context.today)
            caller.on_question = caller.screen.form
        recorder = self.settings.record and Recorder(self.settings.record, service.task, call, report)
        views: list[View] = [view for view in (journal, caller.screen, recorder) if view]

        def converse() -> None:
            origin.set(Origin(their_id, caller.screen.saved if caller.screen else None))
            status, code = _converse(Call(dialogue, views, caller.working), caller)
            if their_id:
                self._note_end(way, their_id, self._ending(status, channel), journal)
            send(status)
            loop.call_soon_threadsafe(finished.set_result, (status, code))

        self.channels.add(channel)
        threading.Thread(target=contextvars.copy_context().run, args=[converse], daemon=True).start()
        try:
            reason = await self._carry(way, channel, outgoing)
            channel.dropped = bool(reason) and (reason != "lost" or way.announces_hang_up)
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

    def _ending(self, status: str, channel: Channel) -> Ending:
        """A call that was ended by a fault, ours or the connection's, goes to a person too."""
        if status in ("transferred", "error") or channel.dropped or (self.cut_off and status == "incomplete"):
            return "transferred"
        return "left" if status == "incomplete" and channel.ended else "ended"

    def _note_end(self, way: Way, id: str, ending: Ending, journal: Journal) -> None:
        self.outcomes.end(id, ending, journal.slots, to=journal.to, flow=journal.flow)
        if ending == "transferred" or (ending == "ended" and way.name == "twilio" and self.settings.transfer_to):
            publishing = threading.Thread(
                target=contextvars.copy_context().run, args=[self.outcomes.publish, id], daemon=True
            )
            publishing.start()
            publishing.join(_PUBLISH_S)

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
            idle_s = self.settings.idle_s if way.speaks else self.settings.typed_idle_s
            warned_of = None  # the start of the silence that the caller has been warned of
            while (left_s := heard_at + idle_s - time.monotonic()) > 0:
                if not way.speaks and warned_of != heard_at and left_s <= min(_IDLE_WARNING_S, idle_s / 2):
                    warned_of = heard_at
                    channel.send({"type": "idle", "seconds": round(left_s)})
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
            if isinstance(error, Malformed):
                return f"malformed: {error}"
            return "stalled" if isinstance(error, TimeoutError) else "lost"
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)


def _converse(call: Call, caller: RemoteCaller) -> tuple[str, str | None]:
    """Runs the dialogue, on the call's own thread. Returns its status and confirmation code."""
    try:
        end = call.run(caller)
        return end.status, end.code
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        unforeseen = f"{type(error).__name__} in {Path(frame.filename).name}:{frame.lineno}"  # its text may be secret
        logs.event("fault", logging.ERROR, message=str(error) if isinstance(error, PhrasewiseError) else unforeseen)
        metrics.FAULTS.labels("call").inc()
        return "error", None


def refused(reason: str) -> None:
    metrics.REFUSED.labels(reason).inc()
    logs.event("refused", logging.WARNING, reason=reason)
