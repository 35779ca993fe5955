"""A telephone line whose network stalls, so that the echo comes later from then on. The speech is synthetic."""

import numpy as np
import pytest

from dialogue.live.copies import best_copy
from dialogue.live.echo import EchoGate
from recognizer.audio.samples import RATE

PROMPT = "Boston, Denver, or somewhere else? Most of our callers go to Chicago."


def echo_of(prompt, stall_at_s, stall_s):
    echo = np.pad(0.2 * prompt, (RATE // 10, 2 * RATE))
    echo = np.insert(echo, round(stall_at_s * RATE), np.zeros(round(stall_s * RATE)))
    return echo + np.random.default_rng(0).normal(0, 0.0002, len(echo)).astype(np.float32)


def gated(prompt, heard):
    gate = EchoGate(prompt, barge_in=True)
    return np.concatenate([gate.filter(heard[at : at + RATE // 5]) for at in range(0, len(heard), RATE // 5)])


@pytest.mark.parametrize("stall_s", [0.15, 0.33, 0.6])
@pytest.mark.parametrize("stall_at_s", [0.35, 0.6, 1.2, 2.1, 3.4])
def test_an_echo_that_moves_is_no_answer(dialogue, speak, stall_at_s, stall_s):
    heard = echo_of(speak(PROMPT), stall_at_s, stall_s)
    passed = gated(speak(PROMPT), heard)
    assert np.square(passed).sum() < 0.01 * np.square(heard).sum()
    assert dialogue.understand(passed).slots == {}


@pytest.mark.parametrize("gain", [1, 3])
@pytest.mark.parametrize("at_s", [1.5, 2.5, 3.5])
@pytest.mark.parametrize("city", ["Boston", "Denver", "Chicago"])
def test_a_caller_who_says_a_word_of_the_prompt_over_a_moved_echo_is_heard(request, dialogue, speak, city, at_s, gain):
    if (city, at_s, gain) in {("Boston", 2.5, 1), ("Chicago", 3.5, 1)}:
        request.applymarker(pytest.mark.xfail(reason="only 7 dB above the echo, and silenced with it", strict=True))
    heard, word = echo_of(speak(PROMPT), 0.6, 0.33), gain * speak(city, "rms")
    heard[round(at_s * RATE) :][: len(word)] += word
    assert dialogue.understand(gated(speak(PROMPT), heard)).slots == {"city": city}


@pytest.mark.parametrize("voice", ["rms", "slt"])
@pytest.mark.parametrize("answer", ["right", "yes that's right"])
def test_an_answer_that_sounds_like_the_question_is_kept_whole_after_a_moved_echo(speak, answer, voice):
    prompt, words = speak("Seattle. Right?", voice), speak(answer, voice)
    heard, at = echo_of(prompt, 0.6, 0.15), len(prompt) + RATE // 10
    heard[at:][: len(words)] += words
    kept = gated(prompt, heard)[at:][: len(words)] != 0
    assert np.square(words[kept]).sum() > 0.97 * np.square(words).sum()


@pytest.mark.parametrize("gain", [1, 0.01, -0.3])
def test_a_copy_is_found_at_any_level_and_either_way_up(speak, gain):
    assert best_copy(gain * speak(PROMPT)[4321:][: 3 * RATE // 10], speak(PROMPT)) == (pytest.approx(1, abs=0.01), 4321)


def test_the_same_word_in_another_voice_is_no_copy(speak):
    assert best_copy(speak(PROMPT, "rms")[RATE // 5 : RATE // 2], speak(PROMPT)).share < 0.5
