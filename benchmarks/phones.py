"""A server on loopback, and simulated telephone systems that call it. The tests of `serve` use them too."""

import asyncio
import base64
import io
import json
import os
import struct
import subprocess
import sys
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import aiohttp
import numpy as np
import soundfile

from benchmarks.corpora import CHECKOUT, Row
from recognizer.audio.samples import Samples, as_pcm, at_rate

FRAME_S = 0.02
PATIENCE_S = 120.0  # for anything at all
_PROMPT_GAP_S = 0.4  # of silence, after which a prompt is taken to be over
_STALL_S = 0.1


class Server:
    """`phrasewise serve` in a process of its own, with its log in `events`."""

    def __init__(
        self, *arguments: object, variables: Mapping[str, str] | None = None, checkout: Path = CHECKOUT
    ) -> None:
        command = [
            sys.executable,
            str(checkout / "app.py"),
            "serve",
            "--port",
            "0",
            "--audiosocket-port",
            "0",
            *map(str, arguments),
        ]
        inherited = {name: value for name, value in os.environ.items() if not name.endswith("_TOKEN")}
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=inherited | dict(variables or {})
        )
        self.events: list[Row] = []
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def __enter__(self) -> Self:
        try:
            listening = self.event("listening")
        except BaseException:
            self.process.kill()
            raise
        self.url, self.audiosocket_port, self.workers = (
            listening["url"],
            listening["audiosocket_port"],
            listening["workers"],
        )
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(5)
        self.process.kill()
        self.process.wait()

    def event(self, name: str, **fields: object) -> Row:
        """The first event that has these fields, as soon as there is one."""
        deadline, wanted = time.monotonic() + PATIENCE_S, {"event": name, **fields}
        while True:
            is_open = self._reader.is_alive()
            if found := next((row for row in self.events if wanted.items() <= row.items()), None):
                return found
            if not is_open or time.monotonic() > deadline:
                raise RuntimeError(f"no {wanted} came; the log ends with {self.events[-5:]}")
            time.sleep(0.02)

    def call_name(self, phone: "Phone") -> str:
        return str(self.event("call-started", their_id=phone.id)["call"])

    def _read(self) -> None:
        with self.process.stdout or io.StringIO() as lines:
            for line in lines:
                self.events.append(json.loads(line))


async def until(condition: Callable[[], object]) -> None:
    async with asyncio.timeout(PATIENCE_S):
        while not condition():
            await asyncio.sleep(FRAME_S)


class Phone:
    """Sends a frame every 20 ms, of speech or else of silence, with `echo` times what it is playing."""

    rate = 8000

    def __init__(self, echo: float = 0.0) -> None:
        self.id = str(uuid.uuid4())
        self.sent_at: list[float] = []  # of each frame
        self.heard: list[tuple[float, np.ndarray]] = []  # each piece of sound, with when it came
        self.prompts_began: list[float] = []
        self.stalls = 0  # short breaks within a prompt; after a long one, another prompt is taken to begin
        self.ended = False
        self._echo, self._playing_until = echo, 0.0
        self._speech: deque[np.ndarray] = deque()
        self._playing = np.zeros(0, np.float32)
        self._prompts_heard = 0
        self._tasks: list[asyncio.Task[None]] = []

    async def __aenter__(self) -> Self:
        await self._connect()
        self._tasks = [asyncio.create_task(self._until_ended(work)) for work in (self._receive, self._stream)]
        return self

    async def __aexit__(self, *_: object) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await self._close()

    async def prompt_begins(self) -> None:
        await until(lambda: self.ended or len(self.prompts_began) > self._prompts_heard)
        self._prompts_heard = len(self.prompts_began)

    async def prompt(self) -> None:
        """Waits for the next prompt, and hears it out. The caller stops talking when it begins."""
        await self.prompt_begins()
        self._speech.clear()
        async with asyncio.timeout(PATIENCE_S):
            while not self.ended and (left_s := self._playing_until + _PROMPT_GAP_S - time.monotonic()) > 0:
                await asyncio.sleep(left_s)
        self._prompts_heard = len(self.prompts_began)

    def say(self, samples: Samples) -> None:
        sound, size = at_rate(samples, self.rate), round(self.rate * FRAME_S)
        self._speech.extend(np.pad(sound, (0, -len(sound) % size)).reshape(-1, size))

    async def press(self, keys: str) -> None:
        raise NotImplementedError

    async def _until_ended(self, work: Callable[[], Any]) -> None:
        with suppress(OSError, EOFError):
            await work()
        self.ended = True

    async def _stream(self) -> None:
        due, self._silence = time.monotonic(), np.zeros(round(self.rate * FRAME_S), np.float32)
        while not self.ended:
            frame = self._speech.popleft() if self._speech else self._silence
            if self._echo:
                echo, self._playing = np.split(self._playing, [len(frame)])
                frame = frame + self._echo * np.pad(echo, (0, len(frame) - len(echo)))
            await self._send(frame)
            self.sent_at.append(time.monotonic())
            due += FRAME_S
            await asyncio.sleep(due - time.monotonic())

    def _play(self, sound: np.ndarray) -> None:
        now = time.monotonic()
        if now > self._playing_until + _PROMPT_GAP_S:
            self.prompts_began.append(now)
        elif now > self._playing_until + _STALL_S:
            self.stalls += 1
        self._playing_until = max(now, self._playing_until) + len(sound) / self.rate
        self.heard.append((now, sound))
        if self._echo:
            self._playing = np.concatenate([self._playing, sound])

    async def _connect(self) -> None:
        raise NotImplementedError

    async def _receive(self) -> None:
        raise NotImplementedError

    async def _send(self, frame: np.ndarray) -> None:
        raise NotImplementedError

    async def _close(self) -> None:
        raise NotImplementedError


class AsteriskPhone(Phone):
    """AudioSocket. `kind` is that of its audio frames."""

    def __init__(self, port: int, echo: float = 0.0, kind: int = 0x10, rate: int = 8000) -> None:
        super().__init__(echo)
        self._port, self._kind, self.rate = port, kind, rate
        self.kinds: set[int] = set()  # of the frames that came

    async def press(self, keys: str) -> None:
        for key in keys:
            self.write(0x03, key.encode())

    def write(self, kind: int, payload: bytes) -> None:
        self._writer.write(struct.pack(">BH", kind, len(payload)) + payload)

    async def _connect(self) -> None:
        self._reader, self._writer = await asyncio.open_connection("127.0.0.1", self._port)
        self.write(0x01, uuid.UUID(self.id).bytes)

    async def _receive(self) -> None:
        while 0x00 not in self.kinds:
            kind, length = struct.unpack(">BH", await self._reader.readexactly(3))
            self.kinds.add(kind)
            if payload := await self._reader.readexactly(length):
                self._play(np.frombuffer(payload, "<i2") / np.float32(32768))

    async def _send(self, frame: np.ndarray) -> None:
        self.write(self._kind, bytes(2 * len(frame)) if frame is self._silence else as_pcm(frame))

    async def _close(self) -> None:
        self._writer.close()


class TwilioPhone(Phone):
    """Media Streams. A `hasty` one plays each prompt in no time, and can send a whole turn at once."""

    def __init__(
        self,
        url: str,
        echo: float = 0.0,
        hasty: bool = False,
        headers: Mapping[str, str] | None = None,
        **parameters: str,
    ) -> None:
        super().__init__(echo)
        self._parameters = parameters
        self.id = f"CA{uuid.uuid4().hex}"
        self.events: list[Row] = []  # that came, but for media
        self._url, self._hasty, self._headers = url, hasty, headers
        self._stream_id = f"MZ{uuid.uuid4().hex}"
        self._marks: deque[tuple[float, str]] = deque()

    async def press(self, keys: str) -> None:
        for key in keys:
            await self.send("dtmf", track="inbound_track", digit=key)

    async def blurt(self, samples: Samples) -> None:
        """With two seconds of silence after it."""
        for piece in np.array_split(np.pad(at_rate(samples, self.rate), (0, 2 * self.rate)), 20):
            await self._send(piece)

    async def send(self, event: str, **content: object) -> None:
        await self._socket.send_json(
            {"event": event, "sequenceNumber": "1", "streamSid": self._stream_id, event: content}
        )

    async def _connect(self) -> None:
        self._session = aiohttp.ClientSession()
        try:
            self._socket = await self._session.ws_connect(self._url, headers=self._headers)
        except BaseException:
            await self._session.close()
            raise
        await self._socket.send_json({"event": "connected", "protocol": "Call", "version": "1.0.0"})
        form = {"encoding": "audio/x-mulaw", "sampleRate": self.rate, "channels": 1}
        await self.send(
            "start",
            streamSid=self._stream_id,
            callSid=self.id,
            tracks=["inbound"],
            mediaFormat=form,
            customParameters=self._parameters,
        )

    async def _receive(self) -> None:
        async for message in self._socket:
            event = message.json()
            assert event["streamSid"] == self._stream_id
            if event["event"] == "media":
                data = io.BytesIO(base64.b64decode(event["media"]["payload"]))
                self._play(
                    soundfile.read(
                        data, dtype="float32", samplerate=self.rate, channels=1, format="RAW", subtype="ULAW"
                    )[0]
                )
                self._playing_until = time.monotonic() if self._hasty else self._playing_until
                continue
            self.events.append(event)
            if event["event"] == "mark":
                self._marks.append((self._playing_until, event["mark"]["name"]))
            elif event["event"] == "clear":
                self._playing, self._playing_until = self._playing[:0], 0.0

    async def _send(self, frame: np.ndarray) -> None:
        while self._marks and min(self._marks[0][0], self._playing_until) <= time.monotonic():
            await self.send("mark", name=self._marks.popleft()[1])
        data = io.BytesIO(b"" if frame.any() else b"\xff" * len(frame))
        if frame.any():
            soundfile.write(data, np.clip(frame, -1, 1), self.rate, "ULAW", format="RAW")
        await self.send("media", track="inbound", payload=base64.b64encode(data.getvalue()).decode())

    async def _close(self) -> None:
        await self._socket.close()
        await self._session.close()
