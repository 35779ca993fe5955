"""A hotel's line, whose rooms, stays and staff are records."""

import pytest

HOTEL = """name: hotel
transfer: {say: One moment., to: "+16175550100"}
slots:
  arrival: {type: date}
  nights: {type: number}
  pin: {type: digits, length: 4, secret: true}
  room:
    fields: {kind: {}, view: {}, floor: {type: number}, price: {type: money}}
    show: "a {kind} with a {view} view"
  stay: {fields: {city: {}, day: {type: date}, nights: {type: number}}, show: "{city} on {day}"}
  day: {type: date, min: today}
  time: {type: time, hours: "17:00-22:00", step: 30}
  payee: {values: [the hotel]}
  colleague: {fields: {name: {type: name}, team: {}, line: {type: phone, private: true}}, show: "{name} in {team}"}
flows:
  reserve:
    phrases: [book a room]
    subtasks:
      arrival: {prompt: "When do you arrive?", phrases: ["[on] {arrival}"]}
      nights: {prompt: "How many nights?", phrases: ["{nights} [nights]"]}
      room: {prompt: "Which room?", phrases: ["{room}"]}
  cancellation:
    phrases: ["cancel [my] [next] (stay | reservation)"]
    subtasks:
      pin: {prompt: "Your PIN?", phrases: ["{pin}"]}
      stay: {prompt: "Which stay?", phrases: ["{stay}"]}
  dinner:
    phrases: [book a table]
    subtasks:
      day: {prompt: "Which day?", phrases: ["[on] {day}"]}
      time: {prompt: "What time?", phrases: ["[at] {time}"]}
  payment:
    phrases: [pay]
    subtasks: {payee: {prompt: "To whom?", phrases: ["{payee}"]}}
  staff:
    phrases: ["(speak | talk) to {colleague}"]
    save: false
    subtasks:
      who: {prompt: "Who would you like?", phrases: ["{colleague}"]}
      put: {transfer: Connecting you., to: "{colleague.line}"}
"""
CHOICES = {
    "room": [
        {"id": "garden", "kind": "double", "view": "garden", "floor": 2, "price": 180},
        {"id": "single", "kind": "single", "view": "street", "floor": 1, "price": 120},
        {"id": "suite", "kind": "suite", "view": "harbor", "floor": 9, "price": 420},
        {"id": "harbor", "kind": "double", "view": "harbor", "floor": 5, "price": 240},
    ],
    "stay": [
        {"id": "july", "city": "Denver", "day": "2025-07-04", "nights": 5},
        {"id": "june", "city": "Boston", "day": "2025-06-20", "nights": 2},
        {"id": "august", "city": "Boston", "day": "2025-08-09", "nights": 1},
    ],
    "colleague": [
        {"id": "sarah", "name": "Sarah Cohen", "team": "events", "line": "+16175550103"},
        {"id": "david", "name": "David Park", "team": "security", "line": "+16175550105"},
    ],
    "time": ["17:30", "19:00", "20:30"],
    "payee": ["Acme Laundry", "Blue Taxi"],
}
AT_THE_ROOM = ("book a room", "June 20", "2")


@pytest.fixture
def hotel(call):
    def after(*turns):
        hotel = call(HOTEL, db=":memory:", hooks={"choices": lambda slot, form: CHOICES.get(slot)})
        hotel.type(*turns)
        return hotel

    return after


@pytest.mark.parametrize(
    ("turns", "room"),
    [
        (["something cheaper"], "single"),
        (["anything cheaper than 150"], "single"),
        (["the most expensive", "too expensive"], "harbor"),
        (["the most expensive", "too expensive", "something cheaper"], "garden"),
        (["the cheapest", "a more expensive one"], "garden"),
        (["the suite", "do you have anything cheaper?"], "harbor"),
        (["the highest floor"], "suite"),
        (["above the 5th floor"], "suite"),
    ],
)
def test_a_record_is_offered_by_a_price_or_a_number(hotel, turns, room):
    assert hotel(*AT_THE_ROOM, *turns).last.doubtful == {"room": room}


@pytest.mark.parametrize(
    ("words", "room"), [("the one on the fifth floor", "harbor"), ("floor 9", "suite"), ("the second one", "single")]
)
def test_a_number_with_its_fields_label_picks_a_record_and_changes_no_slot(hotel, words, room):
    assert hotel(*AT_THE_ROOM, words).slots == {"arrival": "2025-06-20", "nights": "2", "room": room}


@pytest.mark.parametrize(
    ("turns", "stay"),
    [
        (["cancel my stay", "4217", "the five night one"], "july"),
        (["cancel my stay in Denver", "4217"], "july"),
        (["cancel my stay in Boston", "4217", "August"], "august"),
        (["cancel my stay, not the one in Denver", "4217"], None),
        (["cancel my stay", "4217", "none of them"], None),
    ],
)
def test_a_record_is_picked_also_by_words_that_came_before_it_was_fetched(hotel, turns, stay):
    call = hotel(*turns)
    assert call.slots.get("stay") == stay and call.last.subtask == (None if stay else "stay")


def test_a_value_of_the_callers_own_list_that_came_with_the_request_is_asked_about(hotel):
    assert hotel("I want to pay Acme").last.doubtful == {"payee": "Acme Laundry"}


@pytest.mark.parametrize(
    ("turns", "offer"),
    [
        (["next week after 8", "how about Thursday?", "yes"], ("2025-06-19", "20:30")),
        (["after June 23rd, after 8", "Tuesday is fine", "yes"], ("2025-06-24", "20:30")),
        (["any day but Thursday after 6", "yes"], ("2025-06-11", "19:00")),
        (["Friday", "as late as possible", "earlier", "earlier", "earlier", "yes"], ("2025-06-13", "17:30")),
    ],
)
def test_a_day_and_a_time_are_found_together(hotel, turns, offer):
    assert tuple(hotel("book a table", *turns).slots.values()) == offer


@pytest.mark.parametrize("before", [(), ("book a table",)])
@pytest.mark.parametrize(
    ("words", "line"),
    [
        ("I want to speak to a person", "00"),
        ("can I speak to Sarah", "03"),
        ("let me talk to someone in security", "05"),
    ],
)
def test_a_directory_does_not_swallow_a_plain_call_for_a_person(hotel, before, words, line):
    assert hotel(*before, words).last.to == f"+161755501{line}"
