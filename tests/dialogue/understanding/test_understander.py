"""What holds for any task: tags, ambiguity, the rigid grammar, limits and the `understand` command."""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from dialogue.cli import main
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.audio.files import write_audio
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.interface.settings import Settings

TODAY = date(2025, 6, 11)
TRIP = """
name: trip
slots:
  city:
    values: {Boston: [], Portland OR: [Portland], Portland ME: [Portland]}
  days: {type: number, min: 1, max: 10}
  size: {values: [small, large]}
  wish: {values: [cancel, rebook]}
subtasks:
  where:
    prompt: Where to?
    phrases: ["[to | in] {city}", "for {days} days", "how much {ask=price}"]
    sentences: ["I want to go to {city}"]
    required: [city]
  size:
    prompt: Which size?
    phrases: ["{size}", "the biggest {size=large}"]
  wish:
    prompt: Cancel or rebook?
    phrases: ["{wish}"]
"""


@pytest.fixture(scope="module")
def trip_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("trip") / "trip.yaml"
    path.write_text(TRIP, encoding="utf-8")
    return str(path)


@pytest.fixture(scope="module")
def trip(trip_file):
    return Understander(load_task(trip_file))


def test_tags_fill_slots_or_are_passed_on(trip):
    assert trip.text("the biggest", Context("size", TODAY)).slots == {"size": "large"}
    understood = trip.text("how much is it", Context("where", TODAY))
    assert (understood.status, understood.tags) == ("understood", {"ask": "price"})


def test_an_ambiguous_name_has_a_rival(trip):
    understood = trip.text("to Portland", Context("where", TODAY))
    [(rival, confidence)] = understood.acts[0].rivals
    assert {understood.slots["city"], rival} == {"Portland OR", "Portland ME"}
    assert understood.confidence["city"] == confidence == 0.5


def test_a_bare_value_counts_only_when_it_is_asked_for(trip):
    assert trip.text("three", Context("where", TODAY, in_dialogue=True)).slots == {}
    assert trip.text("three", Context("where", TODAY, in_dialogue=True, asking="days")).slots == {"days": "3"}


def test_other_subtasks_are_heard_only_in_a_dialogue(trip):
    assert trip.text("no, for three days", Context("size", TODAY)).status == "rejected"
    assert trip.text("no, for three days", Context("size", TODAY, in_dialogue=True)).slots == {"days": "3"}


def test_a_value_that_is_also_a_command_wins_only_at_its_own_question(trip):
    assert trip.text("cancel", Context("wish", TODAY, in_dialogue=True)).slots == {"wish": "cancel"}
    assert trip.text("cancel", Context("size", TODAY, in_dialogue=True)).command == "cancel"


@pytest.mark.parametrize(
    ("subtask", "text", "accepted"),
    [
        ("where", "I want to go to Boston.", True),
        ("where", "Boston", False),
        ("size", "small", True),
        ("size", "small please", False),
        ("size", "", False),
    ],
)
def test_the_rigid_grammar_is_the_sentences_or_else_the_phrases(trip, subtask, text, accepted):
    assert trip.in_grammar(text, Context(subtask, TODAY)) == accepted


def test_the_rigid_grammar_decodes_speech(trip, speak):
    understood = trip.audio(speak("I want to go to Boston"), Context("where", TODAY), Settings(method="decoding"))
    assert understood.slots == {"city": "Boston"}


def test_typed_forms_are_not_in_the_network_for_speech():
    network = Understander(load_task("car")).language(Context("pickup_time", TODAY)).phrases
    assert network.accepts(["four", "thirty"]) and not network.accepts(["four", "colon", "thirty"])
    assert network.accepts(["l.", "a."]) and not network.accepts(["la"])


def test_the_longest_line(trip):
    line = "to Boston " * (limits.TYPED_CHARACTERS // 10)
    assert trip.text(line, Context("where", TODAY)).slots == {"city": "Boston"}
    with pytest.raises(PhrasewiseError, match="limit"):
        trip.text(line + "x", Context("where", TODAY))


def test_typed_text_needs_neither_numba_nor_numpy():
    code = "import sys, dialogue.cli as c; c.main(['understand', 'car', '--text', 'Boston']); print(*sys.modules)"
    root = Path(__file__).parents[3]
    output = subprocess.run([sys.executable, "-c", code], cwd=root, capture_output=True, text=True, check=True).stdout
    assert "Boston" in output and not {"numba", "numpy"} & set(output.split())


def test_command_prints_a_result_row(trip_file, capsys):
    assert main(["understand", trip_file, "--text", "Boston for 12 days", "--json"]) == 0
    row = json.loads(capsys.readouterr().out)
    assert (row["status"], row["slots"], row["confidence"]) == ("understood", {"city": "Boston"}, {"city": 1})
    assert row["unfinished"]["days"]["problem"] == "out-of-range"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [([], "--text"), (["a.wav", "--text", "x"], "--text"), (["--subtask", "wher", "--text", "x"], "where")],
)
def test_command_refuses_bad_arguments(trip_file, capsys, arguments, message):
    assert main(["understand", trip_file, *arguments]) == 2
    assert message in capsys.readouterr().err


def test_command_explains_and_goes_on_past_a_missing_file(trip_file, speak, tmp_path, capsys):
    clip = tmp_path / "clip.wav"
    write_audio(clip, speak("to Boston"))
    assert main(["understand", trip_file, str(tmp_path / "missing.wav"), str(clip), "--json"]) == 2
    assert [json.loads(line)["status"] for line in capsys.readouterr().out.splitlines()] == ["error", "understood"]
    assert main(["understand", trip_file, str(clip), "--explain"]) == 0
    output = capsys.readouterr().out
    assert all(part in output for part in ("+ |", "city=Boston", "cm3", " B ", "Sentences"))
