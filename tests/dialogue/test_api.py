import importlib
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
import soxr

import dialogue
from dialogue import Dialogue, Heard, PhrasewiseError, Service
from dialogue.understanding import form_understander
from recognizer import pipeline
from recognizer.search import one_pass

ROOT = Path(dialogue.__file__).parent.parent
CITIES = ["Boston", "Denver", "Chicago", "Seattle"]


@pytest.fixture(scope="module")
def car():
    return Service("car")


def started(service):
    call = Dialogue(service)
    call.start()
    return call


def test_importing_the_package_loads_nothing_and_typing_loads_no_kernels():
    code = (
        "import sys, dialogue; assert 'dialogue.api' not in sys.modules;"
        "dialogue.Dialogue(dialogue.Service('car')).text('Boston'); assert 'numba' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_the_manuals_example_runs(capsys, monkeypatch):
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python-api.md").read_text("utf-8"), re.DOTALL)
    monkeypatch.setitem(sys.modules, "phrasewise", importlib.import_module("dialogue.phrasewise"))  # as installed
    exec(example[1], {})
    assert "Your confirmation code is" in capsys.readouterr().out


def test_the_manuals_example_of_several_requests_runs(capsys, monkeypatch):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python-api.md").read_text("utf-8"), re.DOTALL)
    monkeypatch.setitem(sys.modules, "phrasewise", importlib.import_module("dialogue.phrasewise"))  # as installed
    exec(examples[1], {})
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == ["cancellation", "booking"]


@pytest.mark.parametrize("rate", [8000, 44100])
def test_a_stream_of_bytes_at_any_rate_is_one_turn(car, speak, rate):
    sound = soxr.resample(np.pad(speak("from Chicago"), (8000, 32000)), 16000, rate)
    stream, call = (sound * 32767).astype("<i2").tobytes(), started(car)
    replies = [call.audio(stream[at : at + 2000], rate) for at in range(0, len(stream), 2000)]
    (reply,) = filter(None, replies)
    assert isinstance(reply[0], Heard)
    assert reply[0].understanding.slots == {"pickup_location": "Chicago"}


def test_a_quiet_stream_is_silence(car):
    assert started(car).audio(np.zeros((48000 * 8, 2), np.int16), 48000)[1].key == "silence"


@pytest.mark.parametrize(("audio", "rate"), [("clip.wav", 16000), (b"odd", 16000), ([0.0], 0), ([[[0.0]]], 16000)])
def test_what_is_not_audio_is_refused(car, audio, rate):
    with pytest.raises(PhrasewiseError):
        started(car).clip(audio, rate)


def test_dialogues_in_many_threads_hear_what_they_would_alone(speak):
    clips = [speak(f"from {city}") for city in CITIES] * 2
    service = Service("car")

    def hear(clip):
        return started(service).clip(clip)[0].understanding

    with ThreadPoolExecutor(len(clips)) as pool:
        together = list(pool.map(hear, clips))
    assert together == [hear(clip) for clip in clips]
    assert [heard.slots["pickup_location"] for heard in together] == CITIES * 2


def test_a_list_is_replaced_while_a_dialogue_runs(speak):
    service = Service("car")
    call = started(service)
    call.text("Boston")
    service.set_values("car_type", {"hovercraft": ["air cushion"], "tractor": []})
    assert call.text("a compact")[-1].slots == {"pickup_location": "Boston"}
    assert call.understand(speak("a hovercraft")).slots == {"car_type": "hovercraft"}
    assert call.text("air cushion")[-1].slots == {"pickup_location": "Boston", "car_type": "hovercraft"}


def test_today_may_be_a_datetime_but_not_text():
    service = Service("car")
    actions = Dialogue(service, datetime(2025, 6, 11, 9, 30)).text("Boston tomorrow")
    assert actions[-1].slots["pickup_date"] == "2025-06-12"
    with pytest.raises(PhrasewiseError, match="must be a date"):
        Dialogue(service, "2025-06-11")


def test_a_value_may_have_none_for_its_aliases():
    service = Service("car")
    service.set_values("car_type", {"scooter": None, "bike": ["bicycle"]})
    assert Dialogue(service).text("a scooter")[-1].slots == {"car_type": "scooter"}


def test_the_installed_name_gives_the_same_objects():
    phrasewise = pytest.importorskip("phrasewise", reason="the project is not installed")
    assert {name: getattr(phrasewise, name) for name in phrasewise.__all__} == {
        name: getattr(dialogue, name) for name in dialogue.__all__
    }


def test_first_turns_at_once_load_the_model_once_and_search_side_by_side(speak, monkeypatch):
    loads, load, search, all_in = [], pipeline.load_model, one_pass.search, threading.Barrier(4, timeout=120)
    monkeypatch.setattr(form_understander, "_recognizers", {})
    monkeypatch.setattr(pipeline, "load_model", lambda path: loads.append(path) or load(path))
    monkeypatch.setattr(one_pass, "search", lambda *arguments: (all_in.wait(), search(*arguments))[1])
    service, clip = Service("car"), speak("from Denver")
    with ThreadPoolExecutor(4) as pool:
        heard = list(pool.map(lambda _: started(service).clip(clip)[0].understanding.slots, range(4)))
    assert (heard, loads) == ([{"pickup_location": "Denver"}] * 4, [None])
