"""Faults that users of other voice systems have met, in the car task. Today is Wednesday 2025-06-11.

The speech here is synthetic.
"""

from datetime import date

import numpy as np
import pytest

from dialogue.manager.events import End, Heard, Listen
from dialogue.storage import FormStore

RATE = 16000
ANSWERS = ("Boston", "June 20th", "10 am", "same place", "June 23rd", "4 pm", "compact", "M O R G A N", "skip")
ONE_CITY = 'name: t\nslots: {city: {values: [Boston]}}\nsubtasks: {city: {prompt: Where, phrases: ["{city}"]}}'


def noise(seconds, level=0.002):
    return np.random.default_rng(0).normal(0, level, int(seconds * RATE)).astype(np.float32)


def cough():
    burst = np.convolve(noise(0.3, 0.1), np.hanning(9), "same") * np.exp(-np.linspace(0, 5, int(0.3 * RATE)))
    return np.concatenate([noise(0.3), burst, 0.6 * burst, noise(0.3)])


def music():
    time = np.arange(RATE // 3) / RATE
    notes = [sum(np.sin(2 * np.pi * f * k * time) / k for k in (1, 2, 3)) for f in (262, 330, 392, 523, 392, 330)]
    return 0.1 * np.concatenate([note * np.exp(-4 * time) for note in notes])


def trimmed(sound, floor=0.005):
    loud = np.flatnonzero(np.abs(sound) > floor)
    return sound[loud[0] : loud[-1]]


def heard(call):
    return {**call.slots, **call.last.doubtful}


@pytest.mark.parametrize("sound", ["the weather in spring is hard to predict", "pass me the salt", cough, music])
def test_other_sounds_at_the_read_back_are_neither_yes_nor_no(call, speak, sound):
    car = call("car")
    assert car.type(*ANSWERS).endswith("Shall I book it?")
    waiting = car.last
    reply = car.say(sound() if callable(sound) else speak(sound))
    assert reply.endswith("Shall I book it?")
    assert (car.last, FormStore().forms()) == (waiting, [])


@pytest.mark.parametrize("voice", ["slt", "rms", "awb"])
def test_a_city_that_is_not_on_the_list_is_never_filled_in_silence(call, speak, voice):
    trip = call(ONE_CITY)
    trip.say(speak("Austin", voice))
    assert trip.slots == {}


def test_confidence_does_not_depend_on_the_length_of_the_sentence(call, speak):
    sentences = ("Denver", "I would like to pick it up in Denver please")
    alone, inside = (call("car").dialogue.understand(speak(text)).confidence["pickup_location"] for text in sentences)
    assert 0 <= alone <= 1 and 0 <= inside <= 1
    assert alone == pytest.approx(inside, abs=0.2)


@pytest.mark.parametrize("spoken", [False, True])
@pytest.mark.parametrize(
    ("before", "turn", "slots"),
    [
        (0, "uh, I'd maybe like a, um, compact in Boston I guess", {"car_type": "compact"}),
        (1, "August fif- August fifth", {"pickup_date": "2025-08-05"}),
        (1, "the fourth, no, the sixth", {"pickup_date": "2025-07-06"}),
    ],
)
def test_hesitations_and_restarts(call, speak, spoken, before, turn, slots):
    car = call("car")
    car.type(*ANSWERS[:before])
    car.say(speak(turn, "rms")) if spoken else car.type(turn)
    assert heard(car) == {"pickup_location": "Boston", **slots}


def test_noise_is_silence_and_nonsense_is_no_match(call, speak):
    car = call("car")
    assert car.say(noise(2)).startswith("I didn't hear anything.")
    assert car.say(speak("purple elephants")).startswith("Sorry, I didn't get that.")


@pytest.mark.parametrize("voice", ["slt", "rms"])
def test_a_short_no_in_a_high_or_a_low_voice(call, speak, voice):
    car = call("car")
    car.type(*ANSWERS)
    word = trimmed(speak("no", voice), 0.02)[: RATE // 4]
    assert car.say(np.concatenate([noise(0.3), word, noise(0.3)])) == "What should I change?"


def test_a_pause_inside_a_date_does_not_end_the_turn(call, speak):
    car = call("car")
    car.type("Boston")
    june, twentieth = trimmed(speak("June")), trimmed(speak("twentieth"))
    stream = np.concatenate([noise(0.5), june, noise(0.5), twentieth, noise(2)])
    actions = [action for chunk in np.array_split(stream, 50) for action in car.dialogue.audio(chunk)]
    assert [a.understanding.slots for a in actions if isinstance(a, Heard)] == [{"pickup_date": "2025-06-20"}]


@pytest.mark.parametrize("answered", range(len(ANSWERS)))
def test_the_systems_own_question_fills_nothing(call, speak, answered):
    car = call("car")
    car.type(*ANSWERS[:answered])
    before = car.slots
    car.say(speak(car.actions[-2].text))
    assert car.slots == before


def test_a_clip_gives_the_same_result_first_or_last(call, speak):
    dialogue = call("car").dialogue
    first, _, _, last = (dialogue.understand(speak(text)) for text in ("Boston", "to Denver", "banana", "Boston"))
    assert first == last
    assert first.status == "understood"


def test_a_city_alone_is_heard(call, speak):
    assert call("car").dialogue.understand(speak("Boston")).slots == {"pickup_location": "Boston"}


@pytest.mark.parametrize(
    ("turn", "day", "hour"),
    [
        ("tomorrow at one", "2025-06-12", "13:00"),
        ("Tuesday at noon", "2025-06-17", "12:00"),
    ],
)
def test_a_date_and_a_time_at_once_skip_the_time_question(call, turn, day, hour):
    car = call("car")
    car.type("Boston", turn)
    assert car.last == Listen(
        "dropoff_location", {"pickup_location": "Boston", "pickup_date": day, "pickup_time": hour}
    )


def test_next_friday_is_read_back_in_full(call):
    assert "Friday, June 20th" in call("car").type("Boston", "next Friday")


def test_without_opening_hours_am_or_pm_is_asked(call):
    trip = call()
    assert trip.type("Boston", "tomorrow at one").endswith("Is that 1:00 AM or PM?")
    trip.type("pm")
    assert trip.slots["hour"] == "13:00"
    trip.type("go back", "tomorrow at twelve thirty a m")
    assert trip.slots["hour"] == "00:30"


@pytest.mark.parametrize(
    ("turn", "objection"),
    [
        ("February thirty first", "There is no February 31st."),
        ("Monday June twelfth", "June 12th is a Thursday, not a Monday."),
    ],
)
def test_an_impossible_date_is_explained_and_asked_again(call, turn, objection):
    car = call("car")
    car.type("Boston")
    question = car.actions[-2].text
    assert car.type(turn) == f"{objection} {question}"
    assert car.slots == {"pickup_location": "Boston"}


def test_a_month_alone_is_kept(call):
    car = call("car")
    assert car.type("Boston", "August") == "Which day in August?"
    car.type("the fifth")
    assert car.slots["pickup_date"] == "2025-08-05"


def test_a_return_in_january_is_in_the_next_year(call):
    car = call("car", today=date(2025, 12, 20))
    car.type("Boston", "December twenty eighth to January third")
    assert (car.slots["pickup_date"], car.slots["dropoff_date"]) == ("2025-12-28", "2026-01-03")


@pytest.mark.parametrize(("turns", "slot"), [(["June 18th"], "dropoff_date"), (["June 20th", "9 am"], "dropoff_time")])
def test_a_return_before_the_pickup_is_questioned(call, turns, slot):
    car = call("car")
    car.type(*ANSWERS[:4], *turns)
    assert car.keys == ["constraint-1", f"ask-{slot}"]
    assert slot not in car.slots


@pytest.mark.parametrize("answered", [1, 2, 8])
@pytest.mark.parametrize(
    ("turn", "slots"),
    [("one moment please", {}), ("wait a second", {}), ("may I have a compact", {"car_type": "compact"})],
)
def test_everyday_words_are_no_numbers_or_dates(call, answered, turn, slots):
    car = call("car")
    car.type(*ANSWERS[:answered])
    before = car.slots
    car.type(turn)
    assert car.slots == before | slots
    assert not car.dialogue.context.unfinished


@pytest.mark.parametrize(("turn", "slots"), [("Boston", {}), ("to Denver from Boston", {"dropoff_location": "Denver"})])
def test_each_place_fills_its_own_role(call, turn, slots):
    car = call("car")
    car.type(turn)
    assert car.slots == {"pickup_location": "Boston", **slots}


def test_a_correction_changes_one_slot_and_says_so(call):
    car = call("car")
    car.type(*ANSWERS[:3], "Denver")
    before = car.slots
    assert (before["pickup_location"], before["dropoff_location"]) == ("Boston", "Denver")
    assert "from Boston to Austin" in car.type("no, pick up in Austin, not Boston")
    assert car.last == Listen("dropoff_date", before | {"pickup_location": "Austin"})


def test_five_bananas(call):
    car = call("car")
    car.type("Boston")
    short, with_example, *_ = [car.type("banana") for _ in range(5)]
    assert "for example" not in short and "for example" in with_example
    assert car.last == End("gave-up", {"pickup_location": "Boston"})


@pytest.mark.parametrize("answered", range(len(ANSWERS) + 1))
def test_commands_work_in_every_subtask(call, answered):
    car = call("car")
    car.type(*ANSWERS[:answered])
    question = car.actions[-2].text
    assert car.type("repeat").endswith(question)
    assert "for example" in car.type("help")
    car.type("cancel")
    assert car.last.status == "cancelled"
