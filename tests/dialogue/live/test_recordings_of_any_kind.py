"""However a clip was saved or mistreated, the recognizer finds the same slots in it. The speech is synthetic."""

import numpy as np
import pytest
import soundfile
import soxr

from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE


@pytest.fixture
def slots(dialogue, tmp_path):
    def slots(samples, rate=RATE, format="WAV", subtype="PCM_16", raw_format=None):
        soundfile.write(tmp_path / "clip", samples, rate, subtype, format=format)
        result = dialogue.understand(read_audio(tmp_path / "clip", raw_format))
        assert np.isfinite(list(result.confidence.values())).all()
        return result.slots

    return slots


@pytest.mark.parametrize(
    ("format", "subtype", "rate", "gains"),
    [
        ("WAV", "PCM_16", 44100, [1, 1]),
        ("WAV", "PCM_16", 44100, [0, 1]),
        ("WAV", "PCM_16", 48000, [1, -1]),
        ("WAV", "FLOAT", 16000, [1]),
        ("WAV", "PCM_24", 96000, [1]),
        ("FLAC", "PCM_16", 22050, [1]),
        ("OGG", "VORBIS", 32000, [1, 1]),
        ("MP3", "MPEG_LAYER_III", 44100, [1, 1]),
        ("NIST", "PCM_16", 16000, [1]),
        ("WAV", "ULAW", 8000, [1]),
        ("RAW", "ULAW", 8000, [1]),
    ],
)
def test_formats(slots, speak, format, subtype, rate, gains):
    samples = np.outer(soxr.resample(speak("to Chicago", "rms"), RATE, rate), gains)
    assert slots(samples, rate, format, subtype, "ulaw" if format == "RAW" else None) == {"city": "Chicago"}


MISTREATMENTS = {
    "very quiet": lambda samples: samples / 300,
    "clipped": lambda samples: np.clip(samples * 8, -1, 1),
    "offset": lambda samples: samples / 2 + 0.4,
    "padded with zeros": lambda samples: np.pad(samples, 3 * RATE),
}


@pytest.mark.parametrize("mistreatment", MISTREATMENTS)
def test_levels(slots, speak, mistreatment):
    assert slots(MISTREATMENTS[mistreatment](speak("to Chicago", "rms"))) == {"city": "Chicago"}
