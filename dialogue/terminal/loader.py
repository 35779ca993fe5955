"""Gets the recognizer ready in the background, so that the first prompt need not wait for it."""

import threading

from dialogue.api import Dialogue
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.base.cache import compiling


class Loader:
    def __init__(self, dialogue: Dialogue) -> None:
        self._dialogue = dialogue
        self._thread: threading.Thread | None = None
        self._compiled_before = 0
        self._error: Exception | None = None

    @property
    def compiling(self) -> bool:
        """Whether the slow work of the first start is under way."""
        has_begun = bool(compiling.under_way) or compiling.done > self._compiled_before
        return has_begun and self._thread is not None and self._thread.is_alive()

    def prepare(self) -> None:
        """Starts on what the coming turn needs, unless earlier work is still going on."""
        if not (self._thread and self._thread.is_alive()):
            self._compiled_before = compiling.done
            arguments = self._dialogue.understander, self._dialogue.context
            self._thread = threading.Thread(target=self._load, args=arguments, daemon=True)
            self._thread.start()

    def wait(self) -> None:
        if self._thread:
            self._thread.join()
        if error := self._error:
            self._error = None
            raise error

    def _load(self, understander: Understander, context: Context) -> None:
        try:
            understander.warm_up(context)
        except Exception as error:  # It belongs to whoever waits.
            self._error = error
