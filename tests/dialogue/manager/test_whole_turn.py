"""What the rest of a turn says is heeded. Today is Wednesday 2025-06-11, and the speech is synthetic.

The turns before the last are typed. The last is typed in one test and spoken in the other.
"""

import pytest

from dialogue.manager.events import End, Listen
from dialogue.storage import FormStore

TRIP = ("Boston", "same place", "tomorrow", "10 am", "Sunday", "10 am")
FORM = (*TRIP, "compact", "L E E", "skip")
ALOUD = {"SUVs": "ess you vees", "SUV": "ess you vee", "20 to 23": "twenty to twenty third"}
TOPPING = "name: t\nslots: {it: {values: [mushrooms, olives]}}\nsubtasks: {it: {prompt: Which, phrases: ['{it}']}}"


@pytest.fixture(params=["typed", "spoken"])
def answer(request, call):
    """`answer(task, *turns)` gives the call, with the form before the last turn in `before`.

    A spoken turn's doubtful values are not confirmed, so `heard` has them too.
    """

    def answer(task, *turns):
        made = call(task)
        made.type(*turns[:-1])
        made.before, text = made.slots, turns[-1]
        if request.param == "typed":
            made.type(text)
        else:
            for written, aloud in ALOUD.items():
                text = text.replace(written, aloud)
            made.say(request.getfixturevalue("speak")(text, "rms"))
        made.heard = {**made.slots, **getattr(made.last, "doubtful", {})}
        return made

    return answer


@pytest.mark.parametrize(
    "turn",
    [
        "okay kids get in the car",
        "I never said yes",
        "my sister said yes to him",
        "yes but how much is it",
        "can I cancel later if I need to?",
        "tell me the price first",
        "how much is it",
        "what's the total",
        "is insurance included",
        "yes if it has a child seat",
        "don't cancel it",
    ],
)
def test_the_form_is_neither_booked_nor_lost_nor_changed(answer, turn):
    car = answer("car", *FORM, turn)
    assert car.last == Listen(None, car.before) and car.said.endswith("Shall I book it?")
    assert FormStore().forms() == []


@pytest.mark.parametrize(
    "turn", ["That is correct. What is your address?", "That is the right information, please proceed"]
)
def test_a_yes_with_more_to_it_books(answer, turn):
    car = answer("car", *FORM, turn)
    assert [form.slots for form in FormStore().forms()] == [car.before]


def test_a_greeting_moves_no_date(answer):
    car = answer("car", *FORM, "yes, have a nice Friday")
    assert car.heard == car.before


def test_questions_never_end_the_call(answer):
    car = answer("car", *FORM, "how much is it", "what's the total", "how much is it", "is insurance included")
    assert car.said == "Sorry, I can't answer that. Shall I book it?"
    assert "7 AM to 8 PM" in answer("car", *TRIP, "what are your hours?").said


def test_an_existing_booking_is_never_said_to_be_cancelled(answer):
    assert answer("car", "I want to cancel my reservation").keys[0] == "cannot-cancel"


@pytest.mark.parametrize("before", [1, 3])
@pytest.mark.parametrize("turn", ["first let me check my calendar", "give me two minutes", "hold on my son is 7"])
def test_it_waits(answer, before, turn):
    car = answer("car", *TRIP[:before], turn)
    assert (car.keys, car.heard) == (["wait"], car.before)


@pytest.mark.parametrize(
    "turn", ["no SUVs please", "compact is too small", "something bigger than a compact", "how much is the SUV?"]
)
def test_a_car_that_is_not_asked_for_is_not_taken(answer, turn):
    car = answer("car", *TRIP, turn)
    assert car.slots == car.before and car.last.subtask == "car_type"


@pytest.mark.parametrize(
    ("task", "turns", "changes"),
    [
        ("car", (*TRIP, "a compact but no convertible"), {"car_type": "compact"}),
        (
            "pizza",
            ("a large hawaiian, no pepperoni",),
            {"pizzas": [{"quantity": "1", "size": "large", "kind": "Hawaiian"}]},
        ),
        ("", ("Boston", "June 20th at 4 pm", "yeah, no pets"), {"insured": "yes"}),
        ("car", (*FORM, "can I keep it two days longer"), {"dropoff_date": "2025-06-17"}),
        ("car", (*FORM, "a day later"), {"dropoff_date": "2025-06-16"}),
        ("car", ("from Tampa to Orlando", "change Tampa to Miami"), {"pickup_location": "Miami"}),
        ("car", ("20 to 23 October",), {"pickup_date": "2025-10-20", "dropoff_date": "2025-10-23"}),
        ("car", ("Hi this is Austin, I need a car",), {}),
    ],
    ids=lambda value: value[-1] if isinstance(value, tuple) else "",
)
def test_what_is_meant_changes_and_nothing_else(answer, task, turns, changes):
    made = answer(task, *turns)
    assert made.heard == made.before | changes


@pytest.mark.parametrize(
    ("turns", "changes"),
    [
        ((*FORM, "actually Chicago"), {"pickup_location": "Chicago", "dropoff_location": "Chicago"}),
        (
            ("I need a car for two days in Denver", "tomorrow"),
            {"pickup_date": "2025-06-12", "dropoff_date": "2025-06-14"},
        ),
    ],
)
def test_a_value_that_follows_another(answer, turns, changes):
    car = answer("car", *turns)
    if car.last.doubtful:
        car.type("yes")
    assert car.slots == car.before | changes


def test_two_values_for_a_slot_that_takes_one(answer):
    made = answer(TOPPING, "mushrooms and olives")
    assert (made.keys, made.heard) == (["several", "ask-it"], {})


@pytest.mark.parametrize(
    ("turn", "names"), [("operator", [None]), ("real person", [None]), ("John Smith", [None, "SMITH"])]
)
def test_words_are_no_spelled_name(answer, turn, names):
    assert answer("car", *TRIP, "compact", turn).slots.get("name") in names


def test_a_place_with_no_office_is_named(answer):
    car = answer("car", "Paris", "Springfield", "Toronto")
    assert car.said.startswith("Sorry, we have no office in Toronto.") and isinstance(car.last, Listen)


def test_a_film_that_is_not_listed(answer):
    movie = answer("movie", "is Oppenheimer playing tonight")
    assert movie.keys[0] == "lookup-unknown" and "answer" not in movie.keys


def test_a_kind_of_film_that_is_refused_is_left_out(answer):
    said = answer("movie", "I hate comedies").said
    assert "You can see" in said and "Tootsie" not in said
    assert "Tootsie" in answer("movie", "I love comedies").said


def test_a_look_up_goes_on_from_the_last(answer):
    assert (
        "Jurassic Park is playing" in (said := answer("movie", "where is Jurassic Park playing", "what time").said)
        and "PM" in said
    )
    assert answer("movie", "what's playing", "more").keys[0] == "lookup-rest"
    assert answer("movie", "what's playing", "thanks").last == End("complete", {})
