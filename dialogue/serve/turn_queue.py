"""The order in which a worker recognizes its calls' turns. It has one core, so it takes them one at a time."""

import heapq
import statistics
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

LATE_S = 1.5  # by which most of the latest turns are overdue, in a worker that is falling behind
JUDGED_TURNS, JUDGED_S = 9, 10.0  # the latest turns, and how long ago they may have been taken


class TurnQueue:
    def __init__(self) -> None:
        self._lock, self._is_busy, self._order = threading.Lock(), False, count()
        self._waiting: list[tuple[float, int, threading.Event]] = []
        self._overdue = deque[tuple[float, float]](maxlen=JUDGED_TURNS)  # when each was taken, and by how much

    @property
    def is_behind(self) -> bool:
        with self._lock:
            recent = [late_s for at, late_s in self._overdue if time.monotonic() - at < JUDGED_S]
        return len(recent) == JUDGED_TURNS and statistics.median(recent) > LATE_S

    @contextmanager
    def serving(self, due_in_s: float, cost_s: float) -> Iterator[None]:
        """Waits for the core. The turn whose reply is due first gets it; of two that are due alike, the cheaper.

        A turn is decoded at a short pause, and its reply is not due until the pause is long enough to end it.
        """
        due, called = time.monotonic() + due_in_s, threading.Event()
        with self._lock:
            if self._is_busy:
                heapq.heappush(self._waiting, (due + cost_s, next(self._order), called))
            else:
                self._is_busy = True
                called.set()
        called.wait()
        with self._lock:
            self._overdue.append((time.monotonic(), time.monotonic() - due))
        try:
            yield
        finally:
            with self._lock:
                if self._waiting:
                    heapq.heappop(self._waiting)[-1].set()
                else:
                    self._is_busy = False
