"""Clear answers are taken with no question. They are synthetic, in the neural voice and over a telephone's band."""

from datetime import date

import numpy as np
import pytest
import soxr

from dialogue import Dialogue, End, Service
from recognizer.interface.settings import Settings

CITIES = "Minneapolis, Seattle, Denver, Chicago, Atlanta, Portland, San Diego, Philadelphia, Houston, Baltimore"
TASK = """
slots:
  city: {values: [%s]}
  day: {type: date}
subtasks:
  city: {prompt: Which city?, phrases: ["[to] {city}"]}
  day: {prompt: On what day?, phrases: ["[on] {day}"]}
"""


@pytest.fixture(scope="module")
def by_telephone(voice_model):
    from piper import PiperVoice, SynthesisConfig

    voice, steady = PiperVoice.load(voice_model), SynthesisConfig(noise_scale=0.0, noise_w_scale=0.0)

    def speak(text):
        sound = np.concatenate([chunk.audio_float_array for chunk in voice.synthesize(text, steady)])
        return np.pad(soxr.resample(0.5 * sound, voice.config.sample_rate, 8000), 2400)

    return speak


@pytest.fixture(scope="module")
def service_with(tmp_path_factory):
    def load(cities):
        (path := tmp_path_factory.mktemp("task") / "task.yaml").write_text(TASK % cities, encoding="utf-8")
        return Service(path)

    return load


@pytest.fixture(scope="module")
def service(service_with):
    return service_with(CITIES)


def call_to(service, *turns):
    call = Dialogue(service, date(2025, 6, 11), ":memory:")
    call.start()
    for turn in turns:
        call.text(turn)
    return call


@pytest.mark.parametrize("sentence", ["{}.", "{}, please.", "I'm going to {}."])
@pytest.mark.parametrize("city", CITIES.split(", "))
def test_a_plain_answer_from_a_list_of_ten_is_taken(service, by_telephone, city, sentence):
    assert call_to(service).clip(by_telephone(sentence.format(city)), 8000)[-1].slots == {"city": city}


@pytest.mark.parametrize("city", ["Indianapolis", "Dallas", "San Antonio", "Boston", "Oakland"])
def test_a_city_that_is_not_on_the_list_is_not_taken_for_another(service, by_telephone, city):
    assert call_to(service).clip(by_telephone(f"{city}, please."), 8000)[-1].slots == {}


def test_a_value_that_the_form_holds_gains_by_being_said_again(service, by_telephone):
    sound = by_telephone("To Denver on Friday.")

    def confidence(city):
        context, always_transcribed = call_to(service, city).context, Settings(transcribe_below=2)
        recognition = service.understander.audio(
            soxr.resample(sound, 8000, 16000), context, always_transcribed
        ).recognition
        return next(heard.confidence for heard in recognition.hypotheses[0].heard if heard.words[-1] == "denver")

    assert confidence("Denver") > confidence("Seattle")


@pytest.mark.parametrize("yes", ["Yes.", "Yes please.", "Yes, that's right."])
def test_a_plain_yes_saves_the_form(service, by_telephone, yes):
    last = call_to(service, "Denver", "Friday").clip(by_telephone(yes), 8000)[-1]
    assert isinstance(last, End)
    assert last.code


PAYEES = """
slots:
  payee: {values: [Abhinav, Amy, Bob, Jerry, Maria, Peter, Rachel, Raghav, Sanuj, Srinivas, Tom, Xiaoxue]}
  day: {type: date}
subtasks:
  payee: {prompt: "Who is it for?", phrases: ["[to] {payee}"]}
  day: {prompt: "On what day?", phrases: ["[on] {day}"]}
"""


@pytest.fixture(scope="module")
def payees(tmp_path_factory):
    (path := tmp_path_factory.mktemp("task") / "task.yaml").write_text(PAYEES, encoding="utf-8")
    return Service(path)


@pytest.mark.parametrize("sentence", ["{}.", "The money is going to {}."])
@pytest.mark.parametrize("name", ["Xiaoxue", "Srinivas", "Raghav"])
def test_a_name_that_is_said_otherwise_than_we_guess_is_found(payees, by_telephone, name, sentence):
    last = call_to(payees).clip(by_telephone(sentence.format(name)), 8000)[-1]
    assert {**last.doubtful, **last.slots} == {"payee": name}


@pytest.mark.parametrize(
    "sentence", ["Send it to Kevin.", "It's for Christopher.", "I don't know yet.", "Let me look it up."]
)
def test_no_listed_name_is_made_of_other_words(payees, by_telephone, sentence):
    last = call_to(payees).clip(by_telephone(sentence), 8000)[-1]
    assert (last.slots, last.doubtful) == ({}, {})
