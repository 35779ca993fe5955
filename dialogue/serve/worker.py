"""One process of the server. It gets ready, tells the supervisor so, and takes calls until it is told to stop."""

import asyncio
import gc
import logging
import os
import signal
import socket
import threading
import time
from collections.abc import Awaitable, Callable, MutableSequence, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from multiprocessing.connection import Connection
from weakref import WeakSet

from aiohttp import web

from dialogue.base.memory import tune_allocator
from dialogue.serve import audiosocket, logs
from dialogue.serve.editions import fill_voice_cache, first_edition, next_edition
from dialogue.serve.routes import application
from dialogue.serve.settings import GREETING_S, Settings
from dialogue.serve.switchboard import Switchboard
from dialogue.serve.ticker import Ticker
from dialogue.serve.waiting import gathering_loop
from dialogue.task.model import Task
from recognizer.base.cache import compiling
from recognizer.base.errors import PhrasewiseError

_YIELD_S = 0.02  # that a worker with more calls than another leaves a new connection to it
_TICK_S, _TICKS_A_PRUNING = 1.0, 60
_MOST_UNCOLLECTED_S = 3600.0  # for a worker that is never idle


def work(
    settings: Settings,
    task: Task,
    listeners: Sequence[socket.socket],
    counts: MutableSequence[int],
    number: int,
    supervisor: Connection,
) -> None:
    """Runs a worker. It sends `supervisor` its warnings once it is ready, or else the error that stopped it.

    It obeys the orders `go`, `drain` and `stop`. A `Task` is the order to reload, and is sent back once it is in use.
    """
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):  # those for the whole group reach the supervisor too
        signal.signal(getattr(signal, name, signal.SIGINT), signal.SIG_IGN)
    logs.start_logging()
    tune_allocator()
    gc.disable()  # until all that lasts has been loaded
    if not number:
        compiling.report = _log_compiling
    try:
        edition, warnings = first_edition(task, settings)
        board = Switchboard(settings, edition, counts, number)
        board.store.prepare()
    except PhrasewiseError as error:
        supervisor.send(error)
        return
    gc.freeze()
    gc.enable()
    if not number:
        fill_voice_cache(edition)
    _keep_to_one_core(number, settings.workers)
    with suppress(EOFError, OSError):
        supervisor.send(warnings)
        if supervisor.recv() == "go":
            with asyncio.Runner(loop_factory=gathering_loop) as runner:
                runner.run(_serve(board, listeners, supervisor, number))
    os._exit(0)  # without waiting for the threads of hooks that hang, or of prompts that are still being made


def _keep_to_one_core(number: int, workers: int) -> None:
    """Pins the worker to a core, if there is one for each worker. Passing the GIL between cores is slow."""
    with suppress(AttributeError, OSError):  # only Linux can
        if len(cores := sorted(os.sched_getaffinity(0))) == workers:
            os.sched_setaffinity(0, [cores[number]])


def _log_compiling() -> None:
    if compiling.has_news():
        logs.event("message", message=str(compiling))


async def _serve(board: Switchboard, listeners: Sequence[socket.socket], supervisor: Connection, number: int) -> None:
    loop, draining = asyncio.get_running_loop(), asyncio.Event()
    asked: WeakSet[asyncio.BaseTransport] = WeakSet()
    reloading, ticker, lines = ThreadPoolExecutor(1), Ticker(), set[asyncio.Task[None]]()

    def obey(order: str) -> None:
        board.draining, board.cut_off = True, order == "stop"
        draining.set()
        if order == "stop":
            for channel in board.channels:
                channel.end()

    def reload(task: Task) -> None:
        try:
            board.edition = next_edition(task, board.settings, board.edition)
        except PhrasewiseError as error:
            logs.event("reload-refused", logging.ERROR, message=str(error))
            return
        supervisor.send(task)
        logs.event("reloaded", worker=os.getpid())
        if not number:
            fill_voice_cache(board.edition)

    def take_orders() -> None:
        with suppress(EOFError, OSError):
            while True:
                if isinstance(order := supervisor.recv(), Task):
                    reloading.submit(reload, order)
                else:
                    loop.call_soon_threadsafe(obey, order)
        os._exit(1)  # The supervisor was killed. Whatever was confirmed is in the database already.

    def note(request: web.Request) -> None:
        if request.transport:
            asked.add(request.transport)

    def close_if_mute(transport: asyncio.BaseTransport) -> None:
        if transport not in asked:
            transport.close()

    async def http(connection: socket.socket, peer: str) -> None:
        assert runner.server
        transport, _ = await loop.connect_accepted_socket(runner.server, connection)
        loop.call_later(GREETING_S, close_if_mute, transport)

    async def asterisk(connection: socket.socket, peer: str) -> None:
        lines.add(line := asyncio.create_task(audiosocket.answer(board, ticker, connection, peer)))
        line.add_done_callback(lines.discard)

    threading.Thread(target=take_orders, daemon=True).start()
    runner = web.AppRunner(application(board, note), access_log=None, keepalive_timeout=GREETING_S, shutdown_timeout=1)
    await runner.setup()
    accepting = [
        asyncio.create_task(_accept(board, listener, take))
        for listener, take in zip(listeners, (http, asterisk), strict=False)
    ]
    housekeeping = asyncio.create_task(_keep_house(board, number))
    await draining.wait()
    for accept in accepting:
        accept.cancel()
    await asyncio.gather(*accepting, return_exceptions=True)
    for listener in listeners:  # so that the next server can have the ports
        listener.close()
    while board.active:
        await asyncio.sleep(0.1)
    housekeeping.cancel()
    await runner.cleanup()


async def _keep_house(board: Switchboard, number: int) -> None:
    """Collects garbage each second, and prunes the notes on calls each minute.

    A full collection would stop every call. So `gc.freeze` exempts the survivors of each collection from the next,
    and they are unfrozen only when the worker is idle, or after an hour.
    """
    has_served, collected_at = False, time.monotonic()
    for tick in count():
        await asyncio.sleep(_TICK_S)
        has_served |= bool(board.channels)
        if has_served and (not board.channels or time.monotonic() - collected_at > _MOST_UNCOLLECTED_S):
            gc.unfreeze()
            has_served, collected_at = False, time.monotonic()
        gc.collect()
        gc.freeze()
        if not number and tick % _TICKS_A_PRUNING == 0:
            await asyncio.to_thread(board.outcomes.prune, board.settings.longest_call_s)


async def _accept(
    board: Switchboard, listener: socket.socket, take: Callable[[socket.socket, str], Awaitable[None]]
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
            connection, address = listener.accept()
            with suppress(OSError):
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await take(connection, address[0])
        except (BlockingIOError, ConnectionError):
            pass
        except OSError as error:  # as when there are too many open files
            logs.event("fault", logging.ERROR, message=f"cannot take a connection: {error.strerror}")
            await asyncio.sleep(1)
