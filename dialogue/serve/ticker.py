"""One timer for all of a worker's lines. A timer for each would cost more than the frames that it sends."""

import asyncio
import time
from collections.abc import Callable

FRAME_S = 0.02
Listener = Callable[[float], None]


class Ticker:
    """Calls each listener with the time, once in a frame. Ticks that a busy worker misses are left out."""

    def __init__(self) -> None:
        self._listeners: dict[Listener, None] = {}
        self._is_running = False

    def add(self, listener: Listener) -> None:
        self._listeners[listener] = None
        if not self._is_running:
            self._schedule()

    def discard(self, listener: Listener) -> None:
        self._listeners.pop(listener, None)

    def _schedule(self) -> None:
        self._is_running = bool(self._listeners)
        if self._is_running:
            asyncio.get_running_loop().call_later(FRAME_S - time.monotonic() % FRAME_S, self._tick)

    def _tick(self) -> None:
        now = time.monotonic()
        self._schedule()
        for listener in list(self._listeners):
            listener(now)
