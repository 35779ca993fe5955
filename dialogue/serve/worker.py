"""One process of the server. It gets ready, tells the supervisor so, and takes calls until it is told to stop."""

import asyncio
import gc
import logging
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable, MutableSequence, Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from multiprocessing.connection import Connection
from weakref import WeakSet

from aiohttp import web

from dialogue.api import Service
from dialogue.base.memory import tune_allocator
from dialogue.live.synthesizers import INSTALL_HINT
from dialogue.live.voice import Voice
from dialogue.serve import audiosocket, logs
from dialogue.serve.routes import application
from dialogue.serve.settings import GREETING_S, Settings
from dialogue.serve.switchboard import Switchboard
from dialogue.serve.waiting import gathering_loop
from dialogue.understanding.context import Context
from recognizer.base.cache import compiling
from recognizer.base.errors import PhrasewiseError

_YIELD_S = 0.02  # that a worker with more calls than another leaves a new connection to it
_AFTER_LAST_CALL_S = 2.0  # in which the telephone system asks what follows it
_THREAD_TURN_S = 0.001  # that a thread may keep the interpreter from the others


def work(
    settings: Settings,
    listeners: Sequence[socket.socket],
    counts: MutableSequence[int],
    number: int,
    supervisor: Connection,
) -> None:
    """It sends `supervisor` an error, or its warnings once it is ready; and obeys `go`, `drain` and `stop`."""
    for stop in (signal.SIGINT, signal.SIGTERM):  # those for the whole group reach the supervisor too
        signal.signal(stop, signal.SIG_IGN)
    logs.start_logging()
    tune_allocator()
    gc.disable()  # until all that lasts has been loaded
    if not number:
        compiling.report = _log_compiling
    try:
        service, voice, warnings = _get_ready(settings)
        board = Switchboard(settings, service, voice, counts, number)
        board.store.prepare()
    except PhrasewiseError as error:
        supervisor.send(error)
        return
    gc.freeze()
    gc.enable()
    sys.setswitchinterval(_THREAD_TURN_S)
    threading.Thread(target=_prepare_prompts, args=(service, voice), daemon=True).start()
    with suppress(EOFError, OSError):
        supervisor.send(warnings)
        if supervisor.recv() == "go":
            with asyncio.Runner(loop_factory=gathering_loop) as runner:
                runner.run(_serve(board, listeners, supervisor))
    os._exit(0)  # without waiting for the threads of hooks that hang, or of prompts that are still being made


def _log_compiling() -> None:
    if compiling.has_news():
        logs.event("message", message=str(compiling))


def _get_ready(settings: Settings) -> tuple[Service, Voice, list[str]]:
    service = Service(settings.task, settings.model, settings.dictionary, settings.hooks)
    task, voice, warnings = service.task, Voice(settings.voice, shared=True), []
    try:
        voice.prepare(["OK,", task.greeting or "", *(subtask.prompt for subtask in task.subtasks.values())])
    except PhrasewiseError as error:
        if settings.voice:
            raise
        warnings.append(error.cause)
        voice.synthesizers = []
    if not voice.synthesizers:
        warnings.append(f"there is no speech synthesizer, so callers hear only recorded prompts: {INSTALL_HINT}")
    for subtask in (*task.subtasks, None):
        service.understander.warm_up(Context(subtask, date.today(), in_dialogue=True))
    return service, voice, warnings


def _prepare_prompts(service: Service, voice: Voice) -> None:
    """At a low priority, where a thread can have one of its own."""
    if sys.platform == "linux":
        os.nice(19)
    task = service.task
    answers = [*(ending.say for ending in task.endings), *(answer.say for answer in task.questions.values())]
    with suppress(PhrasewiseError):  # the call that needs the prompt will report it
        voice.prepare([*service.script.prompts.wordings, *answers, task.transfer or ""])


async def _serve(board: Switchboard, listeners: Sequence[socket.socket], supervisor: Connection) -> None:
    loop, draining = asyncio.get_running_loop(), asyncio.Event()
    asked: WeakSet[asyncio.BaseTransport] = WeakSet()

    def obey(order: str) -> None:
        board.draining = True
        draining.set()
        for channel in board.channels if order == "stop" else ():
            channel.end()

    def take_orders() -> None:
        with suppress(EOFError, OSError):
            while True:
                loop.call_soon_threadsafe(obey, supervisor.recv())
        os._exit(1)  # The supervisor was killed. Whatever was confirmed is in the database already.

    def note(request: web.Request) -> None:
        if request.transport:
            asked.add(request.transport)

    def close_if_mute(transport: asyncio.BaseTransport) -> None:
        if transport not in asked:
            transport.close()

    def http(transport: asyncio.BaseTransport) -> None:
        loop.call_later(GREETING_S, close_if_mute, transport)

    def stream() -> asyncio.StreamReaderProtocol:
        return asyncio.StreamReaderProtocol(asyncio.StreamReader(), partial(audiosocket.answer, board))

    threading.Thread(target=take_orders, daemon=True).start()
    runner = web.AppRunner(application(board, note), access_log=None, keepalive_timeout=GREETING_S, shutdown_timeout=1)
    await runner.setup()
    assert runner.server
    accepting = [asyncio.create_task(_accept(board, listeners[0], runner.server, http))]
    accepting += [asyncio.create_task(_accept(board, each, stream, lambda transport: None)) for each in listeners[1:]]
    await draining.wait()
    had_calls = board.active
    while board.active:
        await asyncio.sleep(0.1)
    await asyncio.sleep(_AFTER_LAST_CALL_S if had_calls else 0)
    for task in accepting:
        task.cancel()
    await runner.cleanup()


async def _accept(
    board: Switchboard,
    listener: socket.socket,
    protocol: Callable[[], asyncio.BaseProtocol],
    connected: Callable[[asyncio.BaseTransport], None],
) -> None:
    """All workers wait on the same socket, and the one with the fewest calls gets there first."""
    loop, waiting = asyncio.get_running_loop(), asyncio.Event()
    listener.setblocking(False)
    while True:
        waiting.clear()
        loop.add_reader(listener, waiting.set)
        try:
            await waiting.wait()
        finally:
            loop.remove_reader(listener)
        await asyncio.sleep(_YIELD_S if board.is_busier else 0)
        try:
            connection, _ = listener.accept()
            with suppress(OSError):
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            connected((await loop.connect_accepted_socket(protocol, connection))[0])
        except (BlockingIOError, ConnectionError):
            pass
        except OSError as error:  # as when there are too many open files
            logs.event("fault", logging.ERROR, message=f"cannot take a connection: {error.strerror}")
            await asyncio.sleep(1)
