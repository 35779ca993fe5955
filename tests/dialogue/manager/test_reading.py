"""A key-phrase is taken, confirmed or set aside, and never dropped in silence. Today is Wednesday 2025-06-11.

The turns before the last are typed. The last is typed in one test, and spoken by a synthetic voice in the other.
"""

import pytest

from dialogue.manager.events import Heard, Listen


def one_slot(slot, prompt="Well", more=""):
    return f"name: t\nslots: {{it: {slot}}}\nsubtasks: {{it: {{prompt: '{prompt}', phrases: ['{{it}}']}}}}\n{more}"


TRAINS = """name: trains
slots:
  origin: {values: &cities [Tulsa, Reno, Denver]}
  destination: {values: *cities}
subtasks:
  trip: {prompt: "What do you need?", phrases: ["from {origin}", "to {destination}"], required: [destination]}
"""
REASONS = one_slot("{values: {payment: [pay], freeze: [block], dispute: [strange charge]}}", "What do you need?")
FINDER = """name: finder
slots:
  food: {values: [Thai, korean, chinese]}
  area: {values: {centre: [central], north: []}}
  price: {values: [cheap, expensive], label: price range}
anywhere: ["{food} [food]", "{area}", "{price} [price range]"]
subtasks:
  food: {prompt: "What kind of food?", phrases: ["{food}"], optional: true}
  price: {prompt: "Cheap or expensive?", phrases: ["{price}"], optional: true}
  area: {prompt: "Where?", phrases: ["{area}"], optional: true}
"""
TABLE = """name: table
slots:
  people: {type: number, min: 1, max: 20}
  kids: {type: number, min: 0, max: 9}
  day: {type: date}
  time: {type: time}
subtasks:
  people: {prompt: "For how many?", phrases: ["[a table for] {people} [people | adults | of us]"]}
  kids: {prompt: "How many are children?", phrases: ["{kids}"]}
  day: {prompt: "On what day?", phrases: ["[on] {day}"]}
  time: {prompt: "At what time?", phrases: ["[at | for] {time}"]}
"""
MEALS = """name: meals
slots:
  pizzas: {each: [size], count: quantity, label: pizza}
  drinks: {each: [drink, cup], count: cups, label: drink}
  quantity: {type: number}
  cups: {type: number}
  size: {values: [small, large]}
  cup: {values: [small, large]}
  drink: {values: [coke, sprite, pepsi]}
subtasks:
  order: {prompt: "Yes?", phrases: ["[{quantity} | a] {size} [pizza]", "[{cups} | a] [{cup}] {drink}"], required: []}
"""
LUNCH = """name: lunch
slots: {extras: {values: [ham, olives], many: true}, day: {type: date}, time: {type: time}}
subtasks:
  extras: {prompt: "What on it?", phrases: ["{extras}"]}
  day: {prompt: "On what day?", phrases: ["{day}"]}
  time: {prompt: "At what time?", phrases: ["[at] {time}"]}
"""
PHONE, BORN = one_slot("{type: digits, length: 10}"), one_slot("{type: date, prefer: past}")
NUMBER, MONEY, YES = one_slot("{type: number}"), one_slot("{type: money}"), one_slot("{type: yes_no}")
DATE, TIME = one_slot("{type: date}"), one_slot("{type: time}")
CAR = ("Boston", "same place", "tomorrow", "10 am", "Sunday", "10 am")
ALOUD = {
    "617 555 0142": "six one seven, five five five, zero one four two",
    "March 4 1985": "March fourth nineteen eighty five",
    " am": " ay em",
    "pm": "pee em",
    "dont": "don't",
}


def pizza(quantity="1", **more):
    return {"pizzas": [{"quantity": quantity, **more}]}


@pytest.fixture(params=["typed", "spoken"])
def answer(request, call):
    """`answer(task, turns)` gives the call. What awaits a yes is in `heard` too, and the form before in `before`."""

    def answer(task, turns, hooks=None):
        made, (*earlier, text) = call(task, hooks=hooks), turns.split(" / ")
        made.type(*earlier)
        made.before, made.typed = made.slots, request.param == "typed"
        if made.typed:
            made.type(text)
        else:
            for written, aloud in ALOUD.items():
                text = text.replace(written, aloud)
            made.say(request.getfixturevalue("speak")(text, "rms"))
        made.heard = {**made.slots, **getattr(made.last, "doubtful", {})}
        return made

    return answer


def last_turn(value):
    return value if isinstance(value, str) and "\n" not in value and " " in value else ""


@pytest.mark.parametrize(
    ("task", "turns", "slots"),
    [
        (PHONE, "my phone number is 617 555 0142", {"it": "6175550142"}),
        (BORN, "my birthday is March 4 1985", {"it": "1985-03-04"}),
        (TRAINS, "which trains run from Tulsa to Reno", {"origin": "Tulsa", "destination": "Reno"}),
        (TRAINS, "to Reno at the lowest fare", {"destination": "Reno"}),
        (REASONS, "how do I pay the gas bill", {"it": "payment"}),
        (REASONS, "could you block my card", {"it": "freeze"}),
        (REASONS, "there is a strange charge", {"it": "dispute"}),
        (REASONS, "I need help paying my rent", {"it": "payment"}),
        (FINDER, "somewhere central in the cheap price range", {"area": "centre", "price": "cheap"}),
        (FINDER, "Thai food at any price", {"food": "Thai"}),
        (TABLE, "it would be nice if there were 5 people", {"people": "5"}),
        (TABLE, "8 of us are booked for 9:15 am", {"people": "8", "time": "09:15"}),
        ("pizza", "a small pizza, no onions and with ham and olives", pizza(size="small", toppings=["ham", "olives"])),
        ("pizza", "three pepperoni pizzas", pizza("3", toppings=["pepperoni"])),
        ("pizza", "a large with sausage but don't add pineapple", pizza(size="large", toppings=["sausage"])),
        ("pizza", "three large pizzas / one less", pizza("2", size="large")),
        (MEALS, "a coke, large", {"drinks": [{"cups": "1", "drink": "coke", "cup": "large"}]}),
        (
            MEALS,
            "two sprites with small pepsi",
            {"drinks": [{"cups": "2", "drink": "sprite"}, {"cups": "1", "drink": "pepsi", "cup": "small"}]},
        ),
        (TABLE, "four / add two people", {"people": "6"}),
        (TABLE, "four / none / one more person", {"people": "5"}),
        (MONEY, "fifty dollars / make it ten dollars less", {"it": "40.00"}),
        (one_slot("{type: duration}"), "an hour / half an hour longer", {"it": "PT1H30M"}),
        (TABLE, "me and three friends", {"people": "4"}),
        (TABLE, "me and my wife", {"people": "2"}),
        (one_slot("{type: number, unit: person}"), "two adults and three children", {"it": "5"}),
        (TABLE, "two / none", {"kids": "0"}),
        (TABLE, "two adults / no kids", {"kids": "0"}),
        (TIME, "7 am, no, pm", {"it": "19:00"}),
        (TIME, "7 am / no, pm", {"it": "19:00"}),
        (DATE, "Friday, scratch that", {}),
        (YES, "okay, none", {"it": "no"}),
        (YES, "not that I know of", {"it": "no"}),
        (TABLE, "two / none / tonight at midnight", {"day": "2025-06-12", "time": "00:00"}),
        (TABLE, "two / none / tonight / 12:30 am", {"day": "2025-06-12", "time": "00:30"}),
        (TABLE, "two / none / tonight / eight thirty", {"time": "20:30"}),
        ("clinic", "book / KX4217 / the second one", {"visit": "vaccination"}),
    ],
    ids=last_turn,
)
def test_it_is_taken(answer, task, turns, slots):
    made = answer(task, turns)
    assert (made.slots if made.typed else made.heard) == made.before | slots


@pytest.mark.parametrize(
    ("task", "turns", "value"),
    [
        (one_slot("{type: number, unit: person}"), "two couples", "4"),
        (one_slot("{type: number, unit: night}"), "two weeks", "14"),
        (NUMBER, "two hundred fifty, sorry, sixty", "260"),
        (one_slot("{type: spelling}"), "P E T E R S O, sorry, E N", "PETERSEN"),
        (one_slot("{type: digits}"), "4 4 7 1 I mean 2", "4472"),
        (one_slot("{values: [korean, chinese]}"), "chinese / no korean", "korean"),
        (one_slot("{values: [Boston]}"), "I used to live in Boston", "Boston"),
        (one_slot("{values: [Boston]}", more="settings: {confirm_below: 0.1}"), "I used to live in Boston", "Boston"),
        (YES, "I'm all right, thanks", "no"),
        (YES, "I don't mind", "yes"),
    ],
    ids=last_turn,
)
def test_it_is_confirmed(answer, task, turns, value):
    assert answer(task, turns).last.doubtful == {"it": value}


@pytest.mark.parametrize(
    ("task", "turns"),
    [
        (TABLE, "two / a five year old"),
        (BORN, "09/1985"),
        (DATE, "09/1985"),
        (DATE, "Maundy Thursday"),
        (DATE, "tax day in 4 years"),
        (YES, "okay let me check"),
        ("car", " / ".join((*CAR, "compact", "supervisor"))),
    ],
    ids=last_turn,
)
def test_it_is_not_taken(answer, task, turns):
    made = answer(task, turns)
    assert made.slots == made.before


@pytest.mark.parametrize(
    ("task", "turns", "slots"),
    [
        ("car", "Boston / tomorrow / 7 am, no, pm", {"pickup_time": "19:00"}),
        ("car", "Boston / tomorrow / 7 a.m., I mean p.m.", {"pickup_time": "19:00"}),
        ("car", "Boston / Friday's out", {}),
        ("car", " / ".join((*CAR, "I don't care for the SUV")), {}),
        (one_slot("{type: number, unit: person}"), "four plus me", {"it": "5"}),
        (MONEY, "two fifty, sorry, sixty", {}),
        (YES, "yes, except rabies", {}),
        (YES, "of course they are", {"it": "yes"}),
        (YES, "they aren't", {"it": "no"}),
        (YES, "they are expired", {}),
        ("clinic", "hold on, Mason is seven today", {}),
        (DATE, "hold on, let me see, Friday", {"it": "2025-06-13"}),
        (LUNCH, "ham / replace ham with olives", {"extras": ["olives"]}),
        (LUNCH, "ham / swap the ham for olives", {"extras": ["olives"]}),
        (LUNCH, "ham / olives instead", {"extras": ["olives"]}),
        (LUNCH, "ham / and olives", {"extras": ["ham", "olives"]}),
    ],
    ids=last_turn,
)
@pytest.mark.parametrize("answer", ["typed"], indirect=True)
def test_what_a_typed_turn_fills(answer, task, turns, slots):
    made = answer(task, turns)
    assert made.slots == made.before | slots and "not-offered" not in made.keys


def test_an_aside_is_no_name(call):
    assert call("car").type(*CAR, "compact", "one moment, my dog is barking") == "Take your time."


def test_the_values_of_a_very_long_turn_are_found(call):
    made = call(PHONE)
    made.type("well then " * 190 + "it is 6 1 7 5 5 5 0 1 4 2")
    assert {**made.slots, **made.last.doubtful} == {"it": "6175550142"}


def test_a_time_is_no_party(answer):
    assert "people" not in answer(TABLE, "a table for 7 pm").heard


def test_another_unit_is_asked_about_by_name(answer):
    assert "in pounds" in answer(one_slot("{type: number, unit: pound}"), "eight ounces").said


@pytest.mark.parametrize(
    "turn", ["i dont care", "dont mind", "any kind", "anything", "whatever you have", "it's up to you"]
)
def test_no_preference_skips(answer, turn):
    assert answer(FINDER, turn).last == Listen("price", {})


def test_no_preference_for_another_slot_skips_its_question(answer):
    made = answer(FINDER, "Thai food at any price")
    if made.last.doubtful:
        made.type("yes")
    assert made.last == Listen("area", {"food": "Thai"})


@pytest.mark.parametrize("turn", ["the second one", "option two", "the last one"])
def test_a_choice_is_given_by_its_position(answer, turn):
    assert answer(TIME, turn, {"choices": lambda slot, form: ["09:00", "16:30"]}).heard == {"it": "16:30"}


def test_a_position_is_no_date_or_time(answer):
    car = answer("car", " / ".join((*CAR, "is economy any good", "the first one")))
    assert car.last == Listen("car_type", car.before, {"car_type": "economy"})


def test_going_on_closes_a_list(call):
    lunch = call(LUNCH)
    assert lunch.type("ham", "tomorrow").endswith("At what time?")
    assert lunch.type("at 4 pm").endswith("Is that all correct?")


def test_an_added_item_is_progress(call):
    order = call("pizza")
    order.type(*["and a large with ham"] * 18)
    assert isinstance(order.last, Listen) and len(order.slots["pizzas"]) == 18


def test_hold_on_waits_for_over_a_minute(answer):
    made = answer(MONEY, "hold on, let me get my bill")
    assert made.keys == ["wait"] and made.dialogue.listening.silence_s >= 60
    made.type("")
    assert made.dialogue.listening.silence_s < 10


@pytest.mark.parametrize(
    ("turns", "confirm", "set_aside"),
    [
        ("I used to live in Boston", {"pickup_location": ["aside"]}, {}),
        ("Boston, and no SUVs", {}, {"car_type": ["refused"]}),
        ("Boston, sorry, Denver", {}, {"pickup_location": ["corrected"]}),
        ("how much is a minivan", {}, {"car_type": ["question"]}),
        ("Boston or Denver", {"pickup_location": ["rival"]}, {}),
    ],
)
def test_a_result_row_gives_the_reasons(call, turns, confirm, set_aside):
    [heard] = [action for action in call("car").dialogue.text(turns) if isinstance(action, Heard)]
    row = heard.understanding.row("1")
    assert (row.get("confirm", {}), row.get("set_aside", {})) == (confirm, set_aside)
