import numpy as np
import pytest

from dialogue.shipped import TASKS
from recognizer.audio import dtln
from recognizer.audio.denoise import suppress_noise
from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE


@pytest.fixture(scope="module")
def speech():
    return np.pad(read_audio(max(TASKS.glob("car/sample/*.ogg"), key=lambda clip: clip.stat().st_size)), RATE // 2)


@pytest.fixture(scope="module")
def noisy(speech):
    return speech + hiss(len(speech), speech.std() / 2)


def hiss(length, level):
    return np.random.default_rng(0).normal(0, level, length).astype(np.float32)


def snr_db(heard, speech):
    return 10 * np.log10(speech.var() / (heard - speech).var())


def test_noise_falls_and_the_speech_keeps_its_level_and_times(speech, noisy):
    for cleaned, least_gain_db in zip(suppress_noise(noisy), (5, 4), strict=True):
        assert cleaned.dtype == np.float32
        assert snr_db(cleaned, speech) > snr_db(noisy, speech) + least_gain_db


def test_clean_speech_is_returned_as_it_is(speech):
    for samples in (speech, speech + hiss(len(speech), speech.std() / 300)):
        assert [version is samples for version in suppress_noise(samples)] == [True]


@pytest.mark.parametrize("samples", [hiss(0, 1), hiss(300, 0.1), hiss(RATE, 0), hiss(RATE, 0.1), hiss(RATE, 0) + 0.5])
def test_audio_with_no_speech_is_returned_as_it_is(samples):
    assert [version is samples for version in suppress_noise(samples)] == [True]


def test_level_and_offset_do_not_matter(noisy):
    np.testing.assert_allclose(1000 * suppress_noise(noisy / 1000 + 0.001)[0], suppress_noise(noisy)[0], atol=2e-3)


def test_digital_zeros_do_not_hide_the_noise(speech, noisy):
    cleaned = suppress_noise(np.pad(noisy, 2 * RATE))[0][2 * RATE : -2 * RATE]
    assert snr_db(cleaned, speech) > snr_db(noisy, speech) + 4


def test_nothing_carries_over_from_one_utterance_to_the_next(noisy):
    before = noisy.copy()
    first = suppress_noise(noisy)
    suppress_noise(noisy[::-1])
    np.testing.assert_array_equal(suppress_noise(noisy), first)
    np.testing.assert_array_equal(noisy, before)


def test_blocks_leave_no_seams(noisy, monkeypatch):
    whole = dtln.enhance(noisy)
    monkeypatch.setattr(dtln, "BLOCK_FRAMES", 7)
    np.testing.assert_allclose(dtln.enhance(noisy), whole, atol=1e-4)
