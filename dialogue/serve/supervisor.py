"""Opens the ports, starts the workers, replaces one that dies, and passes on the orders to reload and to stop."""

import logging
import multiprocessing
import os
import signal
import socket
import tempfile
from collections.abc import MutableSequence, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NamedTuple, cast

from dialogue.serve import logs
from dialogue.serve.exposure import check_exposure
from dialogue.serve.settings import Settings
from dialogue.task.loader import load_task
from dialogue.task.model import Task
from recognizer.base.errors import PhrasewiseError

_BACKLOG = 512  # connections
_POLL_S = 0.1
_MEMORY = "/dev/shm"


class _Worker(NamedTuple):
    process: BaseProcess
    orders: Connection

    def tell(self, order: str | Task) -> None:
        with suppress(OSError):
            self.orders.send(order)


def serve(settings: Settings, task: Task) -> None:
    """Returns when a signal has come and the calls have ended. A second signal ends them at once."""
    check_exposure(settings)
    logs.start_logging()
    with ExitStack() as stack:
        ports = [port for port in (settings.port, settings.audiosocket_port) if port is not None]
        listeners = [stack.enter_context(_bound(settings.host, port)) for port in ports]
        in_memory = _MEMORY if os.access(_MEMORY, os.W_OK) else None  # so that a full disk does not reach it
        shared = stack.enter_context(tempfile.TemporaryDirectory(prefix="phrasewise-", dir=in_memory))
        os.environ["PROMETHEUS_MULTIPROC_DIR"], settings = shared, replace(settings, notes=Path(shared, "calls"))
        settings.notes.mkdir()
        os.environ.setdefault("MALLOC_ARENA_MAX", "2")  # or glibc keeps a heap for each thread
        supervisor = _Supervisor(settings, task, listeners)
        stack.callback(supervisor.kill)
        for stop in (signal.SIGINT, signal.SIGTERM):
            stack.callback(signal.signal, stop, signal.signal(stop, supervisor.on_signal))
        if hang_up := getattr(signal, "SIGHUP", None):
            stack.callback(signal.signal, hang_up, signal.signal(hang_up, supervisor.on_hang_up))
        if supervisor.start():
            supervisor.watch()
    logs.event("stopped")


class _Supervisor:
    def __init__(self, settings: Settings, task: Task, listeners: Sequence[socket.socket]) -> None:
        self._settings, self._listeners = settings, listeners
        self._task = task  # as it was last loaded without a fault: a worker that is replaced gets this one
        self._context = multiprocessing.get_context("spawn")
        self._counts = cast(MutableSequence[int], self._context.RawArray("i", settings.workers))
        self._workers: dict[int, _Worker] = {}
        self._signals = 0
        self._must_reload = False

    def on_hang_up(self, *_: object) -> None:
        self._must_reload = True

    def on_signal(self, *_: object) -> None:
        self._signals += 1

    def start(self) -> bool:
        """Starts the workers, and listens once all are ready. Returns False if a signal came first."""
        settings, warnings = self._settings, []
        logs.event("starting", task=settings.task)
        for worker in [self._spawn(number) for number in range(settings.workers)]:
            while not worker.orders.poll(_POLL_S):
                if self._signals:
                    return False
            warnings = self._ready(worker)
        for warning in warnings:
            logs.event("warning", logging.WARNING, message=warning)
        for listener in self._listeners:
            listener.listen(_BACKLOG)
        for worker in self._workers.values():
            worker.tell("go")
        port, *others = (listener.getsockname()[1] for listener in self._listeners)
        url = f"http://{f'[{settings.host}]' if ':' in settings.host else settings.host}:{port}/"
        pids = [worker.process.pid for worker in self._workers.values()]
        logs.event("listening", url=url, port=port, audiosocket_port=next(iter(others), None), workers=pids)
        return True

    def watch(self) -> None:
        obeyed = 0
        while self._workers:
            if obeyed < self._signals:
                obeyed = self._signals
                logs.event("stopping", calls=sum(self._counts), at_once=obeyed > 1)
                for worker in self._workers.values():
                    worker.tell("drain" if obeyed == 1 else "stop")
                for listener in self._listeners:
                    listener.close()
            if self._must_reload and not obeyed:
                self._must_reload = False
                self._reload()
            heard = wait([worker.orders for worker in self._workers.values()], _POLL_S)
            for number, worker in list(self._workers.items()):
                if worker.orders in heard:
                    self._attend(number, worker)

    def kill(self) -> None:
        for worker in self._workers.values():
            worker.process.kill()
            worker.process.join()

    def _reload(self) -> None:
        """The workers get the task ready while they serve on, and each logs `reloaded` when its new calls have it."""
        try:
            task = load_task(self._settings.task)
        except PhrasewiseError as error:
            return logs.event("reload-refused", logging.ERROR, message=str(error))
        for worker in self._workers.values():
            worker.tell(task)
        return None

    def _attend(self, number: int, worker: _Worker) -> None:
        """Reads a worker's message, or replaces the worker if it has died."""
        try:
            news = worker.orders.recv()
        except (EOFError, OSError):
            worker.process.join(5)
            worker.process.kill()
            lost, self._counts[number] = self._counts[number], 0
            del self._workers[number]
            if not self._signals:
                logs.event("worker-replaced", logging.ERROR, exit_code=worker.process.exitcode, calls_lost=lost)
                self._spawn(number)
        else:
            if isinstance(news, Task):
                self._task = news
            elif isinstance(news, PhrasewiseError):
                logs.event("fault", logging.ERROR, message=str(news))
            else:
                worker.tell("go")

    def _spawn(self, number: int) -> _Worker:
        ours, theirs = self._context.Pipe()
        arguments = (self._settings, self._task, self._listeners, self._counts, number, theirs)
        process = self._context.Process(target=_work, args=arguments)
        process.start()
        theirs.close()
        self._workers[number] = _Worker(process, cast(Connection, ours))
        return self._workers[number]

    def _ready(self, worker: _Worker) -> list[str]:
        try:
            news = worker.orders.recv()
        except (EOFError, OSError):
            raise PhrasewiseError(
                "a worker ended while it was starting", hint="check the memory, or use fewer --workers"
            ) from None
        if isinstance(news, PhrasewiseError):
            raise news
        return list(news)


def _work(*arguments: Any) -> None:
    """The supervisor itself stays small: only a worker imports the recognizer and the web library."""
    from dialogue.serve.worker import work

    work(*arguments)


def _bound(host: str, port: int) -> socket.socket:
    """Binds a socket without listening, so that a caller who comes too early is refused and not left waiting."""
    try:
        family, kind, _, _, address = socket.getaddrinfo(
            "127.0.0.1" if host == "localhost" else host, port, type=socket.SOCK_STREAM
        )[0]
        listener = socket.socket(family, kind)
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
    except (OSError, UnicodeError) as error:
        reason = os.strerror(number) if (number := getattr(error, "errno", None) or 0) > 0 else "no such address"
        raise PhrasewiseError(
            f"cannot listen on {host}, port {port}: {reason.lower()}", hint="choose another --host or port"
        ) from None
    return listener
