"""Whole turns of the car task, typed and spoken by a synthetic voice."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from dialogue.task.loader import load_task
from dialogue.understanding.acts import Deny, Reopen
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander

WEDNESDAY = date(2025, 6, 11)
FORM = {
    "pickup_location": "Boston",
    "pickup_date": "2025-06-20",
    "pickup_time": "10:00",
    "dropoff_location": "Denver",
    "dropoff_date": "2025-06-25",
}
RETURN_QUESTION = Context("dropoff_location", WEDNESDAY, in_dialogue=True, filled=dict(list(FORM.items())[:3]))
READ_BACK = Context(None, WEDNESDAY, in_dialogue=True, confirming=True, filled=FORM)


@pytest.fixture(scope="module")
def car():
    return Understander(load_task("car"))


@pytest.fixture(params=["typed", "spoken"])
def hear(request, car):
    if request.param == "typed":
        return car.text
    speak = request.getfixturevalue("speak")
    return lambda text, context: car.audio(speak(text), context)


def at(subtask, **state):
    return Context(subtask, WEDNESDAY, **state)


def test_the_form(car):
    names = "pickup_location pickup_date pickup_time dropoff_location dropoff_date dropoff_time car_type name"
    assert list(car.task.slots) == list(car.task.subtasks) == [*names.split(), "account_number"]
    assert len(car.task.slots["pickup_location"].values) >= 100


def test_every_name_of_a_location_is_its_own(car):
    for value, aliases in car.task.slots["pickup_location"].values.items():
        for text in (value, *aliases):
            assert car.text(text, at("pickup_location")).slots == {"pickup_location": value}, text


@pytest.mark.parametrize(
    ("subtask", "text", "slots"),
    [
        ("pickup_location", "Boston", {"pickup_location": "Boston"}),
        ("pickup_location", "to Denver from Boston", {"pickup_location": "Boston", "dropoff_location": "Denver"}),
        (
            "pickup_location",
            "uh, I'd maybe like a, um, compact in Boston I guess",
            {"car_type": "compact", "pickup_location": "Boston"},
        ),
        ("pickup_location", "purple elephants", {}),
        ("dropoff_location", "Denver", {"dropoff_location": "Denver"}),
        ("pickup_date", "the fourth, no, the sixth", {"pickup_date": "2025-07-06"}),
        ("pickup_date", "next Friday", {"pickup_date": "2025-06-20"}),
        ("pickup_date", "tomorrow at one", {"pickup_date": "2025-06-12", "pickup_time": "13:00"}),
        ("pickup_date", "Tuesday at noon", {"pickup_date": "2025-06-17", "pickup_time": "12:00"}),
        ("pickup_time", "one moment please", {}),
        ("pickup_date", "wait a second", {}),
        ("pickup_date", "may I have a compact", {"car_type": "compact"}),
        (
            "pickup_date",
            "from the 10th until March 14th, around 1:30",
            {"pickup_date": "2026-03-10", "dropoff_date": "2026-03-14", "pickup_time": "13:30"},
        ),
        # Kawahara 1998, Fig. 2
        ("dropoff_date", "I will be returning the car on September fourth", {"dropoff_date": "2025-09-04"}),
        ("pickup_date", "August fif- August fifth", {"pickup_date": "2025-08-05"}),
        ("pickup_date", "eight twenty August twentieth", {"pickup_date": "2025-08-20"}),
        ("pickup_date", "uh Decem", {}),
        ("pickup_date", "Idaho Idaho", {}),
    ],
)
def test_answer(hear, subtask, text, slots):
    assert hear(text, at(subtask)).slots == slots


@pytest.mark.parametrize(
    ("text", "problem"),
    [("February thirty first", "no-such-date"), ("Monday June twelfth", "wrong-weekday"), ("August", "missing-day")],
)
def test_no_shorter_phrase_is_taken_from_a_flawed_date(hear, text, problem):
    understood = hear(text, at("pickup_date"))
    assert (understood.status, understood.slots) == ("partial", {})
    assert understood.unfinished["pickup_date"].problem == problem


def test_the_return_is_in_the_next_year(hear):
    understood = hear("December twenty eighth to January third", Context("pickup_date", date(2025, 12, 20)))
    assert understood.slots == {"pickup_date": "2025-12-28", "dropoff_date": "2026-01-03"}


@pytest.mark.parametrize(
    ("subtask", "text", "values"),
    [
        ("pickup_date", "the 28th to the 3rd", ["2025-06-28", "2025-07-03"]),
        ("pickup_date", "August 10-14", ["2025-08-10", "2025-08-14"]),
        ("pickup_date", "6/20-6/25", ["2025-06-20", "2025-06-25"]),
        ("pickup_date", "Friday to Monday", ["2025-06-13", "2025-06-16"]),
        ("pickup_date", "tomorrow for three days", ["2025-06-12", "2025-06-15"]),
        ("pickup_date", "June 20 to June 15", ["2025-06-20", "2025-06-15"]),  # left for the manager to question
        ("pickup_date", "from the 20th at 9 until the 24th at 5", ["2025-06-20", "09:00", "2025-06-24", "17:00"]),
        ("pickup_date", "tonight at eight", ["2025-06-11", "20:00"]),
        ("pickup_location", "Boston, and back to the same place", ["Boston", "Boston"]),
        ("dropoff_date", "July 7th to July 10th", ["2025-07-07", "2025-07-10"]),
        ("dropoff_date", "August fifth August sixth", ["2025-08-06"]),
    ],
)
def test_values_are_read_together(car, subtask, text, values):
    understood = car.text(text, at(subtask))
    assert [understood.slots[slot] for slot in car.task.slots if slot in understood.slots] == values


def test_a_pickup_cannot_be_in_the_past(car):
    assert car.text("June 8 2025", at("pickup_date")).unfinished["pickup_date"].problem == "past-date"


def test_count_and_noun_agree(car):
    network = car.language(at("car_type")).phrases
    assert network.accepts(["two", "drivers"]) and network.accepts(["one", "driver"])
    assert not network.accepts(["one", "drivers"])


@pytest.mark.parametrize(
    ("context", "text", "expected"),
    [
        (RETURN_QUESTION, "Denver", {"slots": {"dropoff_location": "Denver"}}),
        (RETURN_QUESTION, "same place", {"slots": {"dropoff_location": "Boston"}}),
        (
            RETURN_QUESTION,
            "no, pick up in Austin, not Boston",
            {"slots": {"pickup_location": "Austin"}, "denied": {"pickup_location": "Boston"}},
        ),
        (RETURN_QUESTION, "change the pickup date", {"mentioned": ["pickup_date"]}),
        (RETURN_QUESTION, "go back", {"command": "back"}),
        (RETURN_QUESTION, "start over", {"command": "start-over"}),
        (RETURN_QUESTION, "one moment please", {"command": "wait"}),
        (READ_BACK, "yes please", {"command": "yes"}),
        (READ_BACK, "no", {"command": "no"}),
        (READ_BACK, "the weather is lovely in the mountains", {}),
        (at("account_number", in_dialogue=True), "I don't have one", {"command": "skip"}),
    ],
)
def test_turn_of_a_dialogue(hear, context, text, expected):
    assert summary(hear(text, context)) == expected


@pytest.mark.parametrize(
    ("context", "text", "expected"),
    [
        (RETURN_QUESTION, "no, 11 am", {"slots": {"pickup_time": "11:00"}}),
        (RETURN_QUESTION, "no", {"command": "no"}),
        (RETURN_QUESTION, "yes", {}),
        (at("pickup_date", in_dialogue=True), "may I have a compact", {"slots": {"car_type": "compact"}}),
        (RETURN_QUESTION, "Denver, uh, Dallas", {"slots": {"dropoff_location": "Dallas"}}),
        (RETURN_QUESTION, "can you help me return it in Denver", {"slots": {"dropoff_location": "Denver"}}),
        (RETURN_QUESTION, "my name is Morgan", {"slots": {"name": "MORGAN"}}),
        (
            READ_BACK,
            "no, Austin, not Denver",
            {"slots": {"dropoff_location": "Austin"}, "denied": {"dropoff_location": "Denver"}, "command": "no"},
        ),
        (READ_BACK, "yes but change the car type", {"command": "yes", "mentioned": ["car_type"]}),
        (READ_BACK, "the name", {"mentioned": ["name"]}),
        (READ_BACK, "goodbye", {"command": "cancel"}),
        (READ_BACK, "never book it", {"command": "no"}),
        (READ_BACK, "I can't say yes", {}),
        (
            replace(READ_BACK, choosing=True, asking="pickup_location", offered=("Boston", "Austin")),
            "the second one",
            {"slots": {"pickup_location": "Austin"}},
        ),
        (at("name", in_dialogue=True), "help", {"command": "help"}),
        (at("name", in_dialogue=True), "Austin", {"slots": {"name": "AUSTIN"}}),
        (at("account_number", in_dialogue=True), "no", {"command": "skip"}),
    ],
)
def test_typed_turn_of_a_dialogue(car, context, text, expected):
    assert summary(car.text(text, context)) == expected


def summary(understood):
    found = {name: getattr(understood, name) for name in ("slots", "unfinished", "command", "tags")}
    found["denied"] = {act.slot: act.value for act in understood.all(Deny)}
    found["mentioned"] = [act.slot for act in understood.all(Reopen)]
    return {name: value for name, value in found.items() if value}


def test_a_refused_value_is_not_heard_again_but_can_be_typed(car, speak):
    context = at("pickup_location", refused={"pickup_location": ["Boston"]})
    assert "Boston" not in car.audio(speak("Boston"), context).slots.values()
    assert car.text("Boston", context).slots == {"pickup_location": "Boston"}


@pytest.mark.parametrize("voice", ["slt", "rms"])
def test_a_short_no_in_a_high_or_a_low_voice(car, speak, voice):
    assert car.audio(speak("no", voice), READ_BACK).command == "no"


def test_a_pause_inside_a_date(car, speak):
    samples = np.concatenate([speak("June"), np.zeros(8000, np.float32), speak("twentieth")])
    assert car.audio(samples, at("pickup_date")).slots == {"pickup_date": "2025-06-20"}


def test_a_city_alone_and_in_a_sentence_is_about_as_sure(car, speak):
    texts = ("Denver", "well I suppose that we will be in Denver by then")
    alone, inside = (car.audio(speak(text), at("pickup_location")).confidence["pickup_location"] for text in texts)
    assert 0 < alone <= 1 and 0 < inside <= 1 and abs(alone - inside) < 0.3


def test_a_city_with_no_rival_is_not_taken_for_granted(car, speak):
    only_boston = Understander(car.task.with_values("pickup_location", ["Boston"]))
    understood = only_boston.audio(speak("Austin"), at("pickup_location"))
    assert understood.confidence.get("pickup_location", 0) < car.task.settings.confirm_below


def test_room_noise_is_silence(car):
    noise = np.random.default_rng(0).normal(0, 0.002, 32000).astype(np.float32)
    assert car.audio(noise, at("pickup_date")).status == "silence"


@pytest.mark.parametrize("text", ["in that second he turned round", "they looked at one another"])
def test_everyday_phrases_with_a_number_are_no_date_or_time(hear, text):
    assert hear(text, at("pickup_date")).slots == {}
