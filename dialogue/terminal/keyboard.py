"""The caller at a terminal, who may speak, type or name a clip at any turn: whichever is finished first counts."""

import asyncio
from collections.abc import Sequence
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import DummyHistory, InMemoryHistory
from prompt_toolkit.patch_stdout import patch_stdout

from dialogue.call.loop import Turn
from dialogue.manager.events import Listen, Say
from dialogue.terminal import panel
from dialogue.terminal.completion import AnswerCompleter
from dialogue.terminal.microphone import MicrophoneCaller
from dialogue.terminal.script import parse_turn
from dialogue.terminal.transcript import MARGIN, Transcript
from recognizer.audio.reader import AudioReader
from recognizer.base.cache import compiling
from recognizer.base.errors import PhrasewiseError

_REFRESH_S = 0.08
_MENU_ROWS = 4


class KeyboardCaller:
    """History lasts for the call only: answers hold names and account numbers. A task with secrets has none."""

    def __init__(self, speaker: MicrophoneCaller, transcript: Transcript, reader: AudioReader) -> None:
        self._reader = reader
        self._speaker = speaker
        self._line = speaker.line
        self._transcript = transcript
        self._typist = False  # whoever typed the last turn is reading or thinking, and is not hurried by timeouts
        self._session: PromptSession[str | Turn] = PromptSession(
            history=DummyHistory()
            if any(slot.secret for slot in transcript.task.slots.values())
            else InMemoryHistory(),
            erase_when_done=True,
            reserve_space_for_menu=_MENU_ROWS,
            refresh_interval=_REFRESH_S,
        )
        self._session.app.key_processor.before_key_press += self._on_key

    def turn(self, prompts: Sequence[Say], listen: Listen) -> Turn | None:
        try:
            answer = asyncio.run(self._ask(prompts, listen))
        except EOFError:
            return None
        self._typist = isinstance(answer, str)
        return parse_turn(answer, Path(), self._reader) if isinstance(answer, str) else answer

    def refuse(self, error: PhrasewiseError) -> None:
        self._transcript.note(error)

    def part(self, prompts: Sequence[Say]) -> None:
        """A key press cuts the last words short, and is not left for the shell."""
        asyncio.run(self._part(prompts))

    async def _ask(self, prompts: Sequence[Say], listen: Listen) -> str | Turn:
        report, compiling.report = compiling.report, lambda: None  # the panel shows it
        hearing = asyncio.get_running_loop().run_in_executor(None, self._hear, prompts)
        completer = AnswerCompleter(() if listen.secret else self._speaker.dialogue.suggestions())
        try:
            with patch_stdout(raw=True):
                return await self._session.prompt_async(
                    lambda: self._panel(listen),
                    completer=completer,
                    is_password=listen.secret,
                    pre_run=lambda: hearing.add_done_callback(self._on_heard),
                )
        finally:
            self._line.leave.set()
            await asyncio.wait([hearing])
            self._line.leave.clear()
            self._line.hush.clear()
            compiling.report = report

    async def _part(self, prompts: Sequence[Say]) -> None:
        keys = self._session.input

        def on_input() -> None:
            if keys.read_keys() or keys.closed:
                self._line.hush.set()

        with keys.raw_mode(), keys.attach(on_input):
            await asyncio.to_thread(self._speaker.part, prompts)

    def _hear(self, prompts: Sequence[Say]) -> Turn | None:
        """Runs in a thread of its own while the input line is shown."""
        while turn := self._speaker.speak(prompts, self._deaf):
            if not (self._typist and turn.listener and turn.listener.so_far.status == "silence"):
                return turn
            prompts = ()
        return None

    def _deaf(self) -> bool:
        return bool(self._session.default_buffer.text)

    def _on_heard(self, hearing: "asyncio.Future[Turn | None]") -> None:
        app = self._session.app
        if not app.is_running or app.is_done:
            return
        if error := hearing.exception():
            app.exit(exception=error)
        elif turn := hearing.result():
            app.exit(result=turn)

    def _on_key(self, _: object) -> None:
        self._line.hush.set()

    def _panel(self, listen: Listen) -> StyleAndTextTuples:
        width = self._session.output.get_size().columns
        return [*panel.form(self._transcript, listen, width), *self._status(width), ("bold", "you  ".rjust(MARGIN))]

    def _status(self, width: int) -> StyleAndTextTuples:
        line = self._line
        if self._session.default_buffer.text or not (line.microphone or line.prompting):
            return panel.status("Tab completes, Enter sends, Ctrl-D hangs up", width)
        if self._speaker.loader.compiling:
            return panel.status(f"{compiling}. You can type.", width)
        if line.prompting or not line.listener:
            return panel.status("speaking; any key interrupts", width)
        so_far = self._speaker.dialogue.shown(line.listener.so_far)
        return panel.meter(self._transcript, line.listener.level, line.listener.speaking, so_far, width)
