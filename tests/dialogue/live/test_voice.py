import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from dialogue.live import voice
from dialogue.manager.events import Say
from recognizer.audio.files import write_audio
from recognizer.audio.samples import RATE
from recognizer.base.errors import PhrasewiseError

AWKWARD = "-o gone.wav'); $(date) [[volm 0]] <silence/> \x01 Amélie"


@pytest.mark.parametrize("synthesizer", voice.SYNTHESIZERS)
def test_text_is_never_on_the_command_line_and_holds_no_markup(monkeypatch, synthesizer):
    runs = []

    def run(command, cwd, **options):
        runs.append((command, Path(cwd, "prompt.txt").read_text(encoding="utf-8"), options))
        write_audio(Path(cwd, "prompt.wav"), np.zeros(9, np.float32))

    monkeypatch.setattr(subprocess, "run", run)
    voice.render([Say(AWKWARD, "ask"), Say("Hello", "ask")], synthesizer)
    (command, text, options), (other_command, _, _) = runs
    assert command == other_command
    assert not options.get("shell")
    assert "Amélie" in text
    assert not set(text) & set("[]<>\x01")


@pytest.mark.parametrize("synthesizer", voice.SYNTHESIZERS)
def test_an_installed_synthesizer_speaks(synthesizer):
    if not shutil.which(synthesizer):
        pytest.skip(f"{synthesizer} is not installed")
    sound = voice.render([Say(AWKWARD, "ask")], synthesizer)
    assert len(sound) > RATE
    assert sound.max() > 0.05


def test_a_recording_needs_no_synthesizer(tmp_path):
    write_audio(tmp_path / "hello.wav", np.full(800, 0.25, np.float32))
    sound = voice.render([Say("Hello", "greeting", tmp_path / "hello.wav"), Say("Where to?", "ask")], None)
    assert sound.tolist() == [0.25] * 800


def test_a_failing_synthesizer_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(PhrasewiseError, match="flite"):
        voice.render([Say("Hello", "ask")], "flite")
