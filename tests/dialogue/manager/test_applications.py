"""Menus, several values, limits and look-ups, as designers use them."""

import pytest

from dialogue.manager.events import End, Listen
from recognizer.lexicon.normalize import can_be_said_alike

SHOP = """name: shop
slots:
  reason: {values: [order, pay]}
  extras: {values: [ham, olives, onions], many: true}
  amount: {type: money}
subtasks:
  reason: {prompt: "Order or pay?", phrases: ["{reason}"]}
  extras: {when: {reason: order}, prompt: "What on it?", phrases: ["{extras}"]}
  amount: {when: {reason: pay}, prompt: "How much?", phrases: ["{amount}"]}
"""


def one_slot(slot, more=""):
    return f"name: t\nslots: {{it: {slot}}}\nsubtasks: {{it: {{prompt: Well, phrases: ['{{it}}']}}}}\n{more}"


def test_a_changed_answer_closes_one_branch_and_opens_another(call):
    shop = call(SHOP)
    assert shop.type("order", "ham", "actually I want to pay").endswith("How much?")
    shop.type("$12.50", "yes")
    assert (shop.last.status, shop.slots) == ("complete", {"reason": "pay", "amount": "12.50"})


def test_a_value_that_is_named_early_opens_its_branch(call):
    shop = call(SHOP)
    shop.type("olives and ham please")
    assert shop.slots == {"reason": "order", "extras": ["olives", "ham"]}


def test_values_are_added_and_removed_until_that_is_all(call):
    shop = call(SHOP)
    assert shop.type("order", "olives and ham").endswith("Anything else?")
    assert "extras ham and onions" in shop.type("onions too", "take off the olives", "that's all")


@pytest.mark.parametrize(("transfer", "status"), [("transfer: One moment.", "transferred"), ("", None)])
@pytest.mark.parametrize("before", [(), ("pay",), ("pay", "$5")])
def test_asking_for_a_person_works_at_any_time(call, transfer, status, before):
    shop = call(SHOP + transfer)
    said = shop.type(*before, "can I talk to a real person")
    assert getattr(shop.last, "status", None) == status
    assert said.startswith("One moment." if status else "Sorry, there is nobody")


def test_a_whole_match_discloses_nothing_else(call):
    clinic = call("clinic")
    said = clinic.type("check", "KX4217", "June 20th 1962")
    assert said.startswith("I couldn't find a record") and "Tuesday" not in said and "Thursday" not in said
    clinic.type(*["KX4217", "June 20th 1962"] * 2)
    assert clinic.last.status == "transferred"


def test_a_menus_cancel_wins_at_its_question_only(call):
    clinic = call("clinic")
    clinic.type("I need to cancel")
    assert clinic.last == End("transferred", {"reason": "cancellation"})


def test_a_private_list_is_neither_an_example_nor_completed(call):
    members = call(one_slot("{values: ['70412', '70598'], private: true}"))
    assert "7" not in members.type("help") + members.type("banana") + members.type("banana")
    assert not any("7" in word for word in members.dialogue.suggestions())


def test_a_slots_own_echo_is_used(call):
    trip = call("prompts: {echo.city: Thanks.}")
    assert trip.type("Boston") == "Thanks. When?"


def test_a_birth_date_in_the_future_is_questioned(call):
    born = call(one_slot("{type: date, prefer: past}"))
    born.type("3/4/2061")
    assert born.slots == {}


@pytest.mark.parametrize("turn", ["doesn't matter", "no preference"])
def test_no_preference_skips_an_optional_question(call, turn):
    trip = call()
    trip.type("Boston", "June 20th at 4pm", "yes", turn)
    assert trip.keys == ["skipped", "read-back", "review"]


def test_a_change_to_delivery_is_not_saved_without_an_address(call):
    pizza = call("pizza")
    pizza.type("a small margherita", "that's all", "pick up", "6175550142", "actually delivery", "yes")
    assert isinstance(pizza.last, Listen) and pizza.last.subtask == "address"


@pytest.mark.parametrize(
    ("slot", "turn", "nearest"),
    [
        ("{type: date, weekdays: Tue-Sun}", "Monday", "2025-06-17"),
        ("{type: date, min: tomorrow}", "today", "2025-06-12"),
        ("{type: date, max: in 60 days}", "October 1st", "2025-08-10"),
        ("{type: date, closed: [Independence Day], weekdays: Mon-Fri}", "July 4th", "2025-07-03"),
        ("{type: time, hours: ['11:30-14:00', '17:00-22:00'], step: 15}", "4:30 pm", "17:00"),
        ("{type: time, hours: ['11:30-14:00', '17:00-22:00'], step: 15}", "7:20 pm", "19:15"),
    ],
)
def test_the_nearest_that_is_allowed_is_offered(call, slot, turn, nearest):
    made = call(one_slot(slot))
    made.type(turn)
    assert (made.keys[-1], made.last.doubtful, made.slots) == ("offer", {"it": nearest}, {})
    made.type("yes")
    assert made.slots == {"it": nearest}


def test_free_text_is_transcribed_and_always_confirmed(call, speak):
    note = call(one_slot("{type: text}"))
    note.say(speak("please leave the box at the back door", "rms"))
    assert (note.slots, note.last.doubtful["it"].lower()) == ({}, "please leave the box at the back door")


@pytest.mark.parametrize("voice", ["rms", "awb"])
@pytest.mark.parametrize("name", ["JEFFREY", "MOORE", "BELL"])
def test_a_doubled_letter_is_heard_twice(call, speak, name, voice):
    made = call(one_slot("{type: spelling}"))
    made.say(speak(" ".join(name), voice))
    assert {**made.slots, **made.last.doubtful} == {"it": name}


def test_letters_that_are_nearly_a_name_are_confirmed(call, speak):
    made = call(one_slot("{type: spelling}"))
    made.say(speak("G, R, E, E, M", "rms"))
    assert (made.slots, list(made.last.doubtful)) == ({}, ["it"])


def twice_refused(call):
    made = call(one_slot("{type: text}"))
    for text in ("57 late drive", "57 lane drive"):
        made.hear(0.8, it=text)
        made.hear(1.0, command="no")
    return made


@pytest.mark.parametrize(
    ("said", "offered"),
    [
        ("lima, alpha, kilo, echo", "57 Lake drive"),
        ("L, ay, K, E", "57 Lake drive"),
        ("five nine", "59 lane drive"),
        ("57 River Road", "57 River Road"),
    ],
)
def test_after_two_refusals_a_word_of_free_text_can_be_spelled(call, speak, said, offered):
    made = twice_refused(call)
    assert made.keys == ["refused", "missing-spelling"]
    made.say(speak(said, "rms"))
    assert can_be_said_alike(made.last.doubtful["it"], offered)


def test_a_caller_who_is_asked_to_spell_may_type_or_leave(call, speak):
    assert twice_refused(call).type("57 Lake Drive") == "Did you say 57 Lake Drive?"
    made = twice_refused(call)
    made.say(speak("start over", "rms"))
    assert made.keys[0] in ("start-over", "confirm-start-over")


def test_nobody_is_asked_to_spell_what_they_typed(call):
    assert call(one_slot("{type: text}")).type("1 Oak Road", "no", "2 Oak Road", "no").endswith("Well")


def test_the_same_speech_gives_another_text_once_the_first_is_refused(call, speak):
    made, offers = call(one_slot("{type: text}")), []
    for _ in range(2):
        made.say(speak("29 Cedar Court"))
        offers.append(made.last.doubtful["it"])
        made.hear(1.0, command="no")
    assert not can_be_said_alike(*offers)


@pytest.mark.parametrize(
    ("turn", "reply"),
    [
        ("and the small vegetarian", "Did you say 1 small vegetarian pizza?"),
        ("the large supreme", "Did you say 1 large supreme pizza?"),
        ("the large with onions", "OK, 1 large pizza with ham and onions. Anything else?"),
        ("make the large one a supreme", "OK, 1 large supreme pizza with ham. Anything else?"),
    ],
)
def test_the_names_an_item_only_if_there_is_such_a_one(call, turn, reply):
    assert call("pizza").type("a large with ham and two small Hawaiians", turn) == reply


def test_a_designer_uses_a_built_in_rule(call):
    made = call("name: t\nslots: {it: {values: [tea]}}\nsubtasks: {it: {prompt: Well, phrases: ['<praise> {it=tea}']}}")
    made.type("lovely")
    assert made.slots == {"it": "tea"}


@pytest.mark.parametrize(
    ("turn", "reply"),
    [
        ("take the ham off", "OK, 1 large pizza with olives. Anything else?"),
        ("actually make that three", "OK, 3 large pizzas with ham and olives. Anything else?"),
        ("that's it", "Is that for pick-up or delivery?"),
        ("yes", "What else?"),
        ("and a small with anchovies", "Sorry, I don't have anchovies. OK, 1 small pizza. Anything else?"),
        ("what size do you have?", "You can choose small, medium or large. Anything else?"),
        ("never mind", "Do you want to cancel?"),
    ],
)
def test_after_a_first_item(call, turn, reply):
    assert call("pizza").type("a large with ham and olives", turn) == reply


def test_an_order_states_its_limit_at_the_item_that_is_too_many(call):
    pizza = call("pizza")
    pizza.type(*["and a small pizza with ham"] * 50)
    assert "I can take at most 50 in one order." in pizza.type("and a large pizza with olives")
    assert len(pizza.slots["pizzas"]) == 50
