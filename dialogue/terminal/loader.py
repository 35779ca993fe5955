"""Gets the recognizer ready in the background, so that the first prompt need not wait for it."""

import sys
import threading
import time

from dialogue.api import Dialogue, Service
from dialogue.base.console import print_note
from dialogue.understanding.context import Context
from recognizer.base.cache import kernels_cached

_REFRESH_S = 0.2


class Loader:
    def __init__(self, service: Service, dialogue: Dialogue) -> None:
        self._service = service
        self._dialogue = dialogue
        self._cold = not kernels_cached()
        self._thread: threading.Thread | None = None
        self._started_s = 0.0
        self._error: Exception | None = None

    @property
    def compiling(self) -> bool:
        """Whether the slow work of the first start is under way."""
        return self._cold and self._thread is not None

    def progress(self) -> str:
        return f"Compiling the recognizer, first start only ({time.monotonic() - self._started_s:.0f} s)."

    def prepare(self) -> None:
        """Starts on what the coming turn needs, unless earlier work is still going on."""
        if not (self._thread and self._thread.is_alive()):
            self._started_s = time.monotonic()
            self._thread = threading.Thread(target=self._load, args=[self._dialogue.context], daemon=True)
            self._thread.start()

    def wait(self) -> None:
        if self._thread:
            self._thread.join()
        if error := self._error:
            self._error = None
            raise error

    def wait_in_view(self) -> None:
        """Waits too, and shows progress on standard error if the wait will be long."""
        if self._cold:
            self.prepare()
            if sys.stderr.isatty():
                self._spin()
            else:
                print_note("Compiling the recognizer, first start only...")
        self.wait()

    def _spin(self) -> None:
        from rich.console import Console

        with Console(stderr=True, highlight=False).status(self.progress(), spinner="line") as status:
            while self.compiling:
                time.sleep(_REFRESH_S)
                status.update(self.progress())

    def _load(self, context: Context) -> None:
        try:
            self._service.understander.warm_up(context)
        except Exception as error:  # It belongs to whoever waits.
            self._error = error
        finally:
            self._cold = False
