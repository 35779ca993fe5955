import json
import shutil

import pytest

from dialogue.cli import main

TASK = """slots: {city: {values: [Boston, Denver]}, seats: {type: number}}
subtasks:
  where: {prompt: "Where?", phrases: ["{city}"]}
  seats: {prompt: "How many?", phrases: ["{seats}"]}
"""


@pytest.fixture
def trip(tmp_path):
    (tmp_path / "trip.yaml").write_text(TASK)
    return str(tmp_path / "trip.yaml")


@pytest.mark.parametrize("task", ["clinic", "pizza", "bank", "parcel", "salon"])
@pytest.mark.parametrize("flags", ["", "--hooks sample", "--hooks sample --speak"])
def test_the_shipped_tasks_pass_their_own(task, flags, capsys):
    if "speak" in flags and not shutil.which("flite"):
        pytest.skip("flite is not installed")
    assert main(["test", task, *flags.split()]) == 0, capsys.readouterr().out


@pytest.mark.parametrize(
    ("conversation", "turn", "fault"),
    [
        ("turns: [Denver, two, 'yes'], slots: {city: Boston, seats: 2}", 1, "city is Denver, not Boston"),
        ("turns: [Boston, a few, 'yes'], status: complete", 2, "the call ended as incomplete, not complete"),
        ("turns: [Boston, {say: two, reply: three}]", 2, 'the reply should have had "three"'),
        ("turns: [Boston, cancel, two], status: complete", 2, "the call ended here"),
    ],
)
def test_it_shows_where_a_call_first_went_astray(trip, tmp_path, capsys, conversation, turn, fault):
    (tmp_path / "trip.tests.yaml").write_text(f"- {{{conversation}}}")
    assert main(["test", trip, "--json"]) == 1
    row = json.loads(capsys.readouterr().out)
    assert row["turn"] == turn and row["faults"][0].startswith(fault)


def test_talk_saves_calls_as_tests(trip, tmp_path, capsys):
    for script in ("Boston\n\nactually: Denver\n2\n1\n", "cancel\n"):
        (tmp_path / "call.txt").write_text(script)
        assert (
            main(
                ["talk", trip, "--script", str(tmp_path / "call.txt"), "--save-test", str(tmp_path / "trip.tests.yaml")]
            )
            == 0
        )
    assert main(["test", trip]) == 0
    assert capsys.readouterr().out.endswith("2 passed.\n")
    (tmp_path / "trip.yaml").write_text(TASK.replace("Denver", "Dover"))
    assert main(["test", trip]) == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no test conversations"),
        ("a: b", "not a list"),
        ("- turns: [a]", "expects nothing"),
        ("- {turns: [a], slots: {citty: b}}", "did you mean 'city'"),
    ],
)
def test_a_bad_file_is_named(trip, tmp_path, capsys, text, cause):
    if text:
        (tmp_path / "trip.tests.yaml").write_text(text)
    assert main(["test", trip]) == 2
    assert cause in (message := capsys.readouterr().err) and "trip.tests.yaml" in message
