import numpy as np
import pocketsphinx
import pytest
import soxr

from recognizer.acoustics.gaussian.activity import find_activity
from recognizer.acoustics.gaussian.channel import is_narrow
from recognizer.acoustics.gaussian.features import FrontEnd, power_spectra, streams


def noise(seconds, level, seed=0):
    return np.random.default_rng(seed).normal(0, level, int(16000 * seconds)).astype(np.float32)


def activity_of(*parts):
    return find_activity(power_spectra(np.concatenate(parts)) @ FrontEnd().filters())


@pytest.mark.parametrize("named", [{"transform": "dct"}, {}])
def test_cepstra_are_those_of_pocketsphinx(tmp_path, named):
    front_end = FrontEnd.from_parameters({"lowerf": "130", "upperf": "6800", "nfilt": "25", "lifter": "22"} | named)
    samples = (np.convolve(noise(1, 3000), [1, 0.8, 0.3], "same") * np.linspace(0.1, 1, 16000)).astype(np.int16)
    oracle = pocketsphinx.Decoder(lm=None, mfclogdir=str(tmp_path), loglevel="FATAL")
    oracle.config["remove_noise"] = False
    oracle.config["transform"] = named.get("transform", "legacy")
    oracle.reinit_feat()
    oracle.set_align_text("no")
    oracle.start_utt()
    oracle.process_raw(samples.tobytes(), full_utt=True)
    oracle.end_utt()
    theirs = np.fromfile(next(tmp_path.iterdir()), ">f4", offset=4).reshape(-1, 13)
    ours = np.log(power_spectra(samples / np.float32(32768)) @ front_end.filters()) @ front_end.cosines
    assert ours == pytest.approx(theirs[: len(ours)], abs=0.05)


def test_differences_of_a_parabola():
    t = np.arange(20.0)
    plain, first, second = streams(t[:, None] ** 2)[:, 3:-3, 0]
    assert (plain, first, second) == (pytest.approx(t[3:-3] ** 2), pytest.approx(8 * t[3:-3]), pytest.approx(16))


def test_only_the_sound_and_a_margin_are_kept():
    kept, speech = activity_of(noise(2, 1e-3), noise(0.5, 0.1), noise(2, 1e-3))
    assert np.flatnonzero(speech)[[0, -1]] == pytest.approx([200, 250], abs=3)
    assert np.flatnonzero(kept)[[0, -1]] == pytest.approx([180, 270], abs=3)


@pytest.mark.parametrize("samples", [noise(2, 0.1), noise(2, 0), noise(0.01, 0.1), noise(0, 0)])
def test_steady_or_empty_audio_has_no_activity(samples):
    assert activity_of(samples) is None


def test_digital_zeros_do_not_make_room_noise_stand_out():
    assert activity_of(noise(1, 0), noise(2, 0.01), noise(1, 0)) is None


def test_a_telephone_is_known_by_its_spectrum():
    wide = noise(1, 0.1)
    narrow = soxr.resample(soxr.resample(wide, 16000, 8000), 8000, 16000)
    assert [is_narrow(power_spectra(x).mean(axis=0)) for x in (wide, narrow)] == [False, True]
