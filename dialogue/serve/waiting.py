"""Timeouts, and an event loop that wakes less often than asyncio's own."""

import asyncio
import selectors
import time
from collections.abc import Awaitable
from typing import TypeVar

T = TypeVar("T")
_GATHER_S = 0.008  # at least, from one waking of an idle loop to the next


async def within(work: Awaitable[T], seconds: float) -> T:
    """As `asyncio.wait_for`, which in Python 3.11 loses a cancellation that comes just as the work ends."""
    async with asyncio.timeout(seconds):
        return await work


def gathering_loop() -> asyncio.AbstractEventLoop:
    """Each line has a frame every 20 ms. Waking for each alone would keep interrupting the recognizer."""
    return asyncio.SelectorEventLoop(_GatheringSelector())


class _GatheringSelector(selectors.DefaultSelector):
    _woke_at = 0.0

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout == 0:
            return super().select(0)
        rest_s = max(self._woke_at + _GATHER_S - time.monotonic(), 0)
        time.sleep(rest_s)
        ready = super().select(None if timeout is None else timeout - rest_s)
        self._woke_at = time.monotonic()
        return ready
