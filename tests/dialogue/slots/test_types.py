"""Each built-in type, through the grammar and meaning that typed text and speech share."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialogue.slots.types import say
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.lexicon.numbers import cardinal

WEDNESDAY = date(2025, 6, 11)
SLOTS = {
    "day": "{type: date}",
    "born": "{type: date, prefer: past, max: today}",
    "hour": "{type: time}",
    "open": '{type: time, hours: "07:00-20:00"}',
    "late": '{type: time, hours: "21:00-03:00"}',
    "count": "{type: number, min: 1, max: 1500}",
    "amount": "{type: number}",
    "zip": "{type: digits, length: 5}",
    "phone": "{type: digits, length: [7, 10]}",
    "code": "{type: digits}",
    "name": "{type: spelling}",
    "agree": "{type: yes_no}",
    "title": """{values: [WALL-E, Amélie, Ocean's 11, Se7en, M*A*S*H, Dr. Zyxtrel, Fast & Furious, 10:30, 02142, 1917,
                          The Best of Enemies, Comedy]}""",
}


@pytest.fixture(scope="module")
def understander(tmp_path_factory):
    path = tmp_path_factory.mktemp("types") / "task.yaml"
    slots = "".join(f"  {name}: {slot}\n" for name, slot in SLOTS.items())
    subtasks = "".join(f"  {name}: {{prompt: Well, phrases: ['{{{name}}}']}}\n" for name in SLOTS)
    path.write_text(f"name: types\nslots:\n{slots}subtasks:\n{subtasks}", encoding="utf-8")
    return Understander(load_task(str(path)))


def outcome(understood, slot):
    """The value, the name of the problem with it, or None."""
    return understood.unfinished[slot].problem if slot in understood.unfinished else understood.slots.get(slot)


ANSWERS = {
    "day": {
        "2025-06-20": [
            "June 20th",
            "the twentieth of June",
            "6/20",
            "20-Jun-2025",
            "June, uh, twentieth",
            "six twenty",
        ],
        "2025-06-13": ["Friday", "this Friday", "the day after tomorrow", "in two days", "Friday the 13th"],
        "2025-06-18": ["Wednesday", "next Wednesday", "Wednesday next week", "a week from today"],
        "2025-06-11": ["today", "tonight", "this Wednesday", "the 11th"],
        "2025-06-27": ["two weeks from Friday", "Friday after next"],
        "2025-06-08": ["the 8th of this month"],
        "2025-06-30": ["end of the month"],
        "2025-07-31": ["the 31st"],
        "2025-08-06": ["August 4th, no, the 6th", "August 5 August 6", "August six- August sixth"],
        "2026-03-14": ["3/14", "March fourteen", "Mar. 14"],
        "2027-03-14": [
            "2027-03-14",
            "3-14-27",
            "14.3.2027",
            "March 14th, 2027",
            "March fourteenth twenty twenty seven",
        ],
        "missing-day": ["August", "in May", "next month", "August 2026"],
        "missing-date": ["next week", "this weekend"],
        "no-such-date": ["February thirty first", "2/30", "13/45", "the 45th", "June 45", "February 29 2027"],
        "wrong-weekday": ["Monday June twelfth"],
        None: ["one moment please", "wait a second", "may I have a compact", "4:30", "14", "the first one", "3 days"],
    },
    "born": {
        "1962-05-09": ["May ninth nineteen sixty two", "5/9/62", "five nine sixty two", "ninth of May 1962", "050962"],
        "1966-06-07": ["oh six oh seven six six", "June seventh sixty six"],
        "1925-12-25": ["12/25/25"],
        "2005-01-01": ["the first of January two thousand and five", "January first twenty oh five"],
        "2025-06-06": ["last Friday", "five days ago"],
        "missing-year": ["May 9"],
        "missing-day": ["May nineteen sixty", "May 1960"],
        "no-such-date": ["February 29 1961"],
        "future-date": ["May 9 2030"],
    },
    "hour": {
        "16:30": ["4:30pm", "4.30 PM", "430pm", "16:30", "1630", "half past four in the afternoon", "evening 4:30"],
        "12:00": ["noon", "12 noon", "twelve p m", "12 in the afternoon"],
        "00:00": ["midnight", "12am", "twelve at night"],
        "00:30": ["twelve thirty a m", "0:30"],
        "09:00": ["09:00", "oh nine hundred", '9 o"clock in the morning', "9 a.m."],
        "12:45": ["quarter to one pm"],
        "17:00": ["4 pm, no, 5 pm", "seventeen hundred hours", "5 pm, though I land in the morning"],
        "missing-am-pm": ["one", "half past two", "9:00"],
        "missing-hour": ["in the morning"],
        "no-such-time": ["25:00", "4:75 pm", "16:30 am"],
        None: ["one moment please", "I have two kids", "3/14", "I am here", "good morning", "how much is this one"],
    },
    "open": {"13:00": ["one"], "10:30": ["ten thirty"], "missing-am-pm": ["7:30"], "out-of-hours": ["9 pm", "6 am"]},
    "late": {"23:00": ["eleven"], "02:00": ["two"], "out-of-hours": ["five"]},
    "count": {
        "24": ["twenty four", "24", "two dozen", "24 nights", "twenty, no, twenty four"],
        "1500": ["1,500", "fifteen hundred", "one thousand five hundred"],
        "105": ["a hundred and five", "one oh five"],
        "out-of-range": ["1501", "0", "-5", "two million"],
        "not-whole": ["2.5", "two and a half"],
        None: ["one moment please", "one of them"],
    },
    "zip": {
        "02142": ["02142", "0 2 1 4 2", "oh two one forty two", "zero twenty one four two", "12345, no, 02142"],
        "55111": ["double five triple one"],
        "wrong-length": ["123", "123456", "02142-1234"],
    },
    "phone": {
        "8005551212": ["(800) 555-1212", "800.555.1212", "eight hundred five five five one two one two"],
        "wrong-length": ["555 123", "805 555 121"],
    },
    "name": {
        "MORGAN": ["morgan", "M O R G A N", "m-o-r-g-a-n", "M.O.R.G.A.N.", "my name is Morgan", "Morgan, M O R G A N"],
        "BELL": ["B as in boy, E, double L", "bravo echo lima lima", "D as in boy E L L", "b as in bumblebee e l l"],
        "MIKE": ["Mike"],
        "OMULLER": ["O'Müller"],
        "SMYTH": ["Smith, no, Smyth"],
        None: ["what do you mean"],
    },
    "agree": {
        "yes": ["yes", "y", "yeah", "that's right", "sure, go ahead", "no problem", "that's not wrong"],
        "no": ["no", "nope", "that's not right", "not correct", "I don't think so", "absolutely not", "no, it's fine"],
        None: ["I'm not sure", "I don't know", "is that right?", "that wouldn't be right", "go right at those lights"],
    },
    "title": {
        "WALL-E": ["wall-e", "walle"],
        "Amélie": ["amelie"],
        "Ocean's 11": ["oceans eleven"],
        "Se7en": ["seven", "Se7en"],
        "M*A*S*H": ["mash", "M*A*S*H"],
        "Dr. Zyxtrel": ["doctor zyxtrel"],
        "Fast & Furious": ["fast and furious"],
        "10:30": ["10:30", "ten thirty"],
        "02142": ["02142"],
        "1917": ["1917", "nineteen seventeen"],
        "The Best of Enemies": ["best of enemies"],
        "Comedy": ["any comedies?"],
    },
}


@pytest.mark.parametrize(
    ("slot", "text", "expected"),
    [(slot, text, value) for slot, values in ANSWERS.items() for value, texts in values.items() for text in texts],
)
def test_answer(understander, slot, text, expected):
    assert outcome(understander.text(text, Context(slot, WEDNESDAY)), slot) == expected


@pytest.mark.parametrize(
    ("slot", "turns", "expected"),
    [
        ("day", ["August", "the fifth"], "2025-08-05"),
        ("day", ["August 2026", "5"], "2026-08-05"),
        ("day", ["August", "July 4"], "2025-07-04"),
        ("day", ["next week", "Friday"], "2025-06-20"),
        ("day", ["February 31", "the 28th"], "2026-02-28"),
        ("born", ["May", "the ninth", "sixty two"], "1962-05-09"),
        ("born", ["1962", "May 9"], "1962-05-09"),
        ("hour", ["four thirty", "p m"], "16:30"),
        ("hour", ["quarter to one", "in the afternoon"], "12:45"),
        ("hour", ["in the evening", "six"], "18:00"),
    ],
)
def test_later_turns_complete_a_value(understander, slot, turns, expected):
    unfinished = {}
    for text in turns:
        understood = understander.text(text, Context(slot, WEDNESDAY, unfinished=unfinished))
        unfinished = understood.unfinished
    assert understood.slots == {slot: expected}


def test_a_corrected_day_keeps_its_month(understander):
    context = Context("day", WEDNESDAY, filled={"day": "2025-08-04"})
    assert understander.text("no, the sixth", context).slots == {"day": "2025-08-06"}


def test_a_problem_says_what_is_wrong(understander):
    understood = understander.text("Monday June twelfth", Context("day", WEDNESDAY))
    assert understood.status == "partial"
    assert understood.unfinished["day"].parts.items() >= {"said": "June 12th", "actual": "Thursday"}.items()


@pytest.mark.parametrize(
    ("slot", "value", "said"),
    [
        ("day", "2025-06-20", "Friday, June 20th"),
        ("day", "2026-01-03", "Saturday, January 3rd, 2026"),
        ("born", "1962-05-11", "May 11th, 1962"),
        ("hour", "00:30", "12:30 AM"),
        ("zip", "02142", "0 2 1 4 2"),
    ],
)
def test_reading_back(understander, slot, value, said):
    assert say(understander.task.slots[slot], value, WEDNESDAY) == said


@given(
    st.one_of(
        st.tuples(st.just("day"), st.integers(0, 4000).map(lambda n: str(WEDNESDAY + timedelta(n)))),
        st.tuples(st.just("born"), st.dates(date(1900, 1, 1), WEDNESDAY).map(str)),
        st.tuples(st.just("hour"), st.times().map(lambda moment: f"{moment:%H:%M}")),
        st.tuples(st.just("code"), st.text("0123456789", min_size=1, max_size=16)),
        st.tuples(st.just("name"), st.text("ABCDEFGHIJKLMNOPQRSTUVWXYZ", min_size=2, max_size=12)),
    )
)
def test_what_is_read_back_is_understood(understander, example):
    slot, value = example
    text = say(understander.task.slots[slot], value, WEDNESDAY)
    assert understander.text(text, Context(slot, WEDNESDAY)).slots == {slot: value}


@given(st.integers(-(10**9), 10**9), st.booleans())
def test_any_number_in_figures_or_words(understander, number, with_and):
    for text in (str(number), f"{number:,}", " ".join(cardinal(number, with_and))):
        assert understander.text(text, Context("amount", WEDNESDAY)).slots == {"amount": str(number)}


@given(st.sampled_from(list(SLOTS)), st.text() | st.text("0123456789 :/-.,apmth", max_size=30))
def test_any_text_has_a_result(understander, slot, text):
    understood = understander.text(text, Context(slot, WEDNESDAY, in_dialogue=True))
    assert (understood.status == "silence") == (not text.strip())


@pytest.mark.parametrize(
    ("slot", "text", "expected"),
    [
        ("day", "the eighth of next month", "2025-07-08"),
        ("born", "eleven twenty seven fifty seven", "1957-11-27"),
        ("open", "half past two", "14:30"),
        ("count", "twenty four", "24"),
        ("zip", "oh two one double four", "02144"),
        ("zip", "nine oh two", "wrong-length"),
        ("name", "B as in boy, echo, double L", "BELL"),
        ("agree", "that's not right", "no"),
    ],
)
def test_spoken_answer(understander, speak, slot, text, expected):
    assert outcome(understander.audio(speak(text), Context(slot, WEDNESDAY)), slot) == expected
