"""Asterisk's AudioSocket: frames of a kind (one byte), a length (two, big-endian) and a payload, over TCP."""

import asyncio
import struct
import time
import uuid
from collections import deque
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import suppress

import numpy as np

from dialogue.serve.access import is_allowed_peer
from dialogue.serve.channel import Channel, Clear, Mark, Outgoing, Sound
from dialogue.serve.settings import GREETING_S
from dialogue.serve.switchboard import Malformed, Switchboard, refused
from dialogue.serve.waiting import within
from dialogue.understanding.parsing.keypad import KEYS
from recognizer.audio.samples import as_pcm, at_rate

HANG_UP, UUID, DTMF, ERROR = 0x00, 0x01, 0x03, 0xFF
RATES_HZ = dict(
    enumerate((8000, 12000, 16000, 24000, 32000, 44100, 48000, 96000, 192000), 0x10)
)  # 16-bit, little-endian
FRAME_S = 0.02
_HEADER = struct.Struct(">BH")
_QUIET_S = 0.4  # with no frame either way, before one of silence is sent: after 2 s, Asterisk would hang up
_MOST_LATE_S = 0.3  # of frames that are sent at once, to catch up
_FIRST_FRAME_S = 0.2  # for audio to show the line's rate, before the greeting is sent at 8 kHz


async def answer(board: Switchboard, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    line = AudioSocket(reader, writer)
    try:
        if not is_allowed_peer((writer.get_extra_info("peername") or ("",))[0], board.settings):
            refused("peer")
            return
        await within(line.greet(), GREETING_S)
        with board.seat() as refusal:
            await (board.turn_away(line, refusal) if refusal else board.hold(line))
    except (Malformed, TimeoutError):
        refused("malformed")
        await line.finish("malformed")
    except (OSError, EOFError):
        pass  # a check that the port is open
    finally:
        await line.close()


class AudioSocket:
    """Asterisk plays each frame as it comes, so sound is sent at the pace of speech, at the rate that the line has."""

    name, speaks = "audiosocket", True
    announces_hang_up = False
    their_id: str | None = None

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer
        self._kind = min(RATES_HZ)
        self._rate_known = asyncio.Event()
        self.numbers: Mapping[str, str] = {}
        self._unsent: deque[bytes | Mark] = deque()
        self._due = self._last_frame_at = time.monotonic()  # of the next frame; and of the last one, either way
        self._timer: asyncio.TimerHandle | None = None
        self._is_playing = False
        self._marked: Callable[[str], None] = lambda name: None

    async def greet(self) -> None:
        if await self._reader.readexactly(_HEADER.size) != _HEADER.pack(UUID, 16):
            raise Malformed("the first frame is no UUID")
        self.their_id = str(uuid.UUID(bytes=await self._reader.readexactly(16)))

    async def messages(self, channel: Channel) -> AsyncIterator[None]:
        """Gives the channel Asterisk's audio and keys. Frames of other kinds are ignored."""
        self._marked = channel.marked
        self._timer = self._timer or asyncio.get_running_loop().call_later(_QUIET_S, self._pace)
        with suppress(EOFError):
            while (header := _HEADER.unpack(await self._reader.readexactly(_HEADER.size)))[0] not in (HANG_UP, ERROR):
                kind, payload = header[0], await self._reader.readexactly(header[1])
                if kind in RATES_HZ:
                    if len(payload) % 2:
                        raise Malformed("audio with half a sample")
                    self._kind, self._last_frame_at = kind, time.monotonic()
                    self._rate_known.set()
                    channel.hear(np.frombuffer(payload, "<i2"), RATES_HZ[kind])
                elif kind == DTMF and len(payload) == 1 and chr(payload[0]) in KEYS:
                    channel.press(chr(payload[0]))
                yield

    async def send(self, item: Outgoing) -> None:
        if isinstance(item, Clear):
            self._unsent.clear()
        elif isinstance(item, Sound):
            with suppress(TimeoutError):
                await within(self._rate_known.wait(), _FIRST_FRAME_S)
            self._rate_known.set()
            rate = RATES_HZ[self._kind]
            data, size = as_pcm(at_rate(item.samples, rate)), 2 * round(rate * FRAME_S)
            header = _HEADER.pack(self._kind, size)
            self._unsent.extend(header + data[at : at + size].ljust(size, b"\0") for at in range(0, len(data), size))
        elif isinstance(item, Mark):
            self._unsent.append(item)
        if self._writer.transport.get_write_buffer_size() or self._writer.is_closing():
            await self._writer.drain()
        if self._unsent and not self._is_playing:
            self._due = max(self._due, time.monotonic())
            self._pace()

    async def finish(self, status: str) -> None:
        """Hangs up. Asterisk goes on in its dialplan, which can ask `GET /calls/UUID` whether to transfer."""
        self._stop_pacing()
        self._writer.write(_HEADER.pack(HANG_UP, 0))

    async def close(self) -> None:
        """Closing with audio unread would reset the connection, and the far end could lose our last frames."""
        self._stop_pacing()
        with suppress(OSError):
            self._writer.write_eof()
            async with asyncio.timeout(1):
                while await self._reader.read(1 << 16):
                    await asyncio.sleep(FRAME_S)
        self._writer.transport.abort()

    def _pace(self) -> None:
        """Sends the frames that are due, and sets the timer for the next."""
        if self._timer:
            self._timer.cancel()
        now, frames = time.monotonic(), []
        self._due = max(self._due, now - _MOST_LATE_S)
        while self._unsent and self._due <= now:
            if isinstance(item := self._unsent.popleft(), Mark):
                self._marked(item.name)
            else:
                frames.append(item)
                self._due += FRAME_S
        if not frames and now - self._last_frame_at >= _QUIET_S:
            size = 2 * round(RATES_HZ[self._kind] * FRAME_S)
            frames.append(_HEADER.pack(self._kind, size) + bytes(size))
        if frames and not self._writer.is_closing():
            self._writer.write(b"".join(frames))
            self._last_frame_at = now
        self._is_playing = bool(self._unsent)
        wait_s = self._due - now if self._unsent else max(self._last_frame_at + _QUIET_S - now, FRAME_S)
        self._timer = asyncio.get_running_loop().call_later(wait_s, self._pace)

    def _stop_pacing(self) -> None:
        self._unsent.clear()
        if self._timer:
            self._timer.cancel()
