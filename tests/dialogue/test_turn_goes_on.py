"""A caller who speaks again before the next question has been played is heard whole. The speech is synthetic."""

from datetime import date

import numpy as np
import pytest

from benchmarks.pauses import TASK, heard_on_a_line
from dialogue import Dialogue, End, Say, Service
from recognizer.audio.endpoint import STEP_SAMPLES, Endpointer
from recognizer.audio.samples import RATE

TIME = "{type: time, hours: 08:00-18:00}"
CUT = [
    (TIME, "at ten", "fifteen", "10:15"),
    ("{type: money}", "forty dollars", "and fifty cents", "40.50"),
    ("{type: duration}", "one hour", "thirty minutes", "PT1H30M"),
    ("{type: date}", "June twentieth", "twenty twenty six", "2026-06-20"),
    ("{type: digits}", "four one seven", "twenty nine", "41729"),
    ("{type: spelling}", "P E T E R", "S O N", "PETERSON"),
    ("{type: spelling}", "M O R", "G A N", "MORGAN"),
    ("{type: name}", "Susan", "Miller", "Susan Miller"),
]


@pytest.fixture
def started(tmp_path):
    def start(slot, **options):
        (tmp_path / "task.yaml").write_text(TASK.format(slot=slot))
        call = Dialogue(Service(tmp_path), date(2025, 6, 11), ":memory:", **options)
        call.start()
        return call

    return start


def with_interruptions(call, take, *turns):
    actions = []
    for turn in turns:
        call.interrupted([action for action in actions if isinstance(action, Say)])
        actions = take(turn)
    return actions


def values(actions):
    return {**actions[-1].slots, **actions[-1].doubtful}


@pytest.mark.parametrize(("slot", "first", "second", "value"), CUT)
def test_typed_after_an_interruption(started, slot, first, second, value):
    call = started(slot)
    assert values(with_interruptions(call, call.text, first, second)) == {"answer": value}


@pytest.mark.parametrize(("slot", "first", "second", "value"), CUT)
def test_spoken_after_an_interruption(started, speak, slot, first, second, value):
    call = started(slot)
    assert values(with_interruptions(call, call.clip, speak(first, "rms"), speak(second, "rms"))) == {"answer": value}


@pytest.mark.parametrize("pause_s", [0.8, 1.5])
@pytest.mark.parametrize(("slot", "first", "second", "value"), CUT)
def test_on_a_line(started, speak, slot, first, second, value, pause_s):
    assert values(heard_on_a_line(started(slot), [speak(first, "rms"), speak(second, "rms")], pause_s)) == {
        "answer": value
    }


def test_a_first_word_that_means_nothing_alone_is_kept(started, speak):
    actions = heard_on_a_line(started("{type: duration}"), [speak("forty", "rms"), speak("five minutes", "rms")], 1.4)
    assert values(actions) == {"answer": "PT45M"}


def test_a_turn_may_go_on_twice(started):
    call = started("{type: money}")
    assert values(with_interruptions(call, call.text, "two hundred", "forty dollars", "and ten cents")) == {
        "answer": "240.10"
    }


@pytest.mark.parametrize(
    ("slot", "first", "value"),
    [
        ("{type: digits, length: 3}", "4 1 7", "417"),
        ("{values: [Boston]}", "Boston", "Boston"),
        ("{type: number}", "3", "3"),
    ],
)
def test_an_early_answer_to_the_next_question_is_still_one(started, slot, first, value):
    call = started(slot)
    assert values(with_interruptions(call, call.text, first, "two")) == {"answer": value, "guests": "2"}


def test_an_answer_after_the_question_is_a_turn_of_its_own(started):
    call = started(TIME)
    call.text("at ten")
    assert call.text("fifteen")[-1].slots == {"answer": "10:00", "guests": "15"}


def test_stepping_back_undoes_no_strike(started):
    asked = []

    def check(slot, form):
        asked.append(form[slot])
        return "That is not right."

    call = started("{type: digits, secret: true}", hooks={"check": check})
    assert with_interruptions(call, call.text, "417", "2", "9")[-1].status == "gave-up"
    assert asked == ["417", "4172", "41729"]


def test_stepping_back_undoes_no_objection(started):
    objections = iter(["We are full then."])
    call = started(TIME, hooks={"check": lambda slot, form: next(objections, None)})
    assert not with_interruptions(call, call.text, "at ten", "please")[-1].slots


@pytest.mark.parametrize("pause_s", [0.3, 0.5, 0.7, 0.9])
def test_the_last_yes_waits_for_a_second_of_silence(speak, pause_s):
    call = Dialogue(Service("bank", hooks="sample"), date(2025, 6, 11), ":memory:")
    for turn in ("pay a bill", "12345678", "4217", "water", "fifty dollars", "Monday"):
        call.text(turn)
    actions = heard_on_a_line(call, [speak("yes", "rms"), speak("but make it Friday", "rms")], pause_s)
    assert not isinstance(actions[-1], End) and values(actions)["day"] == "2025-06-13"


@pytest.mark.parametrize("word", ["yes", "Dallas", "six"])
def test_a_last_s_is_part_of_the_speech(speak, word):
    sound = np.trim_zeros(np.where(abs(speak(word, "slt")) > 0.003, speak(word, "slt"), 0))
    air = np.pad(sound, RATE) + np.random.default_rng(0).normal(0, 0.0002, len(sound) + 2 * RATE)
    endpointer = Endpointer()
    list(endpointer.steps(air[: len(air) // STEP_SAMPLES * STEP_SAMPLES].astype("f4").reshape(-1, STEP_SAMPLES)))
    assert endpointer.offset_s == pytest.approx(1 + len(sound) / RATE, abs=0.08)
