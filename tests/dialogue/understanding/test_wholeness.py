"""A value is the whole expression, or the system asks. Today is Wednesday 2025-06-11, and the speech is synthetic.

Each row is a slot, what is typed, the right value, and how it is said aloud if that is not as it is typed.
"""

from datetime import date

import numpy as np
import pytest

from dialogue import Dialogue, Heard, Service

SLOTS = {
    "number": "{type: number}",
    "digits": "{type: digits}",
    "phone": "{type: digits, length: 10}",
    "four": "{type: digits, length: 4}",
    "name": "{type: spelling}",
    "date": "{type: date}",
    "born": "{type: date, prefer: past}",
    "time": "{type: time}",
    "money": "{type: money}",
    "span": "{type: duration}",
    "weight": "{type: number, decimals: 2}",
    "code": "{type: code, pattern: AA9999}",
    "city": "{values: [Washington, Miami, Dallas, Boston]}",
    "film": "{values: [Speed, 9 1/2 Weeks, Jaws, JAWS, Jaws., N. Clark St]}",
}
ASKS = None


class OrAsks(str):
    """A right value, in place of which a question will do."""


ROWS = [
    ("number", "three dozen", "36"),
    ("number", "five grand", "5000"),
    ("number", "5k", "5000", "five kay"),
    ("number", "half a million", "500000"),
    ("number", "1.5 million", "1500000", "one point five million"),
    ("number", "hundred and twenty", "120"),
    ("number", "twelve fifty", ASKS),
    ("number", "forty two dollars and sixty cents", ASKS),
    ("number", "15-20", ASKS, "fifteen to twenty"),
    ("number", "point five", ASKS),
    ("number", "three and a quarter", ASKS),
    ("number", "negative eight", "-8"),
    ("number", "twelve below zero", "-12"),
    ("number", "two adults and two kids", OrAsks("4")),
    ("digits", "four hundred twelve", "412"),
    (
        "digits",
        "617-555-0142 extension 12",
        OrAsks("6175550142"),
        "six one seven five five five zero one four two extension twelve",
    ),
    ("digits", "(617).555.0142", "6175550142", "six one seven, five five five, zero one four two"),
    ("digits", "44B92", ASKS, "four four bee nine two"),
    ("phone", "one eight hundred five five five oh one four two", "8005550142"),
    ("phone", "415 then 555 then 0123", "4155550123", "four one five then five five five then zero one two three"),
    ("four", "6 0 1 8 7", ASKS, "six zero one eight seven"),
    ("name", "K7X4Q", ASKS, "kay seven ex four queue"),
    ("name", "pat@example.com", ASKS, "pat at example dot com"),
    ("date", "three days after July 4th", "2025-07-07"),
    ("date", "a year from today", "2026-06-11"),
    ("date", "a week from next Tuesday", "2025-06-24"),
    ("date", "August 9th in 2027", "2027-08-09", "August ninth in twenty twenty seven"),
    ("date", "Oct-14-2026", "2026-10-14", "October fourteenth twenty twenty six"),
    ("born", "May third nineteen hundred eighty two", "1982-05-03"),
    ("date", "the day before yesterday", "2025-06-09"),
    ("date", "Tuesday of last week", "2025-06-03"),
    ("date", "last Monday", "2025-06-09"),
    ("date", "August 8, Friday", "2025-08-08", "August eighth, Friday"),
    ("date", "Black Friday", "2025-11-28"),
    ("date", "Halloween", "2025-10-31"),
    ("date", "February 29th", "2028-02-29"),
    ("date", "two Fridays from now", "2025-06-20"),
    ("date", "from July 7th to the 12th", OrAsks("2025-07-07")),
    ("date", "the second week of August", ASKS),
    ("date", "tomorrow from 2-4pm", "2025-06-12", "tomorrow from two to four pee em"),
    ("date", "July fif- sixteenth", "2025-07-16"),
    ("time", "fifteen past six in the evening", "18:15"),
    ("time", "15 to noon", "11:45"),
    ("time", "nineteen zero zero", "19:00"),
    ("time", "quarter to twelve pm", "11:45", "quarter to twelve pee em"),
    ("city", "Vancouver Washington", ASKS),
    ("city", "Miami Ohio", ASKS),
    ("city", "Dulles", ASKS),
    ("film", "Speed 2", ASKS),
    ("film", "North Clark Street", "N. Clark St"),
    ("film", "nine and a half weeks", "9 1/2 Weeks"),
    ("film", "jaws", "Jaws"),
    ("money", "twelve dollars and fifty cents", "12.50"),
    ("money", "$1,200", "1200.00", "twelve hundred dollars"),
    ("money", "ninety nine cents", "0.99"),
    ("money", "twelve fifty", OrAsks("12.50")),
    ("span", "an hour and a half", "PT1H30M"),
    ("span", "forty five minutes", "PT45M"),
    ("weight", "two point five", "2.5"),
    ("weight", "three and a quarter", "3.25"),
    ("code", "kx 4217", "KX4217", "kay ex four two one seven"),
    ("code", "kilo xray 4217", "KX4217", "kilo x-ray forty two seventeen"),
    ("code", "K 4217", ASKS, "kay four two one seven"),
]


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    """`ask(slot)`: a call that has just asked for it."""
    services = {}

    def ask(slot, phrases="['{it}']", more=""):
        if slot not in services:
            path = tmp_path_factory.mktemp("whole") / "task.yaml"
            path.write_text(
                f"slots: {{it: {SLOTS.get(slot, slot)}{more}}}\nsubtasks: {{it: {{prompt: Well, phrases: {phrases}}}}}"
            )
            services[slot] = Service(path)
        call = Dialogue(services[slot], date(2025, 6, 11))
        call.start()
        return call

    return ask


def words(actions):
    return " ".join(getattr(action, "text", "") for action in actions)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[1])
def test_typed(ask, row):
    slot, text, value, *_ = row
    assert ask(slot).text(text)[-1].slots.get("it") in ((value, None) if isinstance(value, OrAsks) else (value,))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[1])
def test_spoken(ask, speak, row):
    """The right value may still await a yes. No other is taken."""
    slot, text, value, *aloud = row
    listen = ask(slot).clip(speak((*aloud, text)[0], "rms"))[-1]
    if value is ASKS or isinstance(value, OrAsks):
        assert listen.slots.get("it") in (value, None)
    else:
        assert {**listen.doubtful, **listen.slots}.get("it") == value


@pytest.mark.parametrize("spoken", [False, True])
def test_a_range_of_times_and_a_zone(ask, speak, spoken):
    def answer(call, text):
        return call.clip(speak(text.replace("pm", "pee em"), "rms")) if spoken else call.text(text)

    call = ask("{type: time} ", "['[from] {it}', 'to {end}']", ", end: {type: time}")
    listen = answer(call, "from ten to two pm")[-1]
    assert {**listen.doubtful, **listen.slots} == {"it": "10:00", "end": "14:00"}
    assert "local time" in words(answer(ask("time"), "4 pm Pacific time"))


def test_too_many_digits_are_counted(ask, speak):
    assert "I need 4" in words(ask("four").clip(speak("six zero one eight seven", "rms")))


@pytest.mark.parametrize(
    ("slot", "parts", "pause_s", "value"),
    [
        ("phone", ["four one five", "five five five", "zero one two three"], 1.5, "4155550123"),
        ("date", ["October twenty", "third"], 0.6, "2025-10-23"),
    ],
)
def test_a_pause_inside_a_value(ask, speak, slot, parts, pause_s, value):
    sounds = [np.trim_zeros(np.where(abs(sound) > 0.003, sound, 0)) for sound in (speak(part, "rms") for part in parts)]
    stream = np.concatenate([np.pad(sound, (round(16000 * pause_s), 0)) for sound in sounds] + [np.zeros(48000)])
    stream, call = stream + np.random.default_rng(0).normal(0, 0.001, len(stream)), ask(slot)
    actions = [action for chunk in np.array_split(stream, 100) for action in call.audio(chunk)]
    assert [action.understanding.slots for action in actions if isinstance(action, Heard)] == [{"it": value}]


def test_digits_over_several_turns(ask):
    call = ask("phone")
    assert [call.text(group)[-1].slots for group in ("415", "555", "0123")] == [{}, {}, {"it": "4155550123"}]
