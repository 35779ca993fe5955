"""What the two ways in over WebSockets share."""

import json
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import suppress
from typing import Any

from aiohttp import WSCloseCode, WSMsgType, web

from dialogue.serve.settings import GREETING_S, MESSAGE_BYTES
from dialogue.serve.switchboard import Malformed, Switchboard, Way, refused
from dialogue.serve.waiting import within

Message = dict[str, Any] | bytes
Incoming = AsyncIterator[Message]


async def answer(
    board: Switchboard, request: web.Request, greet: Callable[[web.WebSocketResponse, Incoming], Awaitable[Way]]
) -> web.WebSocketResponse:
    """A call that cannot be taken is refused with status 503, before the connection becomes a WebSocket."""
    with board.seat() as refusal:
        if refusal:
            raise web.HTTPServiceUnavailable(text=f"No call can be taken: the server is {refusal}.\n")
        socket = web.WebSocketResponse(max_msg_size=MESSAGE_BYTES, compress=False, timeout=1)
        await socket.prepare(request)
        try:
            await board.hold(await within(greet(socket, _messages(socket)), GREETING_S))
        except (Malformed, TimeoutError):
            refused("malformed")
            await close(socket, "malformed")
        except StopAsyncIteration:
            pass
    await close(socket, "")
    return socket


async def close(socket: web.WebSocketResponse, status: str) -> None:
    code = WSCloseCode.POLICY_VIOLATION if status.startswith("malformed") else WSCloseCode.OK
    with suppress(OSError):
        await within(socket.close(code=code, message=status.encode()), 2)


def part(message: Message, *path: str) -> str:
    """The text at a path of keys."""
    found: Any = message
    for key in path:
        found = found.get(key) if isinstance(found, dict) else None
    if not isinstance(found, str):
        raise Malformed(f"a message has no {'.'.join(path)}")
    return found


async def _messages(socket: web.WebSocketResponse) -> Incoming:
    async for message in socket:
        if message.type is WSMsgType.ERROR:
            raise Malformed(f"a message is broken, or over {MESSAGE_BYTES >> 10} KB")
        try:
            content = json.loads(message.data) if message.type is WSMsgType.TEXT else message.data
        except (ValueError, RecursionError):
            raise Malformed("a message is not JSON") from None
        if not isinstance(content, dict | bytes):
            raise Malformed("a message is no JSON object")
        yield content
