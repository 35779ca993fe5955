"""Whatever stands around an answer, the result is right or is a question: never a wrong value that is taken as sure."""

from datetime import date
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from dialogue import Dialogue, Service
from recognizer.lexicon.numbers import cardinal

EXAMPLES = yaml.safe_load(Path(__file__).with_name("stance.yaml").read_text(encoding="utf-8"))
NOT_WANTED = [frame for kind, frames in EXAMPLES.items() if kind != "wanted" for frame in frames]
SLOTS = {
    "list": "{values: [compact, minivan, Denver]}",
    "number": "{type: number}",
    "date": "{type: date}",
    "time": "{type: time}",
    "money": "{type: money}",
}


def said(number):
    return " ".join(cardinal(number))


ANSWERS = st.one_of(  # a slot, its words and its value
    st.sampled_from(
        [("list", "a compact", "compact"), ("list", "the minivan", "minivan"), ("list", "Denver", "Denver")]
    ),
    st.integers(2, 99).map(lambda n: ("number", said(n), str(n))),
    st.integers(4, 20).map(lambda n: ("date", f"July {n}th", f"2025-07-{n:02}")),
    st.integers(1, 11).map(lambda n: ("time", f"{n} pm", f"{n + 12}:00")),
    st.integers(2, 99).map(lambda n: ("money", f"{said(n)} dollars", f"{n}.00")),
)
LONGER = {  # expressions whose value is not that of the answer within them
    "number": [
        "{} dozen",
        "{} thousand",
        "minus {}",
        "{} and a half",
        "twice {}",
        "half of {}",
        "{} point five",
        "{} times three",
        "{} billion",
        "{} plus two",
        "{} percent of it",
    ],
    "date": [
        "the day after {}",
        "two weeks before {}",
        "{} next year",
        "{} 2031",
        "a fortnight after {}",
        "the eve of {}",
        "{} plus a day",
        "a month from {}",
        "{} last year",
    ],
    "time": [
        "ten past {}",
        "quarter to {}",
        "an hour before {}",
        "five minutes after {}",
        "{} plus an hour",
        "two hours earlier than {}",
    ],
    "money": ["{} and ten cents", "half of {}", "{} less ten percent", "a hundred and {}", "twice {}", "{} times four"],
    "list": ["West {}", "{} Ohio", "{} 2"],
}


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    services = {}
    for name, slot in SLOTS.items():
        path = tmp_path_factory.mktemp("stance") / "task.yaml"
        path.write_text(f"slots: {{it: {slot}}}\nsubtasks: {{it: {{prompt: Well, phrases: ['{{it}}']}}}}")
        services[name] = Service(path)
    return lambda slot, text: Dialogue(services[slot], date(2025, 6, 11)).text(text)[-1]


@pytest.mark.parametrize("frame", EXAMPLES["wanted"])
@settings(max_examples=15)
@given(ANSWERS)
def test_an_answer_that_is_asked_for_is_heard(answer, frame, example):
    slot, words, value = example
    listen = answer(slot, frame.format(words))
    assert {**listen.doubtful, **listen.slots} == {"it": value}


@pytest.mark.parametrize("frame", NOT_WANTED)
@settings(max_examples=15)
@given(ANSWERS, st.sampled_from(["{}", "well, {}", "hmm {}", "{}, sorry"]))
def test_an_answer_that_is_not_asked_for_is_never_sure(answer, frame, example, outer):
    slot, words, _ = example
    assert answer(slot, outer.format(frame.format(words))).slots == {}


@settings(max_examples=300)
@given(ANSWERS, st.sampled_from(EXAMPLES["wanted"]), st.data())
def test_a_piece_is_never_taken_for_the_whole(answer, example, frame, data):
    slot, words, value = example
    longer = data.draw(st.sampled_from(LONGER[slot])).format(words.split()[-1] if slot == "list" else words)
    assert answer(slot, frame.format(longer)).slots.get("it") != value


@settings(max_examples=200)
@given(ANSWERS, ANSWERS, st.sampled_from(NOT_WANTED), st.sampled_from(["{0}. I'd like {1}.", "I'd like {1}. {0}."]))
def test_beside_one_that_is_not_wanted_only_the_wanted_one_is_taken(answer, wanted, other, frame, order):
    assert answer(wanted[0], order.format(frame.format(other[1]), wanted[1])).slots in ({}, {"it": wanted[2]})


def test_a_designer_adds_cues(tmp_path):
    task = "slots: {it: {values: [ham]}}\nsubtasks: {it: {prompt: Well, phrases: ['{it}']}}\n"
    for cues, slots in (("", {"it": "ham"}), ("cues: {refusal: [ixnay on]}", {})):
        (tmp_path / "task.yaml").write_text(task + cues)
        listen = Dialogue(Service(tmp_path)).text("ixnay on the ham")[-1]
        assert {**listen.doubtful, **listen.slots} == slots
