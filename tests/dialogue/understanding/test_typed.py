"""Typed turns in everyday words: typos, asides, denials, alternatives, and the rarer ways to name a day or an hour."""

from datetime import date

import pytest

from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.base.errors import PhrasewiseError

WEDNESDAY = date(2025, 6, 11)
TASK = """
slots:
  day: {type: date}
  born: {type: date, prefer: past}
  hour: {type: time}
  name: {type: spelling}
  agree: {type: yes_no}
  city: {values: [Boston, Phoenix, O'Fallon]}
subtasks:
  day: {prompt: Well, phrases: ["{day}"]}
  born: {prompt: Well, phrases: ["{born}"]}
  hour: {prompt: Well, phrases: ["{hour}"]}
  name: {prompt: Well, phrases: ["{name}"]}
  agree: {prompt: Well, phrases: ["{agree}"]}
  city: {prompt: Well, phrases: ["{city}", "{only=typed} beantown {city=Boston}"]}
"""
ANSWERS = {
    "day": {
        "first Monday in July": "2025-07-07",
        "the last Friday of next month": "2025-07-25",
        "the first Monday in June": "2026-06-01",
        "the day before July 4th": "2025-07-03",
        "the Monday after the 4th of July": "2025-07-07",
        "the Friday before Thanksgiving": "2025-11-21",
        "the day after tomorrow": "2025-06-13",
        "July 4 next year": "2026-07-04",
        "the first of the month": "2025-07-01",
        "Thursday in two weeks": "2025-06-26",
        "in two months": "2025-08-11",
        "last Friday": "2025-06-06",
        "Christmas Eve": "2025-12-24",
        "on the 21.": "2025-06-21",
        "June 5th, I mean July": "2025-07-05",
        "tomorrow's good": "2025-06-12",
        "Septmber 3": "2025-09-03",
        "Tuesday, I can't do Monday": "2025-06-17",
        "Monday doesn't work": None,
        "a Christmas present": None,
    },
    "born": {"25 12 1990": "1990-12-25", "in 1985, on March 4th": "1985-03-04", "May 4 1985, no, 1986": "1986-05-04"},
    "hour": {
        "8 tonight": "20:00",
        "7 in the a.m.": "07:00",
        "in the morning, maybe 9": "09:00",
        "3pm, no, 4": "16:00",
        "twelve thirty noon": "12:30",
        "is there a different one": None,
    },
    "name": {"the name's Bond": "BOND", "Lee with two e's": "LEE", "I don't want to": None},
    "agree": {
        "yesss": "yes",
        "that'd be lovely": "yes",
        "yes, no changes": "yes",
        "that's correct, thank you very much": "yes",
        "no, I'm good": "no",
        "nothing is correct": "no",
        "is everything correct": None,
        "all good?": None,
    },
    "city": {
        "Pheonix": "Phoenix",
        "ofallon": "O'Fallon",
        "beantown": "Boston",
        "Bolton": None,
        "anywhere but Boston": None,
    },
}


@pytest.fixture(scope="module")
def understander(tmp_path_factory):
    path = tmp_path_factory.mktemp("typed") / "task.yaml"
    path.write_text(TASK, encoding="utf-8")
    return Understander(load_task(str(path)))


@pytest.fixture(scope="module")
def car():
    return Understander(load_task("car"))


@pytest.mark.parametrize(
    ("slot", "text", "value"), [(slot, *answer) for slot, answers in ANSWERS.items() for answer in answers.items()]
)
def test_answer(understander, slot, text, value):
    assert understander.text(text, Context(slot, WEDNESDAY)).slots.get(slot) == value


def test_a_month_on_is_never_past_its_last_day(understander):
    assert understander.text("in a month", Context("day", date(2025, 1, 31))).slots == {"day": "2025-02-28"}


def test_both_sides_of_or_are_rivals(understander):
    understood = understander.text("Boston or Phoenix", Context("city", WEDNESDAY))
    assert {understood.slots["city"], understood.acts[0].rivals[0][0]} == {"Boston", "Phoenix"}
    assert understood.confidence["city"] == 0.5


def test_what_is_only_typed_is_not_listened_for(understander):
    spoken = understander.language(Context("city", WEDNESDAY)).phrases
    assert spoken.accepts(["boston"]) and not spoken.accepts(["beantown"])


def test_only_takes_no_other_value(tmp_path):
    (tmp_path / "task.yaml").write_text(TASK.replace("only=typed", "only=spoken"), encoding="utf-8")
    with pytest.raises(PhrasewiseError, match="there is no tag"):
        load_task(str(tmp_path))


@pytest.mark.parametrize(
    ("text", "slots"),
    [
        ("Friday, and I'll return it before my flight on Monday", {"pickup_date": "06-13", "dropoff_date": "06-16"}),
        ("I'll grab it on the 14th and turn it in on the 18th", {"pickup_date": "06-14", "dropoff_date": "06-18"}),
        ("the 18th for the drop off and the 14th for pickup", {"pickup_date": "06-14", "dropoff_date": "06-18"}),
        ("Friday 13", {"pickup_date": "06-13"}),
        ("until about the 18th", {"dropoff_date": "06-18"}),
        ("I'll return it later and I need it on the 14th", {"pickup_date": "06-14"}),
        ("I'll pick it up at quarter to 8 in the evening", {"pickup_time": "19:45"}),
        ("tomorrow from 9 to 5", {"pickup_date": "06-12", "pickup_time": "09:00", "dropoff_time": "17:00"}),
        ("tomorrow morning, say at 7", {"pickup_date": "06-12", "pickup_time": "07:00"}),
    ],
)
def test_each_value_gets_its_role(car, text, slots):
    understood = car.text(text, Context("pickup_date", WEDNESDAY))
    assert {slot: value.removeprefix("2025-") for slot, value in understood.slots.items()} == slots


def test_a_time_goes_with_the_date_beside_it(car):
    understood = car.text("the 14th at 9:30 until the 18th", Context("dropoff_date", WEDNESDAY))
    assert understood.slots == {"pickup_date": "2025-06-14", "pickup_time": "09:30", "dropoff_date": "2025-06-18"}


def test_a_long_line_of_unknown_words_hides_no_value(car):
    text = "lorem ipsum dolor " * 20 + "in Boston"
    understood = car.text(text, Context("pickup_location", WEDNESDAY, in_dialogue=True))
    assert understood.slots == {"pickup_location": "Boston"}


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ("Yes. Thank you very much. Goodbye!", "yes"),
        ("yes, that's all", "yes"),
        ("no changes", "yes"),
        ("goodbye", "cancel"),
        ("yes, cancel", "cancel"),
        ("don't cancel", None),
        ("I don't want to start over", "no"),
        ("what was the return date?", "repeat"),
    ],
)
def test_at_the_read_back(car, text, command):
    assert car.text(text, Context(None, WEDNESDAY, in_dialogue=True, confirming=True)).command == command


@pytest.mark.parametrize(
    ("text", "filled", "slots"),
    [
        ("no, S M Y T H", {"name": "SMITH"}, {"name": "SMYTH"}),
        ("my name is spelled S M Y T H", {"name": "SMITH"}, {"name": "SMYTH"}),
        ("no, whatever", {"name": "SMITH"}, {}),
        ("S M Y T H", {}, {}),
    ],
)
def test_loose_letters_only_correct_a_name(car, text, filled, slots):
    assert car.text(text, Context("account_number", WEDNESDAY, in_dialogue=True, filled=filled)).slots == slots
