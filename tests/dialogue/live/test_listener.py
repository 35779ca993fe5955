"""The rules of a turn, on bursts of a vowel-like sound and with the recognizer's verdicts given."""

import numpy as np
import pytest

from dialogue.live.listener import Listener
from dialogue.task.model import Listening
from dialogue.understanding.acts import Command, Inform, InformPartly, Unfinished
from dialogue.understanding.result import Understanding
from recognizer.audio.samples import RATE

COMPLETE = Understanding("understood", (Inform("day", "2025-06-20"),))
PARTIAL = Understanding("partial", (InformPartly("day", Unfinished("missing-day", {"month": "June"})),))
REJECTED = Understanding("rejected")
RULES = Listening(silence_s=4, complete_s=0.5, incomplete_s=1.2, longest_s=6)


def room(*bursts, noise=0.001, level=0.1, seconds=12):
    time = np.arange(seconds * RATE) / RATE
    sounding = sum(((start <= time) & (time < end) for start, end in bursts), np.zeros(len(time)))
    vowel = np.sin(2 * np.pi * 500 * time) * (0.55 + 0.45 * np.sin(2 * np.pi * 4 * time))
    return (level * vowel * sounding + np.random.default_rng(1).normal(0, noise, len(time))).astype(np.float32)


def hear(audio, *verdicts, rules=RULES, chunk=320, wanted=()):
    """The result, when it came, and when each decoding was made. The last verdict is repeated."""
    decodings = []

    def understand(samples):
        decodings.append(now)
        return verdicts[min(len(decodings), len(verdicts)) - 1]

    listener = Listener(understand, rules, wanted)
    for start in range(0, len(audio), chunk):
        now = (start + chunk) / RATE
        if result := listener.feed(audio[start : start + chunk]):
            return result, now, decodings, listener
    raise AssertionError("the turn never ended")


@pytest.mark.parametrize(("noise", "level"), [(0.001, 0.1), (0.00002, 0.002), (0.05, 0.5)])
def test_the_endpoint_follows_the_noise_level(noise, level):
    result, at, _, _ = hear(room((1, 2), noise=noise, level=level), COMPLETE)
    assert result == COMPLETE
    assert at == pytest.approx(2.5, abs=0.1)


@pytest.mark.parametrize(("verdict", "wait"), [(COMPLETE, 0.5), (PARTIAL, 1.2), (REJECTED, 1.2)])
def test_the_wait_depends_on_what_was_said_and_the_work_is_done_before_it_ends(verdict, wait):
    _, at, decodings, _ = hear(room((1, 2)), verdict)
    assert at == pytest.approx(2 + wait, abs=0.06)
    assert decodings == [pytest.approx(2.26, abs=0.06)]


@pytest.mark.parametrize(
    ("verdict", "wait"),
    [
        (COMPLETE, 1.2),
        (Understanding("understood", (Inform("city", "Boston", 0.9),)), 0.5),
        (Understanding("understood", (Inform("city", "Boston", 0.4),)), 1.2),
        (Understanding("understood", (Command("help", 0.9),)), 0.5),
    ],
)
def test_an_answer_is_complete_when_it_surely_has_what_was_asked_for(verdict, wait):
    assert hear(room((1, 2)), verdict, wanted=["city"])[1] == pytest.approx(2 + wait, abs=0.06)


def test_a_word_that_starts_just_before_the_endpoint_is_waited_for():
    assert hear(room((1, 2), (2.48, 3)), COMPLETE)[1] == pytest.approx(3.5, abs=0.06)


def test_a_pause_in_an_unfinished_answer_does_not_end_the_turn():
    result, at, _, listener = hear(room((1, 1.5), (2.4, 3)), PARTIAL, COMPLETE)
    assert result == COMPLETE
    assert at == pytest.approx(3.5, abs=0.06)
    assert len(listener.samples) / RATE == pytest.approx(0.5 + 2 + 0.26, abs=0.08)  # with the lead-in


def test_timeouts_are_the_subtasks():
    assert hear(room((1, 2)), COMPLETE, rules=Listening(complete_s=0.1))[1] == pytest.approx(2.1, abs=0.06)
    assert hear(room(), COMPLETE, rules=Listening(silence_s=2))[1] == 2
    babble = room(*((start, start + 0.3) for start in np.arange(1, 11, 0.5)))
    assert hear(babble, PARTIAL)[1] == pytest.approx(7, abs=0.06)


@pytest.mark.parametrize(
    "audio",
    [room(), room(noise=0.1), room(noise=0), room() + 0.3, np.concatenate([np.zeros(RATE, "f"), room(noise=0.02)])],
    ids=["quiet", "loud", "zeros", "offset", "zeros then noise"],
)
def test_steady_noise_is_silence(audio):
    result, at, decodings, _ = hear(audio, COMPLETE)
    assert (result.status, at, decodings) == ("silence", 4, [])


def test_a_click_is_not_heard_and_a_cough_does_not_take_the_turn():
    result, at, decodings, _ = hear(room((0.4, 0.42), (1, 1.2), (3, 4)), REJECTED, COMPLETE)
    assert (result, len(decodings)) == (COMPLETE, 2)
    assert at == pytest.approx(4.5, abs=0.06)
    assert hear(room((1, 1.2)), REJECTED)[:2] == (REJECTED, 4)


def test_speech_from_the_first_sample_is_kept():
    audio = room((0, 1))
    listener = hear(audio, COMPLETE)[3]
    assert np.array_equal(listener.samples[:RATE], audio[:RATE])


def test_a_fan_that_starts_is_learned():
    audio = room((1, 2), seconds=20) + np.concatenate([np.zeros(2 * RATE, "f"), room(noise=0.03, seconds=18)])
    assert hear(audio, COMPLETE, rules=Listening())[1] < 7


@pytest.mark.parametrize("chunk", [77, 4000, 12 * RATE])
def test_the_size_of_chunks_changes_nothing(chunk):
    audio = room((1, 2), (2.3, 3), (5, 6))
    assert np.array_equal(hear(audio, COMPLETE, chunk=chunk)[3].samples, hear(audio, COMPLETE)[3].samples)


def test_a_stream_that_stops_in_mid_word():
    listener = Listener(lambda samples: COMPLETE, RULES)
    assert listener.feed(room((1, 2), seconds=2)) is None
    assert listener.speaking
    assert listener.level > 0.3
    assert listener.finish() == COMPLETE
