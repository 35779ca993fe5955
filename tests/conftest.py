"""Fixtures for all tests. Those that need field data or a system package skip without it."""

import functools
import os
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from hypothesis import HealthCheck, settings
from llvmlite.binding import get_host_cpu_features

from recognizer.base.cache import cache_dir

for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(name, "1")
# Compiled kernels stay where they are, whatever a test does to the home folder: compiling them again is slow.
os.environ["PHRASEWISE_CACHE"] = str(cache_dir())
os.environ["PHRASEWISE_VOICE"] = "system"  # whether or not the extra is installed; its own tests name it
os.environ["HF_HUB_OFFLINE"] = "1"  # no test fetches a voice, except from a server of its own

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    misheard = yaml.safe_load(Path(__file__).with_name("misheard.yaml").read_text(encoding="utf-8"))
    with_avx512 = misheard.pop("only with AVX-512")
    misheard |= with_avx512 if get_host_cpu_features().get("avx512f") else {}
    for item in items:
        if item.name in misheard:
            item.add_marker(
                pytest.mark.xfail(reason=misheard[item.name], raises=(AssertionError, KeyError), strict=True)
            )


@pytest.fixture(autouse=True)
def data_home(tmp_path_factory, monkeypatch):
    """An empty home and data folder, so that no test sees or changes the user's saved forms and history."""
    home = tmp_path_factory.mktemp("home")
    for name in ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "XDG_DATA_HOME", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(home))
    return home


@pytest.fixture(scope="session")
def corpora():
    """The folder of real recordings and their manifests."""
    folder = os.environ.get("CORPORA")
    if not (folder and Path(folder).is_dir()):
        pytest.skip("no field data: set CORPORA to its folder")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def speak(tmp_path_factory):
    """`speak(text, voice="slt")`: synthetic speech from flite, as float32 samples at 16 kHz."""
    if not shutil.which("flite"):
        pytest.skip("flite is not installed")
    import soundfile
    import soxr

    path = tmp_path_factory.mktemp("speech") / "clip.wav"

    @functools.cache
    def synthesize(text, voice):
        subprocess.run(["flite", "-voice", voice, "-t", text, "-o", path], check=True)
        samples, rate = soundfile.read(path, dtype="float32")
        return samples if rate == 16000 else soxr.resample(samples, rate, 16000)

    return lambda text, voice="slt": synthesize(text, voice).copy()


@pytest.fixture(scope="session")
def voice_model():
    """The file of the default neural voice. Its speech is synthetic."""
    from dialogue.live.neural_voice import has_piper
    from dialogue.live.voice_files import DEFAULT_VOICE, local_voice

    if not (has_piper() and (model := local_voice(DEFAULT_VOICE))):
        pytest.skip("no neural voice: install the extra `voice`, and run `phrasewise voice`")
    return model


@pytest.fixture(scope="session")
def tones():
    """`tones(keys)`: what a keypad sounds like, at 16 kHz. `detune` multiplies the frequencies."""
    import numpy as np

    def sound(keys, tone_s=0.08, gap_s=0.08, detune=1.0, level=0.1):
        time, parts = np.arange(round(16000 * tone_s)) / 16000, []
        for row, column in (divmod("123A456B789C*0#D".index(key), 4) for key in keys):
            pair = (697, 770, 852, 941)[row], (1209, 1336, 1477, 1633)[column]
            parts += [
                sum(level * np.sin(2 * np.pi * hz * detune * time) for hz in pair),
                np.zeros(round(16000 * gap_s)),
            ]
        return np.concatenate(parts).astype(np.float32)

    return sound
