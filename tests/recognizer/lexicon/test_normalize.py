import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from recognizer.lexicon.normalize import MAX_FORMS, spoken_forms

SAID = [
    ("WALL-E", "wall e."),
    ("Amélie", "amelie"),
    ("Ame\u0301lie", "amelie"),
    ("Straße", "strasse"),
    ("Ocean\u2019s 11", "ocean's eleven"),
    ("Se7en", "seven"),
    ("M3GAN", "megan"),
    ("M*A*S*H", "mash"),
    ("U.S.A.", "u. s. a."),
    ("Dr. Zyxtrel", "doctor zyxtrel"),
    ("Mulholland Dr.", "mulholland drive"),
    ("St. Louis", "saint louis"),
    ("3rd St", "third street"),
    ("Fast & Furious", "fast and furious"),
    ("AT&T", "a. t. and t."),
    ("1917", "nineteen seventeen"),
    ("2001: A Space Odyssey", "two thousand and one a space odyssey"),
    ("20,000 Leagues", "twenty thousand leagues"),
    ("02142", "oh two one four two"),
    ("10:30", "ten thirty"),
    ("9:05", "nine oh five"),
    ("7:00", "seven o'clock"),
    ("4:30pm", "four thirty p. m."),
    ("3d", "three d."),
    ("2.0", "two point oh"),
    ("$5", "five dollars"),
    ("-5", "minus five"),
    ("the '80s", "the eighties"),
    ("Chanel No. 5", "chanel number five"),
    ("AMC Kabuki 8", "a. m. c. kabuki eight"),
    ("IT Chapter Two", "it chapter two"),
    ("THE LOT", "the lot"),
    ("L A", "l. a."),
    ("sf", "s. f."),
    ("I'd", "i'd"),
    ("Rocky IV", "rocky four"),
    ("Henry V", "henry the fifth"),
    ("Super Bowl XLIX", "super bowl forty nine"),
    ("“Shazam!”", "shazam"),
    ("{a | b}", "a b."),
]


def can_be_typed_as(value, typed):
    """Whether a form of the value is one reading of each typed token in turn."""
    rests = set(spoken_forms(value))
    for readings in filter(None, map(spoken_forms, typed.split())):
        rests = {rest[len(words) :] for rest in rests for words in readings if rest[: len(words)] == words}
    return () in rests


@pytest.mark.parametrize(("text", "said"), SAID)
def test_text_can_be_said_and_typed_in_any_case(text, said):
    assert tuple(said.split()) in spoken_forms(text)
    for typed in (text, text.lower(), text.upper(), text.title()):
        assert can_be_typed_as(text, typed)


@pytest.mark.parametrize(
    ("value", "typed"),
    [("Spider-Man", "spiderman"), ("Ocean's 11", "oceans eleven"), ("L A", "la"), ("Rocky II", "rocky 2")],
)
def test_a_value_can_be_typed_loosely(value, typed):
    assert can_be_typed_as(value, typed)


@pytest.mark.parametrize(
    ("text", "only"),
    [("I want", "i want"), ("a lot", "a lot"), ("a.", "a."), ("we'll", "we'll"), ("it's", "it's"), ("mix", "mix")],
)
def test_everyday_words_gain_no_other_reading(text, only):
    assert spoken_forms(text) == [tuple(only.split())]


def test_the_pronoun_is_not_a_numeral():
    assert ("one",) not in spoken_forms("I")


def test_punctuation_says_nothing():
    assert spoken_forms(" ?! \u2014 ") == []


def test_a_very_long_number_is_read_digit_by_digit():
    assert spoken_forms("7" * 5000) == [("seven",) * 5000]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text() | st.text("aAIVXLdrstDRST0123 .,:'-&$#"))
def test_any_text_gives_a_few_forms_of_plain_words(text):
    forms = spoken_forms(text)
    assert len(set(forms)) == len(forms) <= MAX_FORMS
    assert all(re.fullmatch(r"[a-z]\.|[a-z][a-z']*", word) for form in forms for word in form)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from([token for text, _ in SAID for token in text.split()]), min_size=1, max_size=8))
def test_any_value_can_be_typed_in_any_case(tokens):
    value = " ".join(tokens)
    if spoken_forms(value):
        assert can_be_typed_as(value, value.lower())
        assert can_be_typed_as(value, value.upper())
