"""The voice of the extra, which the recognizer was not trained on."""

import os
import sys
from datetime import date

import numpy as np
import pytest

from benchmarks.read_backs import missed_values
from dialogue import Dialogue, Say, Service
from dialogue.live import sound_cache
from dialogue.live.neural_voice import NeuralVoice
from dialogue.live.phrasing import pieces
from dialogue.live.voice import Voice
from recognizer.audio.samples import RATE, joined


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(sound_cache, "cache_dir", lambda: tmp_path)
    return tmp_path / "voice"


@pytest.fixture(scope="module")
def piper(voice_model):
    return NeuralVoice(voice_model)


def voice_of(piper, task, shared=True):
    voice = Voice("system", shared)
    voice.synthesizers = [piper]
    return voice.for_task(Service(task).script)


@pytest.fixture
def asked(piper, monkeypatch):
    """The texts that go to Piper, which is not run."""
    texts = []
    monkeypatch.setattr(piper, "warm_up", lambda: None)
    monkeypatch.setattr(
        piper, "_answer", lambda request: texts.append(request.decode()) or np.full(900, 0.5, np.float32)
    )
    return texts


def test_it_is_preferred_and_any_model_gets_the_same(voice_model, monkeypatch):
    monkeypatch.delenv("PHRASEWISE_VOICE")
    assert all(isinstance(Voice(name).synthesizers[0], NeuralVoice) for name in (None, "piper", str(voice_model)))


def test_one_process_speaks_at_a_lower_priority_and_is_replaced(piper):
    assert len(piper.speak("Hello there.")) > RATE / 3
    first = piper._running._process
    assert len(piper.speak("And again.")) and piper._running._process is first
    assert sys.platform == "win32" or os.getpriority(os.PRIO_PROCESS, first.pid) == min(os.nice(0) + 10, 19)
    first.kill()
    assert len(piper.speak("Still here.")) and piper._running._process is not first


def test_a_warm_cache_needs_no_synthesis_and_keeps_nothing_of_a_callers(piper, asked, cache):
    voice_of(piper, "car").fill_cache()
    kept, call, voice = sorted(cache.iterdir()), Dialogue(Service("car"), db=":memory:"), voice_of(piper, "car")
    asked.clear()
    turns = ["Boston", "same place", "tomorrow", "10:30 am", "in a week", "noon", "SUV", "W U X I", "4 2 1 7 7", "yes"]
    for actions in [call.start(), *map(call.text, turns)]:
        list(voice.sounds([action for action in actions if isinstance(action, Say)]))
    assert asked == []
    list(voice.sounds([Say("Did you say 12 Maple Street? OK, Dana Wu. OK, 73 dollars.", "confirm")]))
    assert len(asked) == 3 and sorted(cache.iterdir()) == kept


def test_the_tasks_pronunciations_are_spoken_and_no_callers_markup_is(piper, asked):
    list(voice_of(piper, "pizza", shared=False).sounds([Say("One margherita [[please]].", "echo")]))
    assert asked[0].count("[[") == 1 and "margherita" not in asked[0] and "please" in asked[0]


def test_the_cache_is_bounded_and_plays_nothing_damaged(cache, monkeypatch):
    monkeypatch.setattr(sound_cache, "MOST_BYTES", 20_000)
    disk = sound_cache.SoundCache()
    for number in range(50):
        disk.put(str(number), np.full(1000, 0.5, np.float32))
    assert sum(path.stat().st_size for path in cache.iterdir()) < 22_100 and len(disk.get("49")) == 1000
    for path in cache.iterdir():
        path.write_bytes(path.read_bytes()[2:])
    assert disk.get("49") is None


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("It is 6 1 7 5 5 5 0 1 4 2.", "It is 6 1 7, 5 5 5, 0 1 4 2."),
        ("Account 1 2 3 4 5 6 7 8?", "Account 1 2 3 4, 5 6 7 8?"),
        ("For M O R G A N, at 4:30 PM.", "For M O R, G A N, at 4:30 PM."),
        ("A table for 2 at 7 o'clock.", "A table for 2 at 7 o'clock."),
    ],
)
def test_characters_are_spoken_in_groups(text, spoken):
    assert pieces(text) == [spoken]


READ_BACKS = {  # a call up to its read-back
    "car": "San Francisco / June 20th / 9:30 am / Denver / July 2nd / 4:15 pm / minivan / M O R G A N"
    " / 4 2 1 7 9 0 3 5",
    "clinic": "book / KX4217 / blood test / June 17th / 9:30 am",
    "bank": "pay / 40881562 / 9035 / credit card / $125.50 / June 20th",
    "pizza": "two large Hawaiian pizzas with olives / that's all / pick up / 617 555 0142",
}


@pytest.mark.parametrize("kind", ["figures", "words"])
@pytest.mark.parametrize("shared", [False, True], ids=["talk", "serve"])
@pytest.mark.parametrize("task", READ_BACKS)
def test_our_own_recognizer_gets_the_values_of_a_read_back_by_telephone(piper, task, shared, kind):
    call = Dialogue(service := Service(task), date(2025, 6, 11), ":memory:")
    *actions, listen = [call.start(), *map(call.text, READ_BACKS[task].split(" / "))][-1]
    (read_back,) = (action for action in actions if isinstance(action, Say) and action.key == "read-back")
    assert "Here is what I have" not in read_back.text
    sound = joined(list(voice_of(piper, task, shared).sounds([read_back])))
    told = {slot: value for slot, value in listen.slots.items() if slot != "reason"}
    missed = missed_values(service.task, sound, told)
    assert [each for each in missed if (service.task.slots[each[0]].type == "list") == (kind == "words")] == []
