import json
from datetime import date

import numpy as np
import pytest
import soxr

from dialogue import Dialogue, Service
from dialogue.live.keypad import Keypad
from dialogue.live.tones import ToneDetector
from recognizer.audio.files import read_audio

ALL = "1234567890*#ABCD1100"


def keys_in(sound, chunk=317):
    detector = ToneDetector()
    return "".join(detector.feed(sound[at : at + chunk])[0] for at in range(0, len(sound), chunk))


def quiet(seconds):
    return np.zeros(round(16000 * seconds), np.float32)


@pytest.fixture(scope="module")
def bank():
    return Service("bank")


@pytest.mark.parametrize(
    "shape",
    [{}, {"tone_s": 0.045, "gap_s": 0.045}, {"tone_s": 1}, {"detune": 1.015}, {"detune": 0.985}, {"level": 0.01}],
)
def test_tones_through_a_noisy_telephone(tones, shape):
    sound = soxr.resample(soxr.resample(tones(ALL, **shape), 16000, 8000), 8000, 16000)
    noise = np.random.default_rng(0).normal(0, 0.1 * shape.get("level", 0.1), len(sound)).astype(np.float32)
    assert keys_in(sound + noise) == ALL


def test_a_blip_and_a_chord_are_no_keys(tones):
    assert (
        keys_in(tones("5", tone_s=0.015)) == keys_in(tones("1") + tones("9")) == keys_in(tones("5", detune=1.05)) == ""
    )


def test_real_speech_presses_no_key(corpora):
    for manifest in (
        corpora / "words" / "words.jsonl",
        corpora / "census" / "census.jsonl",
        corpora / "chatter" / "chatter.jsonl",
    ):
        clips = {json.loads(line)["audio"] for line in manifest.read_text().splitlines()}
        assert [clip for clip in sorted(clips) if ToneDetector().feed(read_audio(manifest.parent / clip))[0]] == []


def test_an_entry_ends_at_the_hash_at_its_length_or_after_a_pause(tones):
    for keys, length, pause_s, entry in [
        ("42#", None, 0, "42#"),
        ("4217", 4, 0, "4217"),
        ("42", 4, 1, None),
        ("42", 4, 3, "42"),
    ]:
        keypad = Keypad()
        keypad.hear(tones(keys))
        keypad.hear(quiet(pause_s))
        assert keypad.entry(length) == entry


@pytest.mark.parametrize("extra", ["#", "1"])
def test_a_key_too_many_does_not_answer_the_next_question(tones, extra):
    keypad = Keypad()
    keypad.hear(tones("4217"))
    assert keypad.entry(4) == "4217"
    keypad.hear(tones(extra))
    assert keypad.entry(1) is None
    keypad.hear(quiet(2))
    keypad.hear(tones("2"))
    assert keypad.entry(1) == "2"


def test_a_key_that_comes_both_as_a_tone_and_as_an_event_counts_once(tones):
    keypad = Keypad()
    for key in "4417#":
        keypad.hear(tones(key))
        keypad.press(key)
    assert keypad.entry(None) == "4417#"


def test_a_whole_call_by_tones_in_a_stream_by_events_and_by_clips(bank, tones):
    entries = ["1", "12345678", "4217", "2", "42*6#", "0613#", "1"]
    takers = [
        lambda call, keys: [a for part in np.array_split(np.pad(tones(keys), 24000), 60) for a in call.audio(part)],
        lambda call, keys: [a for key in keys for a in call.press(key)],
        lambda call, keys: call.clip(tones(keys)),
    ]
    for take in takers:
        call = Dialogue(bank, date(2025, 6, 11))
        *_, end = [take(call, keys) for keys in entries][-1]
        assert (end.status, end.slots["amount"], end.slots["day"], end.slots["pin"]) == (
            "complete",
            "42.60",
            "2025-06-13",
            "4217",
        )


@pytest.mark.parametrize("keypad", [True, False])
def test_the_keypad_is_offered_after_two_misses(bank, keypad):
    call = Dialogue(bank, keypad=keypad)
    first, second = (" ".join(getattr(action, "text", "") for action in call.text("")) for _ in range(2))
    assert "press" not in first
    assert ("press 1 for payment, 2 for lost card, 3 for opening hours or 4 for card renewal" in second) == keypad
