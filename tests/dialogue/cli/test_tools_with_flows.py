"""Each command, on a call with several requests."""

import json

import pytest

from dialogue.base.shipped import TASKS
from dialogue.cli import main

CALLER = ("--caller", "+16175550142", "--today", "2025-06-11T10:00")
SCRIPT = """move my Saturday appointment
after three next week
yes
yes
book a haircut on Friday
anything after 4
ok
yes and cancel my manicure
yes
how much is a color
cancel my color
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "call.txt").write_text(SCRIPT)

    def run(*words, status=0):
        assert main(list(words)) == status
        out = capsys.readouterr().out
        return [json.loads(line) for line in out.splitlines()] if "--json" in words else out

    return run


def talk(run, *flags, hooks="sample"):
    return run("talk", "salon", "--script", "call.txt", "--hooks", hooks, "--db", "forms.db", *CALLER, *flags)


def test_talk_shows_each_form_with_its_record_in_words(run):
    tables = talk(run).partition("╭")[2].split("╭")
    assert [len(tables), "your haircut on Saturday" in tables[0], "your manicure" in tables[2]] == [4, True, True]
    assert "not saved" in tables[3] and "your color on Friday" in tables[3]


def test_a_recorded_call_is_summed_up_evaluated_and_played_again(run):
    talk(run, "--record", "calls", "--save-test", "tests.yaml")
    (summary,) = run("calls", "calls", "--json")
    saved = {flow: counts["saved"] for flow, counts in summary["flows"].items()}
    assert saved == {"booking": 1, "cancellation": 1, "moving": 1, "prices": 0}
    assert summary["to_correct"] == []
    assert run("evaluate", "salon", "calls/manifest.jsonl", "--json")[0]["all"]["exact"] == 100
    assert "1 passed" in run("test", "salon", "tests.yaml", "--hooks", "sample")


def test_resend_gives_each_form_its_flow_and_its_key(run, tmp_path):
    sample = (TASKS / "salon" / "hooks.py").read_text(encoding="utf-8")
    (tmp_path / "down.py").write_text(f"{sample}\ndef submit(form):\n    raise OSError('down')\n")
    (tmp_path / "up.py").write_text("def submit(form):\n    return f'{form.flow}-{form.key}'\n")
    talk(run, hooks="down.py")
    assert [form["delivery"] for form in run("forms", "--db", "forms.db", "--json")] == ["pending"] * 3
    sent = [
        row["their_code"].split("-") for row in run("resend", "salon", "--hooks", "up.py", "--db", "forms.db", "--json")
    ]
    assert [flow for flow, _ in sent] == ["moving", "booking", "cancellation"]
    assert len({key for _, key in sent}) == 3
    assert '"sent","moving-' in run("forms", "--db", "forms.db", "--csv")


@pytest.mark.parametrize(("clock", "to"), [("10:00", "+16175550100"), ("21:00", None)])
def test_talk_and_test_take_a_number_and_a_time_of_day(run, tmp_path, clock, to):
    (tmp_path / "call.txt").write_text("a person, please\n")
    (tmp_path / "tests.yaml").write_text("- {turns: ['a person, please'], status: transferred}")
    flags = ("--hooks", "sample", "--caller", "+16175550142", "--today", f"2025-06-11T{clock}")
    rows = run("talk", "parcel", "--script", "call.txt", "--json", *flags)
    assert rows[0]["say"].endswith(", Dana.") and rows[-1].get("to") == to
    run("test", "parcel", "tests.yaml", *flags, status=0 if to else 1)
