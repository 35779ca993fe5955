"""The WebSocket handling that the page and Twilio share."""

import json
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import ExitStack, suppress
from typing import Any

from aiohttp import WSCloseCode, WSMsgType, web

from dialogue.serve.settings import GREETING_S, MESSAGE_BYTES
from dialogue.serve.switchboard import Malformed, Switchboard, Way, refused
from dialogue.serve.waiting import within

Message = dict[str, Any] | bytes
Incoming = AsyncIterator[Message]
Greet = Callable[[web.WebSocketResponse, Incoming], Awaitable[Way]]


class Unwelcome(Exception):
    """The first message does not have the token."""


async def answer(
    board: Switchboard, request: web.Request, greet: Greet, greet_first: bool = False
) -> web.WebSocketResponse:
    """Holds a call on a WebSocket. One that cannot be taken is refused with status 503, before the upgrade.

    With `greet_first`, the opening message is read first, so that the call's id and token are known at a refusal.
    """
    socket = web.WebSocketResponse(max_msg_size=MESSAGE_BYTES, compress=False, timeout=1)
    with ExitStack() as stack:
        if not greet_first and (refusal := stack.enter_context(board.seat())):
            raise web.HTTPServiceUnavailable(text=f"No call can be taken: the server is {refusal}.\n")
        await socket.prepare(request)
        try:
            way = await within(greet(socket, _messages(socket)), GREETING_S)
            refusal = stack.enter_context(board.seat()) if greet_first else None
            await (board.turn_away(way, refusal) if refusal else board.hold(way))
        except (Malformed, TimeoutError, Unwelcome) as error:
            refused(reason := "token" if isinstance(error, Unwelcome) else "malformed")
            await close(socket, reason)
        except StopAsyncIteration:
            pass
    await close(socket, "")
    return socket


async def close(socket: web.WebSocketResponse, status: str) -> None:
    code = WSCloseCode.POLICY_VIOLATION if status.startswith(("malformed", "token")) else WSCloseCode.OK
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
