import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from dialogue.live.synthesizers import KNOWN, Synthesizer
from dialogue.live.voice import Voice, pieces
from dialogue.manager.events import Say
from recognizer.audio.files import write_audio
from recognizer.audio.samples import RATE
from recognizer.base.errors import PhrasewiseError

AWKWARD = "-o gone.wav') $(date) [[volm 0]] <silence/> \x01 San José"


def spoken(voice, *texts):
    return list(voice.sounds([Say(text, "ask") for text in texts]))


@pytest.fixture
def runs(monkeypatch):
    """Every synthesizer is installed, and `say` is GNUstep's, which writes no file."""
    runs = []

    def run(command, cwd, **options):
        runs.append((command, Path(cwd, "prompt.txt").read_text(encoding="utf-8"), options))
        if command[0] != "say":
            write_audio(Path(cwd, "prompt.wav"), np.full(9, 0.5, np.float32))
        return subprocess.CompletedProcess(command, 0, b"", b"")

    monkeypatch.setattr(shutil, "which", lambda name: name)
    monkeypatch.setattr(subprocess, "run", run)
    return runs


@pytest.mark.parametrize("name", list(KNOWN)[1:])
def test_text_is_never_on_the_command_line_and_holds_no_markup(runs, name):
    spoken(Voice(name), AWKWARD, "Hello")
    (command, text, options), (other_command, _, _) = runs
    assert command == other_command
    assert not options.get("shell")
    assert ("San Jose" if name == "flite" else "San José") in text
    assert not set(text) & set("[]<>\x01")


def test_a_synthesizer_that_writes_nothing_gives_way_to_the_next(runs):
    assert len(spoken(Voice(), "One", "Two")) == 2
    assert [command[0] for command, *_ in runs] == ["say", "flite", "flite"]


def test_pieces_are_made_ahead_or_when_they_are_needed_and_only_once(runs):
    voice = Voice("flite")
    voice.prepare(["OK, {values}. Where to?"])
    sounds = voice.sounds([Say("OK, Boston. Where to?", "ask")] * 2)
    assert next(sounds) is not None and [text for _, text, _ in runs] == ["OK,\n", "Where to?\n"]
    assert len(list(sounds)) == 5 and len(runs) == 3


@pytest.mark.skipif(sys.platform != "linux", reason="reads its priority as Linux gives it")
def test_a_shared_voice_makes_all_but_the_first_piece_at_a_lower_priority(tmp_path):
    write_audio(tmp_path / "voice.wav", np.full(800, 0.25, np.float32))
    (tmp_path / "tts.sh").write_text(f"cd {shlex.quote(str(tmp_path))}; nice >> priorities; cat voice.wav")
    spoken(Voice(shlex.join(["sh", str(tmp_path / "tts.sh")]), shared=True), "OK, Boston.", "Where to?")
    own = os.nice(0)
    assert list(map(int, (tmp_path / "priorities").read_text().split())) == [own, *[min(own + 10, 19)] * 2]


def test_an_abbreviation_ends_no_piece():
    assert pieces("Dr. Lee is in St. Paul at 4:30 PM. Anything else?") == [
        "Dr. Lee is in St. Paul at 4:30 PM.",
        "Anything else?",
    ]


@pytest.mark.parametrize("name", KNOWN)
def test_an_installed_synthesizer_speaks(name):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    (sound,) = spoken(Voice(name), AWKWARD)
    assert len(sound) > RATE
    assert sound.max() > 0.05


@pytest.mark.parametrize("output", ["{output}", ""])
def test_any_command_can_be_the_voice(tmp_path, output):
    write_audio(tmp_path / "voice.wav", np.full(800, 0.25, np.float32))
    (tmp_path / "tts.py").write_text(
        "import pathlib, sys\nassert input() == 'Hello'\n"
        "sound = pathlib.Path(__file__).with_name('voice.wav').read_bytes()\n"
        "(open(sys.argv[1], 'wb', 0) if sys.argv[1:] else sys.stdout.buffer).write(sound)"
    )
    (sound,) = spoken(Voice(f"{shlex.join([sys.executable, str(tmp_path / 'tts.py')])} {output}"), "Hello")
    assert sound.tolist() == [0.25] * 800


def test_a_piper_model_is_given_to_piper(runs):
    assert Voice("amy.onnx").synthesizers == [
        Synthesizer(("piper", "--model", "amy.onnx", "--output_file", "{output}"))
    ]


def test_a_recording_needs_no_synthesizer(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    write_audio(tmp_path / "hello.wav", np.full(800, 0.25, np.float32))
    (sound,) = Voice().sounds([Say("Hello", "greeting", tmp_path / "hello.wav"), Say("Where to?", "ask")])
    assert sound.tolist() == [0.25] * 800


def test_a_failing_synthesizer_is_named():
    with pytest.raises(PhrasewiseError, match="no-such-voice, failed"):
        Synthesizer(("no-such-voice",)).speak("Hello")
