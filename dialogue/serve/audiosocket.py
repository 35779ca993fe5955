"""Asterisk's AudioSocket: frames of a kind (one byte), a length (two, big-endian) and a payload, over TCP."""

import asyncio
import socket
import struct
import time
import uuid
from collections import deque
from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import suppress

import numpy as np

from dialogue.serve.access import is_allowed_peer
from dialogue.serve.channel import Channel, Clear, Mark, Outgoing, Sound
from dialogue.serve.settings import GREETING_S, STALLED_S
from dialogue.serve.switchboard import Malformed, Switchboard, refused
from dialogue.serve.ticker import FRAME_S, Ticker
from dialogue.serve.waiting import within
from dialogue.understanding.parsing.keypad import KEYS
from recognizer.audio.samples import as_pcm, at_rate

HANG_UP, UUID, DTMF, ERROR = 0x00, 0x01, 0x03, 0xFF
# By the kind of frame. Samples have 16 bits, and are little-endian.
RATES_HZ = dict(enumerate((8000, 12000, 16000, 24000, 32000, 44100, 48000, 96000, 192000), 0x10))
_HEADER = struct.Struct(">BH")
_QUIET_S = 0.4  # with no frame either way, before one of silence is sent: after 2 s, Asterisk would hang up
_MOST_LATE_S = 0.3  # of frames that are sent at once, to catch up
_FIRST_FRAME_S = 0.2  # for audio to show the line's rate, before the greeting is sent at 8 kHz
_READ_S = 0.13  # between readings of the socket, unless the call is waiting for audio
_READ_BYTES, _MOST_JOINED = 1 << 16, 16


async def answer(board: Switchboard, ticker: Ticker, connection: socket.socket, peer: str) -> None:
    line = AudioSocket(connection, ticker)
    try:
        if not is_allowed_peer(peer, board.settings):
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
    """Asterisk plays each frame as it comes, so sound is sent at the pace of speech, at the rate that the line has.

    The event loop does not watch the socket, since that would wake it for every frame. The ticker says when to read.
    """

    name, speaks = "audiosocket", True
    announces_hang_up = False
    their_id: str | None = None

    def __init__(self, connection: socket.socket, ticker: Ticker) -> None:
        connection.setblocking(False)
        self.numbers: Mapping[str, str] = {}
        self._socket, self._ticker = connection, ticker
        self._channel: Channel | None = None
        self._kind = min(RATES_HZ)
        self._rate_known, self._time_to_read = asyncio.Event(), asyncio.Event()
        self._unparsed, self._unwritten = bytearray(), bytearray()
        self._unsent: deque[bytes | Mark] = deque()
        self._reached: deque[Mark] = deque()  # they wait for the audio that came before them to be read
        self._is_stalled = False  # the far end has long taken nothing
        self._due = self._last_frame_at = self._read_at = self._written_at = time.monotonic()

    async def greet(self) -> None:
        if await self._exactly(_HEADER.size) != _HEADER.pack(UUID, 16):
            raise Malformed("the first frame is no UUID")
        self.their_id = str(uuid.UUID(bytes=await self._exactly(16)))

    async def messages(self, channel: Channel) -> AsyncIterator[None]:
        """Gives the channel Asterisk's audio and keys. Frames of other kinds are ignored."""
        self._channel = channel
        self._ticker.add(self._tick)
        while await self._read():
            for kind, payload in _take_frames(self._unparsed):
                if kind in (HANG_UP, ERROR):
                    return
                if kind in RATES_HZ:
                    self._kind, self._last_frame_at = kind, self._read_at
                    self._rate_known.set()
                    channel.hear(np.frombuffer(payload, "<i2"), RATES_HZ[kind])
                elif kind == DTMF and len(payload) == 1 and chr(payload[0]) in KEYS:
                    channel.press(chr(payload[0]))
                yield
            while self._reached:
                channel.marked(self._reached.popleft().name)

    async def send(self, item: Outgoing) -> None:
        if isinstance(item, Clear):
            self._unsent.clear()
        elif isinstance(item, Sound):
            with suppress(TimeoutError):
                await within(self._rate_known.wait(), _FIRST_FRAME_S)
            self._rate_known.set()
            if not self._unsent:
                self._due = max(self._due, time.monotonic())
            rate = RATES_HZ[self._kind]
            data, size = as_pcm(at_rate(item.samples, rate)), 2 * round(rate * FRAME_S)
            header = _HEADER.pack(self._kind, size)
            self._unsent.extend(header + data[at : at + size].ljust(size, b"\0") for at in range(0, len(data), size))
        elif isinstance(item, Mark):
            self._unsent.append(item)

    async def finish(self, status: str) -> None:
        """Hangs up. Asterisk goes on in its dialplan, which can ask `GET /calls/UUID` whether to transfer."""
        self._ticker.discard(self._tick)
        self._unwritten += _HEADER.pack(HANG_UP, 0)
        self._write(time.monotonic())

    async def close(self) -> None:
        """Closing with audio unread would reset the connection, and the far end could lose our last frames."""
        self._ticker.discard(self._tick)
        loop = asyncio.get_running_loop()
        with self._socket, suppress(OSError):
            async with asyncio.timeout(1):
                await loop.sock_sendall(self._socket, self._unwritten)
                self._socket.shutdown(socket.SHUT_WR)
                while await loop.sock_recv(self._socket, _READ_BYTES):
                    await asyncio.sleep(_READ_S)

    async def _exactly(self, count: int) -> bytes:
        data = b""
        while len(data) < count:
            if not (more := await asyncio.get_running_loop().sock_recv(self._socket, count - len(data))):
                raise EOFError
            data += more
        return data

    async def _read(self) -> bool:
        """Waits until it is time to read, and reads what has come. Returns whether the connection is still open."""
        await self._time_to_read.wait()
        self._time_to_read.clear()
        self._read_at = time.monotonic()
        if self._is_stalled:
            raise TimeoutError
        with suppress(BlockingIOError):
            data = self._socket.recv(_READ_BYTES)
            self._unparsed += data
            return bool(data)
        return True

    def _tick(self, now: float) -> None:
        if self._unsent:
            self._due = max(self._due, now - _MOST_LATE_S)
        while self._unsent and self._due <= now:
            if isinstance(item := self._unsent.popleft(), Mark):
                self._reached.append(item)
            else:
                self._unwritten += item
                self._due += FRAME_S
        if not self._unwritten and now - self._last_frame_at >= _QUIET_S:
            size = 2 * round(RATES_HZ[self._kind] * FRAME_S)
            self._unwritten += _HEADER.pack(self._kind, size) + bytes(size)
        if self._unwritten:
            self._write(now)
        is_awaited = not self._rate_known.is_set() or (self._channel and self._channel.awaits_audio(now))
        if is_awaited or self._reached or now - self._read_at >= _READ_S:
            self._time_to_read.set()

    def _write(self, now: float) -> None:
        """Sends what the socket will take. If the connection is lost, the next reading finds that out."""
        try:
            del self._unwritten[: self._socket.send(self._unwritten)]
            self._last_frame_at = self._written_at = now
        except OSError:
            self._is_stalled = now - self._written_at > STALLED_S


def _take_frames(data: bytearray) -> Iterator[tuple[int, bytearray]]:
    """Takes the whole frames out of `data`. Frames of audio that follow each other, and are alike, come as one."""
    while len(data) >= _HEADER.size:
        kind, length = _HEADER.unpack_from(data)
        header, size, at, payload = data[: _HEADER.size], _HEADER.size + length, 0, bytearray()
        if kind in RATES_HZ and length % 2:
            raise Malformed("audio with half a sample")
        end = min(len(data), size * _MOST_JOINED if kind in RATES_HZ else size)
        while at + size <= end and data.startswith(header, at):
            payload += data[at + _HEADER.size : at + size]
            at += size
        if not at:
            return
        del data[:at]
        yield kind, payload
