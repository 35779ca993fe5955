"""The interactive terminal, driven through a pseudo-terminal of 80 columns on a machine with no PortAudio."""

import os
import re
import select
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from dialogue.terminal.completion import AnswerCompleter

ROOT = Path(__file__).parents[3]


class Terminal:
    def __init__(self, folder, *arguments, **env):
        termios = pytest.importorskip("termios")
        (folder / "sounddevice.py").write_text("raise OSError('PortAudio library not found')")
        self.keys, self.screen = os.openpty()
        termios.tcsetwinsize(self.screen, (24, 80))
        self.modes = lambda: termios.tcgetattr(self.screen)
        self.first_modes = self.modes()
        env = os.environ | {"PYTHONPATH": str(folder), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", **env}
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), self.screen)
        self.process = subprocess.Popen([sys.executable, ROOT / "app.py", *arguments], env=env, cwd=ROOT, **streams)
        self.output, self.seen = b"", 0

    def expect(self, text):
        while (at := self.output.find(text.encode(), self.seen)) < 0:
            assert select.select([self.keys], [], [], 120)[0], self.output.decode()
            self.output += os.read(self.keys, 4096)
        self.seen = at + len(text)

    def answer(self, keys):
        self.expect("Enter sends")
        os.write(self.keys, keys.encode())

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.keys)
        os.close(self.screen)


@pytest.fixture
def terminal(tmp_path):
    terminal = Terminal(tmp_path, NO_COLOR="1")
    yield terminal
    terminal.close()


@pytest.mark.parametrize(("key", "status"), [("\x04", 0), ("\x03", 130)])
def test_the_demo_goes_on_typed_and_leaves_the_terminal_clean(terminal, key, status):
    terminal.expect("install it")
    terminal.answer("@gone.wav\r")
    terminal.expect("no such audio file")
    terminal.answer("Denver\r")
    terminal.expect("On what date")
    terminal.expect("✓")
    terminal.answer(key)
    terminal.expect("incomplete, not saved")
    assert terminal.process.wait() == status
    assert terminal.modes() == terminal.first_modes
    assert terminal.output.rfind(b"\x1b[?25h") > terminal.output.rfind(b"\x1b[?25l")  # the cursor is shown
    assert not re.search(rb"\x1b\[(\d+;)*[39]\d(;\d+)*m", terminal.output)  # no colour
    assert b"Traceback" not in terminal.output


def test_the_panel_shows_a_record_in_words(tmp_path):
    flags = ("--hooks", "sample", "--caller", "+16175550142", "--today", "2025-06-11", "--mute", "--no-mic")
    with closing(Terminal(tmp_path, "talk", "salon", *flags, NO_COLOR="1")) as terminal:
        terminal.answer("move my manicure\r")
        terminal.expect("Which day")
        terminal.expect("✓")
        terminal.expect("your manicure")
        terminal.answer("\x04")
        terminal.expect("not saved")
        terminal.expect("your manicure")


@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        ("to san f", ["to San Francisco"]),
        ("s", ["San Francisco", "San Diego", "skip"]),
        ("San Diego", []),
        ("I need a", []),
        ("@cli", ["@clip.wav"]),
    ],
)
def test_completion(typed, completed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "clip.wav").touch()
    completer = AnswerCompleter(["San Francisco", "San Diego", "Austin", "skip"])
    offers = completer.get_completions(Document(typed), CompleteEvent(text_inserted=True))
    assert [typed[: len(typed) + offer.start_position] + offer.text for offer in offers] == completed
