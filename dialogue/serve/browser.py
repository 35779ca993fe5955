"""The page's WebSocket. docs/serve.md lists its messages."""

import time
from collections.abc import AsyncIterator, Mapping

import numpy as np
from aiohttp import web

from dialogue.serve import sockets
from dialogue.serve.channel import Channel, Clear, Mark, Outgoing, Sound
from dialogue.serve.sockets import Incoming, part
from dialogue.serve.switchboard import Malformed
from recognizer.audio.samples import as_pcm

_RATES_HZ = range(8000, 192_001)
_TYPING_S = 15.0  # after a keystroke, in which the microphone is not listened to


class Browser:
    """A call from the page. `rate` is the microphone's sample rate; with none, the call is typed and silent."""

    name = "browser"
    announces_hang_up = False
    their_id: str | None = None

    def __init__(self, socket: web.WebSocketResponse, incoming: Incoming, rate: int | None) -> None:
        self._socket, self._incoming, self._rate = socket, incoming, rate
        self.speaks = rate is not None
        self.numbers: Mapping[str, str] = {}

    async def messages(self, channel: Channel) -> AsyncIterator[None]:
        async for message in self._incoming:
            if isinstance(message, bytes):
                if len(message) % 2 or not self._rate:
                    raise Malformed("audio with half a sample, or with no rate")
                channel.hear(np.frombuffer(message, "<i2"), self._rate)
            elif (kind := part(message, "type")) == "text":
                channel.type(part(message, "text"))
            elif kind == "typing":
                channel.typing_until = time.monotonic() + _TYPING_S
            elif kind == "hang-up":  # the page stays connected, to learn what became of a form that is being saved
                channel.end()
            elif kind == "mark":
                channel.marked(part(message, "name"))
            yield

    async def send(self, item: Outgoing) -> None:
        if isinstance(item, Sound):
            await self._socket.send_bytes(as_pcm(item.samples))
        elif isinstance(item, Mark):
            await self._socket.send_json({"type": "mark", "name": item.name})
        else:
            await self._socket.send_json({"type": "clear"} if isinstance(item, Clear) else item)

    async def finish(self, status: str) -> None:
        await sockets.close(self._socket, status)


async def greet(socket: web.WebSocketResponse, incoming: Incoming) -> Browser:
    message = await anext(incoming)
    rate = message.get("rate") if isinstance(message, dict) else None
    if part(message, "type") != "start" or not (rate is None or (isinstance(rate, int) and rate in _RATES_HZ)):
        raise Malformed("the call has no start")
    return Browser(socket, incoming, rate)
