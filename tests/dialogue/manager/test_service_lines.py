"""A library's line and a utility's line, built from the manual alone and spoken to in callers' own words."""

from datetime import date

import pytest

UTILITY = """name: utility
transfer: One moment.
facts: {bill: {type: money}}
slots:
  account: {type: digits, length: 6, keep: true}
  amount: {type: money}
  payday: {type: date}
  meter: {values: [gas, electricity, water]}
  reading: {type: number}
  rating: {type: number, min: 1, max: 5}
  day: {type: date, min: tomorrow, max: in 21 days, weekdays: Mon-Fri}
  time: {type: time, hours: "08:00-17:00", step: 60}
  visit:
    fields: {job: {values: [meter check, repair]}, day: {type: date}, time: {type: time}, engineer: {type: name}}
    show: "the {job} on {day}"
flows:
  bill:
    label: hear your bill
    phrases: [my bill]
    examples: [how much do I owe, when is my payment due]
    subtasks: {tell: {say: "Your bill is {bill}."}}
  payment:
    label: make a payment
    phrases: [pay]
    subtasks:
      amount: {prompt: "How much?", phrases: ["{amount}"]}
      payday: {prompt: "On which day?", phrases: ["[on] {payday}"]}
  reading:
    label: give a meter reading
    phrases: ["[meter] reading"]
    subtasks:
      account: {prompt: "Your account number?", phrases: ["{account}"]}
      meter: {prompt: "Which meter?", phrases: ["{meter}"]}
      reading: {prompt: "What does it read?", phrases: ["{reading}"]}
  engineer:
    phrases: [book an engineer]
    subtasks:
      day: &day {prompt: "Which day?", phrases: ["[on] {day}"]}
      time: &time {prompt: "What time?", phrases: ["[at] {time}"]}
  move:
    phrases: [move, reschedule]
    subtasks: {visit: &visit {prompt: "Which visit?", phrases: ["{visit}"]}, day: *day, time: *time}
  cancellation:
    phrases: ["cancel [my | the] [visit]"]
    subtasks: {visit: *visit}
    prompts: {review: "Shall I cancel it?"}
  survey:
    phrases: [feedback]
    review: false
    subtasks: {rating: {prompt: "From one to five?", phrases: ["{rating}"]}}
"""
LIBRARY = """name: library
facts: {fines: {type: money}}
slots:
  loan: {fields: {title: {}, author: {type: name}, due: {type: date}, fine: {type: money}}, show: "{title}"}
  room: {fields: {name: {}, floor: {}, price: {type: money}}, show: "the {name}"}
  day: {type: date}
  amount: {type: money}
  colleague: {fields: {name: {type: name}, line: {type: phone, private: true}}, show: "{name}"}
flows:
  staff:
    phrases: [directory]
    save: false
    subtasks:
      colleague: {prompt: "Who would you like?", phrases: ["{colleague}"]}
      through: {transfer: One moment., to: "{colleague.line}"}
  renewal:
    phrases: [renew]
    subtasks: {loan: {prompt: "Which book?", phrases: ["{loan}"]}}
  fines:
    label: hear your fines
    phrases: [fines]
    examples: [how much do I owe, do I have late fees]
    subtasks: {tell: {say: "You owe {fines}."}}
  payment:
    label: pay a fine
    phrases: [pay]
    subtasks: {amount: {prompt: "How much?", phrases: ["{amount}"]}}
  reservation:
    phrases: [reserve a room]
    subtasks:
      room: {prompt: "Which room?", phrases: ["{room}"]}
      day: {prompt: "Which day?", phrases: ["[on] {day}"]}
"""
RECORDS = {
    "visit": [
        {"id": "repair", "job": "repair", "day": "2025-06-13", "time": "11:00", "engineer": "Tom Baker"},
        {"id": "check", "job": "meter check", "day": "2025-06-17", "time": "15:00", "engineer": "Ana Ruiz"},
    ],
    "loan": [
        {"id": "moby", "title": "Moby Dick", "author": "Herman Melville", "due": "2025-06-09", "fine": 2},
        {"id": "pride", "title": "Pride and Prejudice", "author": "Jane Austen", "due": "2025-06-13", "fine": 0},
        {"id": "emma", "title": "Emma", "author": "Jane Austen", "due": "2025-06-24", "fine": 0},
    ],
    "colleague": [
        {"id": "sarah", "name": "Sarah Cohen", "line": "+16175550111"},
        {"id": "priya", "name": "Priya Patel", "line": "+16175550114"},
    ],
    "room": [
        {"id": "maple", "name": "Maple Room", "floor": "first", "price": 40},
        {"id": "oak", "name": "Oak Room", "floor": "second", "price": 80},
        {"id": "hall", "name": "Garden Hall", "floor": "first", "price": 10},
    ],
}
FREE_TIMES = [["08:00", "13:00"], ["10:00", "11:00"], ["14:00"], ["09:00", "12:00"], ["09:00", "16:00"]]  # from Monday
PAYMENT = ("pay", "50", "Friday")
AN_OFFER = ("book an engineer", "the earliest you have")  # Thursday, June 12th at 9:00


def choices(slot, form):
    if slot == "time" and "day" in form:
        return FREE_TIMES[date.fromisoformat(form["day"]).weekday()]
    return RECORDS.get(slot)


@pytest.fixture
def line(call):
    def after(task, *turns):
        line = call(task, db=":memory:", hooks={"choices": choices, "fetch": lambda fact, form: 84})
        line.type(*turns)
        return line

    return after


def saved(line):
    return [(form.flow, *form.slots.values()) for form in line.dialogue.hang_up()[-1].forms]


@pytest.mark.parametrize("words", ["I don't want to pay", "I don't need to cancel anything"])
def test_a_request_that_is_refused_does_not_start(line, words):
    assert line(UTILITY, words).said == "OK. How can I help you?"


def test_the_menu_says_what_it_offers_and_asks_between_two_requests(line):
    assert "make a payment" in line(UTILITY, "what can you do").said
    assert line(LIBRARY, "I want to pay my fines").said == "Did you mean hear your fines, or pay a fine?"


def test_a_question_is_answered_before_the_request_that_refers_to_it(line):
    said = line(LIBRARY, "how much do I owe and can I pay it").said
    assert said.startswith("You owe 84 dollars.") and said.endswith("How much?")


def test_a_phrase_with_its_flows_values_wins_over_a_likeness_to_another_flow(line):
    assert line(UTILITY, "move the meter check").slots == {"visit": "check"}


@pytest.mark.parametrize("words", ["book an engineer instead", "no, I don't want to pay, I want to book an engineer"])
def test_a_request_takes_the_place_of_the_present_one(line, words):
    call = line(UTILITY, *PAYMENT, words)
    assert call.type("Friday", "4 pm", "yes").endswith("Anything else?")
    assert saved(call) == [("engineer", "2025-06-13", "16:00")]


@pytest.mark.parametrize("words", ["I don't want to pay", "don't pay it yet", "I changed my mind"])
def test_a_caller_who_refuses_the_request_is_asked_whether_to_drop_it(line, words):
    call = line(UTILITY, *PAYMENT, words)
    assert call.keys == ["confirm-cancel"]
    assert call.type("yes").endswith("Anything else?") and saved(call) == []


def test_a_refused_value_is_no_refused_request(line):
    call = line(UTILITY, *PAYMENT, "I don't want to pay on Friday")
    assert (call.last.flow, call.slots) == ("payment", {"amount": "50.00"})


@pytest.mark.parametrize("words", ["actually cancel that payment", "wait, make that 60", "forget it"])
def test_a_caller_is_told_that_a_saved_form_stays_saved(line, words):
    call = line(UTILITY, *PAYMENT, "yes", words)
    assert call.keys == ["cannot-undo", "confirm-transfer"]
    call.type("yes")
    assert (call.last.status, len(call.last.forms)) == ("transferred", 1)


def test_the_code_is_said_again_between_requests(line):
    call = line(UTILITY, *PAYMENT, "yes")
    first = call.said
    assert call.type("is it raining", "what was the code again") == first


def test_the_forms_own_answer_settles_a_doubtful_request(line):
    call = line(UTILITY, "pay", "the total due")
    assert call.said == "Did you mean hear your bill?"
    assert call.type("84.20").endswith("On which day?") and call.slots == {"amount": "84.20"}


@pytest.mark.parametrize("words", ["how much is the fine", "which one is correct", "is the fine right"])
def test_a_word_of_approval_inside_a_question_saves_nothing(line, words):
    assert saved(line(LIBRARY, "renew Emma", words)) == []


def test_with_no_read_back_a_value_amid_talk_is_confirmed(line):
    assert saved(line(UTILITY, "feedback", "I waited two weeks")) == []
    assert saved(line(UTILITY, "feedback", "two")) == [("survey", "2")]


@pytest.mark.parametrize(
    "turns", [("my gas and water readings", "123456"), ("gas reading", "123456", "and the water too")]
)
def test_a_further_value_asks_for_a_further_form_which_has_the_kept_slots(line, turns):
    call = line(UTILITY, *turns, "45", "yes", "80", "yes")
    assert saved(call) == [("reading", "123456", "gas", "45"), ("reading", "123456", "water", "80")]


@pytest.mark.parametrize(
    ("task", "turns", "ids"),
    [
        (LIBRARY, ("renew", "Emma and Moby Dick", "yes", "yes"), ["emma", "moby"]),
        (LIBRARY, ("renew", "Emma", "yes and Moby Dick too", "yes"), ["emma", "moby"]),
        (LIBRARY, ("renew", "Pride and Prejudice", "yes", "yes"), ["pride"]),
        (UTILITY, ("cancel my Friday and Tuesday visits", "yes", "yes"), ["repair", "check"]),
    ],
    ids=lambda value: value[1] if isinstance(value, tuple) else "",
)
def test_two_records_ask_for_two_forms(line, task, turns, ids):
    assert [id for _, id in saved(line(task, *turns))] == ids


def test_of_two_titles_that_came_before_their_list_none_is_chosen_in_silence(line):
    assert line(LIBRARY, "renew Emma and Moby Dick").said == "You can choose Moby Dick or Emma. Which title?"


@pytest.mark.parametrize(
    ("turns", "id"),
    [
        (["cancel the repair"], "repair"),
        (["cancel my visit", "the Friday one"], "repair"),
        (["cancel my visit", "the three o'clock one"], "check"),
        (["cancel my visit", "at 11"], "repair"),
        (["cancel my visit", "Friday, no, Tuesday"], "check"),
        (["cancel my visit", "Friday, no wait, the meter check"], "check"),
        (["cancel my visit", "the later one", "yes"], "check"),
        (["cancel my visit", "the earlier one", "yes"], "repair"),
        (["cancel the repair", "no, the Tuesday one"], "check"),
        (["I can't make Friday, can we reschedule", "yes"], "repair"),
        (["move my visit from Tuesday to Thursday"], "check"),
        (["can you move Tom's visit"], "repair"),
        (["I need to move the visit at 11"], "repair"),
    ],
)
def test_a_record_is_named(line, turns, id):
    assert line(UTILITY, *turns).slots["visit"] == id


def test_words_that_name_two_records_pick_neither(line):
    call = line(UTILITY, "cancel my visit", "keep Friday, cancel Tuesday")
    assert (call.slots, call.last.doubtful) == ({}, {})


@pytest.mark.parametrize("words", ["no, move it to Monday", "actually I want to move it instead"])
def test_another_thing_is_done_with_the_same_record(line, words):
    call = line(UTILITY, "cancel the meter check", words)
    assert (call.last.flow, call.slots["visit"]) == ("move", "check")
    assert call.type("Monday", "8", "yes").endswith("Anything else?")
    assert [form[0] for form in saved(call)] == ["move"]


def test_an_ordinal_may_be_a_field_or_a_rank(line):
    floor = line(LIBRARY, "reserve a room", "anything on the second floor")
    assert (floor.slots, floor.last.doubtful) == ({}, {"room": "oak"})
    assert line(LIBRARY, "reserve a room", "the second cheapest").slots == {}


def test_the_nearest_record_has_the_name_that_was_said(line):
    assert line(LIBRARY, "renew", "Emma on Friday").last.doubtful == {"loan": "emma"}


def test_a_question_with_a_subject_of_its_own_is_not_about_the_record(line):
    assert line(LIBRARY, "renew Moby Dick", "how much do I owe").said.startswith("You owe 84 dollars.")
    assert line(LIBRARY, "renew Moby Dick", "how much is that").said.startswith("The fine is 2 dollars.")


@pytest.mark.parametrize(
    ("turns", "day", "time"),
    [
        ((*AN_OFFER, "that day doesn't work"), "2025-06-13", "09:00"),
        ((*AN_OFFER, "that time doesn't work"), "2025-06-12", "12:00"),
        ((*AN_OFFER, "same time next week"), "2025-06-19", "09:00"),
        ((*AN_OFFER, "I'll be at work"), "2025-06-12", "12:00"),
        ((*AN_OFFER, "I have to work"), "2025-06-12", "12:00"),
        (("book an engineer", "within the next three days", "no"), "2025-06-13", None),
        (("move my repair to Tuesday, same time",), "2025-06-17", "11:00"),
        (("book an engineer", "what days do you have"), "2025-06-12", None),
        (("book an engineer", "Tuesday", "none of those work"), "2025-06-12", None),
        (("book an engineer", "end of next week"), "2025-06-19", None),
    ],
)
def test_an_offer_follows_from_what_was_just_said(line, turns, day, time):
    call = line(UTILITY, *turns)
    offered = call.slots | call.last.doubtful
    assert (offered["day"], offered.get("time")) == (day, time)
    assert set(call.keys) <= {"echo", "offer"}


def test_an_offer_is_taken_by_the_name_of_its_slot(line):
    assert line(UTILITY, *AN_OFFER, "that time works").slots == {"day": "2025-06-12", "time": "09:00"}


def test_another_day_beside_a_yes_is_echoed(line):
    assert line(UTILITY, *AN_OFFER, "okay what about Monday").said == "OK, Monday, June 16th. Would 8:00 AM do?"


@pytest.mark.parametrize("words", ["what do you have on Friday", "is Friday available"])
def test_a_question_about_a_day_is_answered_with_its_times(line, words):
    said = line(UTILITY, "book an engineer", words).said
    assert said == "OK, Friday, June 13th. You can choose 9:00 AM or 4:00 PM. What time?"


def test_a_form_is_read_back_in_the_order_of_its_questions(line):
    said = line(UTILITY, "move the repair", "Monday", "8").said
    assert said.index("the repair") < said.index("Monday") < said.index("8:00")


@pytest.mark.parametrize("words", ["is Sarah in today", "what's Sarah's number"])
def test_a_question_about_a_person_puts_nobody_through_unasked(line, words):
    call = line(LIBRARY, "directory", words)
    assert call.said.endswith("Did you mean Sarah Cohen?")
    call.type("yes")
    assert call.last.to == "+16175550111"


def test_the_slots_own_name_narrows_nothing(line):
    assert line(LIBRARY, "reserve a room", "the cheapest room").last.doubtful == {"room": "hall"}


def test_another_record_beside_an_offer_is_told(line):
    call = line(LIBRARY, "reserve a room", "Oak", "the earliest", "yes, but can I have the Maple Room")
    assert "the Maple Room" in call.said and call.slots == {"room": "maple"}


def test_a_further_value_after_a_saved_form_offers_its_flow_again(line):
    call = line(LIBRARY, "renew Emma", "yes", "Moby Dick too please")
    assert call.said == "Did you mean renew?"
    call.type("yes", "yes")
    assert saved(call) == [("renewal", "emma"), ("renewal", "moby")]


def test_a_refusal_that_is_a_question_asks_for_the_thing(line):
    assert line(UTILITY, *AN_OFFER, "later", "nothing sooner?").last.doubtful["time"] == "09:00"


def test_a_no_to_a_doubtful_request_does_not_answer_the_forms_own_question(call):
    parcel = call("parcel", db=":memory:", hooks="sample")
    assert parcel.type("track 73920415", "how much is the fee") == "Did you mean pay a customs fee?"
    assert parcel.type("no").endswith("Would you like to pay it now?")


@pytest.mark.parametrize(
    ("before", "words", "slots"),
    [
        ((), "cancel the repair", {"visit": "repair"}),
        (("book an engineer",), "what do you have on Friday", {"day": "2025-06-13"}),
        (AN_OFFER, "that day doesn't work", {"day": "2025-06-13", "time": "09:00"}),
        (("cancel the meter check",), "no, move it to Monday", {"visit": "check", "day": "2025-06-16"}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_service_line_by_voice(line, speak, before, words, slots):
    call = line(UTILITY, *before)
    call.say(speak(words, "rms"))
    if saved(call):
        pytest.fail("a form was saved")  # not an assertion, which a turn that is known to be misheard may fail
    assert call.slots | call.last.doubtful == slots, call.said


@pytest.mark.parametrize(
    "words", ["I'd like a haircut, and what do you charge for a color?", "book a haircut and how expensive is a color"]
)
def test_a_question_after_a_request_is_no_second_form(call, words):
    salon = call("salon", db=":memory:", hooks="sample")
    salon.type(words)
    assert (salon.slots, salon.last.doubtful) == ({"service": "haircut"}, {})
