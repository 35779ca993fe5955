import io
import shutil
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
import soxr
from hypothesis import given
from hypothesis import strategies as st

from recognizer.audio.files import read_audio, write_audio
from recognizer.audio.samples import RATE, Resampler, joined
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError


def tone(rate=RATE, seconds=1.0):
    time = np.arange(round(rate * seconds)) / rate
    return (0.4 * np.sin(2 * np.pi * 440 * time) * np.sin(np.pi * time / seconds)).astype(np.float32)


def encoded(samples, rate=RATE, format="WAV", subtype=None, **more):
    data = io.BytesIO()
    soundfile.write(data, samples, rate, subtype, format=format, **more)
    return data.getvalue()


def is_the_tone(samples):
    return samples.dtype == np.float32 and abs(np.corrcoef(samples[:RATE], tone())[0, 1]) > 0.99


@pytest.fixture
def read(tmp_path):
    def read(data, raw_format=None, name="clip"):
        (tmp_path / name).write_bytes(data)
        return read_audio(tmp_path / name, raw_format)

    return read


@pytest.mark.parametrize(
    ("format", "subtype", "rate"),
    [
        ("WAV", "PCM_U8", 11025),
        ("WAV", "PCM_32", 96000),
        ("WAV", "DOUBLE", 22050),
        ("WAV", "ALAW", 8000),
        ("WAVEX", "PCM_24", 192000),
        ("RF64", "PCM_16", 32000),
        ("AIFF", "PCM_16", 44100),
        ("AU", "ULAW", 8000),
        ("CAF", "FLOAT", 48000),
        ("OGG", "OPUS", 48000),
    ],
)
def test_any_rate_width_and_container(read, format, subtype, rate):
    assert is_the_tone(read(encoded(tone(rate), rate, format, subtype), name="misnamed.raw"))


@pytest.mark.parametrize("gains", [(1, 1), (1, 0), (0, 1), (1, -1), (-0.5, 1), (0, 0, 1, 0, -1, 0)])
def test_dead_and_inverted_channels(read, gains):
    samples = read(encoded(np.outer(tone(48000), gains), 48000))
    assert is_the_tone(samples)
    assert samples.max() > 0.1


def test_16_khz_mono_is_returned_exactly(tmp_path):
    samples = np.round(tone() * 32768) / 32768
    for name in ("a.wav", "a.flac"):
        write_audio(tmp_path / name, samples)
        assert np.array_equal(read_audio(tmp_path / name), samples)


def test_chunks_give_the_same_as_the_whole():
    stereo = (np.outer(tone(44100), [1, 1]) * 32768).astype(np.int16)
    resampler = Resampler(44100)
    chunks = [resampler.feed(chunk) for chunk in np.split(stereo, [0, 1, 700, 701, 30000])]
    assert np.allclose(joined([*chunks, resampler.finish()]), soxr.resample(tone(44100), 44100, RATE), atol=1e-3)


@pytest.mark.parametrize("length", [b"\0\0\0\0", b"\xff\xff\xff\xff", b"\x00\xf0\xff\x7f"])
def test_wav_piped_with_no_length(monkeypatch, length):
    data = encoded(tone())
    data = data[:4] + length + data[8:40] + length + data[44:]
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(data), isatty=lambda: False))
    assert is_the_tone(read_audio("-"))


def test_flac_with_no_length(read):
    data = encoded(tone(), format="FLAC")
    assert is_the_tone(read(data[:22] + bytes(4) + data[26:]))


@pytest.mark.parametrize(
    ("raw_format", "subtype", "rate", "channels"),
    [("ulaw", "ULAW", 8000, 1), ("A-law", "ALAW", 8000, 1), ("s16le:48000:2", "PCM_16", 48000, 2)],
)
def test_headerless_audio_needs_its_format(read, raw_format, subtype, rate, channels):
    data = encoded(np.outer(tone(rate), [1] * channels), rate, "RAW", subtype, endian="LITTLE")
    assert is_the_tone(read(data, raw_format))
    with pytest.raises(PhrasewiseError, match="--raw"):
        read(data)


def test_a_telephone_suffix_states_the_format_and_a_header_overrules_it(read):
    assert is_the_tone(read(encoded(tone(8000), 8000, "RAW", "ULAW"), name="call.ulaw"))
    assert is_the_tone(read(encoded(tone()), "ulaw"))


def test_headerless_mu_law_is_not_taken_for_mp3(read, capfd):
    with pytest.raises(PhrasewiseError, match="--raw"):
        read(b"\xff\xfb\x7e\x7d" + encoded(tone(8000), 8000, "RAW", "ULAW"))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("raw_format", ["mp7", "s16le", "ulaw:0", "ulaw:8000:0", "ulaw:x"])
def test_a_wrong_raw_format(read, raw_format):
    with pytest.raises(PhrasewiseError, match=raw_format):
        read(b"abcd", raw_format)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"id,audio\n" * 50, "not audio"),
        (b"\0\0\0\x20ftypM4A " + bytes(99), "damaged" if shutil.which("ffmpeg") else "ffmpeg"),
        (encoded(tone())[:30], "cut short"),
        (encoded(tone())[:44], "no sound"),
        (encoded(tone(), format="FLAC")[:3000], "cut short"),
        (encoded(np.full(99, np.nan), subtype="FLOAT"), "NaN"),
        (encoded(tone(), 5), "5 Hz"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_get_a_plain_message(read, data, cause):
    with pytest.raises(PhrasewiseError, match=f"(?s)clip: .*{cause}"):
        read(data)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(PhrasewiseError, match="no such audio file"):
        read_audio(tmp_path / "gone.wav")
    with pytest.raises(PhrasewiseError, match="cannot be read"):
        read_audio(tmp_path)


def test_what_can_be_mended_is(read):
    assert len(read(encoded(tone())[: 44 + RATE + 1])) == RATE // 2
    spoilt = tone(44100)
    spoilt[[5, 900, 9000]] = np.nan, np.inf, 1e30
    assert is_the_tone(read(encoded(spoilt, 44100, subtype="FLOAT")))
    on_integer_scale = read(encoded(tone() * 32768, subtype="FLOAT"))
    assert is_the_tone(on_integer_scale)
    assert np.abs(on_integer_scale).max() <= 1


@pytest.mark.parametrize("format", ["WAV", "FLAC"])
def test_over_long_audio_is_refused(read, format):
    with pytest.raises(PhrasewiseError, match=f"limit of {limits.AUDIO_SECONDS} seconds"):
        read(encoded(np.zeros(8000 * (limits.AUDIO_SECONDS + 1), np.int16), 8000, format))


def test_an_endless_pipe_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=SimpleNamespace(read=bytes), isatty=lambda: False))
    with pytest.raises(PhrasewiseError, match="standard input: longer than"):
        read_audio("-", "ulaw")


@given(
    format=st.sampled_from(["WAV", "FLAC", "OGG", "AIFF", "NIST", "AU"]),
    damage=st.dictionaries(st.integers(0, 120), st.integers(0, 255), max_size=6),
    length=st.integers(0, 9000),
)
def test_a_damaged_file_gives_samples_or_our_error(tmp_path, format, damage, length):
    data = bytearray(encoded(tone(seconds=0.2), format=format))
    for at, byte in damage.items():
        data[at] = byte
    (tmp_path / "clip").write_bytes(data[:length])
    try:
        assert np.abs(read_audio(tmp_path / "clip")).max(initial=0) <= 1
    except PhrasewiseError as error:
        assert "clip" in str(error)


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
@pytest.mark.parametrize(
    "flags",
    [
        "-ar 44100 -q:a 2 -f mp3 -",
        "-ar 16000 -q:a 9 -f mp3 -",
        "-rf64 always -f wav -",
        "-f caf -",
        f"-metadata comment={'long' * 500} -f wav -",
        "-ar 44100 -f ipod clip",
        "-ar 48000 -f webm -",
    ],
    ids=lambda flags: flags[-20:],
)
def test_what_ffmpeg_writes_is_read_to_its_end(read, tmp_path, flags):
    """Noise at the start makes an MP3's first frames its largest, and so the guess at its length too short."""
    sound = np.concatenate([np.random.default_rng(0).normal(0, 0.2, RATE // 4), np.zeros(3 * RATE), tone()])
    command = ["ffmpeg", "-v", "error", "-f", "wav", "-i", "-", *flags.split()]
    data = subprocess.run(command, input=encoded(sound), cwd=tmp_path, capture_output=True, check=True).stdout
    samples = read(data or (tmp_path / "clip").read_bytes())
    assert len(samples) == pytest.approx(len(sound), abs=RATE // 8)
    assert np.abs(samples[-RATE:]).max() == pytest.approx(0.4, abs=0.05)


def test_a_streamed_wav_with_a_long_chunk_before_its_data(read):
    data = encoded(tone())
    assert is_the_tone(
        read(data[:36] + b"LIST" + (999).to_bytes(4, "little") + bytes(1000) + b"data" + bytes(4) + data[44:])
    )


def test_without_ffmpeg_an_m4a_says_what_to_install(read, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(PhrasewiseError, match="install ffmpeg"):
        read(b"\0\0\0\x20ftypM4A " + bytes(99))
