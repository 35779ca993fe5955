"""The types `name` and `month` in a call. Today is Wednesday 2025-06-11, and the speech is synthetic."""

import pytest

TABLE = """name: table
slots: {name: {type: name}, day: {type: date}, expiry: {type: month, min: today}}
subtasks:
  name: {prompt: "Which name?", phrases: ["{name}", "[for] {day}"], required: [name]}
  expiry: {prompt: "When does the card expire?", phrases: ["{expiry}"]}
"""


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Dana Wu is my name", "Dana Wu"),
        ("under Wu, for Friday", "Wu"),
        ("Dana Wu Friday", "Dana Wu"),
        ("dana wu", "Dana Wu"),
        ("April Jones", "April Jones"),
        ("my name is Mary-Jane O'Brien and I'm hungry", "Mary-Jane O'Brien"),
        ("Dr. Priya Raghunathan speaking", "Priya Raghunathan"),
        ("Ada van Dam", "Ada van Dam"),
        ("John F. Kennedy", "John F. Kennedy"),
        ("Dana, last name Wu", "Dana Wu"),
        ("not Smith, Jones", "Jones"),
        ("Dana Wu, sorry, Dana Woo", "Dana Woo"),
        ("T U R N E R", "Turner"),
        ("Cheryl Terner, T-U-R-N-E-R", "Cheryl Turner"),
        ("Cheryl, T U R N E R", "Cheryl Turner"),
        ("Dana Wu, D A N A W U", "Dana Wu"),
        ("the name's Bond, James Bond", "James Bond"),
    ],
)
def test_a_typed_name_ends_where_the_name_ends(call, text, name):
    made = call(TABLE)
    made.type(text)
    assert made.slots["name"] == name and ("day" in made.slots) == ("Friday" in text)


@pytest.mark.parametrize(
    "text",
    ["supervisor", "why do you need that", "I don't know", "put it under my wife's name", "Smith with a Y", "yes"],
)
def test_other_talk_is_no_sure_name(call, text):
    made = call(TABLE)
    made.type(text)
    assert "name" not in made.slots


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("my name is Dana Wu", "Dana Wu"),
        ("Turner, T, U, R, N, E, R", "Turner"),
        ("it's Kowalski, K, O, W, ay, L, S, K, I", "Kowalski"),
        ("M, O, R, G, ay, N", "Morgan"),
    ],
)
def test_a_spoken_name_is_read_back(call, speak, text, name):
    made = call(TABLE)
    made.say(speak(text, "rms"))
    assert (made.slots, made.last.doubtful) == ({}, {"name": name})


def test_a_name_that_was_misheard_is_mended_by_its_spelling(call, speak):
    made = call(TABLE)
    made.say(speak("my name is Dana Wu", "rms"))
    assert "spell" in made.type("no")
    made.type("W O O")
    assert made.slots["name"] == "Dana Woo"


@pytest.mark.parametrize(
    "turns",
    [
        "September 2028",
        "09/28",
        "0928",
        "9-28",
        "2028-09",
        "sept 28",
        "September / 2028",
        "oh nine twenty seven, sorry, twenty eight",
    ],
)
def test_a_typed_month(call, turns):
    made = call(TABLE)
    made.type("Wu", *turns.split(" / "))
    assert made.slots["expiry"] == "2028-09"


@pytest.mark.parametrize("text", ["oh nine twenty eight", "September twenty twenty eight", "zero nine two eight", None])
def test_a_spoken_or_keyed_month(call, speak, text):
    made = call(TABLE)
    made.type("Wu")
    listen = made.dialogue.clip(speak(text, "rms"))[-1] if text else made.dialogue.press("0928")[-1]
    assert {**listen.slots, **listen.doubtful}["expiry"] == "2028-09"


@pytest.mark.parametrize(
    ("text", "said"), [("13/28", "no month 13"), ("05/25", "in the past"), ("2028", "Which month")]
)
def test_a_month_that_cannot_be(call, text, said):
    assert said in call(TABLE).type("Wu", text)
