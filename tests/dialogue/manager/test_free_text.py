"""Where free text begins and ends, what is no text, and spelling in both directions. The speech is synthetic."""

import pytest

from dialogue.understanding.words.figures import in_figures

RIDE = """name: ride
slots:
  place: {type: text}
  party: {type: number, max: 9}
  service: {values: {pickup: [pick it up], delivery: []}}
  message: {type: text}
  name: {type: name}
subtasks:
  place: {prompt: "Where to?", phrases: ["[[going] to] {place} [by cab]"], fillers: [as usual]}
  party: {prompt: "How many?", phrases: ["[for] {party} [people]"]}
  service: {prompt: "Which service?", phrases: ["{service}"]}
  message: {prompt: "Your message?", phrases: ["{message}"]}
"""
NAME = """name: who
slots: {name: {type: name}, party: {type: number}}
subtasks:
  name: {prompt: "Who?", phrases: ["{name}"]}
  party: {prompt: "How many?", phrases: ["{party}"]}
"""


@pytest.mark.parametrize(
    ("turn", "slots"),
    [
        ("I'm going to 978 Lake Drive, please", {"place": "978 Lake Drive"}),
        ("I need to get to Union Square.", {"place": "Union Square"}),
        ("I need to reach Union Square", {"place": "Union Square"}),
        ("we want a ride to the Road to Hana by cab", {"place": "the Road to Hana"}),
        ("I'm going to 12 Oak Road # 4 for two people", {"place": "12 Oak Road # 4", "party": "2"}),
        ("I am going to Balboa Park, and it's for 3 people", {"place": "Balboa Park", "party": "3"}),
    ],
)
def test_a_name_that_a_sentence_leads_up_to_is_taken(call, turn, slots):
    made = call(RIDE)
    made.type(turn)
    assert made.slots == slots


@pytest.mark.parametrize(
    ("turn", "text"),
    [
        ("um, 978 Lake Drive please", "978 Lake Drive"),
        ("the airport as usual", "the airport"),
        ("for two people, 978 Lake Drive", "978 Lake Drive"),
        *(
            (text, text)
            for text in (".5 mg is the dose", "-18", "#4", "Road to Hana", "Stop and Shop", "Oak Road, Suite 2")
        ),
    ],
)
def test_other_text_is_confirmed_as_it_was_typed(call, turn, text):
    made = call(RIDE)
    made.type(turn)
    assert made.last.doubtful == {"place": text}


@pytest.mark.parametrize(
    ("turn", "key"),
    [
        ("hold on, let me check", "wait"),
        ("one second, let me look in my bag", "wait"),
        ("can you repeat that please", "ask-place"),
        ("what's the total?", "cannot-answer"),
        ("actually I'll pick it up", "echo"),
        ("I don't know", "no-match"),
        ("help", "help-text"),
    ],
)
def test_a_command_a_question_or_a_correction_is_no_text(call, turn, key):
    made = call(RIDE)
    made.type(turn)
    assert made.keys[0] == key and "place" not in {**made.slots, **made.last.doubtful}


@pytest.mark.parametrize("turn", ["That is correct to proceed and tell me the cost", "I want to talk to somebody nice"])
def test_a_to_before_other_talk_changes_no_text(call, turn):
    made = call(RIDE)
    made.type("I'm going to Union Square", turn)
    assert made.slots == {"place": "Union Square"} and not made.last.doubtful


def test_text_is_corrected_at_another_question_by_its_templates_words(call):
    made = call(RIDE)
    made.type("I'm going to Union Square", "no, I'm going to Balboa Park instead", "change it to two people")
    assert made.slots == {"place": "Balboa Park", "party": "2"}


@pytest.mark.parametrize(
    "text", ["when will my results be ready?", "I need to talk to Sam. It is urgent", "x " * 900 + "y"]
)
def test_a_message_is_kept_whole(call, text):
    made = call(RIDE)
    made.type("I'm going to Union Square", "two", "delivery", text)
    assert made.last.doubtful == {"message": text}


def test_spoken_text_ends_where_its_template_says_and_has_figures(call, speak):
    made = call(RIDE)
    made.say(speak("I'm going to fifty seven Maple Avenue, please", "rms"))
    assert made.last.doubtful["place"].lower() == "57 maple avenue"


@pytest.mark.parametrize("said", ["hold on, let me check", "what is the total?"])
def test_a_spoken_command_or_question_is_no_text(call, speak, said):
    made = call(RIDE)
    made.say(speak(said, "rms"))
    assert not made.slots and not made.last.doubtful


@pytest.mark.parametrize(
    ("said", "written"),
    [
        ("fourteen twenty Elm Street", "1420 Elm Street"),
        ("Four thousand, two hundred and sixty-one Oak Road", "4261 Oak Road"),
        ("one oh five Main", "105 Main"),
        ("two and three", "2 and 3"),
        ("the one on the left", "the one on the left"),
        ("call at four thirty", "call at 4:30"),
        ("the forty second floor", "the forty second floor"),
    ],
)
def test_spoken_numbers_are_written_in_figures(said, written):
    assert in_figures(said) == written


@pytest.mark.parametrize(
    ("turn", "name", "is_sure"),
    [
        ("Sam McKay, capital M small c capital K A Y", "Sam McKay", True),
        ("Sam Mackay, capital M lowercase c capital K A Y", "Sam McKay", True),
        ("Stephen Holt with a P H", "Stephen Holt", True),
        ("Anne with an E", "Anne", True),
        ("Steven Holt with a PH", "Stephen Holt", False),
        ("Philip Holt with two Ls", "Phillip Holt", False),
    ],
)
def test_remarks_on_a_names_spelling(call, turn, name, is_sure):
    made = call(NAME)
    made.type(turn)
    assert (made.slots if is_sure else made.last.doubtful) == {"name": name}


def test_a_spoken_remark_on_spelling_is_no_part_of_the_name(call, speak):
    made = call(NAME)
    made.say(speak("Stephen Miller with a P H", "rms"))
    assert made.last.doubtful == {"name": "Stephen Miller"}


def test_a_value_is_spelled_back(call, speak):
    made = call(NAME)
    assert made.type("how do you spell that?") == "I have nothing to spell yet. Who?"
    assert made.type("Dana Wu", "can you spell that back to me") == "That is D A N A, W U. How many?"
    made = call(RIDE)
    made.type("Oak Park")
    assert made.say(speak("can you spell that back to me", "rms")) == "That is O A K, P A R K. Did you say Oak Park?"
