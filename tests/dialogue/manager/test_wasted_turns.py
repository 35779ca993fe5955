"""Plain answers are taken with no question, and what is unclear is asked about."""

import pytest

from dialogue.understanding.result import Understanding

TABLES = """name: tables
slots:
  place:
    label: restaurant
    values: [Harbor Sushi & Grill, Kestrel Restaurant, Osprey Restaurant, Zuni Restaurant, Tamarind Tree, Tamarind Hall,
      Tamarind Bay Cafe, Village Bistro, Myriad Gastropub, Good Earth, Miami Beach]
  city: {values: [Napa, San Diego]}
  time: {type: time}
  party: {type: number, unit: person}
subtasks:
  place: {prompt: "Which restaurant?", phrases: ["[at] {place}"]}
  city: {prompt: "Which city?", phrases: ["[in] {city}"]}
  time: {prompt: "What time?", phrases: ["[at] {time}"]}
  party: {prompt: "How many?", phrases: ["[for] {party}"]}
"""
TRANSFERS = """name: transfers
slots:
  account: {values: [checking, savings]}
  amount: {type: money}
  payee: {values: [Amir, Pranav, Rachel, Srinivas, Tom, Xiaoxue, Maria, Peter, Bob, Jerry]}
  their_account: {values: [checking, savings], label: "payee's account"}
subtasks:
  account: {prompt: "From which account?", phrases: ["[from] [my] {account} [account]"]}
  amount: {prompt: "How much?", phrases: ["[send] {amount}"]}
  payee: {prompt: "To whom?", phrases: ["[to] {payee}"]}
  their_account: {prompt: "To which account?", phrases: ["[to] [their | his | her] {their_account} [account]"]}
"""
HOTEL = """name: hotel
slots: {days: {type: number, unit: day}, rooms: {type: number, unit: room}, texted: {type: yes_no}}
subtasks:
  days: {prompt: "How many days?", phrases: ["[for] {days}"]}
  rooms: {prompt: "How many rooms?", phrases: ["{rooms} [rooms]"]}
  texted: {prompt: "Shall I text you?", phrases: ["{texted}"]}
"""
METERS = """name: meters
slots:
  reason:
    values: [meter reading, meter reading dispute, booking]
    examples:
      meter reading: [I want to give a reading, here is my latest meter reading, I need to submit my reading]
      meter reading dispute: [the reading on my bill is wrong, you misread my meter, that reading cannot be right]
      booking: [I want to reserve a visit, please book an engineer, can somebody come round]
  day: {type: date}
subtasks:
  reason: {prompt: "How can I help you?", phrases: ["{reason}"]}
  day: {prompt: "Which day?", phrases: ["{day}"]}
"""
CAR = ("Boston", "same place", "tomorrow", "10 am", "Sunday", "5 pm", "compact", "S M I T H", "skip")
PAYMENT = ("pay a bill", "12345678", "4217", "water")


@pytest.mark.parametrize(
    ("task", "turns", "slots"),
    [
        (TABLES, ["Harbor Sushi"], {"place": "Harbor Sushi & Grill"}),
        (TABLES, ["The restaurant is Kestrel"], {"place": "Kestrel Restaurant"}),
        (TABLES, ["Tamarind", "the second one"], {"place": "Tamarind Hall"}),
        (TABLES, ["Tamarind", "Tamarind Bay"], {"place": "Tamarind Bay Cafe"}),
        (TABLES, ["The restaurant is Myriad"], {"place": "Myriad Gastropub"}),
        (TABLES, ["Z U N I"], {"place": "Zuni Restaurant"}),
        (TABLES, ["I'd like a good one with a view"], {}),
        (TABLES, ["Kestrel Point"], {}),
        (TABLES, ["Zuni", "Do you know a place to eat in Napa?"], {"place": "Zuni Restaurant", "city": "Napa"}),
        (TABLES, ["have it be at 6 pm"], {"time": "18:00"}),
        (TABLES, ["No, can it be at 12:30 pm?"], {"time": "12:30"}),
        (TABLES, ["at 7 pm if I don't want to be late"], {"time": "19:00"}),
        (TABLES, ["4 people depart"], {"party": "4"}),
        (TRANSFERS, ["savings", "Send her $1470."], {"account": "savings", "amount": "1470.00"}),
        (TRANSFERS, ["I owe 1,650 dollars"], {"amount": "1650.00"}),
        (
            TRANSFERS,
            ["I am hoping we can quickly move 80 dollars across out of my savings account"],
            {"account": "savings", "amount": "80.00"},
        ),
        (TRANSFERS, ["savings", "Tom checking"], {"account": "savings", "payee": "Tom", "their_account": "checking"}),
        (TRANSFERS, ["savings", "I want to use my checking account instead"], {"account": "checking"}),
        (TRANSFERS, ["to Mr Amir"], {"payee": "Amir"}),
        (TRANSFERS, ["P R A N A V"], {}),
        (TRANSFERS, ["savings", "$5", "P R A N A V"], {"account": "savings", "amount": "5.00", "payee": "Pranav"}),
        (
            TRANSFERS,
            ["savings", "to Tom's checking"],
            {"account": "savings", "payee": "Tom", "their_account": "checking"},
        ),
        (TRANSFERS, ["from my savings to someone's checking"], {"account": "savings", "their_account": "checking"}),
        (TRANSFERS, ["to Srinivas' savings account"], {"payee": "Srinivas", "their_account": "savings"}),
        (HOTEL, ["three", "yes, for two rooms"], {"days": "3", "rooms": "2"}),
        (HOTEL, ["three", "That's the one"], {"days": "3"}),
        *[
            (HOTEL, ["3", "2", words], {"days": "3", "rooms": "2", "texted": answer})
            for words, answer in [
                ("yes please text it to me", "yes"),
                ("speaking", "yes"),
                ("no, wrong number", "no"),
                ("no thanks I'll write it down", "no"),
            ]
        ],
        (METERS, ["I would like to make the booking"], {"reason": "booking"}),
        (METERS, ["please book it"], {"reason": "booking"}),
        (METERS, ["I want to book"], {"reason": "booking"}),
        (METERS, ["my meter reading please"], {"reason": "meter reading"}),
    ],
    ids=lambda each: each.split()[1] if isinstance(each, str) else None,
)
def test_a_plain_answer_is_taken(call, task, turns, slots):
    caller = call(task)
    caller.type(*turns)
    assert (caller.slots, caller.last.doubtful) == (slots, {})
    assert "cannot-answer" not in caller.keys


@pytest.mark.parametrize(
    ("task", "turns", "doubtful"),
    [
        (TABLES, ["Miami"], {"place": "Miami Beach"}),
        (TRANSFERS, ["savings", "$5", "I want to send money to Ragafs checking account"], {"account": "checking"}),
        (TABLES, ["Zuni", "SD"], {"city": "San Diego"}),
        ("car", [*CAR, "the spelling is SMYTH"], {"name": "SMYTH"}),
        ("car", [*CAR, "sorry, I meant 6 pm"], {"dropoff_time": "18:00"}),
    ],
    ids=lambda each: each[:12] if isinstance(each, str) else None,
)
def test_a_guess_is_offered(call, task, turns, doubtful):
    caller = call(task)
    caller.type(*turns)
    assert caller.last.doubtful == doubtful


def test_a_part_that_several_names_have_is_asked_about(call):
    assert call(TABLES).type("Tamarind") == "Do you mean Tamarind Tree, Tamarind Hall or Tamarind Bay Cafe?"


def test_one_name_inside_a_request_for_another_is_not_sure(call):
    meters = call(METERS)
    meters.type("I think your meter reading is incorrect")
    assert "meter reading dispute" in (meters.slots.get("reason"), meters.last.doubtful.get("reason"))


def test_a_value_that_is_said_again_is_not_echoed_again(call):
    assert call(TRANSFERS).type("savings", "50 dollars from my savings") == "OK, 50 dollars. To whom?"


def test_after_a_miss_a_name_is_chosen_from_the_list_and_then_spelled(call):
    transfers = call(TRANSFERS)
    transfers.type("savings", "$5")
    said = [transfers._take(transfers.dialogue.hear(Understanding("rejected"))) for _ in range(2)]
    assert "You can choose Amir, Pranav," in said[0] and "You can also spell it." in said[1]
    transfers.type("the second one")
    assert transfers.slots["payee"] == "Pranav"


def test_two_bare_days_before_a_month_are_both_dates(call):
    car = call("car")
    car.type("Boston", "same place", "3 to 6 October")
    assert (car.slots["pickup_date"], car.slots["dropoff_date"]) == ("2025-10-03", "2025-10-06")


@pytest.mark.parametrize("words", ["no, it's Smyth", "yes, Smyth"])
def test_a_word_like_the_name_that_was_read_back_corrects_it(call, words):
    assert "from S M I T H to S M Y T H" in call("car").type(*CAR, words)


@pytest.mark.parametrize(
    ("words", "order"),
    [
        ("two pizzas, a large pepperoni and a small Hawaiian", "1 large pizza with pepperoni; and 1 small Hawaiian"),
        ("two large, one with ham and one with olives", "1 large pizza with ham; and 1 large pizza with olives"),
        ("three pizzas, two large and one small", "2 large pizzas and 1 small pizza."),
        ("two large pizzas, a small ham and a small Hawaiian", "2 large pizzas; 1 small pizza with ham; and 1 small"),
        ("a large supreme with no olives", "1 large supreme pizza. I won't add olives, but I can't change"),
        ("a large with ham, no olives", "1 large pizza with ham. Anything else?"),
    ],
)
def test_an_order_is_what_was_said(call, words, order):
    assert call("pizza").type(words).startswith(f"OK, {order}")


@pytest.mark.parametrize("words", ["negative 20 dollars", "€40", "40 £", "40 euros"])
def test_what_is_no_sum_of_dollars_is_asked_for_again(call, words):
    bank = call("bank", hooks="sample")
    assert bank.type(*PAYMENT, words).endswith("How much?") and "amount" not in bank.slots


@pytest.mark.parametrize("words", ["knock ten dollars off", "take $10 off"])
def test_an_amount_is_taken_off(call, words):
    bank = call("bank", hooks="sample")
    bank.type(*PAYMENT, "fifty dollars", "Monday", words)
    assert bank.slots["amount"] == "40.00"


def test_a_fixed_answer_is_repeated_with_the_question(call):
    pizza = call("pizza")
    assert pizza.type("how long does it take") == pizza.type("could you repeat that")


@pytest.mark.parametrize(
    ("words", "saves"),
    [
        ("Yes. Which counter am I going to?", True),
        ("Great. What's their address?", True),
        ("That is correct. Can you tell me if they have maps?", True),
        ("okay, what's their address?", False),
        ("yes, is there any way to get a bigger one?", False),
        ("yes, is there a cheaper one?", False),
    ],
)
def test_a_question_beside_the_last_yes_saves_only_if_it_asks_for_no_change(call, words, saves):
    car = call("car", db=":memory:")
    car.type(*CAR, words)
    assert bool(getattr(car.last, "code", None)) == saves


FILMS = """name: films
slots: {genre: {values: [Comedy, Crime, Drama, War]}, city: {values: [Menlo Park, Moraga, San Bruno]}}
subtasks:
  query: {prompt: "What would you like?", phrases: ["{genre} [movie | movies]", "[in] {city}"], required: [city]}
"""


@pytest.mark.parametrize("voice", ["slt", "rms", "awb", "kal16"])
@pytest.mark.parametrize(("words", "genre"), [("for", {}), ("for war", {"genre": "War"})])
def test_a_faint_name_in_place_of_everyday_words_is_not_asked_about(call, speak, voice, words, genre):
    made = call(FILMS)
    made.say(speak(f"Could you search {words} movies in Menlo Park.", voice))
    assert made.slots | made.last.doubtful == {"city": "Menlo Park"} | genre


@pytest.mark.parametrize(
    ("turn", "is_a_question"),
    [
        ("the city, is Boston.", False),
        ("my pickup, is Boston", False),
        ("Boston, is parking free", True),
        ("Boston, is parking?", True),
    ],
)
def test_a_pause_before_the_verb_makes_no_question(call, turn, is_a_question):
    car = call("car")
    car.type(turn)
    assert (car.slots, "cannot-answer" in car.keys) == ({"pickup_location": "Boston"}, is_a_question)
