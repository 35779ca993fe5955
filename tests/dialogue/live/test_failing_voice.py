"""A synthesizer that freezes, and recordings that cannot be played."""

import json
import shutil
import signal
import sys

import numpy as np
import pytest

from dialogue import Say
from dialogue.cli import main
from dialogue.live import neural_voice
from dialogue.live.neural_voice import NeuralVoice
from dialogue.live.voice import Voice
from recognizer.audio.files import write_audio
from recognizer.base.errors import PhrasewiseError

needs_flite = pytest.mark.skipif(not shutil.which("flite"), reason="flite is not installed")
SOUND = np.full(800, 0.25, np.float32)


@pytest.fixture
def hanging(tmp_path, monkeypatch):
    """A voice whose every process waits for ever. Each adds a line to the file `starts`."""
    monkeypatch.setattr(neural_voice, "TIMEOUT_S", 3600.0)
    voice = NeuralVoice(tmp_path / "none.onnx")
    program = "import sys, time; print(file=open(sys.argv[1], 'a'), flush=True); time.sleep(3600)"
    voice.command = (sys.executable, "-c", program, str(tmp_path / "starts"))
    return voice


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot stop a process by a signal")
def test_a_frozen_piper_is_replaced_and_that_is_logged(voice_model, caplog):
    piper = NeuralVoice(voice_model)
    before = piper.speak("Hello there.")
    piper._running._process.send_signal(signal.SIGSTOP)
    assert np.array_equal(piper.speak("Hello there."), before)
    assert caplog.messages == ["the speech synthesizer, piper, is started again: it froze"]


def test_callers_do_not_wait_in_turn_for_one_that_freezes_again(hanging, tmp_path):
    for _ in range(3):
        with pytest.raises(PhrasewiseError, match="piper, failed: it froze"):
            hanging.speak("Hello.")
    assert len((tmp_path / "starts").read_text().splitlines()) == 2


@needs_flite
def test_the_next_synthesizer_speaks_for_one_that_freezes_again(hanging, caplog):
    voice = Voice("flite")
    voice.synthesizers.insert(0, hanging)
    (sound,) = voice.sounds([Say("Where to?", "ask")])
    assert sound.max() > 0.05 and "it froze; trying flite" in caplog.text


@pytest.fixture
def recordings(trip_file, tmp_path):
    shutil.copy(trip_file, tmp_path)
    (tmp_path / "recordings").mkdir()
    write_audio(tmp_path / "recordings" / "ask-when.wav", SOUND)
    return tmp_path / "recordings"


def test_check_names_each_recording_that_is_not_audio(recordings, capsys):
    (recordings / "ask-where.wav").write_text("<html>Not found</html>")
    (recordings / "goodbye.wav").touch()
    write_audio(recordings / "greeting.wav", SOUND[:0])
    assert main(["check", str(recordings.with_name("trip.yaml")), "--json"]) == 2
    out, err = capsys.readouterr()
    assert len(json.loads(out)["errors"]) == 3
    assert all(str(recordings / f"{key}.wav") in err for key in ("ask-where", "goodbye", "greeting"))


def test_check_lets_other_files_lie_among_the_recordings(recordings):
    for name in ("README.txt", ".DS_Store", "ask-when.txt", "first-take.wav"):
        (recordings / name).write_text("notes")
    assert main(["check", str(recordings.with_name("trip.yaml"))]) == 0


@needs_flite
def test_a_recording_that_is_damaged_later_gives_way_to_the_synthesizer(tmp_path, caplog):
    (tmp_path / "ask.wav").write_text("notes")
    (sound,) = Voice("flite").sounds([Say("Where to?", "ask", tmp_path / "ask.wav")])
    assert sound.max() > 0.05 and "ask.wav is not played" in caplog.text
