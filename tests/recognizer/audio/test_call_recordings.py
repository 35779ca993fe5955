"""Recordings as telephone systems make them: with a side on each channel, or in a telephone codec."""

import json
import shutil
import subprocess

import numpy as np
import pytest
import scipy.signal
import soundfile

from dialogue.cli import main
from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE
from recognizer.base.errors import PhrasewiseError

needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
TASK = "slots: {city: {values: [Boston, Denver]}}\nsubtasks: {city: {prompt: 'Where?', phrases: ['[to] {city}']}}"
AMR_FRAME = b"\x3c" + bytes(31)  # 20 ms at 12.2 kbit/s. ffmpeg has no encoder of its own for AMR.


def sweep(from_hz, to_hz):
    return 0.3 * scipy.signal.chirp(np.arange(RATE + 77) / RATE, from_hz, 1, to_hz)


def likeness(samples, wanted):
    """The correlation at the best lag, since codecs delay the sound."""
    return scipy.signal.correlate(samples, wanted).max() / np.linalg.norm(samples) / np.linalg.norm(wanted)


@pytest.fixture
def encode(tmp_path):
    def encode(samples, flags, name="clip"):
        soundfile.write(tmp_path / "source.wav", samples, RATE)
        subprocess.run(["ffmpeg", "-v", "error", "-i", "source.wav", *flags.split(), name], cwd=tmp_path, check=True)
        return tmp_path / name

    return encode


@needs_ffmpeg
@pytest.mark.parametrize(
    ("flags", "name", "raw_format"),
    [
        ("-c:a g722 -f wav", "clip", None),
        ("-c:a g726 -ar 8000 -f wav", "clip", None),
        ("-c:a g726 -ar 8000 -b:a 24k -f wav", "clip", "ulaw"),
        ("-c:a g722 -f au", "clip", None),
        ("-f g722", "call.g722", None),
        ("-f g722", "clip", "G.722"),
        ("-ar 8000 -f g726", "call.g726", None),
        ("-ar 8000 -f g726le", "call.g726-32", None),
        ("-ar 8000 -b:a 40k -f g726le", "clip", "g726le-40"),
        ("-f adts", "clip", None),
        ("-write_id3v2 1 -metadata title=call -f adts", "clip", None),
        ("-f 3gp -c:a aac", "clip", None),
        ("-f asf", "clip", None),
    ],
)
def test_telephone_codecs_are_read(encode, flags, name, raw_format):
    assert likeness(read_audio(encode(sweep(300, 1500), flags, name), raw_format), sweep(300, 1500)) > 0.95


@needs_ffmpeg
@pytest.mark.parametrize(("name", "data"), [("clip", b"#!AMR\n" + AMR_FRAME * 50), ("call.g729", b"\x78" * 1000)])
def test_a_second_of_amr_or_g729_is_decoded_to_a_second(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    assert len(read_audio(tmp_path / name)) == RATE


@needs_ffmpeg
@pytest.mark.parametrize(("flags", "name"), [("-c:a g722 -f wav", "a"), ("-f g722", "a.g722"), ("-f adts", "a")])
def test_without_ffmpeg_the_error_says_to_install_it(encode, monkeypatch, tmp_path, flags, name):
    path = encode(sweep(300, 1500), flags, name)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(PhrasewiseError, match="ffmpeg") as raised:
        read_audio(path)
    assert "--raw" not in str(raised.value)


@needs_ffmpeg
@pytest.mark.parametrize(("flags", "raw"), [("-f wav", None), ("-f adts", None), ("-f s16le", "s16le:16000:2")])
def test_one_channel_is_read_alone(encode, flags, raw):
    sides = sweep(300, 900), sweep(2500, 1200)
    path = encode(np.stack(sides, axis=1), flags)
    assert all(likeness(read_audio(path, raw, channel), side) > 0.95 for channel, side in enumerate(sides, 1))
    with pytest.raises(PhrasewiseError, match="clip: there is no channel 3: the recording has only 2"):
        read_audio(path, raw, 3)


@pytest.mark.parametrize(("channel", "city"), [("left", "Boston"), ("2", "Denver")])
def test_commands_hear_only_the_chosen_side(speak, tmp_path, monkeypatch, capsys, channel, city):
    def last_row(command):
        assert main([*command.split(), "--channel", channel, "--json"]) == 0
        return json.loads(capsys.readouterr().out.splitlines()[-1])

    monkeypatch.chdir(tmp_path)
    sides = [speak(f"to {each}", "rms") for each in ("Boston", "Denver")]
    soundfile.write("call.wav", np.stack([np.pad(side, (0, 3 * RATE - len(side))) for side in sides], axis=1), RATE)
    (tmp_path / "task.yaml").write_text(TASK)
    (tmp_path / "calls.csv").write_text(f"audio,city\ncall.wav,{city}\n")
    (tmp_path / "call.txt").write_text("@call.wav\nyes\nyes\n")
    assert last_row("understand task.yaml call.wav")["slots"] == {"city": city}
    assert last_row("evaluate task.yaml calls.csv")["all"]["exact"] == 100
    assert last_row("talk task.yaml --script call.txt --db forms.db")["slots"] == {"city": city}


@pytest.mark.parametrize("channel", ["0", "caller"])
def test_a_channel_that_is_no_number_is_refused(channel, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["understand", "car", "call.wav", "--channel", channel])
    assert "left, right, or a number from 1" in capsys.readouterr().err
