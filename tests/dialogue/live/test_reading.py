"""The voice reads what is written as a person would."""

import shlex
import shutil
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialogue import Dialogue, Say, Service
from dialogue.live.pronouncing import marked_up, phones_in
from dialogue.live.reading import read_aloud
from dialogue.live.voice import Voice
from recognizer.audio.files import write_audio
from recognizer.audio.samples import joined

READINGS = {
    "It costs $4.95.": "It costs 4 dollars and 95 cents.",
    "$1 each, or $0.99": "1 dollar each, or 99 cents",
    "A $5 fee applies over $1,200.00.": "A 5 dollar fee applies over 1,200 dollars.",
    "$10-$15": "10 to 15 dollars",
    "$0.50/min, or 15% off": "50 cents per minute, or 15 percent off",
    "-$20": "minus 20 dollars",
    "60614": "6 0 6 1 4",
    "Springfield, IL 62704-1234": "Springfield, Illinois 6 2 7 0 4, 1 2 3 4",
    "911": "9 1 1",
    "In an emergency, dial 911.": "In an emergency, dial 9 1 1.",
    "You have 12345 points.": "You have 12,345 points.",
    "Order #48213 ships in 3-5 days.": "Order number 4 8 2 1 3 ships in 3 to 5 days.",
    "Your code is INV-2027-0001.": "Your code is I N V, 2 0 2 7, 0 0 0 1.",
    "415-555-0134": "4 1 5, 5 5 5, 0 1 3 4",
    "+16175550142": "6 1 7, 5 5 5, 0 1 4 2",
    "(800) 555-0199 ext. 204": "eight hundred, 5 5 5, 0 1 9 9, extension 2 0 4",
    "+442079460958": "plus 4 4, 2 0, 7 9 4 6, 0 9 5 8",
    "1-800-FLOWERS": "one, eight hundred, flowers",
    "Mon-Fri 9:00-17:30": "Monday to Friday nine AM to five thirty PM",
    "Tues.-Sat., 10am\u20136pm": "Tuesday to Saturday, ten AM to six PM",
    "Sat/Sun 0900-1200": "Saturday and Sunday nine AM to noon",
    "We close at 5 p.m. Anything else?": "We close at five PM. Anything else?",
    "2026-03-11": "March 11th, twenty twenty six",
    "2026-03-11 14:05": "March 11th, twenty twenty six at two oh five PM",
    "2026-03-11T14:05": "March 11th, twenty twenty six at two oh five PM",
    "Closed 12/25 and 1/1.": "Closed December 25th and January 1st.",
    "Thu, Mar 12": "Thursday, March 12th",
    "Sept. 3-5": "September 3rd to 5th",
    "dana.wu42@example.com": "dana dot wu 4 2 at example dot com",
    "www.example.org/help": "W W W dot example dot org slash help",
    "1420 North Elm Street, Apt 4B": "fourteen twenty North Elm Street, apartment 4 B",
    "55 W. 42nd St., 3rd Fl": "55 West 42nd Street, 3rd floor",
    "PO Box 1204": "P O Box twelve oh four",
    "I-95 N": "I-95 North",
    "Lakeview Dr": "Lakeview Drive",
    "Is that Elm St?": "Is that Elm Street?",
    "Ft. Worth": "Fort Worth",
    "Martin Luther King Jr. Blvd": "Martin Luther King junior Boulevard",
    "Dr. Smith is in St. Louis.": "Doctor Smith is in Saint Louis.",
    "100 St. Charles Ave": "one hundred Saint Charles Avenue",
    "Take Elm St. Dr. Smith is on Oak Dr.": "Take Elm Street. Doctor Smith is on Oak Drive.",
    "St. Mary's on Main St. is open 24/7.": "Saint Mary's on Main Street is open twenty four seven.",
    "It is 6 ft long, and weighs 1 lb.": "It is 6 feet long, and weighs 1 pound.",
}
RIGHT_AS_WRITTEN = [
    "It is apt to rain.",
    "The sun is out. Jan will see you. I sat down.",
    "Sat nav is included.",
    "No. 5 is too many.",
    "There are 911 people waiting.",
    "We have 1500 seats.",
    "An order of 250.",
    "OK, 120 dollars and 50 cents.",
    "A table for 2 at 7 o'clock.",
    "Vitamin B12 and COVID-19 shots.",
    "Version 2.0.1 is out.",
    "Size S, M or L?",
    "That's for S T E W A R T, number K X 4 2 1 7.",
    "Boston, OK?",
    "Your 401k and W-2 form.",
]


@pytest.mark.parametrize("written", READINGS)
def test_it_is_read_as_a_person_would(written):
    assert read_aloud(written) == READINGS[written]


@pytest.mark.parametrize("written", RIGHT_AS_WRITTEN)
def test_what_a_synthesizer_reads_well_is_left_to_it(written):
    assert read_aloud(written) == written


@given(st.lists(st.sampled_from([*"0123456789$:/-.,+#@%( )½²٣", "St", "Dr", "Mar", "pm", "Apt", "N", "x.com", "oz"])))
def test_any_text_can_be_read(parts):
    assert "  " not in read_aloud("".join(parts))


def test_a_number_slots_value_is_not_read_as_a_zip_code(tmp_path):
    (tmp_path / "task.yaml").write_text(
        "name: one\nslots:\n  it: {type: number}\nsubtasks:\n  it: {prompt: 'Yes?', phrases: ['{it}']}\n"
    )
    call = Dialogue(Service(tmp_path / "task.yaml"), db=":memory:")
    call.start()
    assert "60,614" in read_aloud(" ".join(each.text for each in call.text("60614") if isinstance(each, Say)))


def test_a_word_that_the_task_pronounces_is_not_expanded():
    assert read_aloud("Ask Sr. Ruiz on Elm St", {"sr"}) == "Ask Sr. Ruiz on Elm Street"


@pytest.mark.parametrize(
    ("written", "word", "phones"),
    [
        ("Dr. Nguyen's office", "nguyen's", "W IH N Z"),
        ("Nguyen\u2019s", "nguyen's", "W IH N Z"),
        ("the Nguyens", "nguyens", "W IH N Z"),
        ("Lee-Nguyen", "nguyen", "W IH N"),
        ("Koch's", "koch's", "K OW K S"),
        ("Ruiz's", "ruiz's", "R UW IY S IH Z"),
    ],
)
def test_a_pronunciation_applies_in_a_words_other_forms(written, word, phones):
    text = read_aloud(written)
    found = phones_in(text, {"nguyen": "W IH N", "koch": "K OW K", "ruiz": "R UW IY S"})
    assert found == {word: phones}
    assert marked_up(text, found).count("[[") == 1 and word not in marked_up(text, found).lower()


def test_any_synthesizer_is_given_the_reading(tmp_path):
    write_audio(tmp_path / "voice.wav", np.full(800, 0.25, np.float32))
    (tmp_path / "tts.py").write_text(
        "import pathlib, sys\nhere = pathlib.Path(__file__).parent\n"
        "with (here / 'texts').open('a') as texts: texts.write(sys.stdin.read())\n"
        "sys.stdout.buffer.write((here / 'voice.wav').read_bytes())"
    )
    list(Voice(shlex.join([sys.executable, str(tmp_path / "tts.py")])).sounds([Say("It is $4 to Elm St, 60614.", "a")]))
    assert (tmp_path / "texts").read_text() == "It is 4 dollars to Elm Street, 6 0 6, 1 4.\n"


@pytest.mark.parametrize("name", ["flite", "en_US-ljspeech-medium"])
@pytest.mark.parametrize(
    ("slot", "written", "value"),
    [
        ("{type: money}", "$4.95", "4.95"),
        ("{type: digits, length: 5}", "60614", "60614"),
        ("{type: digits, length: 10}", "415-555-0134", "4155550134"),
        ("{type: time}", "17:30", "17:30"),
        ("{values: [Lakeview Drive, Lakeview Doctor]}", "Lakeview Dr", "Lakeview Drive"),
        ("{values: [Elm Street, Elm Saint]}", "Elm St", "Elm Street"),
    ],
)
def test_our_own_recognizer_hears_what_was_meant(request, tmp_path, name, slot, written, value):
    if name != "flite":
        request.getfixturevalue("voice_model")
    elif not shutil.which(name):
        pytest.skip("flite is not installed")
    (tmp_path / "task.yaml").write_text(
        f"name: one\nslots:\n  it: {slot}\nsubtasks:\n  it: {{prompt: 'Yes?', phrases: ['{{it}}']}}\n"
    )
    sound = np.pad(joined(list(Voice(name).sounds([Say(f"{written}.", "say")]))), 8000)
    call = Dialogue(Service(tmp_path / "task.yaml"), db=":memory:")
    call.start()
    assert call.clip(sound)[0].understanding.slots == {"it": value}
