"""What users stored and wrote with an earlier release still works. Each folder here is named after one's commit.

Its files were written by that release, or run on it, and are never to be changed. The speech is synthetic.
"""

import asyncio
import json
import runpy
import shutil
from datetime import timedelta
from pathlib import Path

import pytest

from dialogue.cli import main
from dialogue.serve.outcomes import Outcomes
from dialogue.storage import FormStore
from dialogue.task.builtin import written_rules


@pytest.fixture(autouse=True, params=["d7a5221", "5a5cd00", "96828b4"])
def release(request, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name(request.param), tmp_path / "release"))


@pytest.fixture
def rows(capsys):
    def rows(command):
        assert main([*command.split(), "--json"]) == 0
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return rows


def stored(name):
    return [json.loads(line) for line in Path(name).read_text(encoding="utf-8").splitlines()]


def test_saved_forms_open_whole_and_take_more(rows):
    assert rows("forms --db forms.db") == stored("forms.jsonl")
    end = rows("talk bistro.yaml --script call.txt --db forms.db --today 2025-06-11")[-1]
    *old, new = rows("forms --db forms.db")
    assert old == stored("forms.jsonl")
    assert new["slots"] == end["slots"] == old[0]["slots"]


@pytest.mark.parametrize("task", ["bistro.yaml", "every_key.yaml"])
def test_task_files_load(rows, task):
    assert rows(f"check {task}")[0]["warnings"] == []


@pytest.mark.parametrize("flags", ["", "--model voice.model"])
@pytest.mark.parametrize(
    ("task", "manifest"), [("bistro.yaml", "calls/manifest.jsonl"), ("every_key.yaml", "labels.csv")]
)
def test_manifests_and_an_adapted_model(rows, task, manifest, flags):
    assert rows(f"evaluate {task} {manifest} {flags}")[0]["all"]["exact"] == 100


@pytest.fixture
def store(monkeypatch):
    """The release's database, whose transfers have not expired."""
    monkeypatch.setattr("dialogue.storage.forms.TRANSFERS_KEPT", timedelta(days=36_500))
    return FormStore("forms.db")


@pytest.mark.parametrize("release", ["5a5cd00"], indirect=True)
def test_a_transfer_with_no_details(store):
    assert store.transfer("CA5a5cd00") == {}


@pytest.mark.parametrize("release", ["96828b4"], indirect=True)
def test_a_transfer_is_handed_over_as_the_release_did_it(store, tmp_path):
    (expected,) = stored("handover.json")
    for _ in ("before the new tables are made", "after"):
        assert asyncio.run(Outcomes(tmp_path, store).handover(expected["call"]["id"])) == expected
        store.prepare()


@pytest.mark.parametrize("release", ["96828b4"], indirect=True)
def test_a_task_may_still_reword_every_prompt(rows):
    assert rows("check every_prompt.yaml")[0]["warnings"] == []
    end = rows("talk every_prompt.yaml --script call.txt --db forms.db --today 2025-06-11")[-1]
    assert (end["status"], end["slots"]) == ("complete", stored("forms.jsonl")[0]["slots"])


@pytest.mark.parametrize("release", ["5a5cd00", "96828b4"], indirect=True)
def test_deliveries_recorded_calls_and_saved_tests(rows, capsys):
    assert main(["resend", "bistro.yaml", "--db", "forms.db", "--hooks", "hooks.py"]) == 0
    assert main(["test", "bistro.yaml", "--hooks", "hooks.py"]) == 0
    assert "1 passed" in capsys.readouterr().out
    assert [(form["delivery"], form["their_code"]) for form in rows("forms --db forms.db")] == [("sent", "T42")] * 2
    assert rows("calls calls")[0]["calls"] == 1


@pytest.mark.parametrize("release", ["5a5cd00", "96828b4"], indirect=True)
def test_a_task_may_still_name_every_built_in_rule():
    assert set(Path("rules.txt").read_text(encoding="ascii").split()) <= written_rules().keys()


def test_a_program_on_the_api(capsys):
    runpy.run_path("program.py")
    assert capsys.readouterr().out == Path("program.out").read_text(encoding="utf-8")


def test_forms_with_flows_join_those_of_the_release(rows):
    Path("turns.txt").write_text("leave feedback\nfive\nno\n")
    rows("talk parcel --script turns.txt --hooks sample --db forms.db")
    *old, new = rows("forms --db forms.db")
    assert old == stored("forms.jsonl")
    assert (new["flow"], new["slots"]) == ("feedback", {"rating": "5"})
